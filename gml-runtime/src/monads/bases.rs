//! The base monads of the built-in resumptions.

use super::engine::{Dialect, Erased, Lazy, Term, lazy_monad, recover};
use super::monad::unguarded_lap;
use super::{GuardedMonad, StateOrder, Value};
use crate::Sum;

/// The identity monad, the base of [`Outputs`](super::Outputs). Its guardedness is vacuous.
#[derive(Debug, Clone, Copy)]
pub enum Identity {}

/// Finite sets, the base of [`Process`](super::Process). Its guardedness is vacuous, since a loop
/// could make an infinite set.
#[derive(Debug, Clone, Copy)]
pub enum FinitePowerset {}

/// Countable sets, the base of [`CountableProcess`](super::CountableProcess). Iteration is total, by
/// least fixpoints.
#[derive(Debug, Clone, Copy)]
pub enum CountablePowerset {}

impl GuardedMonad for Identity {
    type Of<T: Value> = T;

    fn unit<T: Value>(value: T) -> T {
        value
    }

    fn bind<T: Value, U: Value>(first: T, next: impl Fn(T) -> U + 'static) -> U {
        next(first)
    }

    fn iterate<S: Value, T: Value>(
        start: S,
        _: StateOrder<S>,
        lap: impl Fn(S) -> Sum<T, S> + 'static,
    ) -> T {
        only_lap::<Self, S, T>(lap(start))
    }
}

impl GuardedMonad for FinitePowerset {
    lazy_monad!(without iterate);

    fn iterate<S: Value, T: Value>(
        start: S,
        _: StateOrder<S>,
        lap: impl Fn(S) -> Self::Of<Sum<T, S>> + 'static,
    ) -> Self::Of<T> {
        only_lap::<Self, S, T>(Lazy::unit(start).bind(lap))
    }
}

impl GuardedMonad for CountablePowerset {
    lazy_monad!();
}

/// Under vacuous guardedness a lap never asks for another.
fn only_lap<M: GuardedMonad, S: Value, T: Value>(lap: M::Of<Sum<T, S>>) -> M::Of<T> {
    M::bind(lap, |end: Sum<T, S>| match end {
        Sum::Inl(result) => M::unit(result),
        Sum::Inr(_) => unguarded_lap(),
    })
}

/// A base whose computations the machine runs itself.
pub(super) trait BuiltIn: GuardedMonad {
    const DIALECT: Dialect;
}

impl BuiltIn for Identity {
    const DIALECT: Dialect =
        Dialect { total: false, splice: |base| Term::Unit(recover::<Erased>(base)) };
}

impl BuiltIn for FinitePowerset {
    const DIALECT: Dialect = Dialect { total: false, splice: splice_lazy::<Self> };
}

impl BuiltIn for CountablePowerset {
    const DIALECT: Dialect = Dialect { total: true, splice: splice_lazy::<Self> };
}

/// The base's term runs in place. Its results are erased twice, and the resumption expects once.
fn splice_lazy<M: 'static>(base: Erased) -> Term {
    let unwrap = |result| Lazy::<M, Erased>::new(Term::Unit(result));
    recover::<Lazy<M, Erased>>(base).bind(unwrap).into_term()
}
