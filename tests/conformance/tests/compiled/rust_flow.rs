//! Programs with Rust's control flow: accepted ones as they are, and the others under `#![total]`.

use gml::{Guarded, Outcome, Step, Unguarded};
use gml_conformance::flow::{Raises, dice};
use gml_reference::flow::{Event, Program, every_path_is_guarded, generate, interpret, source};
use gml_reference::{Tally, seeds};

use crate::scratch::{self, Case};

const PREFIX: usize = 30;
/// Runs of each program, with different dice. A run costs far less than compiling it.
const RUNS: u64 = 8;

#[test]
fn steps_and_added_ticks_agree_with_the_interpreter() {
    let mut tally = Tally::default();
    let mut cases = Vec::new();
    for seed in seeds(300) {
        let program = generate(seed);
        // Some accepted programs go under `#![total]` too, to show that it adds no needless tick.
        let is_total = !every_path_is_guarded(&program) || seed % 5 == 0;
        let runs = seed * RUNS..(seed + 1) * RUNS;
        let mut expected = Vec::new();
        for run in runs.clone() {
            let events = interpret(&program, dice(run), PREFIX);
            tally.count(match (is_total, events.contains(&Event::AddedTick)) {
                (false, _) => "default",
                (true, false) => "total, no tick added",
                (true, true) => "total, ticks added",
            });
            tally.count(match events[..] {
                [.., Event::AddedTick, Event::Raise(Program::GUARDED_EXCEPTION)] => "ticked raise",
                [.., Event::Raise(_)] => "raise",
                [.., Event::Return(_)] => "result",
                _ => "endless",
            });
            expected.push(events.into_iter().map(step).collect::<Vec<_>>());
        }
        let text = source(&program, if is_total { "#![total]" } else { "" });
        let run = format!("let mut roll = dice(run); first_steps(gml! {{ {text} }}, {PREFIX})");
        let expression = format!("({runs:?}).map(|run| {{ {run} }}).collect::<Vec<_>>()");
        cases.push(Case { seed, expression, expected: format!("{expected:?}") });
    }
    tally.require(200, ["default", "total, no tick added", "total, ticks added"]);
    tally.require(40, ["ticked raise", "raise", "result", "endless"]);
    scratch::assert_all("flow", &cases);
}

fn step(event: Event) -> Step<u64, u64, Raises> {
    match event {
        Event::Output(output) => Step::Output(output),
        Event::Tick | Event::AddedTick => Step::Tick,
        Event::Return(result) => Step::Done(Outcome::Ret(result)),
        Event::Raise(Program::GUARDED_EXCEPTION) => Step::Done(Outcome::Raise(Guarded::Here(()))),
        Event::Raise(_) => Step::Done(Outcome::Raise(Guarded::Next(Unguarded::Here(())))),
    }
}
