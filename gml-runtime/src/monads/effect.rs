//! The interpretation ⟦f⟧ of what a body can run.

use super::monad::map;
use super::{Denotation, GuardedMonad, InterpretPut, InterpretTick, Value};
use crate::{Guarded, Never, Outcome, Pred, Put, Sum, Tick};

#[diagnostic::on_unimplemented(
    message = "`{Self}` has no meaning in the monad `{M}`",
    label = "expected `put`, `tick`, `pred`, or a `Denotation` in the same monad",
    note = "give a function's body the same `monad` header, and bind a plain value with `let`"
)]
pub trait Effect<M: GuardedMonad> {
    type Returns: Value;
    type Raises: Value;

    fn denote(self) -> M::Of<Outcome<Self::Returns, Self::Raises>>;
}

fn guarded<M: GuardedMonad>(step: M::Of<()>) -> M::Of<Outcome<Never, Guarded<()>>> {
    map::<M, _, _>(step, |()| Outcome::Raise(Guarded::Here(())))
}

impl<M: GuardedMonad, R: Value, X: Value> Effect<M> for Denotation<M, R, X> {
    type Returns = R;
    type Raises = X;

    fn denote(self) -> M::Of<Outcome<R, X>> {
        self.into_inner()
    }
}

impl<M: InterpretPut<Output = A>, A> Effect<M> for Put<A> {
    type Returns = Never;
    type Raises = Guarded<()>;

    fn denote(self) -> M::Of<Outcome<Never, Guarded<()>>> {
        guarded::<M>(M::put(self.into_value()))
    }
}

// These two output nothing. One impl each settles the output type that they leave open.
impl<M: InterpretTick> Effect<M> for Tick<Never> {
    type Returns = Never;
    type Raises = Guarded<()>;

    fn denote(self) -> M::Of<Outcome<Never, Guarded<()>>> {
        guarded::<M>(M::tick())
    }
}

impl<M: GuardedMonad> Effect<M> for Pred<Never> {
    type Returns = Sum<(), u64>;
    type Raises = Never;

    fn denote(self) -> M::Of<Outcome<Sum<(), u64>>> {
        M::unit(Outcome::Ret(self.value()))
    }
}
