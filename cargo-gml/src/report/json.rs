//! The messages of `cargo check --message-format json`.

use std::ops::Range;

use annotate_snippets::Renderer;
use serde_json::{Value, json};

use super::{Located, snippet};
use crate::diagnostic::LOOP_LABEL;
use crate::find::{File, Package};

pub fn message(located: Located<'_>, package: &Package, file: &File, renderer: &Renderer) -> Value {
    let diagnostic = located.diagnostic;
    // An editor shows nothing that has no span, so a whole file is pointed at by its start.
    let primary = span(located, diagnostic.place.as_ref().unwrap_or(&(0..0)), None);
    let in_loop = diagnostic.in_loop.iter().map(|it| span(located, it, Some(LOOP_LABEL)));
    let children = diagnostic.children.iter().map(|(level, text)| {
        json!({
            "message": text, "code": null, "level": level.name(),
            "spans": [], "children": [], "rendered": null,
        })
    });
    let made_up_id = || format!("path+file://{}#0.0.0", package.folder.display());
    json!({
        "reason": "compiler-message",
        "package_id": package.id.as_ref().map_or_else(made_up_id, |id| id.repr.clone()),
        "manifest_path": package.folder.join("Cargo.toml").to_string_lossy(),
        "target": target(package, file),
        "message": {
            "$message_type": "diagnostic",
            "message": diagnostic.headline,
            "code": { "code": "gml", "explanation": null },
            "level": diagnostic.level.name(),
            "spans": Vec::from_iter([primary].into_iter().chain(in_loop)),
            "children": Vec::from_iter(children),
            "rendered": snippet::render(located, renderer) + "\n\n",
        },
    })
}

pub fn finished(success: bool) -> Value {
    json!({ "reason": "build-finished", "success": success })
}

/// Readers insist on a target, so a file outside any package is given as a library of its own.
fn target(package: &Package, file: &File) -> Value {
    match package.targets.get(file.target.unwrap_or(0)) {
        Some(target) => json!(target),
        None => json!({
            "name": file.path.file_stem().unwrap_or_default().to_string_lossy(),
            "kind": ["lib"], "crate_types": ["lib"], "edition": "2024",
            "src_path": file.path.to_string_lossy(),
            "doc": false, "doctest": false, "test": false,
        }),
    }
}

/// The span with no label is the primary one.
fn span(located: Located<'_>, bytes: &Range<usize>, label: Option<&str>) -> Value {
    let Located { name, source, .. } = located;
    let (start, end) = (source.position(bytes.start), source.position(bytes.end));
    let lines = (start.line..=end.line).map(|line| {
        let text = &source.text[source.line(line)];
        json!({
            "text": text,
            "highlight_start": if line == start.line { start.column } else { 1 },
            "highlight_end": if line == end.line { end.column } else { text.chars().count() + 1 },
        })
    });
    json!({
        "file_name": name,
        "byte_start": source.offset_in_file(bytes.start),
        "byte_end": source.offset_in_file(bytes.end),
        "line_start": start.line, "line_end": end.line,
        "column_start": start.column, "column_end": end.column,
        "is_primary": label.is_none(), "label": label,
        "text": Vec::from_iter(lines),
        "suggested_replacement": null, "suggestion_applicability": null, "expansion": null,
    })
}
