//! `raise`, `handle` and `handleit`.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::lookahead::Context;
use super::loops::with_attribute;
use super::scope::Entry;
use super::system::at_system;
use super::{Parser, effect, invalid};
use crate::rust::is_type;
use crate::syntax::{Binder, Block, Code, Effect, Handle, Handleit, Label, Node, Raise};
use crate::tokens::{Token, trees};

const BINDER: &str = "an exception, as `e`, `e: T` or `e(a, b)`";

impl<'t> Parser<'_, 't> {
    pub(super) fn raise(&mut self, keyword: &'t Token, cursor: &mut Cursor<'t>) -> Node<'t> {
        let Some(name) = cursor.next_if(Token::is_name) else {
            cursor.next();
            return invalid(
                keyword,
                "expected the name of an exception: `raise e` or `raise e(v)`",
                Vec::new(),
            );
        };
        let payload = self.payload(cursor);
        if payload.is_none() && (cursor.at_literal() || (cursor.at_name() && cursor.word() != "of"))
        {
            let value = self.expression(cursor, Context::VALUE);
            return invalid(
                name,
                format!("put the payload in parentheses: `raise {}(..)`", name.text()),
                vec![value],
            );
        }
        let payload = payload.unwrap_or_default();
        match self.scope.exception(name) {
            Ok(target) => effect(Effect::Raise(Raise { keyword, name, target, payload })),
            Err(error) => Node::Invalid(error, vec![payload]),
        }
    }

    /// The values in the parentheses after an exception's name, if it has any.
    pub(super) fn payload(&mut self, cursor: &mut Cursor<'t>) -> Option<Code<'t>> {
        let parentheses = cursor.take_group(Delimiter::Parenthesis)?;
        Some(self.list(without_last_comma(parentheses.inside())))
    }

    /// Reads `e`, `e: T` or `e(a, b)`. A type ends where `ends_type` holds.
    pub(super) fn binder(
        &mut self,
        cursor: &mut Cursor<'t>,
        ends_type: fn(&Cursor) -> bool,
    ) -> Result<Binder<'t>, ()> {
        let name = cursor.next_if(Token::is_name).ok_or(())?;
        let patterns = cursor.take_group(Delimiter::Parenthesis);
        let payload = cursor.take_punct(':').map(|_| cursor.take_type_until(ends_type));
        if payload.is_some_and(|payload| !is_type(trees(payload))) {
            return Err(());
        }
        Ok(Binder { label: self.scope.new_label(), name, patterns, payload })
    }

    fn scoped_block(
        &mut self,
        entry: Entry<'t>,
        label: Label,
        cursor: &mut Cursor<'t>,
    ) -> Option<Block<'t>> {
        self.scope.push(entry, label);
        let block = self.nested(cursor, Self::take_block);
        self.scope.pop();
        block
    }

    /// Reads `in { .. }` with the exception in scope, or says what was expected.
    fn in_block(
        &mut self,
        binder: &Binder<'t>,
        cursor: &mut Cursor<'t>,
    ) -> Result<Block<'t>, &'static str> {
        cursor.take_word("in").ok_or("`in`")?;
        self.scoped_block(Entry::Exception(binder.name.text()), binder.label, cursor)
            .ok_or("a block after `in`")
    }

    pub(super) fn handle(&mut self, keyword: &'t Token, cursor: &mut Cursor<'t>) -> Node<'t> {
        const SHAPE: &str = "`handle e in { .. } with { .. }`";
        let Ok(binder) = self
            .binder(cursor, |cursor| cursor.word() == "in" || cursor.at_group(Delimiter::Brace))
        else {
            return skip_broken(keyword, BINDER, SHAPE, cursor);
        };
        let body = match self.in_block(&binder, cursor) {
            Ok(body) => body,
            Err(expected) => return skip_broken(keyword, expected, SHAPE, cursor),
        };
        let Some(with) = cursor.take_word("with") else {
            cursor.take_word("else");
            cursor.take_group(Delimiter::Brace);
            let message = format!("this `handle` has no `with`: write {SHAPE}");
            // The error stands in for the handler, so that the body is still expanded.
            let handler = Block::of(vec![invalid(keyword, message, Vec::new())], keyword.span());
            return effect(Effect::Handle(Handle {
                keyword,
                binder,
                body,
                with: keyword,
                handler,
            }));
        };
        match self.scoped_block(Entry::Handler, binder.label, cursor) {
            Some(handler) => {
                effect(Effect::Handle(Handle { keyword, binder, body, with, handler }))
            }
            None => skip_broken(keyword, "a block after `with`", SHAPE, cursor),
        }
    }

    pub(super) fn handleit(&mut self, keyword: &'t Token, cursor: &mut Cursor<'t>) -> Node<'t> {
        const SHAPE: &str =
            "`handleit e = v in { .. }`, or for equations `handleit e(v) of { e(x) => .. }`";
        let attribute = self.loop_attribute.take();
        if at_system(*cursor) {
            return self.system(keyword, attribute, cursor);
        }
        let Ok(binder) = self.binder(cursor, |cursor| cursor.at_equals() || cursor.word() == "in")
        else {
            return skip_broken(keyword, BINDER, SHAPE, cursor);
        };
        let start = match cursor.take_punct('=') {
            Some(_) => self.expression(cursor, Context::VALUE),
            None => Vec::new(),
        };
        if start.is_empty() {
            return skip_broken(keyword, "`=` and a first value, which may be `()`", SHAPE, cursor);
        }
        let body = match self.in_block(&binder, cursor) {
            Ok(body) => body,
            Err(expected) => return skip_broken(keyword, expected, SHAPE, cursor),
        };
        with_attribute(attribute, |attribute| {
            Effect::Handleit(Handleit { keyword, attribute, binder, start, body })
        })
    }
}

/// Reports a missing part at the token before it, and skips the rest of the form.
fn skip_broken<'t>(
    keyword: &Token,
    expected: &str,
    shape: &str,
    cursor: &mut Cursor<'t>,
) -> Node<'t> {
    let last = cursor.previous().filter(|last| !last.is_group(Delimiter::Brace));
    // The form's block may have been read already, as a struct literal.
    if last.is_some() {
        cursor.take_until(|cursor| cursor.at_group(Delimiter::Brace) || cursor.at_punct(';'));
        cursor.take_group(Delimiter::Brace);
    }
    if cursor.take_word("with").is_some() {
        cursor.take_group(Delimiter::Brace);
    }
    invalid(last.unwrap_or(keyword), format!("expected {expected}: write {shape}"), Vec::new())
}

fn without_last_comma(tokens: &[Token]) -> &[Token] {
    match tokens {
        [rest @ .., comma] if comma.is_punct(',') => rest,
        _ => tokens,
    }
}
