//! Programs with Rust's control flow, each in a mode that accepts it.

use gml_reference::flow::{
    Dialect, Event, Mode, Program, disguised_source, generate, is_accepted, source,
};
use gml_reference::{Tally, seeds};

use crate::logs::{Body, assert_steps, ending, has_exact_ticks, programs};

/// Some accepted programs go under `#![total]` too, to show that it adds no needless tick.
fn explicit_or_total(program: &Program) -> Mode {
    if is_accepted(program, Mode::Explicit) && !program.seed.is_multiple_of(5) {
        Mode::Explicit
    } else {
        Mode::Total
    }
}

fn assert_added_ticks(
    name: &str,
    programs: impl Iterator<Item = Program>,
    count: u64,
    print: fn(&Program, Mode) -> String,
) {
    let body = |(_, program)| {
        let mode = explicit_or_total(&program);
        Body { text: print(&program, mode), program, mode }
    };
    let bodies: Vec<_> = seeds(count).zip(programs).map(body).collect();
    let mut tally = Tally::default();
    assert_steps(name, name, &bodies, |body, events| {
        tally.count(match (body.mode, events.contains(&Event::AddedTick)) {
            (Mode::Explicit, _) => "default",
            (_, false) => "total, no tick added",
            (_, true) => "total, ticks added",
        });
        tally.count(ending(events));
    });
    tally.require(count as usize / 2, ["default", "total, no tick added", "total, ticks added"]);
    tally.require(count as usize / 10, ["ticked raise", "raise", "result", "endless"]);
}

#[test]
fn steps_and_added_ticks_agree_with_the_interpreter() {
    assert_added_ticks("flow", programs(Dialect::Steps), 300, |program, mode| {
        source(program, mode, "")
    });
}

#[test]
fn macros_and_borrowed_names_change_no_step() {
    let systems = programs(Dialect::Systems).filter(|program| is_accepted(program, Mode::Explicit));
    let programs = programs(Dialect::Steps).zip(systems).flat_map(<[_; 2]>::from);
    assert_added_ticks("disguised", programs, 100, disguised_source);
}

#[test]
fn a_lap_that_relies_on_an_inferred_guard_ticks() {
    // Fewer of those that need no inference, since they show only that it adds nothing.
    let is_wanted = |program: &Program| {
        is_accepted(program, Mode::Inferred)
            && (!is_accepted(program, Mode::Explicit) || program.seed.is_multiple_of(4))
    };
    let mut bodies = Vec::new();
    for (_, program) in seeds(200).zip(programs(Dialect::Awaits).filter(is_wanted)) {
        let text = source(&program, Mode::Inferred, "");
        if !is_accepted(&program, Mode::Explicit) {
            bodies.push(Body { program, mode: Mode::Inferred, text });
            continue;
        }
        // Both texts are held to the steps of the explicit mode.
        for text in [text, source(&program, Mode::Explicit, "")] {
            let program = generate(Dialect::Awaits, program.seed);
            bodies.push(Body { program, mode: Mode::Explicit, text });
        }
    }
    let mut tally = Tally::default();
    assert_steps("inferred", "flow", &bodies, |Body { program, mode, .. }, found| {
        tally.count(ending(found));
        tally.count(match found.iter().filter(|event| **event == Event::AddedTick).count() {
            _ if *mode == Mode::Explicit => "accepted by both",
            _ if !has_exact_ticks(program) => "a system that may tick",
            0 => "no tick added",
            1..100 => "ticks added",
            _ => "only ticks let it be cancelled",
        });
    });
    tally.require(
        30,
        [
            "accepted by both",
            "a system that may tick",
            "no tick added",
            "ticks added",
            "only ticks let it be cancelled",
        ],
    );
    tally.require(15, ["raise", "result", "failure", "endless"]);
}
