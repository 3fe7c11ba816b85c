//! Rust's own control flow, mixed with `yield`, `handle` and `handleit`.

mod generate;
mod interpret;
mod paths;
mod print;
mod syntax;

pub use generate::generate;
pub use interpret::{Event, interpret};
pub use paths::every_path_is_guarded;
pub use print::source;
pub use syntax::{Block, Condition, MatchArm, Program, Statement};
