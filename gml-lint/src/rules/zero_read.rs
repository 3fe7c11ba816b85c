//! The rule `zero-read`.

use gml_syntax::finding::Finding;
use gml_syntax::known::{End, Kind};

use super::{Detector, Rule};
use crate::Place;
use crate::index::Target;
use crate::laps::{Cause, Gives, Lap, Site};
use crate::tree::Expr;

pub static RULE: Rule = Rule {
    name: "zero-read",
    is_denied_by_default: true,
    finds: "A loop that goes on reading at the end of its input.",
    why: "At the end of a file, and after the peer of a socket or a pipe has closed it, a read succeeds at once with a length of zero. \
          `?` does not leave the loop then, so any peer can make it burn a core by hanging up.",
    bug: include_str!("examples/zero_read_bug.rs"),
    fix: include_str!("examples/zero_read_fix.rs"),
    limits: "It is silent for a `read` that is not seen to give a length, for datagram sockets, and in `no_std` code, where a device has no end. \
             It is also silent where unseen code is given the empty data, or a buffer that the lap has changed, and its answer can leave the loop.",
};

pub static DETECTOR: Detector = Detector { rule: &RULE, cause, applies, explain };

/// The readers of std and tokio, whose `read` surely gives a length.
const READERS: &[&str] =
    &["tcp", "unix", "stdin", "stdout", "stderr", "file", "bufreader", "buf", "read"];

fn cause(site: &Site<'_, '_>) -> Option<Cause> {
    let Target::Known(Kind::Read(end)) = site.callee.target else { return None };
    // `read(1024)` gives the bytes, and not their number.
    let is_given_a_count = matches!(site.call.arguments[..], [only] if matches!(site.function[only], Expr::Literal(_)));
    let is_possible =
        site.is_on_a_lasting_source() && site.call.name != "peek" && !is_given_a_count;
    is_possible.then_some(Cause { errors: &["UnexpectedEof"], ..Cause::ending(end) })
}

fn applies(lap: &Lap<'_, '_>) -> bool {
    lap.cause().is_some_and(|(met, call, callee)| {
        let is_named_for_it = call.name != "poll_read"
            && (call.name != "read" || crate::words::has(&callee.owner, READERS));
        met.evidence.is_number || is_named_for_it && callee.namesakes.is_empty()
    })
}

fn explain(lap: &Lap<'_, '_>) -> Finding<Place> {
    let (label, help) = match lap.cause().map(|(met, ..)| met.cause.gives) {
        Some(Gives::End(End::Err)) => {
            ("this then fails at once", "leave the loop when the read fails")
        }
        Some(Gives::End(End::OkEmpty)) => {
            ("this then gives no bytes, at once", "leave the loop when it gives no bytes")
        }
        _ => (
            "this then gives `Ok(0)` at once",
            "leave the loop when the read gives a length of zero",
        ),
    };
    lap.finding(format!("at the end of {}", lap.source("its input")), label, help.to_owned())
}
