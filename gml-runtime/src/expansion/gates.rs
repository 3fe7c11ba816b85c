//! Branches that are dead to the borrow checker, though the type checker takes them for live.
//!
//! The problem: the expansion needs branches that count for nothing, in the borrow check and for `Send`.
//! Code after a call of type `!` is such, but it draws the lint `unreachable_code`, and an expansion
//! must not `allow` a lint that its user may have forbidden.
//!
//! The trick: the lint fires only if the call's type is known to be `!` when the type checker gets there.
//! A [`Gate`]'s type is settled later, by code that comes after the branch.

use core::marker::PhantomData;

use crate::coroutine::Bang;

/// The way into a branch. `T` is `()` if the branch is live, and `!` if it is dead.
pub struct Gate<T>(PhantomData<fn() -> T>);

impl<T> Clone for Gate<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Gate<T> {}

#[inline(always)]
pub fn gate<T>() -> Gate<T> {
    Gate(PhantomData)
}

impl<T> Gate<T> {
    #[inline(always)]
    pub fn enter(self) -> T
    where
        T: Passage,
    {
        T::pass()
    }
}

impl Gate<Bang> {
    /// Settles that the branches behind this gate are dead.
    #[inline(always)]
    pub fn shut(self) {}
}

pub trait Passage {
    fn pass() -> Self;
}

impl Passage for () {
    #[inline(always)]
    fn pass() {}
}

impl Passage for Bang {
    fn pass() -> Self {
        unreachable!("an expansion enters a shut gate only in a branch that is never taken")
    }
}

/// An answer about a type. Of the two branches that depend on it, it leaves only one live.
#[derive(Clone, Copy)]
pub struct Answer<const IS_YES: bool>;

impl<const IS_YES: bool> Answer<IS_YES> {
    #[inline(always)]
    pub fn is_yes(self) -> bool {
        IS_YES
    }
}

impl Answer<true> {
    #[inline(always)]
    pub fn settle(self, _if_yes: Gate<()>, _if_no: Gate<Bang>) {}
}

impl Answer<false> {
    #[inline(always)]
    pub fn settle(self, _if_yes: Gate<Bang>, _if_no: Gate<()>) {}
}
