//! Comparing two processes.

use core::fmt::Debug;

use super::difference::Difference;
use super::experiment::Experiment;
use super::partition::Partition;
use super::system::{Explorer, Label, System};
use crate::Outcome;
use crate::monads::bases::BuiltIn;
use crate::monads::limit::{Budget, Reader};
use crate::monads::{LimitExceeded, MoreReaders, Resumption, Value};

/// Two processes, refined until they part or have matched each other far enough.
pub(super) struct Comparison<A, R, X> {
    system: System<Label<A, Outcome<R, X>>, 2>,
    partition: Partition,
    budget: Budget,
}

impl<A: Value + Ord, R: Value + Ord, X: Value + Ord> Comparison<A, R, X> {
    pub(super) fn new<B: BuiltIn>(
        [left, right]: [&MoreReaders<Resumption<B, A>, R, X>; 2],
        depth: usize,
        reader: Reader,
    ) -> Result<Self, LimitExceeded> {
        let mut budget = Budget::new(left.limit.saturating_add(right.limit), reader);
        let mut explorer = Explorer::new([left.thread(), right.thread()], B::DIALECT);
        // Deepening in stages finds an early difference even if the full depth is out of reach.
        let mut stage = depth.min(1);
        loop {
            explorer.deepen_to(stage, &mut budget)?;
            if explorer.is_complete() {
                stage = depth;
            }
            let system = explorer.system(|label| label.cloned(), &mut budget)?;
            if stage == depth {
                // Refining needs memory, and the graph has done its work.
                drop(explorer);
                return Ok(Self { partition: refined(&system, stage), system, budget });
            }
            let partition = refined(&system, stage);
            if !partition.together(system.roots) {
                return Ok(Self { system, partition, budget });
            }
            stage = depth.min(stage.saturating_mul(4));
        }
    }

    pub(super) fn is_match(&self) -> bool {
        self.partition.together(self.system.roots)
    }

    pub(super) fn difference(mut self) -> Result<Option<Difference>, LimitExceeded>
    where
        A: Debug,
        R: Debug,
        X: Debug,
    {
        if self.is_match() {
            return Ok(None);
        }
        let System { labels, moves, roots } = &self.system;
        let experiment = Experiment::find(moves, &self.partition, *roots, &mut self.budget)?;
        let depth = self.partition.parting_round(*roots) as usize;
        Ok(Some(Difference::new(&experiment, labels, depth)))
    }
}

fn refined<L>(system: &System<L, 2>, max_rounds: usize) -> Partition {
    let mut partition = Partition::new(&system.moves);
    for _ in 0..max_rounds {
        if !partition.refine(&system.moves) || !partition.together(system.roots) {
            break;
        }
    }
    partition
}
