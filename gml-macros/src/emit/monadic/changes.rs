//! Refusing a change to a variable that crosses a bind.

use gml_syntax::syntax::Node;
use gml_syntax::tokens::Token;
use proc_macro2::Delimiter;

use super::Monadic;

/// Only for a better message: rustc finds the changes that these do not.
const CHANGING_VERBS: &[&str] = &["push", "pop", "insert", "remove", "extend", "clear", "sort"];

impl<'t> Monadic<'_, 't> {
    /// Looks at an assignment, or at a name that may be a variable and may be changed.
    pub(super) fn check_change(&mut self, code: &[Node<'t>], index: usize) {
        match &code[index] {
            Node::Assign { place, .. } if !self.in_macro => {
                if let Some(variable) = self.variables.assigned_from_outside(place) {
                    self.refuse_change("assignment to", variable);
                }
            }
            Node::Path([variable]) => {
                self.check_use(variable, code[..index].last(), &code[index + 1..])
            }
            _ => {}
        }
    }

    fn check_use(&mut self, variable: &'t Token, before: Option<&Node<'t>>, after: &[Node<'t>]) {
        let has_colon = matches!(after.first(), Some(Node::Rust(colon)) if colon.is_punct(':'));
        if has_colon && !self.in_macro {
            // It names a field, as in `S { x: 1 }`. A macro may mean anything by it.
            return;
        }
        self.variables.mention(variable);
        if after.first().is_some_and(Node::is_parenthesised) {
            // A `*` or `&mut` before a call is about its result.
            return;
        }
        let prefix = if let Some(Node::Rust(prefix)) = before { Some(*prefix) } else { None };
        let calls_change = matches!(after, [Node::Member([_, method]), arguments, ..]
            if arguments.is_parenthesised()
                && method.text().split('_').next().is_some_and(|verb| CHANGING_VERBS.contains(&verb)));
        let looks_mutable = calls_change || prefix.is_some_and(|prefix| prefix.is_word("mut"));
        if looks_mutable && self.variables.is_captured_and_mutable(variable) {
            self.refuse_change("a change to", variable);
        }
        let goes_inside = match after.first() {
            Some(Node::Group(group, _)) => group.is_group(Delimiter::Bracket),
            next => matches!(next, Some(Node::Member(_))),
        };
        if looks_mutable || goes_inside || prefix.is_some_and(|prefix| prefix.is_punct('*')) {
            self.variables.borrow(variable);
        }
    }

    fn refuse_change(&mut self, change: &str, variable: &Token) {
        let fix = "what follows a bind may run many times; shadow it with `let`, or make it the payload of a `handleit`";
        self.refuse(variable, &format!("{change} `{}` across a bind", variable.text()), fix);
    }
}
