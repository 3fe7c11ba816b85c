//! The runtime behind `gml-lang`. Depend on that crate, not on this one.
#![no_std]
#![deny(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod data;
#[cfg(feature = "monads")]
pub mod monads;

#[cfg(feature = "alloc")]
pub use data::Trace;
pub use data::{Guarded, Never, Outcome, Step, Sum, Unguarded, inl, inr};
