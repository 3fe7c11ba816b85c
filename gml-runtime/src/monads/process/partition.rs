//! Bisimilarity by partition refinement.

use alloc::{vec, vec::Vec};
use core::mem;

use super::system::{State, Transition};

pub(super) type Block = usize;

/// After n rounds, two states share a block exactly if they match each other for n moves.
pub(super) struct Partition<'a> {
    moves: &'a [Vec<Transition>],
    sources: Vec<Vec<State>>,
    blocks: Vec<Block>,
    block_sizes: Vec<usize>,
    /// The states with a move into a new block. Looking only at these keeps a long chain linear.
    affected: Vec<State>,
}

impl<'a> Partition<'a> {
    pub(super) fn new(moves: &'a [Vec<Transition>]) -> Self {
        let mut sources = vec![Vec::new(); moves.len()];
        for (source, transitions) in moves.iter().enumerate() {
            for target in transitions.iter().filter_map(|&(_, target)| target) {
                sources[target].push(source);
            }
        }
        Self {
            moves,
            sources,
            blocks: vec![0; moves.len()],
            block_sizes: vec![moves.len()],
            affected: (0..moves.len()).collect(),
        }
    }

    pub(super) fn block(&self, state: State) -> Block {
        self.blocks[state]
    }

    pub(super) fn together(&self, left: State, right: State) -> bool {
        self.blocks[left] == self.blocks[right]
    }

    /// The set of a state's moves, with blocks for targets.
    fn signature(&self, state: State) -> Vec<(usize, Option<Block>)> {
        let to_block = |&(label, target): &Transition| (label, target.map(|to| self.blocks[to]));
        let mut signature: Vec<_> = self.moves[state].iter().map(to_block).collect();
        signature.sort_unstable();
        signature.dedup();
        signature
    }

    /// Makes one round, and tells whether a further one could split anything.
    pub(super) fn refine(&mut self) -> bool {
        let mut affected = mem::take(&mut self.affected);
        affected.sort_unstable();
        affected.dedup();
        let mut signed: Vec<_> = affected
            .into_iter()
            .filter(|&state| self.block_sizes[self.blocks[state]] > 1)
            .map(|state| (self.blocks[state], self.signature(state), state))
            .collect();
        signed.sort_unstable();
        for members in signed.chunk_by(|left, right| left.0 == right.0) {
            let old = members[0].0;
            let mut groups: Vec<_> = members.chunk_by(|left, right| left.1 == right.1).collect();
            // Unaffected members keep the block's number. If there are none, the largest group does.
            if members.len() == self.block_sizes[old] {
                groups.sort_by_key(|group| group.len());
                groups.pop();
            }
            for group in groups {
                self.block_sizes[old] -= group.len();
                self.block_sizes.push(group.len());
                for &(_, _, state) in group {
                    self.blocks[state] = self.block_sizes.len() - 1;
                    self.affected.extend(&self.sources[state]);
                }
            }
        }
        !self.affected.is_empty()
    }
}
