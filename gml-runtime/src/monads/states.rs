//! Recognising the states that a loop has been in.

use alloc::collections::{BTreeMap, VecDeque};
use alloc::{boxed::Box, rc::Rc};
use core::{cell::RefCell, cmp::Ordering, hash::Hash, mem};
use std::collections::HashMap;

use super::monad::map;
use super::{GuardedMonad, StateOrder, Value};
use crate::Sum;

pub(crate) trait StateTable<S> {
    /// The number that `state` was given before, or else `fresh`, which it keeps.
    fn number(&mut self, state: S, fresh: usize) -> usize;
}

pub(crate) type Table<S> = Box<dyn StateTable<S>>;

/// What is known of a state's type where its loop is written. It is not public API.
pub struct Recognition<S> {
    pub(super) order: StateOrder<S>,
    /// A table that was compiled for the type, and so is faster than one that calls `order`.
    own_table: Option<fn() -> Table<S>>,
}

impl<S> Recognition<S> {
    pub(crate) fn by(order: StateOrder<S>) -> Self {
        Self { order, own_table: None }
    }
}

impl<S: Value> Recognition<S> {
    pub(crate) fn by_ord() -> Self
    where
        S: Ord,
    {
        Self { order: Some(S::cmp), own_table: Some(|| Box::new(Sorted::new())) }
    }

    pub(crate) fn by_hash() -> Self
    where
        S: Hash + Eq,
    {
        Self { order: None, own_table: Some(|| Box::new(HashMap::new())) }
    }

    pub(super) fn new_table(&self) -> Option<Table<S>> {
        match self.own_table {
            Some(new_table) => Some(new_table()),
            None => Some(Box::new(SortedBy { order: self.order?, keys: Sorted::new() })),
        }
    }
}

impl<S: Hash + Eq> StateTable<S> for HashMap<S, usize> {
    fn number(&mut self, state: S, fresh: usize) -> usize {
        *self.entry(state).or_insert(fresh)
    }
}

enum Sorted<S> {
    /// While each new state is the least or the greatest, as a counter's is, it costs two
    /// comparisons at most.
    Row(VecDeque<(S, usize)>),
    Tree(BTreeMap<S, usize>),
}

impl<S> Sorted<S> {
    fn new() -> Self {
        Self::Row(VecDeque::new())
    }
}

impl<S: Ord> StateTable<S> for Sorted<S> {
    fn number(&mut self, state: S, fresh: usize) -> usize {
        let row = match self {
            Self::Tree(tree) => return *tree.entry(state).or_insert(fresh),
            Self::Row(row) => row,
        };
        let compare = |(known, _): &(S, usize)| known.cmp(&state);
        if row.back().is_none_or(|last| compare(last).is_lt()) {
            row.push_back((state, fresh));
        } else if compare(&row[0]).is_gt() {
            row.push_front((state, fresh));
        } else if let Ok(position) = row.binary_search_by(compare) {
            return row[position].1;
        } else {
            row.push_back((state, fresh));
            *self = Self::Tree(mem::take(row).into_iter().collect());
        }
        fresh
    }
}

type Order<S> = fn(&S, &S) -> Ordering;

struct SortedBy<S> {
    order: Order<S>,
    keys: Sorted<Key<S>>,
}

impl<S> StateTable<S> for SortedBy<S> {
    fn number(&mut self, state: S, fresh: usize) -> usize {
        self.keys.number(Key { state, order: self.order }, fresh)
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

/// Iterates in a monad that knows only `iterate`, which can be given an order but no hash.
///
/// So states that have only a table are ordered by when the table first saw them. It sees only
/// those that the monad compares.
pub(super) fn iterate_by_order<M: GuardedMonad, S: Value, T: Value>(
    start: S,
    order: StateOrder<S>,
    table: impl FnOnce() -> Option<Table<S>>,
    lap: impl Fn(S) -> M::Of<Sum<T, S>> + 'static,
) -> M::Of<T> {
    let Some(table) = order.is_none().then(table).flatten() else {
        return M::iterate(start, order, lap);
    };
    let start = Ranked { state: start, ranks: Rc::new(RefCell::new((table, 0))) };
    let order: Order<Ranked<S>> = |left, right| left.rank().cmp(&right.rank());
    M::iterate(start, Some(order), move |Ranked { state, ranks }| {
        map::<M, _, _>(lap(state), move |end: Sum<T, S>| match end {
            Sum::Inl(result) => Sum::Inl(result),
            Sum::Inr(state) => Sum::Inr(Ranked { state, ranks: ranks.clone() }),
        })
    })
}

/// A table, and the next rank to give.
type Ranks<S> = RefCell<(Table<S>, usize)>;

/// A state with its table, since a `StateOrder` can capture nothing.
#[derive(Clone)]
struct Ranked<S> {
    state: S,
    ranks: Rc<Ranks<S>>,
}

impl<S: Clone> Ranked<S> {
    fn rank(&self) -> usize {
        let (table, fresh) = &mut *self.ranks.borrow_mut();
        *fresh += 1;
        table.number(self.state.clone(), *fresh)
    }
}
