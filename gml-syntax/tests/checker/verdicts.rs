//! The checker's verdicts on generated programs equal the reference's.

use gml_reference::paper::typing::{Judgement, judge};
use gml_reference::{Tally, flow, paper, seeds};

use super::with_verdict;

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

#[test]
fn the_default_mode_follows_rust_control_flow() {
    let mut tally = Tally::default();
    for seed in seeds(4000) {
        let program = flow::generate(seed);
        let (body, expected) = (flow::source(&program, ""), flow::every_path_is_guarded(&program));
        assert_eq!(accepts(&body), expected, "seed {seed}: {body}");
        tally.count(if expected { "accepted" } else { "rejected" });
    }
    tally.require(1000, ["accepted", "rejected"]);
}

#[test]
fn total_mode_accepts_every_loop() {
    let mut tally = Tally::default();
    for seed in seeds(500) {
        let program = flow::generate(seed);
        let body = flow::source(&program, "#![total]");
        assert!(accepts(&body), "seed {seed}: {body}");
        tally.count(if flow::every_path_is_guarded(&program) { "guarded" } else { "unguarded" });
    }
    tally.require(100, ["unguarded"]);
}
