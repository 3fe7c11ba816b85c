//! Streams that cannot spin.
//!
//! [`gml!`] embeds the language of the paper *A Metalanguage for Guarded Iteration* (Goncharov,
//! Rauch and Schröder) in Rust. It refuses at compile time any loop that can go round without a
//! step, and gives a [`Computation`] whose outputs are a `Stream`. Its page is the reference for
//! the language.
//!
//! ```
//! use futures::{StreamExt, executor::block_on};
//! use gml::prelude::*;
//!
//! let squares = gml! {
//!     for n in 1.. {
//!         yield n * n;
//!     }
//! };
//! assert_eq!(block_on(squares.take(3).collect::<Vec<_>>()), [1, 4, 9]);
//! ```
//!
//! [`stream!`] and [`try_stream!`] stand in for the macros of async-stream.
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `alloc` | yes | `.erase()` and `.erase_local()` |
//! | `std` | yes | `.iter()`, `.try_iter()` and `.trace()` |
//! | `monads` | yes | the header `monad M;` and the module `monads` |
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

/// Refuses any loop in `async` code that can spin.
pub use gml_macros::guarded;
#[cfg(feature = "monads")]
pub use gml_runtime::monads;
pub use gml_runtime::{
    Completion, Computation, CooperativeStream, Finite, Guarded, Never, Outcome, OutputStream,
    Pred, Put, Step, StepStream, Sum, Tick, TryOutputStream, Unguarded, Wait, inl, inr, ops,
};
#[cfg(feature = "alloc")]
pub use gml_runtime::{Erased, ErasedLocal, Trace};
#[cfg(feature = "std")]
pub use gml_runtime::{Iter, TryIter};

/// What most bodies need: `use gml::prelude::*;`.
pub mod prelude {
    pub use crate::ops::*;
    pub use crate::{Computation, Guarded, Never, Outcome, Sum, Unguarded, gml, inl, inr};
}

#[doc(hidden)]
pub mod __private {
    pub use gml_macros::expand;
    pub use gml_runtime::expansion::*;
}

/// Makes a [`Computation`] from a body whose every loop is guarded.
///
#[doc = include_str!("../docs/language.md")]
#[macro_export]
macro_rules! gml {
    ($($body:tt)*) => {
        $crate::__private::expand!($crate gml $($body)*)
    };
}

/// async-stream's `stream!`, with the check of [`gml!`].
///
/// The body has no result, and `?` outputs the error and ends the stream.
///
/// ```
/// use futures::{StreamExt, executor::block_on, stream};
///
/// let odd = gml::stream! {
///     for await n in stream::iter(1..=5) {
///         if n % 2 == 1 {
///             yield n;
///         }
///     }
/// };
/// assert_eq!(block_on(odd.collect::<Vec<_>>()), [1, 3, 5]);
/// ```
#[macro_export]
macro_rules! stream {
    ($($body:tt)*) => {
        $crate::__private::expand!($crate stream $($body)*)
    };
}

/// async-stream's `try_stream!`, with the check of [`gml!`].
///
/// `yield v` outputs `Ok(v)`, and `?` outputs the error and ends the stream.
///
/// ```
/// use std::num::ParseIntError;
///
/// use futures::{Stream, StreamExt, executor::block_on};
///
/// fn numbers(text: &str) -> impl Stream<Item = Result<u8, ParseIntError>> {
///     gml::try_stream! {
///         for word in text.split(' ') {
///             yield word.parse()?;
///         }
///     }
/// }
///
/// let items: Vec<_> = block_on(numbers("1 two 3").collect());
/// assert!(matches!(items[..], [Ok(1), Err(_)]));
/// ```
#[macro_export]
macro_rules! try_stream {
    ($($body:tt)*) => {
        $crate::__private::expand!($crate try_stream $($body)*)
    };
}

/// Compiles the code in the other pages.
#[cfg(doctest)]
mod pages {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/architecture.md")]
    struct Architecture;
    #[doc = include_str!("../docs/async-stream.md")]
    struct AsyncStream;
    #[doc = include_str!("../docs/errors.md")]
    struct Errors;
    #[doc = include_str!("../docs/monads.md")]
    struct Monads;
}
