//! What the text of a `select!` or a `join!` tells about its futures.

use gml_syntax::lower::calls::{is_comma, select_head};
use gml_syntax::syntax::{Arguments, Arm, Effect, Macro, Node, StatementKind};
use gml_syntax::tokens::Token;
use proc_macro2::Delimiter;

/// A macro that makes several futures and awaits them together.
pub struct Combinator<'a, 't> {
    pub name: &'t Token,
    /// The code of each, which is empty for an arm such as `else`.
    pub futures: Vec<Vec<&'a Node<'t>>>,
    pub is_join: bool,
    pub is_biased: bool,
    /// Whether it surely takes any future. futures' `select!` takes only a `FusedFuture`, and a bare `join!`
    /// may join strings.
    takes_any_future: bool,
}

impl<'a, 't> Combinator<'a, 't> {
    pub fn of(call: &'a Macro<'t>) -> Option<Self> {
        let is_from = |names: &[&str]| call.path.iter().any(|token| names.contains(&token.text()));
        match &call.arguments {
            Arguments::Select(biased, arms) => {
                let future =
                    |arm| parts(arm).map_or(&[][..], |(_, future, _)| future).iter().collect();
                let futures: Vec<Vec<_>> = arms.iter().map(future).collect();
                let may_be_fused = futures.iter().any(|future| method(future) == Some("fuse"))
                    || is_from(&["futures", "futures_util", "select_biased"]);
                let is_biased = !biased.is_empty();
                let takes_any_future = is_from(&["tokio"])
                    || is_biased
                    || (!may_be_fused
                        && (arms.iter().any(is_tokios) || looks_like_tokios(arms, &futures)));
                Some(Combinator {
                    name: call.name,
                    futures,
                    is_join: false,
                    is_biased,
                    takes_any_future,
                })
            }
            Arguments::Unknown(block, _) if is_join(call) => {
                let (is_biased, statements) =
                    match (call.delimiters.inside(), &block.statements[..]) {
                        ([word, end, ..], [_, rest @ ..])
                            if word.is_word("biased") && end.is_punct(';') =>
                        {
                            (true, rest)
                        }
                        (_, all) => (false, all),
                    };
                let mut nodes = Vec::new();
                for statement in statements {
                    let StatementKind::Code(code) = &statement.kind else { return None };
                    if statement.semicolon.is_some() || !statement.attributes.0.is_empty() {
                        return None;
                    }
                    nodes.extend(code);
                }
                let futures = nodes.split(|node| is_comma(node)).map(<[_]>::to_vec).collect();
                let takes_any_future = is_from(&["tokio", "futures", "futures_util"]);
                Some(Combinator {
                    name: call.name,
                    futures,
                    is_join: true,
                    is_biased,
                    takes_any_future,
                })
            }
            _ => None,
        }
    }

    pub fn last_made(&self) -> Option<usize> {
        self.futures.iter().rposition(|future| is_made_here(&future[borrow_of_call(future)..]))
    }

    /// How many of a future's first nodes can be wrapped in another future, if any can.
    pub fn watched_part(&self, index: usize) -> Option<usize> {
        let future = &self.futures[index][..];
        if self.takes_any_future {
            return (is_made_here(future) || is_variable(future)).then_some(future.len());
        }
        // A stream has a `fuse` too, but its result is no future.
        let inner = &future[..future.len().checked_sub(2)?];
        (!self.is_join && method(future) == Some("fuse") && is_made_here(inner))
            .then_some(inner.len())
    }
}

/// A `join!` that is given a literal or a closure joins something other than futures.
pub fn is_join(call: &Macro<'_>) -> bool {
    let is_no_future = |argument: &[Token]| match argument {
        [only] => only.is_literal(),
        [first, ..] => first.is_punct('|') || first.is_word("move"),
        [] => false,
    };
    matches!(call.name.text(), "join" | "try_join")
        && !call.delimiters.inside().split(|token| token.is_punct(',')).any(is_no_future)
}

/// Whether this is a `select!` whose arms a `macro_rules!` has yet to fill in.
pub fn is_select_in_template(call: &Macro<'_>) -> bool {
    matches!(call.name.text(), "select" | "select_biased")
        && call.delimiters.inside().iter().any(|token| token.is_punct('$'))
}

/// Whether a `select!` can be pending: it has a future, and lacks the `default` arm of futures' macro.
pub fn may_wait(arms: &[Arm<'_>]) -> bool {
    arms.iter().any(|arm| parts(arm).is_some()) && !has_arm(arms, "default")
}

fn has_arm(arms: &[Arm<'_>], keyword: &str) -> bool {
    arms.iter()
        .any(|arm| arm.head.is_empty() && matches!(arm.pattern, [word] if word.is_word(keyword)))
}

type Nodes<'a, 't> = &'a [Node<'t>];

/// The `=`, the future and the precondition of an arm that has a future.
pub fn parts<'a, 't>(arm: &'a Arm<'t>) -> Option<(Nodes<'a, 't>, Nodes<'a, 't>, Nodes<'a, 't>)> {
    let (head, precondition) = select_head(arm);
    let (equals, future) = head.split_at_checked(1)?;
    matches!(equals, [Node::Rust(sign)] if sign.is_punct('=')).then_some((
        equals,
        future,
        precondition,
    ))
}

/// Whether only tokio's `select!` would take this arm.
fn is_tokios(arm: &Arm<'_>) -> bool {
    let starts_with =
        |words: &[&str]| arm.pattern.first().is_some_and(|first| words.contains(&first.text()));
    let Some((_, future, precondition)) = parts(arm) else { return starts_with(&["else"]) };
    !precondition.is_empty()
        || starts_with(&["Some", "None", "Ok", "Err"])
        || matches!(future, [Node::Plain(_)])
}

/// Whether an arm calls a method of tokio's, and none is written as futures' `select!` would have it.
/// A method of the user's own may have the same name, and give a `FusedFuture`.
fn looks_like_tokios(arms: &[Arm<'_>], futures: &[Vec<&Node<'_>>]) -> bool {
    let calls = |names: &[&str]| {
        futures.iter().any(|future| method(future).is_some_and(|name| names.contains(&name)))
    };
    calls(&["notified", "changed", "cancelled", "tick"])
        && !calls(&["next", "try_next", "select_next_some"])
        && !futures.iter().any(|future| matches!(future[..], [Node::Path(_)]))
        && !has_arm(arms, "complete")
}

/// The name of the method that this code ends by calling.
fn method<'t>(code: &[&Node<'t>]) -> Option<&'t str> {
    match code {
        [.., Node::Member([_, name]), arguments] if arguments.is_parenthesised() => {
            Some(name.text())
        }
        _ => None,
    }
}

/// Whether this is a call or an `async` block, whose value can be put in a variable first. A macro may borrow
/// a plain variable, and keeps the temporary of `&mut f()` or `pin!(f())` only where that stands alone.
pub fn is_made_here(future: &[&Node<'_>]) -> bool {
    match &unwrapped(future)[..] {
        [Node::Rust(first), ..] if first.is_punct('&') => false,
        [Node::Plain(_) | Node::Await(..)] => true,
        [Node::Effect(effect)] => matches!(**effect, Effect::Try(_)),
        [_, .., arguments] => arguments.is_parenthesised(),
        _ => false,
    }
}

/// How many nodes stand before the call in `&mut f()`: two, or none if this is anything else.
pub fn borrow_of_call(future: &[&Node<'_>]) -> usize {
    match future {
        [Node::Rust(and), Node::Rust(word), call @ ..]
            if and.is_punct('&') && word.is_word("mut") && is_made_here(call) =>
        {
            2
        }
        _ => 0,
    }
}

/// The code inside any parentheses, or the invisible brackets of a `macro_rules!` fragment.
fn unwrapped<'a, 't>(code: &[&'a Node<'t>]) -> Vec<&'a Node<'t>> {
    match code {
        [Node::Group(group, inside)]
            if group.is_group(Delimiter::Parenthesis) || group.is_group(Delimiter::None) =>
        {
            unwrapped(&Vec::from_iter(inside))
        }
        [Node::Fragment(_, inside)] => unwrapped(&Vec::from_iter(inside)),
        _ => code.to_vec(),
    }
}

/// Whether this is a variable or a field, or a reference to one.
fn is_variable(future: &[&Node<'_>]) -> bool {
    let future = unwrapped(future);
    !future.is_empty()
        && future.iter().all(|node| match node {
            Node::Rust(token) => token.is_punct('&') || token.is_punct('*') || token.is_word("mut"),
            Node::Path([first, ..]) => !first.is_punct('$'),
            _ => matches!(node, Node::Member(_)),
        })
}
