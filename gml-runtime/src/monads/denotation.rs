//! The meaning of a body in a monad.

use core::fmt;

use super::monad::map;
use super::{DefinesGuards, GuardedMonad, Value};
use crate::{Never, Outcome};

/// The meaning in `M` of a computation with result `R` and exception context `X`.
///
/// This is the type of `gml! { monad M; .. }`. If `X` says [`Guarded`](crate::Guarded), the
/// computation is guarded in that exception, in `M`'s sense.
#[must_use = "a denotation does nothing until it is run or read"]
pub struct Denotation<M: GuardedMonad, R: Value = (), X: Value = Never> {
    inner: M::Of<Outcome<R, X>>,
}

impl<M: GuardedMonad, R: Value, X: Value> Denotation<M, R, X> {
    /// The caller answers for each `Guarded` in `X`.
    pub(crate) fn new(inner: M::Of<Outcome<R, X>>) -> Self {
        Self { inner }
    }

    /// Defines an operation of your own monad, with your word that it is guarded wherever `X` says so.
    pub fn assume_guarded(_permit: M::Permit, inner: M::Of<Outcome<R, X>>) -> Self
    where
        M: DefinesGuards,
    {
        Self::new(inner)
    }

    /// The value in the monad.
    pub fn into_inner(self) -> M::Of<Outcome<R, X>> {
        self.inner
    }
}

impl<M: GuardedMonad, R: Value> Denotation<M, R> {
    /// Makes a value of the monad into a computation that raises nothing.
    pub fn lift(computation: M::Of<R>) -> Self {
        Self::new(map::<M, _, _>(computation, Outcome::Ret))
    }
}

impl<M: GuardedMonad, R: Value, X: Value> Clone for Denotation<M, R, X> {
    fn clone(&self) -> Self {
        Self::new(self.inner.clone())
    }
}

impl<M: GuardedMonad, R: Value, X: Value> fmt::Debug for Denotation<M, R, X> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Denotation").finish_non_exhaustive()
    }
}
