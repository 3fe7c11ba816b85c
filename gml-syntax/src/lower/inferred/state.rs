//! What is known on a path, and the join where paths meet.

use std::rc::Rc;

use super::Inference;
use super::outcomes::{Cases, Layer};
use super::places::Place;
use super::progress::Progress;
use super::values::Value;
use crate::syntax::Label;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Property {
    /// It is `true`, or `Some`.
    Set,
    Empty,
    /// It is a socket whose readiness has been awaited.
    Ready,
}

/// What holds on each of the paths from the head of the innermost loop to some point.
#[derive(Clone, Default)]
pub struct Knowledge<'t> {
    /// There is no such path.
    pub is_impossible: bool,
    /// For each slot, the ways in which its call may have gone.
    cases: Vec<Cases>,
    /// Places that a test has found to have a property, or to lack it.
    pub properties: Vec<(Place<'t>, Property, bool)>,
    pub progress: Progress,
}

impl<'t> Knowledge<'t> {
    pub fn cases(&self, slot: usize) -> Cases {
        self.cases.get(slot).copied().unwrap_or(Cases::NOT_MADE)
    }

    pub fn set_cases(&mut self, slot: usize, cases: Cases) {
        self.cover(slot + 1);
        self.cases[slot] = cases;
        self.is_impossible |= cases == Cases::NONE;
    }

    /// Makes it explicit that the path has made none of the other calls so far.
    fn cover(&mut self, slots: usize) {
        self.cases.resize(slots.max(self.cases.len()), Cases::NOT_MADE);
    }

    pub fn has(&self, place: &Place<'t>, property: Property, holds: bool) -> bool {
        self.properties.iter().any(|known| (&known.0, known.1, known.2) == (place, property, holds))
    }

    pub fn learn(&mut self, place: &Place<'t>, property: Property, holds: bool) {
        if !self.has(place, property, holds) {
            self.properties.push((place.clone(), property, holds));
        }
    }

    /// Keeps the paths on which `earlier` held. Its progress is left to the caller.
    pub fn narrow(&mut self, earlier: &Self) {
        self.is_impossible |= earlier.is_impossible;
        for (slot, &cases) in earlier.cases.iter().enumerate() {
            self.set_cases(slot, self.cases.get(slot).map_or(cases, |&now| now & cases));
        }
        for (place, property, holds) in &earlier.properties {
            self.learn(place, *property, *holds);
        }
    }

    /// Keeps the cases that are left in `later`, on a path that went on from this one and is then given up.
    pub fn narrow_made(&mut self, later: &Self) {
        self.is_impossible |= later.is_impossible;
        for slot in 0..self.cases.len() {
            if self.cases[slot] != Cases::NOT_MADE {
                self.set_cases(slot, self.cases[slot] & later.cases(slot));
            }
        }
    }

    /// The same knowledge, for a stretch of path that starts here.
    pub fn with_no_progress(&self) -> Self {
        Knowledge { progress: Progress::NONE, ..self.clone() }
    }
}

#[derive(Clone, Default)]
pub struct State<'t> {
    pub(super) knowledge: Knowledge<'t>,
    /// What the lap has put in variables, each by its index among those in scope.
    pub(super) values: Vec<(usize, Rc<Value<'t>>)>,
    /// The layers of attempts that some path to here has tested.
    pub(super) tests: Vec<(usize, Layer)>,
}

impl<'t> State<'t> {
    pub(super) fn value(&self, variable: usize) -> Option<&Rc<Value<'t>>> {
        self.values.iter().rfind(|(index, _)| *index == variable).map(|(_, value)| value)
    }

    pub(super) fn copy_of(&self, variable: usize) -> Value<'t> {
        self.value(variable).map_or(Value::Unknown, |value| (**value).clone())
    }

    pub(super) fn set_value(&mut self, variable: usize, value: Rc<Value<'t>>) {
        self.values.retain(|(index, _)| *index != variable);
        self.values.push((variable, value));
    }

    pub(super) fn note_test(&mut self, attempt: usize, layer: Layer) {
        if !self.tests.contains(&(attempt, layer)) {
            self.tests.push((attempt, layer));
        }
    }
}

/// Where a branch ends: its state, and its value.
pub type End<'t> = (State<'t>, Value<'t>);

impl<'t> Inference<'t> {
    /// The state that the branches from here start in.
    pub fn fork(&self) -> State<'t> {
        self.state.clone()
    }

    /// Ends a branch with this value, and goes back to the fork for the next.
    pub fn end_branch(&mut self, fork: &State<'t>, value: Value<'t>) -> End<'t> {
        (std::mem::replace(&mut self.state, fork.clone()), value)
    }

    /// The later arms of a `match` start at its fork, but come after the tests so far.
    pub fn note_tests_in(&self, fork: &mut State<'t>) {
        self.state.tests.iter().for_each(|&(attempt, layer)| fork.note_test(attempt, layer));
    }

    /// Goes back to a fork, from a branch that does not come out.
    pub fn resume(&mut self, fork: State<'t>) {
        self.state = fork;
    }

    /// The code since the fork is unseen. It is taken to run, unless no path would then go on.
    pub fn assume_reached(&mut self, fork: State<'t>) {
        if self.state.knowledge.is_impossible {
            self.state = fork;
        }
    }

    /// The path ends here.
    pub fn stop(&mut self) {
        self.state.knowledge.is_impossible = true;
    }

    /// The path jumps to a label, with a value.
    pub fn jump(&mut self, label: Label, value: Value<'t>) {
        if let Some(record) = self.loops.last_mut() {
            record.jumps.push((label, (self.state.clone(), value)));
        }
        self.stop();
    }

    /// The paths that have jumped to a label.
    pub fn jumps_to(&mut self, label: Label) -> Vec<End<'t>> {
        let Some(record) = self.loops.last_mut() else { return Vec::new() };
        record.jumps.extract_if(.., |(target, _)| *target == label).map(|(_, end)| end).collect()
    }

    /// This path, with its value, meets those that have jumped to a label.
    pub fn land(&mut self, label: Label, value: Value<'t>) -> Value<'t> {
        let mut ends = self.jumps_to(label);
        ends.push((std::mem::take(&mut self.state), value));
        self.join(ends)
    }

    /// The code since the fork may or may not have run.
    pub fn join_skipped(&mut self, fork: State<'t>) {
        let ran = std::mem::take(&mut self.state);
        self.join(vec![(fork, Value::Unknown), (ran, Value::Unknown)]);
    }

    /// Goes on from where these branches meet, and gives their value.
    pub fn join(&mut self, ends: Vec<End<'t>>) -> Value<'t> {
        let (mut states, mut values, mut dead) = (Vec::new(), Vec::new(), Vec::new());
        for (mut state, value) in ends {
            if !state.knowledge.is_impossible {
                state.knowledge.cover(self.slots);
                values.push((Rc::new(std::mem::take(&mut state.knowledge)), value));
                states.push(state);
            } else if !value.outcomes().is_empty() {
                // Released versions took the value to come from here, which `go_on` allows for.
                dead.push((Rc::new(state.knowledge), value));
            }
        }
        let known: Vec<_> = values.iter().map(|(known, _)| &**known).collect();
        self.state = State { knowledge: self.join_knowledge(&known), ..State::default() };
        for state in &states {
            for &(attempt, layer) in &state.tests {
                self.state.note_test(attempt, layer);
            }
            for &(index, ref value) in &state.values {
                if index >= self.variables.len() || self.state.value(index).is_some() {
                    continue;
                }
                let mut joined = value.clone();
                if !states
                    .iter()
                    .all(|other| other.value(index).is_some_and(|other| Rc::ptr_eq(value, other)))
                {
                    let mut each = Vec::new();
                    for (other, (known, _)) in states.iter().zip(&values) {
                        each.push((known.clone(), self.value_to_join(index, other, known)));
                    }
                    joined = Rc::new(self.one_of(each));
                }
                self.state.values.push((index, joined));
            }
        }
        values.append(&mut dead);
        self.one_of(values)
    }

    /// What a variable holds at the end of one of the paths that meet.
    fn value_to_join(&self, index: usize, path: &State<'t>, known: &Knowledge<'t>) -> Value<'t> {
        let name = self.variables[index].name.text();
        let (place, value): (Place, _) = ([name].into(), path.value(index));
        let is = |holds| known.has(&place, Property::Set, holds);
        let is_disturbed = self.loops.last().is_some_and(|record| record.disturbed.contains(&name));
        match value.map(|value| &**value) {
            // A flag that has been tested is known, whatever was assigned to it.
            None | Some(Value::Unknown) if is(true) != is(false) && !is_disturbed => {
                Value::Bool(is(true))
            }
            // It is as the lap found it, which matters to the loop around this one.
            None if self.loops.len() > 1 => Value::Place(place),
            value => value.cloned().unwrap_or_default(),
        }
    }

    /// What holds on all of these paths.
    pub(super) fn join_knowledge(&mut self, all: &[&Knowledge<'t>]) -> Knowledge<'t> {
        let mut possible = all.iter().copied().filter(|each| !each.is_impossible);
        let Some(mut joined) = possible.next().cloned() else {
            return Knowledge { is_impossible: true, ..Knowledge::default() };
        };
        for other in possible {
            joined.cover(other.cases.len());
            for (slot, cases) in joined.cases.iter_mut().enumerate() {
                *cases = *cases | other.cases(slot);
            }
            joined
                .properties
                .retain(|(place, property, holds)| other.has(place, *property, *holds));
            joined.progress = self.formulas.min(joined.progress, other.progress);
        }
        joined
    }

    /// The value that is each of these on the paths where its knowledge held.
    pub(super) fn one_of(&mut self, mut each: Vec<(Rc<Knowledge<'t>>, Value<'t>)>) -> Value<'t> {
        if each.len() == 1 || each.iter().all(|(_, value)| matches!(value, Value::Unknown)) {
            return each.pop().map(|(_, value)| value).unwrap_or_default();
        }
        let mut flat = Vec::new();
        for (known, value) in each {
            let Value::OneOf(inner) = value else {
                flat.push((known, value));
                continue;
            };
            for (earlier, value) in inner {
                let (mut both, progress) = ((*known).clone(), self.recall(earlier.progress));
                both.narrow(&earlier);
                both.progress = self.formulas.max(both.progress, progress);
                flat.push((Rc::new(both), value));
            }
        }
        let mut joined = Value::OneOf(flat);
        if !joined.is_small() {
            joined = self.widened(joined);
        }
        self.reconcile(joined)
    }

    /// A join with fewer alternatives: one for each result, and one for all else.
    fn widened(&mut self, joined: Value<'t>) -> Value<'t> {
        let Value::OneOf(all) = joined else { return joined };
        let (mut kept, mut rest) = (Vec::<(_, Value)>::new(), Vec::new());
        for (known, value) in all {
            let slot = |value: &Value| value.outcome().map(|outcome| outcome.slot);
            if slot(&value).is_some() && kept.iter().all(|(_, other)| slot(other) != slot(&value)) {
                kept.push((known, value));
            } else {
                rest.push(known);
            }
        }
        kept.push((
            Rc::new(self.join_knowledge(&Vec::from_iter(rest.iter().map(|known| &**known)))),
            Value::Unknown,
        ));
        Value::OneOf(kept)
    }

    /// Results of one kind and layer are tested as one. A test of any other mixture is indirect.
    fn reconcile(&self, mut joined: Value<'t>) -> Value<'t> {
        let outcomes = joined.outcomes();
        let Some(&first) = outcomes.first() else { return joined };
        let is_like_first = |value: &Value| match value {
            Value::Outcome(other) => {
                other.layer == first.layer && self.callee(*other).kind == self.callee(first).kind
            }
            other => outcomes.len() == 1 || other.outcome().is_none(),
        };
        let are_alike = joined.alternatives().into_iter().all(is_like_first);
        let depth = outcomes.iter().fold(first.depth, |depth, outcome| depth.min(outcome.depth));
        joined.change_outcomes(&mut |outcome| {
            outcome.is_direct &= are_alike;
            outcome.depth = outcome.depth.min(depth);
        });
        joined
    }
}
