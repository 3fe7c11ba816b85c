//! The paper's results, on generated programs.

use gml_reference::flow::{Dialect, Event, Mode};
use gml_reference::paper::big_step::{Rule, SilentLap, evaluate};
use gml_reference::paper::denotation::denote;
use gml_reference::paper::typing::judge;
use gml_reference::paper::{
    Body, Ending, Feature, Observation, Tag, accepted_dialogues, accepted_programs, answers,
    every_path_is_guarded, features, generate, source,
};
use gml_reference::{Tally, flow, seeds};

const PREFIX: usize = 60;

#[test]
fn generated_programs_are_well_typed_and_use_every_form() {
    let mut tally = Tally::default();
    for seed in seeds(3000) {
        let program = generate(seed);
        assert_eq!(judge(&program).err(), None, "seed {seed}: {}", source(&program, ""));
        features(&program).into_iter().for_each(|feature| tally.count(feature));
    }
    tally.require(100, Feature::all());
}

#[test]
fn what_the_paper_types_has_no_unguarded_path() {
    let mut tally = Tally::default();
    for seed in seeds(3000) {
        let program = generate(seed);
        for judgement in judge(&program).unwrap() {
            tally.count(match (judgement.is_guarded, every_path_is_guarded(judgement.body)) {
                (true, true) => "both accept",
                (false, true) => "only the search accepts",
                (false, false) => "both reject",
                (true, false) => panic!("seed {seed}: {}", source(judgement.body, "")),
            });
        }
    }
    tally.require(400, ["both accept", "only the search accepts", "both reject"]);
}

/// Every lap has an output, and so has every way to a guarded exception.
fn is_productive(program: &Body) -> bool {
    match evaluate(program, &[], PREFIX).map(|derivation| derivation.observation) {
        Err(SilentLap) => false,
        Ok(Observation { steps, ending: Some(Ending::Raise(position, _)) }) => {
            program.raises[position].tag == Tag::Unguarded || !steps.is_empty()
        }
        Ok(_) => true,
    }
}

#[test]
fn accepted_programs_are_productive() {
    let mut tally = Tally::default();
    for seed in seeds(4000) {
        let program = generate(seed);
        let is_accepted = judge(&program).unwrap().iter().all(|j| every_path_is_guarded(j.body));
        tally.count(match (is_accepted, is_productive(&program)) {
            (true, true) => "accepted",
            (false, true) => "rejected, though this run is productive",
            (false, false) => "rejected and unproductive",
            (true, false) => panic!("seed {seed}: {}", source(&program, "")),
        });
    }
    tally.require(100, ["accepted", "rejected and unproductive"]);
}

#[test]
fn accepted_rust_control_flow_is_productive() {
    let mut tally = Tally::default();
    for seed in seeds(4000) {
        let program = flow::generate(Dialect::Steps, seed);
        let mut dice = fastrand::Rng::with_seed(seed);
        let events = flow::interpret(&program, Mode::Total, |sides| dice.u64(..sides), PREFIX);
        let lacks_a_guard = events.contains(&Event::AddedTick);
        let has_ended = matches!(events.last(), Some(Event::Return(_) | Event::Raise(_)));
        tally.count(match (flow::is_accepted(&program, Mode::Explicit), lacks_a_guard) {
            (true, false) if !has_ended => "accepted and endless",
            (true, false) => "accepted and finite",
            (false, false) => "rejected, though this run is guarded",
            (false, true) => "rejected and unguarded",
            (true, true) => panic!("seed {seed}: {}", flow::source(&program, Mode::Explicit, "")),
        });
    }
    tally.require(100, ["accepted and endless", "accepted and finite", "rejected and unguarded"]);
}

#[test]
fn the_four_clauses_of_adequacy_hold() {
    assert_adequacy(4000, accepted_programs());
}

#[test]
fn they_hold_for_dialogues_that_get_the_same_answers() {
    assert_adequacy(1000, accepted_dialogues());
}

#[test]
fn generated_dialogues_depend_on_their_answers() {
    let mut tally = Tally::default();
    for (_, (seed, program)) in seeds(500).zip(accepted_dialogues()) {
        let [one, other] =
            [seed, seed + 1].map(|seed| denote(&program, &answers(seed, PREFIX), PREFIX));
        tally.count(if one == other { "the same run" } else { "another run" });
    }
    tally.require(50, ["the same run", "another run"]);
}

/// Both semantics are functions, so their equality is both directions of each clause.
fn assert_adequacy(count: u64, programs: impl Iterator<Item = (u64, Body)>) {
    let (mut clauses, mut rules) = (Tally::default(), Tally::default());
    for (_, (seed, program)) in seeds(count).zip(programs) {
        let context = || format!("seed {seed}: {}", source(&program, ""));
        let answers = answers(seed, PREFIX);
        let derivation =
            evaluate(&program, &answers, PREFIX).unwrap_or_else(|_| panic!("{}", context()));
        let denotation = denote(&program, &answers, PREFIX);
        assert_eq!(derivation.observation, denotation, "{}", context());
        clauses.count(match denotation.ending {
            Some(Ending::Ret(_)) => "1: a result",
            Some(Ending::Raise(position, _)) if program.raises[position].tag == Tag::Guarded => {
                assert!(!denotation.steps.is_empty(), "{}", context());
                "2: a guarded exception"
            }
            Some(Ending::Raise(..)) => "3: an unguarded exception",
            None => "4: an endless trace",
        });
        derivation.rules.into_iter().for_each(|rule| rules.count(rule));
    }
    clauses.require(
        count as usize / 20,
        [
            "1: a result",
            "2: a guarded exception",
            "3: an unguarded exception",
            "4: an endless trace",
        ],
    );
    rules.require(20, Rule::ALL);
}
