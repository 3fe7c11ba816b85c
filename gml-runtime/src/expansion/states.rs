//! How a least fixpoint tells that a loop has been in a state before.

use core::hash::Hash;

use super::ladder::Ladder;
use crate::monads::Value;
use crate::monads::states::Recognition;

// `Ord` comes first: a type that is still open takes the first rung, and must then meet its bound.
impl<S: Ord> Ladder<S, 0> {
    pub fn recognise_for_gml(&self) -> Recognition<S>
    where
        S: Value,
    {
        Recognition::by_ord()
    }
}

impl<S: Hash + Eq> Ladder<S, 1> {
    pub fn recognise_for_gml(&self) -> Recognition<S>
    where
        S: Value,
    {
        Recognition::by_hash()
    }
}

impl<S> Ladder<S, 2> {
    pub fn recognise_for_gml(&self) -> Recognition<S> {
        Recognition::by(None)
    }
}
