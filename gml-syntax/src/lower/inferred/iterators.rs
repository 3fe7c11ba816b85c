//! Iterators that are sure to have an item.

use proc_macro2::Delimiter;

use super::Inference;
use super::names;
use super::places::whole_place;
use super::state::Property;
use super::values::Value;
use crate::syntax::{Node, last_name};
use crate::tokens::Token;

impl<'t> Inference<'t> {
    /// Whether a `for` over this code is sure to have a first lap.
    pub fn has_first_item(&self, source: &[Node<'t>]) -> bool {
        match source {
            [Node::Rust(start), Node::Operator(range), Node::Rust(end)]
                if range[0].is_punct('.') =>
            {
                let (Value::Number(start), Value::Number(end)) =
                    (Value::literal(start), Value::literal(end))
                else {
                    return false;
                };
                start < end || (start == end && range.last().is_some_and(|mark| mark.is_punct('=')))
            }
            [Node::Rust(borrow), rest @ ..] if borrow.is_punct('&') || borrow.is_word("mut") => {
                self.has_first_item(rest)
            }
            [group @ Node::Group(_, inside)] if group.is_parenthesised() => {
                self.has_first_item(inside)
            }
            [Node::Group(array, _)] if array.is_group(Delimiter::Bracket) => lists_item(array),
            [Node::Macro(call)] if call.name.is_word("vec") => lists_item(call.delimiters),
            [receiver @ .., Node::Member(method), Node::Group(..)] => {
                let keeps_first = |name: &Token| names::KEEP_FIRST_ITEM.contains(&name.text());
                last_name(method).is_some_and(keeps_first)
                    && !receiver.iter().any(|node| matches!(node, Node::Operator(_)))
                    && self.has_first_item(receiver)
            }
            _ => whole_place(source)
                .is_some_and(|place| self.state.knowledge.has(&place, Property::Empty, false)),
        }
    }
}

/// Whether the brackets of an array have an item that no `#[cfg]` can take out.
fn lists_item(array: &Token) -> bool {
    match array.inside() {
        [.., semicolon, length] if semicolon.is_punct(';') => {
            matches!(Value::literal(length), Value::Number(1..))
        }
        items => {
            !items.is_empty() && !items.iter().any(|token| matches!(token.punct(), Some(';' | '#')))
        }
    }
}
