//! A file's text, its tokens, and places in it as rustc counts them.

use std::cell::OnceCell;
use std::ops::Range;
use std::path::Path;

use gml_syntax::tokens::TooDeep;
use proc_macro2::{Span, TokenStream};

use crate::diagnostic::Diagnostic;
use crate::nesting;

const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Default)]
pub struct Source {
    /// The file without its byte-order mark, which takes up no column.
    pub text: String,
    mark_length: usize,
    shebang_length: usize,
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
        let mut text = String::from_utf8(bytes).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            let line = valid.split(|&byte| byte == b'\n').count();
            format!("is not UTF-8 on line {line}: save it as UTF-8")
        })?;
        let mark_length = text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len();
        text.drain(..mark_length);
        let shebang_length = shebang_length(&text);
        Ok(Source { text, mark_length, shebang_length, line_starts: OnceCell::new() })
    }

    /// Lends out the tokens, if they are safe to parse. No span of this thread is valid afterwards.
    pub fn with_tokens<T>(
        &self,
        read: impl FnOnce(TokenStream) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let result = self.tokens().and_then(read);
        // proc-macro2 keeps a copy of every text that a thread has lexed, until it is told not to.
        proc_macro2::extra::invalidate_current_thread_spans();
        result
    }

    fn tokens(&self) -> Result<TokenStream, Diagnostic> {
        let tokens = self.text[self.shebang_length..].parse::<TokenStream>().map_err(|error| {
            let cause = "unbalanced brackets or quotes, or a stray character";
            self.unparsed(cause, error.span())
        })?;
        nesting::check(&tokens).map_err(|error| self.too_deep(error))?;
        Ok(tokens)
    }

    pub fn unparsed(&self, cause: impl std::fmt::Display, span: Span) -> Diagnostic {
        // An error at the end of the input has a span in no file.
        let end = self.text.trim_end().len();
        let place = if span.source_text().is_some() { self.range(span) } else { end..end };
        Diagnostic::skipped(format!("does not parse: {cause}"), Some(place))
    }

    pub fn too_deep(&self, TooDeep(span): TooDeep) -> Diagnostic {
        let reason = "nests too deep: move part of this code into a function";
        Diagnostic::skipped(reason, Some(self.range(span)))
    }

    /// The bytes of the text that a span covers.
    pub fn range(&self, span: Span) -> Range<usize> {
        let lexed = span.byte_range();
        lexed.start + self.shebang_length..lexed.end + self.shebang_length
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

/// The length of a first line such as `#!/usr/bin/env run`. Its newline stays, to keep the lines' numbers.
fn shebang_length(text: &str) -> usize {
    let Some(rest) = text.strip_prefix("#!").map(str::trim_start) else { return 0 };
    let may_be_attribute = ["[", "//", "/*"].iter().any(|start| rest.starts_with(start));
    if may_be_attribute { 0 } else { text.find('\n').unwrap_or(text.len()) }
}
