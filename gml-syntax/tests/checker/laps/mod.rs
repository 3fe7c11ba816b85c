//! Properties of the inferred mode on random laps.

mod generate;
mod print;
mod run;

use gml_reference::{Tally, seeds};

use super::{Level, level};
use print::{Rewrite, source};

fn assert_keeps_verdict(rewrite: Rewrite) {
    let mut tally = Tally::default();
    for seed in seeds(400) {
        let lap = generate::lap(seed, seed % 2 == 0);
        let (plain, rewritten) = (source(&lap, None, seed), source(&lap, Some(rewrite), seed));
        if plain != rewritten {
            let (before, after) = (level(&plain), level(&rewritten));
            assert_eq!(before, after, "seed {seed}:\n{plain}\n{rewritten}");
            tally.count(before);
        }
    }
    tally.require(40, [Level::Passes, Level::Error]);
    tally.require(10, [Level::Warning]);
}

#[test]
fn negating_a_condition_and_swapping_its_arms_keeps_the_verdict() {
    assert_keeps_verdict(Rewrite::NegateAndSwap);
}

#[test]
fn binding_a_value_to_a_variable_first_keeps_the_verdict() {
    assert_keeps_verdict(Rewrite::BindFirst);
}

#[test]
fn reordering_disjoint_arms_keeps_the_verdict() {
    assert_keeps_verdict(Rewrite::ReorderArms);
}

#[test]
fn a_lap_that_spins_at_the_end_of_its_input_never_passes() {
    let mut tally = Tally::default();
    for seed in seeds(600) {
        let lap = generate::lap(seed, true);
        let (spins, source) = (run::can_spin(&lap), source(&lap, None, seed));
        let passes = level(&source) == Level::Passes;
        assert!(!(spins && passes), "seed {seed}: {source}");
        tally.count((spins, passes));
    }
    tally.require(100, [(true, false), (false, true)]);
}
