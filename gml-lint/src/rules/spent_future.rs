//! The rule `spent-future`.

use gml_syntax::finding::Finding;
use gml_syntax::known::{End, Form, Kind};

use super::{Detector, Rule};
use crate::Place;
use crate::index::{Callee, Target};
use crate::laps::{Cause, Gives, Lap, Site};
use crate::tree::{Call, Expr};

pub static RULE: Rule = Rule {
    name: "spent-future",
    is_denied_by_default: true,
    finds: "A loop that goes on awaiting a timer that has run out, or a token that is cancelled.",
    why: "Such a future waits once, and is ready for ever after. From then on it wins every `select!` at once, and the loop runs flat out.",
    bug: include_str!("examples/spent_future_bug.rs"),
    fix: include_str!("examples/spent_future_fix.rs"),
    limits: "It reads a `sleep` that is made before the loop, a `sleep_until` or `timeout_at` whose deadline stays the same, an `interval` that each lap makes anew, \
             and `cancelled`, `closed` and a child's `wait`. \
             It is silent where the lap resets or replaces the future, or tests a flag or the clock and may leave. It does not read a timer in a field.",
};

pub static DETECTOR: Detector = Detector { rule: &RULE, cause, applies, explain };

fn cause(site: &Site<'_, '_>) -> Option<Cause> {
    let Site { call, callee, .. } = site;
    let stays_ready = match (callee.target, call.name.as_str()) {
        _ if call.form != Form::Awaited || site.subject.is_firmware() => false,
        (Target::Known(Kind::Timer), "tick") => is_first_tick(site),
        _ if site.is_new => false,
        (Target::Known(Kind::Timeout), "timeout_at") => {
            return Some(Cause { errors: &["Elapsed"], ..Cause::ending(End::Err) });
        }
        (Target::Known(Kind::Timer), "sleep") => site.is_held,
        (Target::Known(Kind::Timer), "sleep_until") => true,
        (Target::Known(Kind::Latch), "cancelled" | "closed") => callee.namesakes.is_empty(),
        (Target::Known(Kind::Latch), "wait") => !site.is_held && callee.suggests(&["child"]),
        _ => false,
    };
    stays_ready.then_some(Cause { comes_with_flags: true, ..Cause::giving(Gives::Ready) })
}

/// Whether this is the only tick of an `interval` that each lap makes anew. The first is at once.
fn is_first_tick(site: &Site<'_, '_>) -> bool {
    let (function, subject) = (site.function, site.subject);
    let maker = site.call.receiver.and_then(|timer| match function[timer] {
        Expr::Local(local) => function.value_of(local),
        _ => Some(timer),
    });
    let is_an_interval = |(at, call, callee): (_, &Call, &Callee)| {
        Some(at) == maker && call.name == "interval" && callee.target == Target::Unseen
    };
    let uses_it = |(_, expr): &(_, &Expr)| matches!(expr, Expr::Local(local) if function.value_of(*local) == maker);
    site.is_in_subject()
        && subject.calls().any(is_an_interval)
        && subject.code().filter(uses_it).count() <= 1
        && !subject
            .code()
            .any(|(_, expr)| matches!(expr, Expr::Loop(inner) if inner.start < site.call.at.start))
}

fn applies(lap: &Lap<'_, '_>) -> bool {
    lap.cause().is_some() && !lap.state.effects.may_wait
}

fn explain(lap: &Lap<'_, '_>) -> Finding<Place> {
    let name = lap.cause().map_or("", |(_, call, _)| call.name.as_str());
    let (when, help) = match name {
        "tick" => {
            let when = "because each lap makes a new interval".to_owned();
            let help = "make the interval once, before the loop".to_owned();
            return lap.finding(when, "an interval's first tick does not wait", help);
        }
        "sleep" => (
            "once this timer has run out".to_owned(),
            "leave the loop, or start the timer again with `reset`",
        ),
        "sleep_until" | "timeout_at" => {
            ("once this deadline has passed".to_owned(), "leave the loop, or move the deadline on")
        }
        _ => (
            format!("once {} is ready", lap.call()),
            "leave the loop, or turn this arm off with a precondition",
        ),
    };
    lap.finding(when, "this is ready for ever after that", help.to_owned())
}
