//! Finds a formula of Hennessy-Milner logic that holds of one state and not of another.
//!
//! If two states part in round n, one has a move that the other cannot answer: each answer leads to
//! a state that has parted from the move's target before round n. So the formula names that move,
//! and goes on with a formula for each answer. It is n moves deep, and none is shallower.

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

use super::partition::{BlockId, Partition, Round};
use super::system::{State, Transition};
use crate::monads::LimitExceeded;
use crate::monads::engine::{Id, Lists};
use crate::monads::limit::Budget;

/// Whether a state can make a move with this label to a state that passes all of `then`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Test {
    /// The answer that passes.
    pub(super) can: bool,
    pub(super) label: Id,
    /// Positions of earlier tests.
    pub(super) then: Vec<usize>,
}

/// Distinct tests, of which the last is the whole. Written as a tree, it could be exponentially large.
pub(super) struct Experiment {
    pub(super) tests: Vec<Test>,
}

/// A state that must pass a test, and one that must fail it.
type Pair = [State; 2];

/// A test that is n moves deep treats alike all states that share a block after round n.
type Kind = (Round, [BlockId; 2]);

/// A test whose further tests are yet to be found.
struct Plan {
    can: bool,
    label: Id,
    then: Vec<Pair>,
}

impl Experiment {
    /// One that the first state passes and the second fails. They must have parted.
    #[inline]
    pub(super) fn find(
        moves: &Lists<Transition>,
        partition: &Partition,
        states: Pair,
        budget: &mut Budget,
    ) -> Result<Self, LimitExceeded> {
        let kind = |pair: Pair| -> Kind {
            let round = partition.parting_round(pair);
            (round, pair.map(|state| partition.block_after(round, state)))
        };
        // A formula may be a million moves deep, so it is planned from the top and built from the bottom.
        let mut plans = BTreeMap::new();
        let mut waiting = vec![(kind(states), states)];
        while let Some((pair_kind, pair)) = waiting.pop() {
            if plans.contains_key(&pair_kind) {
                continue;
            }
            budget.spend_work(moves[pair[0]].len() + moves[pair[1]].len())?;
            let Plan { can, label, then } = plan(moves, partition, pair, pair_kind.0);
            let kinds: Vec<_> = then.iter().copied().map(kind).collect();
            waiting.extend(kinds.iter().copied().zip(then));
            plans.insert(pair_kind, (can, label, kinds));
        }
        let (mut tests, mut positions) = (Vec::new(), BTreeMap::new());
        let mut test_of_kind = BTreeMap::new();
        for (pair_kind, (can, label, kinds)) in plans {
            let mut then: Vec<usize> = kinds.iter().map(|kind| test_of_kind[kind]).collect();
            then.sort_unstable();
            then.dedup();
            let position = positions.entry(Test { can, label, then }).or_insert_with_key(|test| {
                tests.push(test.clone());
                tests.len() - 1
            });
            test_of_kind.insert(pair_kind, *position);
        }
        Ok(Self { tests })
    }
}

/// Of the moves that tell `pair` apart in `round`, picks one with the fewest answers to rule out.
#[inline]
fn plan(moves: &Lists<Transition>, partition: &Partition, pair: Pair, round: Round) -> Plan {
    let [passing, failing] = pair.map(|state| {
        let key = |&(label, to): &Transition| ((label, partition.block_after(round - 1, to)), to);
        let distinct: BTreeMap<_, _> = moves[state].iter().map(key).collect();
        Vec::from_iter(distinct)
    });
    let sides = [(true, &passing, &failing), (false, &failing, &passing)];
    let unanswered = sides.into_iter().flat_map(|(can, own, other)| {
        own.iter().filter_map(move |&((label, block), target)| {
            let start = other.partition_point(|&((other, _), _)| other < label);
            let end = other.partition_point(|&((other, _), _)| other <= label);
            let answers = &other[start..end];
            let is_answered =
                answers.binary_search_by_key(&block, |&((_, block), _)| block).is_ok();
            (!is_answered).then_some((can, label, target, answers))
        })
    });
    let (can, label, target, answers) = unanswered
        .min_by_key(|&(.., answers)| answers.len())
        .expect("states part only over a move that one cannot answer");
    Plan { can, label, then: answers.iter().map(|&(_, answer)| [target, answer]).collect() }
}
