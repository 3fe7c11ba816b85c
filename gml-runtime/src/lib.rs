//! The runtime behind `gml-lang`. Depend on that crate, not on this one.
//!
//! The modules stand in floors, and each imports only from floors below its own:
//!
//! | Floor | Modules | Job |
//! |---|---|---|
//! | 7 | `expansion` | what the macro's output calls |
//! | 6 | `dialogue` | the public trait of bodies that ask, and the ways to answer them |
//! | 5 | `computation` | the public trait, whose methods choose a consumer |
//! | 4 | `consumers` | the streams, futures and iterators that run a computation |
//! | 3 | `coroutine`, `ops` | which bodies are streams as they are, and the functions `put`, `tick`, `wait` and `pred` |
//! | 2 | `frame` | the types of computation, and how their steps reach the consumer: all the `unsafe` code |
//! | 1 | `data`, `finite` | plain types, and the iterators that end |
//!
//! `monads` stands apart: it builds on the first three floors, and only `expansion` imports it.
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

mod computation;
mod consumers;
mod coroutine;
mod data;
pub mod dialogue;
#[doc(hidden)]
pub mod expansion;
mod finite;
mod frame;
#[cfg(feature = "monads")]
pub mod monads;
pub mod ops;

pub use computation::Computation;
pub use consumers::{Completion, CooperativeStream, OutputStream, StepStream, TryOutputStream};
#[cfg(feature = "std")]
pub use consumers::{Iter, TryIter};
#[cfg(feature = "alloc")]
pub use data::Trace;
pub use data::{Guarded, Never, Outcome, Step, Sum, Unguarded, inl, inr};
pub use finite::Finite;
#[cfg(feature = "alloc")]
pub use frame::{Erased, ErasedLocal};
pub use frame::{Pred, Put, Tick, Wait};
