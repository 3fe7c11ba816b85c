//! What one path has done so far.

use super::cause::Met;
use super::facts::Fact;
use super::memory::Slot;
use super::value::{Value, mix};
use crate::index::ItemId;
use crate::tree::{Bytes, ExprId};

#[derive(Clone, Default)]
pub struct State {
    pub(super) variables: Vec<(Slot, Value)>,
    pub(super) facts: Vec<Fact>,
    /// The `select!` arms taken and the callees entered on the way to the cause, by their sites.
    pub(super) picks: Vec<(u64, usize)>,
    /// What the calls before the cause have answered, by their sites and the state that they left their operands in.
    pub(super) answers: Vec<(u64, Value)>,
    pub cause: Option<Met>,
    pub effects: Effects,
    pub trace: Trace,
}

/// What the path has done besides going round. None of it is a known wait, which would end the path.
#[derive(Clone, Default, Hash)]
pub struct Effects {
    /// It has run unseen code that may wait, and that does not just report the failure.
    pub may_wait: bool,
    /// It has run code that may get something done.
    pub works: bool,
    /// It has looked at something that another task or thread can change.
    pub polls: bool,
    /// It has let other tasks or threads run.
    pub yields: bool,
    /// Since the cause, it may have told other tasks to stop.
    pub signals: bool,
}

/// The places that a finding can point at.
#[derive(Clone, Default)]
pub struct Trace {
    /// The last branch in the loop that the cause has decided.
    pub decided: Option<Branch>,
    /// The same in a callee.
    pub decided_in_callee: Option<(ItemId, Branch)>,
    /// The last branch in the loop.
    pub last: Option<Branch>,
    /// The `continue` that ends the lap.
    pub jump: Option<(ExprId, Bytes)>,
}

#[derive(Clone, Copy)]
pub struct Branch {
    pub kind: BranchKind,
    pub at: Bytes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BranchKind {
    Arm,
    SelectArm,
    Then,
    Else,
    MissingElse,
    While,
}

impl State {
    /// How many unknown conditions the path has chosen, and relies on.
    pub fn assumptions(&self) -> usize {
        self.facts.iter().filter(|fact| fact.is_kept).count()
    }

    /// A hash of what is known of the variables, which leaves out all that is only a symbol.
    pub(super) fn flags(&self) -> u64 {
        let known = self
            .variables
            .iter()
            .filter_map(|(slot, value)| Some(mix((slot, value.known_part()?))));
        known.fold(self.effects.signals.into(), u64::wrapping_add)
    }

    /// The state in which a second lap starts.
    pub(super) fn at_next_lap(&self) -> State {
        let mut next = self.clone();
        next.facts.retain(|fact| fact.is_kept);
        next.cause.iter_mut().for_each(|met| met.is_in_this_lap = false);
        next
    }
}
