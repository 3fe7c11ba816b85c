//! The operation that asks.

use core::marker::PhantomData;
use core::pin::Pin;
use core::task::Poll;

use super::{Converse, EndOf, LineOf};
use crate::data::{Guarded, Never, Outcome};
use crate::frame::Invariant;

/// Q → 0\[A\]: asks `question`, and leaves with the answer. So `guard ask(question)` is the answer.
///
/// It runs in a body with the header `asks Q => A;`, or in a monad that interprets it.
///
/// ```
/// use gml::dialogue::{Dialogue, ask};
/// use gml::prelude::*;
///
/// let greeter = gml! {
///     asks &str => String;
///     let name = guard ask("who?");
///     yield format!("hello, {name}");
/// };
/// assert!(greeter.answer(|_| "Ada".to_owned()).iter().eq(["hello, Ada"]));
/// ```
#[inline(always)]
pub fn ask<Q, A, Y>(question: Q) -> Ask<Q, A, Y> {
    Ask { question: Some(question), types: PhantomData }
}

/// The dialogue of [`ask`].
#[derive(Debug)]
#[must_use = "`ask` does nothing by itself: write `guard ask(question)`"]
pub struct Ask<Q, A, Y> {
    question: Option<Q>,
    types: Invariant<(A, Y)>,
}

#[cfg(feature = "monads")]
impl<Q, A, Y> Ask<Q, A, Y> {
    pub(crate) fn into_question(self) -> Q {
        self.question.expect("a dialogue that has started is pinned, and cannot be moved here")
    }
}

impl<Q: Clone, A, Y> Clone for Ask<Q, A, Y> {
    fn clone(&self) -> Self {
        Ask { question: self.question.clone(), types: PhantomData }
    }
}

impl<Q, A, Y> Unpin for Ask<Q, A, Y> {}

// SAFETY: it is pending straight after its question, and raises only with the answer.
unsafe impl<Q, A, Y> Converse for Ask<Q, A, Y> {
    type Question = Q;
    type Answer = A;
    type Yields = Y;
    type Returns = Never;
    type Raises = Guarded<A>;

    #[inline(always)]
    fn converse(mut self: Pin<&mut Self>, mut line: LineOf<'_, '_, Self>) -> Poll<EndOf<Self>> {
        match self.question.take() {
            Some(question) => {
                line.ask(question);
                Poll::Pending
            }
            None => Poll::Ready(Outcome::Raise(Guarded::Here(line.take_answer()))),
        }
    }
}
