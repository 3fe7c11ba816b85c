//! Bisimilarity by partition refinement.

use alloc::{vec, vec::Vec};
use core::mem;

use super::system::{State, Transition};
use crate::monads::engine::{Id, Lists, id};

pub(super) type BlockId = Id;

pub(super) type Round = Id;

/// States that no round has told apart. A block's number is greater than its parent's.
struct Block {
    size: Id,
    /// The block that this one split from, and the round in which it did.
    parent: BlockId,
    born: Round,
}

/// After n rounds, two states share a block exactly if they match each other for n moves.
pub(super) struct Partition {
    sources: Lists<State>,
    block_of_state: Vec<BlockId>,
    blocks: Vec<Block>,
    /// The states with a move into a new block. Looking only at these keeps a long chain linear.
    affected: Vec<State>,
    rounds: Round,
}

impl Partition {
    #[inline]
    pub(super) fn new(moves: &Lists<Transition>) -> Self {
        let states = 0..id(moves.len());
        let arrows = |source| moves[source].iter().map(move |&(_, target)| (target, source));
        Self {
            sources: Lists::grouped(moves.len(), states.clone().flat_map(arrows)),
            block_of_state: vec![0; moves.len()],
            blocks: vec![Block { size: states.end, parent: 0, born: 0 }],
            affected: states.collect(),
            rounds: 0,
        }
    }

    pub(super) fn block(&self, state: State) -> BlockId {
        self.block_of_state[state as usize]
    }

    pub(super) fn together(&self, [left, right]: [State; 2]) -> bool {
        self.block(left) == self.block(right)
    }

    /// The block that `state` was in after an earlier round.
    pub(super) fn block_after(&self, round: Round, state: State) -> BlockId {
        let mut block = self.block(state);
        while self.blocks[block as usize].born > round {
            block = self.blocks[block as usize].parent;
        }
        block
    }

    /// The round that told two states apart, or 0 if none has.
    pub(super) fn parting_round(&self, states: [State; 2]) -> Round {
        let [mut left, mut right] = states.map(|state| self.block(state));
        let mut round = 0;
        while left != right {
            let younger = if left > right { &mut left } else { &mut right };
            let block = &self.blocks[*younger as usize];
            (*younger, round) = (block.parent, block.born);
        }
        round
    }

    /// Makes one round, and tells whether a further one could split anything.
    #[inline]
    pub(super) fn refine(&mut self, moves: &Lists<Transition>) -> bool {
        self.rounds += 1;
        let mut affected = mem::take(&mut self.affected);
        affected.retain(|&state| self.blocks[self.block(state) as usize].size > 1);
        affected.sort_unstable();
        affected.dedup();
        let signatures = self.signatures(&affected, moves);
        // Each is a block, and a position in `affected` and `signatures`.
        let mut signed: Vec<_> = affected.iter().map(|&state| self.block(state)).zip(0..).collect();
        signed.sort_unstable_by_key(|&(block, position)| (block, &signatures[position]));
        for members in signed.chunk_by(|left, right| left.0 == right.0) {
            let parent = members[0].0;
            let groups = members.chunk_by(|left, right| signatures[left.1] == signatures[right.1]);
            // Unaffected members keep the block's number. If there are none, the largest group does.
            let all_affected = id(members.len()) == self.blocks[parent as usize].size;
            let keeper = groups.clone().max_by_key(|group| group.len()).filter(|_| all_affected);
            for group in groups.filter(|group| keeper.is_none_or(|keeper| keeper[0] != group[0])) {
                let (block, size) = (id(self.blocks.len()), id(group.len()));
                self.blocks[parent as usize].size -= size;
                self.blocks.push(Block { size, parent, born: self.rounds });
                for &(_, position) in group {
                    let state = affected[position as usize];
                    self.block_of_state[state as usize] = block;
                    self.affected.extend(&self.sources[state]);
                }
            }
        }
        !self.affected.is_empty()
    }

    /// The set of each state's moves, with blocks for targets.
    #[inline]
    fn signatures(&self, states: &[State], moves: &Lists<Transition>) -> Lists<(Id, BlockId)> {
        let (mut signatures, mut signature) = (Lists::new(), Vec::new());
        for &state in states {
            signature.extend(moves[state].iter().map(|&(label, to)| (label, self.block(to))));
            signature.sort_unstable();
            signature.dedup();
            signatures.push(signature.drain(..));
        }
        signatures
    }
}
