//! The calculus of the paper, with the monad (X × N*) ∪ N^ω of its section on adequacy.
//!
//! Programs may also ask questions. The monad is then νγ. X + N × γ + N × γ^N, an instance of expl:resump.

pub mod big_step;
pub mod denotation;
mod features;
mod generate;
mod observation;
mod operation;
mod paths;
mod print;
mod substitution;
mod syntax;
mod trace_monad;
pub mod typing;

pub use features::{Feature, features};
pub use generate::{accepted_dialogues, accepted_programs, answers, generate};
pub use observation::{Datum, Ending, Observation, Step};
pub use operation::Operation;
pub use paths::every_path_is_guarded;
pub use print::source;
pub use syntax::{
    Arm, Body, Exception, Lambda, Name, Route, Signature, Spelling, Tag, Term, Type, Value,
};
