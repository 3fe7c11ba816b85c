//! Loops, with their types erased.

use alloc::{boxed::Box, rc::Rc};
use core::{cell::RefCell, cmp::Ordering};

use super::{Continuation, Erased, Term, erase, recover};
use crate::Sum;
use crate::monads::Value;
use crate::monads::states::{Recognition, StateTable, Table};

/// The arguments of `iterate`, less the first state.
pub(crate) trait LoopBody {
    fn lap(&self, state: Erased) -> Term;

    /// Tells a lap's result from its next state.
    fn split(&self, end: Erased) -> Sum<Erased, Erased>;

    /// `None` if the states have no order.
    fn compare(&self, left: &Erased, right: &Erased) -> Option<Ordering>;

    /// `None` if the states cannot be recognised.
    fn new_table(&self) -> Option<Table<Erased>>;

    fn is_ordered(&self) -> bool;
}

/// `E` is the type of a lap's ends.
pub(super) struct TypedLoop<S, E, T, F> {
    pub(super) recognition: Recognition<S>,
    pub(super) lap: F,
    pub(super) split: fn(E) -> Sum<T, S>,
}

impl<S: Value, E: Value, T: Value, F: Fn(S) -> Term> LoopBody for TypedLoop<S, E, T, F> {
    fn lap(&self, state: Erased) -> Term {
        (self.lap)(recover(state))
    }

    fn split(&self, end: Erased) -> Sum<Erased, Erased> {
        match (self.split)(recover(end)) {
            Sum::Inl(result) => Sum::Inl(erase(result)),
            Sum::Inr(state) => Sum::Inr(erase(state)),
        }
    }

    fn compare(&self, left: &Erased, right: &Erased) -> Option<Ordering> {
        Some(self.recognition.order?(left.downcast_ref()?, right.downcast_ref()?))
    }

    fn new_table(&self) -> Option<Table<Erased>> {
        Some(Box::new(TypedTable(self.recognition.new_table()?)))
    }

    fn is_ordered(&self) -> bool {
        self.recognition.order.is_some()
    }
}

struct TypedTable<S>(Table<S>);

impl<S: Value> StateTable<Erased> for TypedTable<S> {
    fn number(&mut self, state: Erased, fresh: usize) -> usize {
        self.0.number(recover(state), fresh)
    }
}

/// One entry into a loop. Within it, the state alone decides what happens from the head on.
pub(crate) struct Activation {
    pub(crate) body: Rc<dyn LoopBody>,
    pub(crate) exit: Continuation,
    /// Only the reading that entered the loop can reach this, so readings do not disturb each other.
    states: RefCell<Option<Table<Erased>>>,
}

impl Activation {
    pub(super) fn new(body: Rc<dyn LoopBody>, exit: Continuation) -> Self {
        Self { body, exit, states: RefCell::new(None) }
    }

    /// The number that `state` was given before, or else `fresh`, if states can be recognised.
    pub(super) fn number(&self, state: &Erased, fresh: usize) -> Option<usize> {
        let states = &mut *self.states.borrow_mut();
        if states.is_none() {
            *states = self.body.new_table();
        }
        Some(states.as_mut()?.number(state.clone(), fresh))
    }
}

impl Drop for Activation {
    fn drop(&mut self) {
        self.exit.release();
    }
}
