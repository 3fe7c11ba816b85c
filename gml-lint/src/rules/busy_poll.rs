//! The rule `busy-poll`.

use gml_syntax::finding::Finding;
use gml_syntax::known::{End, Form, Kind};

use super::{Detector, Rule};
use crate::Place;
use crate::index::Target;
use crate::laps::{Cause, Lap, Site, Subject};
use crate::tree::{Call, Expr, ExprId, Head, Literal};
use crate::words;

pub static RULE: Rule = Rule {
    name: "busy-poll",
    is_denied_by_default: true,
    finds: "A loop that asks again at once when `try_recv`, `try_send`, a non-blocking socket or a flag says \"not yet\", and a loop with nothing in it.",
    why: "The loop burns a core for as long as there is nothing to do. `yield_now` and locks do not help: they let others run, and come straight back.",
    bug: include_str!("examples/busy_poll_bug.rs"),
    fix: include_str!("examples/busy_poll_fix.rs"),
    limits: "It is silent where the lap calls anything that may block or do work, and where the spin is meant: the loop says `spin_loop`, \
             retries a compare-and-swap, watches only the clock, is in a package of benchmarks, or polls or halts in `no_std` code. A socket counts as \
             non-blocking only if the same function makes it so. A wait counts, however short, unless its duration is written as zero.",
};

pub static DETECTOR: Detector = Detector { rule: &RULE, cause, applies, explain };

fn cause(site: &Site<'_, '_>) -> Option<Cause> {
    let Site { call, callee, .. } = site;
    let errors: &[&str] = match (callee.target, call.name.as_str()) {
        _ if site.is_new || call.form != Form::Plain => return None,
        (Target::Known(Kind::TryReceive), _) => &["Empty"],
        (Target::Unseen, "try_send") if !makes_room(site.subject) => &["Full"],
        (Target::Unseen, "try_acquire" | "try_acquire_owned") => &["NoPermits"],
        _ if would_block(site) => &["WouldBlock"],
        _ => return None,
    };
    Some(Cause { errors, is_idle: true, ..Cause::ending(End::Err) })
}

/// Whether the loop itself takes messages, as it would to drop the oldest from a full channel.
fn makes_room(subject: &Subject<'_>) -> bool {
    subject.calls().any(|(_, _, callee)| callee.target == Target::Known(Kind::TryReceive))
}

/// Whether this is input or output that fails where it would have to wait.
fn would_block(site: &Site<'_, '_>) -> bool {
    let Site { function, call, callee, .. } = site;
    let is_io = call.name == "incoming"
        || matches!(
            callee.target,
            Target::Known(Kind::Accept | Kind::Read(_) | Kind::Write | Kind::Datagram)
        );
    let socket = |call: &Call| function.text_of(call.receiver?);
    let stops_it_blocking = |(_, expr): (_, &Expr)| match expr {
        Expr::Call(setting) if setting.name == "set_nonblocking" => {
            let is_true = |it: &ExprId| matches!(function[*it], Expr::Literal(Literal::Bool(true)));
            (socket(setting)? == socket(call)?).then(|| setting.arguments.iter().any(is_true))
        }
        _ => None,
    };
    is_io
        && (call.name.starts_with("try_")
            || function.all().filter_map(stops_it_blocking).reduce(|all, it| all && it)
                == Some(true))
}

fn applies(lap: &Lap<'_, '_>) -> bool {
    let (subject, effects) = (lap.subject, &lap.state.effects);
    // A loop that polls a flag and has a sleep of its own is `skipped-wait`'s.
    let polls_a_flag = subject.own_sleep.is_none()
        && (effects.polls || effects.yields || is_empty(subject) || only_asks(subject));
    let polls = lap.cause().is_some() || polls_a_flag;
    let is_usual = subject.is_firmware() && !(effects.yields && subject.looped.is_in_async);
    polls && !effects.works && !effects.may_wait && !is_usual && !is_deliberate(subject)
}

/// Whether this is a `loop {}` that keeps a thread alive, and not one that stands in for a value.
fn is_empty(subject: &Subject<'_>) -> bool {
    let follows_code = subject.looped.first.0 > 0;
    matches!(subject.looped.head, Head::Loop)
        && has_no_body(subject)
        && follows_code
        && (subject.function.name == "main" || subject.looped.is_in_async)
}

/// Whether this is like `while !queue.is_empty() {}`, which only another thread can end.
fn only_asks(subject: &Subject<'_>) -> bool {
    has_no_body(subject)
        && subject.calls().next().is_some()
        && subject.calls().all(|(_, call, _)| words::starts(&call.name, &["is", "len"]))
}

fn has_no_body(subject: &Subject<'_>) -> bool {
    matches!(&subject.function[subject.looped.body], Expr::Block(it) if it.statements.is_empty() && it.tail.is_none())
}

pub fn is_deliberate(subject: &Subject<'_>) -> bool {
    subject.index.is_benchmark(subject.id.file)
        || subject.calls().any(|(_, call, _)| {
            words::has(&call.name, &["spin", "snooze", "relax", "compare", "cas", "fence"])
        })
}

fn explain(lap: &Lap<'_, '_>) -> Finding<Place> {
    let (subject, sleep) = (lap.subject, lap.sleep());
    if let Some((met, ..)) = lap.cause() {
        let (source, state, cure) = match met.cause.errors {
            ["Empty"] => ("its channel", "is empty", "wait for a message with `recv`"),
            ["Full"] => ("its channel", "is full", "wait for room with `send`"),
            ["NoPermits"] => ("its semaphore", "has no permit", "wait for one with `acquire`"),
            _ => ("its socket", "is not ready", "wait until it is ready"),
        };
        let help = format!("{cure}, or wait between two tries with {sleep}");
        return lap.finding(
            format!("while {} {state}", lap.source(source)),
            "this does not wait",
            help,
        );
    }
    let (headline, help) = match (is_empty(subject), subject.looped.is_in_async) {
        (true, true) => (
            "this empty loop spins",
            "wait for ever with `std::future::pending::<()>().await`".to_owned(),
        ),
        (true, false) => ("this empty loop spins", "put `std::thread::park();` in it".to_owned()),
        (false, _) if subject.polls_a_future() && !lap.state.effects.yields => (
            "this loop spins while what it polls is pending: it polls again at once",
            "return `Poll::Pending` when nothing is ready, as `ready!` does".to_owned(),
        ),
        (false, _) => (
            "this loop spins for as long as nothing changes: it looks again at once",
            format!(
                "wait for a notification of the change, or wait between two looks with {sleep}"
            ),
        ),
    };
    let mut finding = lap.finding_at(subject.looped.keyword, headline.to_owned(), help);
    finding.notes.extend(
        lap.state
            .effects
            .yields
            .then(|| "`yield_now` lets others run, but does not wait".to_owned()),
    );
    finding
}
