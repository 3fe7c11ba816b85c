//! Finds the `// gml:` comments, and the loop or function that each is on.
//!
//! The lexer drops comments, and a search of the text would also find look-alikes in strings. So we
//! search only the gaps between tokens, which hold nothing but comments and white space.

use std::ops::Range;

use gml_syntax::tokens::MAX_DEPTH;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

use crate::parse::Lexed;
use crate::parse::trees::{self, is_group, is_mark, is_word};

const PREFIX: &str = "gml:";

pub struct Comment {
    pub bytes: Range<usize>,
    /// What follows `gml:`.
    pub words: Range<usize>,
    /// A whole function, or the start of a loop's line up to its keyword.
    pub target: Option<Range<usize>>,
}

pub fn comments(lexed: &Lexed<'_>) -> Vec<Comment> {
    let mut search = Search { text: &lexed.text, ..Search::default() };
    let mut before_prefixes = lexed.text.match_indices(PREFIX).map(|(at, _)| &lexed.text[..at]);
    if before_prefixes.any(|before| before.trim_end().ends_with("//")) {
        search.tokens(lexed.tokens.clone(), 0);
        search.cross_gap(lexed.text.len()..lexed.text.len());
    }
    search.found
}

#[derive(Default)]
struct Search<'t> {
    text: &'t str,
    gap_start: usize,
    found: Vec<Comment>,
    /// Indices of the comments on lines of their own, which only attributes have followed.
    waiting: Vec<usize>,
    line: Line,
}

/// The line of the last token.
#[derive(Default)]
struct Line {
    number: usize,
    /// The byte of its first token.
    start: usize,
    /// Indices of the comments above it, until it has had a loop.
    comments: Vec<usize>,
    /// The end of its first loop's keyword.
    first_loop: Option<usize>,
}

impl Search<'_> {
    fn tokens(&mut self, tokens: TokenStream, depth: usize) {
        let tokens = Vec::from_iter(tokens);
        let mut rest = &tokens[..];
        while let [first, ..] = rest {
            let attribute = trees::attribute_length(rest);
            match (attribute, first) {
                (Some(length), _) => self.cross_gap(trees::bytes(&rest[..length])),
                (None, TokenTree::Group(group)) if depth < MAX_DEPTH => {
                    self.code(group.span_open(), &[]);
                    self.tokens(group.stream(), depth + 1);
                    self.code(group.span_close(), &[]);
                }
                (None, _) => self.code(first.span(), rest),
            }
            rest = &rest[attribute.unwrap_or(1)..];
        }
    }

    /// Passes the first of these tokens, or a bracket.
    fn code(&mut self, span: Span, tokens: &[TokenTree]) {
        let (bytes, number) = (span.byte_range(), span.start().line);
        self.cross_gap(bytes.clone());
        if number != self.line.number {
            let comments = std::mem::take(&mut self.waiting);
            self.line = Line { number, start: bytes.start, comments, first_loop: None };
            if !self.line.comments.is_empty() && starts_function(tokens) {
                self.settle(trees::bytes(&tokens[..trees::item_length(tokens)]));
            }
        }
        if self.line.first_loop.is_none() && starts_loop(tokens) {
            self.line.first_loop = Some(bytes.end);
            self.settle(self.line.start..bytes.end);
        }
    }

    fn settle(&mut self, target: Range<usize>) {
        for index in self.line.comments.drain(..) {
            self.found[index].target = Some(target.clone());
        }
    }

    fn cross_gap(&mut self, token: Range<usize>) {
        // The tokens of a doc comment all have its whole span, so they overlap.
        let gap = self.text.get(self.gap_start..token.start).unwrap_or_default();
        for comment in line_comments(gap) {
            let Some(words) = gap[comment.clone()][2..].trim().strip_prefix(PREFIX) else {
                continue;
            };
            let start = self.gap_start + comment.start;
            let end = start + gap[comment.clone()].trim_end().len();
            let mut target = None;
            if self.gap_start == 0 || gap[..comment.start].contains('\n') {
                self.waiting.push(self.found.len());
            } else if !self.text[self.line.start..start].contains('\n') {
                target = self.line.first_loop.map(|keyword_end| self.line.start..keyword_end);
            }
            self.found.push(Comment { bytes: start..end, words: end - words.len()..end, target });
        }
        self.gap_start = self.gap_start.max(token.end);
    }
}

/// The `//` comments of a gap that are outside any `/* */`.
fn line_comments(gap: &str) -> Vec<Range<usize>> {
    let (mut found, mut start, mut open_blocks) = (Vec::new(), 0, 0_usize);
    while start < gap.len() {
        let rest = &gap.as_bytes()[start..];
        let mut length = 1;
        if open_blocks == 0 && rest.starts_with(b"//") {
            length = gap[start..].find('\n').unwrap_or(rest.len());
            found.push(start..start + length);
        } else if rest.starts_with(b"/*") {
            (open_blocks, length) = (open_blocks + 1, 2);
        } else if rest.starts_with(b"*/") {
            (open_blocks, length) = (open_blocks.saturating_sub(1), 2);
        }
        start += length;
    }
    found
}

fn starts_loop(tokens: &[TokenTree]) -> bool {
    match tokens {
        // The `for` of an `impl` or of `for<'a>` has no `in`.
        [first, rest @ ..] if is_word(first, &["for"]) => {
            let mut statement =
                rest.iter().take_while(|it| !is_mark(it, ';') && !is_word(it, &["for"]));
            statement.any(|token| is_word(token, &["in"]))
        }
        [first, ..] => is_word(first, &["loop", "while", "handleit"]),
        [] => false,
    }
}

fn starts_function(tokens: &[TokenTree]) -> bool {
    let is_qualifier = |token: &&TokenTree| {
        is_word(token, &["pub", "default", "const", "async", "gen", "unsafe", "extern"])
            || is_group(token, Delimiter::Parenthesis)
            || matches!(token, TokenTree::Literal(_))
    };
    tokens.iter().find(|token| !is_qualifier(token)).is_some_and(|token| is_word(token, &["fn"]))
}
