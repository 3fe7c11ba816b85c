//! Attributes inside a body: gml's own on loops, and Rust's.

use proc_macro2::Delimiter;

use super::Parser;
use super::cursor::Cursor;
use super::{Place, invalid};
use crate::mistake::Mistake;
use crate::syntax::{Attributes, Mode, Node, Rule};
use crate::tokens::Token;

impl<'t> Parser<'t> {
    /// Gives Rust's attributes, and keeps gml's for the loop that follows. A misplaced one of
    /// gml's gives an error, to stand before what follows.
    pub(super) fn attributes(
        &mut self,
        cursor: &mut Cursor<'t>,
    ) -> (Attributes<'t>, Option<Node<'t>>) {
        let mut attributes = Attributes::default();
        let mut own = Vec::new();
        while let Some(attribute @ [.., brackets]) = take_attribute(cursor) {
            match brackets.inside() {
                [name] if name.is_word("total") || name.is_word("strict") => own.push(attribute),
                [name, ..] if name.is_word("guarded_by") => own.push(attribute),
                _ => attributes.0.push(attribute),
            }
        }
        let Some(first @ [.., brackets]) = own.first() else { return (attributes, None) };

        let mut ahead = *cursor;
        ahead.take_label();
        let misplaced = if first.len() == 3 || brackets.inside()[0].is_word("strict") {
            "a mode goes at the very start of the body, as `#![strict]` or `#![total]`"
        } else if !matches!(ahead.word(), "loop" | "while" | "for" | "handleit") {
            "this attribute goes right before a `loop`, `while`, `for` or `handleit`"
        } else if self.place != Place::Body {
            "this loop is plain Rust, which gml does not check: remove the attribute"
        } else {
            self.loop_attribute = Some(match own[1..] {
                [[.., second], ..] => Err(Mistake::at(
                    second,
                    "a loop takes one of `#[total]` and `#[guarded_by(..)]`: keep one",
                )),
                _ => self.rule(brackets),
            });
            return (attributes, None);
        };
        if self.in_unknown_macro {
            attributes.0.extend(own);
            attributes.0.sort_by_key(|attribute| attribute[0].position);
            return (attributes, None);
        }
        (attributes, Some(invalid(brackets, misplaced, Vec::new())))
    }

    fn rule(&self, brackets: &'t Token) -> Result<Rule<'t>, Mistake> {
        let message = match brackets.inside() {
            [word] if word.is_word("total") && self.mode == Mode::Strict => {
                "`#![strict]` exempts no loop: guard this one, or remove the mode"
            }
            [word] if word.is_word("total") => return Ok(Rule::Total),
            arguments => match operation_names(arguments) {
                Some(names) => return Ok(Rule::GuardedBy(names)),
                None => "name the operations that count as guards: `#[guarded_by(wait, yield)]`",
            },
        };
        Err(Mistake::at(brackets, message))
    }
}

fn take_attribute<'t>(cursor: &mut Cursor<'t>) -> Option<&'t [Token]> {
    if !cursor.at_punct('#') {
        return None;
    }
    let length = if cursor.ahead(1).at_punct('!') { 3 } else { 2 };
    cursor.ahead(length - 1).at_group(Delimiter::Bracket).then(|| cursor.take(length))
}

fn operation_names(attribute: &[Token]) -> Option<Vec<&str>> {
    let [_, list] = attribute else { return None };
    let mut cursor = Cursor::new(list.inside());
    let mut names = Vec::new();
    while !cursor.is_empty() {
        cursor.next_if(|token| token.is_name() || token.is_word("yield"))?;
        cursor.skip_path_tail();
        names.push(cursor.previous()?.word()?);
        if !cursor.is_empty() {
            cursor.take_punct(',')?;
        }
    }
    names.sort_unstable();
    names.dedup();
    (!names.is_empty()).then_some(names)
}
