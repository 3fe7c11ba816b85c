//! The meaning of a body in a monad.

use core::{fmt, ops::Deref};

use super::engine::{Lazy, Thread};
use super::monad::map;
use super::{DEFAULT_LIMIT, DefinesGuards, GuardedMonad, Value};
use crate::{Never, Outcome};

/// The meaning in `M` of a computation with result `R` and exception context `X`.
///
/// This is the type of `gml! { monad M; .. }`. If `X` says [`Guarded`](crate::Guarded), the
/// computation is guarded in that exception, in `M`'s sense.
#[must_use = "a denotation does nothing until it is run or read"]
pub struct Denotation<M: GuardedMonad, R: Value = (), X: Value = Never>(MoreReaders<M, R, X>);

/// The readers that one monad borrows from another. Call them on a [`Denotation`].
///
/// A reader can settle an open monad: for a generic `f`, `f().traces(2)` reads it in `FiniteTraces`.
/// A second `Denotation::traces` would make that ambiguous, so the others stand here, behind `Deref`.
pub struct MoreReaders<M: GuardedMonad, R: Value = (), X: Value = Never> {
    inner: M::Of<Outcome<R, X>>,
    pub(super) limit: usize,
}

impl<M: GuardedMonad, R: Value, X: Value> Deref for Denotation<M, R, X> {
    type Target = MoreReaders<M, R, X>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<M: GuardedMonad, R: Value, X: Value> Denotation<M, R, X> {
    /// The caller answers for each `Guarded` in `X`.
    pub(crate) fn new(inner: M::Of<Outcome<R, X>>) -> Self {
        Self(MoreReaders { inner, limit: DEFAULT_LIMIT })
    }

    /// Defines an operation of your own monad, with your word that it is guarded wherever `X` says so.
    ///
    /// The built-in monads issue no permit:
    ///
    /// ```compile_fail,E0277
    /// use gml::monads::{Denotation, GuardedMonad, Outputs};
    /// use gml::{Guarded, Outcome};
    ///
    /// let raise_at_once = Outputs::<u8>::unit(Outcome::Raise(Guarded::Here(())));
    /// Denotation::<Outputs<u8>, (), Guarded<()>>::assume_guarded(todo!(), raise_at_once);
    /// ```
    pub fn assume_guarded(_permit: M::Permit, inner: M::Of<Outcome<R, X>>) -> Self
    where
        M: DefinesGuards,
    {
        Self::new(inner)
    }

    /// Sets how far this denotation's readers explore, in place of [`DEFAULT_LIMIT`].
    ///
    /// One reading makes at most `limit` laps, over all loops. It also does at most `4 * limit` units
    /// of other work, and 64 more for each lap; a unit is one bind, option or listed output. The
    /// limit of a denotation that another one runs plays no part.
    ///
    /// ```
    /// use gml::monads::{Powerset, choose};
    ///
    /// let digits = choose::<Powerset, _>(0..10);
    /// assert_eq!(digits.results().unwrap().len(), 10);
    /// assert_eq!(digits.with_limit(2).results().unwrap_err().limit(), 2);
    /// ```
    pub fn with_limit(self, limit: usize) -> Self {
        Self(MoreReaders { limit, ..self.0 })
    }

    /// The value in the monad.
    ///
    /// `Denotation::<M, _>::lift(denotation.into_inner())` has the exceptions among its results, for
    /// the readers that take no exception context.
    pub fn into_inner(self) -> M::Of<Outcome<R, X>> {
        self.0.inner
    }
}

impl<M: GuardedMonad, R: Value, X: Value> MoreReaders<M, R, X> {
    /// A thread at the start of this computation, which gives an `Outcome<R, X>`.
    pub(super) fn thread(&self) -> Thread
    where
        M: GuardedMonad<Of<Outcome<R, X>> = Lazy<M, Outcome<R, X>>>,
    {
        Thread::new(self.inner.clone().into_term())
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
        Self::new(self.inner.clone()).with_limit(self.limit)
    }
}

impl<M: GuardedMonad, R: Value, X: Value> fmt::Debug for Denotation<M, R, X> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Denotation").finish_non_exhaustive()
    }
}

impl<M: GuardedMonad, R: Value, X: Value> fmt::Debug for MoreReaders<M, R, X> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("MoreReaders").finish_non_exhaustive()
    }
}
