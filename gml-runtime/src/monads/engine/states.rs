//! Recognising the states that a loop has been in.

use alloc::collections::{BTreeMap, VecDeque};
use core::cmp::Ordering;

use super::{Erased, recover};
use crate::monads::Value;

pub(crate) trait StateIndex {
    /// The number that `state` was given before, or else `fresh`, which it keeps.
    fn number(&mut self, state: &Erased, fresh: usize) -> usize;
}

type Order<S> = fn(&S, &S) -> Ordering;

pub(super) struct SortedStates<S> {
    order: Order<S>,
    /// The states that were the least or the greatest when they came, in order. A counter only ever
    /// makes these, and they cost two comparisons at most.
    extremes: VecDeque<(S, usize)>,
    others: BTreeMap<Key<S>, usize>,
}

impl<S> SortedStates<S> {
    pub(super) fn new(order: Order<S>) -> Self {
        Self { order, extremes: VecDeque::new(), others: BTreeMap::new() }
    }
}

impl<S: Value> StateIndex for SortedStates<S> {
    fn number(&mut self, state: &Erased, fresh: usize) -> usize {
        let (state, order) = (recover::<S>(state.clone()), self.order);
        let compare = |(known, _): &(S, usize)| order(known, &state);
        if self.extremes.back().is_none_or(|last| compare(last).is_lt()) {
            self.extremes.push_back((state, fresh));
            return fresh;
        }
        if compare(&self.extremes[0]).is_gt() {
            self.extremes.push_front((state, fresh));
            return fresh;
        }
        match self.extremes.binary_search_by(compare) {
            Ok(position) => self.extremes[position].1,
            Err(_) => *self.others.entry(Key { state, order }).or_insert(fresh),
        }
    }
}

struct Key<S> {
    state: S,
    order: Order<S>,
}

impl<S> Ord for Key<S> {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.order)(&self.state, &other.state)
    }
}

impl<S> PartialOrd for Key<S> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<S> PartialEq for Key<S> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<S> Eq for Key<S> {}
