//! The consumers for which an output counts toward the pause, as a tick does.

use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_core::{FusedFuture, FusedStream, Stream};
use pin_project_lite::pin_project;

use crate::frame::{Event, OutcomeOf, Pace, Resume, drive};

pin_project! {
    /// The stream of [`cooperative`](crate::Computation::cooperative).
    #[must_use = "streams do nothing unless polled"]
    pub struct CooperativeStream<C> {
        #[pin]
        computation: Option<C>,
        pace: Pace,
    }
}

enum Progress<C: Resume> {
    Output(C::Yields),
    Done(OutcomeOf<C>),
    AlreadyDone,
}

impl<C: Resume> CooperativeStream<C> {
    pub(crate) fn new(computation: C) -> Self {
        CooperativeStream { computation: Some(computation), pace: Pace::START }
    }

    #[inline(always)]
    fn poll_progress(self: Pin<&mut Self>, context: &Context<'_>) -> Poll<Progress<C>> {
        let mut this = self.project();
        let Some(computation) = this.computation.as_mut().as_pin_mut() else {
            return Poll::Ready(Progress::AlreadyDone);
        };
        ready!(this.pace.pause_if_spent(context));
        match drive(computation, context.waker(), this.pace.fuel()) {
            Event::Output(output) => {
                this.pace.count_output();
                Poll::Ready(Progress::Output(output))
            }
            Event::Waiting => this.pace.wait(),
            Event::OutOfFuel => this.pace.pause(context),
            Event::Done(outcome) => {
                this.computation.set(None);
                Poll::Ready(Progress::Done(outcome))
            }
        }
    }
}

impl<C: Resume> Stream for CooperativeStream<C> {
    type Item = C::Yields;

    #[inline(always)]
    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<C::Yields>> {
        Poll::Ready(match ready!(self.poll_progress(context)) {
            Progress::Output(output) => Some(output),
            Progress::Done(_) | Progress::AlreadyDone => None,
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.is_terminated().then_some(0))
    }
}

impl<C: Resume> FusedStream for CooperativeStream<C> {
    fn is_terminated(&self) -> bool {
        self.computation.is_none()
    }
}

pin_project! {
    /// The future of [`completion`](crate::Computation::completion).
    #[must_use = "futures do nothing unless you `.await` or poll them"]
    pub struct Completion<C> {
        #[pin]
        outputs: CooperativeStream<C>,
    }
}

impl<C: Resume> Completion<C> {
    pub(crate) fn new(computation: C) -> Self {
        Completion { outputs: CooperativeStream::new(computation) }
    }
}

impl<C: Resume> Future for Completion<C> {
    type Output = OutcomeOf<C>;

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<OutcomeOf<C>> {
        let mut outputs = self.project().outputs;
        loop {
            match ready!(outputs.as_mut().poll_progress(context)) {
                Progress::Output(_) => {}
                Progress::Done(outcome) => return Poll::Ready(outcome),
                Progress::AlreadyDone => panic!("`.completion()` was polled after it had ended"),
            }
        }
    }
}

impl<C: Resume> FusedFuture for Completion<C> {
    fn is_terminated(&self) -> bool {
        self.outputs.is_terminated()
    }
}

opaque_debug!(CooperativeStream<C>, Completion<C>);
