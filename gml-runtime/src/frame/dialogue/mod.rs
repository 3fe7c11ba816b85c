//! How a question reaches whoever answers it, and the answer gets back.
//!
//! Whoever answers is the dialogue's *host*. It owns an [`Exchange`], and points the frame at it for
//! as long as it polls the dialogue. `ask` leaves its question there and suspends. The host puts an
//! answer in its place and polls again. A frame that has no host never touches the pointer.
//!
//! # Safety argument
//!
//! This continues that of [the frame](super). The tests are in `tests/dialogues/safety.rs`, or else in
//! `ui-tests`.
//!
//! 15. **A dialogue is polled only under a host with its own questions and answers.** It is no
//!     [`Resume`], and takes a [`Line`], which starts from [`Link::host`]. A body's
//!     `DialoguePort` makes one anew, at types in which it and the body are invariant, and
//!     obligations 1 to 3 hold for it as for the port. Tests: `dialogue_run_unanswered`,
//!     `dialogue_with_other_questions`, `answer_lifetime_shortened`, `question_borrows_a_local`,
//!     `ask_moved_into_async`, `dialogue_implemented`.
//! 16. **The frame points at the innermost host's exchange.** A host puts back its caller's pointer
//!     before it returns, and takes its own address anew in each poll. A panic skips the first, but
//!     unwinds the frame too. Tests: `hosts_within_hosts_keep_their_types_apart`,
//!     `a_driver_moves_between_threads_with_an_answer_in_hand`.
//! 17. **No host is skipped.** A root resumes its innermost level directly (obligation 10), which would
//!     pass over a host in between. So a host hides the root, and a box within it is a root of its own.
//!     Nothing outside a host then points into its dialogue, so it may run user code while that is pending.
//!     Test: `boxes_on_both_sides_of_a_host`.
//! 18. **A question or an answer has one owner.** The exchange is a plain enum that is dropped with its
//!     host. `ask` tests that there is an answer, and panics if not. Tests: `drop_at_every_turn`,
//!     `poll_after_an_answerer_has_panicked`.
//!
//! `awaiting` has the obligations of an `async` answerer.

mod answered;
mod ask;
mod awaiting;
#[cfg(feature = "alloc")]
mod boxed;
#[cfg(feature = "alloc")]
mod erased;
mod port;
mod self_wake;

use core::marker::PhantomData;
use core::mem::{self, MaybeUninit};
use core::pin::Pin;
use core::ptr;
use core::task::{Poll, ready};

pub use answered::Answered;
pub use ask::{Ask, ask};
pub(crate) use awaiting::{Closure, answer_async};
#[cfg(feature = "alloc")]
pub(crate) use boxed::BoxedDialogue;
#[cfg(feature = "alloc")]
pub use erased::{ErasedDialogue, ErasedLocalDialogue};
pub(crate) use port::DialogueBody;
pub(crate) use self_wake::SelfWake;

use super::{Invariant, Link, Resume};
use crate::data::Outcome;

/// What can be polled under a host. It seals `Dialogue`, as [`Resume`] seals `Computation`.
///
/// # Safety
///
/// The contract is that of [`Resume`], with a question for one more kind of step.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a dialogue",
    label = "expected a `gml!` body that asks, `ask(q)`, or a function's `impl Dialogue`",
    note = "a body is a dialogue if it starts with the header `asks Question => Answer;`"
)]
pub unsafe trait Converse {
    type Question;
    type Answer;
    type Yields;
    type Returns;
    type Raises;

    fn converse(self: Pin<&mut Self>, line: LineOf<'_, '_, Self>) -> Poll<EndOf<Self>>;
}

type EndOf<D> = Outcome<<D as Converse>::Returns, <D as Converse>::Raises>;

pub(crate) type ExchangeOf<D> = Exchange<<D as Converse>::Question, <D as Converse>::Answer>;

type LineOf<'a, 'w, D> =
    Line<'a, 'w, <D as Converse>::Question, <D as Converse>::Answer, <D as Converse>::Yields>;

/// What lies between a dialogue and its host.
pub(crate) enum Exchange<Q, A> {
    /// The dialogue is not at a question.
    Empty,
    Question(Q),
    /// The host has taken the question, and must answer it before it polls again.
    Unanswered,
    Answer(A),
}

impl<Q, A> Exchange<Q, A> {
    #[inline(always)]
    fn holds_question(&self) -> bool {
        matches!(self, Exchange::Question(_))
    }

    #[inline(always)]
    fn take_question(&mut self) -> Poll<Q> {
        if !self.holds_question() {
            return Poll::Pending;
        }
        let Exchange::Question(question) = mem::replace(self, Exchange::Unanswered) else {
            unreachable!("it has just been seen to be a question")
        };
        Poll::Ready(question)
    }

    /// Replaces a state that owns nothing, and so spares the tests that a drop would make.
    #[inline(always)]
    pub(crate) fn fill(&mut self, content: Self) {
        debug_assert!(matches!(self, Exchange::Empty | Exchange::Unanswered));
        mem::forget(mem::replace(self, content));
    }
}

impl<'w, Y> Link<'_, 'w, Y> {
    /// Polls a dialogue as its host.
    #[inline(always)]
    fn host<D: Converse<Yields = Y>>(
        &mut self,
        dialogue: Pin<&mut D>,
        exchange: &mut ExchangeOf<D>,
    ) -> Poll<EndOf<D>> {
        let mailbox = self.mailbox();
        let place = MaybeUninit::new(ptr::from_mut(exchange).cast());
        let callers_place = mem::replace(&mut mailbox.exchange, place);
        #[cfg(feature = "alloc")]
        let recursion = mem::replace(&mut mailbox.recursion, super::boxed::Recursion::NoRoot);

        // SAFETY: the frame points at the exchange, which stays borrowed until the poll is over.
        let poll = dialogue.converse(unsafe { Line::new(self.reborrow()) });

        let mailbox = self.mailbox();
        mailbox.exchange = callers_place;
        #[cfg(feature = "alloc")]
        {
            mailbox.recursion = recursion;
        }
        poll
    }

    /// [`UntilQuestion`] for a host whose answers are ticks.
    ///
    /// A tick that suspended would do so with the answer in hand, and a cancellation would lose it. So
    /// unless ticks are shown, the pause that it would make comes before the question is handed out.
    #[inline(always)]
    fn host_with_ticks<D: Converse<Yields = Y>>(
        &mut self,
        dialogue: Pin<&mut D>,
        exchange: &mut ExchangeOf<D>,
    ) -> Poll<Outcome<D::Question, EndOf<D>>> {
        if let Exchange::Answer(_) = exchange {
            ready!(self.tick());
        }
        if !exchange.holds_question()
            && let Poll::Ready(end) = self.host(dialogue, exchange)
        {
            return Poll::Ready(Outcome::Raise(end));
        }
        let mailbox = self.mailbox();
        if exchange.holds_question() && mailbox.fuel == 1 && !mailbox.shows_ticks {
            mailbox.fuel = 0;
            return Poll::Pending;
        }
        exchange.take_question().map(Outcome::Ret)
    }
}

/// Runs a dialogue up to its next question, which it returns, or to its end, which it raises.
pub(crate) struct UntilQuestion<'a, D: Converse> {
    pub dialogue: Pin<&'a mut D>,
    pub exchange: &'a mut ExchangeOf<D>,
}

// SAFETY: it is a host, so by obligation 17 no root resumes or points to anything in it.
unsafe impl<D: Converse> Resume for UntilQuestion<'_, D> {
    type Yields = D::Yields;
    type Returns = D::Question;
    type Raises = EndOf<D>;

    #[inline(always)]
    fn resume(
        self: Pin<&mut Self>,
        mut link: Link<'_, '_, D::Yields>,
    ) -> Poll<Outcome<D::Question, EndOf<D>>> {
        let UntilQuestion { dialogue, exchange } = self.get_mut();
        match link.host(dialogue.as_mut(), exchange) {
            Poll::Ready(end) => Poll::Ready(Outcome::Raise(end)),
            Poll::Pending => exchange.take_question().map(Outcome::Ret),
        }
    }
}

/// A [`Link`] to a frame that is known to point at an `Exchange<Q, A>`.
pub struct Line<'a, 'w, Q, A, Y> {
    link: Link<'a, 'w, Y>,
    types: Invariant<(Q, A)>,
}

impl<'a, 'w, Q, A, Y> Line<'a, 'w, Q, A, Y> {
    /// # Safety
    ///
    /// The innermost host on the link's frame must have an `Exchange<Q, A>`.
    #[inline(always)]
    unsafe fn new(link: Link<'a, 'w, Y>) -> Self {
        Line { link, types: PhantomData }
    }

    #[inline(always)]
    fn exchange(&mut self) -> &mut Exchange<Q, A> {
        // SAFETY: `new` vouches for the type, and obligation 16 for the pointer. The host has lent the
        // exchange to the frame, whose one context this line borrows mutably.
        unsafe { &mut *self.link.mailbox().exchange.assume_init().cast() }
    }

    /// Leaves a question. The caller must then return `Pending`.
    #[inline(always)]
    fn ask(&mut self, question: Q) {
        self.exchange().fill(Exchange::Question(question));
    }

    #[inline(always)]
    fn take_answer(&mut self) -> A {
        match mem::replace(self.exchange(), Exchange::Empty) {
            Exchange::Answer(answer) => answer,
            _ => unanswered(),
        }
    }
}

#[cold]
fn unanswered() -> ! {
    panic!("this dialogue cannot go on: whatever was answering its question has panicked")
}
