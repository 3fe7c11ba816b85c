//! Which paths from an await are guarded.

use super::Inference;
use super::conditions::{Split, Subject};
use super::futures::{Callee, Kind};
use super::names;
use super::origins::Origin;
use super::outcomes::{Cases, Layer, Outcome, Tested};
use super::places::{first_use, whole_place};
use super::progress::{Progress, Question, Strength};
use super::state::{Knowledge, Property};
use super::values::Value;
use crate::flow::{Cause, Certainty, Flow, Flows};
use crate::lower::calls::Call;
use crate::syntax::{Node, last_name};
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

    /// Starts an arm of a `select!`, whose pattern then tests the value. Gives the arm that this one is in.
    pub fn selected(
        &mut self,
        future: &[Node<'t>],
        arm: SelectArm<'t>,
        out: &mut Flows<'t>,
    ) -> (Value<'t>, Option<usize>) {
        let Some((record, first)) = self.loops.last_mut().zip(arm.pattern.first()) else {
            return (Value::Unknown, self.loops.last().and_then(|record| record.arm));
        };
        let outer = record.arm;
        record.arm = outer.or(Some(first.position));
        // `else`, `default` and `complete` have no future.
        let Some(call) = Call::of(future) else {
            return (
                if future.is_empty() {
                    Value::Unknown
                } else {
                    self.result_of(future, first, Some(arm), out)
                },
                outer,
            );
        };
        let source = self.classify(future).filter(|callee| {
            callee.kind == Kind::Source && !callee.has_timeout && !callee.is_endless
        });
        if let Some(source) =
            source.filter(|_| call.arguments.is_some() && self.lasts(call.receiver))
        {
            let is_bare_next = matches!(future, [.., Node::Member(name), _] if last_name(name).is_some_and(|name| name.is_word("next")));
            let is_fused = arm.has_fused_arm && self.origin_at(call.receiver) == Origin::Fused;
            if is_bare_next && (arm.skips_ended || is_fused) {
                self.advance(Progress::SURE, out);
                return (Value::Unknown, outer);
            }
            // A source that has ended wins every race at once, so the lap's other awaits do not slow it.
            self.discount(source.only_warns, out);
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

    /// The result of an await, unless it does not matter. `here` stands for a future that has no name.
    fn result_of(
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
        let receiver = Call::of(future).map_or(&[][..], |call| call.receiver);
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
        let cause = if callee.kind == Kind::NoWait { Cause::NeverWaits } else { Cause::Lock };
        out.push(super::stalls::stall(callee.name, cause, Certainty::Irrelevant, None));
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
        let is_open = match self.origin_at(receiver) {
            Origin::ReceiverOf(sender)
                if self
                    .variables
                    .get(sender)
                    .is_some_and(|sender| sender.loops < self.loops.len()) =>
            {
                self.formulas.only_if(Question::IsKeptOpen(sender))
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

    /// What a success of this call counts for.
    fn success(&mut self, of: Outcome) -> Progress {
        let is_work = matches!(
            self.callee(of).kind,
            Kind::Other | Kind::Latch | Kind::Write | Kind::Readiness
        );
        self.formulas.min(
            self.attempts[of.attempt].limit,
            if is_work { Progress::WORK } else { Progress::SURE },
        )
    }

    /// What it counts for to have got this far into a result, if nothing tests it.
    fn untested(&mut self, of: Outcome) -> Progress {
        let callee = self.callee(of);
        match (callee.kind, of.layer) {
            (_, Layer::Error) => Progress::NONE,
            (Kind::Source, Layer::Payload) if callee.ends_inside() && !of.is_mapped => {
                Progress::PRESUMED
            }
            (Kind::Source | Kind::Take, Layer::Payload)
            | (Kind::Other | Kind::Latch | Kind::Write | Kind::Readiness | Kind::Ticker, _) => {
                self.success(of)
            }
            _ if callee.only_warns => Progress::PRESUMED,
            _ => Progress::NONE,
        }
    }

    /// The same, by whether the loop does test it.
    fn by_tests(&mut self, of: Outcome) -> Progress {
        let untested = self.untested(of);
        let callee = self.callee(of);
        // An item has been used up, whatever `==` says of it.
        let is_item = callee.gives_items() && of.layer == Layer::Payload && !callee.ends_inside();
        let doubted =
            self.formulas.min(untested, if is_item { Progress::SURE } else { Progress::PRESUMED });
        let is_tested = |how| Question::IsTested(of.attempt, of.layer, how);
        let unless_direct = self.formulas.choose(is_tested(Tested::Indirectly), doubted, untested);
        self.formulas.choose(is_tested(Tested::Directly), Progress::NONE, unless_direct)
    }

    /// A guard, unless the loop tests this outcome in any way.
    pub(super) fn unless_tested(&mut self, of: Outcome) -> Progress {
        let is_tested = Question::IsTested(of.attempt, of.layer, Tested::Indirectly);
        // A default has its own slot, and may stand for a failure.
        let is_default = of.slot != self.attempts[of.attempt].slot;
        self.formulas.choose(
            is_tested,
            Progress::NONE,
            if is_default { Progress::NONE } else { Progress::SURE },
        )
    }

    /// The path has got as far as this layer of a result. Gives its progress.
    pub(super) fn reached(&mut self, of: Outcome, out: &mut Flows<'t>) -> Progress {
        let progress = self.by_tests(of);
        if self.callee(of).kind != Kind::Take {
            let is_tested = Question::IsTested(of.attempt, of.layer, Tested::Directly);
            let is_explained = self.formulas.choose(is_tested, Progress::SURE, progress);
            let stall = self.unchecked(of);
            self.formulas.emit_unless(is_explained, stall, out);
        }
        progress
    }

    /// A test has left a call the `allowed` cases. Gives the progress that this shows.
    pub(super) fn narrow(
        &mut self,
        known: &mut Knowledge<'t>,
        of: Outcome,
        allowed: Cases,
    ) -> Progress {
        let before = match known.cases(of.slot) - Cases::NOT_MADE {
            Cases::NONE => Cases::MADE,
            cases => cases,
        };
        known.set_cases(of.slot, before & allowed);
        let mut cases = (before & allowed).in_doubt();
        if self.callee(of).kind == Kind::TryRead {
            cases = cases - Cases::FAILED;
        }
        let layer = if cases.has(Cases::FAILED) { Layer::Result } else { Layer::Payload };
        match cases {
            Cases::NONE => Progress::SURE,
            Cases::FULL => self.success(of),
            _ if cases.has(Cases::FULL) => self.by_tests(of.at(layer)),
            // It is an earlier test that has ruled the rest out, and that test may be an indirect one.
            Cases::EMPTY if allowed.has(Cases::FULL) => {
                let progress = self.by_tests(of.at(layer));
                self.formulas.min(progress, Progress::PRESUMED)
            }
            _ => Progress::NONE,
        }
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
            return Value::Place(
                place.iter().copied().chain(member.iter().filter_map(Token::word)).collect(),
            );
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

    /// The path jumps, and so never gets to the tests further down of the results that it holds.
    pub fn skip_later_tests(&mut self, out: &mut Flows<'t>) {
        let first = self.loops.last().map_or(usize::MAX, |record| record.first_variable);
        for index in first..self.variables.len() {
            let held = self.value_at(index);
            let is_joined = match held.outcomes().len() {
                0 => continue,
                count => count > 1,
            };
            self.for_each(held, out, &mut |this, value, known, out| {
                if let Value::Outcome(of) = value
                    && !this.state.tests.contains(&(of.attempt, of.layer))
                {
                    known.progress = this.skipped_test(of, known.cases(of.slot), is_joined, out);
                }
                Value::Unknown
            });
        }
    }

    /// To skip the test for an empty success is harmless. To skip that for a failure gets a warning.
    fn skipped_test(
        &mut self,
        of: Outcome,
        cases: Cases,
        is_joined: bool,
        out: &mut Flows<'t>,
    ) -> Progress {
        let untested = self.untested(of);
        let is_harmless = of.layer == Layer::Payload && cases.has(Cases::FULL);
        let presumed = self.formulas.min(untested, Progress::PRESUMED);
        let progress = if is_harmless && untested == Progress::WORK {
            Progress::SURE
        } else if is_harmless {
            untested
        } else {
            presumed
        };
        let is_tested = || Question::IsTested(of.attempt, of.layer, Tested::Indirectly);
        if presumed != Progress::NONE && cases.has(Cases::FULL) {
            let (is_explained, stall) =
                (self.formulas.choose(is_tested(), progress, Progress::SURE), self.unchecked(of));
            self.formulas.emit_unless(is_explained, stall, out);
        }
        // Released versions took a test of any of the results in a variable for a test of all.
        self.formulas.choose(
            is_tested(),
            progress,
            if is_joined { presumed } else { Progress::NONE },
        )
    }
}
