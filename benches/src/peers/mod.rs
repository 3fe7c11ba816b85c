//! One module for each way to write a stream, with the same functions in each.
#![allow(clippy::extra_unused_type_parameters, reason = "`Site` only asks for a copy of the code")]
#![allow(clippy::while_let_loop, reason = "in a gml body, a `while let` would need no tick")]

pub mod async_gen;
pub mod async_stream;
pub mod corosensei;
pub mod genawaiter;
pub mod gml;
pub mod unfold;
pub mod written_out;
