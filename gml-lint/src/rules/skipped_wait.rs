//! The rule `skipped-wait`.

use gml_syntax::finding::Finding;

use super::{Detector, Rule, busy_poll};
use crate::Place;
use crate::laps::{Lap, Subject};
use crate::tree::{Expr, ExprId};
use crate::words;

pub static RULE: Rule = Rule {
    name: "skipped-wait",
    is_denied_by_default: true,
    finds: "A `continue` or a branch that passes by the loop's own sleep, and does nothing else.",
    why: "The sleep is what paces the loop. For as long as the condition holds, the loop goes round without it, and burns a core.",
    bug: include_str!("examples/skipped_wait_bug.rs"),
    fix: include_str!("examples/skipped_wait_fix.rs"),
    limits: "It is silent where the path uses something up, changes what it tests, does work of its own, or calls anything that may wait, \
             and where a loop that reads the clock passes by its sleep with no `continue`. \
             It cannot tell that a condition holds only for a moment.",
};

pub static DETECTOR: Detector = Detector { rule: &RULE, cause: |_| None, applies, explain };

fn applies(lap: &Lap<'_, '_>) -> bool {
    let (subject, effects) = (lap.subject, &lap.state.effects);
    // Async code does not block, so other work before a bare `continue` is no wait either.
    let is_idle = !effects.works
        || subject.looped.is_in_async
            && lap.state.trace.jump.is_some_and(|(jump, _)| is_bare(subject, jump));
    // A loop that sleeps for the time that is left has none left when it does not.
    let may_be_late = lap.state.trace.jump.is_none()
        && subject.calls().any(|(_, call, _)| words::reads_the_clock(&call.name));
    subject.own_sleep.is_some()
        && !may_be_late
        && is_idle
        && !effects.may_wait
        && !subject.is_firmware()
        && !busy_poll::is_deliberate(subject)
}

/// Whether a `continue` is all that its branch does, but for logging.
fn is_bare(subject: &Subject<'_>, jump: ExprId) -> bool {
    subject.code().all(|(_, expr)| match expr {
        Expr::Block(block) if block.statements.contains(&jump) || block.tail == Some(jump) => block
            .statements
            .iter()
            .all(|it| *it == jump || matches!(subject.function[*it], Expr::Literal(_))),
        _ => true,
    })
}

fn explain(lap: &Lap<'_, '_>) -> Finding<Place> {
    let trace = &lap.state.trace;
    let (at, what) = match (trace.jump, trace.last) {
        (Some((_, jump)), _) => (jump, "this `continue`"),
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
