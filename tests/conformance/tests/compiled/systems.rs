//! Systems of equations, on both back ends.

use gml_reference::flow::{Dialect, Event, Mode, Program, is_accepted, source};
use gml_reference::{Tally, seeds};

use crate::logs::{Body, assert_steps, each_run, ending, events, programs, runs, words};
use crate::scratch;

const OUTPUTS: usize = 20;

fn first_mode(program: &Program) -> Mode {
    Mode::OF_BODY.into_iter().find(|mode| is_accepted(program, *mode)).expect("a total mode")
}

#[test]
fn the_coroutine_runs_a_system_as_the_interpreter_does() {
    // Most systems have a cycle with no guard.
    let is_wanted =
        |program: &Program| program.seed.is_multiple_of(4) || is_accepted(program, Mode::Explicit);
    let body = |(_, program)| {
        let mode = first_mode(&program);
        Body { text: source(&program, mode, ""), program, mode }
    };
    let bodies: Vec<_> =
        seeds(80).zip(programs(Dialect::Systems).filter(is_wanted)).map(body).collect();
    let (mut modes, mut endings) = (Tally::default(), Tally::default());
    assert_steps("systems", "flow", &bodies, |body, events| {
        modes.count(body.mode);
        endings.count(ending(events));
    });
    modes.require(100, [Mode::Strict, Mode::Explicit, Mode::Total]);
    endings.require(50, ["raise", "result", "endless"]);
}

#[test]
fn the_outputs_monad_runs_a_system_as_the_interpreter_does() {
    let accepted =
        programs(Dialect::Monadic).filter(|program| is_accepted(program, Mode::Explicit));
    let programs: Vec<_> = seeds(25).zip(accepted).map(|(_, program)| program).collect();
    let expression = |program: &Program| {
        let text = source(program, first_mode(program), "monad Outputs<u64>;");
        each_run(program, &format!("traced(run, {OUTPUTS}, || gml! {{ {text} }})"))
    };
    let expressions: Vec<_> = programs.iter().map(expression).collect();
    let printed = scratch::evaluate("monadic-systems", "monadic_flow", &expressions);

    let mut endings = Tally::default();
    for ((program, expression), found) in programs.iter().zip(expressions).zip(printed) {
        let log = |run| {
            let events = events(program, Mode::Explicit, run);
            endings.count(ending(&events));
            words(&as_traced(&events)).join(" ")
        };
        assert_eq!(found, runs(program).map(log).collect::<Vec<_>>().join("|"), "{expression}");
    }
    endings.require(15, ["raise", "result", "endless"]);
}

/// The events up to the last output that is read, with the outputs and the ending moved to the end.
fn as_traced(events: &[Event]) -> Vec<Event> {
    let up_to_outputs = events.split_inclusive(|event| matches!(event, Event::Output(_)));
    let mut events: Vec<_> = up_to_outputs.take(OUTPUTS).flatten().copied().collect();
    events.sort_by_key(|event| {
        matches!(event, Event::Output(_) | Event::Return(_) | Event::Raise(_))
    });
    events
}
