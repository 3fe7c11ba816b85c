//! A file's text, and places in it as rustc counts them.

use std::cell::OnceCell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::path::Path;

const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Default)]
pub struct Source {
    /// The file without its byte-order mark, which takes up no column.
    pub text: String,
    mark_length: usize,
    line_starts: OnceCell<Vec<usize>>,
}

/// Both count from 1, and columns count characters.
#[derive(Clone, Copy)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Source {
    /// The error says why not, in words that follow "it".
    pub fn read(path: &Path) -> Result<Self, String> {
        let bytes = std::fs::read(path).map_err(|error| format!("cannot be read: {error}"))?;
        // Code starts with ASCII, which the wider encodings pad with zeros.
        if bytes.iter().take(4).any(|&byte| byte == 0) {
            return Err("is not UTF-8, and may be UTF-16: save it as UTF-8".to_owned());
        }
        let mut text = String::from_utf8(bytes).unwrap_or_else(|it| mask_invalid(it.as_bytes()));
        let mark_length = text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len();
        text.drain(..mark_length);
        Ok(Source { text, mark_length, line_starts: OnceCell::new() })
    }

    /// Shows whether a later reading has the same text.
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.text.hash(&mut hasher);
        hasher.finish()
    }

    /// Where a byte of the text is in the file on disk.
    pub fn offset_in_file(&self, offset: usize) -> usize {
        offset + self.mark_length
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_starts().partition_point(|&start| start <= offset);
        let before = &self.text[self.line_starts()[line - 1]..offset];
        Position { line, column: before.chars().count() + 1 }
    }

    /// The bytes of a line, without its ending.
    pub fn line(&self, number: usize) -> Range<usize> {
        let start = self.line_starts()[number - 1];
        start..start + self.text[start..].lines().next().map_or(0, str::len)
    }

    fn line_starts(&self) -> &[usize] {
        let later = self.text.match_indices('\n').map(|(newline, _)| newline + 1);
        self.line_starts.get_or_init(|| std::iter::once(0).chain(later).collect())
    }
}

/// Puts `?` for each byte that is not UTF-8, which keeps all offsets. Such bytes are in comments and
/// strings, where their meaning does not matter.
fn mask_invalid(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| '?'));
    }
    text
}
