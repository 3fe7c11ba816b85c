//! The same workloads, written with gml and with each of its peers.

mod cases;
mod consume;
mod functions;
pub mod instructions;
mod peers;
pub mod shell;
mod workload;

pub use cases::{Case, cases};
