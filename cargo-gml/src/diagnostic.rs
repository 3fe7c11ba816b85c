//! What is said about a file, in a form that outlives the file's tokens.

use std::ops::Range;

use gml_lint::{Place, Rule};
use gml_syntax::finding::Finding;

use crate::rules;

/// The place of a finding about a file that has no text to point at.
pub const WHOLE_FILE: Range<usize> = 0..0;

const LOOP_LABEL: &str = "in this loop";

pub struct Diagnostic {
    pub rule: &'static Rule,
    /// If not, it is a warning.
    pub is_error: bool,
    /// Its last note says why it has this level.
    pub finding: Finding<Place>,
}

/// A line under the snippet.
#[derive(Clone, Copy)]
pub enum Child {
    Note,
    Help,
}

impl Diagnostic {
    pub fn severity(&self) -> &'static str {
        if self.is_error { "error" } else { "warning" }
    }

    /// The places other than the primary one, the loop's first.
    pub fn labels(&self) -> impl Iterator<Item = (&Place, &str)> {
        let Finding { place, in_loop, labels, .. } = &self.finding;
        let in_loop = in_loop.iter().filter(|keyword| keyword.bytes.start != place.bytes.start);
        let others = labels.iter().map(|(place, text)| (place, text.as_str()));
        in_loop.map(|keyword| (keyword, LOOP_LABEL)).chain(others)
    }

    pub fn children(&self) -> impl Iterator<Item = (Child, String)> {
        let name = self.rule.name;
        // The check's own help ends with how to accept a loop.
        let is_spin = rules::is_about_loops(self.rule) && name != rules::UNGUARDED.name;
        let acceptance = is_spin.then(|| {
            format!("if this cannot happen, say why above the loop: `// gml: allow({name}) reason`")
        });
        let notes = self.finding.notes.iter().map(|note| (Child::Note, note.clone()));
        let helps = self.finding.help.clone().into_iter().chain(acceptance);
        notes.chain(helps.map(|help| (Child::Help, help)))
    }
}

impl Child {
    pub fn name(self) -> &'static str {
        match self {
            Child::Note => "note",
            Child::Help => "help",
        }
    }
}
