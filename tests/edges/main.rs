//! Code that could be taken for the expansion's own, or that an expansion could get wrong.

#[path = "../common/mod.rs"]
mod common;
mod forbidden_lints;
mod fragments;
mod inference;
mod macros;
mod names;
mod tails;
