//! Programs under `monad M;`, written as a user writes them.
#![cfg(feature = "monads")]

use std::collections::BTreeSet;
use std::thread;

use gml::Trace;
use gml::monads::*;
use gml::prelude::*;

fn ended<Y, R, X>(outputs: impl Into<Vec<Y>>, outcome: Outcome<R, X>) -> Trace<Y, R, X> {
    Trace { outputs: outputs.into(), outcome: Some(outcome) }
}

/// Runs one text as a coroutine and in `Outputs`, and expects the same trace of both.
macro_rules! on_both_back_ends {
    ($($name:ident: { $($body:tt)* } => $outputs:expr, $outcome:expr;)+) => {$(
        #[test]
        fn $name() {
            let expected: Trace<u64, _> = Trace { outputs: $outputs.to_vec(), outcome: $outcome };
            assert_eq!(gml! { yields u64; $($body)* }.trace(5), expected, "as a coroutine");
            assert_eq!(gml! { monad Outputs<u64>; $($body)* }.trace(5), expected, "in Outputs");
        }
    )+};
}

on_both_back_ends! {
    ret_and_bind: { x <- ret 2; y: u64 <- do { put(x) & ret 3 }; ret x * y } => [2], Some(Outcome::Ret(6));

    case_on_sums_and_pairs: {
        case inr::<u64, (u64, u64)>((1, 2)) of {
            inl n => ret n,
            inr pair => case pair of { (a, b) => put(a) & ret b }
        }
    } => [1], Some(Outcome::Ret(2));

    gcase_and_init: {
        gcase put(7) of { inl never => init never, inr _ => ret true }
    } => [7], Some(Outcome::Ret(true));

    guard_and_yield: { guard put(1); yield 2; yield 3; } => [1, 2, 3], Some(Outcome::Ret(()));

    handle_takes_the_payload: {
        handle e in { put(1) & raise e(20) } with { put(e) & ret e + 1 }
    } => [1, 20], Some(Outcome::Ret(21));

    an_inner_exception_shadows_an_outer: {
        handle e in { handle e in { put(0) & raise e(1) } with { raise e(e + 10) } } with { put(e) & ret () }
    } => [0, 11], Some(Outcome::Ret(()));

    countdown_by_pred: {
        handleit n = 3 in {
            smaller <- pred(n);
            case smaller of { inl _ => ret "liftoff", inr m => put(n) & raise n(m) }
        }
    } => [3, 2, 1], Some(Outcome::Ret("liftoff"));

    an_endless_loop_is_lazy: {
        handleit fib(a, b) = (1, 1) in { put(a) & raise fib(b, a + b) }
    } => [1, 1, 2, 3, 5], None::<Outcome<()>>;

    an_inner_loop_raises_to_the_outer: {
        handleit row = 1 in {
            handleit column = 0 in {
                put(10 * row + column) & do {
                    if column < row { raise column(column + 1) } else { raise row(row + 1) }
                }
            }
        }
    } => [10, 11, 20, 21, 22], None::<Outcome<()>>;

    loop_and_break: {
        let n = 'outer: loop { yield 1; loop { yield 2; break 'outer 9; } };
        yield n;
    } => [1, 2, 9], Some(Outcome::Ret(()));

    loop_and_continue: {
        loop { yield 1; if zero() == 0 { continue; } yield 2; }
    } => [1, 1, 1, 1, 1], None::<Outcome<()>>;

    return_leaves_the_body: {
        handleit n = 0 in {
            if n == 2 { return 'r'; }
            put(n) & raise n(succ(n))
        }
    } => [0, 1], Some(Outcome::Ret('r'));

    question_mark_leaves_the_body: {
        let n = "4".parse::<u64>().ok()?;
        yield n;
        let m = n.checked_sub(5)?;
        yield m;
        Some(m)
    } => [4], Some(Outcome::Ret(None));

    rust_branches: {
        match Some(4) {
            Some(n) if n > 9 => yield 0,
            Some(n) => yield n,
            None => {}
        }
        if let Some(n) = Some(5) { yield n }
    } => [4, 5], Some(Outcome::Ret(()));
}

fn say<M: InterpretPut<Output = u64>>(n: u64) -> Denotation<M, Never, Guarded<()>> {
    gml! { monad M; raises [guarded done]; put(n) & raise done }
}

/// Raises `again` with the half of an even number, and `odd` at once.
fn halve(n: u64) -> Denotation<Outputs<u64>, (), Guarded<u64, Unguarded<u64>>> {
    gml! {
        monad Outputs<u64>;
        raises [guarded again: u64, odd: u64];
        if n % 2 == 1 { raise odd(n) } else { say(n) & raise again(n / 2) }
    }
}

#[test]
fn exceptions_leave_a_body_by_position() {
    assert_eq!(halve(4).trace(9), ended([4], Outcome::Raise(Guarded::Here(2))));
    assert_eq!(halve(3).trace(9), ended([], Outcome::Raise(Guarded::Next(Unguarded::Here(3)))));
}

#[test]
fn a_function_guards_its_caller_s_loop() {
    let odd_part = gml! {
        monad Outputs<u64>;
        handle odd in {
            handleit n = 24 in { run halve(n) raises [guarded n, odd]; ret 0 }
        } with { ret odd }
    };
    assert_eq!(odd_part.trace(9), ended([24, 12, 6], Outcome::Ret(3)));
}

/// Counts up, and may stop at each number.
fn count<M: InterpretPut<Output = u64> + InterpretToss>() -> Denotation<M, u64> {
    gml! {
        monad M;
        handleit n = 0 in {
            stop <- toss();
            if stop { ret n } else { say(n) & raise n(n + 1) }
        }
    }
}

#[test]
fn one_function_has_a_meaning_in_several_monads() {
    let traces = [(vec![], 0), (vec![0], 1), (vec![0, 1], 2)];
    assert_eq!(count::<FiniteTraces<u64>>().traces(2), Ok(traces.into()));
    assert_eq!(count::<CountableProcess<u64>>().moves().count(), 2);

    let first_lap = gml! {
        monad Process<u64>;
        stop <- toss();
        if stop { ret 0 } else { put(0) & run fail() }
    };
    assert!(count().bisimilar(&first_lap, 1));
    assert!(!count().bisimilar(&first_lap, 2));
}

#[test]
fn a_loop_of_ticks_is_the_empty_set() {
    fn spin<M: InterpretTick>() -> Denotation<M> {
        gml! { monad M; handleit e = () in { tick() & raise e } }
    }
    assert_eq!(spin::<Maybe>().with_limit(1).results(), Ok([].into()));
    assert_eq!(spin::<Powerset>().with_limit(1).results(), Ok([].into()));
    assert_eq!(spin::<FiniteTraces<u8>>().with_limit(1).traces(3), Ok([].into()));
    assert_eq!(spin::<CountableProcess<u8>>().with_limit(1).moves().count(), 0);
}

#[test]
fn choose_and_fail_search() {
    let triples = gml! {
        monad Powerset;
        c <- choose(1..=13u32);
        b <- choose(1..c);
        a <- choose(1..b);
        if a * a + b * b == c * c { ret (a, b, c) } else { run fail() }
    };
    assert_eq!(triples.results(), Ok([(3, 4, 5), (5, 12, 13), (6, 8, 10)].into()));
}

#[test]
fn a_continuation_runs_once_for_each_branch_with_its_own_values() {
    let stem = String::from("x");
    let words = gml! {
        monad Powerset;
        first <- choose(['a', 'b']);
        let word = format!("{stem}{first}");
        second <- choose(BTreeSet::from(["c", "d"]));
        ret word + second
    };
    assert_eq!(words.results(), Ok(["xac", "xad", "xbc", "xbd"].map(String::from).into()));
}

#[test]
fn attempt_guards_a_loop_in_the_non_empty_powerset() {
    let tries = gml! {
        monad NonEmptyPowerset;
        handleit n = 0u8 in {
            gcase attempt() of { inl _ => ret n, inr _ => raise n((n + 1) % 3) }
        }
    };
    assert_eq!(tries.results(), Ok([0, 1, 2].into()));
}

#[test]
fn a_total_loop_needs_no_guard() {
    let reachable = gml! {
        monad Powerset;
        #![total]
        handleit n = 0u8 in {
            stop <- toss();
            if stop { ret n } else { raise n((n + 4) % 6) }
        }
    };
    assert_eq!(reachable.results(), Ok([0, 2, 4].into()));
}

#[test]
fn a_state_that_is_not_ord_is_named_as_the_cause() {
    let spin: Denotation<Powerset> =
        gml! { monad Powerset; handleit x = 0.5f64 in { tick() & raise x(x) } };
    let error = spin.with_limit(100).results().unwrap_err();
    assert!(error.to_string().contains("not `Ord`"));
}

#[test]
fn a_body_runs_nothing_until_it_is_read() {
    fn ones() -> Denotation<Outputs<u64>> {
        gml! { monad Outputs<u64>; put(1) & run ones() }
    }
    assert_eq!(ones().trace(3).outputs, [1, 1, 1]);
}

fn on_small_stack(test: fn()) {
    let thread = thread::Builder::new().stack_size(128 * 1024).spawn(test);
    thread.unwrap().join().unwrap();
}

#[test]
fn a_million_laps_fit_the_default_limit_and_a_small_stack() {
    on_small_stack(|| {
        let count = gml! {
            monad Powerset;
            handleit n = 1_000_000 in {
                smaller <- pred(n);
                case smaller of { inl _ => ret "done", inr m => tick() & raise n(m) }
            }
        };
        assert_eq!(count.results(), Ok(["done"].into()));
    });
}

#[test]
fn deep_recursion_fits_a_small_stack() {
    fn sum_to(n: u64) -> Denotation<Maybe, u64> {
        gml! {
            monad Maybe;
            if n == 0 { ret 0 } else { rest <- sum_to(n - 1); ret rest + n }
        }
    }
    on_small_stack(|| assert_eq!(sum_to(100_000).results(), Ok([5_000_050_000].into())));
}
