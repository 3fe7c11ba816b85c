//! The same workloads, written with gml and with each of its peers.

mod cases;
mod consume;
mod functions;
mod peers;
mod workload;

pub use cases::{Case, cases};
