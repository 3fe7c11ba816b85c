//! Guarded iteration for Rust.
#![no_std]

#[cfg(feature = "monads")]
pub use gml_runtime::monads;
pub use gml_runtime::{Guarded, Never, Outcome, Step, Sum, Trace, Unguarded, inl, inr};
