//! Endless explorations stop, and say why.

use std::error::Error;

use gml::Sum::{Inl, Inr};
use gml::monads::*;

use crate::support::{either, iterate, map};

/// May stop at each number.
fn naturals<M: InterpretChoose>() -> Denotation<M, u64> {
    Denotation::lift(iterate::<M, u64, u64>(0, |n| M::choose([Inl(n), Inr(n + 1)].into_iter())))
}

fn count_silently<M: GuardedMonad>() -> Denotation<M> {
    Denotation::lift(iterate::<M, u64, ()>(0, |n| M::unit(Inr::<(), u64>(n + 1))))
}

fn recurse<M: GuardedMonad>() -> Denotation<M> {
    fn call<M: GuardedMonad>() -> M::Of<()> {
        M::bind::<(), ()>(M::unit(()), |()| call::<M>())
    }
    Denotation::lift(call::<M>())
}

#[test]
fn endless_states_exceed_the_default_limit() {
    let error = count_silently::<Maybe>().results().unwrap_err();
    assert_eq!(error.limit(), DEFAULT_LIMIT);
    let error: Box<dyn Error + Send + Sync> = error.into();
    assert!(error.to_string().contains("limit of 1048576 exceeded"));
    assert!(!error.to_string().contains("`Ord`"));
}

#[test]
fn results_found_before_the_limit_are_not_passed_off_as_all() {
    assert!(naturals::<Powerset>().with_limit(1000).results().is_err());
    assert!(naturals::<NonEmptyPowerset>().with_limit(1000).results().is_err());
    assert!(naturals::<FiniteTraces<u8>>().with_limit(1000).traces(3).is_err());
}

#[test]
fn the_limit_counts_laps() {
    let ten_laps = Denotation::<Maybe>::lift(iterate::<Maybe, u8, ()>(1, |n| {
        Maybe::unit(if n == 10 { Inl(()) } else { Inr(n + 1) })
    }));
    assert_eq!(ten_laps.clone().with_limit(10).results(), Ok([()].into()));
    assert_eq!(ten_laps.clone().with_limit(usize::MAX).results(), Ok([()].into()));
    assert_eq!(ten_laps.with_limit(9).clone().results().unwrap_err().limit(), 9);
}

#[test]
fn the_error_says_when_states_could_not_be_compared() {
    let spin = Powerset::iterate::<f64, ()>(0.5, None, |x| Powerset::unit(Inr(x)));
    let error = Denotation::<Powerset>::lift(spin).with_limit(1000).results().unwrap_err();
    assert!(error.to_string().contains("not `Ord`"));
}

#[test]
fn a_loop_that_ends_needs_no_order() {
    let halve = Maybe::iterate::<f64, bool>(8.0, None, |x| {
        Maybe::unit(if x < 1.0 { Inl(x == 0.5) } else { Inr(x / 2.0) })
    });
    assert_eq!(Denotation::<Maybe, bool>::lift(halve).results(), Ok([true].into()));
}

#[test]
fn an_endless_choice_exceeds_the_limit() {
    assert!(choose::<Powerset, _>(0u64..).with_limit(1000).results().is_err());
    assert!(choose::<NonEmptyPowerset, _>(0u64..).with_limit(1000).results().is_err());
    assert!(choose::<FiniteTraces<u8>, _>(0u64..).with_limit(1000).traces(1).is_err());
}

#[test]
#[should_panic(expected = "limit of 1000 exceeded")]
fn an_endless_choice_is_no_finitely_branching_process() {
    choose::<Process<u8>, _>(0u64..).with_limit(1000).to_dot(1);
}

#[test]
fn an_empty_choice_has_no_result() {
    assert_eq!(choose::<Powerset, u8>([]).results(), Ok([].into()));
    assert_eq!(choose::<FiniteTraces<u8>, u8>([]).traces(1), Ok([].into()));
    assert_eq!(choose::<CountableProcess<u8>, u8>([]).moves().count(), 0);
}

#[test]
#[should_panic(expected = "at least one option")]
fn an_empty_choice_is_no_non_empty_set() {
    let _ = choose::<NonEmptyPowerset, u8>([]);
}

#[test]
fn an_endless_recursion_exceeds_the_limit() {
    assert!(recurse::<Powerset>().with_limit(1000).results().is_err());
    assert!(recurse::<FiniteTraces<u8>>().with_limit(1000).traces(1).is_err());
}

#[test]
#[should_panic(expected = "limit of 1000 exceeded")]
fn an_endless_recursion_has_no_trace() {
    recurse::<Outputs<u8>>().with_limit(1000).trace(1);
}

#[test]
fn the_limit_does_not_bound_the_length_of_a_trace() {
    type M = Outputs<u32>;
    let count = iterate::<M, u32, ()>(0, |n| map::<M, _, _>(M::put(n), move |()| Inr(n + 1)));
    let trace = Denotation::<M>::lift(count).with_limit(2).trace(1000);
    assert!(trace.outputs.into_iter().eq(0..1000));
}

#[test]
fn an_error_is_the_last_move() {
    let mut moves = count_silently::<CountableProcess<u8>>().with_limit(1000).moves();
    assert!(matches!(moves.next(), Some(Err(_))));
    assert!(moves.next().is_none());
}

#[test]
fn too_many_traces_exceed_the_limit() {
    type M = FiniteTraces<u8>;
    let letter = map::<M, _, _>(either::<M, ()>(M::put(0), M::put(1)), Inr);
    let lap = either::<M, _>(M::unit(Inl(())), letter);
    let words = Denotation::<M>::lift(iterate::<M, (), ()>((), move |()| lap.clone()));
    assert!(words.clone().with_limit(1000).traces(100).is_err());
    assert!(words.with_limit(1000).traces(usize::MAX).is_err());
}
