//! Computations as data.

use alloc::rc::Rc;
use core::{any::Any, marker::PhantomData, mem};

use super::Continuation;
use super::loops::{LoopBody, TypedLoop};
use super::nested_drop::drop_term;
use super::options::Options;
use crate::Sum;
use crate::monads::Value;
use crate::monads::states::Recognition;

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
    /// An output, or an operation of a resumption's functor.
    Put(Erased),
    Choose(Options),
    /// A computation of a resumption's base monad `M`, of type `M::Of<Erased>`.
    Lift(Erased),
}

impl Term {
    #[inline]
    pub(crate) fn then(self, next: Continuation) -> Self {
        Self::Bind(Rc::new(Bind { first: self, next }))
    }
}

pub(crate) struct Bind {
    first: Term,
    next: Continuation,
}

impl Bind {
    /// What nothing else holds is moved, not cloned.
    #[inline]
    pub(super) fn into_parts(mut self: Rc<Self>) -> (Term, Continuation) {
        match Rc::get_mut(&mut self) {
            Some(only) => (mem::take(&mut only.first), mem::take(&mut only.next)),
            None => (self.first.clone(), self.next.clone()),
        }
    }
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
    term: Term,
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

    pub(in crate::monads) fn into_term(mut self) -> Term {
        mem::take(&mut self.term)
    }
}

impl<M, T> Drop for Lazy<M, T> {
    #[inline]
    fn drop(&mut self) {
        // Most have given up their term by now.
        if !matches!(self.term, Term::Fail) {
            drop_term(mem::take(&mut self.term));
        }
    }
}

impl<M: 'static, T: Value> Lazy<M, T> {
    pub(in crate::monads) fn unit(value: T) -> Self {
        Self::new(Term::Unit(erase(value)))
    }

    pub(in crate::monads) fn bind<U>(self, next: impl Fn(T) -> Lazy<M, U> + 'static) -> Lazy<M, U> {
        let next = Continuation::Call(Rc::new(move |value| next(recover(value)).into_term()));
        Lazy::new(self.into_term().then(next))
    }

    pub(in crate::monads) fn iterate<S: Value, E: Value>(
        start: S,
        recognition: Recognition<S>,
        lap: impl Fn(S) -> Lazy<M, E> + 'static,
        split: fn(E) -> Sum<T, S>,
    ) -> Self {
        let body = TypedLoop { recognition, lap: move |state| lap(state).into_term(), split };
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
            Lazy::iterate(start, $crate::monads::states::Recognition::by(order), lap, |end| end)
        }

        fn iterate_for_gml<S: Value, E: Value, T: Value>(
            start: S,
            recognition: $crate::monads::states::Recognition<S>,
            lap: impl Fn(S) -> Self::Of<E> + 'static,
            split: fn(E) -> $crate::Sum<T, S>,
        ) -> Self::Of<T> {
            if Self::TAKES_SHORTCUTS {
                return Lazy::iterate(start, recognition, lap, split);
            }
            let lap = move |state| $crate::monads::monad::map::<Self, _, _>(lap(state), split);
            Lazy::iterate(start, recognition, lap, |end| end)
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
