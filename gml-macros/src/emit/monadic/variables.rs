//! Keeping mutation from crossing a bind.
//!
//! Each run of a closure has its own copy of what it captures. A change to such a copy would be
//! lost without a word, where the coroutine keeps it. So a closure starts by binding again, without
//! `mut`, each captured variable that it might change, and rustc refuses the change.

use std::collections::HashSet;

use proc_macro2::{Delimiter, Span, TokenStream};
use quote::quote_spanned;

use gml_syntax::tokens::Token;

#[derive(Default)]
pub struct Variables<'t> {
    /// The body's own variables that are in scope, with whether each is `mut`.
    scope: Vec<(&'t str, bool)>,
    closure: Closure<'t>,
    /// Any of these may be a variable that a macro has declared.
    given_to_macros: HashSet<&'t str>,
    is_in_item: bool,
}

#[derive(Default)]
pub struct Closure<'t> {
    /// How much of the scope is outside it.
    captures: usize,
    frozen: Vec<&'t Token>,
}

#[derive(PartialEq, Eq)]
enum Origin {
    /// This closure's own, or no variable.
    Here,
    Captured {
        is_mutable: bool,
    },
    OutsideTheBody,
}

impl<'t> Variables<'t> {
    /// An item captures nothing.
    pub fn of_item() -> Self {
        Variables { is_in_item: true, ..Variables::default() }
    }

    pub fn depth(&self) -> usize {
        self.scope.len()
    }

    pub fn leave_scope(&mut self, depth: usize) {
        self.scope.truncate(depth);
    }

    pub fn enter_closure(&mut self) -> Closure<'t> {
        std::mem::replace(
            &mut self.closure,
            Closure { captures: self.scope.len(), frozen: Vec::new() },
        )
    }

    /// Gives the statements that the closure starts with.
    pub fn leave_closure(&mut self, outer: Closure<'t>) -> TokenStream {
        let Closure { captures, frozen } = std::mem::replace(&mut self.closure, outer);
        self.scope.truncate(captures);
        quote_spanned!(Span::mixed_site()=> #(let #frozen = #frozen;)*)
    }

    pub fn bind(&mut self, pattern: &'t [Token]) {
        self.bind_within(pattern, false);
    }

    fn bind_within(&mut self, pattern: &'t [Token], has_fields: bool) {
        for (index, token) in pattern.iter().enumerate() {
            let is_field =
                has_fields && pattern.get(index + 1).is_some_and(|next| next.is_punct(':'));
            if token.is_name() && !is_field {
                let is_mutable =
                    pattern[..index].last().is_some_and(|before| before.is_word("mut"));
                self.scope.push((token.text(), is_mutable));
            }
            self.bind_within(token.inside(), token.is_group(Delimiter::Brace));
        }
    }

    pub fn give_to_macro(&mut self, arguments: &'t [Token]) {
        for token in arguments {
            self.given_to_macros.extend(token.word());
            self.give_to_macro(token.inside());
        }
    }

    fn origin(&self, token: &Token) -> Origin {
        let name = token.text();
        if !token.is_name()
            || name == "_"
            || name.starts_with(char::is_uppercase)
            || self.is_in_item
        {
            return Origin::Here;
        }
        match self.scope.iter().rposition(|&(bound, _)| bound == name) {
            Some(index) if index < self.closure.captures => {
                Origin::Captured { is_mutable: self.scope[index].1 }
            }
            None if !self.given_to_macros.contains(name) => Origin::OutsideTheBody,
            _ => Origin::Here,
        }
    }

    pub fn is_captured_and_mutable(&self, variable: &Token) -> bool {
        self.origin(variable) == Origin::Captured { is_mutable: true }
    }

    /// Any use of a `mut` variable might change it.
    pub fn mention(&mut self, token: &'t Token) {
        if self.is_captured_and_mutable(token) {
            self.freeze(token);
        }
        for inner in token.inside() {
            self.mention(inner);
        }
    }

    /// A name from outside the body might be a generic function, so only this use of it counts.
    pub fn borrow(&mut self, variable: &'t Token) {
        if self.origin(variable) == Origin::OutsideTheBody && !variable.is_word("self") {
            self.freeze(variable);
        }
    }

    fn freeze(&mut self, variable: &'t Token) {
        if self.closure.frozen.iter().all(|frozen| frozen.text() != variable.text()) {
            self.closure.frozen.push(variable);
        }
    }

    pub fn assigned_from_outside(&self, place: &'t [Token]) -> Option<&'t Token> {
        match place {
            [several] if several.delimiter().is_some() => {
                let mut places = several.inside().split(|token| token.is_punct(','));
                places.find_map(|place| self.assigned_from_outside(place))
            }
            _ => place.first().filter(|root| self.origin(root) != Origin::Here),
        }
    }
}
