//! A diagnostic as rustc would show it.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Origin, Renderer, Snippet};

use super::Located;
use crate::diagnostic::{LOOP_LABEL, Level};

pub fn render(Located { diagnostic, name, source }: Located<'_>, renderer: &Renderer) -> String {
    let title = Group::with_title(level(diagnostic.level).primary_title(&diagnostic.headline));
    let group = match &diagnostic.place {
        None => title.element(Origin::path(name)),
        Some(place) => {
            // The renderer reads all that it is given, so it gets only the lines that matter.
            let keyword = diagnostic.in_loop.as_ref().unwrap_or(place);
            let first_line = source.position(place.start.min(keyword.start)).line;
            let end = place.end.max(keyword.end);
            let start = source.line(first_line).start;
            let end = source.line(source.position(end).line).end.max(end);
            let within = |range: &Range<usize>| range.start - start..range.end - start;
            let label = |keyword| AnnotationKind::Context.span(within(keyword)).label(LOOP_LABEL);
            let snippet = Snippet::source(&source.text[start..end])
                .line_start(first_line)
                .path(name)
                .annotation(AnnotationKind::Primary.span(within(place)))
                .annotations(diagnostic.in_loop.as_ref().map(label));
            title.element(snippet)
        }
    };
    let children = diagnostic.children.iter().map(|(kind, text)| level(*kind).message(text));
    renderer.render(&[group.elements(children)])
}

/// `src/lib.rs:7:9: error: ..`, as cargo's `short` format has it.
pub fn one_line(Located { diagnostic, name, source }: Located<'_>) -> String {
    let position = diagnostic.place.as_ref().map(|place| source.position(place.start));
    let position = position.map(|at| format!(":{}:{}", at.line, at.column)).unwrap_or_default();
    format!("{name}{position}: {}: {}", diagnostic.level.name(), diagnostic.headline)
}

fn level(level: Level) -> annotate_snippets::Level<'static> {
    match level {
        Level::Error => annotate_snippets::Level::ERROR,
        Level::Warning => annotate_snippets::Level::WARNING,
        Level::Note => annotate_snippets::Level::NOTE,
        Level::Help => annotate_snippets::Level::HELP,
    }
}
