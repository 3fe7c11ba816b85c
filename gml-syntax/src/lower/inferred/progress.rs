//! How much progress a path has made.
//!
//! That often depends on code further down: `i += 1` guards only if the loop tests `i`. So progress is
//! a formula over [`Question`]s, and a guard stays [undecided](Flow::Undecided) until the loop's end.

use super::Inference;
use super::outcomes::{Layer, Tested};
use super::places::Place;
use crate::flow::{Flow, Flows, Guard, retain_flows};
use crate::tokens::Token;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strength {
    None,
    /// See [`Guard::Presumed`].
    Presumed,
    /// See [`Guard::Work`].
    Work,
    Sure,
}

const STRENGTHS: [Strength; 4] =
    [Strength::None, Strength::Presumed, Strength::Work, Strength::Sure];

/// A [`Strength`], or else a formula for one. A formula has a higher number than its operands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub struct Progress(usize);

impl Progress {
    pub const NONE: Self = Progress(0);
    pub const PRESUMED: Self = Progress(1);
    pub const WORK: Self = Progress(2);
    pub const SURE: Self = Progress(3);

    fn strength(self) -> Option<Strength> {
        STRENGTHS.get(self.0).copied()
    }
}

/// What only the whole of a loop can answer. `LoopRecord::answer` does.
pub enum Question<'t> {
    /// Is this layer of this attempt tested, at least in this way?
    IsTested(usize, Layer, Tested),
    /// Does the loop expect this attempt to find nothing in the place that it is lent, and so to leave it as it was?
    MayFindNothing(usize, Place<'t>),
    /// Does the loop test this place, which is changed inside so many loops, by a change that may drain it?
    IsWatched(Place<'t>, usize, bool),
    /// Is it read by a test or a `?` that can end the loop?
    DecidesExit(Place<'t>),
    /// Can a method with one of these words end the loop?
    Asks(&'static [&'static str]),
    /// Does it ask for the size or the state of this place, which is taken from inside so many loops?
    IsMeasured(Place<'t>, usize),
    /// Does the future of a `select!` arm read this place?
    IsPolled(Place<'t>),
    /// Does each assignment to this place set it, or else each clear it?
    IsOnlySetTo(Place<'t>, bool),
    /// Is one of these places tested or changed, other than by this call or in another arm than this?
    IsRenewed(Vec<Place<'t>>, &'t Token, Option<usize>),
    /// Is a variable with so many loops round its declaration new in each lap?
    IsNewEachLap(usize),
    /// Is a method of this sender called, with no channel closed and neither it nor this receiver replaced?
    IsKeptOpen(usize, usize),
    /// See [`may_mislead`](super::reassigned::Reassignments::may_mislead).
    MayMislead(&'t str, bool),
    /// Is there a call with one of these words in its name, other than a question such as `is_read_closed`?
    Calls(&'static [&'static str]),
}

enum Formula<'t> {
    Max(Progress, Progress),
    Min(Progress, Progress),
    /// The progress, but the second strength where it has the first.
    Replace(Progress, Strength, Strength),
    If(Question<'t>, Progress, Progress),
}

/// What a [`Flow::Undecided`] stands for.
enum Undecided<'t> {
    Guard(Progress),
    /// The same, to be decided by the loop at this depth.
    OuterGuard(Progress, usize),
    /// This flow, unless that progress is real.
    Unless(Progress, Flow<'t>),
}

#[derive(Default)]
pub struct Formulas<'t> {
    formulas: Vec<Formula<'t>>,
    undecided: Vec<Undecided<'t>>,
}

impl<'t> Formulas<'t> {
    /// The number that the next formula will have.
    pub fn next(&self) -> Progress {
        Progress(STRENGTHS.len() + self.formulas.len())
    }

    fn add(&mut self, formula: Formula<'t>) -> Progress {
        let number = self.next();
        self.formulas.push(formula);
        number
    }

    /// Of a path that has made both.
    pub fn max(&mut self, first: Progress, second: Progress) -> Progress {
        match (first.min(second), first.max(second)) {
            (Progress::SURE, _) => Progress::SURE,
            (low, high) if low == Progress::NONE || low == high || high <= Progress::SURE => high,
            (low, high) => self.add(Formula::Max(low, high)),
        }
    }

    /// Of paths that have each made one of them.
    pub fn min(&mut self, first: Progress, second: Progress) -> Progress {
        match (first.min(second), first.max(second)) {
            (Progress::SURE, high) => high,
            (low, high) if low == Progress::NONE || low == high || high <= Progress::SURE => low,
            (low, high) => self.add(Formula::Min(low, high)),
        }
    }

    pub fn without_work(&mut self, progress: Progress, instead: Strength) -> Progress {
        self.add(Formula::Replace(progress, Strength::Work, instead))
    }

    /// The same progress, with a presumed guard taken for a real one.
    pub fn trusted(&mut self, progress: Progress) -> Progress {
        self.add(Formula::Replace(progress, Strength::Presumed, Strength::Sure))
    }

    pub fn choose(&mut self, question: Question<'t>, yes: Progress, no: Progress) -> Progress {
        if yes == no { yes } else { self.add(Formula::If(question, yes, no)) }
    }

    /// A guard if the answer is yes.
    pub fn only_if(&mut self, question: Question<'t>) -> Progress {
        self.choose(question, Progress::SURE, Progress::NONE)
    }

    /// Puts a guard of this strength among the flows.
    pub fn emit(&mut self, progress: Progress, out: &mut Flows<'t>) {
        match progress.strength() {
            Some(strength) => out.extend(guard(strength)),
            None => self.defer(Undecided::Guard(progress), out),
        }
    }

    /// Puts `flow` among the flows, unless `progress` turns out to be more than presumed.
    pub fn emit_unless(&mut self, progress: Progress, flow: Flow<'t>, out: &mut Flows<'t>) {
        match progress.strength() {
            Some(strength) => out.extend((strength < Strength::Work).then_some(flow)),
            None => self.defer(Undecided::Unless(progress, flow), out),
        }
    }

    fn defer(&mut self, undecided: Undecided<'t>, out: &mut Flows<'t>) {
        out.push(Flow::Undecided(self.undecided.len()));
        self.undecided.push(undecided);
    }

    /// Decides the flows of the loop at this depth, whose formulas are those from `first` on.
    pub fn decide(
        &self,
        depth: usize,
        first: Progress,
        flows: &mut [&mut Flows<'t>],
        answer: &dyn Fn(&Question<'t>) -> bool,
    ) {
        let value = |progress: Progress, values: &[Strength]| {
            let known = progress
                .strength()
                .or_else(|| values.get(progress.0.checked_sub(first.0)?).copied());
            known.unwrap_or(Strength::None)
        };
        let mut values = Vec::new();
        for formula in &self.formulas[first.0 - STRENGTHS.len()..] {
            let of = |progress: &Progress| value(*progress, &values);
            values.push(match formula {
                Formula::Max(first, second) => of(first).max(of(second)),
                Formula::Min(first, second) => of(first).min(of(second)),
                Formula::Replace(all, old, new) if of(all) == *old => *new,
                Formula::Replace(all, ..) => of(all),
                Formula::If(question, yes, no) => of(if answer(question) { yes } else { no }),
            });
        }
        let mut decide = |flow: &mut Flow<'t>| {
            let Flow::Undecided(index) = flow else { return true };
            let decided = match &self.undecided[*index] {
                Undecided::OuterGuard(_, outer) if *outer < depth => return true,
                Undecided::Guard(progress) | Undecided::OuterGuard(progress, _) => {
                    guard(value(*progress, &values))
                }
                Undecided::Unless(progress, flow) => {
                    (value(*progress, &values) < Strength::Work).then(|| flow.clone())
                }
            };
            decided.map(|decided| *flow = decided).is_some()
        };
        flows.iter_mut().for_each(|flows| retain_flows(flows, &mut decide));
    }
}

fn guard<'t>(strength: Strength) -> Option<Flow<'t>> {
    Some(Flow::Guard(match strength {
        Strength::None => return None,
        Strength::Presumed => Guard::Presumed,
        Strength::Work => Guard::Work,
        Strength::Sure => Guard::Inferred,
    }))
}

impl<'t> Inference<'t> {
    /// The path has made this progress.
    pub(super) fn advance(&mut self, progress: Progress, out: &mut Flows<'t>) {
        self.formulas.emit(progress, out);
        let so_far = &mut self.state.knowledge.progress;
        *so_far = self.formulas.max(*so_far, progress);
    }

    /// The path jumps out of so many loops. What it has done may count for more in the loop that it stays in.
    pub fn leave_loops(&mut self, count: usize, out: &mut Flows<'t>) {
        let (progress, depth) =
            (self.state.knowledge.progress, self.loops.len().saturating_sub(count));
        if count > 0 && depth > 0 && progress.strength().is_none() {
            self.formulas.defer(Undecided::OuterGuard(progress, depth), out);
        }
    }

    /// The path has taken a step, which is among the flows already.
    pub fn stepped(&mut self) {
        self.state.knowledge.progress = Progress::SURE;
    }

    /// Work that the path has done so far counts only for this much.
    pub(super) fn discount_work(&mut self, instead: Strength) {
        let progress = self.formulas.without_work(self.state.knowledge.progress, instead);
        self.state.knowledge.progress = progress;
        if let Some(record) = self.loops.last_mut() {
            record.last_discount = Some((progress, instead));
        }
    }

    /// Progress that was noted earlier, as it counts now.
    pub(super) fn recall(&mut self, progress: Progress) -> Progress {
        match self.loops.last().and_then(|record| record.last_discount) {
            Some((since, instead)) if progress < since => {
                self.formulas.without_work(progress, instead)
            }
            _ => progress,
        }
    }
}
