//! When a stream of silent steps hands control back to its executor.

use core::pin::Pin;
use core::task::{Context, Poll};

use crate::computation::Resume;
use crate::frame::{Event, drive};
use crate::{Outcome, Step};

const TICKS_PER_PAUSE: u8 = 128;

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

pub(crate) type OutcomeOf<C> = Outcome<<C as Resume>::Returns, <C as Resume>::Raises>;
pub(crate) type StepOf<C> =
    Step<<C as Resume>::Yields, <C as Resume>::Returns, <C as Resume>::Raises>;

/// Runs a computation one step at a time, so that ticks show.
pub(crate) struct Stepper {
    fuel: u8,
    ticks: u8,
}

impl Stepper {
    pub(crate) const START: Self = Stepper { fuel: 1, ticks: 0 };

    pub(crate) fn poll<C: Resume>(
        &mut self,
        computation: Pin<&mut C>,
        context: &Context<'_>,
    ) -> Poll<StepOf<C>> {
        match drive(computation, context.waker(), &mut self.fuel) {
            Event::Output(output) => Poll::Ready(Step::Output(output)),
            Event::Waiting => Poll::Pending,
            Event::OutOfFuel => {
                // One for the suspended tick when it resumes, and one that stops at the next.
                self.fuel = 2;
                self.ticks = self.ticks.wrapping_add(1);
                Poll::Ready(Step::Tick)
            }
            Event::Done(outcome) => Poll::Ready(Step::Done(outcome)),
        }
    }

    /// Whether it is time to let the executor run. If so, the task is woken again at once.
    pub(crate) fn pauses(&mut self, context: &Context<'_>) -> bool {
        let due = self.ticks == TICKS_PER_PAUSE;
        if due {
            self.ticks = 0;
            context.waker().wake_by_ref();
        }
        due
    }
}
