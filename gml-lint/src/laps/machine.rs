//! The evaluator's own state, and the run of one lap.

use super::choices::Search;
use super::state::{Branch, BranchKind, State};
use super::value::{Value, mix};
use super::{Met, Subject};
use crate::index::{Index, ItemId};
use crate::rules::Detector;
use crate::tree::*;

/// How many first laps go on from one point in one state. They differ only in what they have
/// assumed, which may matter further on, and without a limit they would double at each `if`.
const MOST_VISITS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Round {
    First,
    /// With a number that tells it from the others.
    Later(usize),
}

/// Why an expression gives no value.
pub enum Stop {
    Break(Label, Value),
    Continue(Label),
    Return(Value),
    /// The path waits, or may.
    Waits,
    /// It ends the task or the program, or it cannot be followed.
    Leaves,
    /// No run can take it.
    Impossible,
    /// Another path has been here in the same state.
    Known,
}

pub type Run<T = Value> = Result<T, Stop>;

pub struct Machine<'a, 'w> {
    pub index: &'w Index,
    pub subject: &'a Subject<'w>,
    pub search: &'a mut Search,
    pub state: State,
    pub round: Round,
    /// The causes that need no second finding.
    pub shown: &'a [(&'static Detector, State)],
    /// The functions of the calls under way.
    pub frames: Vec<ItemId>,
    /// The frame of the code that is running, which for a closure need not be the last.
    pub frame: usize,
    /// A hash of the calls and the inner laps under way.
    pub context: u64,
    /// How many closures are under way.
    pub closures: usize,
    /// The call in the loop that is under way, and the `select!` whose future that is.
    pub entry: Bytes,
    pub select: Option<ExprId>,
    /// How often the path has met the cause or looked at what it gave.
    pub cause_uses: usize,
    /// Whether the cause has decided a branch around this code.
    pub is_handling: bool,
    /// Whether the callee under way is an accessor that the loop itself calls.
    pub is_in_accessor: bool,
    /// The search's depth at the last visit that was counted.
    counted_depth: usize,
}

impl<'a, 'w> Machine<'a, 'w> {
    pub fn new(
        subject: &'a Subject<'w>,
        search: &'a mut Search,
        state: State,
        round: Round,
        shown: &'a [(&'static Detector, State)],
    ) -> Self {
        Machine {
            index: subject.index,
            subject,
            search,
            state,
            round,
            shown,
            frames: vec![subject.id],
            frame: 0,
            context: 0,
            closures: 0,
            entry: Bytes::default(),
            select: None,
            cause_uses: 0,
            is_handling: false,
            is_in_accessor: false,
            counted_depth: 0,
        }
    }

    /// Runs from the loop's head. It is `Ok` if the path comes back there.
    pub fn lap(&mut self) -> Run<()> {
        let looped = self.subject.looped;
        let uses = self.cause_uses;
        let goes_on = match &looped.head {
            Head::Loop => true,
            Head::While(condition) => self.condition(*condition)?,
            Head::For(pattern, _) => {
                let item = self.next_item()?;
                if self.subject.without_errors().is_some()
                    && self.is_variant(&item, "Err".into())?
                {
                    return Ok(());
                }
                self.matches(pattern, item)?
            }
        };
        if !goes_on {
            return Err(Stop::Leaves);
        }
        let branch = matches!(looped.head, Head::While(_))
            .then_some(Branch { kind: BranchKind::While, at: looped.keyword });
        match self.branch(branch, uses, Some(looped.body)) {
            Err(Stop::Continue(label)) if label == looped.label => {}
            other => drop(other?),
        }
        self.leave_scopes(self.subject.at);
        Ok(())
    }

    /// The item of a `for` that has no end: a listener's next connection, or a number.
    fn next_item(&mut self) -> Run {
        let Some((at, call)) = self.subject.connections() else {
            return Ok(self.fresh(self.subject.at));
        };
        self.entry = call.at;
        let operands = self.operands(call)?;
        self.meet(at, call, &operands).ok_or(Stop::Waits)
    }

    pub fn function_id(&self) -> ItemId {
        self.frames[self.frame]
    }

    pub fn function(&self) -> &'w Function {
        self.index.function(self.function_id())
    }

    /// A hash of this run of an expression, which is the same in both laps.
    pub fn site(&self, at: ExprId) -> u64 {
        mix((self.context, at))
    }

    /// One that differs between the laps.
    pub fn novelty(&self, at: ExprId) -> u64 {
        mix((self.site(at), self.round))
    }

    /// An unknown value that differs between the laps.
    pub fn fresh(&self, at: ExprId) -> Value {
        Value::made(self.novelty(at))
    }

    /// The cause, if this lap has come to it already.
    pub fn met(&self) -> Option<&Met> {
        self.state.cause.as_ref().filter(|met| met.is_in_this_lap)
    }

    /// A choice that the first lap makes, and the second one keeps.
    pub fn pick(&mut self, at: ExprId, ways: usize) -> Run<usize> {
        let site = self.site(at);
        match (self.picked(at), self.round) {
            (Some(way), _) => Ok(way),
            (None, Round::Later(_)) => Err(Stop::Waits),
            (None, Round::First) => {
                let way = self.search.choose(ways);
                self.state.picks.push((site, way));
                Ok(way)
            }
        }
    }

    pub fn picked(&self, at: ExprId) -> Option<usize> {
        let site = self.site(at);
        self.state.picks.iter().find(|(it, _)| *it == site).map(|&(_, way)| way)
    }

    /// Takes one step out of the budget.
    pub fn step(&mut self) -> Run<()> {
        self.search.steps_left = self.search.steps_left.checked_sub(1).ok_or(Stop::Leaves)?;
        Ok(())
    }

    /// Ends the path if enough others have been at this point in this state.
    pub fn visit(&mut self, at: ExprId) -> Run<()> {
        if self.search.is_replaying() || self.search.depth() == self.counted_depth {
            return Ok(());
        }
        self.counted_depth = self.search.depth();
        let State { variables, cause, effects, .. } = &self.state;
        let values = variables
            .iter()
            .map(|(slot, value)| mix((slot, self.fingerprint(value), value.is_from_cause)));
        let cause = cause
            .as_ref()
            .map(|met| (met.key, met.detector.rule.name, met.is_in_this_lap, &met.evidence));
        let point = mix((
            self.site(at),
            values.fold(0, u64::wrapping_add),
            cause,
            effects,
            self.is_handling,
        ));
        // A second lap assumes nothing new, so one visit tells all.
        let most = if self.round == Round::First { MOST_VISITS } else { 1 };
        if self.search.visit(point) > most { Err(Stop::Known) } else { Ok(()) }
    }
}
