//! Operands and the operators between them. Precedence matters only for `&&`, `||` and `?`.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::lookahead::{
    Context, Operator, at_macro_arguments, binary_operator, skip_path, starts_operand,
};
use super::{Parser, invalid, rust};
use crate::syntax::{Code, Effect, Node};
use crate::tokens::Token;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Missing,
    BlockLike,
    Path,
    Other,
}

impl<'t> Parser<'_, 't> {
    pub(super) fn expression(&mut self, cursor: &mut Cursor<'t>, context: Context) -> Code<'t> {
        self.nested(cursor, |parser, cursor| parser.operands(cursor, context))
    }

    /// The value after `yield`, `return` or `break`, if there is one.
    pub(super) fn optional_value(&mut self, cursor: &mut Cursor<'t>, context: Context) -> Code<'t> {
        if starts_operand(*cursor, context) {
            self.expression(cursor, context.inner())
        } else {
            Vec::new()
        }
    }

    /// Reads a group whose expressions are parted by commas, or by anything else.
    pub(super) fn list(&mut self, tokens: &'t [Token]) -> Code<'t> {
        let mut cursor = Cursor::new(tokens);
        let mut code = Vec::new();
        while !cursor.is_empty() {
            let start = cursor.index();
            code.extend(self.expression(&mut cursor, Context::VALUE));
            if cursor.index() == start || cursor.at_punct(',') || cursor.at_colon() {
                code.extend(rust(cursor.take(1)));
            }
        }
        code
    }

    pub(super) fn group(&mut self, group: &'t Token) -> Node<'t> {
        let inside = group.inside();
        let is_repeat = group.is_group(Delimiter::Bracket) && !self.in_unknown_macro;
        let length = inside.iter().position(|token| is_repeat && token.is_punct(';'));
        let (elements, length) = inside.split_at(length.unwrap_or(inside.len()));
        let mut code = self.list(elements);
        // An array's length is a constant, and so plain Rust.
        code.extend(rust(length));
        Node::Group(group, code)
    }

    fn operands(&mut self, cursor: &mut Cursor<'t>, mut context: Context) -> Code<'t> {
        let start = cursor.index();
        let mut logic = Vec::new();
        let (mut connective, mut code) = (cursor.take(0), Vec::new());
        loop {
            let deepest = std::mem::replace(&mut self.deepest, self.depth);
            let shape = self.operand(cursor, context, &mut code);
            self.deepest = self.deepest.max(deepest);
            if shape == Shape::Missing || (shape == Shape::BlockLike && context.statement) {
                break;
            }
            context = context.inner();
            while cursor.word() == "as" {
                code.extend(rust(cursor.take(1)).chain(rust(cursor.take_type())));
            }

            let place = cursor.since(start);
            let (length, operator) = binary_operator(*cursor);
            let tokens = cursor.take(length);
            match operator {
                Operator::Absent => break,
                Operator::Logic => {
                    logic.push((connective, std::mem::take(&mut code)));
                    connective = tokens;
                    continue;
                }
                Operator::Assignment => code.push(Node::Assign { place, operator: tokens }),
                Operator::Range | Operator::Other => code.push(Node::Operator(tokens)),
            }
            if operator == Operator::Range && !starts_operand(*cursor, context) {
                break;
            }
        }
        if logic.is_empty() {
            return code;
        }
        logic.push((connective, code));
        vec![Node::Logic(logic.into())]
    }

    fn operand(&mut self, cursor: &mut Cursor<'t>, context: Context, code: &mut Code<'t>) -> Shape {
        let before_prefixes = cursor.index();
        if !self.prefixes(cursor, context, code) {
            return Shape::Missing;
        }
        let has_prefix = cursor.index() > before_prefixes;
        let context = if has_prefix { context.inner() } else { context };

        let (start, first_node) = (cursor.index(), code.len());
        let mut shape = self.primary(cursor, context, code);
        // After `0..` in a loop's head, an expansion that is a block would be taken for the body.
        let expands_to_block = match &code[first_node..] {
            [Node::Effect(effect)] => !matches!(**effect, Effect::Labelled(..)),
            nodes => matches!(nodes, [Node::Do(_)]),
        };
        if let [first, ..] = cursor.since(start)
            && expands_to_block
            && shape == Shape::BlockLike
            && !context.structs
        {
            let form = code.split_off(first_node);
            code.push(Node::Fragment(first, form));
        }
        let continues = cursor.at_punct('?') || (cursor.at_punct('.') && !cursor.at_pair('.', '.'));
        match shape {
            Shape::Missing => return shape,
            Shape::BlockLike if context.statement && !continues => return shape,
            Shape::Path => {
                self.calls(cursor, code);
                shape = self.after_call(cursor, start, context, code, first_node);
            }
            _ => shape = Shape::Other,
        }
        if shape != Shape::BlockLike {
            self.postfixes(cursor, code, first_node);
        }
        shape
    }

    /// Reads unary operators, attributes and `let`. Says whether an operand is to follow.
    fn prefixes(&mut self, cursor: &mut Cursor<'t>, context: Context, code: &mut Code<'t>) -> bool {
        loop {
            match cursor.punct() {
                Some('-' | '*' | '!') => code.extend(rust(cursor.take(1))),
                Some('&') => {
                    let next = cursor.ahead(1);
                    let is_raw =
                        next.word() == "raw" && matches!(next.ahead(1).word(), "const" | "mut");
                    let length = if is_raw { 3 } else { 1 + usize::from(next.word() == "mut") };
                    code.extend(rust(cursor.take(length)));
                }
                Some('.') if cursor.at_pair('.', '.') => {
                    code.extend(rust(cursor.take(binary_operator(*cursor).0)));
                    if !starts_operand(*cursor, context) {
                        return false;
                    }
                }
                Some('#') => {
                    let start = cursor.index();
                    let (attributes, misplaced) = self.attributes(cursor);
                    code.extend(attributes.0.into_iter().flat_map(rust));
                    if let Some(mut error) = misplaced {
                        if let Node::Invalid(_, pieces) = &mut error {
                            pieces.push(self.expression(cursor, context.inner()));
                        }
                        code.push(error);
                        return false;
                    }
                    if cursor.index() == start {
                        return false;
                    }
                }
                _ if cursor.word() == "let" => {
                    code.extend(rust(cursor.take(1)));
                    code.push(Node::Pattern(cursor.take_type_until(Cursor::at_equals)));
                    code.extend(cursor.take_punct('=').map(Node::Rust));
                }
                _ => return true,
            }
        }
    }

    pub(super) fn primary(
        &mut self,
        cursor: &mut Cursor<'t>,
        context: Context,
        code: &mut Code<'t>,
    ) -> Shape {
        let Some(token) = cursor.peek() else { return Shape::Missing };
        if let Some(form) = self.form_at(*cursor) {
            return self.form(form, cursor, context, code);
        }
        let next = cursor.ahead(1);
        let is_no_rust = next.word() == "if" || (next.at_punct('!') && next.ahead(1).at_name());
        if token.is_word("ret") && is_no_rust && self.owns_syntax() {
            cursor.next();
            let value = self.expression(cursor, context.inner());
            code.push(invalid(token, "put this value in parentheses: `ret (..)`", vec![value]));
            return Shape::Other;
        }
        if let Some(shape) = self.control(cursor, context, code) {
            return shape;
        }
        match token.delimiter() {
            Some(Delimiter::Brace) => {
                code.extend(self.take_block(cursor).map(Node::Block));
                Shape::BlockLike
            }
            Some(Delimiter::None) => self.fragment(token, cursor, context, code),
            Some(_) => {
                cursor.next();
                code.push(self.group(token));
                Shape::Other
            }
            None if token.is_literal() || matches!(token.text(), "true" | "false") => {
                code.extend(rust(cursor.take(1)));
                Shape::Other
            }
            None if token.is_punct('$') => self.metavariable(cursor, code),
            None => self.path(cursor, context, code),
        }
    }

    fn path(&mut self, cursor: &mut Cursor<'t>, context: Context, code: &mut Code<'t>) -> Shape {
        let start = cursor.index();
        if !skip_path(cursor) {
            return Shape::Missing;
        }
        if at_macro_arguments(*cursor) {
            return self.macro_call(cursor, start, code);
        }
        code.push(Node::Path(cursor.since(start)));
        if context.structs && cursor.at_group(Delimiter::Brace) {
            // In an unknown macro, braces after a name may as well hold statements.
            code.extend(if self.in_unknown_macro {
                self.take_block(cursor).map(Node::Block)
            } else {
                cursor.next().map(|fields| self.group(fields))
            });
            return Shape::Other;
        }
        Shape::Path
    }

    /// An expression, path or type that a `macro_rules!` has put in invisible delimiters.
    fn fragment(
        &mut self,
        fragment: &'t Token,
        cursor: &mut Cursor<'t>,
        context: Context,
        code: &mut Code<'t>,
    ) -> Shape {
        let is_operator = |token: &Token| token.punct().is_some_and(|mark| !",;:=#".contains(mark));
        let follows_operator = cursor.previous().is_some_and(is_operator) && !context.statement;
        let mut inside = Cursor::new(fragment.inside());
        let is_path = skip_path(&mut inside) && inside.is_empty();
        if is_path || cursor.ahead(1).at_pair(':', ':') {
            return self.path(cursor, context, code);
        }

        cursor.next();
        let inside = self.list(fragment.inside());
        let is_block_like = match fragment.inside() {
            [first, .., last] => !first.is_name() && last.is_group(Delimiter::Brace),
            _ => false,
        };
        let ends_statement = is_block_like && context.statement;
        let precedes_operator = cursor.word() == "as"
            || binary_operator(*cursor).1 != Operator::Absent
            || matches!(cursor.punct(), Some('.' | '?'))
            || cursor.at_group(Delimiter::Parenthesis)
            || cursor.at_group(Delimiter::Bracket);
        // rustc ignores the invisible delimiters, without which a block or a struct may end early.
        let is_operand = follows_operator || precedes_operator || !context.structs;
        if is_operand && !ends_statement && !self.in_unknown_macro {
            code.push(Node::Fragment(fragment, inside));
        } else {
            code.push(Node::Group(fragment, inside));
        }
        if ends_statement { Shape::BlockLike } else { Shape::Other }
    }

    /// `$name` or `$(..),*` in a `macro_rules!`.
    pub(super) fn metavariable(&mut self, cursor: &mut Cursor<'t>, code: &mut Code<'t>) -> Shape {
        let start = cursor.index();
        cursor.next();
        let Some(repeated) = cursor.take_group(Delimiter::Parenthesis) else {
            cursor.next_if(|token| token.word().is_some());
            cursor.skip_path_tail();
            code.push(Node::Path(cursor.since(start)));
            return Shape::Path;
        };
        code.extend(rust(&cursor.since(start)[..1]));
        code.push(self.group(repeated));
        let is_count = |cursor: Cursor| matches!(cursor.punct(), Some('*' | '+' | '?'));
        let length = if is_count(*cursor) { 1 } else { 2 * usize::from(is_count(cursor.ahead(1))) };
        code.extend(rust(cursor.take(length)));
        Shape::Other
    }
}
