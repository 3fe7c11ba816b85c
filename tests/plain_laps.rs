//! A lap with no `continue` and no macro ticks at its end, and any other at the next head. No program can
//! tell the two apart.

use std::future::ready;

use futures::executor::block_on_stream;
use futures::stream::iter;
use gml::Step;
use gml::prelude::*;

/// A digit for each output, and a dot for each tick.
fn steps(computation: impl Computation<u32>) -> String {
    let letter = |step| match step {
        Step::Output(n) => char::from_digit(n, 10),
        Step::Tick => Some('.'),
        Step::Done(_) => None,
    };
    block_on_stream(Box::pin(computation.steps())).filter_map(letter).collect()
}

macro_rules! nothing {
    () => {};
}

/// Runs the loop with a plain lap, and again with a macro in that lap.
macro_rules! assert_steps {
    ($expected:literal, [$($before:tt)*] { $($lap:tt)* }) => {
        assert_eq!(steps(gml! { #![total] $($before)* { $($lap)* } }), $expected);
        assert_eq!(steps(gml! { #![total] $($before)* { nothing!(); $($lap)* } }), $expected);
    };
}

#[test]
fn each_kind_of_loop_ticks_after_a_lap_with_no_step() {
    assert_steps!(".2.4", [let mut n = 0; loop] {
        n += ready(1).await;
        if n > 4 { break }
        if n % 2 == 0 { yield n }
    });
    assert_steps!(".2.4.", [let mut n = 0; while ready(n < 5).await] {
        n += 1;
        if n % 2 == 0 { yield n }
    });
    assert_steps!(".2.4.", [for n in (1..).take_while(|n| *n < 6)] { if n % 2 == 0 { yield n } });
    assert_steps!(".2.4.", [for await n in iter(1..6)] { if n % 2 == 0 { yield n } });
    assert_steps!("24", [for n in 1..6] { if n % 2 == 0 { yield n } });
}

#[test]
fn a_step_counts_wherever_it_stands_in_the_lap() {
    assert_steps!("1.34", [for await n in iter(1..5)] {
        if n == 1 { yield n }
        ready(()).await;
        if n == 3 { guard put(n) }
        if n == 4 { yield n }
    });
    assert_steps!("...", [let mut n = 0; while n < 3] { n += ready(1).await });
    assert_steps!("0.", [let mut n = 0; while { if n == 0 { yield n } n < 2 }] { n += 1 });
}

#[test]
fn a_tick_of_a_plain_lap_counts_for_the_loop_around_it() {
    let nested = gml! {
        #![total]
        for await laps in iter([0, 2, 0]) {
            for await n in iter(0..laps) {
                if n == 1 { yield n }
            }
        }
    };
    assert_eq!(steps(nested), "..1.");
}

#[test]
fn a_continue_ticks_whether_it_is_written_or_hidden() {
    macro_rules! skip {
        () => {
            continue
        };
    }
    assert_steps!(".2.", [for await n in iter(1..4)] { if n != 2 { continue } yield n });
    assert_steps!(".2.", [for await n in iter(1..4)] { if n != 2 { skip!() } yield n });
}

#[test]
#[forbid(unreachable_code)]
fn a_lap_that_never_ends_draws_no_lint() {
    fn stop() -> ! {
        unreachable!("the loop has no lap")
    }
    assert_steps!("", [for await _ in iter(0..0)] { stop() });
}
