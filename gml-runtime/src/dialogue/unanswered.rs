//! One clear error for a dialogue that is consumed as if it were a computation.
//!
//! rustc shows no advice for a method whose trait is not implemented. So a dialogue has a computation's
//! methods, and a body is a `Stream`, under a bound that no type meets and whose message is the advice.

use core::pin::Pin;
use core::task::{Context, Poll};

use futures_core::Stream;

use crate::coroutine::AfterLookup;
use crate::frame::DialogueBody;

#[diagnostic::on_unimplemented(
    message = "this dialogue is consumed, but nothing answers its questions",
    label = "only a computation can be consumed",
    note = "answer it first: `.answer(|question| ..)` or `.answer_async(async |question| ..)`. Or drive it with `.by_hand()`"
)]
pub trait AnswerFirst {}

/// The questions of a dialogue, as the type that fails the bound.
pub struct Unanswered<Q>(Q);

/// Those methods, for a trait that every dialogue has.
macro_rules! consumers {
    ($($name:ident($($parameter:ty)?)),*) => {$(
        #[doc(hidden)]
        fn $name<Any>(self $(, _: $parameter)?) -> Any
        where
            unanswered::Unanswered<Q>: unanswered::AnswerFirst,
        {
            unreachable!("a call of this does not compile")
        }
    )*};
}

pub(super) use consumers;

impl<Q, A, Y, X, F, Literal> Stream for DialogueBody<Q, A, Y, X, F, Literal>
where
    Literal: AfterLookup<Unanswered<Q>, Same: AnswerFirst>,
{
    type Item = Y;

    fn poll_next(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Option<Y>> {
        unreachable!("a use of this does not compile")
    }
}
