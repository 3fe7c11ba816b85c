//! Rust's own control flow, mixed with `yield`, exceptions, systems of equations and awaits.

mod disguise;
mod generate;
mod interpret;
mod paths;
mod print;
mod syntax;

pub use generate::{Dialect, generate};
pub use interpret::{Event, interpret};
pub use paths::is_accepted;
pub use print::{async_fn, disguised_source, source};
pub use syntax::{
    Block, Call, Check, Condition, Equation, Failure, Fork, Kind, MatchArm, Mode, Program, Raise,
    Statement,
};
