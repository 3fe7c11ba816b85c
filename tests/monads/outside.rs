//! Monads that gml does not know, written as a user writes them.

use gml::monads::{
    DefinesGuards, Denotation, GuardedMonad, InterpretPut, InterpretToss, Resumption, StateOrder,
    Value, toss,
};
use gml::{Guarded, Outcome, Sum, gml};

use crate::support::{iterate, map};

/// Lists, with vacuous guardedness: a guarded lap never asks for another.
pub enum List {}

impl GuardedMonad for List {
    type Of<T: Value> = Vec<T>;

    fn unit<T: Value>(value: T) -> Vec<T> {
        vec![value]
    }

    fn bind<T: Value, U: Value>(first: Vec<T>, next: impl Fn(T) -> Vec<U> + 'static) -> Vec<U> {
        first.into_iter().flat_map(next).collect()
    }

    fn iterate<S: Value, T: Value>(
        start: S,
        _: StateOrder<S>,
        lap: impl Fn(S) -> Vec<Sum<T, S>> + 'static,
    ) -> Vec<T> {
        let result = |end| match end {
            Sum::Inl(result) => result,
            Sum::Inr(_) => panic!("a vacuously guarded lap went round"),
        };
        lap(start).into_iter().map(result).collect()
    }
}

impl InterpretToss for List {
    fn toss() -> Vec<bool> {
        vec![false, true]
    }
}

pub struct ListPermit(());

impl DefinesGuards for List {
    type Permit = ListPermit;
}

#[test]
fn an_outside_monad_interprets_the_shared_operations() {
    let heads = gml! { monad List; a <- toss(); b <- toss(); ret u8::from(a) + u8::from(b) };
    assert_eq!(heads.into_inner(), [0, 1, 1, 2].map(Outcome::Ret));
}

#[test]
fn its_author_defines_an_operation_with_a_guarded_exit() {
    // Vacuously guarded: it never takes the exit.
    fn neighbours(n: u8) -> Denotation<List, u8, Guarded<()>> {
        Denotation::assume_guarded(ListPermit(()), vec![Outcome::Ret(n - 1), Outcome::Ret(n + 1)])
    }
    let one_lap = gml! {
        monad List;
        handleit n = 5 in { gcase neighbours(n) of { inl m => ret m, inr _ => raise n(0) } }
    };
    assert_eq!(one_lap.into_inner(), [4, 6].map(Outcome::Ret));
}

#[test]
fn resumptions_give_loops_to_a_base_that_has_none() {
    type M = Resumption<List, u32>;
    let mut counter = iterate::<M, u32, u32>(0, |n| {
        M::bind(M::toss(), move |go_on| match go_on {
            false => M::unit(Sum::Inl(n)),
            true => map::<M, _, _>(M::put(n), move |()| Sum::Inr(n + 1)),
        })
    });
    for n in 0..100 {
        let [Sum::Inl(result), Sum::Inr((output, rest))] = &M::out(counter)[..] else {
            panic!("lap {n} should stop or go on, in that order");
        };
        assert_eq!((*result, *output), (n, n));
        counter = rest.clone();
    }
}
