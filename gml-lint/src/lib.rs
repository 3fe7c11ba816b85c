//! The finder behind `cargo gml`. Depend on that, not on this crate.
//!
//! The macros' check asks for a proof that a loop is guarded. The finder has the opposite duty: it
//! speaks only when it can show a spin, which is a cause that lasts and a lap that repeats under it.
//!
//! [`read`] turns a file into a compact [`Tree`]. A [`Workspace`] indexes the trees, so that calls can
//! be followed. It examines a loop by running its lap on abstract values, under each cause that one of
//! the [`RULES`] offers.
//!
//! ```
//! use gml_lint::{File, Workspace, read};
//!
//! let source = "async fn work(mut rx: Receiver<u8>) { loop { let _ = rx.recv().await; } }";
//! let tree = read(&syn::parse_file(source).unwrap(), false);
//! let file = File { tree, package: "demo".into(), path: "lib.rs".into(), waits: vec![] };
//! assert_eq!(Workspace::new(vec![file]).examine(0).spins[0].rule.name, "closed-channel");
//! ```
#![forbid(unsafe_code)]

mod index;
mod laps;
mod read;
mod rules;
mod tree;
mod words;
mod workspace;

pub use index::File;
pub use read::read;
pub use rules::{RULES, Rule};
pub use tree::Tree;
pub use workspace::{Place, Report, Spin, Workspace};
