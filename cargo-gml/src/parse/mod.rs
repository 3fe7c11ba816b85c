//! From text to a `syn::File`, less the items that cannot be read. Every span is a place in the text.

mod items;
mod lex;
mod nesting;
mod repairs;
pub mod trees;

use std::ops::Range;

use gml_syntax::finding::Finding;
use gml_syntax::tokens::TooDeep;
use proc_macro2::{Span, TokenStream};

use crate::diagnostic::WHOLE_FILE;
pub use items::sift;
pub use lex::{Lexed, with_tokens};
pub use nesting::STACK_SIZE;

pub struct Parsed {
    pub file: syn::File,
    /// What it was parsed from, repairs included.
    pub tokens: TokenStream,
    pub skipped: Vec<Skipped>,
}

/// Code that is not checked.
#[derive(Clone)]
pub struct Skipped {
    /// There is none if the whole file is skipped.
    pub item: Option<Range<usize>>,
    pub place: Range<usize>,
    /// In words that follow "it".
    pub reason: String,
}

/// Why some tokens cannot be read.
pub enum Obstacle {
    Syntax(syn::Error),
    TooDeep(Span),
}

/// It is an error if no item can be read.
pub fn file(lexed: &Lexed<'_>) -> Result<Parsed, Skipped> {
    let (mut tokens, mut skipped) = (lexed.tokens.clone(), lexed.skipped.clone());
    let file = syntax(tokens.clone()).or_else(|_| {
        tokens = sift(tokens.clone(), &|item| syntax::<syn::File>(item).map(drop), &mut skipped);
        syntax::<syn::File>(tokens.clone()).map_err(|obstacle| obstacle.skipping(None, WHOLE_FILE))
    })?;
    match skipped.iter().min_by_key(|skipped| skipped.place.start) {
        Some(first) if file.items.is_empty() => Err(Skipped { item: None, ..first.clone() }),
        _ => Ok(Parsed { file, tokens, skipped }),
    }
}

/// Parses tokens, unless that could overflow the stack.
pub fn syntax<T: syn::parse::Parse>(tokens: TokenStream) -> Result<T, Obstacle> {
    nesting::check(&tokens)?;
    syn::parse2(tokens).map_err(Obstacle::Syntax)
}

impl Skipped {
    pub fn whole_file(reason: impl Into<String>) -> Self {
        Skipped { item: None, place: WHOLE_FILE, reason: reason.into() }
    }

    pub fn for_bug() -> Self {
        Skipped::whole_file("has brought out a bug in gml")
    }

    pub fn finding(&self) -> Finding<Range<usize>> {
        let what = if self.item.is_some() { "item" } else { "file" };
        Finding::new(self.place.clone(), format!("this {what} is skipped, as it {}", self.reason))
    }
}

impl Obstacle {
    /// An error at the end of the input has a span in no file, and so no bytes.
    fn bytes(&self) -> Option<Range<usize>> {
        let span = match self {
            Obstacle::Syntax(error) => error.span(),
            Obstacle::TooDeep(span) => *span,
        };
        Some(span.byte_range()).filter(|bytes| !bytes.is_empty())
    }

    /// `end` is the place to point at if it has none of its own.
    pub fn skipping(self, item: Option<Range<usize>>, end: Range<usize>) -> Skipped {
        let reason = match &self {
            Obstacle::Syntax(error) => format!("does not parse: {error}"),
            Obstacle::TooDeep(_) => "nests too deep: move part of this code into a function".into(),
        };
        Skipped { item, place: self.bytes().unwrap_or(end), reason }
    }
}

impl From<TooDeep> for Obstacle {
    fn from(TooDeep(span): TooDeep) -> Self {
        Obstacle::TooDeep(span)
    }
}
