//! The forms that the paper derives from its core.

use std::cell::RefCell;
use std::collections::BTreeSet;

use fastrand::Rng;
use gml::Trace;
use gml::prelude::*;
use gml_reference::seeds;

const LIMIT: usize = 100;

fn returned<R, X>(outputs: &[u64], result: R) -> Trace<u64, R, X> {
    Trace { outputs: outputs.to_vec(), outcome: Some(Outcome::Ret(result)) }
}

/// N → Str[N]
fn countdown(n: u64) -> impl Computation<u64, &'static str, Guarded<u64>> {
    gml! { raises [guarded next]; if n == 0 { ret "lift-off" } else { put(n) & raise next(n - 1) } }
}

#[test]
fn an_operation_alone_gives_the_sum_of_its_exits() {
    for (n, expected) in [(0, returned(&[], inl("lift-off"))), (3, returned(&[3], inr(2)))] {
        let expanded = gml! { gcase countdown(n) of { inl x => ret inl(x), inr y => ret inr(y) } };
        assert_eq!(expanded.trace(LIMIT), expected);
        assert_eq!(gml! { run countdown(n) }.trace(LIMIT), expected);
        assert_eq!(gml! { x <- countdown(n); ret x }.trace(LIMIT), expected);
    }
}

#[test]
fn an_operation_with_no_guarded_exit_gives_its_plain_result() {
    for (n, expected) in [(0, returned(&[], inl(()))), (3, returned(&[], inr(2)))] {
        let expanded = gml! { gcase pred(n) of { inl x => ret x, inr y => init y } };
        assert_eq!(expanded.trace(LIMIT), expected);
        assert_eq!(gml! { run pred(n) }.trace(LIMIT), expected);
    }
}

#[test]
fn ampersand_is_a_gcase_with_an_empty_plain_exit() {
    let expanded = gml! { gcase put(1) of { inl x => init x, inr _ => ret 2 } };
    assert_eq!(expanded.trace(LIMIT), returned(&[1], 2));
    assert_eq!(gml! { put(1) & ret 2 }.trace(LIMIT), returned(&[1], 2));
}

/// 1 → 2[0]
fn flip(coin: &RefCell<Rng>) -> impl Computation<u64, Sum<(), ()>> {
    gml! { if coin.borrow_mut().bool() { inl(()) } else { inr(()) } }
}

/// p ⊕ q
fn choice<R>(
    coin: &RefCell<Rng>,
    p: impl Computation<u64, R>,
    q: impl Computation<u64, R>,
) -> impl Computation<u64, R> {
    gml! { c <- flip(coin); case c of { inl _ => run p, inr _ => run q } }
}

#[test]
fn a_choice_tosses_once_and_runs_one_side() {
    let side = |n| gml! { put(n) & ret n };
    let mut taken = BTreeSet::new();
    for seed in seeds(100) {
        let (coin, mut twin) = (RefCell::new(Rng::with_seed(seed)), Rng::with_seed(seed));
        let expected = (1..3).find(|_| twin.bool()).unwrap_or(3);
        let found = choice(&coin, side(1), choice(&coin, side(2), side(3))).trace(LIMIT);
        assert_eq!(found, returned(&[expected], expected), "seed {seed}");
        assert_eq!(coin.into_inner(), twin, "seed {seed}");
        taken.insert(expected);
    }
    assert_eq!(taken.len(), 3);
}

#[cfg(feature = "monads")]
#[test]
fn a_choice_is_union_in_the_powerset() {
    use gml::monads::{Denotation, Powerset, choose, toss};

    type Set = Denotation<Powerset, u8>;
    fn choice(p: Set, q: Set) -> Set {
        gml! { monad Powerset; c <- toss(); if c { run p } else { run q } }
    }

    for seed in seeds(100) {
        let mut rng = Rng::with_seed(seed);
        let mut set = || (0..rng.u8(..4)).map(|_| rng.u8(..6)).collect::<BTreeSet<_>>();
        let (p, q) = (set(), set());
        let union = &p | &q;
        assert_eq!(choice(choose(p), choose(q)).results().unwrap(), union, "seed {seed}");
    }
}

/// Outputs `output`, then gives `value` or raises it.
fn attempt(output: u64, value: u64, fails: bool) -> impl Computation<u64, u64, Unguarded<u64>> {
    gml! { raises [e]; put(output) & do { if fails { raise e(value) } else { ret value } } }
}

/// Benton and Kennedy's `try x ⇐ p in q unless e ↦ r`, where p outputs 1, q 2 and r 3.
fn try_unless(p_fails: bool, q_fails: bool, r_fails: bool) -> Trace<u64, u64, Unguarded<u64>> {
    let encoded = gml! {
        raises [e];
        z <- handle e: u64 in {
            x <- run attempt(1, 7, p_fails) raises [e];
            ret inl(x)
        } with {
            y <- run attempt(3, e + 300, r_fails) raises [e];
            ret inr(y)
        };
        case z of { inl x => run attempt(2, x + 200, q_fails) raises [e], inr y => ret y }
    };
    encoded.trace(LIMIT)
}

fn raised(outputs: &[u64], payload: u64) -> Trace<u64, u64, Unguarded<u64>> {
    Trace { outputs: outputs.to_vec(), outcome: Some(Outcome::Raise(Unguarded::Here(payload))) }
}

#[test]
fn try_passes_a_result_to_the_continuation() {
    assert_eq!(try_unless(false, false, false), returned(&[1, 2], 207));
}

#[test]
fn try_passes_an_exception_to_the_handler_and_skips_the_continuation() {
    assert_eq!(try_unless(true, false, false), returned(&[1, 3], 307));
}

#[test]
fn try_catches_neither_the_continuation_nor_the_handler() {
    assert_eq!(try_unless(false, true, false), raised(&[1, 2], 207));
    assert_eq!(try_unless(true, false, true), raised(&[1, 3], 307));
}
