//! The functors that say which operations a resumption has.

use alloc::rc::Rc;
use core::marker::PhantomData;

use super::engine::{Erased, Lazy, Term, erase, recover};
use super::{Denotation, GeneralResumption, GuardedMonad, Value};
use crate::{Guarded, Never, Outcome, Sum};

/// The Σ of a [`GeneralResumption`]: one operation, and what follows it.
///
/// An operation with the argument `P` and the reply `C` is the summand `(P, Rc<dyn Fn(C) -> T>)`.
/// [`perform`](Self::perform) has an example.
///
/// # Laws
///
/// `map(layer, |t| t)` is `layer`, and `map(map(layer, f), g)` is `map(layer, |t| g(f(t)))`.
pub trait Functor: Sized + 'static {
    /// One operation, with a `T` for each way in which it can go on.
    type Of<T: Value>: Value;

    /// Applies `function` to each of those, now or on demand.
    fn map<T: Value, U: Value>(
        layer: Self::Of<T>,
        function: impl Fn(T) -> U + 'static,
    ) -> Self::Of<U>;

    /// Σ C → 0\[C\]: performs an operation, which is a guard, in the resumptions over any base `M`.
    ///
    /// ```
    /// use gml::monads::{Functor, GeneralResumption, Identity, Value};
    /// use gml::prelude::*;
    ///
    /// /// Σγ = γ × γ: a fork in a binary tree.
    /// enum Fork {}
    ///
    /// impl Functor for Fork {
    ///     type Of<T: Value> = [T; 2];
    ///
    ///     fn map<T: Value, U: Value>(fork: [T; 2], function: impl Fn(T) -> U + 'static) -> [U; 2] {
    ///         fork.map(function)
    ///     }
    /// }
    ///
    /// type Trees = GeneralResumption<Identity, Fork>;
    ///
    /// let comb = gml! {
    ///     monad Trees;
    ///     handleit depth = 0 in {
    ///         if guard Fork::perform([true, false]) { ret depth } else { raise depth(depth + 1) }
    ///     }
    /// };
    /// let Sum::Inr([_, right]) = Trees::out(comb.into_inner()) else { panic!() };
    /// let Sum::Inr([left, _]) = Trees::out(right) else { panic!() };
    /// assert!(matches!(Trees::out(left), Sum::Inl(Outcome::Ret(1))));
    /// ```
    fn perform<M: GuardedMonad, C: Value>(
        operation: Self::Of<C>,
    ) -> Denotation<GeneralResumption<M, Self>, Never, Guarded<C>> {
        let performed = Self::record_for_gml::<GeneralResumption<M, Self>, C>(operation);
        Denotation::new(performed.bind(|reply| Lazy::unit(Outcome::Raise(Guarded::Here(reply)))))
    }

    /// Makes a term of an operation.
    #[doc(hidden)]
    fn record_for_gml<M: 'static, T: Value>(operation: Self::Of<T>) -> Lazy<M, T> {
        Lazy::new(Term::Put(erase(Self::map(operation, erase))))
    }

    /// Gives back what such a term holds.
    #[doc(hidden)]
    fn replay_for_gml(recorded: Erased) -> Self::Of<Erased> {
        recover(recorded)
    }
}

/// The functor A × γ: an output, and what follows it.
#[derive(Debug, Clone, Copy)]
pub struct Puts<A>(Never, PhantomData<A>);

impl<A: Value> Functor for Puts<A> {
    type Of<T: Value> = (A, T);

    fn map<T: Value, U: Value>(
        (output, rest): (A, T),
        function: impl Fn(T) -> U + 'static,
    ) -> (A, U) {
        (output, function(rest))
    }

    // The readers of traces and processes expect a term to hold the output alone.
    fn record_for_gml<M: 'static, T: Value>((output, rest): (A, T)) -> Lazy<M, T> {
        Lazy::<M, ()>::new(Term::Put(erase(output))).bind(move |()| Lazy::unit(rest.clone()))
    }

    fn replay_for_gml(output: Erased) -> (A, Erased) {
        (recover(output), erase(()))
    }
}

/// The functor Y × γ + Q × γᴬ: an output and what follows it, or a question and what follows each answer.
#[derive(Debug, Clone, Copy)]
pub struct Asks<Q, A, Y>(Never, PhantomData<(Q, A, Y)>);

impl<Q: Value, A: Value, Y: Value> Functor for Asks<Q, A, Y> {
    type Of<T: Value> = Sum<(Y, T), (Q, Rc<dyn Fn(A) -> T>)>;

    fn map<T: Value, U: Value>(
        layer: Self::Of<T>,
        function: impl Fn(T) -> U + 'static,
    ) -> Self::Of<U> {
        match layer {
            Sum::Inl((output, rest)) => Sum::Inl((output, function(rest))),
            Sum::Inr((question, rest)) => {
                Sum::Inr((question, Rc::new(move |answer| function(rest(answer)))))
            }
        }
    }
}
