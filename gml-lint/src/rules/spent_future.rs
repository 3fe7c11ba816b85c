//! The rule `spent-future`.

use gml_syntax::finding::Finding;
use gml_syntax::known::{Form, Kind};

use super::{Detector, Rule};
use crate::Place;
use crate::index::Target;
use crate::laps::{Cause, Gives, Lap, Site};

pub static RULE: Rule = Rule {
    name: "spent-future",
    is_denied_by_default: true,
    finds: "A loop that goes on awaiting a timer that has run out, or a token that is cancelled.",
    why: "Such a future waits once, and is ready for ever after. From then on it wins every `select!` at once, and the loop runs flat out.",
    bug: include_str!("examples/spent_future_bug.rs"),
    fix: include_str!("examples/spent_future_fix.rs"),
    limits: "It reads a `sleep` that is made before the loop, a `sleep_until` whose deadline stays the same, and `cancelled`, `closed` and a child's `wait`. \
             It is silent where the lap resets or replaces the future, or tests a flag or the clock and may leave. It does not read a timer in a field.",
};

pub static DETECTOR: Detector = Detector { rule: &RULE, cause, applies, explain };

fn cause(site: &Site<'_, '_>) -> Option<Cause> {
    let Site { call, callee, .. } = site;
    let stays_ready = match (callee.target, call.name.as_str()) {
        _ if call.form != Form::Awaited || site.is_new || site.subject.is_firmware() => false,
        (Target::Known(Kind::Timer), "sleep") => site.is_held,
        (Target::Known(Kind::Timer), "sleep_until") => true,
        (Target::Known(Kind::Latch), "cancelled" | "closed") => callee.namesakes.is_empty(),
        (Target::Known(Kind::Latch), "wait") => !site.is_held && callee.suggests(&["child"]),
        _ => false,
    };
    stays_ready.then_some(Cause { comes_with_flags: true, ..Cause::giving(Gives::Ready) })
}

fn applies(lap: &Lap<'_, '_>) -> bool {
    lap.cause().is_some() && !lap.state.effects.may_wait
}

fn explain(lap: &Lap<'_, '_>) -> Finding<Place> {
    let name = lap.cause().map_or("", |(_, call, _)| call.name.as_str());
    let (when, help) = match name {
        "sleep" => (
            "once this timer has run out".to_owned(),
            "leave the loop, or start the timer again with `reset`",
        ),
        "sleep_until" => {
            ("once this deadline has passed".to_owned(), "leave the loop, or move the deadline on")
        }
        _ => (
            format!("once {} is ready", lap.call()),
            "leave the loop, or turn this arm off with a precondition",
        ),
    };
    lap.finding(when, "this is ready for ever after that", help.to_owned())
}
