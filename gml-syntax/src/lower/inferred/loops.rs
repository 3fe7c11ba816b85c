//! What is noted of a loop while it is walked, and what is decided at its end.

use std::rc::Rc;

use super::Inference;
use super::names::{CLOSING_WORDS, changes, has_word};
use super::outcomes::{Attempt, Cases, Layer, Tested};
use super::places::{Place, overlap};
use super::progress::{Progress, Question, Strength};
use super::reassigned::Reassignments;
use super::state::{End, Knowledge, State};
use super::values::Value;
use crate::flow::{Flow, Flows};
use crate::syntax::Label;
use crate::tokens::Token;

/// An assignment to a place, a method called on it, or a loan of it.
pub struct Write<'t> {
    pub place: Place<'t>,
    pub kind: WriteKind<'t>,
    /// The arm of a `select!` that it is in.
    pub arm: Option<usize>,
    /// Whether it is in no branch, and no part of an await.
    pub is_each_lap: bool,
}

#[derive(Clone, Copy)]
pub enum WriteKind<'t> {
    /// With whether the value is `true` or `Some`, if that is known.
    Assignment(Option<bool>),
    Call(&'t Token),
    Loan,
}

impl Write<'_> {
    /// Whether it may make a flag other than `value`.
    fn may_undo(&self, flag: &[&str], value: bool) -> bool {
        // Any method of `self` may set `self.is_open`, but one in a branch is seldom followed by a spin.
        let reaches_flag = self.place.len() < flag.len() && self.is_each_lap;
        overlap(&self.place, flag)
            && match self.kind {
                WriteKind::Assignment(other) => other != Some(value),
                WriteKind::Call(name) => reaches_flag || changes(name.text()),
                WriteKind::Loan => reaches_flag || self.place.len() == flag.len(),
            }
    }

    /// Whether it keeps the future of this call, which waits on `place`, from being ready for ever.
    fn renews(&self, place: &[&str], call: &Token) -> bool {
        match self.kind {
            WriteKind::Call(name) if std::ptr::eq(name, call) => false,
            // The arm closes a channel, so that another arm drains it and leaves.
            WriteKind::Call(name) if name.is_word("close") && self.arm.is_some() => true,
            _ => overlap(&self.place, place),
        }
    }
}

#[derive(Default)]
pub struct LoopRecord<'t> {
    /// The state before the loop. A lap starts with none of its values, which an earlier lap may have changed.
    before: State<'t>,
    first_formula: Progress,
    first_slot: usize,
    pub first_attempt: usize,
    pub first_variable: usize,
    /// How many scopes are round the statements of its body.
    pub body_nesting: usize,
    /// The paths that have jumped to a label which the walk has not yet reached.
    pub jumps: Vec<(Label, End<'t>)>,
    pub last_discount: Option<(Progress, Strength)>,
    /// The arm of a `select!` that is being walked.
    pub arm: Option<usize>,

    /// What its `while`, its preconditions and the branches that leave it read.
    pub watched: Vec<Place<'t>>,
    /// What the operands of its `?`s read, each with its arm of a `select!`.
    pub tried: Vec<(Place<'t>, Option<usize>)>,
    /// The methods that can end it, whichever arm of a `select!` has run.
    pub asked: Vec<&'t str>,
    /// The places that it asks for their size or state, as in `tasks.is_closed()`.
    pub measured: Vec<Place<'t>>,
    /// Those that its `while` or a precondition asks for their size.
    pub counted: Vec<Place<'t>>,
    /// What the futures of its `select!` read.
    pub polled: Vec<Place<'t>>,
    pub writes: Vec<Write<'t>>,
    /// The buffers that it, or a loop around it, reads into.
    pub filled: Vec<Place<'t>>,
    /// The names of the variables that it may change other than by an assignment.
    pub disturbed: Vec<&'t str>,
    /// The variables that it assigns to.
    pub assigned: Vec<usize>,
    pub reassignments: Reassignments<'t>,
    /// Its calls, each with its receiver if that is a variable.
    pub calls: Vec<(&'t Token, Option<usize>)>,
    /// Places that change by the length which an attempt has written.
    pub cursors: Vec<(Place<'t>, usize)>,
}

impl<'t> LoopRecord<'t> {
    /// `depth` counts this loop and those around it.
    fn answer(&self, question: &Question<'t>, depth: usize, attempts: &[Attempt<'t>]) -> bool {
        let tested = |attempt: usize, layer: Layer| attempts[attempt].tested[layer as usize];
        let calls = |words| {
            let mut all = self.calls.iter().map(|(name, _)| name.text());
            all.any(|name| has_word(name, words) && !name.starts_with("is_"))
        };
        match question {
            Question::IsTested(attempt, layer, how) => tested(*attempt, *layer) >= *how,
            Question::MayFindNothing(attempt, place) => {
                let is_tested = |layer| tested(*attempt, layer) >= Tested::Indirectly;
                // An `Err` has used something up, unless it is a decoder's way to ask for more input.
                is_tested(Layer::Payload) && attempts[*attempt].gives_result
                    || is_tested(Layer::Result)
                        && (!attempts[*attempt].gives_result || self.filled.contains(place))
            }
            // An inner loop may run without changing anything, so it counts only where it drains the place.
            Question::IsWatched(place, inside, drains) if *inside > depth => {
                *drains && self.counted.contains(place)
            }
            Question::IsMeasured(place, inside) if *inside > depth => self.counted.contains(place),
            Question::IsWatched(place, ..) => self.watches(place),
            Question::IsMeasured(place, _) => self.measured.contains(place),
            Question::DecidesExit(place) => {
                self.watches(place) || self.tried.iter().any(|(tried, _)| tried == place)
            }
            Question::Asks(words) => self.asked.iter().any(|method| has_word(method, words)),
            Question::IsPolled(place) => self.polled.contains(place),
            Question::IsOnlySetTo(flag, value) => {
                !self.writes.iter().any(|write| write.may_undo(flag, *value))
            }
            Question::IsRenewed(places, own_call, own_arm) => places.iter().any(|place| {
                let is_on_path = |arm: &Option<usize>| arm.is_none() || arm == own_arm;
                self.watches(place)
                    || self.tried.iter().any(|(tried, arm)| tried == place && is_on_path(arm))
                    || self
                        .writes
                        .iter()
                        .any(|write| is_on_path(&write.arm) && write.renews(place, own_call))
            }),
            Question::IsKeptOpen(sender, receiver) => {
                self.calls.iter().any(|(_, called_on)| *called_on == Some(*sender))
                    && !calls(CLOSING_WORDS)
                    && !self.assigned.iter().any(|index| index == sender || index == receiver)
            }
            Question::IsNewEachLap(loops) => *loops >= depth,
            Question::MayMislead(name, is_receiver) => {
                attempts.len() > self.first_attempt
                    && self.reassignments.may_mislead(name, *is_receiver, attempts)
            }
            Question::Calls(words) => calls(words),
        }
    }

    fn watches(&self, place: &Place<'t>) -> bool {
        self.watched.iter().any(|watched| overlap(watched, place))
    }
}

/// The loops and the path around some `async` code, which has its own.
pub struct Surroundings<'t> {
    loops: Vec<LoopRecord<'t>>,
    state: State<'t>,
    slots: usize,
    /// For each variable, how many of those loops are round its declaration.
    declared_in: Vec<usize>,
}

impl<'t> Inference<'t> {
    pub fn open_loop(&mut self) {
        if self.loops.is_empty() {
            (self.state, self.slots) = (State::default(), 0);
        }
        let before = std::mem::take(&mut self.state);
        // A loop is checked as if it were reached, even in dead code.
        if !before.knowledge.is_impossible {
            self.state.knowledge = before.knowledge.with_no_progress();
            self.state.knowledge.properties.clear();
        }
        let filled = self.loops.last().map(|outer| outer.filled.clone()).unwrap_or_default();
        self.loops.push(LoopRecord {
            before,
            filled,
            first_formula: self.formulas.next(),
            first_slot: self.slots,
            first_attempt: self.attempts.len(),
            first_variable: self.variables.len(),
            // One is the lap's, which has a `while let`'s variables, and one is the block's.
            body_nesting: self.nesting + 2,
            ..LoopRecord::default()
        });
    }

    /// Each path that goes back to `head` may also find that the loop has ended, and go to `exit`.
    pub fn end_after_lap(&mut self, head: Label, exit: Label) {
        let Some(record) = self.loops.last_mut() else { return };
        for index in 0..record.jumps.len() {
            if record.jumps[index].0 == head {
                record.jumps.push((exit, record.jumps[index].1.clone()));
            }
        }
    }

    /// Ends the innermost loop, whose ways back go to `heads`, and decides the guards in its `flows`. The
    /// path being walked is the one that leaves it. Gives the flows that follow the loop.
    pub fn close_loop(&mut self, heads: &[Label], flows: &mut [&mut Flows<'t>]) -> Flows<'t> {
        let mut back = Vec::new();
        for &head in heads {
            back.append(&mut self.jumps_to(head));
        }
        let (depth, mut after) = (self.loops.len(), Vec::new());
        let Some(mut record) = self.loops.pop() else { return after };
        for (place, attempt) in &record.cursors {
            let tested = &mut self.attempts[*attempt].tested[Layer::Payload as usize];
            if record.watches(place) {
                *tested = Tested::Indirectly.max(*tested);
            }
        }
        record.reassignments.weaken_tests(&mut self.attempts);
        let answer = |question: &Question<'t>| record.answer(question, depth, &self.attempts);
        self.formulas.decide(depth, record.first_formula, flows, &answer);
        if self.loops.is_empty() {
            self.state = State::default();
            return after;
        }

        let progress = self.state.knowledge.progress;
        self.formulas.emit(progress, &mut after);
        after.extend(self.state.knowledge.is_impossible.then_some(Flow::Impossible));
        let mut jumps = std::mem::take(&mut record.jumps);
        let mut leaving = std::mem::take(&mut self.state);
        for (_, (state, _)) in &mut jumps {
            self.leave_loop(state, &record, &back);
        }
        self.leave_loop(&mut leaving, &record, &back);
        self.state = leaving;
        if let Some(outer) = self.loops.last_mut() {
            for write in &mut record.writes {
                write.arm = outer.arm;
            }
            outer.jumps.append(&mut jumps);
            outer.writes.append(&mut record.writes);
            outer.disturbed.append(&mut record.disturbed);
            outer.calls.append(&mut record.calls);
        }
        self.recall_unchecked_reads(record.first_attempt, &mut after);
        after
    }

    /// Turns the state of a path in a loop's last lap into its state in the loop around that one.
    fn leave_loop(&mut self, state: &mut State<'t>, record: &LoopRecord<'t>, back: &[End<'t>]) {
        let before = &record.before;
        state.knowledge.is_impossible |= before.knowledge.is_impossible;
        state.knowledge.progress =
            self.formulas.max(before.knowledge.progress, state.knowledge.progress);
        before.tests.iter().for_each(|&(attempt, layer)| state.note_test(attempt, layer));
        state.values.retain(|(index, _)| *index < record.first_variable);
        for index in 0..record.first_variable {
            if state.value(index).is_some() {
                continue;
            }
            let mut value = before.value(index).cloned();
            if record.assigned.contains(&index) {
                // The calls of earlier laps may have gone any way.
                for slot in record.first_slot..self.slots {
                    state.knowledge.set_cases(slot, Cases::MADE | Cases::NOT_MADE);
                }
                value = Some(Rc::new(self.after_laps(index, before, back, &state.knowledge)));
            }
            let Some(mut value) = value else { continue };
            let variable = &self.variables[index];
            if variable.is_mutable && record.disturbed.contains(&variable.name.text()) {
                Rc::make_mut(&mut value).forget_constants();
            }
            state.values.push((index, value));
        }
    }

    /// What a variable holds: its value from before the loop, or one from a lap, with that lap's progress.
    fn after_laps(
        &mut self,
        index: usize,
        before: &State<'t>,
        laps: &[End<'t>],
        now: &Knowledge<'t>,
    ) -> Value<'t> {
        let name = self.variables[index].name.text();
        let mut each = vec![(Rc::new(now.with_no_progress()), before.copy_of(index))];
        for (lap, _) in laps {
            let assigned = match lap.value(index).map(|value| (**value).clone()) {
                Some(Value::OneOf(all)) => all,
                Some(value) => vec![(Rc::default(), value)],
                None => continue,
            };
            for (then, value) in assigned {
                let mut known = now.clone();
                known.progress = self.formulas.max(lap.knowledge.progress, then.progress);
                if !matches!(&value, Value::Place(unchanged) if **unchanged == [name]) {
                    each.push((Rc::new(known), value));
                }
            }
        }
        self.one_of(each)
    }

    pub fn enter_async(&mut self) -> Surroundings<'t> {
        // What it captures outlives the laps of its own loops.
        let captured =
            self.variables.iter_mut().map(|variable| std::mem::take(&mut variable.loops));
        Surroundings {
            declared_in: captured.collect(),
            loops: std::mem::take(&mut self.loops),
            state: std::mem::take(&mut self.state),
            slots: self.slots,
        }
    }

    pub fn leave_async(&mut self, around: Surroundings<'t>) {
        (self.loops, self.state, self.slots) = (around.loops, around.state, around.slots);
        for (variable, loops) in self.variables.iter_mut().zip(around.declared_in) {
            variable.loops = loops;
        }
    }

    /// The arm of a `select!` that is being walked.
    pub(super) fn arm(&self) -> Option<usize> {
        self.loops.last().and_then(|record| record.arm)
    }
}
