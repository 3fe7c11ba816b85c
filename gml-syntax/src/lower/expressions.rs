//! Plain Rust's expressions inside an inferred loop, taken apart so that values can be followed through them.

use super::Lowering;
use super::calls::{between_commas, is_comma};
use super::inferred::{Assignment, Value, is_result_method};
use crate::flow::Flows;
use crate::syntax::{Node, as_call, last_name};
use crate::tokens::Token;

impl<'t> Lowering<'_, 't> {
    /// Lowers expressions that commas part. Several make a tuple.
    pub(super) fn expressions(&mut self, code: &[Node<'t>], out: &mut Flows<'t>) -> Value<'t> {
        if !code.iter().any(is_comma) {
            return self.expression(code, out);
        }
        let mut fields = Vec::new();
        for expression in between_commas(code) {
            fields.push(self.expression(expression, out));
        }
        Value::tuple(fields)
    }

    fn expression(&mut self, code: &[Node<'t>], out: &mut Flows<'t>) -> Value<'t> {
        match assignment(code, true) {
            Some((left, assignment)) => {
                self.assignment(left, &assignment, out);
                Value::Unknown
            }
            None => self.comparison(code, out),
        }
    }

    /// Gives the value of the right side.
    pub(super) fn assignment(
        &mut self,
        left: &[Node<'t>],
        assignment: &Assignment<'_, 't>,
        out: &mut Flows<'t>,
    ) -> Value<'t> {
        // To assign to a variable is not to use it.
        if !matches!(left, [Node::Path([name])] if name.is_name()) {
            self.comparison(left, out);
        }
        let value = self.comparison(assignment.right, out);
        if assignment.operator.len() > 1 && matches!(assignment.right, [Node::Await(..)]) {
            self.inference.used_as_number(&value, out);
        }
        self.inference.assign(assignment, value.clone(), out);
        value
    }

    /// Operands with operators between them.
    fn comparison(&mut self, code: &[Node<'t>], out: &mut Flows<'t>) -> Value<'t> {
        let is_operator = |node: &Node| matches!(node, Node::Operator(_) | Node::Assign { .. });
        let (mut operands, mut values) = (Vec::new(), Vec::new());
        for operand in code.split(is_operator) {
            operands.push(operand);
            values.push(self.operand(operand, out));
        }
        let last = values.pop().unwrap_or_default();
        match (&operands[..], values.pop(), code.get(operands[0].len())) {
            ([_], ..) => last,
            ([left, right], Some(first), Some(Node::Operator(operator))) => {
                let operator: String = operator.iter().filter_map(Token::punct).collect();
                if matches!((left, right), ([Node::Rust(_)], _) | (_, [Node::Rust(_)])) {
                    self.inference.compare(first, &operator, last, out)
                } else {
                    self.inference.compare(first.indirect(), &operator, last.indirect(), out)
                }
            }
            _ => Value::Unknown,
        }
    }

    /// One operand: its prefixes, a path or the like with its calls and fields, and any cast.
    fn operand(&mut self, code: &[Node<'t>], out: &mut Flows<'t>) -> Value<'t> {
        let start = code.iter().take_while(|node| matches!(node, Node::Rust(_))).count();
        let (mut prefixes, rest) = code.split_at(start);
        let cast =
            rest.iter().position(|node| matches!(node, Node::Rust(word) if word.is_word("as")));
        let (chain, cast) = rest.split_at(cast.unwrap_or(rest.len()));
        let mut value = match (prefixes, chain) {
            ([before @ .., Node::Rust(literal)], []) => {
                prefixes = before;
                Value::literal(literal)
            }
            _ => self.chain(chain, out),
        };
        if !cast.is_empty() {
            // In a struct literal or a macro's arguments, more code may follow the type.
            self.chain(cast, out);
            value.forget_constants();
            return if cast.iter().all(|node| matches!(node, Node::Rust(_)))
                && !prefixes.iter().any(is_not)
            {
                value.indirect()
            } else {
                Value::Unknown
            };
        }
        for prefix in prefixes {
            match prefix {
                Node::Rust(mark) if mark.is_word("mut") => self.inference.borrowed_mutably(chain),
                Node::Rust(mark) if matches!(mark.punct(), Some('&' | '*' | '!')) => {}
                _ => value.forget_constants(),
            }
        }
        if prefixes.iter().filter(|node| is_not(node)).count() % 2 == 1 {
            self.inference.not(value, out)
        } else {
            value
        }
    }

    fn chain(&mut self, chain: &[Node<'t>], out: &mut Flows<'t>) -> Value<'t> {
        if let Some(([name], Node::Group(_, argument))) = as_call(chain)
            && name.is_word("drop")
        {
            let value = self.code(argument, out);
            self.inference.discard(value, out);
            return Value::Unknown;
        }
        let (mut value, mut index) = (Value::Unknown, 0);
        while let Some(node) = chain.get(index) {
            value = match (node, chain.get(index + 1)) {
                (Node::Member(member), Some(arguments)) if arguments.is_parenthesised() => {
                    let (given, receiver) = (self.node(arguments, out), &chain[..index]);
                    index += 1;
                    last_name(member).map_or(Value::Unknown, |name| {
                        self.inference.keep_permit(&given, (receiver, name, arguments), out);
                        self.inference.handed_to_call(arguments, out);
                        self.inference.method(value, receiver, name, arguments, out)
                    })
                }
                (Node::Member(member), _) => self.inference.field(value, member, out),
                (Node::Rust(mark), _) if mark.is_punct('?') => {
                    self.may_end_path();
                    self.inference.unwrapped(value, out)
                }
                (Node::Path([variable]), next) if !is_capitalised(variable) => {
                    let is_receiver = matches!(next, Some(Node::Member([_, member, ..]))
                        if !is_result_method(member.text()));
                    self.inference.presume_if_reassigned(variable.text(), is_receiver, out);
                    self.inference.read(variable)
                }
                (Node::Path(path), _) if !path[0].is_punct('$') => {
                    Value::variant(path, Value::tuple(Vec::new()))
                }
                (Node::Group(..), _) if index > 0 => self.arguments(&chain[..index], node, out),
                (Node::Group(brackets, _), _)
                    if brackets.is_group(proc_macro2::Delimiter::Bracket) =>
                {
                    let mut item = self.node(node, out);
                    item.forget_constants();
                    item
                }
                _ => self.node(node, out),
            };
            index += 1;
        }
        value
    }

    /// The arguments of a call, an index, or the fields of a struct.
    fn arguments(
        &mut self,
        callee: &[Node<'t>],
        group: &Node<'t>,
        out: &mut Flows<'t>,
    ) -> Value<'t> {
        let given = self.node(group, out);
        let Some(Node::Path(path)) = callee.last() else { return Value::Unknown };
        let Some(name) = last_name(path) else { return Value::Unknown };
        if is_capitalised(name) {
            self.inference.wrapped(&given, out);
        } else {
            self.inference.handed_to_call(group, out);
        }
        self.inference.keep_permit(&given, (&[], name, group), out);
        match if callee.len() == 1 {
            self.inference.function_call(path, group, out)
        } else {
            Value::Unknown
        } {
            Value::Unknown => {
                Value::variant(path, if group.is_parenthesised() { given } else { Value::Unknown })
            }
            taken => taken,
        }
    }
}

/// The left side of the assignment that this code is, and all of it.
pub(super) fn assignment<'a, 't>(
    code: &'a [Node<'t>],
    is_whole: bool,
) -> Option<(&'a [Node<'t>], Assignment<'a, 't>)> {
    code.iter().enumerate().find_map(|(index, node)| match *node {
        Node::Assign { place, operator } => Some((
            &code[..index],
            Assignment { left: place, operator, right: &code[index + 1..], is_whole },
        )),
        _ => None,
    })
}

fn is_not(node: &Node<'_>) -> bool {
    matches!(node, Node::Rust(not) if not.is_punct('!'))
}

fn is_capitalised(name: &Token) -> bool {
    name.text().starts_with(char::is_uppercase)
}
