//! Whether a loop is told to stop when its source ends.

use super::senders::maker;
use crate::laps::{Met, Subject};
use crate::tree::*;
use crate::words;

/// What the future of an arm for shutting down is called.
const STOPPING: &[&str] =
    &["shutdown", "cancelled", "cancel", "quit", "stop", "close", "closer", "exit"];

/// Whether the `select!` of the cause has an arm that leaves when the source ends, and can win against it.
/// The loop then stops within a few laps.
pub fn comes_first(subject: &Subject<'_>, met: &Met) -> bool {
    let function = subject.function;
    let Some(Expr::Select(select)) = met.select.map(|at| &function[at]) else { return false };
    let is_of_cause = |arm: &Arm| arm.at.is_some_and(|at| at.start > met.entry.start);
    let own = select.arms.iter().position(|(_, arm)| is_of_cause(arm)).unwrap_or(select.arms.len());
    let rivals = if select.is_biased { &select.arms[..own] } else { &select.arms[..] };
    let source = met.source.as_ref().filter(|it| it.slot.frame == 0 && it.fields.is_empty());
    let made = source.and_then(|it| maker(function, it.slot.local)).map(|(_, call)| call);
    rivals.iter().any(|(future, arm)| {
        function.can_leave(arm)
            && arm.guard.is_none()
            && fires_at_the_end(function, function.unwrapped(*future), arm, made)
    })
}

/// Whether an arm is likely to fire when the source ends. `source` is the call here that made that.
fn fires_at_the_end(function: &Function, future: ExprId, arm: &Arm, source: Option<&Call>) -> bool {
    let (signal, is_a_token) = match &function[future] {
        Expr::Call(call) => (call.receiver, words::has(&call.name, &["cancelled", "notified"])),
        _ => (Some(future), false),
    };
    let made = signal.and_then(|it| maker(function, function.root_of(it)?.0)).map(|(_, call)| call);
    if is_a_token {
        // A token does not fire when its owner is dropped, so something has to tie it to the source.
        let is_given_it =
            |call: &Call| call.arguments.iter().any(|it| is_about_stopping(function, *it));
        return is_about_stopping(function, future)
            && source.is_some_and(|it| made.is_some() || is_given_it(it));
    }
    // The senders of channels that one function has made are most likely dropped together.
    let is_a_twin = matches!(arm.pattern, Pattern::Any)
        && source.is_some()
        && made.is_some_and(words::makes_a_channel);
    is_a_twin || is_about_stopping(function, future)
}

fn is_about_stopping(function: &Function, value: ExprId) -> bool {
    match &function[value] {
        Expr::Borrow { place, .. } => is_about_stopping(function, *place),
        Expr::Build(_, fields) => fields.iter().any(|(_, it)| is_about_stopping(function, *it)),
        Expr::Call(call) => {
            words::has(&call.name, STOPPING)
                || call.receiver.is_some_and(|it| is_about_stopping(function, it))
        }
        Expr::Local(local) => words::has(&function[*local].name, STOPPING),
        Expr::Field(_, name) => words::has(name, STOPPING),
        _ => false,
    }
}

/// Whether the loop leaves on a `Close` message, which a WebSocket gives before its end.
pub fn is_announced(subject: &Subject<'_>) -> bool {
    fn names_close(pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Variant(name, fields) => {
                *name == "Close" || fields.iter().any(|(_, it)| names_close(it))
            }
            Pattern::Or(cases) => cases.iter().any(names_close),
            _ => false,
        }
    }
    subject.code().any(|(_, expr)| {
        matches!(expr, Expr::Match(_, arms) if arms.iter().any(|arm| names_close(&arm.pattern) && subject.function.can_leave(arm)))
    })
}
