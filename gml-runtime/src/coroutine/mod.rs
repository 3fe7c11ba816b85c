//! The value of `gml!` and its boxed forms are streams without an adaptor.

#[cfg(feature = "alloc")]
mod erased;
mod never;
mod streamable;

use core::pin::Pin;
use core::task::{Context, Poll};

use futures_core::{FusedStream, Stream};

pub(crate) use never::Bang;
use streamable::Streamable;
pub(crate) use streamable::{AfterLookup, Fallible, NoExceptions};

use crate::frame::Coroutine;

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
