//! Computations as data.

use alloc::rc::Rc;
use core::{any::Any, marker::PhantomData, mem};

use super::Continuation;
use super::loops::{LoopBody, TypedLoop};
use super::options::Options;
use crate::Sum;
use crate::monads::{StateOrder, Value};

/// A value of a type that [`Lazy`] keeps track of.
pub(crate) type Erased = Rc<dyn Any>;

/// Marks the types of erased values. It rules out subtyping, since a subtype has another `TypeId`.
pub(crate) type Invariant<T> = PhantomData<fn(T) -> T>;

pub(crate) fn erase<T: Value>(value: T) -> Erased {
    Rc::new(value)
}

pub(crate) fn recover<T: Value>(value: Erased) -> T {
    match value.downcast::<T>() {
        Ok(value) => Rc::unwrap_or_clone(value),
        Err(_) => unreachable!("a term gives values of the type that it was built with"),
    }
}

#[derive(Clone, Default)]
pub(crate) enum Term {
    #[default]
    Fail,
    Unit(Erased),
    Bind(Rc<Bind>),
    /// A loop and its first state.
    Iterate(Rc<dyn LoopBody>, Erased),
    Put(Erased),
    Choose(Options),
    /// A computation of a resumption's base monad `M`, of type `M::Of<Erased>`.
    Lift(Erased),
}

impl Term {
    pub(crate) fn then(self, next: Continuation) -> Self {
        Self::Bind(Rc::new(Bind { first: self, next }))
    }
}

pub(crate) struct Bind {
    pub(super) first: Term,
    pub(super) next: Continuation,
}

impl Drop for Bind {
    /// The derived drop would recurse once for each bind nested to the left.
    fn drop(&mut self) {
        while let Term::Bind(inner) = &mut self.first
            && let Some(inner) = Rc::get_mut(inner)
        {
            self.first = mem::take(&mut inner.first);
        }
    }
}

/// A computation of the built-in monad `M` with results in `T`.
pub struct Lazy<M, T> {
    pub(in crate::monads) term: Term,
    types: Invariant<(M, T)>,
}

impl<M, T> Clone for Lazy<M, T> {
    fn clone(&self) -> Self {
        Self::new(self.term.clone())
    }
}

impl<M, T> Lazy<M, T> {
    pub(in crate::monads) fn new(term: Term) -> Self {
        Self { term, types: PhantomData }
    }
}

impl<M: 'static, T: Value> Lazy<M, T> {
    pub(in crate::monads) fn unit(value: T) -> Self {
        Self::new(Term::Unit(erase(value)))
    }

    pub(in crate::monads) fn bind<U>(self, next: impl Fn(T) -> Lazy<M, U> + 'static) -> Lazy<M, U> {
        let next = Continuation::Call(Rc::new(move |value| next(recover(value)).term));
        Lazy::new(self.term.then(next))
    }

    pub(in crate::monads) fn iterate<S: Value>(
        start: S,
        order: StateOrder<S>,
        lap: impl Fn(S) -> Lazy<M, Sum<T, S>> + 'static,
    ) -> Self {
        let body = TypedLoop::<S, T, _>::new(order, move |state| lap(state).term);
        Self::new(Term::Iterate(Rc::new(body), erase(start)))
    }

    pub(in crate::monads) fn choose(options: impl Iterator<Item = T> + 'static) -> Self {
        Self::new(Term::Choose(Options::new(options.map(erase))))
    }
}

/// The items of a `GuardedMonad` that records everything and leaves the meaning to its readers.
macro_rules! lazy_monad {
    () => {
        lazy_monad!(without iterate);

        fn iterate<S: Value, T: Value>(
            start: S,
            order: $crate::monads::StateOrder<S>,
            lap: impl Fn(S) -> Self::Of<$crate::Sum<T, S>> + 'static,
        ) -> Self::Of<T> {
            Lazy::iterate(start, order, lap)
        }
    };
    (without iterate) => {
        type Of<T: Value> = Lazy<Self, T>;

        fn unit<T: Value>(value: T) -> Self::Of<T> {
            Lazy::unit(value)
        }

        fn bind<T: Value, U: Value>(
            first: Self::Of<T>,
            next: impl Fn(T) -> Self::Of<U> + 'static,
        ) -> Self::Of<U> {
            first.bind(next)
        }
    };
}

pub(crate) use lazy_monad;
