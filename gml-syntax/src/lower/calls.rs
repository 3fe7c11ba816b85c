//! Which call a future or an operation is, as far as its text says.

use crate::flow::Guard;
use crate::syntax::{Arguments, Arm, Node, Operation, as_call, last_name};
use crate::tokens::Token;

/// Methods that wrap a future and leave what it waits for as it is.
#[rustfmt::skip]
const ADAPTORS: &[&str] = &[
    "as_mut", "boxed", "boxed_local", "catch_unwind", "compat", "fuse", "in_current_span", "inspect",
    "inspect_err", "instrument", "into_future", "map", "map_err", "map_ok",
];

/// `path(arguments)`, `receiver.name(arguments)`, or a variable or field that holds a future.
#[derive(Clone, Copy)]
pub struct Call<'a, 't> {
    pub name: &'t Token,
    /// Empty for a method or a field.
    pub path: &'t [Token],
    pub receiver: &'a [Node<'t>],
    /// Absent for a variable or a field.
    pub arguments: Option<&'a [Node<'t>]>,
}

impl<'a, 't> Call<'a, 't> {
    /// The last call in `code`, apart from adaptors, pins and borrows.
    pub fn of(mut code: &'a [Node<'t>]) -> Option<Self> {
        loop {
            let prefixes = code.iter().take_while(|node| matches!(node, Node::Rust(_))).count();
            code = &code[prefixes..];
            let (callee, arguments) = match code {
                [Node::Group(_, inside) | Node::Fragment(_, inside)] => {
                    code = inside;
                    continue;
                }
                [Node::Macro(call)] if call.name.is_word("pin") => {
                    let Arguments::Expressions(inside) = &call.arguments else { return None };
                    code = inside;
                    continue;
                }
                [callee @ .., Node::Group(_, arguments)] => (callee, Some(&arguments[..])),
                _ => (code, None),
            };
            let call = match callee {
                [Node::Path(path)] => {
                    Call { name: last_name(path)?, path, receiver: &[], arguments }
                }
                [receiver @ .., Node::Member(member)] => {
                    Call { name: last_name(member)?, path: &[], receiver, arguments }
                }
                _ => return None,
            };
            code = match arguments {
                Some(_) if call.path.is_empty() && ADAPTORS.contains(&call.name.text()) => {
                    call.receiver
                }
                Some(inside) if call.is_pin() => inside,
                _ => return Some(call),
            };
        }
    }

    fn is_pin(&self) -> bool {
        let has = |word| self.path.iter().any(|segment| segment.is_word(word));
        has("Pin") || (has("Box") && has("pin"))
    }

    pub fn each_argument(&self) -> Vec<&'a [Node<'t>]> {
        between_commas(self.arguments.unwrap_or_default())
    }
}

/// The expressions in the parentheses of a call.
pub fn arguments_in<'a, 't>(parentheses: &'a Node<'t>) -> Vec<&'a [Node<'t>]> {
    if let Node::Group(_, list) = parentheses { between_commas(list) } else { Vec::new() }
}

/// The expressions of a list.
pub fn between_commas<'a, 't>(list: &'a [Node<'t>]) -> Vec<&'a [Node<'t>]> {
    let mut each = Vec::new();
    for expression in list.split(is_comma) {
        if !expression.is_empty() {
            each.push(expression);
        }
    }
    each
}

pub fn is_comma(node: &Node<'_>) -> bool {
    matches!(node, Node::Rust(comma) if comma.is_punct(','))
}

/// The future of a `select!` arm, and its precondition.
pub fn select_head<'a, 't>(arm: &'a Arm<'t>) -> (&'a [Node<'t>], &'a [Node<'t>]) {
    arm.head.split_at(arm.head.iter().position(is_comma).unwrap_or(arm.head.len()))
}

/// The guard that running an operation is.
pub fn step<'t>(operation: &Operation<'t>) -> Guard<'t> {
    let name = operation.name.text();
    let future =
        Call::of(&operation.code).and_then(|call| call.arguments).filter(|_| name == "wait");
    Guard::Step { name, waits_for: future.and_then(Call::of).map(|call| call.name.text()) }
}

/// The guard that awaiting a future is, for a loop whose `#[guarded_by]` names it.
pub fn awaited<'t>(future: &[Node<'t>]) -> Option<Guard<'t>> {
    Call::of(future).map(|call| Guard::Awaited(call.name.text()))
}

/// The name of the call that `code` starts with, if it is that of an operation of `gml::ops`.
pub fn leading_operation<'t>(code: &[Node<'t>]) -> Option<&'t Token> {
    let (path, _) = as_call(code.get(..2)?)?;
    last_name(path).filter(|name| matches!(name.text(), "put" | "tick" | "wait" | "pred"))
}

/// The same, if that call is all of `code`.
pub fn lone_operation<'t>(code: &[Node<'t>]) -> Option<&'t Token> {
    leading_operation(code).filter(|_| code.len() == 2)
}

/// The same, if Rust's `&` follows that call.
pub fn operation_before_and<'t>(code: &[Node<'t>]) -> Option<&'t Token> {
    let is_before_and = matches!(code.get(2), Some(Node::Operator([and])) if and.is_punct('&'));
    leading_operation(code).filter(|_| is_before_and)
}

/// Whether a path to `Err` is one that std's has, and not, say, an alias or a type's own function.
pub fn is_stds_err(path: &[Token]) -> bool {
    let owner = path.iter().rposition(|token| token.is_word("Err")).map(|end| &path[..end]);
    owner.and_then(last_name).is_none_or(|owner| owner.text().ends_with("Result"))
}
