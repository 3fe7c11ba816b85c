//! The generic semantics: one program, any guarded monad.

mod monad;

pub use monad::{GuardedMonad, StateOrder, Value};
