//! When a stream of silent steps hands control back to its executor.

use core::pin::Pin;
use core::task::{Context, Poll};

use crate::frame::{Event, Resume, drive};

pub(crate) const TICKS_PER_PAUSE: u8 = 128;

/// The ticks left before the next pause, or zero once the computation has ended.
///
/// The count runs across polls, since a consumer that is handed outputs may never pause itself.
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
            Event::Waiting => Poll::Pending,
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

    /// Lets the executor run, and asks to be polled again at once.
    #[inline(always)]
    pub(crate) fn pause<T>(&mut self, context: &Context<'_>) -> Poll<T> {
        // One more, which the suspended tick takes when it resumes.
        self.0 = TICKS_PER_PAUSE + 1;
        context.waker().wake_by_ref();
        Poll::Pending
    }
}
