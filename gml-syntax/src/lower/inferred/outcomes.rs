//! The ways in which a call can go, and the parts of its result.

use std::ops::{BitAnd, BitOr, Sub};

use super::Inference;
use super::futures::Callee;
use super::progress::Progress;

/// A set of the ways in which a call can go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cases(u8);

impl Cases {
    pub const NONE: Self = Cases(0);
    /// A timeout round it elapsed.
    pub const ELAPSED: Self = Cases(1);
    /// `Err` or `None`.
    pub const FAILED: Self = Cases(2);
    /// An error that has used something up, such as `Lagged`.
    pub const CONSUMED: Self = Cases(4);
    /// `Ok(None)`, or a length of zero.
    pub const EMPTY: Self = Cases(8);
    /// A success with something in it.
    pub const FULL: Self = Cases(16);
    /// All of the above.
    pub const MADE: Self = Cases(31);
    /// The path has not made the call.
    pub const NOT_MADE: Self = Cases(32);

    pub fn has(self, other: Self) -> bool {
        self & other != Cases::NONE
    }

    /// Without those that are progress whatever the call is.
    pub fn in_doubt(self) -> Self {
        self & (Cases::FAILED | Cases::EMPTY | Cases::FULL)
    }
}

impl BitOr for Cases {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Cases(self.0 | other.0)
    }
}

impl BitAnd for Cases {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Cases(self.0 & other.0)
    }
}

impl Sub for Cases {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Cases(self.0 & !other.0)
    }
}

/// Which part of a result a value is. In `Ok(Ok(n))` from a `timeout`, the whole is the `Timeout`,
/// `Ok(n)` is the `Result`, and `n` is the `Payload`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layer {
    Timeout,
    Result,
    Payload,
    Error,
}

impl Layer {
    /// The cases in which there is such a value.
    pub fn cases(self) -> Cases {
        match self {
            Layer::Timeout => Cases::MADE,
            Layer::Result => Cases::MADE - Cases::ELAPSED,
            Layer::Payload => Cases::EMPTY | Cases::FULL,
            Layer::Error => Cases::FAILED | Cases::CONSUMED,
        }
    }

    /// The cases in which this layer is `Ok` or `Some`, and the layer inside that.
    pub fn success(self) -> (Cases, Option<Layer>) {
        match self {
            Layer::Timeout => (Layer::Result.cases(), Some(Layer::Result)),
            Layer::Result => (Layer::Payload.cases(), Some(Layer::Payload)),
            Layer::Payload => (Cases::FULL, None),
            Layer::Error => (Cases::FAILED, None),
        }
    }
}

/// Whether some code in the loop tells success from failure at a layer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tested {
    No,
    /// Only through outcomes that are not [direct](Outcome::is_direct).
    Indirectly,
    Directly,
}

/// A call in a loop that may or may not get something done, and what the loop's code shows of it.
pub struct Attempt<'t> {
    pub callee: Callee<'t>,
    pub slot: usize,
    /// The most that its success can count for.
    pub limit: Progress,
    /// By layer.
    pub tested: [Tested; 4],
    /// Whether the code takes what it gives for a `Result`.
    pub gives_result: bool,
    /// Or for a `bool`, whose `false` is the failure.
    pub gives_bool: bool,
}

/// A part of the result of an [`Attempt`].
#[derive(Clone, Copy)]
pub struct Outcome {
    /// An index into the attempts.
    pub attempt: usize,
    /// Where a path's knowledge has the cases that it may be in.
    pub slot: usize,
    pub layer: Layer,
    /// How many branches were open where the value was made or bound.
    pub depth: usize,
    /// If not, it has come through a tuple, a cast, `==` or `&&`, which released versions did not follow. A spin
    /// that only a test of such a value shows is a warning.
    pub is_direct: bool,
    /// Whether a method such as `map` or `flatten` may have changed the type of the payload.
    pub is_mapped: bool,
    /// The layer whose failure a default has replaced, with that default if it is `true` or `false`. Such a
    /// value has a slot of its own.
    pub default: Option<(Layer, Option<bool>)>,
}

impl Outcome {
    pub fn new(attempt: usize, slot: usize, layer: Layer, depth: usize) -> Self {
        Outcome { attempt, slot, layer, depth, is_direct: true, is_mapped: false, default: None }
    }

    pub fn at(self, layer: Layer) -> Self {
        Outcome { layer, ..self }
    }
}

impl<'t> Inference<'t> {
    /// The result of a call that the path makes now.
    pub(super) fn attempt(&mut self, callee: Callee<'t>, limit: Progress) -> Outcome {
        let layer = if callee.has_timeout { Layer::Timeout } else { Layer::Result };
        let tested = [Tested::No; 4];
        let (attempt, slot) = (self.attempts.len(), self.new_slot());
        self.attempts.push(Attempt {
            callee,
            slot,
            limit,
            tested,
            gives_result: false,
            gives_bool: false,
        });
        self.state.knowledge.set_cases(slot, layer.cases());
        Outcome::new(attempt, slot, layer, self.depth)
    }

    pub(super) fn new_slot(&mut self) -> usize {
        self.slots += 1;
        self.slots - 1
    }

    pub(super) fn callee(&self, outcome: Outcome) -> &Callee<'t> {
        &self.attempts[outcome.attempt].callee
    }

    /// Notes that a test of `outcome` tells success from failure at this layer.
    pub(super) fn mark_tested(&mut self, outcome: Outcome, layer: Layer) {
        // `if verbose { if page.is_empty() { .. } }` does not show that an empty page is a failure.
        let is_incidental = outcome.layer == Layer::Payload && self.depth > outcome.depth;
        if is_incidental || self.only_reports || self.state.knowledge.is_impossible {
            return;
        }
        let how = if outcome.is_direct { Tested::Directly } else { Tested::Indirectly };
        let tested = &mut self.attempts[outcome.attempt].tested[layer as usize];
        *tested = how.max(*tested);
        if outcome.is_direct {
            self.state.note_test(outcome.attempt, layer);
        }
    }
}
