//! A body's side of an exchange: the second port that a body with an `asks` header has.

use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll};

use pin_project_lite::pin_project;

use super::{Converse, EndOf, Line, LineOf};
use crate::data::Outcome;
use crate::frame::{Body, Checked, Invariant, Link, Port, Resume, Seal};

impl Checked {
    /// Gives the ends of one body that asks.
    #[inline(always)]
    pub fn open_dialogue<Q, A, Y, X>(self) -> Ends<Q, A, Y, X> {
        let (port, seal) = self.open();
        ((port, DialoguePort(PhantomData)), DialogueSeal(seal, PhantomData))
    }
}

type Ends<Q, A, Y, X> = ((Port<Y, X>, DialoguePort<Q, A, Y>), DialogueSeal<Q, A, Y, X>);

/// Turns a body into a dialogue, at the types of its ports.
pub struct DialogueSeal<Q, A, Y, X>(Seal<Y, X>, Invariant<(Q, A)>);

impl<Q, A, Y, X> DialogueSeal<Q, A, Y, X> {
    /// Closes the body that holds the ports. The first argument is an integer literal with no suffix.
    #[inline(always)]
    pub fn close<F: Future, Literal>(
        self,
        _: Literal,
        block: F,
    ) -> DialogueBody<Q, A, Y, X, F, Literal> {
        DialogueBody { body: self.0.body(block), types: PhantomData, literal: PhantomData }
    }
}

pin_project! {
    /// The value of a `gml!` that asks. `Literal` serves only an error message: see `AfterLookup`.
    #[must_use = "a dialogue does nothing until it is run, answered or driven"]
    pub struct DialogueBody<Q, A, Y, X, F, Literal> {
        #[pin]
        body: Body<Y, X, F>,
        types: Invariant<(Q, A)>,
        literal: PhantomData<Literal>,
    }
}

// SAFETY: it only hands the link on to its pinned body.
unsafe impl<Q, A, Y, X, F: Future, Literal> Converse for DialogueBody<Q, A, Y, X, F, Literal> {
    type Question = Q;
    type Answer = A;
    type Yields = Y;
    type Returns = F::Output;
    type Raises = X;

    #[inline(always)]
    fn converse(self: Pin<&mut Self>, line: LineOf<'_, '_, Self>) -> Poll<EndOf<Self>> {
        self.project().body.resume(line.link)
    }
}

opaque_debug!(DialogueBody<Q, A, Y, X, F, Literal>);

/// What a body that asks runs things through.
pub struct DialoguePort<Q, A, Y>(Invariant<(Q, A, Y)>);

impl<Q, A, Y> Clone for DialoguePort<Q, A, Y> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Q, A, Y> Copy for DialoguePort<Q, A, Y> {}

impl<Q, A, Y> DialoguePort<Q, A, Y> {
    /// Runs a computation, or a dialogue with the same questions, under this body's host.
    #[inline(always)]
    pub fn run<Kind, C>(self, part: C) -> RunPart<Q, A, Y, Kind, C> {
        RunPart(part, PhantomData)
    }
}

/// What a body that asks can run. `Kind` keeps the two impls apart, and rustc infers it.
///
/// # Safety
///
/// As for [`Converse`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot run in a body that asks `{Q} => {A}`",
    label = "expected a computation, or a dialogue with these questions and answers",
    note = "`ask` does not convert its question, so give it the header's very type: `text.as_str()` for a `&str`",
    note = "answer a dialogue with other questions first: `.answer(|question| ..)` or `.answer_async(async |question| ..)`",
    note = "bind a plain value with `let`, await a future with `guard wait(future)`, and loop over a stream with `for await`"
)]
pub unsafe trait Part<Q, A, Kind> {
    type Yields;
    type Returns;
    type Raises;

    fn resume_part(
        self: Pin<&mut Self>,
        line: Line<'_, '_, Q, A, Self::Yields>,
    ) -> Poll<Outcome<Self::Returns, Self::Raises>>;
}

pub struct IsComputation;
pub struct IsDialogue;

// SAFETY: it is the computation's own `resume`.
#[diagnostic::do_not_recommend]
unsafe impl<Q, A, C: Resume> Part<Q, A, IsComputation> for C {
    type Yields = C::Yields;
    type Returns = C::Returns;
    type Raises = C::Raises;

    #[inline(always)]
    fn resume_part(
        self: Pin<&mut Self>,
        line: Line<'_, '_, Q, A, C::Yields>,
    ) -> Poll<Outcome<C::Returns, C::Raises>> {
        self.resume(line.link)
    }
}

// SAFETY: it is the dialogue's own `converse`.
#[diagnostic::do_not_recommend]
unsafe impl<Q, A, D: Converse<Question = Q, Answer = A>> Part<Q, A, IsDialogue> for D {
    type Yields = D::Yields;
    type Returns = D::Returns;
    type Raises = D::Raises;

    #[inline(always)]
    fn resume_part(self: Pin<&mut Self>, line: LineOf<'_, '_, D>) -> Poll<EndOf<D>> {
        self.converse(line)
    }
}

/// A part that runs inside a body, so that its questions go straight to the host.
pub struct RunPart<Q, A, Y, Kind, C>(C, Invariant<(Q, A, Y, Kind)>);

impl<Q, A, Y, Kind, C: Part<Q, A, Kind, Yields = Y>> Future for RunPart<Q, A, Y, Kind, C> {
    type Output = Outcome<C::Returns, C::Raises>;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        // SAFETY: the part is never moved out of `RunPart`, which has no `Drop` or `Unpin` of its own.
        // Obligations 1 and 2 for the link, and 15 for the line.
        let (part, line) =
            unsafe { (self.map_unchecked_mut(|run| &mut run.0), Line::new(Link::new(context))) };
        part.resume_part(line)
    }
}
