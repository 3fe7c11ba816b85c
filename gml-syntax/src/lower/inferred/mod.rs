//! The inferred mode: the guards of ordinary async Rust, lowered to the same calculus.
//!
//! Each await becomes a `gcase` whose guarded exit is success, since only a failure is likely to repeat at
//! once. `docs/inferred-guards.md` has the rules for users. They are numbered here:
//!
//! 1. An await that succeeded. The guard stands on the branch that finds it so: `awaits` and `patterns`.
//! 2. A timer: `awaits`.
//! 3. An await that the lap never tests, unless it is a source that can end: `awaits`.
//! 4. A change to what the loop tests: `changes`.
//!
//! `names` has every name that is known, and `futures` reads a call by them. `facts` is what a value can say
//! about an await, `operands` follows such values through an expression, and `variables` through a block.
//! `setbacks` notes, for the error, why a path has no guard.
//!
//! Rules 3 and 4 depend on code that comes later, so a body is lowered twice, and the first run leaves its
//! [`Hindsight`] to the second.

mod awaits;
mod changes;
mod facts;
mod futures;
mod names;
mod operands;
mod patterns;
mod setbacks;
mod variables;

use std::collections::{HashMap, HashSet};

pub use facts::{Cases, Fact, Test};

use super::Lowering;
use crate::syntax::{Label, Mode};
use changes::Watched;
use facts::Layer;
use variables::Variable;

/// What a run of the lowering has seen.
#[derive(Default)]
pub struct Hindsight<'t> {
    /// The layers of results that something tests, each by the position of its call.
    tested: HashSet<(usize, Layer)>,
    /// What each loop tests.
    watched: HashMap<Label, Watched<'t>>,
}

impl Hindsight<'_> {
    pub fn is_empty(&self) -> bool {
        self.tested.is_empty() && self.watched.is_empty()
    }
}

pub struct Inference<'t> {
    /// From the first run, over the whole body. It is empty in that run.
    hindsight: Hindsight<'t>,
    /// From this run, so far.
    so_far: Hindsight<'t>,
    /// Those in scope, innermost last.
    variables: Vec<Variable<'t>>,
    /// How many branches are open.
    depth: usize,
    /// Whether the code being lowered makes a future, so that its `next()` takes nothing yet.
    in_future: bool,
    /// Whether a test here decides nothing, as in the arguments of `debug!`.
    only_reports: bool,
}

impl<'t> Inference<'t> {
    pub fn new(hindsight: Hindsight<'t>) -> Self {
        let (so_far, variables) = (Hindsight::default(), Vec::new());
        Inference { hindsight, so_far, variables, depth: 0, in_future: false, only_reports: false }
    }

    pub fn finish(self) -> Hindsight<'t> {
        self.so_far
    }
}

impl Lowering<'_, '_> {
    /// Outside a loop there is nothing to guard.
    pub(super) fn infers(&self) -> bool {
        self.mode == Mode::Inferred && !self.open_loops.is_empty()
    }
}
