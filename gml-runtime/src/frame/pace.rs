//! When a stream of silent steps hands control back to its executor.

use core::pin::Pin;
use core::task::{Context, Poll, Waker};

use super::{Event, Resume, drive};

pub(crate) const TICKS_PER_PAUSE: u8 = 128;

/// The ticks left before the next pause.
///
/// Ticks never leave it at zero, so that value is free. [`Pace::poll_next`] marks the end with it, and
/// [`Pace::count_output`] a pause that is due. A consumer uses one or the other.
///
/// The count runs across polls, since a consumer that is handed outputs may never pause itself. It starts
/// anew whenever the body waits, so a loop that really waits is never paused.
pub(crate) struct Pace(u8);

impl Pace {
    pub(crate) const START: Self = Pace(TICKS_PER_PAUSE);

    #[inline(always)]
    pub(crate) fn has_ended(&self) -> bool {
        self.0 == 0
    }

    pub(crate) fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.has_ended().then_some(0))
    }

    /// Polls a computation whose outcome says nothing.
    ///
    /// Callers of [`drive`] build their item straight from the event, since each further enum that
    /// an output passes through can cost a copy of it.
    #[inline(always)]
    pub(crate) fn poll_next<C: Resume + ?Sized>(
        &mut self,
        computation: Pin<&mut C>,
        context: &Context<'_>,
    ) -> Poll<Option<C::Yields>> {
        if self.has_ended() {
            return Poll::Ready(None);
        }
        match drive(computation, context.waker(), self.fuel()) {
            Event::Output(output) => Poll::Ready(Some(output)),
            Event::Waiting => self.wait(),
            Event::OutOfFuel => self.pause(context),
            Event::Done(_) => {
                self.0 = 0;
                Poll::Ready(None)
            }
        }
    }

    #[inline(always)]
    pub(crate) fn fuel(&mut self) -> &mut u8 {
        &mut self.0
    }

    /// Passes on that the body is waiting, which gives the executor its turn.
    #[inline(always)]
    pub(crate) fn wait<T>(&mut self) -> Poll<T> {
        self.0 = TICKS_PER_PAUSE;
        Poll::Pending
    }

    /// Lets the executor run, and asks to be polled again at once.
    #[inline(always)]
    pub(crate) fn pause<T>(&mut self, context: &Context<'_>) -> Poll<T> {
        // One more, which the suspended tick takes when it resumes.
        self.refill_and_wake(TICKS_PER_PAUSE + 1, context);
        Poll::Pending
    }

    /// Counts an output as a tick. [`Pace::pause_if_spent`] must come before the next [`drive`].
    #[inline(always)]
    pub(crate) fn count_output(&mut self) {
        self.0 -= 1;
    }

    /// Makes the pause that an output has earned. It comes a poll late, after that output is delivered.
    #[inline(always)]
    pub(crate) fn pause_if_spent(&mut self, context: &Context<'_>) -> Poll<()> {
        if self.0 > 0 {
            return Poll::Ready(());
        }
        self.refill_and_wake(TICKS_PER_PAUSE, context);
        Poll::Pending
    }

    #[inline(always)]
    fn refill_and_wake(&mut self, ticks: u8, context: &Context<'_>) {
        // Before the call, so that a waker that panics does not end the stream.
        self.0 = ticks;
        wake(context.waker());
        // The optimiser assumes that a waker can change anything. Told the count again, it can leave the
        // test for the end out of a consumer's loop.
        self.0 = ticks;
    }
}

/// `cold` has the optimiser lay out each loop for the ticks that do not pause.
#[cold]
#[inline(never)]
pub(crate) fn wake(waker: &Waker) {
    waker.wake_by_ref();
}
