//! Rust's loops and labelled blocks, and the rule that each loop is held to.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::expression::Context;
use super::scope::Entry;
use super::{Parser, Place, effect, invalid, rust};
use crate::mistake::Mistake;
use crate::syntax::{Code, Effect, Loop, LoopKind, Mark, Mode, Node, Rule};
use crate::tokens::Token;

impl<'t> Parser<'t> {
    pub(super) fn loop_or_labelled(&mut self, cursor: &mut Cursor<'t>) -> Option<Code<'t>> {
        let mut ahead = *cursor;
        let written_label = ahead.take_label();
        let keyword = ahead.peek()?;
        let name = written_label.get(1).map(Token::text);
        if matches!(keyword.text(), "loop" | "while" | "for") {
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
        attribute: Option<Result<Rule<'t>, Mistake>>,
        keyword: &'t Token,
        name: Option<&'t str>,
        cursor: &mut Cursor<'t>,
    ) -> Code<'t> {
        let start = cursor.index();
        let written_label = cursor.take_label();
        cursor.next();
        let is_for = keyword.is_word("for");
        let is_for_await = is_for && cursor.take_word("await").is_some();
        let pattern = cursor.take_until(|cursor| {
            !is_for
                || matches!(cursor.word(), "in" | "for" | "loop" | "while" | "yield")
                || cursor.at_punct(';')
        });
        if is_for && cursor.take_word("in").is_none() {
            return if self.in_unknown_macro {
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
        let mut operand =
            if is_for { self.expression(cursor, Context::CONDITION) } else { Vec::new() };
        self.scope.push(Entry::Loop(name), label);
        if keyword.is_word("while") {
            operand = self.expression(cursor, Context::CONDITION);
        }
        let steps_before = self.steps;
        let body = self.nested(cursor, Self::take_block);
        self.scope.pop();

        let Some(body) = body else { return self.lacks_block(keyword, head, operand) };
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
        let mut default = self.default_rule(&kind);
        let may_be_template = self.in_unknown_macro && self.steps == steps_before;
        if may_be_template && matches!(default, Rule::GuardedUnlessFinite | Rule::TotalUnlessFinite)
        {
            default = Rule::Finite;
        }
        vec![with_rule(attribute, default, |rule| {
            Effect::Loop(Loop { label, written_label, keyword, rule, kind, body })
        })]
    }

    pub(super) fn default_rule(&self, kind: &LoopKind<'t>) -> Rule<'t> {
        match (self.mode, kind) {
            (Mode::Strict, _) => Rule::Guarded,
            (Mode::Total, LoopKind::For(..)) => Rule::TotalUnlessFinite,
            (Mode::Default, LoopKind::For(..)) => Rule::GuardedUnlessFinite,
            (Mode::Total, _) | (Mode::Default, LoopKind::ForAwait(..)) => Rule::Total,
            (Mode::Default, LoopKind::While(condition)) if matches_on_input(condition) => {
                Rule::Total
            }
            (Mode::Default, _) => Rule::Guarded,
        }
    }
}

/// Builds a loop under its attribute's rule. After a bad attribute, the loop adds no error.
pub(super) fn with_rule<'t>(
    attribute: Option<Result<Rule<'t>, Mistake>>,
    default: Rule<'t>,
    build: impl FnOnce(Rule<'t>) -> Effect<'t>,
) -> Node<'t> {
    match attribute.unwrap_or(Ok(default)) {
        Ok(rule) => effect(build(rule)),
        Err(error) => Node::Invalid(error, vec![vec![effect(build(Rule::Total))]]),
    }
}

/// Whether a condition is, or chains, `let PATTERN = ….await`.
fn matches_on_input(condition: &Code<'_>) -> bool {
    match &condition[..] {
        [Node::Logic(operands)] => operands.iter().any(|(_, operand)| matches_on_input(operand)),
        [_, Node::Pattern(_), scrutinee @ ..] => awaits(scrutinee),
        _ => false,
    }
}

fn awaits(code: &[Node<'_>]) -> bool {
    code.iter().any(|node| match node {
        Node::Mark(Mark::Await(_)) => true,
        Node::Group(_, inside) | Node::Fragment(_, inside) => awaits(inside),
        Node::Effect(effect) => matches!(&**effect, Effect::Try(tried) if awaits(&tried.operand)),
        _ => false,
    })
}
