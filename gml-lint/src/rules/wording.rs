//! The parts that findings share.

use gml_syntax::finding::Finding;

use crate::Place;
use crate::index::{Callee, ItemId};
use crate::laps::{BranchKind, Lap, Met};
use crate::tree::{Bytes, Call, Expr};

fn place(function: ItemId, bytes: Bytes) -> Place {
    Place { file: function.file, bytes: bytes.start as usize..bytes.end as usize }
}

impl<'a, 'w> Lap<'a, 'w> {
    /// The cause, with its call and what that is taken to be.
    pub(super) fn cause(&self) -> Option<(&'a Met, &'w Call, &'w Callee)> {
        let (met, index) = (self.state.cause.as_ref()?, self.subject.index);
        let Expr::Call(call) = &index.function(met.function)[met.call] else { return None };
        Some((met, call, index.callee(met.function, met.call)))
    }

    /// The cause's name, in backquotes.
    pub(super) fn call(&self) -> String {
        self.cause().map(|(_, call, _)| format!("`{}`", call.name)).unwrap_or_default()
    }

    /// The cause's receiver in backquotes, or else these words for it.
    pub(super) fn source(&self, otherwise: &str) -> String {
        let text = self.cause().and_then(|(met, call, _)| {
            self.subject.index.function(met.function).text_of(call.receiver?)
        });
        text.map_or_else(|| otherwise.to_owned(), |text| format!("`{text}`"))
    }

    pub(super) fn here(&self, bytes: Bytes) -> Place {
        place(self.subject.id, bytes)
    }

    /// A sleep that can be written in this loop.
    pub(super) fn sleep(&self) -> &'static str {
        if self.subject.looped.is_in_async {
            "`sleep(delay).await;`"
        } else {
            "`thread::sleep(delay);`"
        }
    }

    /// A finding on this loop, with nothing but a headline and help.
    pub(super) fn finding_at(&self, at: Bytes, headline: String, help: String) -> Finding<Place> {
        let in_loop = Some(self.here(self.subject.looped.keyword));
        Finding { in_loop, help: Some(help), ..Finding::new(self.here(at), headline) }
    }

    /// A finding that reads "this loop spins `when`", and points at the cause and at the branch that goes round.
    pub(super) fn finding(&self, when: String, cause_label: &str, help: String) -> Finding<Place> {
        let trace = &self.state.trace;
        let Some((met, call, _)) = self.cause() else {
            return self.finding_at(
                self.subject.looped.keyword,
                format!("this loop spins {when}"),
                help,
            );
        };
        let how = match trace.decided.map(|branch| branch.kind) {
            Some(BranchKind::Arm | BranchKind::SelectArm) => "this arm goes round at once",
            Some(BranchKind::Then | BranchKind::Else) => "this branch goes round at once",
            Some(BranchKind::MissingElse) => {
                "this `if` is passed by, and the loop goes round at once"
            }
            Some(BranchKind::While) => "its condition stays true",
            None => "it goes round at once",
        };
        let at = trace.decided.map_or(met.entry, |branch| branch.at);
        let mut finding = self.finding_at(at, format!("this loop spins {when}: {how}"), help);
        let cause = place(met.function, call.at);
        if cause != self.here(met.entry) && at != met.entry {
            finding.labels.push((self.here(met.entry), "the cause is in this call".to_owned()));
        }
        finding.labels.push((cause, cause_label.to_owned()));
        if let Some((function, branch)) = trace.decided_in_callee {
            finding
                .labels
                .push((place(function, branch.at), "the callee takes this branch".to_owned()));
        }
        finding
    }
}
