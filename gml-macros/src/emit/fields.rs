//! The `case`s on a field that may lie in a packed struct.
//!
//! A `case` takes a `bool` as well as a `Sum`, and no pattern fits both, so it passes its value to a function.
//! No reference may point into a packed struct, so such a field is passed as a copy if it can be.

use std::collections::{HashMap, HashSet};

use gml_syntax::lower::calls::is_comma;
use gml_syntax::syntax::{Block, Effect, Node, StatementKind};
use gml_syntax::walk::Part;
use proc_macro2::Delimiter;

use super::tails::is_foreign;

pub struct Field {
    /// Whether the `case` stands in a closure, an `async` block or a macro that may make one.
    pub may_be_captured: bool,
}

/// By the position of the keyword `case`.
pub fn under_case(block: &Block<'_>) -> HashMap<usize, Field> {
    let (mut fields, tuples) = (HashMap::new(), tuple_variables(block));
    Part::Block(block).each_node(|node| {
        if let Node::Case(case) = node
            && may_be_packed(&case.scrutinee, &tuples)
        {
            fields.insert(case.keyword.position, Field { may_be_captured: true });
        }
    });
    Part::Block(block).visit_where(&|node| !is_foreign(node), &mut |part| {
        for node in part.code() {
            if let Node::Case(case) = node
                && let Some(field) = fields.get_mut(&case.keyword.position)
            {
                field.may_be_captured = false;
            }
        }
    });
    fields
}

/// A tuple is never packed. Its type is often still open, and rustc would then take it to be `Copy`.
fn may_be_packed(code: &[Node<'_>], tuples: &HashSet<&str>) -> bool {
    match code {
        [Node::Group(_, inside) | Node::Fragment(_, inside)] => may_be_packed(inside, tuples),
        [Node::Path([name]), Node::Member([_, index])] if tuples.contains(name.text()) => {
            // `.0.1` is one literal.
            index.literal().is_none_or(|index| index.contains('.'))
        }
        [.., Node::Member(_)] => true,
        [rest @ .., Node::Group(index, _)] => {
            index.is_group(Delimiter::Bracket) && may_be_packed(rest, tuples)
        }
        _ => false,
    }
}

/// The names that a `let`, a `<-` or a `handleit` binds to a tuple that is written out.
fn tuple_variables<'t>(block: &Block<'t>) -> HashSet<&'t str> {
    let is_tuple = |code: &[Node<'t>]| {
        matches!(code, [node @ Node::Group(_, inside)]
            if node.is_parenthesised() && inside.iter().any(is_comma))
    };
    let mut names = HashSet::new();
    Part::Block(block).visit(&mut |part| match part {
        Part::Block(block) => {
            for statement in &block.statements {
                if let StatementKind::Let(binding) = &statement.kind
                    && binding.value.as_ref().is_some_and(|(_, value)| is_tuple(value))
                {
                    names.extend(binding.pattern.last().map(|name| name.text()));
                }
            }
        }
        Part::Code(code) => {
            for node in code {
                if let Node::Effect(effect) = node
                    && let Effect::Handleit(looped) = &**effect
                    && is_tuple(&looped.start)
                {
                    names.insert(looped.binder.name.text());
                }
            }
        }
    });
    names
}
