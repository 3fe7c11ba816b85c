//! The functors that say which operations a resumption has.

use alloc::rc::Rc;
use core::marker::PhantomData;

use super::Value;
use super::engine::{Erased, Lazy, Term, erase, recover};
use crate::{Never, Sum};

/// The Σ of a [`GeneralResumption`](super::GeneralResumption): one operation, and what follows it.
///
/// An operation with the argument `P` and the reply `C` is the summand `(P, Rc<dyn Fn(C) -> T>)`.
/// [`GeneralResumption::perform`](super::GeneralResumption::perform) has an example.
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
