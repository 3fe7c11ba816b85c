//! The generic semantics: one program, any guarded monad.

mod denotation;
mod monad;
mod operations;
mod signature;

pub use denotation::Denotation;
pub use monad::{GuardedMonad, StateOrder, Value};
pub use operations::{attempt, choose, fail, toss};
pub use signature::{
    DefinesGuards, InterpretAttempt, InterpretChoose, InterpretFail, InterpretPut, InterpretTick,
    InterpretToss,
};
