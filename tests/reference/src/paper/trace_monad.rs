//! The monad TX = (X × N*) ∪ N^ω, as the final (X + N × -)-coalgebra: a lazy list with an end.

use std::rc::Rc;

pub enum Trace<'a, X> {
    End(X),
    Output(u64, Box<dyn FnOnce() -> Trace<'a, X> + 'a>),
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

    /// Up to `limit` outputs, and the end if there are fewer.
    pub fn prefix(mut self, limit: usize) -> (Vec<u64>, Option<X>) {
        let mut outputs = Vec::new();
        while outputs.len() < limit {
            match self {
                Trace::End(value) => return (outputs, Some(value)),
                Trace::Output(output, rest) => {
                    outputs.push(output);
                    self = rest();
                }
            }
        }
        (outputs, None)
    }
}
