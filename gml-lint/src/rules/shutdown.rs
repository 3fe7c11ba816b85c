//! Whether a loop is told to stop when its source ends.

use crate::laps::{Met, Subject};
use crate::tree::*;
use crate::words;

/// What the future of an arm for shutting down is called.
const STOPPING: &[&str] =
    &["shutdown", "cancelled", "cancel", "quit", "stop", "close", "closer", "exit"];

/// Whether the `select!` of the cause has an arm that leaves at shutdown, and can win against it.
/// A source most often ends because of that same shutdown, and the loop then stops within a few laps.
pub fn comes_first(subject: &Subject<'_>, met: &Met) -> bool {
    let function = subject.function;
    let Some(Expr::Select(select)) = met.select.map(|at| &function[at]) else { return false };
    let is_of_cause = |arm: &Arm| arm.at.is_some_and(|at| at.start > met.entry.start);
    let own = select.arms.iter().position(|(_, arm)| is_of_cause(arm)).unwrap_or(select.arms.len());
    let rivals = if select.is_biased { &select.arms[..own] } else { &select.arms[..] };
    rivals.iter().any(|(future, arm)| {
        function.can_leave(arm) && arm.guard.is_none() && is_about_stopping(function, *future)
    })
}

fn is_about_stopping(function: &Function, future: ExprId) -> bool {
    match &function[future] {
        Expr::Await(inner) | Expr::Borrow { place: inner, .. } => {
            is_about_stopping(function, *inner)
        }
        Expr::Call(call) => {
            words::has(&call.name, STOPPING)
                || call.receiver.is_some_and(|it| is_about_stopping(function, it))
        }
        Expr::Local(local) => words::has(&function[*local].name, STOPPING),
        Expr::Field(_, name) => words::has(name, STOPPING),
        _ => false,
    }
}
