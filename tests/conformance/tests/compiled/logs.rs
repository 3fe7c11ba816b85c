//! Compares the logs of compiled programs with the events that the reference's interpreter gives.

use std::ops::Range;

use gml_conformance::flow::dice;
use gml_reference::flow::{
    Dialect, Event, Mode, Program, Statement, generate, interpret, is_accepted,
};

use crate::scratch;

/// Runs of each program, with different dice. A run costs far less than compiling it.
const RUNS: u64 = 8;
/// Enough for the attribute to pause twice.
pub const LAPS: usize = 300;
/// Far more laps than these programs can make between two steps, unless a loop goes round with none.
const LAPS_PER_POLL: usize = 100;

/// A program, and the inside of a `gml! { }` that should mean the same in this mode.
pub struct Body {
    pub program: Program,
    pub mode: Mode,
    pub text: String,
}

/// The programs of a dialect, one for each seed.
pub fn programs(dialect: Dialect) -> impl Iterator<Item = Program> {
    (0..).map(move |seed| generate(dialect, seed))
}

pub fn runs(program: &Program) -> Range<u64> {
    program.seed * RUNS..(program.seed + 1) * RUNS
}

pub fn events(program: &Program, mode: Mode, run: u64) -> Vec<Event> {
    interpret(program, mode, dice(run), LAPS)
}

/// An expression that evaluates `log` for each `run` of a program, and puts a `|` between the logs.
pub fn each_run(program: &Program, log: &str) -> String {
    format!("({:?}).map(|run: u64| {log}).collect::<Vec<_>>().join(\"|\")", runs(program))
}

/// Events as a compiled program logs them. It cannot tell who asked for a tick.
pub fn words(events: &[Event]) -> Vec<String> {
    let word = |event: &Event| {
        format!("{:?}", if *event == Event::AddedTick { &Event::Tick } else { event })
    };
    events.iter().map(word).collect()
}

/// A log without the words that start with one of `unwanted`.
pub fn without<'a>(unwanted: &[&str], log: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    log.into_iter().filter(|word| !unwanted.iter().any(|start| word.starts_with(start))).collect()
}

/// Whether the language says where each added tick falls. It does not in a system that needs some.
pub fn has_exact_ticks(program: &Program) -> bool {
    !program.contains(&|statement| matches!(statement, Statement::System(..)))
        || is_accepted(program, Mode::Explicit)
}

/// Compiles the bodies, and asserts that each run agrees with the interpreter and can be cancelled.
/// `seen` is told of the events of each.
pub fn assert_steps(
    name: &str,
    prelude: &str,
    bodies: &[Body],
    mut seen: impl FnMut(&Body, &[Event]),
) {
    let expression = |Body { program, text, .. }: &Body| {
        each_run(program, &format!("steps(run, {LAPS}, gml! {{ {text} }}.erase_local())"))
    };
    let printed =
        scratch::evaluate(name, prelude, &bodies.iter().map(expression).collect::<Vec<_>>());
    for (body @ Body { program, mode, text }, logs) in bodies.iter().zip(printed) {
        let logs: Vec<_> = logs.split('|').collect();
        assert_eq!(logs.len(), runs(program).count());
        let unspecified: &[_] =
            if has_exact_ticks(program) { &["Drop"] } else { &["Drop", "Tick"] };
        for (run, log) in runs(program).zip(logs) {
            let events = events(program, *mode, run);
            let expected = words(&events);
            let expected = without(unspecified, expected.iter().map(String::as_str));
            assert_eq!(without(unspecified, log.split(' ')), expected, "run {run} of {text}");
            assert!(most_laps_in_a_poll(log) <= LAPS_PER_POLL, "run {run} spins: {text}");
            seen(body, &events);
        }
    }
}

/// Of the loops that await or step. A poll of `.steps()` returns at each step.
fn most_laps_in_a_poll(log: &str) -> usize {
    let words: Vec<_> = log.split(' ').collect();
    let polls = words.split(|word| *word == "Tick" || word.starts_with("Output"));
    polls.map(|poll| poll.iter().filter(|word| **word == "Lap").count()).max().unwrap_or(0)
}

/// How a run ends.
pub fn ending(events: &[Event]) -> &'static str {
    match events {
        [.., Event::AddedTick, Event::Raise(Program::GUARDED_EXCEPTION)] => "ticked raise",
        [.., Event::Raise(_)] => "raise",
        [.., Event::Return(_)] => "result",
        [.., Event::Failed] => "failure",
        _ => "endless",
    }
}
