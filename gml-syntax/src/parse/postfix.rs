//! What follows an operand: calls, fields, `.await` and `?`.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::expression::{Context, Shape};
use super::lookahead::{ends_process, is_err, last_name, skip_call};
use super::{MAX_OPERANDS, Parser, Place, effect, rust};
use crate::syntax::{Code, Effect, Flavour, Mark, Node, Operation, Try};
use crate::tokens::Token;

impl<'t> Parser<'t> {
    pub(super) fn mark_borrow(&self, cursor: Cursor<'t>, start: usize, code: &mut Code<'t>) {
        // Only for a better message: rustc finds the changes that these do not.
        const CHANGES: &[&str] = &["push", "pop", "insert", "remove", "extend", "clear", "sort"];

        let (true, (before, [variable])) = (self.is_monadic, cursor.since(0).split_at(start))
        else {
            return;
        };
        let method = if cursor.at_punct('.') { cursor.ahead(1).word() } else { "" };
        let is_called = cursor.ahead(2).at_group(Delimiter::Parenthesis);
        let looks_mutable = before.last().is_some_and(|last| last.is_word("mut"))
            || (is_called && method.split('_').next().is_some_and(|verb| CHANGES.contains(&verb)));
        let is_dereferenced = before.last().is_some_and(|last| last.is_punct('*'));
        if looks_mutable
            || is_dereferenced
            || cursor.at_punct('.')
            || cursor.at_group(Delimiter::Bracket)
        {
            code.push(Node::Mark(Mark::Borrow { variable, looks_mutable }));
        }
    }

    /// Reads calls, indices, fields and methods.
    pub(super) fn calls(&mut self, cursor: &mut Cursor<'t>, code: &mut Code<'t>) {
        loop {
            let start = cursor.index();
            if !skip_call(cursor) {
                return;
            }
            match cursor.since(start) {
                [arguments] if arguments.delimiter().is_some() => code.push(self.group(arguments)),
                member => code.extend(rust(member)),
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
        match name.text() {
            "exit" | "abort"
                if is_plain_path && self.checks_flow() && ends_process(path, arguments) =>
            {
                let call = code.split_off(first_node);
                code.push(effect(Effect::Ends(name, call)));
            }
            "put" | "tick" | "wait" if cursor.at_punct('&') => code.push(Node::Mark(Mark::RustAnd)),
            _ => {}
        }
        Shape::Other
    }

    pub(super) fn checks_flow(&self) -> bool {
        self.place == Place::Body && !self.in_unknown_macro
    }

    pub(super) fn postfixes(
        &mut self,
        cursor: &mut Cursor<'t>,
        start: usize,
        code: &mut Code<'t>,
        first_node: usize,
    ) {
        loop {
            self.calls(cursor, code);
            if cursor.at_punct('.') && cursor.ahead(1).word() == "await" {
                let tokens = cursor.take(2);
                code.extend(rust(tokens));
                code.push(Node::Mark(Mark::Await(&tokens[1])));
                continue;
            }
            let always_fails = is_err(cursor.since(start));
            let Some(question_mark) = cursor.take_punct('?') else { break };
            let is_rusts_own = self.flavour == Flavour::Gml && !self.is_monadic && !always_fails;
            if is_rusts_own || self.in_unknown_macro || matches!(self.place, Place::Plain(_)) {
                code.push(Node::Rust(question_mark));
                continue;
            }
            self.deepest += 1;
            if self.deepest > MAX_OPERANDS {
                return self.give_up(cursor);
            }
            let operand = code.split_off(first_node);
            code.push(effect(Effect::Try(Try { operand, question_mark, always_fails })));
        }
    }
}
