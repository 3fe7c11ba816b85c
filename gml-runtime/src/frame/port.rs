//! The body's side of the frame: the port that it takes steps through, and the futures of those.

use core::marker::PhantomData;
use core::mem::ManuallyDrop;
use core::pin::Pin;
use core::task::{Context, Poll};

use pin_project_lite::pin_project;

use super::{Invariant, Link, Resume, probe};
use crate::data::{Guarded, Never, Outcome};

/// A body of which nothing is known yet.
pub struct Unchecked;

impl Unchecked {
    /// The one `unsafe` call of the expansion. It is a method, because whoever calls the procedural
    /// macro chooses its paths, and a path could be made to name any other `unsafe` function.
    ///
    /// # Safety
    ///
    /// The futures of the port must be awaited where they are made, directly in the `async` block
    /// that is given to the seal, and a guarded exception must be raised only after a step.
    #[inline(always)]
    pub unsafe fn vouch_for_gml_body(self) -> Checked {
        Checked(())
    }
}

/// The expansion's word that its body has passed the check and keeps the obligations above.
pub struct Checked(());

impl Checked {
    /// Gives the two ends of one body.
    #[inline(always)]
    pub fn open<Y, X>(self) -> (Port<Y, X>, Seal<Y, X>) {
        (Port(PhantomData), Seal(PhantomData))
    }
}

/// Turns a body into a computation, at the types of its port.
pub struct Seal<Y, X>(Invariant<(Y, X)>);

impl<Y, X> Seal<Y, X> {
    /// Ties the block that holds the port to the port's types.
    #[inline(always)]
    pub(crate) fn body<F>(self, block: F) -> Body<Y, X, F> {
        probe::check_async_blocks();
        Body { block, types: PhantomData }
    }
}

pin_project! {
    /// An `async` block, tied to the types of the port that it holds.
    pub(crate) struct Body<Y, X, F> {
        #[pin]
        block: F,
        types: Invariant<(Y, X)>,
    }
}

// SAFETY: by obligation 1, the block awaits each inner computation where it makes it, and `.await` passes
// `Pending` straight on. Obligation 6 covers its exceptions.
unsafe impl<Y, X, F: Future> Resume for Body<Y, X, F> {
    type Yields = Y;
    type Returns = F::Output;
    type Raises = X;

    #[inline(always)]
    fn resume(self: Pin<&mut Self>, link: Link<'_, '_, Y>) -> Poll<Outcome<F::Output, X>> {
        link.poll_body(self.project().block)
    }
}

/// What a body takes its steps through.
pub struct Port<Y, X>(Invariant<(Y, X)>);

impl<Y, X> Clone for Port<Y, X> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Y, X> Copy for Port<Y, X> {}

impl<Y, X> Port<Y, X> {
    /// Outputs a value when awaited twice. With two futures, neither has to remember whether it
    /// has been polled, which saves a store and a branch on every item.
    #[inline(always)]
    pub fn put(self, value: Y) -> Emit<Y> {
        Emit(ManuallyDrop::new(value))
    }

    /// Runs a computation on this body's frame. Only the `.await` has a bound, so that a value which is no
    /// computation gets one error.
    #[inline(always)]
    pub fn run<C>(self, computation: C) -> Run<Y, C> {
        Run(computation, PhantomData)
    }

    /// The tick of a lap that has awaited. It gives whether a pause is due, which the body takes at its
    /// next await.
    #[inline(always)]
    pub fn lazy_tick(self) -> LazyTick<Y> {
        LazyTick(PhantomData)
    }

    /// The tick of a lap that has not. It counts toward no pause.
    #[inline(always)]
    pub fn free_tick(self) -> FreeTick<Y> {
        FreeTick(PhantomData)
    }

    /// Ends the body with an exception.
    #[inline(always)]
    pub fn raise(self, exception: X) -> Raise<Y, X> {
        Raise(Some(exception), PhantomData)
    }
}

/// Leaves an output in the frame, without suspending.
pub struct Emit<Y>(ManuallyDrop<Y>);

impl<Y> Unpin for Emit<Y> {}

impl<Y> Future for Emit<Y> {
    type Output = Suspend<Y>;

    #[inline(always)]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Suspend<Y>> {
        // SAFETY: obligations 1 and 2 for the link. `.await` polls a ready future once only, so
        // the value is taken once.
        unsafe { Link::new(context).output(ManuallyDrop::take(&mut self.0)) };
        Poll::Ready(Suspend(PhantomData))
    }
}

/// Suspends the body while the frame holds an output. The next poll brings an empty frame.
pub struct Suspend<Y>(Invariant<Y>);

impl<Y> Future for Suspend<Y> {
    type Output = Outcome<Never, Guarded<()>>;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        // SAFETY: obligations 1 and 2.
        if unsafe { Link::<Y>::new(context) }.mailbox().has_output {
            Poll::Pending
        } else {
            Poll::Ready(Outcome::Raise(Guarded::Here(())))
        }
    }
}

/// See [`Port::lazy_tick`].
pub struct LazyTick<Y>(Invariant<Y>);

impl<Y> Future for LazyTick<Y> {
    type Output = bool;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<bool> {
        // SAFETY: obligations 1 and 2.
        unsafe { Link::<Y>::new(context) }.lazy_tick()
    }
}

/// See [`Port::free_tick`].
pub struct FreeTick<Y>(Invariant<Y>);

impl<Y> Future for FreeTick<Y> {
    type Output = ();

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<()> {
        // SAFETY: obligations 1 and 2.
        let mut link = unsafe { Link::<Y>::new(context) };
        if link.mailbox().shows_ticks { link.tick() } else { Poll::Ready(()) }
    }
}

/// A computation that runs inside a body, so that its steps go straight to the consumer.
pub struct Run<Y, C>(C, Invariant<Y>);

impl<Y, C: Resume<Yields = Y>> Future for Run<Y, C> {
    type Output = Outcome<C::Returns, C::Raises>;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        // SAFETY: the computation is never moved out of `Run`, which has no `Drop` or `Unpin` of
        // its own. Obligations 1 and 2 for the link.
        let (computation, link) =
            unsafe { (self.map_unchecked_mut(|run| &mut run.0), Link::new(context)) };
        computation.resume(link)
    }
}

/// Hands an exception to [`Link::poll_body`], and never resumes.
pub struct Raise<Y, X>(Option<X>, Invariant<Y>);

impl<Y, X> Unpin for Raise<Y, X> {}

impl<Y, X> Future for Raise<Y, X> {
    type Output = Never;

    #[inline(always)]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Never> {
        // SAFETY: by obligations 1 and 2, the innermost `poll_body` is that of this body, at this
        // `X`. A value of `X` existed, so it has pointed `exception` at its `Option<X>`.
        unsafe {
            let place = Link::<Y>::new(context).mailbox().exception.assume_init();
            *place.cast::<Option<X>>() = self.0.take();
        }
        Poll::Pending
    }
}
