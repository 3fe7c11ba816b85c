//! The messages of `cargo check --message-format json`.

use serde_json::{Value, json};

use super::sources::{Located, Sources};
use super::text;
use crate::diagnostic::Diagnostic;
use crate::find::Input;

pub fn message(
    diagnostic: &Diagnostic,
    sources: &Sources,
    file: &Input,
    rendered: String,
) -> Value {
    // An editor shows nothing that has no span, so a whole file is pointed at by its start.
    let primary = span(sources.locate(&diagnostic.finding.place), None);
    let labels = diagnostic.labels().map(|(place, label)| span(sources.locate(place), Some(label)));
    let children = diagnostic.children().map(|(kind, words)| {
        json!({
            "message": text::lines(&words), "code": null, "level": kind.name(),
            "spans": [], "children": [], "rendered": null,
        })
    });
    let package = &file.package;
    let made_up_id = || format!("path+file://{}#0.0.0", package.folder.display());
    json!({
        "reason": "compiler-message",
        "package_id": package.id.as_ref().map_or_else(made_up_id, |id| id.repr.clone()),
        "manifest_path": package.folder.join("Cargo.toml").to_string_lossy(),
        "target": target(file),
        "message": {
            "$message_type": "diagnostic",
            "message": text::line(&diagnostic.finding.headline),
            "code": { "code": diagnostic.rule.name, "explanation": null },
            "level": diagnostic.severity(),
            "spans": Vec::from_iter([primary].into_iter().chain(labels)),
            "children": Vec::from_iter(children),
            "rendered": rendered,
        },
    })
}

pub fn finished(success: bool) -> Value {
    json!({ "reason": "build-finished", "success": success })
}

/// Readers insist on a target, so a file outside any package is given as a library of its own.
fn target(file: &Input) -> Value {
    match file.package.targets.get(file.target.unwrap_or(0)) {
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
fn span(located: Located<'_>, label: Option<&str>) -> Value {
    let Located { name, source, place } = located;
    let (start, end) = (located.start(), located.end());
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
        "byte_start": source.offset_in_file(place.bytes.start),
        "byte_end": source.offset_in_file(place.bytes.end),
        "line_start": start.line, "line_end": end.line,
        "column_start": start.column, "column_end": end.column,
        "is_primary": label.is_none(), "label": label,
        "text": Vec::from_iter(lines),
        "suggested_replacement": null, "suggestion_applicability": null, "expansion": null,
    })
}
