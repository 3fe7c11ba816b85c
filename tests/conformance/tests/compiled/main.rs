//! Generated programs, compiled by the real macro, mean what the reference says.

mod paper;
mod rust_flow;
mod scratch;
