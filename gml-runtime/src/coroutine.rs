//! The value of `gml!`.

use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll};

use futures_core::{FusedStream, Stream};
use pin_project_lite::pin_project;

use crate::Outcome;
use crate::computation::Resume;
use crate::frame::{Invariant, Link};
use crate::pace::Pace;
use crate::streamable::Streams;

pin_project! {
    /// A body with outputs `Y` and exceptions `X`. The `async` block `F` gives the result.
    /// `Late` is only for an error message: see `streamable::Later`.
    #[must_use = "a computation does nothing until it is run: use `run` or `guard` in a body, or consume it"]
    pub struct Coroutine<Y, X, F, Late> {
        #[pin]
        body: Body<Y, X, F>,
        pace: Pace,
        late: PhantomData<Late>,
    }
}

pin_project! {
    struct Body<Y, X, F> {
        #[pin]
        block: F,
        types: Invariant<(Y, X)>,
    }
}

impl<Y, X, F, Late> Coroutine<Y, X, F, Late> {
    /// For [`Seal::close`](crate::frame::Seal::close) alone, which ties `Y` and `X` to the block.
    #[inline(always)]
    pub(crate) fn new(block: F) -> Self {
        Coroutine { body: Body { block, types: PhantomData }, pace: Pace::START, late: PhantomData }
    }
}

impl<Y, X, F: Future> Resume for Body<Y, X, F> {
    type Yields = Y;
    type Returns = F::Output;
    type Raises = X;

    #[inline(always)]
    fn resume(self: Pin<&mut Self>, link: Link<'_, '_, Y>) -> Poll<Outcome<F::Output, X>> {
        link.poll_body(self.project().block)
    }
}

impl<Y, X, F: Future, Late> Resume for Coroutine<Y, X, F, Late> {
    type Yields = Y;
    type Returns = F::Output;
    type Raises = X;

    #[inline(always)]
    fn resume(self: Pin<&mut Self>, link: Link<'_, '_, Y>) -> Poll<Outcome<F::Output, X>> {
        self.project().body.resume(link)
    }
}

impl<Y, X, F: Future, Late: Streams<F::Output, X>> Stream for Coroutine<Y, X, F, Late> {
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

impl<Y, X, F: Future, Late: Streams<F::Output, X>> FusedStream for Coroutine<Y, X, F, Late> {
    fn is_terminated(&self) -> bool {
        self.pace.has_ended()
    }
}

opaque_debug!(Coroutine<Y, X, F, Late>);
