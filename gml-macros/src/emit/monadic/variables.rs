//! Keeping mutation from crossing a bind.
//!
//! Each run of a closure has its own copy of what it captures. A change to such a copy would be
//! lost without a word, where the coroutine keeps it, so it is made an error.

use std::collections::BTreeSet;

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

use crate::tokens::Token;

/// What is known of the variables of one closure.
#[derive(Default)]
pub struct Variables<'t> {
    own: BTreeSet<&'t str>,
    /// Captured variables that a method or `&mut` may change. Only rustc can tell if it does.
    borrowed: Vec<&'t Token>,
    captures_nothing: bool,
}

impl<'t> Variables<'t> {
    pub fn of_item() -> Self {
        Variables { captures_nothing: true, ..Variables::default() }
    }

    pub fn bind(&mut self, pattern: &'t [Token]) {
        for token in pattern {
            self.own.extend(token.word());
            self.bind(token.inside());
        }
    }

    pub fn is_captured(&self, token: &Token) -> bool {
        let name = token.text();
        let is_variable = token.is_name() && name != "_" && !name.starts_with(char::is_uppercase);
        is_variable && !self.captures_nothing && !self.own.contains(name)
    }

    pub fn borrow(&mut self, variable: &'t Token) {
        if self.is_captured(variable)
            && !variable.is_word("self")
            && self.borrowed.iter().all(|seen| seen.text() != variable.text())
        {
            self.borrowed.push(variable);
        }
    }

    pub fn assigned_from_outside(&self, place: &'t [Token]) -> Option<&'t Token> {
        match place {
            [several] if several.delimiter().is_some() => {
                let mut places = several.inside().split(|token| token.is_punct(','));
                places.find_map(|place| self.assigned_from_outside(place))
            }
            _ => place.first().filter(|root| self.is_captured(root)),
        }
    }

    /// Binds the borrowed variables again without `mut`, for the start of the closure.
    pub fn freeze(self) -> TokenStream {
        let variables = self.borrowed;
        quote_spanned!(Span::mixed_site()=> #(let #variables = #variables;)*)
    }
}

pub fn declared_mutable(pattern: &[Token]) -> Vec<&str> {
    let here = pattern.windows(2).filter(|pair| pair[0].is_word("mut")).map(|pair| pair[1].text());
    here.chain(pattern.iter().flat_map(|token| declared_mutable(token.inside()))).collect()
}
