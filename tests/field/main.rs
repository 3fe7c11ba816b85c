//! What stream bodies in real projects hold, and what their authors ran into.

mod async_stream;
mod bodies;
#[path = "../common/mod.rs"]
mod common;
mod endings;
mod finite;
mod guarded_by;
mod input;
mod macros;
mod one_line;
mod peers;
mod select;
mod spins;
mod support;
mod total;
