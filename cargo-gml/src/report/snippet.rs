//! A diagnostic as rustc would show it.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use gml_lint::Place;

use super::sources::Sources;
use super::text;
use crate::diagnostic::{Child, Diagnostic};

/// A place, and its label unless it is the primary one.
type Mark<'a> = (&'a Place, Option<&'a str>);

/// It ends with a newline, and the long form with an empty line too.
pub fn render(
    diagnostic: &Diagnostic,
    sources: &Sources,
    is_short: bool,
    is_styled: bool,
) -> String {
    let primary = sources.locate(&diagnostic.finding.place);
    let headline = text::line(&diagnostic.finding.headline);
    if is_short {
        return format!(
            "{primary}: {}: {headline} [{}]\n",
            diagnostic.severity(),
            diagnostic.rule.name
        );
    }
    let level = if diagnostic.is_error { Level::ERROR } else { Level::WARNING };
    let mut group = Group::with_title(level.primary_title(headline));
    if primary.is_whole_file() {
        group = group.element(Origin::path(text::line(primary.name)));
    } else {
        let labels = diagnostic.labels().map(|(place, label)| (place, Some(label)));
        let mut marks = Vec::from_iter([(primary.place, None)].into_iter().chain(labels));
        let file_of = |(place, _): &Mark<'_>| {
            (place.file != primary.place.file, sources.locate(place).name.to_owned())
        };
        marks.sort_by_key(file_of);
        let by_file = marks.chunk_by(|(a, _), (b, _)| a.file == b.file);
        group = group.elements(by_file.map(|marks| snippet(marks, sources)));
    }
    let children = diagnostic.children().map(|(kind, words)| match kind {
        Child::Note => Level::NOTE.message(text::lines(&words)),
        Child::Help => Level::HELP.message(text::lines(&words)),
    });
    let renderer = if is_styled { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group.elements(children)]) + "\n\n"
}

/// The marks are all in one file.
fn snippet(marks: &[Mark<'_>], sources: &Sources) -> Snippet<'static, Annotation<'static>> {
    let file = sources.locate(marks[0].0);
    let source = file.source;
    // The renderer reads all that it is given, so it gets only the lines that matter.
    let hull = |hull: Range<usize>, (place, _): &Mark<'_>| {
        hull.start.min(place.bytes.start)..hull.end.max(place.bytes.end)
    };
    let Range { start, end } = marks.iter().fold(file.place.bytes.clone(), hull);
    let first_line = source.position(start).line;
    let start = source.line(first_line).start;
    let end = source.line(source.position(end).line).end.max(end);

    let shown_up_to = |offset| text::lines(&source.text[start..offset]);
    let annotations = marks.iter().map(|(Place { bytes, .. }, label)| {
        let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        let shown = shown_up_to(bytes.start).len()..shown_up_to(bytes.end).len();
        kind.span(shown).label(label.map(text::line))
    });
    Snippet::source(shown_up_to(end))
        .line_start(first_line)
        .path(text::line(file.name))
        .annotations(annotations)
}
