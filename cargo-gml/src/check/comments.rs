//! The comment `// gml: total`, and the loop that it accepts.
//!
//! The lexer drops comments, and a search of the text would also find look-alikes in strings. So we
//! search only the gaps between tokens, which hold nothing but comments and white space.

use std::ops::RangeInclusive;

use proc_macro2::{Span, TokenStream, TokenTree};

use crate::source::Source;

const LOOP_KEYWORDS: [&str; 4] = ["loop", "while", "for", "handleit"];

/// For each comment, the bytes from the code after it to the first loop keyword on that code's line.
pub struct Acceptances(Vec<RangeInclusive<usize>>);

impl Acceptances {
    pub fn find(source: &Source, tokens: &TokenStream) -> Self {
        let mut search = Search { source, gap_start: 0, state: State::Idle, found: Vec::new() };
        if source.text.contains("gml:") {
            search.tokens(tokens.clone());
        }
        Acceptances(search.found)
    }

    /// Whether the loop whose label or keyword starts at this byte is accepted.
    pub fn cover(&self, start: usize) -> bool {
        let next = self.0.partition_point(|range| *range.end() < start);
        self.0.get(next).is_some_and(|range| range.contains(&start))
    }
}

struct Search<'s> {
    source: &'s Source,
    gap_start: usize,
    state: State,
    found: Vec<RangeInclusive<usize>>,
}

#[derive(Clone, Copy)]
enum State {
    Idle,
    /// Nothing but attributes has come since the comment.
    AfterComment,
    /// The code under the comment starts here, and has had no loop yet.
    OnLine {
        line: usize,
        start: usize,
    },
}

impl Search<'_> {
    fn tokens(&mut self, tokens: TokenStream) {
        let mut is_after_hash = false;
        for token in tokens {
            let is_hash = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '#');
            match token {
                _ if is_hash || is_after_hash => self.cross_gap(token.span()),
                TokenTree::Group(group) => {
                    self.code(group.span_open(), false);
                    self.tokens(group.stream());
                    self.code(group.span_close(), false);
                }
                TokenTree::Ident(word) => {
                    self.code(word.span(), LOOP_KEYWORDS.iter().any(|keyword| word == keyword));
                }
                _ => self.code(token.span(), false),
            }
            is_after_hash = is_hash;
        }
    }

    fn code(&mut self, span: Span, is_loop: bool) {
        self.cross_gap(span);
        if let State::AfterComment = self.state {
            let start = self.source.range(span).start;
            self.state = State::OnLine { line: span.start().line, start };
        }
        if let State::OnLine { line, start } = self.state
            && is_loop
        {
            if line == span.start().line {
                self.found.push(start..=self.source.range(span).start);
            }
            self.state = State::Idle;
        }
    }

    fn cross_gap(&mut self, token: Span) {
        let token = self.source.range(token);
        // The tokens of a doc comment all have its whole span, so they overlap.
        let gap = self.source.text.get(self.gap_start..token.start).unwrap_or_default();
        if has_acceptance(gap) {
            self.state = State::AfterComment;
        }
        self.gap_start = self.gap_start.max(token.end);
    }
}

/// Whether the comment is here, on a line of its own and outside any `/* */`.
fn has_acceptance(gap: &str) -> bool {
    let (mut rest, mut open_blocks, mut starts_line) = (gap, 0_usize, false);
    while let Some(next) = rest.chars().next() {
        let mut length = next.len_utf8();
        if open_blocks == 0 && rest.starts_with("//") {
            length = rest.find('\n').unwrap_or(rest.len());
            if starts_line && is_acceptance(&rest[2..length]) {
                return true;
            }
        } else if rest.starts_with("/*") {
            (open_blocks, length) = (open_blocks + 1, 2);
        } else if rest.starts_with("*/") {
            (open_blocks, length) = (open_blocks.saturating_sub(1), 2);
        }
        starts_line |= next == '\n';
        rest = &rest[length..];
    }
    false
}

fn is_acceptance(comment: &str) -> bool {
    let words = comment.trim_start().strip_prefix("gml:");
    let reason = words.and_then(|words| words.trim_start().strip_prefix("total"));
    reason.is_some_and(|reason| !reason.starts_with(|c: char| c.is_alphanumeric() || c == '_'))
}
