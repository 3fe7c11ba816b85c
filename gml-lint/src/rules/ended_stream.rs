//! The rule `ended-stream`.

use gml_syntax::finding::Finding;
use gml_syntax::known::{End, Kind};

use super::{Detector, Rule, closed_channel, senders, shutdown};
use crate::Place;
use crate::index::{Callee, Target};
use crate::laps::{Cause, Lap, Site, Subject};
use crate::tree::{Call, Expr, ExprId, Head, Operator};
use crate::words;

pub static RULE: Rule = Rule {
    name: "ended-stream",
    is_denied_by_default: false,
    finds: "A loop that goes on asking a stream for items after its end, or a set of futures after it is empty.",
    why: "A stream that has ended gives `None` at once, again and again, and so does an empty `FuturesUnordered` or `JoinSet`. \
          The loop that it used to pace then runs flat out.",
    bug: include_str!("examples/ended_stream_bug.rs"),
    fix: include_str!("examples/ended_stream_fix.rs"),
    limits: "It is silent for a fused stream under `futures::select!`, for timers and signals, for a type whose `poll_next` is seen never to end, \
             where the lap refills or replaces the stream, for a set that is given a `pending()`, where the loop counts the items to come or leaves on a WebSocket's \
             `Close`, and beside a `select!` arm for shutdown, as `closed-channel` is. \
             A stream of another crate that never ends is still reported.",
};

pub static DETECTOR: Detector = Detector { rule: &RULE, cause, applies, explain };

/// The streams that end whenever they are empty.
const SETS: &[&str] =
    &["FuturesUnordered", "FuturesOrdered", "SelectAll", "StreamMap", "DelayQueue"];

fn cause(site: &Site<'_, '_>) -> Option<Cause> {
    let Target::Known(Kind::Stream(end)) = site.callee.target else { return None };
    (site.is_on_a_lasting_source() && !closed_channel::is_of_a_channel(site.callee)).then_some(
        Cause {
            may_be_any_error: end == End::Err,
            is_of_set: is_a_set(site.call, site.callee),
            ..Cause::ending(end)
        },
    )
}

fn applies(lap: &Lap<'_, '_>) -> bool {
    lap.cause().is_some_and(|(met, call, callee)| {
        let is_shown_by_use = met.evidence.is_option || met.evidence.is_result;
        let is_a_stream =
            is_shown_by_use || call.name.contains("next") && callee.namesakes.is_empty();
        let ends_at_shutdown = !is_a_set(call, callee)
            && (shutdown::comes_first(lap.subject, met) || shutdown::is_announced(lap.subject));
        let is_kept_open =
            closed_channel::is_a_receiver(callee) && senders::keep_it_open(lap.subject, met);
        let never_empties = is_a_set(call, callee) && has_pending_member(lap.subject);
        is_a_stream
            && !never_empties
            && !is_kept_open
            && !ends_at_shutdown
            && !counts_down(lap.subject)
    })
}

fn is_a_set(call: &Call, callee: &Callee) -> bool {
    words::has(&call.name, &["join", "expired"]) || SETS.contains(&callee.owner.as_str())
}

/// Whether a `pending()` comes before the loop, which is the usual way to keep a set from being empty.
fn has_pending_member(subject: &Subject<'_>) -> bool {
    let mut before = subject.function.between(ExprId(0), subject.looped.first);
    before.any(|(_, expr)| matches!(expr, Expr::Call(call) if call.name == "pending"))
}

/// Whether this is `while pending > 0` with a `pending -= 1`, which counts the items that are still to come.
fn counts_down(subject: &Subject<'_>) -> bool {
    let function = subject.function;
    let Head::While(condition) = subject.looped.head else { return false };
    let Expr::Binary(_, count, _) = function[condition] else { return false };
    subject.code().any(|(_, expr)| {
        matches!(expr, Expr::Update(Operator::Subtract, place, _) if function.text_of(*place) == function.text_of(count))
    })
}

fn explain(lap: &Lap<'_, '_>) -> Finding<Place> {
    let is_a_set = lap.cause().is_some_and(|(_, call, callee)| is_a_set(call, callee));
    let when = match is_a_set {
        true => format!("while {} is empty", lap.source("its set")),
        false => format!("once {} has ended", lap.source("its stream")),
    };
    let help = match lap.cause().is_some_and(|(met, ..)| met.select.is_some()) {
        true => {
            "leave the loop at the end, or turn this arm off with a pattern that only an item matches"
        }
        false => "leave the loop at the end, with `break` or `return`",
    };
    lap.finding(when, "this is then ready at once, with no item", help.to_owned())
}
