//! The value of `gml!`, and its boxed forms. These are streams without an adaptor.

#[cfg(feature = "alloc")]
mod erased;
mod never;
mod pace;
mod streamable;

use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll};

use futures_core::{FusedStream, Stream};
use pin_project_lite::pin_project;

#[cfg(feature = "alloc")]
pub use erased::{Erased, ErasedLocal};
pub(crate) use never::Bang;
pub(crate) use pace::{Pace, TICKS_PER_PAUSE, wake};
use streamable::Streamable;
pub(crate) use streamable::{AfterLookup, Fallible, NoExceptions};

use crate::data::Outcome;
use crate::frame::{Body, Link, Resume, Seal};

pin_project! {
    /// A body with outputs `Y` and exceptions `X`. The `async` block `F` gives the result.
    /// `Literal` is always `i32`, and serves only an error message: see `AfterLookup`.
    #[must_use = "a computation does nothing until it is run: use `run` or `guard` in a body, or consume it"]
    pub struct Coroutine<Y, X, F, Literal> {
        #[pin]
        body: Body<Y, X, F>,
        pace: Pace,
        literal: PhantomData<Literal>,
    }
}

impl<Y, X> Seal<Y, X> {
    /// Closes the body that holds the port. The first argument is an integer literal with no suffix.
    #[inline(always)]
    pub fn close<F: Future, Literal>(self, _: Literal, block: F) -> Coroutine<Y, X, F, Literal> {
        Coroutine { body: self.body(block), pace: Pace::START, literal: PhantomData }
    }
}

// SAFETY: it only hands the link on to its pinned body.
#[allow(unsafe_code)]
unsafe impl<Y, X, F: Future, Literal> Resume for Coroutine<Y, X, F, Literal> {
    type Yields = Y;
    type Returns = F::Output;
    type Raises = X;

    #[inline(always)]
    fn resume(self: Pin<&mut Self>, link: Link<'_, '_, Y>) -> Poll<Outcome<F::Output, X>> {
        self.project().body.resume(link)
    }
}

impl<Y, X, F: Future, Literal: Streamable<F::Output, X>> Stream for Coroutine<Y, X, F, Literal> {
    type Item = Y;

    #[inline(always)]
    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Y>> {
        let this = self.project();

        this.pace.poll_next(this.body, context)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.pace.size_hint()
    }
}

impl<Y, X, F: Future, Literal: Streamable<F::Output, X>> FusedStream
    for Coroutine<Y, X, F, Literal>
{
    fn is_terminated(&self) -> bool {
        self.pace.has_ended()
    }
}

opaque_debug!(Coroutine<Y, X, F, Literal>);
