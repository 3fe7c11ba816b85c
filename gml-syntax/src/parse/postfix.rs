//! What follows an operand: calls, fields, `.await` and `?`.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::expression::Shape;
use super::lookahead::{Context, ends_process, skip_call};
use super::{MAX_OPERANDS, Parser, Place, effect};
use crate::syntax::{Code, Effect, Node, Operation, Try, last_name};
use crate::tokens::Token;

impl<'t> Parser<'_, 't> {
    /// Reads calls, indices, fields and methods.
    pub(super) fn calls(&mut self, cursor: &mut Cursor<'t>, code: &mut Code<'t>) {
        loop {
            let start = cursor.index();
            if !skip_call(cursor) {
                return;
            }
            match cursor.since(start) {
                [arguments] if arguments.delimiter().is_some() => code.push(self.group(arguments)),
                member => code.push(Node::Member(member)),
            }
        }
    }

    /// The operand of `run` or `guard`.
    pub(super) fn operation(
        &mut self,
        keyword: &'t Token,
        cursor: &mut Cursor<'t>,
    ) -> Operation<'t> {
        let start = cursor.index();
        let code = self.nested(cursor, |parser, cursor| {
            let mut code = Vec::new();
            parser.primary(cursor, Context::CONDITION, &mut code);
            parser.calls(cursor, &mut code);
            code
        });
        Operation { name: last_name(cursor.since(start)).unwrap_or(keyword), code }
    }

    /// A call may be the left of gml's `&`, or end its path.
    pub(super) fn after_call(
        &mut self,
        cursor: &mut Cursor<'t>,
        start: usize,
        context: Context,
        code: &mut Code<'t>,
        first_node: usize,
    ) -> Shape {
        let call @ [path @ .., arguments] = cursor.since(start) else { return Shape::Other };
        let name = last_name(call).filter(|_| arguments.is_group(Delimiter::Parenthesis));
        let Some(name) = name else { return Shape::Other };

        if self.at_then(cursor) {
            let first = Operation { name, code: code.split_off(first_node) };
            code.push(self.then(first, cursor, context));
            return Shape::BlockLike;
        }
        let is_plain_path = path.iter().all(|token| token.is_name() || token.is_punct(':'));
        let may_end = matches!(name.text(), "exit" | "abort") && is_plain_path;
        if may_end && self.checks_flow() && ends_process(path, arguments) {
            let call = code.split_off(first_node);
            code.push(effect(Effect::Ends(name, call)));
        }
        Shape::Other
    }

    pub(super) fn checks_flow(&self) -> bool {
        self.place == Place::Body && !self.in_unknown_macro
    }

    pub(super) fn postfixes(
        &mut self,
        cursor: &mut Cursor<'t>,
        code: &mut Code<'t>,
        first_node: usize,
    ) {
        loop {
            self.calls(cursor, code);
            let is_await = cursor.at_punct('.') && cursor.ahead(1).word() == "await";
            if !is_await && !cursor.at_punct('?') {
                return;
            }
            let tokens = cursor.take(if is_await { 2 } else { 1 });
            if !is_await && (self.in_unknown_macro || matches!(self.place, Place::Plain(_))) {
                // It leaves some other code than the body, or is another macro's own mark.
                code.push(Node::Rust(&tokens[0]));
                continue;
            }
            self.deepest += 1;
            if self.deepest > MAX_OPERANDS {
                return self.give_up(cursor);
            }
            let operand = code.split_off(first_node);
            code.push(if is_await {
                self.seen.awaits += usize::from(!matches!(self.place, Place::Plain(_)));
                Node::Await(operand, tokens)
            } else {
                effect(Effect::Try(Try { operand, question_mark: &tokens[0] }))
            });
        }
    }
}
