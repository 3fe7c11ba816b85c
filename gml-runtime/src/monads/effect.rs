//! The interpretation ⟦f⟧ of what a body can run.

use super::{Denotation, GuardedMonad, InterpretAsk, InterpretPut, InterpretTick, Value};
use crate::frame::Ask;
use crate::{Guarded, Never, Outcome, Pred, Put, Sum, Tick};

#[diagnostic::on_unimplemented(
    message = "`{Self}` has no meaning in the monad `{M}`",
    label = "expected `put`, `tick`, `pred`, `ask`, or a `Denotation` in the same monad",
    note = "give a function's body the same `monad` header, and bind a plain value with `let`"
)]
pub trait Effect<M: GuardedMonad> {
    type Returns: Value;
    type Raises: Value;

    /// The outcome, if ⟦f⟧ is its unit and the monad takes shortcuts.
    fn known_outcome(&self) -> Option<Outcome<Self::Returns, Self::Raises>> {
        None
    }

    /// ⟦f⟧, followed by `rest`.
    fn then<T: Value>(
        self,
        rest: impl Fn(Outcome<Self::Returns, Self::Raises>) -> M::Of<T> + 'static,
    ) -> M::Of<T>;
}

type Stepped = Outcome<Never, Guarded<()>>;

const STEPPED: Stepped = Outcome::Raise(Guarded::Here(()));

impl<M: GuardedMonad, R: Value, X: Value> Effect<M> for Denotation<M, R, X> {
    type Returns = R;
    type Raises = X;

    fn then<T: Value>(self, rest: impl Fn(Outcome<R, X>) -> M::Of<T> + 'static) -> M::Of<T> {
        M::bind(self.into_inner(), rest)
    }
}

impl<M: InterpretPut<Output = A>, A> Effect<M> for Put<A> {
    type Returns = Never;
    type Raises = Guarded<()>;

    fn then<T: Value>(self, rest: impl Fn(Stepped) -> M::Of<T> + 'static) -> M::Of<T> {
        M::bind(M::put(self.into_value()), move |()| rest(STEPPED))
    }
}

// These three output nothing. One impl each settles the output type that they leave open.
impl<M: InterpretAsk<Question = Q, Answer = A>, Q, A: Value> Effect<M> for Ask<Q, A, Never> {
    type Returns = Never;
    type Raises = Guarded<A>;

    fn then<T: Value>(
        self,
        rest: impl Fn(Outcome<Never, Guarded<A>>) -> M::Of<T> + 'static,
    ) -> M::Of<T> {
        M::bind(M::ask(self.into_question()), move |answer| {
            rest(Outcome::Raise(Guarded::Here(answer)))
        })
    }
}

impl<M: InterpretTick> Effect<M> for Tick<Never> {
    type Returns = Never;
    type Raises = Guarded<()>;

    fn known_outcome(&self) -> Option<Stepped> {
        M::TAKES_SHORTCUTS.then_some(STEPPED)
    }

    fn then<T: Value>(self, rest: impl Fn(Stepped) -> M::Of<T> + 'static) -> M::Of<T> {
        M::bind(M::tick(), move |()| rest(STEPPED))
    }
}

impl<M: GuardedMonad> Effect<M> for Pred<Never> {
    type Returns = Sum<(), u64>;
    type Raises = Never;

    fn then<T: Value>(
        self,
        rest: impl Fn(Outcome<Sum<(), u64>>) -> M::Of<T> + 'static,
    ) -> M::Of<T> {
        rest(Outcome::Ret(self.value()))
    }
}
