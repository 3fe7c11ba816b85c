//! What a `for` and a `for await` take their items from.

use core::pin::Pin;
use core::task::{Context, Poll};

use futures_core::Stream;

/// `IntoIterator`, with a message that knows of streams.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an iterator",
    label = "a `for` takes an iterator or a collection",
    note = "loop over a stream with `for await`, and pass on a computation's outputs with `run`"
)]
pub trait Iterable<Impl> {
    type Iter;

    fn iterate(self) -> Self::Iter;
}

pub struct Real;

#[diagnostic::do_not_recommend]
impl<T: IntoIterator> Iterable<Real> for T {
    type Iter = T::IntoIter;

    #[inline(always)]
    fn iterate(self) -> T::IntoIter {
        self.into_iter()
    }
}

// The problem: given one impl, rustc takes it for any type, and then reports a type that is no iterator
// again at each later use. The trick: a second impl that no type meets. With two, rustc chooses neither
// for such a type, and gives one error.
pub struct Decoy;

pub trait NoTypeHasThis {}

#[diagnostic::do_not_recommend]
impl<T: NoTypeHasThis> Iterable<Decoy> for T {
    type Iter = T;

    fn iterate(self) -> T {
        self
    }
}

#[inline(always)]
pub fn iterate<Impl, T: Iterable<Impl, Iter = I>, I>(items: T) -> I {
    items.iterate()
}

/// `Stream`, with a message that knows of computations. It has two impls for the same reason.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a stream",
    label = "a `for await` takes a stream",
    note = "loop over an iterator with `for`, and over a computation's outputs with `.outputs()`",
    note = "answer a dialogue before that: `.answer(|question| ..)` or `.answer_async(async |question| ..)`"
)]
pub trait Source<Impl> {
    type Same: ?Sized;

    fn same(self: Pin<&mut Self>) -> Pin<&mut Self::Same>;
}

impl<S: Stream + ?Sized> Source<Real> for S {
    type Same = S;

    #[inline(always)]
    fn same(self: Pin<&mut Self>) -> Pin<&mut Self> {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<S: NoTypeHasThis + ?Sized> Source<Decoy> for S {
    type Same = S;

    fn same(self: Pin<&mut Self>) -> Pin<&mut Self> {
        self
    }
}

pub struct Next<'a, S: ?Sized>(Pin<&'a mut S>);

/// The next item of a `for await`.
#[inline(always)]
pub fn next<Impl, T: Source<Impl, Same = S> + ?Sized, S: ?Sized>(
    stream: Pin<&mut T>,
) -> Next<'_, S> {
    Next(stream.same())
}

impl<S: Stream + ?Sized> Future for Next<'_, S> {
    type Output = Option<S::Item>;

    #[inline(always)]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        self.0.as_mut().poll_next(context)
    }
}
