//! The computations behind [`ops`](crate::ops).

use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Poll, ready};

use pin_project_lite::pin_project;

use super::{Invariant, Link, Resume};
use crate::data::{Guarded, Never, Outcome, Sum};

type Stepped<C> = Outcome<Never, Guarded<C>>;

/// The computation of [`put`](crate::ops::put).
#[derive(Debug, Clone)]
#[must_use = "`put` does nothing by itself: write `yield v`, `guard put(v)` or `put(v) & p`"]
pub struct Put<Y> {
    pub(crate) value: Option<Y>,
}

impl<Y> Put<Y> {
    #[inline(always)]
    pub(crate) fn into_value(self) -> Y {
        self.value.expect("a computation that has started is pinned, and cannot be moved here")
    }
}

impl<Y> Unpin for Put<Y> {}

// SAFETY: it is pending straight after its output, and raises only when resumed after that.
unsafe impl<Y> Resume for Put<Y> {
    type Yields = Y;
    type Returns = Never;
    type Raises = Guarded<()>;

    #[inline(always)]
    fn resume(mut self: Pin<&mut Self>, mut link: Link<'_, '_, Y>) -> Poll<Stepped<()>> {
        match self.value.take() {
            Some(value) => {
                link.output(value);
                Poll::Pending
            }
            None => Poll::Ready(Outcome::Raise(Guarded::Here(()))),
        }
    }
}

/// The computation of [`tick`](crate::ops::tick).
#[derive(Debug, Clone)]
#[must_use = "`tick` does nothing by itself: write `guard tick()` or `tick() & p`"]
pub struct Tick<Y> {
    pub(crate) output: Invariant<Y>,
}

// SAFETY: it hands the link to nothing, and raises after its tick.
unsafe impl<Y> Resume for Tick<Y> {
    type Yields = Y;
    type Returns = Never;
    type Raises = Guarded<()>;

    #[inline(always)]
    fn resume(self: Pin<&mut Self>, mut link: Link<'_, '_, Y>) -> Poll<Stepped<()>> {
        link.tick().map(|()| Outcome::Raise(Guarded::Here(())))
    }
}

pin_project! {
    /// The computation of [`wait`](crate::ops::wait).
    #[must_use = "`wait` does nothing by itself: write `guard wait(future)`"]
    pub struct Wait<Y, F: Future> {
        #[pin]
        stage: Stage<F, F::Output>,
        output: Invariant<Y>,
    }
}

pin_project! {
    #[project = PinnedStage]
    enum Stage<F, T> {
        Awaiting { #[pin] future: F },
        Ticking { value: Option<T> },
    }
}

impl<Y, F: Future> Wait<Y, F> {
    #[inline(always)]
    pub(crate) fn new(future: F) -> Self {
        Wait { stage: Stage::Awaiting { future }, output: PhantomData }
    }
}

// SAFETY: its future gets the context but no link, and it raises after its tick.
unsafe impl<Y, F: Future> Resume for Wait<Y, F> {
    type Yields = Y;
    type Returns = Never;
    type Raises = Guarded<F::Output>;

    #[inline]
    fn resume(self: Pin<&mut Self>, mut link: Link<'_, '_, Y>) -> Poll<Stepped<F::Output>> {
        let mut stage = self.project().stage;
        let value = match stage.as_mut().project() {
            PinnedStage::Awaiting { future } => ready!(future.poll(link.context())),
            PinnedStage::Ticking { value } => value.take().expect("`wait` has already ended"),
        };
        if link.tick().is_ready() {
            return Poll::Ready(Outcome::Raise(Guarded::Here(value)));
        }
        stage.set(Stage::Ticking { value: Some(value) });
        Poll::Pending
    }
}

opaque_debug!(Wait<Y, F: Future>);

/// The computation of [`pred`](crate::ops::pred).
#[derive(Debug, Clone)]
#[must_use = "`pred` does nothing by itself: write `x <- pred(n);`"]
pub struct Pred<Y> {
    pub(crate) n: u64,
    pub(crate) output: Invariant<Y>,
}

impl<Y> Pred<Y> {
    #[inline(always)]
    pub(crate) fn value(&self) -> Sum<(), u64> {
        self.n.checked_sub(1).map_or(Sum::Inl(()), Sum::Inr)
    }
}

// SAFETY: it does not use the link, and never raises.
unsafe impl<Y> Resume for Pred<Y> {
    type Yields = Y;
    type Returns = Sum<(), u64>;
    type Raises = Never;

    #[inline(always)]
    fn resume(self: Pin<&mut Self>, _: Link<'_, '_, Y>) -> Poll<Outcome<Sum<(), u64>>> {
        Poll::Ready(Outcome::Ret(self.value()))
    }
}
