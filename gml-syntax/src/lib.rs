//! The checker behind `gml-lang` and `cargo gml`. Depend on those, not on this crate.
//!
//! The stages are [`tokens::read`], then [`parse`](parse::parse), which records what is written,
//! then [`lower`](lower::lower), which says what that amounts to in the paper's calculus, and then
//! [`check`](check::check). [`analyse`] runs the last three, and [`file::check_file`] all four.
//!
//! ```
//! use gml_syntax::{Options, analyse, syntax::Flavour, tokens};
//!
//! let body = tokens::read("loop { if ready { yield 1 } }".parse().unwrap()).unwrap();
//! let analysis = analyse(Flavour::Gml, &body, &Options::default()).unwrap();
//! assert!(analysis.mistakes()[0].message.starts_with("unguarded loop: this `if` has no `else`"));
//! ```
#![forbid(unsafe_code)]

mod analysis;
pub mod attributes;
pub mod check;
pub mod file;
pub mod finding;
pub mod flow;
pub mod known;
pub mod lower;
pub mod mistake;
mod options;
pub mod parse;
mod rust;
pub mod syntax;
pub mod tokens;
pub mod walk;

pub use analysis::{Analysis, analyse};
pub use options::Options;
