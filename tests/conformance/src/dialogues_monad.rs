//! The reference's function types and declared operations, in the monad `Dialogues`.

pub use gml::dialogue::ask;
pub use gml::monads::Dialogues;
use gml::monads::Value;

use crate::dialogue::{Run, Step};

crate::outputs::prelude!(Dialogues<u64, u64, u64>);

/// At most one step for each answer, read with `out`.
pub fn converse<R: Value, X: Value>(
    dialogue: impl Fn() -> Meaning<R, X>,
    answers: &[u64],
) -> Run<R, X> {
    let (mut rest, mut steps, mut unused) = (dialogue().into_inner(), Vec::new(), answers.iter());
    while steps.len() < answers.len() {
        let step;
        (step, rest) = match Dialogues::out(rest) {
            Sum::Inl(outcome) => return (steps, Some(outcome)),
            Sum::Inr(Sum::Inl((output, rest))) => (Step::Output(output), rest),
            Sum::Inr(Sum::Inr((question, rest))) => {
                (Step::Question(question), rest(*unused.next().unwrap()))
            }
        };
        steps.push(step);
    }
    (steps, None)
}
