//! Async loops and streams that are checked for spins at compile time.
//!
//! [`gml!`] embeds the language of the paper *A Metalanguage for Guarded Iteration* (Goncharov,
//! Rauch and Schröder) in Rust, and gives a [`Computation`] whose outputs are a `Stream`.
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
//! A loop that can go round with no guard is refused. [`stream!`] and [`try_stream!`], which stand in
//! for async-stream's macros, find the guards in ordinary async code, and so does [`guarded`]:
//!
//! ```compile_fail
//! #[gml::guarded]
//! async fn work(mut jobs: tokio::sync::mpsc::Receiver<u32>) {
//!     loop {
//!         match jobs.recv().await {
//!             Some(job) => println!("{job}"),
//!             None => println!("no job"),
//!         }
//!     }
//! }
//! ```
//!
//! ```text
//! error: unguarded loop: `recv` has ended, and this arm goes round: a closed channel is always ready
//! ```
//!
//! Start with the [guide](manual::guide). The [manual] also explains [each error](manual::errors), the
//! [move from async-stream](manual::async_stream), [dialogues](manual::dialogues) and the
//! [other monads](manual::monads).
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `alloc` | yes | `.erase()` and `.erase_local()` |
//! | `std` | yes | `.iter()`, `.try_iter()` and `.trace()` |
//! | `monads` | yes | the header `monad M;` and the module `monads` |
//!
//! A body finds its consumer through exposed provenance, so Miri's strict provenance cannot be expected to
//! accept it. Miri has not been tried; the tests run under valgrind and AddressSanitizer.
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

/// Checks the loops of each `async` function, block and closure in an item, and lets them be cancelled.
///
/// ```
/// #[gml::guarded]
/// async fn sum(mut numbers: tokio::sync::mpsc::Receiver<u32>) -> u32 {
///     let mut sum = 0;
///     while let Some(n) = numbers.recv().await {
///         sum += n;
///     }
///     sum
/// }
/// ```
///
/// The [rule](manual::inferred_guards) says what guards a lap. A loop whose awaits are always ready
/// [pauses](manual::pauses) at one of them. `#[gml::guarded(check_only)]` checks, and changes nothing.
///
pub use gml_macros::guarded;
pub use gml_runtime::dialogue;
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
    pub use crate::dialogue::AnswerAsync as _;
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
/// [dialogues]: manual::dialogues
/// [inferred]: manual::inferred_guards
/// [monads]: manual::monads
/// [pauses]: manual::pauses
///
#[doc = include_str!("../docs/language.md")]
#[macro_export]
macro_rules! gml {
    ($($body:tt)*) => {
        $crate::__private::expand!($crate gml $($body)*)
    };
}

/// async-stream's `stream!`, whose loops need [a guard](manual::inferred_guards).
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

/// async-stream's `try_stream!`, whose loops need [a guard](manual::inferred_guards).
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

#[cfg(any(doc, doctest))]
pub mod manual;
