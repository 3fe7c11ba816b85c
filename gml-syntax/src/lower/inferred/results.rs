//! What a result counts for, by the cases that are left of it and by whether the loop tests it.

use super::Inference;
use super::futures::Kind;
use super::outcomes::{Cases, Layer, Outcome, Tested};
use super::progress::{Progress, Question};
use super::state::Knowledge;
use super::values::Value;
use crate::flow::Flows;

impl<'t> Inference<'t> {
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
        self.formulas.choose(
            is_tested,
            Progress::NONE,
            if of.default.is_some() { Progress::NONE } else { Progress::SURE },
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

    /// The path jumps, and so never gets to the tests further down of the results that it holds.
    pub fn skip_later_tests(&mut self, out: &mut Flows<'t>) {
        let first = self.loops.last().map_or(usize::MAX, |record| record.first_variable);
        for index in first..self.variables.len() {
            self.presume_if_reassigned(self.variables[index].name.text(), false, out);
            let held = self.state.copy_of(index);
            if held.outcomes().is_empty() {
                continue;
            }
            let is_joined = matches!(held, Value::OneOf(_));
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
        // Released versions took a test of any of a join's results, even in dead code, for one of all.
        let otherwise = if is_joined { presumed } else { Progress::NONE };
        self.formulas.choose(is_tested(), progress, otherwise)
    }
}
