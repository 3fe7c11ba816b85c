//! The checker's verdicts on generated programs equal the reference's.

use gml_reference::flow::{Dialect, Mode};
use gml_reference::paper::typing::{Judgement, judge};
use gml_reference::{Tally, flow, paper, seeds};
use gml_syntax::syntax::Flavour;

use super::{analysed, with_verdict};

fn accepts(body: &str) -> bool {
    with_verdict(body, |verdict| verdict.faults.is_empty())
}

/// Compares verdicts on each generated program and, by its own call, on each of its lambdas.
fn assert_verdicts(mode: &str, expected: impl Fn(&Judgement<'_>) -> bool) {
    let mut tally = Tally::default();
    for seed in seeds(2000) {
        let program = paper::generate(seed);
        for judgement in judge(&program).unwrap() {
            let body = paper::source(judgement.body, mode);
            assert_eq!(accepts(&body), expected(&judgement), "seed {seed}: {body}");
            tally.count(match paper::every_path_is_guarded(judgement.body) {
                true if judgement.is_guarded => "typed by the paper",
                true => "guarded only by its paths",
                false => "unguarded",
            });
        }
    }
    tally.require(400, ["typed by the paper", "guarded only by its paths", "unguarded"]);
}

#[test]
fn strict_mode_accepts_what_the_paper_types() {
    assert_verdicts("#![strict]", |judgement| judgement.is_guarded);
}

#[test]
fn the_default_mode_accepts_what_has_no_unguarded_path() {
    assert_verdicts("", |judgement| paper::every_path_is_guarded(judgement.body));
}

/// Compares the verdicts of every mode, and counts the programs by the first mode that accepts them.
fn first_modes(dialect: Dialect, count: u64) -> Tally<Mode> {
    let mut tally = Tally::default();
    for seed in seeds(count) {
        let program = flow::generate(dialect, seed);
        let verdicts = Mode::OF_BODY.map(|mode| {
            let (body, expected) =
                (flow::source(&program, mode, ""), flow::is_accepted(&program, mode));
            assert_eq!(accepts(&body), expected, "seed {seed}: {body}");
            expected
        });
        assert!(verdicts.is_sorted(), "seed {seed}: a mode refuses what one before it accepts");
        tally.count(Mode::OF_BODY[verdicts.partition_point(|is_accepted| !is_accepted)]);
    }
    tally
}

#[test]
fn each_mode_follows_rust_control_flow() {
    first_modes(Dialect::Steps, 2000).require(100, Mode::OF_BODY);
}

#[test]
fn a_system_is_accepted_if_its_unguarded_raises_form_no_cycle() {
    first_modes(Dialect::Systems, 1000).require(50, [Mode::Strict, Mode::Explicit, Mode::Total]);
}

#[test]
fn awaits_and_counters_guard_in_the_inferred_mode_alone() {
    first_modes(Dialect::Awaits, 2000).require(50, Mode::OF_BODY);
}

#[test]
fn awaits_guard_the_raises_of_a_system() {
    first_modes(Dialect::AwaitingSystems, 1000).require(20, Mode::OF_BODY);
}

#[test]
fn an_async_function_is_judged_by_its_awaits_and_counters() {
    let mut tally = Tally::default();
    for seed in seeds(2000) {
        let program = flow::generate(Dialect::AsyncFn, seed);
        let (item, expected) =
            (flow::async_fn(&program, "f"), flow::is_accepted(&program, Mode::Attribute));
        let is_accepted =
            analysed(Flavour::Items, &item, |analysis| analysis.mistakes().is_empty());
        assert_eq!(is_accepted, expected, "seed {seed}: {item}");
        tally.count(expected);
    }
    tally.require(500, [true, false]);
}
