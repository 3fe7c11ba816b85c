//! From text to tokens. What is no token is overwritten with spaces, so that the rest keeps its place.

use std::borrow::Cow;
use std::ops::Range;

use proc_macro2::TokenStream;

use super::Skipped;

/// Each try lexes the whole file again, and a file that needs more is hardly Rust.
const MAX_BROKEN_ITEMS: usize = 8;

pub struct Lexed<'t> {
    /// The text that the tokens come from. Between them it has only comments and white space.
    pub text: Cow<'t, str>,
    pub tokens: TokenStream,
    pub skipped: Vec<Skipped>,
}

/// Lends out the tokens, which may nest to any depth. No span of this thread is valid afterwards.
pub fn with_tokens<T>(
    text: &str,
    read: impl FnOnce(Lexed<'_>) -> Result<T, Skipped>,
) -> Result<T, Skipped> {
    let result = lex(text).and_then(read);
    // proc-macro2 keeps a copy of every text that a thread has lexed, until it is told not to.
    proc_macro2::extra::invalidate_current_thread_spans();
    result
}

fn lex(text: &str) -> Result<Lexed<'_>, Skipped> {
    let shebang = shebang_length(text);
    let preamble = shebang + front_matter_length(&text[shebang..]).unwrap_or(0);
    let (mut text, mut skipped) = (Cow::Borrowed(text), Vec::new());
    blank(&mut text, 0..preamble);
    while skipped.len() <= MAX_BROKEN_ITEMS {
        let start = match text.parse::<TokenStream>() {
            Ok(tokens) => return Ok(Lexed { text, tokens, skipped }),
            Err(error) => error.span().byte_range().start,
        };
        let place = start..start + text[start..].chars().next().map_or(0, char::len_utf8);
        let item = item_around(&text, start);
        blank(&mut text, item.clone());
        let reason = "does not parse: unbalanced brackets or quotes, or a stray character";
        skipped.push(Skipped { item: Some(item), place, reason: reason.to_owned() });
    }
    Err(Skipped { item: None, ..skipped.swap_remove(0) })
}

fn blank(text: &mut Cow<'_, str>, bytes: Range<usize>) {
    if !bytes.is_empty() {
        let spaces = text[bytes.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' });
        let spaces = String::from_iter(spaces);
        text.to_mut().replace_range(bytes, &spaces);
    }
}

/// With no brackets to go by, an item ends at a line that is not indented and ends in `}` or `;`.
fn item_around(text: &str, byte: usize) -> Range<usize> {
    let (mut start, mut end) = (0, 0);
    for line in text.split_inclusive('\n') {
        end += line.len();
        if !line.starts_with([' ', '\t', '/']) && line.trim_end().ends_with(['}', ';']) {
            if end > byte {
                break;
            }
            start = end;
        }
    }
    start..end
}

/// The length of a first line such as `#!/usr/bin/env run`.
fn shebang_length(text: &str) -> usize {
    let Some(rest) = text.strip_prefix("#!").map(str::trim_start) else { return 0 };
    let may_be_attribute = ["[", "//", "/*"].iter().any(|start| rest.starts_with(start));
    if may_be_attribute { 0 } else { text.find('\n').unwrap_or(text.len()) }
}

/// A cargo script starts with its manifest, between two lines of three or more dashes.
fn front_matter_length(text: &str) -> Option<usize> {
    let opening = text.trim_start();
    let dashes = opening.len() - opening.trim_start_matches('-').len();
    let closing = (dashes >= 3).then(|| format!("\n{}", &opening[..dashes]))?;
    Some(text.len() - opening.len() + opening.find(&closing)? + closing.len())
}
