//! Attributes inside a body: gml's own on loops, and Rust's.

use proc_macro2::Delimiter;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;

use super::cursor::Cursor;
use super::{Parser, Place, invalid};
use crate::attributes::Attributes;
use crate::mistake::Mistake;
use crate::rust::meta;
use crate::syntax::{Flavour, LoopAttribute, Node};
use crate::tokens::{Token, trees};

impl<'t> Parser<'_, 't> {
    /// Gives Rust's attributes, and keeps gml's for the loop that follows. A misplaced one of
    /// gml's gives an error, to stand before what follows.
    pub(super) fn attributes(
        &mut self,
        cursor: &mut Cursor<'t>,
    ) -> (Attributes<'t>, Option<Node<'t>>) {
        let mut attributes = Attributes::default();
        let mut own = Vec::new();
        while let Some(attribute @ [.., brackets]) = take_attribute(cursor) {
            self.audit.pass_over(attribute);
            match brackets.inside() {
                [name] if matches!(name.text(), "strict" | "explicit" | "inferred" | "total") => {
                    own.push(attribute);
                }
                [name, ..] if name.is_word("guarded_by") => own.push(attribute),
                _ => attributes.0.push(attribute),
            }
        }
        let Some(first @ [.., brackets]) = own.first() else { return (attributes, None) };

        let is_for_loops = matches!(brackets.inside()[0].text(), "total" | "guarded_by");
        let mut ahead = *cursor;
        ahead.take_label();
        let is_on_loop = matches!(ahead.word(), "loop" | "while" | "for" | "handleit");
        let misplaced = if first.len() == 3 || !is_for_loops {
            "a mode goes at the very start of the body, as an inner attribute such as `#![total]`"
        } else if !is_on_loop {
            "this attribute goes right before a `loop`, `while`, `for` or `handleit`"
        } else if self.place != Place::Body {
            "this loop is plain Rust, which gml does not check: remove the attribute"
        } else {
            self.loop_attribute = Some(match own[1..] {
                [[.., second], ..] => Err(Mistake::at(
                    second,
                    "a loop takes one of `#[total]` and `#[guarded_by(..)]`: keep one",
                )),
                _ => loop_attribute(brackets),
            });
            return (attributes, None);
        };
        // Among items, an attribute that is on no loop may be another crate's.
        if self.in_unknown_macro || (self.flavour == Flavour::Items && !is_on_loop) {
            attributes.0.extend(own);
            attributes.0.sort_by_key(|attribute| attribute[0].position);
            return (attributes, None);
        }
        (attributes, Some(invalid(brackets, misplaced, Vec::new())))
    }

    pub(super) fn is_skipped(&self, attribute: &[Token]) -> bool {
        let meta = attribute.last().and_then(|brackets| meta(trees(brackets.inside())));
        meta.is_some_and(|meta| (self.skips)(&meta))
    }
}

fn loop_attribute(brackets: &Token) -> Result<LoopAttribute<'_>, Mistake> {
    if brackets.inside()[0].is_word("total") {
        return Ok(LoopAttribute::Total(Some(brackets)));
    }
    let message = "name the calls that count as guards: `#[guarded_by(sleep, yield)]`";
    operation_names(brackets)
        .map(LoopAttribute::GuardedBy)
        .ok_or_else(|| Mistake::at(brackets, message))
}

fn take_attribute<'t>(cursor: &mut Cursor<'t>) -> Option<&'t [Token]> {
    if !cursor.at_punct('#') {
        return None;
    }
    let length = if cursor.ahead(1).at_punct('!') { 3 } else { 2 };
    cursor.ahead(length - 1).at_group(Delimiter::Bracket).then(|| cursor.take(length))
}

fn operation_names(brackets: &Token) -> Option<Vec<String>> {
    fn name(input: ParseStream<'_>) -> syn::Result<String> {
        if input.peek(syn::Token![yield]) {
            return Ok(syn::Ident::parse_any(input)?.to_string());
        }
        let path: syn::Path = input.parse()?;
        Ok(path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default())
    }
    let list = |input: ParseStream<'_>| {
        Punctuated::<_, syn::Token![,]>::parse_terminated_with(input, name)
    };
    let names = meta(trees(brackets.inside()))?.require_list().ok()?.parse_args_with(list).ok()?;
    let mut names = Vec::from_iter(names);
    names.sort_unstable();
    names.dedup();
    (!names.is_empty()).then_some(names)
}
