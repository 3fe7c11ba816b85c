//! From tokens to the [syntax tree](crate::syntax).
//!
//! The parser follows Rust's grammar only as far as control flow needs, and passes all else
//! through for rustc to judge. So gml's forms can stand anywhere, half-typed code still expands, a
//! long chain of operators needs no stack, and new Rust syntax needs no new gml.

mod attributes;
mod control;
mod cursor;
mod expression;
mod forms;
mod handlers;
mod header;
mod lookahead;
mod loops;
mod macros;
mod postfix;
mod scope;
mod statement;

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, Span};

use crate::mistake::Mistake;
use crate::syntax::{Block, Body, Code, Effect, Flavour, Mode, Node, Rule};
use crate::tokens::{MAX_DEPTH, Token, TooDeep};
use cursor::Cursor;
use scope::Scope;

/// How deep operands may nest, as they can without brackets: two to a level, and a few at the
/// bottom. A form whose expansion is deep counts double.
const MAX_OPERANDS: usize = 2 * MAX_DEPTH + 8;

pub fn parse(flavour: Flavour, tokens: &[Token]) -> Result<Body<'_>, TooDeep> {
    // The span of a block decides which edition's rules drop its temporaries.
    let span = tokens.first().map_or_else(Span::call_site, Token::span);
    let mut parser = Parser {
        flavour,
        mode: Mode::Default,
        is_monadic: false,
        place: Place::Body,
        in_unknown_macro: false,
        scope: Scope::default(),
        loop_attribute: None,
        stepping_macros: BTreeSet::new(),
        steps: 0,
        depth: 0,
        deepest: 0,
        too_deep: None,
    };
    let mut cursor = Cursor::new(match tokens {
        [braces] if braces.is_group(Delimiter::Brace) => braces.inside(),
        _ => tokens,
    });
    let header = parser.header(&mut cursor);
    let block = Block { delimiter: Delimiter::Brace, span, statements: parser.statements(cursor) };
    match parser.too_deep {
        Some(span) => Err(TooDeep(span)),
        None => {
            Ok(Body { flavour, header, block, labels: parser.scope.labels(), guards: parser.steps })
        }
    }
}

struct Parser<'t> {
    flavour: Flavour,
    mode: Mode,
    is_monadic: bool,
    place: Place,
    /// The tokens may be any language at all, so what does not parse is no error.
    in_unknown_macro: bool,
    scope: Scope<'t>,
    /// What the attributes just read say about the loop that comes next.
    loop_attribute: Option<Result<Rule<'t>, Mistake>>,
    /// The macros defined in the body that take a step.
    stepping_macros: BTreeSet<&'t str>,
    /// How many guards have been read.
    steps: usize,
    depth: usize,
    /// The depth of the operand being read. A `?` pushes all that is before it one level down.
    deepest: usize,
    too_deep: Option<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Body,
    /// Text that a macro may put anywhere. Its steps are the body's, and its loops plain Rust.
    Template,
    /// Plain Rust, named as an error message would name it.
    Plain(&'static str),
}

impl<'t> Parser<'t> {
    /// Runs a parser one level down, or gives up on the rest of the tokens.
    fn nested<T: Default>(
        &mut self,
        cursor: &mut Cursor<'t>,
        parse: impl FnOnce(&mut Self, &mut Cursor<'t>) -> T,
    ) -> T {
        if self.depth > MAX_OPERANDS || self.too_deep.is_some() {
            self.give_up(cursor);
            return T::default();
        }
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        let parsed = parse(self, cursor);
        self.depth -= 1;
        parsed
    }

    fn give_up(&mut self, cursor: &mut Cursor<'t>) {
        self.too_deep = self.too_deep.or(cursor.peek().or(cursor.previous()).map(Token::span));
        cursor.take_until(|_| false);
    }

    fn in_place<T>(&mut self, place: Place, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.place;
        if !matches!(outer, Place::Plain(_)) {
            self.place = place;
        }
        let parsed = parse(self);
        self.place = outer;
        parsed
    }

    fn with_unknown_macro<T>(&mut self, unknown: bool, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.in_unknown_macro, unknown);
        let parsed = parse(self);
        self.in_unknown_macro = outer;
        parsed
    }

    /// For Rust that lacks its block. In an unknown macro it is not Rust, and stays as it is.
    fn lacks_block(&self, keyword: &Token, head: &'t [Token], operand: Code<'t>) -> Code<'t> {
        if self.in_unknown_macro {
            return rust(head).chain(operand).collect();
        }
        let message = format!("this `{}` has no block: add `{{ .. }}`", keyword.text());
        // `let` is an expression only in a condition.
        let is_expression =
            !operand.iter().any(|node| matches!(node, Node::Pattern(_) | Node::Logic(_)));
        vec![invalid(keyword, message, if is_expression { vec![operand] } else { Vec::new() })]
    }
}

fn invalid<'t>(at: &Token, message: impl Into<String>, pieces: Vec<Code<'t>>) -> Node<'t> {
    Node::Invalid(Mistake::at(at, message), pieces)
}

fn effect(effect: Effect<'_>) -> Node<'_> {
    Node::Effect(Box::new(effect))
}

fn rust(tokens: &[Token]) -> impl Iterator<Item = Node<'_>> {
    tokens.iter().map(Node::Rust)
}
