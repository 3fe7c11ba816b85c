//! The host that its user drives by hand.

use core::pin::Pin;
use core::task::{Context, Poll};

use pin_project_lite::pin_project;

use crate::data::{Never, Outcome};
use crate::frame::{Converse, Event, Exchange, ExchangeOf, Pace, SelfWake, UntilQuestion, drive};

/// What a [`Driver`] has to say.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Turn<Q, Y, R = (), X = Never> {
    /// An output.
    Output(Y),
    /// A question. No turn follows until it has its [answer](Driver::answer).
    Question(Q),
    /// The end. No turn follows.
    Done(Outcome<R, X>),
}

type TurnOf<D> = Turn<
    <D as Converse>::Question,
    <D as Converse>::Yields,
    <D as Converse>::Returns,
    <D as Converse>::Raises,
>;

pin_project! {
    /// A dialogue that is driven by hand, from [`by_hand`](super::Dialogue::by_hand).
    ///
    /// Pin it with `pin!` or `Box::pin`. The driver of an erased dialogue is `Unpin`, so for that
    /// `Pin::new(&mut driver)` will do.
    #[must_use = "a driver does nothing until it is asked for a turn"]
    pub struct Driver<D: Converse> {
        #[pin]
        dialogue: Option<D>,
        exchange: ExchangeOf<D>,
        pace: Pace,
    }
}

impl<D: Converse> Driver<D> {
    pub(super) fn new(dialogue: D) -> Self {
        Driver { dialogue: Some(dialogue), exchange: Exchange::Empty, pace: Pace::START }
    }

    /// Runs the dialogue to its next output, question or end, passing over ticks and pauses.
    ///
    /// It gives `None`, and changes nothing, while a question is unanswered and after the end.
    ///
    /// It never parks the thread. If the body awaits a future that has to wait, it gives `None` too, and
    /// nothing will say when to call again. Use [`poll_turn`](Self::poll_turn) for such a body, and for
    /// one that may tick for ever.
    #[inline(always)]
    #[must_use = "a turn is given once, and is lost if it is dropped"]
    pub fn next_turn(self: Pin<&mut Self>) -> Option<TurnOf<D>> {
        let mut this = self.project();
        if let Exchange::Unanswered = this.exchange {
            return None;
        }
        let dialogue = this.dialogue.as_mut().as_pin_mut()?;
        let mut stretch = UntilQuestion { dialogue, exchange: this.exchange };
        loop {
            let wake = SelfWake::new();
            match wake.lend(|waker| drive(Pin::new(&mut stretch), waker, &mut { u8::MAX })) {
                Event::Output(output) => return Some(Turn::Output(output)),
                Event::Waiting if !wake.has_happened() => return None,
                Event::Waiting | Event::OutOfFuel => {}
                Event::Done(Outcome::Ret(question)) => return Some(Turn::Question(question)),
                Event::Done(Outcome::Raise(end)) => {
                    this.dialogue.set(None);
                    return Some(Turn::Done(end));
                }
            }
        }
    }

    /// [`next_turn`](Self::next_turn) within a task.
    ///
    /// It is pending while the body awaits, and once in 128 ticks. So `None` means only that a question
    /// is unanswered, or that the dialogue has ended.
    ///
    /// An answer that is given by hand is no tick. A task that answers each question at once is never
    /// pending, so use [`answer`](super::Dialogue::answer) on the dialogue if it has to be timed out.
    #[inline]
    pub fn poll_turn(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<TurnOf<D>>> {
        let mut this = self.project();
        let dialogue = this.dialogue.as_mut().as_pin_mut();
        let Some(dialogue) = dialogue.filter(|_| !matches!(this.exchange, Exchange::Unanswered))
        else {
            return Poll::Ready(None);
        };
        let stretch = &mut UntilQuestion { dialogue, exchange: this.exchange };
        match drive(Pin::new(stretch), context.waker(), this.pace.fuel()) {
            Event::Output(output) => Poll::Ready(Some(Turn::Output(output))),
            Event::Waiting => this.pace.wait(),
            Event::OutOfFuel => this.pace.pause(context),
            Event::Done(Outcome::Ret(question)) => Poll::Ready(Some(Turn::Question(question))),
            Event::Done(Outcome::Raise(end)) => {
                this.dialogue.set(None);
                Poll::Ready(Some(Turn::Done(end)))
            }
        }
    }

    /// Answers the question that the last turn was. The dialogue goes on at the next turn.
    ///
    /// # Errors
    ///
    /// Hands the answer back if there is no such question, or it has been answered already.
    #[inline(always)]
    pub fn answer(self: Pin<&mut Self>, answer: D::Answer) -> Result<(), D::Answer> {
        if !self.needs_answer() {
            return Err(answer);
        }
        self.project().exchange.fill(Exchange::Answer(answer));
        Ok(())
    }

    /// Whether a question has been taken, and not yet answered.
    #[inline(always)]
    #[must_use]
    pub fn needs_answer(&self) -> bool {
        matches!(self.exchange, Exchange::Unanswered)
    }

    /// Whether the outcome has been taken.
    #[must_use]
    pub fn has_ended(&self) -> bool {
        self.dialogue.is_none()
    }
}

opaque_debug!(Driver<D: Converse>);
