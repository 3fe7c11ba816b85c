//! What is noted of a loop while it is walked, and what is decided at its end.

use std::rc::Rc;

use super::Inference;
use super::outcomes::{Attempt, Cases, Layer, Tested};
use super::places::{Place, overlap, whole_place};
use super::progress::{Progress, Question, Strength};
use super::reassigned::Reassignments;
use super::state::{End, Property, State};
use super::values::Value;
use crate::flow::{Flow, Flows};
use crate::syntax::{Label, Node, last_name};
use crate::tokens::Token;

/// An assignment to a place, a method called on it, or a loan of it.
pub struct Write<'t> {
    pub place: Place<'t>,
    pub kind: WriteKind<'t>,
    /// The arm of a `select!` that it is in.
    pub arm: Option<usize>,
}

#[derive(Clone, Copy)]
pub enum WriteKind<'t> {
    /// With whether the value is `true` or `Some`, if that is known.
    Assignment(Option<bool>),
    Call(&'t Token),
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
    /// Those that it asks for their size or state, as in `tasks.is_closed()`.
    pub measured: Vec<Place<'t>>,
    /// Those that its `while` or a precondition asks for their size.
    pub counted: Vec<Place<'t>>,
    /// What the futures of its `select!` read.
    pub polled: Vec<Place<'t>>,
    pub writes: Vec<Write<'t>>,
    /// The variables that it assigns to.
    pub assigned: Vec<usize>,
    pub reassignments: Reassignments<'t>,
    /// Its method calls, each with its receiver if that is a variable.
    pub calls: Vec<(&'t Token, Option<usize>)>,
    /// Places that change by the length which an attempt has written.
    pub cursors: Vec<(Place<'t>, usize)>,
}

impl<'t> LoopRecord<'t> {
    /// `depth` counts this loop and those around it.
    fn answer(&self, question: &Question<'t>, depth: usize, attempts: &[Attempt<'t>]) -> bool {
        let tested = |attempt: usize, layer: Layer| attempts[attempt].tested[layer as usize];
        let calls =
            |word| self.calls.iter().any(|(name, _)| super::names::has_word(name.text(), &[word]));
        match question {
            Question::IsTested(attempt, layer, how) => tested(*attempt, *layer) >= *how,
            &Question::IsTestedForNone(attempt) => {
                let layer = if attempts[attempt].gives_result { Layer::Payload } else { Layer::Result };
                tested(attempt, layer) >= Tested::Indirectly
            }
            // An inner loop may run without changing anything, so it counts only where it drains the place.
            Question::IsWatched(place, inside) | Question::IsMeasured(place, inside) if *inside > depth => {
                self.counted.contains(place)
            }
            Question::IsWatched(place, _) => self.watches(place),
            Question::IsMeasured(place, _) => self.measured.contains(place),
            Question::IsPolled(place) => self.polled.contains(place),
            Question::IsOnlySetTo(place, value) => self.writes.iter().all(|write| match write.kind {
                WriteKind::Assignment(other) => other == Some(*value) || !overlap(&write.place, place),
                WriteKind::Call(name) => {
                    !overlap(&write.place, place) || !super::names::changes(name.text())
                }
            }),
            Question::IsRenewed(places, own_call, own_arm) => places.iter().any(|place| {
                let renews = |write: &Write| {
                    overlap(&write.place, place)
                        && (write.arm.is_none() || write.arm == *own_arm)
                        && !matches!(write.kind, WriteKind::Call(name) if std::ptr::eq(name, *own_call))
                };
                self.watches(place) || self.writes.iter().any(renews)
            }),
            Question::IsKeptOpen(variable) => {
                self.calls.iter().any(|(_, receiver)| *receiver == Some(*variable)) && !calls("close")
            }
            Question::IsNewEachLap(loops) => *loops >= depth,
            Question::MayMislead(name, is_receiver) => {
                attempts.len() > self.first_attempt
                    && self.reassignments.may_mislead(name, *is_receiver, attempts)
            }
            Question::Calls(word) => calls(word),
        }
    }

    fn watches(&self, place: &Place<'t>) -> bool {
        self.watched.iter().any(|watched| overlap(watched, place))
    }
}

/// The loops and the path around some `async` code, which has its own.
pub struct Surroundings<'t>(Vec<LoopRecord<'t>>, State<'t>, usize);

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
        self.loops.push(LoopRecord {
            before,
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
        self.forget(&|variable| variable.is_mutable);
        if let Some(outer) = self.loops.last_mut() {
            for write in &mut record.writes {
                write.arm = outer.arm;
            }
            outer.jumps.append(&mut jumps);
            outer.writes.append(&mut record.writes);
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

            if !record.assigned.contains(&index) {
                let mut kept = before.value(index).cloned();
                // The loop may have changed it by a method or a loan.
                if let Some(value) = &mut kept
                    && self.variables[index].is_mutable
                    && value.outcomes().is_empty()
                {
                    Rc::make_mut(value).forget_constants();
                }
                state.values.extend(kept.map(|value| (index, value)));
                continue;
            }
            // It has its value from before the loop, or from an earlier lap, whose calls may have gone any way.
            for slot in record.first_slot..self.slots {
                state.knowledge.set_cases(slot, Cases::MADE | Cases::NOT_MADE);
            }
            let known = Rc::new(state.knowledge.with_no_progress());
            let mut values = vec![(known.clone(), before.copy_of(index))];
            for (lap, _) in back {
                if let Some(value) = lap.value(index) {
                    values.push((known.clone(), (**value).clone()));
                }
            }
            let mut value = self.one_of(values);
            value.forget_constants();
            state.set_value(index, Rc::new(value));
        }
    }

    pub fn enter_async(&mut self) -> Surroundings<'t> {
        Surroundings(std::mem::take(&mut self.loops), std::mem::take(&mut self.state), self.slots)
    }

    pub fn leave_async(&mut self, Surroundings(loops, state, slots): Surroundings<'t>) {
        (self.loops, self.state, self.slots) = (loops, state, slots);
    }

    /// Whether a `for` over this code is sure to have a first lap.
    pub fn has_first_item(&self, source: &[Node<'t>]) -> bool {
        match source {
            [Node::Rust(start), Node::Operator(range), Node::Rust(end)]
                if range[0].is_punct('.') =>
            {
                let (Value::Number(start), Value::Number(end)) =
                    (Value::literal(start), Value::literal(end))
                else {
                    return false;
                };
                start < end || (start == end && range.last().is_some_and(|mark| mark.is_punct('=')))
            }
            [Node::Rust(borrow), rest @ ..] if borrow.is_punct('&') || borrow.is_word("mut") => {
                self.has_first_item(rest)
            }
            [group @ Node::Group(_, inside)] if group.is_parenthesised() => {
                self.has_first_item(inside)
            }
            // An array, unless it is `[item; length]`.
            [Node::Group(array, items)] if array.is_group(proc_macro2::Delimiter::Bracket) => {
                !items.is_empty()
                    && !array
                        .inside()
                        .iter()
                        .any(|token| token.is_punct(';') || token.is_punct('#'))
            }
            [receiver @ .., Node::Member(method), Node::Group(..)] => {
                let keeps_first =
                    |name: &Token| super::names::KEEP_FIRST_ITEM.contains(&name.text());
                last_name(method).is_some_and(keeps_first)
                    && !receiver.iter().any(|node| matches!(node, Node::Operator(_)))
                    && self.has_first_item(receiver)
            }
            _ => whole_place(source)
                .is_some_and(|place| self.state.knowledge.has(&place, Property::Empty, false)),
        }
    }
}
