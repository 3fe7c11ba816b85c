//! A position in a list of tokens, and the parts of Rust's grammar that are only skipped.

use std::slice;

use proc_macro2::Delimiter;

use crate::rust::type_length;
use crate::tokens::{Token, trees};

#[derive(Clone, Copy)]
pub struct Cursor<'t> {
    tokens: &'t [Token],
    at: usize,
    /// Every `&` before this index is known to be Rust's, so a long chain is scanned once.
    pub rust_and_until: usize,
}

impl<'t> Cursor<'t> {
    pub fn new(tokens: &'t [Token]) -> Self {
        Cursor { tokens, at: 0, rust_and_until: 0 }
    }

    pub fn index(&self) -> usize {
        self.at
    }

    pub fn rest(&self) -> &'t [Token] {
        &self.tokens[self.at..]
    }

    pub fn since(&self, start: usize) -> &'t [Token] {
        &self.tokens[start..self.at]
    }

    pub fn is_empty(&self) -> bool {
        self.at == self.tokens.len()
    }

    pub fn peek(&self) -> Option<&'t Token> {
        self.tokens.get(self.at)
    }

    pub fn previous(&self) -> Option<&'t Token> {
        self.since(0).last()
    }

    /// A copy that is `count` tokens further on.
    pub fn ahead(mut self, count: usize) -> Self {
        self.take(count);
        self
    }

    pub fn take(&mut self, count: usize) -> &'t [Token] {
        let start = self.at;
        self.at = self.tokens.len().min(start + count);
        self.since(start)
    }

    pub fn next(&mut self) -> Option<&'t Token> {
        self.take(1).first()
    }

    pub fn next_if(&mut self, wanted: impl FnOnce(&Token) -> bool) -> Option<&'t Token> {
        if wanted(self.peek()?) { self.next() } else { None }
    }

    pub fn take_word(&mut self, word: &str) -> Option<&'t Token> {
        self.next_if(|token| token.is_word(word))
    }

    pub fn take_punct(&mut self, punct: char) -> Option<&'t Token> {
        self.next_if(|token| token.is_punct(punct))
    }

    pub fn take_group(&mut self, delimiter: Delimiter) -> Option<&'t Token> {
        self.next_if(|token| token.is_group(delimiter))
    }

    /// Takes tokens until `stop` holds, or to the end.
    pub fn take_until(&mut self, stop: impl Fn(&Self) -> bool) -> &'t [Token] {
        let start = self.at;
        while !self.is_empty() && !stop(self) {
            self.at += 1;
        }
        self.since(start)
    }

    /// The next word, or nothing if the next token is no word.
    pub fn word(&self) -> &'t str {
        self.peek().map_or("", Token::text)
    }

    pub fn punct(&self) -> Option<char> {
        self.peek()?.punct()
    }

    pub fn at_name(&self) -> bool {
        self.peek().is_some_and(Token::is_name)
    }

    pub fn at_literal(&self) -> bool {
        self.peek().is_some_and(Token::is_literal)
    }

    pub fn at_punct(&self, punct: char) -> bool {
        self.punct() == Some(punct)
    }

    pub fn at_group(&self, delimiter: Delimiter) -> bool {
        self.peek().is_some_and(|token| token.is_group(delimiter))
    }

    /// Whether these two marks come next, touching.
    pub fn at_pair(&self, first: char, second: char) -> bool {
        matches!(self.rest(), [a, b, ..] if a.is_punct(first) && a.is_joint() && b.is_punct(second))
    }

    /// Whether this mark comes next, and is not the end of a longer operator such as `..=` or `::`.
    fn at_lone(&self, punct: char, never_after: &[char]) -> bool {
        let continues = |before: &Token| {
            before.is_joint() && before.punct().is_some_and(|mark| never_after.contains(&mark))
        };
        self.at_punct(punct) && !self.previous().is_some_and(continues)
    }

    /// Whether the `=` that ends a pattern comes next.
    pub fn at_equals(&self) -> bool {
        self.at_lone('=', &['.']) && !self.at_pair('=', '>')
    }

    /// Whether the `:` before a type comes next.
    pub fn at_colon(&self) -> bool {
        self.at_lone(':', &[':']) && !self.at_pair(':', ':')
    }

    pub fn at_lifetime(&self) -> bool {
        self.at_punct('\'') && !self.ahead(1).word().is_empty()
    }

    /// Takes `'label:`, or nothing.
    pub fn take_label(&mut self) -> &'t [Token] {
        let is_label = self.at_lifetime() && self.ahead(2).at_colon();
        self.take(if is_label { 3 } else { 0 })
    }

    /// Skips `<..>`, and says whether it was closed. If not, it stops at a `;` or at the end.
    pub fn skip_angles(&mut self) -> bool {
        let mut open = 0_usize;
        while !self.is_empty() && !self.at_punct(';') {
            if self.at_punct('<') {
                open += 1;
            } else if self.at_lone('>', &['-']) {
                open = open.saturating_sub(1);
            }
            self.at += 1;
            if open == 0 {
                return true;
            }
        }
        false
    }

    /// Skips what follows the first segment of a path in an expression.
    pub fn skip_path_tail(&mut self) {
        while self.at_pair(':', ':') {
            self.take(2);
            if self.at_punct('<') {
                self.skip_angles();
            } else {
                self.next_if(Token::is_name);
            }
        }
    }

    /// Takes a type that has no `+` outside its brackets, or nothing if none comes next.
    pub fn take_type(&mut self) -> &'t [Token] {
        let statement = self.rest().iter().take_while(|token| !token.is_punct(';'));
        self.take(type_length(statement.flat_map(|token| trees(slice::from_ref(token)))))
    }

    /// Takes a type of any shape, up to where `stop` holds outside angle brackets.
    pub fn take_type_until(&mut self, stop: impl Fn(&Self) -> bool) -> &'t [Token] {
        let start = self.at;
        while !self.is_empty() && !self.at_punct(';') && !stop(self) {
            if self.at_punct('<') {
                self.skip_angles();
            } else {
                self.at += 1;
            }
        }
        self.since(start)
    }
}
