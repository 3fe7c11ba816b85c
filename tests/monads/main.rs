//! The monads, through the `GuardedMonad` trait and their readers.
#![cfg(feature = "monads")]

mod dot;
mod fixpoints;
mod laws;
mod limits;
mod outside;
mod processes;
mod stack;
mod subjects;
mod support;
