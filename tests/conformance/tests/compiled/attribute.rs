//! `#[gml::guarded]` on an `async fn` adds pauses, and changes nothing else.

use gml_reference::flow::{Dialect, Event, Mode, Program, async_fn, is_accepted};
use gml_reference::{Tally, seeds};

use crate::logs::{LAPS, each_run, ending, events, programs, runs, without, words};
use crate::scratch;

#[test]
fn a_guarded_function_pauses_and_otherwise_runs_as_the_bare_one() {
    let accepted =
        programs(Dialect::AsyncFn).filter(|program| is_accepted(program, Mode::Attribute));
    let programs: Vec<_> = seeds(100).zip(accepted).map(|(_, program)| program).collect();
    let expression = |program: &Program| {
        let (bare, checked) = (async_fn(program, "bare"), async_fn(program, "checked"));
        let [first, second] =
            ["bare", "checked"].map(|name| format!("polls(run, {LAPS}, Box::pin({name}()))"));
        format!(
            "{bare} #[guarded] {checked} {}",
            each_run(program, &format!("{first} + \"/\" + &{second}"))
        )
    };
    let printed = scratch::evaluate(
        "attribute",
        "flow",
        &programs.iter().map(expression).collect::<Vec<_>>(),
    );

    let mut tally = Tally::default();
    for (program, logs) in programs.iter().zip(printed) {
        let text = async_fn(program, "f");
        for (run, logs) in runs(program).zip(logs.split('|')) {
            let (bare, checked) = logs.split_once('/').expect("two logs");
            assert_eq!(
                without(&["Pause"], checked.split(' ')).join(" "),
                bare,
                "run {run} of {text}"
            );
            let events = events(program, Mode::Attribute, run);
            assert_eq!(
                without(&["Drop"], checked.split(' ')),
                words(&events),
                "run {run} of {text}"
            );

            tally.count(ending(&events));
            tally.count(if events.contains(&Event::Pause) { "pauses" } else { "never pauses" });
            tally.count(if bare.contains("Drop") { "drops" } else { "drops nothing" });
        }
    }
    tally.require(15, ["result", "failure", "endless", "pauses", "never pauses", "drops"]);
}
