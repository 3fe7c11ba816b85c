//! What a `for` and a `for await` take their items from.

use core::pin::Pin;
use core::task::{Context, Poll};

use futures_core::Stream;

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an iterator",
    label = "a `for` takes an iterator or a collection",
    note = "loop over a stream with `for await`, and pass on a computation's outputs with `run`"
)]
pub trait Iterable<const REAL: bool> {
    type Iter;

    fn iterate(self) -> Self::Iter;
}

#[diagnostic::do_not_recommend]
impl<T: IntoIterator> Iterable<true> for T {
    type Iter = T::IntoIter;

    #[inline(always)]
    fn iterate(self) -> T::IntoIter {
        self.into_iter()
    }
}

pub trait Nothing {}

// With one impl, rustc would take it for any type, and report that type again at each later use.
#[diagnostic::do_not_recommend]
impl<T: Nothing> Iterable<false> for T {
    type Iter = T;

    fn iterate(self) -> T {
        self
    }
}

/// `IntoIterator::into_iter`, with one error that knows of streams.
#[inline(always)]
pub fn iterate<const REAL: bool, T: Iterable<REAL, Iter = I>, I>(items: T) -> I {
    items.iterate()
}

pub struct Next<'a, S: ?Sized>(Pin<&'a mut S>);

/// The next item of a `for await`.
#[inline(always)]
pub fn next<S: Stream + ?Sized>(stream: Pin<&mut S>) -> Next<'_, S> {
    Next(stream)
}

impl<S: Stream + ?Sized> Future for Next<'_, S> {
    type Output = Option<S::Item>;

    #[inline(always)]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        self.0.as_mut().poll_next(context)
    }
}
