//! The host that calls a function for each answer.

use core::pin::Pin;
use core::task::{Poll, ready};

use pin_project_lite::pin_project;

use super::{Converse, EndOf, Exchange, ExchangeOf};
use crate::data::Outcome;
use crate::frame::{Link, Resume};

pin_project! {
    /// The computation of [`answer`](crate::dialogue::Dialogue::answer).
    #[must_use = "a computation does nothing until it is run: use `run` or `guard` in a body, or consume it"]
    pub struct Answered<D: Converse, F> {
        #[pin]
        dialogue: D,
        exchange: ExchangeOf<D>,
        answerer: F,
    }
}

impl<D: Converse, F> Answered<D, F> {
    pub(crate) fn new(dialogue: D, answerer: F) -> Self {
        Answered { dialogue, exchange: Exchange::Empty, answerer }
    }
}

// SAFETY: it is a host, and each of the dialogue's steps is one of its own.
unsafe impl<D: Converse, F: FnMut(D::Question) -> D::Answer> Resume for Answered<D, F> {
    type Yields = D::Yields;
    type Returns = D::Returns;
    type Raises = D::Raises;

    #[inline(always)]
    fn resume(self: Pin<&mut Self>, mut link: Link<'_, '_, D::Yields>) -> Poll<EndOf<D>> {
        let mut this = self.project();
        loop {
            match ready!(link.host_with_ticks(this.dialogue.as_mut(), this.exchange)) {
                Outcome::Ret(question) => {
                    this.exchange.fill(Exchange::Answer((this.answerer)(question)))
                }
                Outcome::Raise(end) => return Poll::Ready(end),
            }
        }
    }
}

opaque_debug!(Answered<D: Converse, F>);
