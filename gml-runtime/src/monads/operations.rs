//! The operations that only a monad can interpret. `run` infers the monad.

use super::monad::map;
use super::{Denotation, InterpretAttempt, InterpretChoose, InterpretFail, InterpretToss, Value};
use crate::{Guarded, Outcome, Sum};

/// `toss : 1 → bool[0]` gives `false` or `true`.
pub fn toss<M: InterpretToss>() -> Denotation<M, bool> {
    Denotation::new(M::toss_for_gml())
}

/// Gives any one of `options`.
///
/// The monads of this module draw the options on demand. `CountableProcess` enumerates endless ones
/// fairly; in the others they exceed the limit. With no options this is [`fail`].
///
/// # Panics
///
/// In `NonEmptyPowerset`, if there are no options.
pub fn choose<M: InterpretChoose, T: Value>(
    options: impl IntoIterator<Item = T, IntoIter: 'static>,
) -> Denotation<M, T> {
    if M::TAKES_SHORTCUTS {
        return Denotation::new(M::choose(options.into_iter().map(Outcome::Ret)));
    }
    Denotation::lift(M::choose(options.into_iter()))
}

/// Gives no result: the empty set, or a deadlock.
pub fn fail<M: InterpretFail, T: Value>() -> Denotation<M, T> {
    Denotation::lift(M::fail())
}

/// `attempt : 1 → 1[1]` takes both exits. The second is guarded, because the first is possible.
pub fn attempt<M: InterpretAttempt>() -> Denotation<M, (), Guarded<()>> {
    Denotation::new(map::<M, _, _>(M::attempt(), |exit| match exit {
        Sum::Inl(()) => Outcome::Ret(()),
        Sum::Inr(()) => Outcome::Raise(Guarded::Here(())),
    }))
}
