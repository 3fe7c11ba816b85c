//! Running a computation one step at a time, so that ticks show.

use core::pin::Pin;
use core::task::{Context, Poll};

use crate::data::Step;
use crate::frame::{Event, Resume, TICKS_PER_PAUSE, drive_by_ticks};

pub(crate) type StepOf<C> =
    Step<<C as Resume>::Yields, <C as Resume>::Returns, <C as Resume>::Raises>;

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
        match drive_by_ticks(computation, context.waker(), &mut self.fuel) {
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
