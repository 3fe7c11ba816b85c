//! Asking whether a type has a trait, which the macro cannot see.
//!
//! Method lookup answers: it passes over an impl whose bounds fail, and goes on through `Deref` to the
//! next type. So each question is a method with one impl on each rung, and the first that fits wins.
//!
//! A user's trait could offer a method of the same name, and win too. So the names are unlikely ones, and
//! an answer that the check relies on has a type that only these impls can make.

use core::marker::PhantomData;
use core::ops::Deref;

use crate::frame::Invariant;

/// Asks about `T` in turn: rung 0 first, then what it dereferences to.
pub struct Ladder<T, const RUNG: u8>(Invariant<T>);

impl<T> Ladder<T, 0> {
    pub(super) const FIRST: Self = Ladder(PhantomData);
}

impl<T> Deref for Ladder<T, 0> {
    type Target = Ladder<T, 1>;

    #[inline(always)]
    fn deref(&self) -> &Ladder<T, 1> {
        &Ladder(PhantomData)
    }
}

impl<T> Deref for Ladder<T, 1> {
    type Target = Ladder<T, 2>;

    #[inline(always)]
    fn deref(&self) -> &Ladder<T, 2> {
        &Ladder(PhantomData)
    }
}

impl<T> Deref for Ladder<T, 2> {
    type Target = Ladder<T, 3>;

    #[inline(always)]
    fn deref(&self) -> &Ladder<T, 3> {
        &Ladder(PhantomData)
    }
}

/// Starts a question about a value's type.
#[inline(always)]
pub fn ask<T>(_: &T) -> Ladder<T, 0> {
    Ladder::FIRST
}
