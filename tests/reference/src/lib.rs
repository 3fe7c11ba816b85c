//! What `gml!` should accept and what it should mean, written apart from the macro.
//!
//! [`paper`] is the calculus of "A Metalanguage for Guarded Iteration", and [`flow`] is Rust's own
//! control flow. Each has a seeded generator and a printer to `gml!` source. Nothing here depends
//! on gml, so a mistake in the macro cannot hide by being made on both sides.

pub mod flow;
pub mod fragments;
mod graph;
pub mod hidden_loops;
pub mod paper;
mod sampling;

pub use sampling::{Tally, seeds};
