use gml_syntax::finding::Finding;

use super::{Detector, Rule, busy_poll};
use crate::Place;
use crate::laps::Lap;

pub static RULE: Rule = Rule {
    name: "skipped-wait",
    is_denied_by_default: true,
    finds: "A `continue` or a branch that passes by the loop's own sleep, and does nothing else.",
    why: "The sleep is what paces the loop. For as long as the condition holds, the loop goes round without it, and burns a core.",
    bug: include_str!("examples/skipped_wait_bug.rs"),
    fix: include_str!("examples/skipped_wait_fix.rs"),
    limits: "It is silent where the path uses something up, changes what it tests, or calls anything that may wait or do work. \
             It cannot tell that a condition holds only for a moment.",
};

pub static DETECTOR: Detector = Detector { rule: &RULE, cause: |_| None, applies, explain };

fn applies(lap: &Lap<'_, '_>) -> bool {
    let (subject, effects) = (lap.subject, &lap.state.effects);
    subject.own_sleep.is_some()
        && !effects.works
        && !effects.may_wait
        && !subject.is_firmware()
        && !busy_poll::is_deliberate(subject)
}

fn explain(lap: &Lap<'_, '_>) -> Finding<Place> {
    let trace = &lap.state.trace;
    let (at, what) = match (trace.jump, trace.last) {
        (Some(jump), _) => (jump, "this `continue`"),
        (None, Some(branch)) => (branch.at, "the path through this branch"),
        (None, None) => (lap.subject.looped.keyword, "one path"),
    };
    let headline = format!("this loop spins while {what} is taken: it passes by the sleep");
    let mut finding = lap.finding_at(
        at,
        headline,
        "sleep on this path too, or move the sleep to the start of the loop".to_owned(),
    );
    finding.labels.extend(
        lap.subject.own_sleep.map(|sleep| (lap.here(sleep), "this is not reached".to_owned())),
    );
    finding
}
