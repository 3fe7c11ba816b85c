//! The one evaluator of conditions: what a path knows, once a test has gone one way.

use std::rc::Rc;

use super::Inference;
use super::outcomes::{Cases, Layer, Outcome};
use super::patterns::Bindings;
use super::progress::Progress;
use super::state::{Knowledge, Property};
use super::values::Value;
use crate::flow::{Flow, Flows, Site};
use crate::syntax::Label;

/// One of the values that something may have, on the paths where it does.
#[derive(Clone)]
pub struct Alternative<'t> {
    pub value: Value<'t>,
    /// Its progress is only what has been found since the value was taken up.
    pub knowledge: Knowledge<'t>,
    /// The progress of those paths when they gave the value.
    earlier: Progress,
}

/// A value that is being tested. Its alternatives stay apart, so each arm of a `match` narrows each.
#[derive(Clone)]
pub struct Subject<'t>(pub(super) Vec<Alternative<'t>>);

/// The two ways on from a test.
pub struct Split<'t> {
    pub yes: Subject<'t>,
    pub no: Subject<'t>,
    /// What a pattern binds, for each alternative.
    pub(super) bindings: Vec<Bindings<'t>>,
}

impl<'t> Inference<'t> {
    pub fn subject(&mut self, value: Value<'t>) -> Subject<'t> {
        let now = self.state.knowledge.with_no_progress();
        let Value::OneOf(all) = value else {
            return Subject(vec![Alternative { value, knowledge: now, earlier: Progress::NONE }]);
        };
        let alternative = |(then, value): (Rc<Knowledge<'t>>, _)| {
            let mut knowledge = now.clone();
            knowledge.narrow(&then);
            Alternative { value, knowledge, earlier: self.recall(then.progress) }
        };
        Subject(all.into_iter().map(alternative).collect())
    }

    /// Tests a `bool`.
    pub fn split(&mut self, value: Value<'t>) -> Split<'t> {
        let mut subject = self.subject(value);
        for each in &mut subject.0 {
            each.value = self.as_condition(std::mem::take(&mut each.value));
        }
        let conditions: Vec<_> = subject.0.iter().map(|each| each.value.clone()).collect();
        self.split_by(subject, &conditions)
    }

    /// Tests each alternative by its own condition.
    pub(super) fn split_by(&mut self, subject: Subject<'t>, conditions: &[Value<'t>]) -> Split<'t> {
        let (mut yes, mut no) = (subject.clone(), subject);
        for (side, holds) in [(&mut yes, true), (&mut no, false)] {
            for (each, condition) in side.0.iter_mut().zip(conditions) {
                self.assume(&mut each.knowledge, condition, holds);
            }
        }
        Split { yes, no, bindings: Vec::new() }
    }

    /// Narrows `known` to the paths on which `condition` is as `holds` says.
    pub(super) fn assume(&mut self, known: &mut Knowledge<'t>, condition: &Value<'t>, holds: bool) {
        match condition {
            Value::Bool(value) => known.is_impossible |= *value != holds,
            Value::Has(place, property) => known.learn(place, *property, holds),
            Value::Not(inner) => self.assume(known, inner, !holds),
            Value::Test { of, holds: if_true, fails: if_false } => {
                let allowed = if holds { *if_true } else { *if_false };
                let progress = self.narrow(known, *of, allowed);
                known.progress = self.formulas.max(known.progress, progress);
            }
            Value::All(parts) if holds => {
                parts.iter().for_each(|part| self.assume(known, part, true))
            }
            Value::All(parts) => {
                let mut first_to_fail = Vec::new();
                for part in parts {
                    let mut failed = known.clone();
                    self.assume(&mut failed, part, false);
                    first_to_fail.push(failed);
                    self.assume(known, part, true);
                }
                *known = self.join_knowledge(&Vec::from_iter(&first_to_fail));
            }
            Value::OneOf(all) => {
                let mut each = Vec::new();
                for (then, condition) in all {
                    let (mut path, earlier) = (known.clone(), self.recall(then.progress));
                    path.narrow(then);
                    path.progress = self.formulas.max(path.progress, earlier);
                    self.assume(&mut path, condition, holds);
                    each.push(path);
                }
                *known = self.join_knowledge(&Vec::from_iter(&each));
            }
            _ => {}
        }
    }

    /// The path takes one way on from a test. `site` is that branch.
    pub fn enter(&mut self, side: &Subject<'t>, site: Option<Site<'t>>, out: &mut Flows<'t>) {
        for each in side.0.iter().filter(|each| !each.knowledge.is_impossible) {
            let is_lock = |of: &Outcome| {
                matches!(each.value, Value::LockOrResult(_))
                    && each.knowledge.cases(of.slot) == of.layer.cases()
            };
            for outcome in each.value.inner_outcomes().into_iter().filter(|of| !is_lock(of)) {
                self.stall_in(outcome, each.knowledge.cases(outcome.slot), site, out);
            }
        }
        self.go_on(side, out);
    }

    /// Goes on with the paths of these alternatives, and the progress that all of them have made.
    fn go_on(&mut self, Subject(all): &Subject<'t>, out: &mut Flows<'t>) {
        let Knowledge { is_impossible: was_dead, progress, .. } = self.state.knowledge;
        if !was_dead {
            let possible = Vec::from_iter(all.iter().map(|each| &each.knowledge));
            self.state.knowledge = self.join_knowledge(&possible);
            self.state.knowledge.progress = progress;
        }
        if self.state.knowledge.is_impossible {
            // In a macro's arguments, released versions took even a dead branch for a guard of all the call.
            if all.iter().any(|each| each.value.outcome().is_some()) {
                self.advance(Progress::PRESUMED, out);
            }
            return out.extend((!was_dead).then_some(Flow::Impossible));
        }
        let (mut least, mut best_result) = (Progress::SURE, Progress::NONE);
        for Alternative { value, knowledge, earlier } in all {
            let found = if knowledge.is_impossible { Progress::SURE } else { knowledge.progress };
            if !knowledge.is_impossible {
                let total = self.formulas.max(*earlier, found);
                least = self.formulas.min(least, total);
            }
            if value.outcome().is_some() && all.len() > 1 {
                best_result = self.formulas.max(best_result, found);
            }
        }
        // Released versions followed one of the results alone, and took its success for that of all.
        let presumed = self.formulas.min(best_result, Progress::PRESUMED);
        self.advance(presumed, out);
        self.advance(least, out);
    }

    /// Applies an operation to each alternative of a value. It may narrow that alternative's knowledge, and
    /// add to its progress.
    pub(super) fn for_each(
        &mut self,
        value: Value<'t>,
        out: &mut Flows<'t>,
        apply: &mut dyn FnMut(
            &mut Self,
            Value<'t>,
            &mut Knowledge<'t>,
            &mut Flows<'t>,
        ) -> Value<'t>,
    ) -> Value<'t> {
        if matches!(value, Value::Unknown) {
            return value;
        }
        let (mut subject, mut results) = (self.subject(value), Vec::new());
        for each in &mut subject.0 {
            results.push(apply(self, each.value.clone(), &mut each.knowledge, out));
        }
        self.go_on(&subject, out);
        self.gather(&subject, results)
    }

    /// The value that has one of these for each alternative of the subject.
    pub(super) fn gather(&mut self, subject: &Subject<'t>, values: Vec<Value<'t>>) -> Value<'t> {
        let mut all = Vec::new();
        for (each, value) in subject.0.iter().zip(values) {
            let mut knowledge = each.knowledge.clone();
            knowledge.progress = self.formulas.max(each.earlier, knowledge.progress);
            all.push((Rc::new(knowledge), value));
        }
        self.one_of(all)
    }

    /// What later arms are matched against, where an arm has a match guard that raises `failed`.
    pub fn after_match_guard(&mut self, split: Split<'t>, failed: Label) -> Subject<'t> {
        let (Split { yes, mut no, .. }, failed) = (split, self.jumps_to(failed));
        let failed =
            self.join_knowledge(&Vec::from_iter(failed.iter().map(|(state, _)| &state.knowledge)));
        for (mut matched, rest) in yes.0.into_iter().zip(&mut no.0) {
            matched.knowledge.narrow_made(&failed);
            rest.knowledge = self.join_knowledge(&[&rest.knowledge, &matched.knowledge]);
        }
        no
    }

    /// A value, read as a `bool`. An await that gives one has succeeded if it gives `true`.
    pub(super) fn as_condition(&mut self, value: Value<'t>) -> Value<'t> {
        match value {
            Value::Outcome(of) if of.layer == Layer::Result && self.callee(of).may_give_bool() => {
                self.mark_tested(of, Layer::Result);
                self.attempts[of.attempt].gives_bool = true;
                Value::Test { of, holds: Cases::FULL, fails: Cases::FAILED }
            }
            // After `unwrap_or(true)`, only a success can be `false`.
            Value::Outcome(of @ Outcome { default: Some((layer, Some(default))), .. }) => {
                let of = Outcome { slot: self.attempts[of.attempt].slot, ..of.at(layer) };
                let test = Value::Test { of, holds: layer.cases(), fails: layer.success().0 };
                if default { test } else { test.negated() }
            }
            Value::Place(place) => Value::Has(place, Property::Set),
            Value::Bool(_)
            | Value::Test { .. }
            | Value::Has(..)
            | Value::Not(_)
            | Value::All(_) => value,
            _ => Value::Unknown,
        }
    }

    /// `!value`
    pub fn not(&mut self, value: Value<'t>, out: &mut Flows<'t>) -> Value<'t> {
        self.for_each(value, out, &mut |this, value, _, _| match value {
            Value::Length(_) | Value::LockOrResult(_) => value,
            value => this.as_condition(value).negated(),
        })
    }
}
