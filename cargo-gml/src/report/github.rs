//! The workflow commands that GitHub Actions shows as annotations.

use super::sources::Sources;
use super::text;
use crate::diagnostic::Diagnostic;

/// `::error file=..,line=..::message`
pub fn annotation(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let at = sources.locate(&diagnostic.finding.place);
    let (start, end) = (at.start(), at.end());
    let mut properties = format!("file={}", property(&text::line(&at.portable_name())));
    properties += &format!(",line={},endLine={}", start.line, end.line);
    // GitHub takes columns only within one line.
    if start.line == end.line && !at.is_whole_file() {
        properties += &format!(",col={},endColumn={}", start.column, end.column);
    }
    let title = property(&format!("gml: {}", diagnostic.rule.name));
    let message = data(&sources.in_words(diagnostic));
    format!("::{} {properties},title={title}::{message}", diagnostic.severity())
}

fn data(text: &str) -> String {
    text.replace('%', "%25").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
