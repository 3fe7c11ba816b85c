//! The runtime behind `gml-lang`. Depend on that crate, not on this one.
#![no_std]
#![deny(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

/// `Debug` for types that hold an `async` block, which has none.
macro_rules! opaque_debug {
    ($($name:ident<$($parameter:tt $(: $bound:ident)?),*>),*) => {
        $(
            impl<$($parameter $(: $bound)?),*> core::fmt::Debug for $name<$($parameter),*> {
                fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                    formatter.debug_struct(stringify!($name)).finish_non_exhaustive()
                }
            }
        )*
    };
}

#[cfg(feature = "std")]
mod blocking;
mod computation;
mod coroutine;
mod data;
#[cfg(feature = "alloc")]
mod erased;
#[doc(hidden)]
pub mod expansion;
mod finite;
mod frame;
#[cfg(feature = "monads")]
pub mod monads;
mod operations;
pub mod ops;
mod pace;
mod streamable;
mod streams;

#[cfg(feature = "std")]
pub use blocking::Iter;
pub use computation::Computation;
#[cfg(feature = "alloc")]
pub use data::Trace;
pub use data::{Guarded, Never, Outcome, Step, Sum, Unguarded, inl, inr};
#[cfg(feature = "alloc")]
pub use erased::{Erased, ErasedLocal};
pub use finite::Finite;
pub use operations::{Pred, Put, Tick, Wait};
pub use streams::{OutputStream, StepStream, TryOutputStream};
