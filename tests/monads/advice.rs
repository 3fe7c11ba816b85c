//! Each piece of advice in an error, followed. `ui-tests` has the wording of the compile errors.

use std::{hash::Hash, panic};

use gml::monads::*;
use gml::prelude::*;

#[track_caller]
fn assert_advises<T>(answer: Result<T, LimitExceeded>, advice: &str, unfit: &str) {
    let message = answer.err().expect("the limit is exceeded").to_string();
    assert!(message.contains(advice) && !message.contains(unfit), "{message}");
}

macro_rules! spin {
    ($start:expr) => {{
        let start = $start;
        let spin: Denotation<Maybe> =
            gml! { monad Maybe; handleit s = start in { tick() & raise s(s) } };
        spin.with_limit(10).results().map(|results| results.len())
    }};
}

#[test]
fn a_generic_state_needs_a_bound() {
    fn unbounded<S: Value>(start: S) -> Result<usize, LimitExceeded> {
        spin!(start)
    }
    fn ordered<S: Value + Ord>(start: S) -> Result<usize, LimitExceeded> {
        spin!(start)
    }
    fn hashed<S: Value + Hash + Eq>(start: S) -> Result<usize, LimitExceeded> {
        spin!(start)
    }
    assert_advises(unbounded(0u8), "add the bound `Ord`", "derive");
    assert_eq!((ordered(0u8), hashed(0u8)), (Ok(0), Ok(0)));
}

#[test]
fn a_float_state_needs_its_bits() {
    assert_advises(spin!(0.5f64), "`to_bits()`", "derive");
    assert_eq!(spin!(0.5f64.to_bits()), Ok(0));
}

/// Outputs 0 and 1 in turn, from ever new states.
fn blink() -> Denotation<Process<u64>> {
    gml! { monad Process<u64>; handleit n = 0u64 in { put(n % 2) & raise n(n + 1) } }.with_limit(10)
}

#[test]
fn a_long_search_needs_a_higher_limit() {
    let digits = choose::<NonEmptyPowerset, _>(0..10).with_limit(1);
    assert_advises(digits.results(), "`with_limit`", "`Ord`");
    assert_eq!(digits.with_limit(10).results(), Ok((0..10).collect()));
}

#[test]
fn a_deep_reading_needs_a_higher_limit_or_fewer_moves() {
    assert_advises(blink().try_to_dot(20), "`with_limit`, or ask for fewer moves", "`Ord`");
    assert_eq!(blink().with_limit(20).to_dot(20).matches("label=\"1\"").count(), 10);
    assert_eq!(blink().to_dot(10).matches("label=\"1\"").count(), 5);
    assert_advises(blink().traces(20), "fewer moves", "`Ord`");
    assert_eq!(blink().traces(5), Ok([].into()));
}

#[test]
fn endless_states_need_a_comparison_to_a_depth() {
    assert_advises(blink().difference(&blink()), "`bisimilar`", "fewer moves");
    assert!(blink().bisimilar(&blink(), 10));
}

type Units = Outputs<()>;

/// Recurses `calls` times, with an output when `pause_at` calls are left.
fn descend(calls: usize, pause_at: Option<usize>) -> Denotation<Units> {
    gml! {
        monad Units;
        if pause_at == Some(calls) { yield (); }
        if calls > 0 { run descend(calls - 1, pause_at); }
    }
}

#[test]
fn a_trace_is_not_told_to_order_states_that_it_never_compares() {
    let body = gml! {
        monad Units;
        handleit x = 0.5f64 in { run descend(100, None); put(()) & raise x(x) }
    };
    assert_advises(body.clone().with_limit(1).try_trace(1), "`with_limit`", "`Ord`");
    assert_eq!(body.with_limit(1000).trace(1).outputs, [()]);
}

#[test]
fn unfolding_is_not_told_to_raise_a_limit_that_it_lacks() {
    const CALLS: usize = 2 * DEFAULT_LIMIT;
    let unfold = |pause_at| Units::out(descend(CALLS, pause_at).into_inner());
    let panicked = panic::catch_unwind(|| drop(unfold(None))).unwrap_err();
    let message = panicked.downcast_ref::<String>().unwrap();
    assert!(message.contains("`yield`") && !message.contains("with_limit"), "{message}");
    assert!(matches!(unfold(Some(CALLS - 1000)), Sum::Inr(((), _))));
}

/// A loop that ends with 2, or could, and has this guard.
macro_rules! count_to_two {
    ($monad:ty, $($guard:tt)*) => {
        gml! { monad $monad; handleit n = 0u8 in { if n == 2 { return n; } $($guard)* raise n(n + 1) } }
    };
}

#[test]
fn each_monad_has_the_guard_that_the_errors_name() {
    let attempts = gml! {
        monad NonEmptyPowerset;
        handleit e = () in { gcase attempt() of { inl _ => ret 2, inr _ => raise e } }
    };
    assert_eq!(attempts.results(), Ok([2].into()));

    assert_eq!(count_to_two!(Maybe, guard tick();).results(), Ok([2].into()));
    assert_eq!(count_to_two!(Powerset, guard tick();).results(), Ok([2].into()));
    let silent = Ok([(vec![], 2)].into());
    assert_eq!(count_to_two!(FiniteTraces<u8>, guard tick();).traces(2), silent);
    assert_eq!(count_to_two!(CountableProcess<u8>, guard tick();).traces(2), silent);

    let loud = Ok([(vec![7, 7], 2)].into());
    assert_eq!(count_to_two!(Outputs<u8>, yield 7;).trace(3).outputs, [7, 7]);
    assert_eq!(count_to_two!(Process<u8>, yield 7;).traces(2), loud);
    assert_eq!(count_to_two!(FiniteTraces<u8>, yield 7;).traces(2), loud);
}

#[test]
fn the_monads_that_the_errors_name_branch_and_fail() {
    fn odd<M: InterpretToss + InterpretChoose + InterpretFail>() -> Denotation<M, u8> {
        gml! { monad M; n <- choose([1, 3]); keep <- toss(); if keep { ret n } else { run fail() } }
    }
    assert_eq!(odd::<Powerset>().results(), Ok([1, 3].into()));
    assert_eq!(odd::<Process<u8>>().traces(0), Ok([(vec![], 1), (vec![], 3)].into()));
}

#[test]
fn an_exception_stands_in_for_fail() {
    let caught = gml! { monad NonEmptyPowerset; handle none in { raise none } with { ret 0 } };
    assert_eq!(caught.results(), Ok([0].into()));
}

#[test]
fn a_header_declares_an_operation_guarded_without_a_permit() {
    fn beep() -> Denotation<Outputs<u8>, Never, Guarded<()>> {
        gml! { monad Outputs<u8>; raises [guarded done]; put(7) & raise done }
    }
    assert_eq!(count_to_two!(Outputs<u8>, guard beep();).trace(3).outputs, [7, 7]);
}
