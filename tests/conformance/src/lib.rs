//! What the generated programs need around them. Each module is the prelude of one kind of program.

pub mod coroutine;
pub mod dialogue;
pub mod dialogues_monad;
pub mod disguised;
pub mod flow;
pub mod fragments;
pub mod monadic_flow;
pub mod outputs;
