//! How a least fixpoint tells that a loop has been in a state before.

use super::dispatch::Ladder;
use crate::monads::StateOrder;

impl<S: Ord> Ladder<S, 0> {
    pub fn order(&self) -> StateOrder<S> {
        Some(S::cmp)
    }
}

impl<S> Ladder<S, 1> {
    pub fn order(&self) -> StateOrder<S> {
        None
    }
}
