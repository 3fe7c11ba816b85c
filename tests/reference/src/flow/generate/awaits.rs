//! What the inferred mode reads guards from: awaits and counters.

use super::{Generator, Scope};
use crate::flow::syntax::Name;
use crate::flow::{Call, Check, Failure, Kind, Program, Statement};
use crate::sampling::weighted;

const fn call(text: &'static str, kind: Kind) -> Call {
    Call { text, kind, is_optional: false }
}

// A receiver is no variable, or taking from it would also be a change to what a loop tests.
const READ: Call = call("input().read(&mut [0])", Kind::Read);

const CALLS: [(u32, Call); 15] = [
    (2, call("sleep()", Kind::Timer)),
    (1, call("retry_delay()", Kind::Timer)),
    (1, call("input().tick()", Kind::Timer)),
    (1, call("Timer::after(1)", Kind::Timer)),
    (2, Call { is_optional: true, ..call("input().next()", Kind::Source) }),
    (2, Call { is_optional: true, ..call("input().recv()", Kind::Source) }),
    (1, call("input().changed()", Kind::Source)),
    (1, call("input().accept()", Kind::Source)),
    (3, READ),
    (1, call("input().lock()", Kind::Lock)),
    (1, call("input().acquire()", Kind::Lock)),
    (2, call("yield_now()", Kind::YieldNow)),
    (3, call("fetch()", Kind::Other)),
    (1, call("input().flush()", Kind::Other)),
    (1, Call { is_optional: true, ..call("look_up()", Kind::Other) }),
];

impl Generator {
    pub(super) fn call(&mut self) -> Call {
        weighted(&mut self.rng, &CALLS)
    }

    pub(super) fn untested_await(&mut self) -> Statement {
        let check = if self.percent(30) { Check::ThrownAway } else { Check::Never };
        Statement::Await(self.call(), check)
    }

    pub(super) fn tested_await(&mut self, scope: &Scope, size: usize) -> Statement {
        let tests_length = self.percent(20);
        let call = if tests_length { READ } else { self.call() };
        let share = size / if tests_length { 3 } else { 2 };
        let failure = match self.below(5) {
            0 => Failure::Returned,
            1 => Failure::LetElse(self.closed_block(scope, share)),
            2 => Failure::Branch(self.closed_block(scope, share)),
            _ => Failure::Branch(self.block(scope, share)),
        };
        let empty = tests_length.then(|| match self.percent(60) {
            true => self.closed_block(scope, share),
            false => self.block(scope, share),
        });
        Statement::Await(call, Check::Tested { success: self.block(scope, share), empty, failure })
    }

    /// Nothing in it jumps to an outer loop, so the counter guards its own loop and no other.
    pub(super) fn counted(&mut self, label: Option<Name>, size: usize) -> Statement {
        let inside = Scope {
            labels: label.into_iter().map(|label| (label, true)).collect(),
            exceptions: vec![(Program::UNGUARDED_EXCEPTION, 0)],
            allows_bare_jumps: true,
            has_counter: true,
        };
        Statement::Counted(label, self.rng.u64(..5), self.block(&inside, size))
    }
}
