//! The monads, through the `GuardedMonad` trait and their readers.
#![cfg(feature = "monads")]

mod advice;
mod differences;
mod dot;
mod experiments;
mod fixpoints;
mod functors;
mod laws;
mod limits;
mod outside;
mod processes;
mod readers;
mod stack;
mod states;
mod subjects;
mod support;
