//! Finitely branching processes.

mod dot;
mod partition;
mod system;

use alloc::{format, string::String};
use core::fmt::Debug;

use self::partition::Partition;
use self::system::{Explorer, Label};
use super::limit::within_limit;
use super::{Denotation, FinitePowerset, Resumption, Value};
use crate::Outcome;

/// νγ. P_ω(X + A × γ): finitely branching processes, up to bisimilarity. Its guard is `put`.
pub type Process<A> = Resumption<FinitePowerset, A>;

impl<A: Value, R: Value, X: Value> Denotation<Process<A>, R, X> {
    /// Whether the two processes match each other for `depth` moves. A move is an output or an end.
    ///
    /// Each state of a loop is explored once, so for loops with finitely many states a depth of
    /// `usize::MAX` decides bisimilarity itself. A recursive function has no states to compare, and
    /// is explored as a tree.
    ///
    /// # Panics
    ///
    /// If exploring passes the sum of the two [limits](Self::with_limit), as an endless `choose`
    /// does, or on an unguarded lap given to [`iterate`](super::GuardedMonad::iterate).
    #[track_caller]
    pub fn bisimilar(&self, other: &Self, depth: usize) -> bool
    where
        A: Ord,
        R: Ord,
        X: Ord,
    {
        let limit = self.limit.saturating_add(other.limit);
        let mut explorer = Explorer::new([self.thread(), other.thread()], limit);
        // Deepening in stages finds an early difference even if the full depth is out of reach.
        let mut stage = depth.min(1);
        loop {
            within_limit(explorer.deepen_to(stage));
            if explorer.is_complete() {
                stage = depth;
            }
            let system = within_limit(explorer.system(|label: Label<A, Outcome<R, X>>| label));
            let [left, right] = explorer.roots().map(|root| system.state_of(root));
            let mut partition = Partition::new(&system.moves);
            let mut rounds = 0;
            while rounds < stage && partition.together(left, right) && partition.refine() {
                rounds += 1;
            }
            if stage == depth || !partition.together(left, right) {
                return partition.together(left, right);
            }
            stage = depth.min(stage.saturating_mul(4));
        }
    }

    /// Draws the first `depth` moves in Graphviz's DOT language, with `Debug` text for labels.
    ///
    /// States that behave alike are drawn once. An end is an arrow to a box, and `…` stands for what
    /// lies beyond `depth`.
    ///
    /// # Panics
    ///
    /// As [`bisimilar`](Self::bisimilar) does.
    #[track_caller]
    pub fn to_dot(&self, depth: usize) -> String
    where
        A: Debug,
        R: Debug,
        X: Debug,
    {
        let mut explorer = Explorer::new([self.thread()], self.limit);
        within_limit(explorer.deepen_to(depth));
        let describe = |label: Label<A, Outcome<R, X>>| match label {
            Label::Output(output) => Label::Output(format!("{output:?}")),
            Label::End(Outcome::Ret(result)) => Label::End(format!("ret {result:?}")),
            Label::End(Outcome::Raise(raised)) => Label::End(format!("raise {raised:?}")),
            Label::Unexplored => Label::Unexplored,
        };
        let system = within_limit(explorer.system(describe));
        let [root] = explorer.roots();
        dot::draw(&system, system.state_of(root))
    }
}
