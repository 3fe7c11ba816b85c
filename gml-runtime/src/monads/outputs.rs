//! Finite and infinite sequences of outputs.

use alloc::vec::Vec;

use super::bases::BuiltIn;
use super::engine::{Found, Search, Thread, recover};
use super::limit::{Budget, Reader, within_limit};
use super::{Denotation, Identity, LimitExceeded, Resumption, Value};
use crate::Trace;

/// (X × A*) ∪ A^ω: outputs and then a result, or outputs for ever. Its guard is `put`.
pub type Outputs<A> = Resumption<Identity, A>;

impl<A: Value, R: Value, X: Value> Denotation<Outputs<A>, R, X> {
    /// Runs to the end, or until right after output number `steps`, when the outcome is `None`.
    ///
    /// # Errors
    ///
    /// If the way from one output to the next passes the [limit](Self::with_limit), as an endless
    /// recursion does.
    ///
    /// # Panics
    ///
    /// On an unguarded lap given to [`iterate`](super::GuardedMonad::iterate), which `gml!` never does.
    pub fn try_trace(&self, steps: usize) -> Result<Trace<A, R, X>, LimitExceeded> {
        let mut search = Search::new(Identity::DIALECT);
        search.push(self.thread());
        let mut budget = Budget::new(self.limit, Reader::Trace);
        let mut outputs = Vec::new();
        let mut outcome = None;
        while outputs.len() < steps
            && let Some(found) = search.next(&mut budget)?
        {
            match found {
                Found::Done(end) => outcome = Some(recover(end)),
                Found::Head(head) => search.push(head.start_lap(&mut budget)?),
                Found::Put(output, next) => {
                    outputs.push(recover(output));
                    search.push(Thread::after_put(next));
                    budget = Budget::new(self.limit, Reader::Trace);
                }
            }
        }
        Ok(Trace { outputs, outcome })
    }

    /// [`try_trace`](Self::try_trace), with a panic in place of the error.
    #[track_caller]
    pub fn trace(&self, steps: usize) -> Trace<A, R, X> {
        within_limit(self.try_trace(steps))
    }
}
