//! The rule `closed-channel`.

use gml_syntax::finding::Finding;
use gml_syntax::known::{End, Form, Kind};

use super::{Detector, Rule, senders, shutdown};
use crate::Place;
use crate::index::{Callee, Target};
use crate::laps::{Cause, Lap, Site};
use crate::words;

pub static RULE: Rule = Rule {
    name: "closed-channel",
    is_denied_by_default: false,
    finds: "A loop that goes on receiving from a channel, or watching a value, after every sender is gone.",
    why: "A closed channel is always ready. The loop that it used to pace then runs flat out, and in a `select!` it starves the other arms. \
          This tends to show at shutdown, or after another task has panicked.",
    bug: include_str!("examples/closed_channel_bug.rs"),
    fix: include_str!("examples/closed_channel_fix.rs"),
    limits: "It is silent for signals, and where a sender may outlive the loop. That is one which the function holds, by itself or in a value, \
             or has given to a callback or an endless task. It may also be in the value that handed the receiver out, or beside the receiver in a struct of another crate.\n\n\
             Most channels close at a shutdown. So it is silent in a loop that leaves on a shared flag or sends the `None` on. It is also silent beside a \
             `select!` arm that leaves on a shutdown channel, or on a token that the same function ties to this channel.\n\n\
             It does not see a sender that is kept anywhere else, nor that the task is aborted first, nor a spin that needs two channels to close.",
};

pub static DETECTOR: Detector = Detector { rule: &RULE, cause, applies, explain };

fn cause(site: &Site<'_, '_>) -> Option<Cause> {
    let blocks_in_async = site.call.form == Form::Plain && site.call.is_in_async;
    let end = match site.callee.target {
        _ if !site.is_on_a_lasting_source() => return None,
        Target::Known(Kind::Channel(end)) if !blocks_in_async => end,
        Target::Known(Kind::Stream(end)) if is_of_a_channel(site.callee) => end,
        Target::Known(Kind::TryReceive) => End::Err,
        _ => return None,
    };
    Some(Cause { errors: words::CLOSED, comes_with_flags: true, ..Cause::ending(end) })
}

/// Whether a stream is a channel. Its name is not enough, as any stream may be called `rx`.
pub fn is_of_a_channel(callee: &Callee) -> bool {
    words::has(&callee.owner, &["receiver"])
}

pub fn is_a_receiver(callee: &Callee) -> bool {
    callee.suggests(words::RECEIVERS)
}

fn applies(lap: &Lap<'_, '_>) -> bool {
    let Some((met, call, callee)) = lap.cause() else { return false };
    let is_of_another_type = !callee.owner.is_empty()
        && !met.evidence.is_option
        && !words::has(&callee.owner, words::RECEIVERS);
    let is_shown_by_use =
        met.evidence.names_channel_error || met.evidence.is_option || call.name != "recv";
    let is_a_channel = !is_of_another_type
        && (is_a_receiver(callee) || is_shown_by_use && callee.namesakes.is_empty());
    // `try_recv` never was the loop's pace, and a loop that spins on it anyway is a busy poll.
    let is_paced_by_it = callee.target != Target::Known(Kind::TryReceive)
        || met.evidence.names_channel_error && !lap.state.effects.may_wait;
    is_a_channel
        && is_paced_by_it
        && !senders::keep_it_open(lap.subject, met)
        && !shutdown::comes_first(lap.subject, met)
}

fn explain(lap: &Lap<'_, '_>) -> Finding<Place> {
    let is_in_select = lap.cause().is_some_and(|(met, ..)| met.select.is_some());
    let help = match is_in_select {
        true => {
            "leave the loop when the channel has closed, or turn this arm off with a pattern that only a message matches"
        }
        false => "leave the loop when the channel has closed, with `break` or `return`",
    };
    let when = format!("once {} has closed", lap.source("its channel"));
    lap.finding(when, "this is ready for ever when every sender is gone", help.to_owned())
}
