//! The monad TX = νγ. X + N × γ + N × γ^N. Without questions it is (X × N*) ∪ N^ω, a lazy list with an end.

use std::rc::Rc;

use super::Step;

pub enum Trace<'a, X> {
    End(X),
    Output(u64, Box<dyn FnOnce() -> Trace<'a, X> + 'a>),
    Question(u64, Box<dyn FnOnce(u64) -> Trace<'a, X> + 'a>),
}

/// What one lap of a loop gives: Y + X.
pub enum Lap<Y, X> {
    Leave(Y),
    Again(X),
}

impl<'a, X: 'a> Trace<'a, X> {
    /// (x, τ)
    pub fn finite(end: X, outputs: Vec<u64>) -> Self {
        let prepend = |rest, output| Trace::Output(output, Box::new(move || rest));
        outputs.into_iter().rfold(Trace::End(end), prepend)
    }

    /// f*
    pub fn bind<Y: 'a>(self, next: impl FnOnce(X) -> Trace<'a, Y> + 'a) -> Trace<'a, Y> {
        match self {
            Trace::End(value) => next(value),
            Trace::Output(output, rest) => Trace::Output(output, Box::new(|| rest().bind(next))),
            Trace::Question(question, rest) => {
                Trace::Question(question, Box::new(|answer| rest(answer).bind(next)))
            }
        }
    }

    /// f†, by the fixpoint law. It is defined only where `lap` is guarded in `Again`.
    pub fn iterate<S: 'a>(state: S, lap: Rc<dyn Fn(S) -> Trace<'a, Lap<X, S>> + 'a>) -> Self {
        let first = lap(state);
        assert!(!matches!(first, Trace::End(Lap::Again(_))), "an unguarded loop has no denotation");
        first.bind(|end| match end {
            Lap::Leave(value) => Trace::End(value),
            Lap::Again(state) => Trace::iterate(state, lap),
        })
    }

    /// Up to `limit` steps along the branch that `answers` picks, and the end if there are fewer.
    pub fn prefix(mut self, answers: &[u64], limit: usize) -> (Vec<Step>, Option<X>) {
        let (mut steps, mut answers) = (Vec::new(), answers.iter());
        while steps.len() < limit {
            match self {
                Trace::End(value) => return (steps, Some(value)),
                Trace::Output(output, rest) => {
                    steps.push(Step::Output(output));
                    self = rest();
                }
                Trace::Question(question, rest) => {
                    steps.push(Step::Question(question));
                    self = rest(*answers.next().expect("an answer for each question"));
                }
            }
        }
        (steps, None)
    }
}
