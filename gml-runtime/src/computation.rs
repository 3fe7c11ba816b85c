//! The public face of a computation.

use crate::consumers::{Completion, CooperativeStream, OutputStream, StepStream, TryOutputStream};
#[cfg(feature = "std")]
use crate::consumers::{Iter, TryIter, trace};
use crate::coroutine::{Fallible, NoExceptions};
use crate::data::Never;
#[cfg(feature = "std")]
use crate::data::Trace;
use crate::frame::Resume;
#[cfg(feature = "alloc")]
use crate::frame::{Erased, ErasedLocal};

/// A program that outputs `Y`s and, if it ends, gives an `R` or raises an exception of `X`.
///
/// `gml!` and the functions of [`ops`](crate::ops) make computations; the trait is sealed.
/// One does nothing until another body runs it or one of these methods consumes it.
///
/// The value of `gml!` is itself a `Stream` when it has no result and no exceptions. A return type
/// of `impl Computation` hides that, so call [`outputs`](Self::outputs) on it.
///
/// The futures that a body awaits get the executor's own `Waker`. The unstable `LocalWaker` is not
/// passed on.
///
/// ```
/// use gml::prelude::*;
///
/// fn countdown(from: u32) -> impl Computation<u32, &'static str> {
///     gml! {
///         for n in (1..=from).rev() {
///             yield n;
///         }
///         "lift-off"
///     }
/// }
///
/// let trace = countdown(3).trace(10);
/// assert_eq!(trace.outputs, [3, 2, 1]);
/// assert_eq!(trace.outcome, Some(Outcome::Ret("lift-off")));
/// ```
#[must_use = "a computation does nothing until it is run: use `run` or `guard` in a body, or consume it"]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a computation",
    note = "a dialogue is one once it is answered: `.answer(|question| ..)` or `.answer_async(async |question| ..)`"
)]
pub trait Computation<Y, R = (), X = Never>: Resume<Yields = Y, Returns = R, Raises = X> {
    /// A stream of the outputs, which drops the outcome.
    fn outputs(self) -> OutputStream<Self>
    where
        Self: Sized,
    {
        OutputStream::new(self)
    }

    /// For a result of `Result<(), E>`: a stream of the outputs in `Ok`, with the error last.
    ///
    /// ```
    /// # use futures::{StreamExt, executor::block_on};
    /// # use gml::prelude::*;
    /// let numbers = gml! {
    ///     returns Result<(), std::num::ParseIntError>;
    ///     for word in ["1", "two", "3"] {
    ///         yield word.parse::<u8>()?;
    ///     }
    ///     Ok(())
    /// };
    /// let items: Vec<_> = block_on(numbers.try_outputs().collect());
    /// assert!(matches!(items[..], [Ok(1), Err(_)]));
    /// ```
    fn try_outputs<E>(self) -> TryOutputStream<Self>
    where
        Self: Sized,
        (): Fallible<R, E>,
        X: NoExceptions,
    {
        TryOutputStream::new(self)
    }

    /// A stream of every output and tick, and then the outcome.
    fn steps(self) -> StepStream<Self>
    where
        Self: Sized,
    {
        StepStream::new(self)
    }

    /// Like [`outputs`](Self::outputs), but it lets the executor run after every 128 steps of either kind.
    ///
    /// Other streams count only ticks. A body that always has an output ready is then never pending,
    /// and a consumer that never waits either keeps its task from timeouts and cancellation.
    ///
    /// ```
    /// # use futures::{FutureExt, StreamExt};
    /// # use gml::prelude::*;
    /// let ones = gml! { loop { yield 1; } };
    /// // Without `.cooperative()`, this one poll would never return.
    /// assert_eq!(ones.cooperative().count().now_or_never(), None);
    /// ```
    fn cooperative(self) -> CooperativeStream<Self>
    where
        Self: Sized,
    {
        CooperativeStream::new(self)
    }

    /// A future of the outcome, which drops the outputs.
    ///
    /// It lets the executor run as often as [`cooperative`](Self::cooperative) does.
    ///
    /// ```
    /// # use gml::prelude::*;
    /// # futures::executor::block_on(async {
    /// let download = gml! { yield "half"; yield "all"; 200 };
    /// let Outcome::Ret(status) = download.completion().await;
    /// assert_eq!(status, 200);
    /// # });
    /// ```
    fn completion(self) -> Completion<Self>
    where
        Self: Sized,
    {
        Completion::new(self)
    }

    /// An iterator over the outputs that needs no executor.
    ///
    /// It parks the thread while the body awaits, so do not use it inside an async task. It allocates
    /// when it is made, because an iterator may move between calls, and never after.
    ///
    /// An error from `?` is part of the outcome, so a `for` over this iterator never sees it. Use
    /// [`try_iter`](Self::try_iter) for such a body.
    ///
    /// ```
    /// # use gml::prelude::*;
    /// let mut letters = gml! { yield 'a'; yield 'b'; 2 }.iter();
    /// assert_eq!(letters.by_ref().collect::<String>(), "ab");
    /// assert_eq!(letters.outcome(), Some(Outcome::Ret(2)));
    /// ```
    #[cfg(feature = "std")]
    #[allow(clippy::iter_not_returning_iterator, reason = "`Iter` is one for every computation")]
    fn iter(self) -> Iter<Self>
    where
        Self: Sized,
    {
        Iter::new(self)
    }

    /// For a result of `Result<(), E>`: an iterator over the outputs in `Ok`, with the error last.
    ///
    /// It parks and allocates as [`iter`](Self::iter) does.
    ///
    /// ```
    /// # use gml::prelude::*;
    /// let numbers = |text: &'static str| gml! {
    ///     returns Result<(), std::num::ParseIntError>;
    ///     for word in text.split(' ') {
    ///         yield word.parse::<u8>()?;
    ///     }
    ///     Ok(())
    /// };
    /// assert_eq!(numbers("1 2").try_iter().sum::<Result<u8, _>>(), Ok(3));
    /// assert!(numbers("1 two").try_iter().sum::<Result<u8, _>>().is_err());
    /// ```
    #[cfg(feature = "std")]
    fn try_iter<E>(self) -> TryIter<Self>
    where
        Self: Sized,
        (): Fallible<R, E>,
        X: NoExceptions,
    {
        TryIter::new(self)
    }

    /// Runs at most `steps` outputs and ticks, parking the thread while the body awaits.
    ///
    /// It stops right after the last step allowed, and the outcome is then `None`.
    #[cfg(feature = "std")]
    #[must_use]
    fn trace(self, steps: usize) -> Trace<Y, R, X>
    where
        Self: Sized,
    {
        trace(self, steps)
    }

    /// Boxes the computation, for collections, trait methods and [recursion](Erased#recursion).
    #[cfg(feature = "alloc")]
    fn erase<'a>(self) -> Erased<'a, Y, R, X>
    where
        Self: Sized + Send + 'a,
    {
        Erased::new(self)
    }

    /// Like [`erase`](Self::erase), for a computation that is not `Send`.
    #[cfg(feature = "alloc")]
    fn erase_local<'a>(self) -> ErasedLocal<'a, Y, R, X>
    where
        Self: Sized + 'a,
    {
        ErasedLocal::new(self)
    }
}

impl<C: Resume> Computation<C::Yields, C::Returns, C::Raises> for C {}
