//! The built-in operations.
//!
//! An operation A → B\[C\] is a function whose computation either returns a B, or takes a step and
//! leaves with a C. Any function that returns such a computation is an operation too.

use core::marker::PhantomData;

use crate::frame::{Pred, Put, Tick, Wait};

/// Y → 0\[1\]: outputs `value`.
///
/// ```
/// # use gml::prelude::*;
/// let naturals = gml! { handleit n = zero() in { put(n) & raise n(succ(n)) } };
/// assert!(naturals.iter().take(3).eq([0, 1, 2]));
/// ```
#[inline(always)]
pub fn put<Y>(value: Y) -> Put<Y> {
    Put { value: Some(value) }
}

/// 1 → 0\[1\]: a silent step.
///
/// A loop that only ticks can be cancelled and timed out, but still keeps a core busy. A tick may suspend
/// the body where it stands. There it can be dropped, keeps its locks, and can miss a wake-up.
#[inline(always)]
pub fn tick<Y>() -> Tick<Y> {
    Tick { output: PhantomData }
}

/// F → 0\[F::Output\]: awaits `future`, then ticks. The tick may suspend the body with the result in hand.
///
/// ```
/// # use gml::prelude::*;
/// # async fn fetch() -> u32 { 7 }
/// let sevens = gml! {
///     loop {
///         let number = guard wait(fetch());
///         if number == 7 {
///             yield number;
///         }
///     }
/// };
/// assert_eq!(sevens.iter().next(), Some(7));
/// ```
#[inline(always)]
pub fn wait<Y, F: IntoFuture>(future: F) -> Wait<Y, F::IntoFuture> {
    Wait::new(future.into_future())
}

/// N → (1 + N)\[0\]: the predecessor, or `Inl(())` for zero. It takes no step.
#[inline(always)]
pub fn pred<Y>(n: u64) -> Pred<Y> {
    Pred { n, output: PhantomData }
}

/// The natural number 0.
#[must_use]
pub const fn zero() -> u64 {
    0
}

/// The successor of `n`.
///
/// # Panics
///
/// On overflow, in every profile.
#[must_use]
#[inline]
#[track_caller]
pub const fn succ(n: u64) -> u64 {
    n.checked_add(1).expect("`succ` overflowed `u64`")
}
