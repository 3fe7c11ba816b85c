//! What a path has assumed about unknown values.

use super::machine::{Machine, Round};
use super::value::{Value, mix};

/// That a value is, or is not, a certain variant or constant.
#[derive(Clone)]
pub struct Fact {
    subject: u64,
    case: u64,
    holds: bool,
    /// Whether the second lap may assume it too.
    pub is_kept: bool,
}

impl Machine<'_, '_> {
    /// Whether an unknown value is this case. The cases of one value exclude each other.
    pub fn is_case(&mut self, value: &Value, case: u64) -> bool {
        self.cause_uses += usize::from(value.is_from_cause);
        let subject = value
            .symbol()
            .map_or_else(|| self.fingerprint(value), |it| mix((it.identity, it.version)));
        let is_open = self.round != Round::First && value.is_from_cause;
        if let Some(known) = self.recall(subject, case).filter(|_| !is_open) {
            return known;
        }
        let holds = self.search.choose(2) == 0;
        if self.round == Round::First {
            // A callee's branch is chosen only to reach the cause.
            let is_kept = !value.is_from_cause
                && (self.frame == 0 || self.is_in_accessor || self.met().is_none());
            self.state.facts.push(Fact { subject, case, holds, is_kept });
        }
        holds
    }

    fn recall(&self, subject: u64, case: u64) -> Option<bool> {
        self.state.facts.iter().filter(|fact| fact.subject == subject).find_map(|fact| {
            if fact.case == case { Some(fact.holds) } else { fact.holds.then_some(false) }
        })
    }

    /// Assumes that a value is this case, unless the path has assumed otherwise.
    pub fn assume(&mut self, value: &Value, case: u64) -> bool {
        let subject = self.fingerprint(value);
        self.recall(subject, case).unwrap_or_else(|| {
            self.state.facts.push(Fact { subject, case, holds: true, is_kept: true });
            true
        })
    }
}
