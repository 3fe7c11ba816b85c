//! The rule `busy-poll`.

use gml_syntax::finding::Finding;
use gml_syntax::known::{End, Kind};

use super::{Detector, Rule};
use crate::Place;
use crate::index::Target;
use crate::laps::{Cause, Lap, Site, Subject};
use crate::tree::{Expr, Head};
use crate::words;

pub static RULE: Rule = Rule {
    name: "busy-poll",
    is_denied_by_default: true,
    finds: "A loop that asks again at once when `try_recv` or a flag says \"not yet\", and a loop with nothing in it.",
    why: "The loop burns a core for as long as there is nothing to do. `yield_now` and locks do not help: they let others run, and come straight back.",
    bug: include_str!("examples/busy_poll_bug.rs"),
    fix: include_str!("examples/busy_poll_fix.rs"),
    limits: "It is silent where the lap calls anything that may block or do work, and where the spin is meant: the loop says `spin_loop`, retries a \
             compare-and-swap, or polls or halts in `no_std` code. It cannot tell how short a wait is.",
};

pub static DETECTOR: Detector = Detector { rule: &RULE, cause, applies, explain };

fn cause(site: &Site<'_, '_>) -> Option<Cause> {
    (site.callee.target == Target::Known(Kind::TryReceive) && !site.is_new).then_some(Cause {
        errors: &["Empty"],
        is_idle: true,
        ..Cause::ending(End::Err)
    })
}

fn applies(lap: &Lap<'_, '_>) -> bool {
    let (subject, effects) = (lap.subject, &lap.state.effects);
    // A loop that polls a flag and has a sleep of its own is `skipped-wait`'s.
    let polls_a_flag =
        subject.own_sleep.is_none() && (effects.polls || effects.yields || is_empty(subject));
    let polls = lap.cause().is_some() || polls_a_flag;
    let is_usual = subject.is_firmware() && !(effects.yields && subject.looped.is_in_async);
    polls && !effects.works && !effects.may_wait && !is_usual && !is_deliberate(subject)
}

/// Whether this is a `loop {}` that keeps a thread alive, and not one that stands in for a value.
fn is_empty(subject: &Subject<'_>) -> bool {
    let has_no_code = matches!(&subject.function[subject.looped.body], Expr::Block(it) if it.statements.is_empty() && it.tail.is_none());
    let follows_code = subject.looped.first.0 > 0;
    matches!(subject.looped.head, Head::Loop)
        && has_no_code
        && follows_code
        && (subject.function.name == "main" || subject.looped.is_in_async)
}

pub fn is_deliberate(subject: &Subject<'_>) -> bool {
    subject.calls().any(|(_, call, _)| {
        words::has(&call.name, &["spin", "snooze", "relax", "compare", "cas", "fence"])
    })
}

fn explain(lap: &Lap<'_, '_>) -> Finding<Place> {
    let (subject, sleep) = (lap.subject, lap.sleep());
    if lap.cause().is_some() {
        let help =
            format!("wait for a message with `recv`, or wait between two tries with {sleep}");
        return lap.finding(
            format!("while {} is empty", lap.source("its channel")),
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
