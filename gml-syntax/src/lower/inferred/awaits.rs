//! An await, and what becomes of its result other than a test.

use super::Inference;
use super::conditions::Split;
use super::futures::{Callee, Kind};
use super::names;
use super::origins::Origin;
use super::outcomes::{Cases, Layer, Outcome};
use super::places::{first_use, whole_place, words};
use super::progress::{Progress, Question};
use super::races::SelectArm;
use super::stalls::stall;
use super::state::{Knowledge, Property};
use super::values::Value;
use crate::flow::{Cause, Certainty, Flow, Flows};
use crate::lower::calls::Call;
use crate::syntax::Node;
use crate::tokens::Token;

impl<'t> Inference<'t> {
    /// `future.await`
    pub fn awaited(
        &mut self,
        future: &[Node<'t>],
        keyword: &'t Token,
        out: &mut Flows<'t>,
    ) -> Value<'t> {
        let value = self.result_of(future, keyword, None, out);
        if let Value::Outcome(outcome) = value {
            let progress = self.reached(outcome, out);
            self.advance(progress, out);
        }
        value
    }

    /// The result of an await, unless it does not matter. `here` stands for a future that has no name.
    pub(super) fn result_of(
        &mut self,
        future: &[Node<'t>],
        here: &'t Token,
        arm: Option<SelectArm<'t>>,
        out: &mut Flows<'t>,
    ) -> Value<'t> {
        if self.loops.is_empty() {
            return Value::Unknown;
        }
        let callee = self.classify(future).unwrap_or_else(|| Callee::new(here, Kind::Other));
        if callee.is_presumed {
            self.advance(Progress::PRESUMED, out);
        }
        let call = Call::of(future);
        let receiver = call.map_or(&[][..], |call| call.receiver);
        let mut limit = Progress::SURE;
        match callee.kind {
            _ if callee.is_endless => self.advance(Progress::SURE, out),
            Kind::Timer => {
                let waits = self.waits_again(&callee, arm, out);
                self.advance(waits, out);
                return Value::Unknown;
            }
            Kind::Latch => limit = self.waits_again(&callee, arm, out),
            Kind::Lock | Kind::Permit if callee.only_warns => limit = Progress::PRESUMED,
            Kind::Lock | Kind::LockOrOther | Kind::Permit | Kind::NoWait if callee.has_timeout => {
                limit = Progress::NONE
            }
            Kind::Lock | Kind::LockOrOther | Kind::Permit | Kind::NoWait => {
                return self.without_waiting(callee, out);
            }
            Kind::Readiness => {
                if let Some(socket) = whole_place(receiver) {
                    self.state.knowledge.learn(&socket, Property::Ready, true);
                }
                // A socket stays ready until it is used.
                if callee.name.is_word("ready")
                    && call.is_some_and(|call| call.each_argument().len() == 1)
                {
                    let is_used = Question::Calls(names::IO_WORDS);
                    limit = self.formulas.choose(is_used, Progress::SURE, Progress::PRESUMED);
                }
            }
            Kind::Source | Kind::Read => {
                let progress = self.cannot_have_ended(&callee, receiver);
                self.advance(progress, out);
            }
            _ => {}
        }
        Value::Outcome(self.attempt(callee, limit))
    }

    /// The await of a lock or a `yield_now`.
    fn without_waiting(&mut self, callee: Callee<'t>, out: &mut Flows<'t>) -> Value<'t> {
        let cause = match callee.kind {
            Kind::NoWait => Cause::NeverWaits,
            Kind::Permit => Cause::Permit,
            _ => Cause::Lock,
        };
        out.push(Flow::Stall(stall(callee.name, cause, Certainty::Irrelevant, None)));
        match callee.kind {
            Kind::LockOrOther => Value::LockOrResult(
                self.attempt(Callee::new(callee.name, Kind::Other), Progress::SURE),
            ),
            Kind::Permit => Value::Outcome(self.attempt(callee, Progress::NONE)).indirect(),
            _ => Value::Unknown,
        }
    }

    /// A guard if the rest of the loop shows that this source has not ended, or that its end ends the loop.
    fn cannot_have_ended(&mut self, source: &Callee<'t>, receiver: &[Node<'t>]) -> Progress {
        let is_open = match (self.origin_at(receiver), self.variable_that_is(receiver)) {
            (Origin::ReceiverOf(sender), Some(receiver))
                if self
                    .variables
                    .get(sender)
                    .is_some_and(|sender| sender.loops < self.loops.len()) =>
            {
                self.formulas.only_if(Question::IsKeptOpen(sender, receiver))
            }
            _ => Progress::NONE,
        };
        let is_drained = match first_use(receiver) {
            _ if !source.renewed_by.is_empty() => self.is_renewed(source),
            // As `tasks.join_next()` does under `while !tasks.is_empty()`.
            Some((place, _))
                if source.kind == Kind::Source
                    && (source.only_warns || names::takes(source.name.text())) =>
            {
                self.formulas.only_if(Question::IsMeasured(place, self.loops.len()))
            }
            _ => Progress::NONE,
        };
        self.formulas.max(is_open, is_drained)
    }

    /// The test of a `for await` for its next item.
    pub fn next_item(&mut self, keyword: &'t Token) -> Split<'t> {
        if self.loops.is_empty() {
            return self.split(Value::Unknown);
        }
        let of = self.attempt(Callee::new(keyword, Kind::Source), Progress::SURE);
        self.split(Value::Test { of, holds: Cases::FULL, fails: Cases::FAILED })
    }

    /// A value that has a field is no `Option`, `Result` or length, so its source cannot have ended.
    pub(super) fn has_other_type(&mut self, of: Outcome, known: &mut Knowledge<'t>) -> Value<'t> {
        let callee = self.callee(of);
        let progress = match (callee.kind, of.layer) {
            (Kind::Source, Layer::Result) | (Kind::Read | Kind::TryRead, Layer::Payload) => {
                Progress::SURE
            }
            (Kind::Source, Layer::Payload) if callee.ends_inside() => self.unless_tested(of),
            _ => Progress::NONE,
        };
        known.progress = self.formulas.max(known.progress, progress);
        Value::Unknown
    }

    /// A lock's guard is no number, so `total += wheel.read().await` takes no lock.
    pub fn used_as_number(&mut self, value: &Value<'t>, out: &mut Flows<'t>) {
        if matches!(value, Value::LockOrResult(_)) {
            self.advance(Progress::WORK, out);
        }
    }

    /// `value.field`
    pub fn field(
        &mut self,
        value: Value<'t>,
        member: &'t [Token],
        out: &mut Flows<'t>,
    ) -> Value<'t> {
        if let Value::Place(place) = value {
            return Value::Place([&place[..], &words(member)].concat().into());
        }
        self.for_each(value, out, &mut |this, value, known, _| match value {
            Value::Outcome(of) => this.has_other_type(of, known),
            _ => Value::Unknown,
        })
    }

    /// A source's result is put in a variant, as in `Event::Message(message)`. Unless the loop is seen to
    /// test it, other code is trusted to.
    pub fn wrapped(&mut self, value: &Value<'t>, out: &mut Flows<'t>) {
        if value.outcomes().is_empty() {
            return;
        }
        self.for_each(value.clone(), out, &mut |this, value, known, _| {
            if let Value::Outcome(of) = value
                && let callee = this.callee(of)
                && callee.kind == Kind::Source
                && (of.layer == Layer::Result
                    || (of.layer == Layer::Payload && callee.ends_inside()))
            {
                let is_presumed = of.layer == Layer::Result && !callee.only_warns;
                let trusted = this.unless_tested(of);
                known.progress = this
                    .formulas
                    .max(trusted, if is_presumed { Progress::PRESUMED } else { Progress::NONE });
            }
            Value::Unknown
        });
    }

    /// `let _ =` and its kin.
    pub fn discard(&mut self, value: Value<'t>, out: &mut Flows<'t>) {
        for value in value.alternatives() {
            if let Value::Outcome(of) = *value
                && matches!(of.layer, Layer::Timeout | Layer::Result)
                && !matches!(self.callee(of).kind, Kind::Take | Kind::Ticker)
            {
                self.mark_tested(of, of.layer);
                out.push(self.discarded(of));
            }
        }
    }
}
