//! Generated programs, compiled by the real macro, mean what the reference says.

mod attribute;
mod fragments;
mod logs;
mod paper;
mod rust_flow;
mod scratch;
mod systems;
mod waits;
