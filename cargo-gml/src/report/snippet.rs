//! A diagnostic as rustc would show it.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use gml_lint::Place;

use super::sources::Sources;
use super::text;
use crate::diagnostic::{Child, Diagnostic};

struct Mark<'a> {
    place: &'a Place,
    kind: AnnotationKind,
    label: Option<&'a str>,
}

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
        let marks = marks(diagnostic, sources);
        let by_file = marks.chunk_by(|a, b| a.place.file == b.place.file);
        group = group.elements(by_file.map(|marks| snippet(marks, sources)));
    }
    let children = diagnostic.children().map(|(kind, words)| match kind {
        Child::Note => Level::NOTE.message(text::lines(&words)),
        Child::Help => Level::HELP.message(text::lines(&words)),
    });
    let renderer = if is_styled { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group.elements(children)]) + "\n\n"
}

/// By file, the primary place first.
fn marks<'a>(diagnostic: &'a Diagnostic, sources: &'a Sources) -> Vec<Mark<'a>> {
    let primary = &diagnostic.finding.place;
    let mut marks = vec![Mark { place: primary, kind: AnnotationKind::Primary, label: None }];
    for (place, label) in diagnostic.labels() {
        if place == primary && marks[0].label.is_none() {
            marks[0].label = Some(label);
        } else {
            marks.push(Mark { place, kind: AnnotationKind::Context, label: Some(label) });
        }
    }
    marks.sort_by_key(|mark| (mark.place.file != primary.file, sources.locate(mark.place).name));
    marks
}

/// The marks are all in one file.
fn snippet(marks: &[Mark<'_>], sources: &Sources) -> Snippet<'static, Annotation<'static>> {
    let file = sources.locate(marks[0].place);
    let source = file.source;
    // The renderer reads all that it is given, so it gets only the lines that matter.
    let hull = |hull: Range<usize>, Mark { place, .. }: &Mark<'_>| {
        hull.start.min(place.bytes.start)..hull.end.max(place.bytes.end)
    };
    let Range { start, end } = marks.iter().fold(file.place.bytes.clone(), hull);
    let first_line = source.position(start).line;
    let start = source.line(first_line).start;
    let end = source.line(source.position(end).line).end.max(end);

    let shown_up_to = |offset| text::lines(&source.text[start..offset]);
    let annotations = marks.iter().map(|Mark { place: Place { bytes, .. }, kind, label }| {
        let shown = shown_up_to(bytes.start).len()..shown_up_to(bytes.end).len();
        kind.span(shown).label(label.map(text::line))
    });
    Snippet::source(shown_up_to(end))
        .line_start(first_line)
        .path(text::line(file.name))
        .annotations(annotations)
}
