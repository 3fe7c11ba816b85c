//! Systems of equations, on both back ends.
#![forbid(unreachable_code, unused_variables)]

mod common;

use common::{picture, whole};
use gml::monads::{Outputs, Powerset, toss};
use gml::prelude::*;

/// The outputs and the result of one text, which must be the same as a coroutine and in a monad.
macro_rules! on_both {
    ($($body:tt)*) => {{
        let denoted = gml! { monad Outputs<u64>; $($body)* }.trace(100);
        let ran = gml! { yields u64; $($body)* }.trace(100);
        assert_eq!(ran, denoted);
        (ran.outputs, ran.outcome)
    }};
}

#[test]
fn any_equation_may_raise_any_other() {
    let collatz = on_both! {
        handleit test(6, 0) of {
            odd(n: u64, steps) => put(n) & raise test(3 * n + 1, steps + 1),
            test(n: u64, steps: u8) => match n {
                1 => raise done(steps),
                _ if n % 2 == 0 => raise even(n, steps),
                _ => raise odd(n, steps),
            },
            even(n: u64, steps) => put(n) & raise test(n / 2, steps + 1),
            done(steps) => ret steps,
        }
    };
    assert_eq!(collatz, (vec![6, 3, 10, 5, 16, 8, 4, 2], Some(Outcome::Ret(8))));
}

#[test]
fn systems_nest_and_raise_what_is_outside_them() {
    let nested = on_both! {
        raises [guarded out: u64];
        returns ();
        handleit outer(0) of {
            outer(n: u64) => handleit a of {
                a => { yield n; raise b },
                b => if n == 0 { raise outer(1) } else { raise last(n) },
            },
            last(n: u64) => if n < 3 { put(n * 10) & raise last(n + 1) } else { raise out(n) },
        }
    };
    assert_eq!(nested, (vec![0, 1, 10, 20], Some(Outcome::Raise(Guarded::Here(3)))));
}

#[test]
fn a_route_may_lead_to_an_equation() {
    fn halve(n: u64) -> impl Computation<u64, Never, Guarded<u64, Unguarded<()>>> {
        gml! { raises [guarded half, stop]; if n == 0 { raise stop } put(n) & raise half(n / 2) }
    }
    let halves = gml! {
        handleit go(4) of { go(n) => init run halve(n) raises [guarded go, end], end => ret 'x' }
    };
    assert_eq!(whole(halves), (vec![4, 2, 1], Outcome::Ret('x')));
}

#[test]
fn rusts_jumps_leave_a_system() {
    let rounds = gml! {
        for round in 0..3 {
            handleit a of { a => if round == 1 { continue } else { raise b }, b => yield round }
        }
    };
    assert_eq!(picture(rounds), "02$");
}

#[test]
fn a_bare_name_binds_no_variable() {
    let open = 7;
    assert_eq!(picture(gml! { handleit open of { open => yield open } }), "7$");
}

#[test]
fn a_cycle_with_no_step_ticks_where_the_mode_accepts_it() {
    let total = gml! { #![total] yields u64; handleit a(2) of { a(n: u8) => if n > 0 { raise b(n) }, b(n) => raise a(n - 1) } };
    assert_eq!(picture(total), "..$");
    let inferred = gml::stream! {
        yields u64;
        handleit a(2) of { a(n: u8) => if n > 0 { raise b(n) }, b(n) => { async {}.await; raise a(n - 1) } }
    };
    assert_eq!(picture(inferred), "..$");
}

#[test]
fn a_million_laps_take_no_stack() {
    let count = gml! {
        handleit ping(0) of {
            ping(n: u32) => if n == 1_000_000 { ret n } else { raise pong(n) },
            pong(n: u32) => put(()) & raise ping(n + 1),
        }
    };
    assert_eq!(count.iter().count(), 1_000_000);
}

#[test]
fn a_least_fixpoint_recognises_a_systems_states() {
    let reachable = gml! {
        monad Powerset;
        handleit up(0) of {
            up(n: u8) => case run toss() of { inl _ => ret n, inr _ => raise down(n + 5) },
            down(n: u8) => tick() & raise up(n % 3),
        }
    };
    assert_eq!(reachable.results(), Ok([0, 1, 2].into()));
}
