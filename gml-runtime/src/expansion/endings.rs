//! Whether an iterator ends, and whether a call of `Err` is sure to fail.

use core::marker::PhantomData;

use super::gates::Answer;
use super::ladder::Ladder;
use crate::Finite;
use crate::frame::Invariant;

/// Whether the iterator `I` is known to end. Only this module makes one.
pub struct Evidence<I, const ENDS: bool>(Invariant<I>);

/// Takes the evidence for this very iterator.
#[inline(always)]
pub fn ends<I, const ENDS: bool>(_: &I, _: Evidence<I, ENDS>) -> Answer<ENDS> {
    Answer
}

#[inline(always)]
pub fn must_end<I>(_: &I, _: Evidence<I, true>) {}

// `Finite` comes first: a range of an integer type that is still open is `Finite` in any case.
impl<I: Finite> Ladder<I, 0> {
    #[inline(always)]
    pub fn ends_for_gml(&self) -> Evidence<I, true> {
        Evidence(PhantomData)
    }

    #[inline(always)]
    pub fn must_end_for_gml(&self) -> Evidence<I, true> {
        Evidence(PhantomData)
    }
}

impl<I: ExactSizeIterator> Ladder<I, 1> {
    #[inline(always)]
    pub fn ends_for_gml(&self) -> Evidence<I, true> {
        Evidence(PhantomData)
    }

    #[inline(always)]
    pub fn must_end_for_gml(&self) -> Evidence<I, true> {
        Evidence(PhantomData)
    }
}

impl<I> Ladder<I, 2> {
    #[inline(always)]
    pub fn ends_for_gml(&self) -> Evidence<I, false> {
        Evidence(PhantomData)
    }

    /// The bound has failed on the first rung already. It is here for its message.
    pub fn must_end_for_gml(&self) -> Evidence<I, true>
    where
        I: Finite,
    {
        Evidence(PhantomData)
    }
}

/// Starts the question whether `written` is std's `Err`, which is given as `real`. Each function has a
/// type of its own, so the two are one function if they have one type.
#[inline(always)]
pub fn compare<W, R, T, E>(_written: &W, _real: R) -> Ladder<(W, R, T, E), 0>
where
    R: FnOnce(E) -> Result<T, E>,
{
    Ladder::FIRST
}

impl<F, T, E> Ladder<(F, F, T, E), 0> {
    #[inline(always)]
    pub fn is_err_for_gml(&self) -> Answer<true> {
        Answer
    }
}

// Nothing else says what the types of the unused `Err` are.
impl<W, R> Ladder<(W, R, (), ()), 1> {
    #[inline(always)]
    pub fn is_err_for_gml(&self) -> Answer<false> {
        Answer
    }
}

/// Follows `Err(e)?`. It is not typed `!`, so that the code after it draws no new warning.
#[cold]
pub fn path_has_ended() {
    unreachable!("`?` never goes on after an `Err`");
}
