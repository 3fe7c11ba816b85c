//! The interface that the generic semantics asks of a monad.

use core::cmp::Ordering;

use crate::Sum;

/// What a monad can carry: a continuation may run later, and more than once.
pub trait Value: Clone + 'static {}

impl<T: Clone + 'static> Value for T {}

/// How to compare a loop's states, where their type is `Ord`.
pub type StateOrder<S> = Option<fn(&S, &S) -> Ordering>;

/// A monad with guarded iteration.
pub trait GuardedMonad: Sized + 'static {
    /// The computations with results in `T`.
    type Of<T: Value>: Value;

    /// The computation that gives `value` and does nothing else.
    fn unit<T: Value>(value: T) -> Self::Of<T>;

    /// Runs `first`, then `next` on each of its results.
    fn bind<T: Value, U: Value>(
        first: Self::Of<T>,
        next: impl Fn(T) -> Self::Of<U> + 'static,
    ) -> Self::Of<U>;

    /// Runs `lap` from `start`, and again on each `Inr` state, until it gives an `Inl` result.
    fn iterate<S: Value, T: Value>(
        start: S,
        order: StateOrder<S>,
        lap: impl Fn(S) -> Self::Of<Sum<T, S>> + 'static,
    ) -> Self::Of<T>;
}
