//! `select!` and `future::select`, where the future that is ready first wins.

use super::Inference;
use super::conditions::Subject;
use super::futures::{Callee, Kind};
use super::origins::Origin;
use super::outcomes::{Layer, Outcome};
use super::progress::{Progress, Strength};
use super::values::Value;
use crate::flow::{Flow, Flows};
use crate::lower::calls::Call;
use crate::syntax::Node;
use crate::tokens::Token;

/// The arm of a `select!` that a future is in.
#[derive(Clone, Copy)]
pub struct SelectArm<'t> {
    pub pattern: &'t [Token],
    pub has_precondition: bool,
    /// Whether the macro is surely that of `futures`, which leaves out a future that has ended.
    pub skips_ended: bool,
    /// Whether some arm's future is `.fuse()`d, which only that macro needs.
    pub has_fused_arm: bool,
}

impl<'t> Inference<'t> {
    /// Starts an arm of a `select!`, whose pattern then tests the value. Gives the arm that this one is in.
    pub fn selected(
        &mut self,
        future: &[Node<'t>],
        arm: SelectArm<'t>,
        out: &mut Flows<'t>,
    ) -> (Value<'t>, Option<usize>) {
        let Some((record, first)) = self.loops.last_mut().zip(arm.pattern.first()) else {
            return (Value::Unknown, self.arm());
        };
        let outer = record.arm;
        record.arm = outer.or(Some(first.position));
        // `else`, `default` and `complete` have no future.
        if future.is_empty() {
            return (Value::Unknown, outer);
        }
        let can_end = |callee: &Callee| {
            callee.kind == Kind::Source && !callee.has_timeout && !callee.is_endless
        };
        if let Some(call) =
            Call::of(future).filter(|call| call.arguments.is_some() && self.lasts(call.receiver))
            && let Some(source) = self.classify(future).filter(can_end)
        {
            let is_bare_next =
                matches!(future, [.., Node::Member([_, name]), _] if name.is_word("next"));
            let is_fused = arm.has_fused_arm && self.origin_at(call.receiver) == Origin::Fused;
            if is_bare_next && (arm.skips_ended || is_fused) {
                self.advance(Progress::SURE, out);
            } else {
                // A source that has ended wins every race at once, so the lap's other awaits do not slow it.
                self.discount(source.only_warns, out);
            }
        }
        (self.result_of(future, first, Some(arm), out), outer)
    }

    pub fn end_arm(&mut self, outer: Option<usize>) {
        if let Some(record) = self.loops.last_mut() {
            record.arm = outer;
        }
    }

    pub(super) fn discount(&mut self, only_warns: bool, out: &mut Flows<'t>) {
        out.push(if only_warns { Flow::DoubtWork } else { Flow::DiscountWork });
        self.discount_work(if only_warns { Strength::Presumed } else { Strength::None });
    }

    /// The value of a `match` on what `future::select` gave, with the result of the future that won.
    pub fn race_winner(&mut self, value: Value<'t>) -> Subject<'t> {
        let Some(race) = value
            .outcome()
            .filter(|of| of.layer == Layer::Result && !self.callee(*of).sides.is_empty())
        else {
            return self.subject(value);
        };
        self.mark_tested(Outcome { is_direct: false, ..race }, Layer::Result);
        let (fork, mut ends, unused) = (self.fork(), Vec::new(), &mut Vec::new());
        for (side, name) in self.callee(race).sides.clone().into_iter().zip(["Left", "Right"]) {
            let mut result = Value::Unknown;
            let mut progress = Progress::WORK;
            if side.kind == Kind::Source && !side.is_fused && !side.is_endless {
                let of = self.attempt(side, Progress::SURE);
                (result, progress) = (Value::Outcome(of), self.unless_tested(of));
            }
            self.advance(Progress::PRESUMED, unused);
            self.advance(progress, unused);
            let winner = Value::Variant(name, Box::new(Value::tuple(vec![result, Value::Unknown])));
            ends.push(self.end_branch(&fork, winner));
        }
        let winner = self.join(ends);
        self.subject(winner)
    }
}
