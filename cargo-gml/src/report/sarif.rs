//! A SARIF 2.1.0 log, as code scanning services take it.

use std::path::Path;

use gml_lint::Rule;
use serde_json::{Value, json};

use super::sources::{Located, Sources};
use super::text;
use crate::diagnostic::Diagnostic;
use crate::rules;
use crate::settings::Level;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// The name of the folder that relative paths start from.
const BASE: &str = "%SRCROOT%";

pub fn log(results: Vec<Value>, base: Option<&Path>, has_run: bool) -> Value {
    let mut run = json!({
        "tool": { "driver": {
            "name": "cargo-gml",
            "semanticVersion": env!("CARGO_PKG_VERSION"),
            "rules": Vec::from_iter(rules::all().map(descriptor)),
        } },
        "invocations": [{ "executionSuccessful": has_run }],
        "columnKind": "unicodeCodePoints",
        "results": results,
    });
    if let Some(base) = base {
        let folder = file_uri(&base.join("").to_string_lossy());
        run["originalUriBaseIds"] = json!({ BASE: { "uri": folder } });
    }
    json!({ "$schema": SCHEMA, "version": "2.1.0", "runs": [run] })
}

pub fn result(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let related = diagnostic.labels().enumerate().map(|(id, (place, label))| {
        let mut location = location(sources.locate(place));
        (location["id"], location["message"]) = (json!(id), message(&text::line(label)));
        location
    });
    json!({
        "ruleId": diagnostic.rule.name,
        "ruleIndex": rules::all().position(|rule| rule.name == diagnostic.rule.name),
        "level": diagnostic.severity(),
        "message": message(&sources.in_words(diagnostic)),
        "locations": [location(sources.locate(&diagnostic.finding.place))],
        "relatedLocations": Vec::from_iter(related),
    })
}

fn descriptor(rule: &Rule) -> Value {
    let configuration = match rules::default_level(rule) {
        Level::Warn => json!({ "level": "warning" }),
        // `unguarded` is an error wherever it is reported by default.
        Level::Allow | Level::Deny => json!({ "level": "error" }),
    };
    let explanation = rules::explain(rule);
    json!({
        "id": rule.name,
        "shortDescription": { "text": rule.finds },
        "fullDescription": { "text": rule.why },
        "help": { "text": explanation, "markdown": explanation },
        "defaultConfiguration": configuration,
    })
}

/// In a message, single braces would be a placeholder.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('{', "{{").replace('}', "}}") })
}

fn location(at: Located<'_>) -> Value {
    let file = match Path::new(at.name).is_absolute() {
        true => json!({ "uri": file_uri(at.name) }),
        false => json!({ "uri": percent_encoded(&at.portable_name()), "uriBaseId": BASE }),
    };
    let (start, end) = (at.start(), at.end());
    let region = match at.is_whole_file() {
        true => json!({ "startLine": 1 }),
        false => json!({
            "startLine": start.line, "startColumn": start.column,
            "endLine": end.line, "endColumn": end.column,
        }),
    };
    json!({ "physicalLocation": { "artifactLocation": file, "region": region } })
}

fn file_uri(absolute: &str) -> String {
    // On Windows, a canonical path starts with `\\?\`.
    let path = absolute.trim_start_matches(r"\\?\").replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", percent_encoded(path.trim_start_matches('/')))
}

fn percent_encoded(path: &str) -> String {
    let encode = |byte: u8| match byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    path.bytes().map(encode).collect()
}
