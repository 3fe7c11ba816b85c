//! The paper's denotational semantics, one method for each rule. The `monad M;` expansion is
//! written in these, and none of them is public API.
//!
//! Γ is what a closure captures, so strength and distributivity are Rust's own. A closure is cloned
//! for each run, which lets it use up its variables.

use core::marker::PhantomData;

use super::effect::Effect;
use super::states::Recognition;
use super::{Denotation, GuardedMonad, InterpretAsk, InterpretPut, Value};
use crate::frame::Checked;
use crate::{Guarded, Never, Outcome, Put, Sum, Unguarded};

/// ⟦Δ | Γ ⊢ p : A⟧ at one valuation: an element of T(A + Δ).
pub enum Term<M: GuardedMonad, A: Value, D: Value> {
    /// The unit of this outcome.
    Unit(Outcome<A, D>),
    Other(M::Of<Outcome<A, D>>),
}

impl<M: GuardedMonad, A: Value, D: Value> Term<M, A, D> {
    fn into_monad(self) -> M::Of<Outcome<A, D>> {
        match self {
            Self::Unit(outcome) => M::unit(outcome),
            Self::Other(computation) => computation,
        }
    }

    /// The monad's bind. A shortcut nests no deeper than the body's text, since `close` takes none.
    fn then<B: Value, E: Value>(
        self,
        next: impl Fn(Outcome<A, D>) -> Term<M, B, E> + 'static,
    ) -> Term<M, B, E> {
        match self {
            Self::Unit(outcome) if M::TAKES_SHORTCUTS => next(outcome),
            _ => Term::Other(M::bind(self.into_monad(), move |outcome| next(outcome).into_monad())),
        }
    }
}

/// A closure that may be run again.
pub trait Again: Clone + 'static {}

impl<F: Clone + 'static> Again for F {}

pub struct Semantics<M>(PhantomData<fn() -> M>);

impl<M> Clone for Semantics<M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M> Copy for Semantics<M> {}

pub struct Seal<M>(PhantomData<fn() -> M>);

impl Checked {
    /// Gives the two ends of one body in the monad `M`.
    pub fn open_in<M: GuardedMonad>(self) -> (Semantics<M>, Seal<M>) {
        (Semantics(PhantomData), Seal(PhantomData))
    }
}

impl<M: GuardedMonad> Seal<M> {
    /// The rule (lambda). The body waits behind a bind, so a lazy monad runs none of it yet.
    pub fn close<R: Value, X: Value, F>(self, body: F) -> Denotation<M, R, X>
    where
        F: FnOnce() -> Term<M, R, X> + Again,
    {
        Denotation::new(M::bind(M::unit(()), move |()| body.clone()().into_monad()))
    }
}

impl<M: GuardedMonad> Semantics<M> {
    /// (ret): η inl.
    pub fn ret<A: Value, D: Value>(self, value: A) -> Term<M, A, D> {
        Term::Unit(Outcome::Ret(value))
    }

    /// (raise): η inr, on a payload that is already injected into Δ.
    pub fn raise<A: Value, D: Value>(self, exception: D) -> Term<M, A, D> {
        Term::Unit(Outcome::Raise(exception))
    }

    /// `tick() & raise e`, for total guardedness.
    pub fn raise_after<A: Value, D: Value>(
        self,
        tick: impl Effect<M>,
        exception: D,
    ) -> Term<M, A, D> {
        self.gcase(tick, move |_| self.raise(exception))
    }

    /// (init).
    pub fn init<A: Value, D: Value>(self, never: Never) -> Term<M, A, D> {
        match never {}
    }

    /// (do): `stages(None)` is p, and `stages(Some(x))` is q.
    pub fn bind<A: Value, B: Value, D: Value, F>(self, stages: F) -> Term<M, B, D>
    where
        F: FnOnce(Option<A>) -> Sum<Term<M, A, D>, Term<M, B, D>> + Again,
    {
        first(&stages).then(move |outcome| match outcome {
            Outcome::Ret(value) => second(&stages, value),
            Outcome::Raise(exception) => self.raise(exception),
        })
    }

    /// (gcase) and (app): `rest` has a branch for each exit of the operation.
    pub fn gcase<E: Effect<M>, A: Value, D: Value, F>(self, operation: E, rest: F) -> Term<M, A, D>
    where
        F: FnOnce(Outcome<E::Returns, E::Raises>) -> Term<M, A, D> + Again,
    {
        match operation.known_outcome() {
            Some(outcome) => rest(outcome),
            None => Term::Other(operation.then(move |outcome| rest.clone()(outcome).into_monad())),
        }
    }

    /// (handle): `stages(None)` is p, and `stages(Some(e))` is q.
    pub fn handle<E: Value, A: Value, D: Value, F>(self, stages: F) -> Term<M, A, D>
    where
        F: FnOnce(Option<E>) -> Sum<Term<M, A, Unguarded<E, D>>, Term<M, A, D>> + Again,
    {
        first(&stages).then(move |outcome| match outcome {
            Outcome::Ret(value) => self.ret(value),
            Outcome::Raise(Unguarded::Next(exception)) => self.raise(exception),
            Outcome::Raise(Unguarded::Here(payload)) => second(&stages, payload),
        })
    }

    /// (iter): reassociates A + (Δ + E) to (A + Δ) + E, and iterates.
    pub fn handleit<E: Value, A: Value, D: Value, F>(
        self,
        recognition: Recognition<E>,
        start: E,
        lap: F,
    ) -> Term<M, A, D>
    where
        F: FnOnce(E) -> Term<M, A, Guarded<E, D>> + Again,
    {
        let lap = move |state| lap.clone()(state).into_monad();
        Term::Other(M::iterate_for_gml(start, recognition, lap, |outcome| match outcome {
            Outcome::Ret(value) => Sum::Inl(Outcome::Ret(value)),
            Outcome::Raise(Guarded::Next(exception)) => Sum::Inl(Outcome::Raise(exception)),
            Outcome::Raise(Guarded::Here(state)) => Sum::Inr(state),
        }))
    }

    /// Has a lap's types inferred before the expansion asks how its states can be recognised.
    pub fn lap<E: Value, A: Value, D: Value, F>(self, _start: &E, lap: F) -> F
    where
        F: FnOnce(E) -> Term<M, A, Guarded<E, D>>,
    {
        lap
    }

    /// The operation of `yield`, whose operand coerces to the monad's outputs.
    pub fn put<Y>(self, output: Y) -> Put<Y>
    where
        M: InterpretPut<Output = Y>,
    {
        crate::ops::put(output)
    }

    /// The header `asks Q => A;`, which only holds the monad to these types.
    pub fn asks<Q, A>(self)
    where
        M: InterpretAsk<Question = Q, Answer = A>,
    {
    }

    /// For `x: A <- p`.
    pub fn of_type<A: Value, D: Value>(self, term: Term<M, A, D>) -> Term<M, A, D> {
        term
    }

    /// For a branch that is never taken.
    pub fn any<A: Value, D: Value>(self) -> Term<M, A, D> {
        after_error()
    }
}

fn first<T, P, Q>(stages: &(impl FnOnce(Option<T>) -> Sum<P, Q> + Clone)) -> P {
    match stages.clone()(None) {
        Sum::Inl(term) => term,
        Sum::Inr(_) => unreachable!("the expansion answers `None` with the first term"),
    }
}

fn second<T, P, Q>(stages: &(impl FnOnce(Option<T>) -> Sum<P, Q> + Clone), value: T) -> Q {
    match stages.clone()(Some(value)) {
        Sum::Inr(term) => term,
        Sum::Inl(_) => unreachable!("the expansion answers `Some` with the second term"),
    }
}

/// Stands in for code that has been refused.
pub fn after_error<T>() -> T {
    unreachable!("this code is in an expansion that did not compile, or in a branch not taken")
}

/// `?`, which stable Rust cannot take apart: the value, or the result `R` to return.
#[diagnostic::on_unimplemented(
    message = "`?` on `{Self}` cannot give this body's result `{R}`",
    note = "under a `monad` header, `?` takes a `Result` in a body that gives one, or an `Option` likewise"
)]
pub trait Question<R> {
    /// What `?` gives if it goes on.
    type Value;

    /// Goes on, or returns.
    fn branch(self) -> Sum<Self::Value, R>;
}

impl<T, U> Question<Option<U>> for Option<T> {
    type Value = T;

    fn branch(self) -> Sum<T, Option<U>> {
        self.map_or(Sum::Inr(None), Sum::Inl)
    }
}

impl<T, U, E, F: From<E>> Question<Result<U, F>> for Result<T, E> {
    type Value = T;

    fn branch(self) -> Sum<T, Result<U, F>> {
        self.map_or_else(|error| Sum::Inr(Err(error.into())), Sum::Inl)
    }
}
