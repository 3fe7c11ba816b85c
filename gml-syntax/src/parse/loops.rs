//! Rust's loops and labelled blocks.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::lookahead::Context;
use super::scope::Entry;
use super::{Parser, Place, effect, invalid, rust};
use crate::mistake::Mistake;
use crate::syntax::{Block, Code, Effect, Loop, LoopAttribute, LoopKind, Node};
use crate::tokens::{Token, is_keyword};

impl<'t> Parser<'_, 't> {
    pub(super) fn loop_or_labelled(&mut self, cursor: &mut Cursor<'t>) -> Option<Code<'t>> {
        let mut ahead = *cursor;
        let written_label = ahead.take_label();
        let keyword = ahead.peek()?;
        let name = written_label.get(1).map(Token::text);
        if keyword.is_loop_keyword() {
            let attribute = self.loop_attribute.take();
            return Some(self.rust_loop(attribute, keyword, name, cursor));
        }
        let name = name.filter(|_| keyword.is_group(Delimiter::Brace))?;
        *cursor = ahead.ahead(1);
        let label = self.scope.new_label();
        self.scope.push(Entry::Block(name), label);
        let block = self.block(keyword);
        self.scope.pop();
        Some(if self.place == Place::Body {
            vec![effect(Effect::Labelled(label, written_label, block))]
        } else {
            rust(written_label).chain([Node::Block(block)]).collect()
        })
    }

    fn rust_loop(
        &mut self,
        attribute: Option<Result<LoopAttribute<'t>, Mistake>>,
        keyword: &'t Token,
        name: Option<&'t str>,
        cursor: &mut Cursor<'t>,
    ) -> Code<'t> {
        let start = cursor.index();
        let written_label = cursor.take_label();
        cursor.next();
        let is_for = keyword.is_word("for");
        let is_for_await = is_for && cursor.take_word("await").is_some();
        let after_keywords = *cursor;
        let pattern = cursor.take_until(|cursor| {
            !is_for
                || matches!(cursor.word(), "in" | "for" | "loop" | "while" | "yield")
                || cursor.at_punct(';')
        });
        if is_for && cursor.take_word("in").is_none() {
            return if !self.owns_syntax() {
                // It was another macro's word, and what follows it may be code after all.
                *cursor = after_keywords;
                rust(cursor.since(start)).collect()
            } else {
                vec![invalid(
                    keyword,
                    "this `for` has no `in`: write `for x in items { .. }`",
                    Vec::new(),
                )]
            };
        }
        let head = cursor.since(start);

        // A `while` condition is inside its loop, and a `for` iterator is not.
        let label = self.scope.new_label();
        let mut operand = if is_for { self.loop_operand(cursor) } else { Vec::new() };
        self.scope.push(Entry::Loop(name), label);
        if keyword.is_word("while") {
            operand = self.loop_operand(cursor);
        }
        let body =
            self.nested(cursor, Self::loop_body).or_else(|| self.lap_after_range(&mut operand));
        self.scope.pop();

        let Some(body) = body else { return self.lacks_block(keyword, head, operand) };
        self.audit.read_loop(keyword);
        if self.place != Place::Body {
            let (before, after) =
                head.split_at(head.len() - if is_for { pattern.len() + 1 } else { 0 });
            let head = rust(before).chain([Node::Pattern(after)]);
            return head.chain(operand).chain([Node::Block(body)]).collect();
        }
        let kind = match keyword.text() {
            "loop" => LoopKind::Loop,
            "while" => LoopKind::While(operand),
            _ if is_for_await => LoopKind::ForAwait(pattern, operand),
            _ => LoopKind::For(pattern, operand),
        };
        let is_in_macro = self.in_unknown_macro;
        vec![with_attribute(attribute, |attribute| {
            Effect::Loop(Loop { label, written_label, keyword, attribute, is_in_macro, kind, body })
        })]
    }

    /// A condition or an iterator. In a `macro_rules!`, a variable may stand for an operator in it.
    fn loop_operand(&mut self, cursor: &mut Cursor<'t>) -> Code<'t> {
        let mut code = self.expression(cursor, Context::CONDITION);
        while self.scope.is_in_template() && cursor.at_punct('$') && !ends_with_variable(*cursor) {
            self.metavariable(cursor, &mut code);
            code.extend(self.expression(cursor, Context::CONDITION));
        }
        code
    }

    /// In `for x in 1.. $lap`, the variable has been read as the end of the range.
    fn lap_after_range(&self, operand: &mut Code<'t>) -> Option<Block<'t>> {
        let [.., Node::Operator([dot, _]), Node::Path([dollar, _])] = operand[..] else {
            return None;
        };
        let is_lap = dot.is_punct('.') && dollar.is_punct('$') && self.place == Place::Body;
        is_lap.then(|| Block::of(Vec::from_iter(operand.pop()), dollar.span()))
    }

    /// A block. In a `macro_rules!`, a variable may stand for it.
    fn loop_body(&mut self, cursor: &mut Cursor<'t>) -> Option<Block<'t>> {
        let Some(dollar) = cursor.peek().filter(|next| next.is_punct('$')) else {
            return self.take_block(cursor);
        };
        if !self.scope.is_in_template() || self.place != Place::Body {
            return None;
        }
        let mut code = Vec::new();
        self.metavariable(cursor, &mut code);
        Some(Block::of(code, dollar.span()))
    }
}

/// Whether nothing more of the same expression follows the `$name` that comes next.
fn ends_with_variable(cursor: Cursor<'_>) -> bool {
    let after = cursor.ahead(2);
    after.is_empty() || matches!(after.punct(), Some(';' | ',')) || is_keyword(after.word())
}

/// Builds a loop with its attribute. After a bad attribute, the loop adds no error.
pub(super) fn with_attribute<'t>(
    attribute: Option<Result<LoopAttribute<'t>, Mistake>>,
    build: impl FnOnce(Option<LoopAttribute<'t>>) -> Effect<'t>,
) -> Node<'t> {
    match attribute.transpose() {
        Ok(attribute) => effect(build(attribute)),
        Err(error) => {
            Node::Invalid(error, vec![vec![effect(build(Some(LoopAttribute::Total(None))))]])
        }
    }
}
