//! Keeps file names and source text from acting on the terminal or the log that shows them.

use std::fmt::Write;

use serde_json::Value;

/// Whether a terminal would obey this character, or reorder or break the line for it.
fn is_active(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// With each such character written as its escape in Rust.
pub fn line(text: &str) -> String {
    escaped(text, &[])
}

/// The same, but the text keeps its line endings and tabs.
pub fn lines(text: &str) -> String {
    escaped(&text.replace("\r\n", "\n"), &['\n', '\t'])
}

fn escaped(text: &str, kept: &[char]) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match is_active(character) && !kept.contains(&character) {
            true => escaped.extend(character.escape_default()),
            false => escaped.push(character),
        }
    }
    escaped
}

/// On one line. JSON itself asks for escapes only below U+0020, and a reader undoes the others too.
pub fn json(value: &Value) -> String {
    let mut escaped = String::new();
    for character in value.to_string().chars() {
        match is_active(character) {
            true => _ = write!(escaped, "\\u{:04x}", u32::from(character)),
            false => escaped.push(character),
        }
    }
    escaped
}
