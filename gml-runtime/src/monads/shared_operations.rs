//! The operations that several built-in monads interpret alike.

use super::engine::{Lazy, Term};
use super::{
    CountablePowerset, CountableProcess, FinitePowerset, FiniteTraces, InterpretChoose,
    InterpretFail, InterpretTick, InterpretToss, Maybe, NonEmptyPowerset, Powerset, Value, choose,
};
use crate::Outcome;

/// Implements one trait with the same items for each monad listed.
macro_rules! interpret {
    ($operation:ident for $($monad:ident $(<$action:ident>)?),+ => $items:tt) => {
        $(impl $(<$action: Value>)? $operation for $monad $(<$action>)? $items)+
    };
}

interpret!(InterpretTick for Maybe, Powerset, CountablePowerset, FiniteTraces<A>, CountableProcess<A> => {
    fn tick() -> Self::Of<()> {
        Lazy::unit(())
    }
});

interpret!(InterpretToss for Powerset, NonEmptyPowerset, FinitePowerset, CountablePowerset, FiniteTraces<A> => {
    fn toss() -> Self::Of<bool> {
        Lazy::choose([false, true].into_iter())
    }

    fn toss_for_gml() -> Self::Of<Outcome<bool>> {
        choose::<Self, _>([false, true]).into_inner()
    }
});

interpret!(InterpretChoose for Powerset, FinitePowerset, CountablePowerset, FiniteTraces<A> => {
    fn choose<T: Value>(options: impl Iterator<Item = T> + 'static) -> Self::Of<T> {
        Lazy::choose(options)
    }
});

interpret!(InterpretFail for Maybe, Powerset, FinitePowerset, CountablePowerset, FiniteTraces<A> => {
    fn fail<T: Value>() -> Self::Of<T> {
        Lazy::new(Term::Fail)
    }
});
