//! The adaptors that make a stream of any computation.
//!
//! Each drops its computation as soon as that ends: a body that has raised still owns its captures.

use core::convert::identity;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_core::{FusedStream, Stream};
use pin_project_lite::pin_project;

use super::stepper::{StepOf, Stepper};
use crate::data::{Never, Outcome, Step};
use crate::frame::{Event, OutcomeOf, Pace, Resume, drive};

pin_project! {
    /// The stream of [`outputs`](crate::Computation::outputs).
    #[must_use = "streams do nothing unless polled"]
    pub struct OutputStream<C> {
        #[pin]
        state: State<C>,
    }
}

pin_project! {
    // Beside an `Option`, the pace would take a word of its own.
    #[project = PinnedState]
    enum State<C> {
        Running { #[pin] computation: C, pace: Pace },
        Ended,
    }
}

impl<C: Resume> OutputStream<C> {
    pub(crate) fn new(computation: C) -> Self {
        OutputStream { state: State::Running { computation, pace: Pace::START } }
    }

    /// An item for each output, perhaps one for the outcome, and then `None`.
    #[inline(always)]
    fn poll_item<Item>(
        self: Pin<&mut Self>,
        context: &Context<'_>,
        item: impl FnOnce(C::Yields) -> Item,
        last_item: impl FnOnce(OutcomeOf<C>) -> Option<Item>,
    ) -> Poll<Option<Item>> {
        let mut state = self.project().state;
        let PinnedState::Running { computation, pace } = state.as_mut().project() else {
            return Poll::Ready(None);
        };
        match drive(computation, context.waker(), pace.fuel()) {
            Event::Output(output) => Poll::Ready(Some(item(output))),
            Event::Waiting => pace.wait(),
            Event::OutOfFuel => pace.pause(context),
            Event::Done(outcome) => {
                state.set(State::Ended);
                Poll::Ready(last_item(outcome))
            }
        }
    }
}

impl<C: Resume> Stream for OutputStream<C> {
    type Item = C::Yields;

    #[inline(always)]
    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<C::Yields>> {
        self.poll_item(context, identity, |_| None)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.is_terminated().then_some(0))
    }
}

impl<C: Resume> FusedStream for OutputStream<C> {
    fn is_terminated(&self) -> bool {
        matches!(self.state, State::Ended)
    }
}

pin_project! {
    /// The stream of [`try_outputs`](crate::Computation::try_outputs).
    #[must_use = "streams do nothing unless polled"]
    pub struct TryOutputStream<C> {
        #[pin]
        outputs: OutputStream<C>,
    }
}

impl<C: Resume> TryOutputStream<C> {
    pub(crate) fn new(computation: C) -> Self {
        TryOutputStream { outputs: OutputStream::new(computation) }
    }
}

impl<E, C: Resume<Returns = Result<(), E>, Raises = Never>> Stream for TryOutputStream<C> {
    type Item = Result<C::Yields, E>;

    #[inline(always)]
    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.project().outputs.poll_item(context, Ok, |Outcome::Ret(result)| result.err().map(Err))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.outputs.size_hint()
    }
}

impl<E, C: Resume<Returns = Result<(), E>, Raises = Never>> FusedStream for TryOutputStream<C> {
    fn is_terminated(&self) -> bool {
        self.outputs.is_terminated()
    }
}

pin_project! {
    /// The stream of [`steps`](crate::Computation::steps).
    #[must_use = "streams do nothing unless polled"]
    pub struct StepStream<C> {
        #[pin]
        computation: Option<C>,
        stepper: Stepper,
    }
}

impl<C: Resume> StepStream<C> {
    pub(crate) fn new(computation: C) -> Self {
        StepStream { computation: Some(computation), stepper: Stepper::START }
    }
}

impl<C: Resume> Stream for StepStream<C> {
    type Item = StepOf<C>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<StepOf<C>>> {
        let mut this = self.project();
        let Some(computation) = this.computation.as_mut().as_pin_mut() else {
            return Poll::Ready(None);
        };
        if this.stepper.pauses(context) {
            return Poll::Pending;
        }
        let step = ready!(this.stepper.poll(computation, context));
        if let Step::Done(_) = step {
            this.computation.set(None);
        }
        Poll::Ready(Some(step))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.is_terminated().then_some(0))
    }
}

impl<C: Resume> FusedStream for StepStream<C> {
    fn is_terminated(&self) -> bool {
        self.computation.is_none()
    }
}

opaque_debug!(OutputStream<C>, TryOutputStream<C>, StepStream<C>);
