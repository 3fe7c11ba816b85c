//! The rule `failed-accept`.

use gml_syntax::finding::Finding;
use gml_syntax::known::{End, Form, Kind};

use super::{Detector, Rule};
use crate::Place;
use crate::index::Target;
use crate::laps::{Cause, Gives, Lap, Site};
use crate::words;

pub static RULE: Rule = Rule {
    name: "failed-accept",
    is_denied_by_default: true,
    finds: "A loop that accepts connections, and goes round at once when accepting fails.",
    why: "When a process has no file descriptor left, `accept` fails with `EMFILE` and leaves the connection in the queue. \
          So it fails again at once, for as long as the load lasts. The server then burns a core and floods its log, \
          just when it is busiest.",
    bug: include_str!("examples/failed_accept_bug.rs"),
    fix: include_str!("examples/failed_accept_fix.rs"),
    limits: "It reads `accept`, `poll_accept` and the items of a listener's stream, where a type or a name says that this is a listener. \
             A listener of another crate may wait before it fails, and is still reported.",
};

pub static DETECTOR: Detector = Detector { rule: &RULE, cause, applies, explain };

pub fn cause(site: &Site<'_, '_>) -> Option<Cause> {
    let is_a_listener =
        site.callee.suggests(words::LISTENERS) || site.callee.suggests(&["acceptor"]);
    let blocks_in_async = site.call.form == Form::Plain && site.call.is_in_async;
    let gives = match (site.callee.target, site.call.name.as_str()) {
        _ if !site.is_on_a_lasting_source() => return None,
        (Target::Connections, _) => Gives::FailedItem,
        (Target::Known(Kind::Accept), _) if is_a_listener && !blocks_in_async => {
            Gives::End(End::Err)
        }
        (Target::Unseen, "accept")
            if is_a_listener
                && site.call.form == Form::Awaited
                && site.call.arguments.is_empty() =>
        {
            Gives::End(End::Err)
        }
        (Target::Unseen, "incoming") if site.subject.connections().is_some() => {
            Gives::End(End::Err)
        }
        _ => return None,
    };
    Some(Cause { errors: &["EMFILE", "Io", "IO", "IoError"], ..Cause::giving(gives) })
}

fn applies(lap: &Lap<'_, '_>) -> bool {
    lap.cause().is_some_and(|(met, ..)| met.evidence.is_result) && !lap.state.effects.may_wait
}

fn explain(lap: &Lap<'_, '_>) -> Finding<Place> {
    let first = match lap.subject.without_errors() {
        Some(_) => "go over `incoming()` itself, to see its errors. Then ",
        None => "",
    };
    let help = format!("{first}wait after an error, with {}, or leave the loop", lap.sleep());
    let mut finding =
        lap.finding("while accepting fails".to_owned(), "this can fail again and again", help);
    finding.notes.push(
        "a socket's `accept` fails at once for as long as the process has no file descriptor left"
            .to_owned(),
    );
    finding
}
