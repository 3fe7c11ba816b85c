//! Loops, with their types erased.

use alloc::{boxed::Box, rc::Rc};
use core::{cell::RefCell, cmp::Ordering, marker::PhantomData};

use super::states::{SortedStates, StateIndex};
use super::{Continuation, Erased, Term, erase, recover};
use crate::Sum;
use crate::monads::{StateOrder, Value};

/// The arguments of `iterate`, less the first state.
pub(crate) trait LoopBody {
    fn lap(&self, state: Erased) -> Term;

    /// Tells a lap's result from its next state.
    fn split(&self, end: Erased) -> Sum<Erased, Erased>;

    /// `None` if the states have no order.
    fn compare(&self, left: &Erased, right: &Erased) -> Option<Ordering>;

    /// `None` if the states have no order.
    fn new_index(&self) -> Option<Box<dyn StateIndex>>;

    fn is_ordered(&self) -> bool;
}

pub(super) struct TypedLoop<S, T, F> {
    order: StateOrder<S>,
    lap: F,
    result: PhantomData<T>,
}

impl<S, T, F: Fn(S) -> Term> TypedLoop<S, T, F> {
    pub(super) fn new(order: StateOrder<S>, lap: F) -> Self {
        Self { order, lap, result: PhantomData }
    }
}

impl<S: Value, T: Value, F: Fn(S) -> Term> LoopBody for TypedLoop<S, T, F> {
    fn lap(&self, state: Erased) -> Term {
        (self.lap)(recover(state))
    }

    fn split(&self, end: Erased) -> Sum<Erased, Erased> {
        match recover::<Sum<T, S>>(end) {
            Sum::Inl(result) => Sum::Inl(erase(result)),
            Sum::Inr(state) => Sum::Inr(erase(state)),
        }
    }

    fn compare(&self, left: &Erased, right: &Erased) -> Option<Ordering> {
        Some(self.order?(left.downcast_ref()?, right.downcast_ref()?))
    }

    fn new_index(&self) -> Option<Box<dyn StateIndex>> {
        Some(Box::new(SortedStates::new(self.order?)))
    }

    fn is_ordered(&self) -> bool {
        self.order.is_some()
    }
}

/// One entry into a loop. Within it, the state alone decides what happens from the head on.
pub(crate) struct Activation {
    pub(crate) body: Rc<dyn LoopBody>,
    pub(crate) exit: Continuation,
    /// Only the reading that entered the loop can reach this, so readings do not disturb each other.
    states: RefCell<Option<Box<dyn StateIndex>>>,
}

impl Activation {
    pub(super) fn new(body: Rc<dyn LoopBody>, exit: Continuation) -> Self {
        Self { body, exit, states: RefCell::new(None) }
    }

    /// The number that `state` was given before, or else `fresh`, which it keeps.
    pub(super) fn number(&self, state: &Erased, fresh: usize) -> usize {
        let states = &mut *self.states.borrow_mut();
        if states.is_none() {
            *states = self.body.new_index();
        }
        match states {
            Some(states) => states.number(state, fresh),
            None => fresh,
        }
    }
}

impl Drop for Activation {
    fn drop(&mut self) {
        self.exit.release();
    }
}
