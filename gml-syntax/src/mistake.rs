//! An error at the user's tokens.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};

use crate::finding::Finding;
use crate::flow::Site;
use crate::tokens::Token;

/// An error, with the tokens that it underlines.
#[derive(Clone, Debug)]
pub struct Mistake {
    /// The first token underlined.
    pub first: Span,
    /// The last token underlined.
    pub last: Span,
    /// A headline, and then lines that start with `note:` or `help:`, or continue one of those.
    pub message: String,
}

impl Mistake {
    /// At one span.
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Mistake { first: span, last: span, message: message.into() }
    }

    /// At one token.
    pub fn at(token: &Token, message: impl Into<String>) -> Self {
        Mistake::new(token.span(), message)
    }

    /// From one token to another.
    pub fn over(first: &Token, last: &Token, message: impl Into<String>) -> Self {
        Mistake { last: last.span(), ..Mistake::at(first, message) }
    }
}

/// A macro has only one string for a diagnostic, so the notes and the help become lines of it.
impl From<&Finding<Site<'_>>> for Mistake {
    fn from(finding: &Finding<Site<'_>>) -> Self {
        let notes = finding.notes.iter().map(|note| format!("\nnote: {note}"));
        let help = finding.help.iter().map(|help| format!("\nhelp: {help}"));
        let message = finding.headline.clone() + &notes.chain(help).collect::<String>();
        Mistake::over(finding.place.first, finding.place.last, message)
    }
}

/// The parser's mistakes are a headline, and then any lines of help.
impl From<Mistake> for Finding<(Span, Span)> {
    fn from(Mistake { first, last, message }: Mistake) -> Self {
        let (headline, help) = message.split_once("\nhelp: ").unzip();
        let help = help.map(|help| help.replace("\nhelp: ", "\n"));
        Finding { help, ..Finding::new((first, last), headline.unwrap_or(&message)) }
    }
}

/// rustc underlines a `compile_error!` from its first token to its last.
impl ToTokens for Mistake {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let message = &self.message;
        tokens.extend(quote_spanned!(self.first=> ::core::compile_error!));
        tokens.extend(quote_spanned!(self.last=> { #message }));
    }
}
