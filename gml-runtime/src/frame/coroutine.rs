//! The value of `gml!`.

use core::marker::PhantomData;
use core::pin::Pin;
use core::task::Poll;

use pin_project_lite::pin_project;

use super::{Body, Link, Pace, Resume, Seal};
use crate::data::Outcome;

pin_project! {
    /// A body with outputs `Y` and exceptions `X`. The `async` block `F` gives the result.
    /// `Literal` is always `i32`, and serves only an error message: see `AfterLookup`.
    #[must_use = "a computation does nothing until it is run: use `run` or `guard` in a body, or consume it"]
    pub struct Coroutine<Y, X, F, Literal> {
        #[pin]
        pub(crate) body: Body<Y, X, F>,
        pub(crate) pace: Pace,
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
unsafe impl<Y, X, F: Future, Literal> Resume for Coroutine<Y, X, F, Literal> {
    type Yields = Y;
    type Returns = F::Output;
    type Raises = X;

    #[inline(always)]
    fn resume(self: Pin<&mut Self>, link: Link<'_, '_, Y>) -> Poll<Outcome<F::Output, X>> {
        self.project().body.resume(link)
    }
}

opaque_debug!(Coroutine<Y, X, F, Literal>);
