//! Calls to other macros, and `macro_rules!` in a body.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::expression::Shape;
use super::lookahead::last_name;
use super::scope::Entry;
use super::{Parser, Place, effect, rust};
use crate::syntax::{Arguments, Block, Code, Effect, Macro, Node};
use crate::tokens::Token;

/// What a macro is taken to be, by its name. Where that is wrong, rustc's check still holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Its arguments are no code of this body.
    Opaque,
    Select,
    /// It evaluates its arguments in place.
    Function,
    /// The same, and then it ends the path.
    Ending,
    Unknown,
}

#[rustfmt::skip]
fn kind(name: &str) -> Kind {
    match name {
        "gml" | "stream" | "try_stream" | "stringify" | "quote" | "quote_spanned" | "parse_quote"
            => Kind::Opaque,
        "select" | "select_biased" => Kind::Select,
        "panic" | "unreachable" | "todo" | "unimplemented" | "bail" => Kind::Ending,
        "assert" | "assert_eq" | "assert_ne" | "debug_assert" | "debug_assert_eq"
            | "debug_assert_ne" | "dbg" | "eprint" | "eprintln" | "format" | "format_args" | "print"
            | "println" | "vec" | "write" | "writeln" | "pin" | "json" | "anyhow" | "trace" | "debug"
            | "info" | "warn" | "error" => Kind::Function,
        _ => Kind::Unknown,
    }
}

impl<'t> Parser<'t> {
    /// Reads the `!` and the arguments of the macro whose path starts at `start`.
    pub(super) fn macro_call(
        &mut self,
        cursor: &mut Cursor<'t>,
        start: usize,
        code: &mut Code<'t>,
    ) -> Shape {
        cursor.next();
        let path = cursor.since(start);
        let (Some(name), Some(delimiters)) = (last_name(path), cursor.next()) else {
            code.extend(rust(cursor.since(start)));
            return Shape::Other;
        };
        let shape =
            if delimiters.is_group(Delimiter::Brace) { Shape::BlockLike } else { Shape::Other };
        let defined_to_step = self.stepping_macros.contains(name.text());
        self.steps += usize::from(defined_to_step);

        let tokens = delimiters.inside();
        let kind = if defined_to_step { Kind::Unknown } else { kind(name.text()) };
        let arguments = match kind {
            Kind::Select if has_select_arms(tokens) => self.select(tokens),
            Kind::Function | Kind::Ending => Arguments::Expressions(self.list(tokens)),
            // In plain Rust, a `yield` in an unknown macro is likely that macro's own.
            Kind::Unknown | Kind::Select if !matches!(self.place, Place::Plain(_)) => {
                Arguments::Unknown { block: self.unknown(delimiters), defined_to_step }
            }
            _ => {
                code.extend(rust(cursor.since(start)));
                return shape;
            }
        };
        let call = Node::Macro(Box::new(Macro { path, delimiters, arguments }));
        code.push(if kind == Kind::Ending && self.checks_flow() {
            effect(Effect::Ends(name, vec![call]))
        } else {
            call
        });
        shape
    }

    fn unknown(&mut self, delimiters: &'t Token) -> Block<'t> {
        self.with_unknown_macro(true, |parser| parser.block(delimiters))
    }

    fn select(&mut self, tokens: &'t [Token]) -> Arguments<'t> {
        let mut cursor = Cursor::new(tokens);
        let is_biased = cursor.word() == "biased" && cursor.ahead(1).at_punct(';');
        let biased = cursor.take(if is_biased { 2 } else { 0 });
        let mut arms = Vec::new();
        while !cursor.is_empty() {
            arms.push(self.arm(&mut cursor, |cursor| cursor.at_equals()));
        }
        Arguments::Select(biased, arms)
    }

    pub(super) fn macro_definition(&mut self, cursor: &mut Cursor<'t>) -> Option<Node<'t>> {
        let [keyword, bang, name, delimiters, ..] = cursor.rest() else { return None };
        if !keyword.is_word("macro_rules")
            || !bang.is_punct('!')
            || delimiters.delimiter().is_none()
        {
            return None;
        }
        let definition = cursor.take(4);
        if matches!(self.place, Place::Plain(_)) {
            return Some(Node::Plain(rust(definition).collect()));
        }

        // A macro that steps can be called only in the body, so its loops are the body's.
        let steps = self.mentions_step(delimiters.inside());
        let place = if steps { self.place } else { Place::Template };
        let (steps_before, label) = (self.steps, self.scope.new_label());
        self.scope.push(Entry::Template, label);
        let rules = self.nested(cursor, |parser, _| {
            parser.in_place(place, |parser| parser.rules(delimiters.inside()))
        });
        self.scope.pop();
        if self.steps > steps_before {
            self.stepping_macros.insert(name.text());
        }
        let arguments = Arguments::Definition(rules);
        Some(Node::Macro(Box::new(Macro { path: &definition[..3], delimiters, arguments })))
    }

    fn mentions_step(&self, tokens: &'t [Token]) -> bool {
        (0..tokens.len()).any(|index| {
            let (token, cursor) = (&tokens[index], Cursor::new(tokens).ahead(index));
            self.form_at(cursor).is_some()
                || self.stepping_macros.contains(token.text())
                || self.mentions_step(token.inside())
        })
    }

    fn rules(&mut self, tokens: &'t [Token]) -> Code<'t> {
        let mut after_arrow = false;
        let rule_part = |token: &'t Token| {
            let is_template = std::mem::replace(&mut after_arrow, token.is_punct('>'));
            if is_template && token.delimiter().is_some() {
                Node::Block(self.unknown(token))
            } else {
                Node::Rust(token)
            }
        };
        tokens.iter().map(rule_part).collect()
    }
}

/// Whether the first arm reads `pattern = future =>` or `word =>`, as in tokio's and futures' macros.
fn has_select_arms(tokens: &[Token]) -> bool {
    let mut cursor = Cursor::new(tokens);
    let head = cursor.take_until(|cursor| cursor.at_equals() || cursor.at_pair('=', '>'));
    !cursor.is_empty() && (cursor.at_equals() || head.len() == 1)
}
