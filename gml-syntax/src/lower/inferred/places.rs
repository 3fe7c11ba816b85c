//! Variables and their fields, as the code names them.

use std::rc::Rc;

use crate::syntax::{Node, last_name};
use crate::tokens::Token;
use crate::walk::Part;

/// A variable and its fields: `self.queue` is `["self", "queue"]`.
pub type Place<'t> = Rc<[&'t str]>;

/// A place, and the method that is called on it.
pub type Use<'t> = (Place<'t>, Option<&'t Token>);

/// Whether one of them is the other, or a part of it.
pub fn overlap(first: &[&str], second: &[&str]) -> bool {
    first.starts_with(second) || second.starts_with(first)
}

/// The use that this code starts with.
pub fn first_use<'t>(code: &[Node<'t>]) -> Option<Use<'t>> {
    let [Node::Path([variable]), rest @ ..] = code else { return None };
    if rest.first().is_some_and(Node::is_parenthesised) {
        return None;
    }
    let mut place = vec![variable.word()?];
    for (index, node) in rest.iter().enumerate() {
        let Node::Member(member) = node else { break };
        if rest.get(index + 1).is_some_and(Node::is_parenthesised) {
            return Some((place.into(), last_name(member)));
        }
        place.append(&mut words(member));
    }
    Some((place.into(), None))
}

/// The place that this code is, if it is nothing more.
pub fn whole_place<'t>(code: &[Node<'t>]) -> Option<Place<'t>> {
    let is_place = code.iter().all(|node| matches!(node, Node::Path(_) | Node::Member(_)));
    is_place.then(|| first_use(code))?.map(|(place, _)| place)
}

/// The same, or the place that it is a `clone()` or an `into()` of.
pub fn copied_place<'t>(code: &[Node<'t>]) -> Option<Place<'t>> {
    match code {
        [original @ .., Node::Member([_, method]), _]
            if matches!(method.text(), "clone" | "into") =>
        {
            whole_place(original)
        }
        _ => whole_place(code),
    }
}

/// Each use in this code, at any depth.
pub fn uses<'t>(code: &[Node<'t>]) -> Vec<Use<'t>> {
    let mut found = Vec::new();
    Part::Code(code).visit(&mut |part| {
        for start in 0..part.code().len() {
            if let Some(used) = first_use(&part.code()[start..]) {
                found.push(used);
            }
        }
    });
    found
}

/// The places on the left of an assignment, which may be a tuple of them. An index is left out.
pub fn assigned_places(left: &[Token]) -> Vec<Place<'_>> {
    let fields = match left {
        [tuple] if tuple.delimiter().is_some() => tuple.inside(),
        _ => left,
    };
    let mut places = Vec::new();
    for field in fields.split(|token| token.is_punct(',')) {
        let named = field.iter().position(|token| token.delimiter().is_some());
        let place = words(&field[..named.unwrap_or(field.len())]);
        if !place.is_empty() {
            places.push(place.into());
        }
    }
    places
}

/// The names among these tokens.
pub fn words(tokens: &[Token]) -> Vec<&str> {
    tokens.iter().filter_map(Token::word).collect()
}

/// This code without the `&`, `mut` or `*` before it.
pub fn without_prefixes<'a, 't>(code: &'a [Node<'t>]) -> &'a [Node<'t>] {
    &code[code.iter().take_while(|node| matches!(node, Node::Rust(_))).count()..]
}
