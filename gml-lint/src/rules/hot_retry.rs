//! The rule `hot-retry`.

use gml_syntax::finding::Finding;
use gml_syntax::known::{End, Form, Kind};

use super::{Detector, Rule, failed_accept};
use crate::Place;
use crate::index::Target;
use crate::laps::{Cause, Lap, Site};
use crate::tree::Expr;
use crate::words;

pub static RULE: Rule = Rule {
    name: "hot-retry",
    is_denied_by_default: true,
    finds: "A loop that makes a call again at once when it fails, with the same arguments and no limit.",
    why: "Many failures last, and come back at once: a refused connection, a missing file, a request that is not allowed. \
          A retry with no delay then burns a core, and hammers whatever it calls.",
    bug: include_str!("examples/hot_retry_bug.rs"),
    fix: include_str!("examples/hot_retry_fix.rs"),
    limits: "It is silent where the attempts are counted, where the arguments change, where an error uses up a datagram or an item, and where the loop \
             leaves on `Closed` or `Disconnected`. In a callee, a call that is not awaited counts only if it connects, binds or opens. \
             It cannot see into a call of another crate, which may wait before it fails: name such calls under `waits`.",
};

pub static DETECTOR: Detector = Detector { rule: &RULE, cause, applies, explain };

fn cause(site: &Site<'_, '_>) -> Option<Cause> {
    let Site { call, callee, .. } = site;
    let is_awaited = call.form == Form::Awaited;
    let can_last = match callee.target {
        _ if site.is_held
            || site.subject.is_firmware()
            || call.variable.is_some() && !is_awaited =>
        {
            false
        }
        // What is given code to run may wait in that.
        _ if call.arguments.iter().any(|it| matches!(site.function[*it], Expr::Closure(_))) => {
            false
        }
        // An error of such a call is about one message or one request.
        Target::Unseen
            if words::starts(&call.name, &["recv", "receive"])
                || call.name.starts_with("accept_") =>
        {
            false
        }
        Target::Unseen if is_awaited => {
            callee.namesakes.iter().all(|it| !site.subject.index.summary(*it).waits)
        }
        Target::Unseen => call.form == Form::Plain && may_fail_for_long(site),
        Target::Known(Kind::Accept) => is_awaited || !call.is_in_async,
        // After its error, a socket gives the end of its input.
        Target::Known(Kind::Read(End::OkZero)) => {
            call.name == "read"
                && (is_awaited || callee.suggests(&["port", "serial"]))
                && !callee.suggests(&["tcp", "unix", "socket", "stream"])
        }
        // These are only other calls of the same name if they give a `Result`.
        Target::Known(Kind::Stream(End::None)) => call.name == "frame",
        _ => false,
    };
    let may_be_any_error = words::has(&call.name, words::RECEIVING);
    (can_last && failed_accept::cause(site).is_none()).then_some(Cause {
        needs_same_call: true,
        may_be_any_error,
        ..Cause::ending(End::Err)
    })
}

/// Whether a call that is not awaited may be one to the system, whose failures last.
fn may_fail_for_long(site: &Site<'_, '_>) -> bool {
    let Site { call, callee, .. } = site;
    // These are retried on purpose, or may use up their input as they fail.
    let is_a_try = call.name.starts_with("try_")
        || words::varies(call) && !call.qualifier.ends_with(&["fs".into()])
        || words::changes_its_receiver(&call.name)
        || call
            .arguments
            .iter()
            .any(|it| matches!(site.function[*it], Expr::Borrow { is_mutable: true, .. }));
    let is_tested_in_loop =
        site.is_in_subject() && (call.is_matched || site.subject.own_sleep.is_some());
    words::starts(&call.name, words::CONNECTING)
        || is_tested_in_loop
            && !is_a_try
            && !words::is_instant(&call.name)
            && callee.namesakes.is_empty()
}

fn applies(lap: &Lap<'_, '_>) -> bool {
    lap.cause().is_some_and(|(met, ..)| met.evidence.is_result) && !lap.state.effects.may_wait
}

fn explain(lap: &Lap<'_, '_>) -> Finding<Place> {
    let help = format!(
        "wait before the next attempt, with {}, or give up after some number of them",
        lap.sleep()
    );
    lap.finding(format!("while {} fails", lap.call()), "the next lap makes the same call", help)
}
