//! An error at the user's tokens.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};

use crate::tokens::Token;

#[derive(Clone)]
pub struct Mistake {
    first: Span,
    last: Span,
    message: String,
}

impl Mistake {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Mistake { first: span, last: span, message: message.into() }
    }

    pub fn at(token: &Token, message: impl Into<String>) -> Self {
        Mistake::new(token.span(), message)
    }

    pub fn over(first: &Token, last: &Token, message: impl Into<String>) -> Self {
        Mistake { last: last.span(), ..Mistake::at(first, message) }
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
