//! From tokens to the [syntax tree](crate::syntax).
//!
//! The parser follows Rust's grammar only as far as control flow needs, and passes all else
//! through for rustc to judge. So gml's forms can stand anywhere, half-typed code still expands, a
//! long chain of operators needs no stack, and new Rust syntax needs no new gml. It records what is
//! written, and leaves the meaning to later stages. `audit` sees to it that no loop is passed through.

mod attributes;
mod audit;
mod control;
mod cursor;
mod expression;
mod forms;
mod handlers;
mod header;
mod items;
mod lookahead;
mod loops;
mod macros;
mod postfix;
mod scope;
mod statement;
mod system;

use std::collections::{HashMap, HashSet};

use proc_macro2::{Delimiter, Span};

use crate::mistake::Mistake;
use crate::options::Options;
use crate::syntax::{Block, Body, Code, Effect, Flavour, Header, LoopAttribute, Node};
use crate::tokens::{MAX_DEPTH, Token, TooDeep};
use crate::walk::Part;
use audit::Audit;
use cursor::Cursor;
use macros::OwnMacro;
use scope::Scope;

/// How deep operands may nest, as they can without brackets: two to a level, and a few at the
/// bottom. A form whose expansion is deep counts double.
const MAX_OPERANDS: usize = 2 * MAX_DEPTH + 8;

/// Reads a body, or Rust items.
pub fn parse<'t>(
    flavour: Flavour,
    tokens: &'t [Token],
    options: &Options<'_>,
) -> Result<Body<'t>, TooDeep> {
    let is_items = flavour == Flavour::Items;
    let mut parser = Parser {
        flavour,
        is_dialogue: false,
        place: if is_items { Place::Plain("an item") } else { Place::Body },
        in_unknown_macro: false,
        finds_async: is_items,
        skips: options.skips,
        scope: Scope::default(),
        loop_attribute: None,
        own_macros: HashMap::new(),
        stepping_closures: HashSet::new(),
        inner_bodies: Vec::new(),
        audit: Audit::default(),
        seen: Seen::default(),
        depth: 0,
        deepest: 0,
        too_deep: None,
    };
    let mut cursor = Cursor::new(match tokens {
        [braces] if braces.is_group(Delimiter::Brace) => braces.inside(),
        _ => tokens,
    });
    let mut header = if is_items { Header::default() } else { parser.header(&mut cursor) };
    parser.audit.pass_over(cursor.since(0));
    // The span of a block decides which edition's rules drop its temporaries.
    let span = tokens.first().map_or_else(Span::call_site, Token::span);
    let block = Block { brackets: None, span, statements: parser.statements(cursor) };
    if let Some(span) = parser.too_deep {
        return Err(TooDeep(span));
    }
    // The parser skips what follows a mistake, and that is no second mistake.
    let mut is_valid = header.errors.is_empty();
    Part::Block(&block).each_node(|node| is_valid &= !matches!(node, Node::Invalid(..)));
    if is_valid {
        header.errors.extend(parser.audit.unread_loop(tokens, is_items));
    }
    let (labels, inner_bodies) = (parser.scope.labels(), parser.inner_bodies);
    Ok(Body { flavour, header, block, labels, inner_bodies })
}

struct Parser<'o, 't> {
    flavour: Flavour,
    /// Whether the body has an `asks` header.
    is_dialogue: bool,
    place: Place,
    /// The tokens may be any language at all, so what does not parse is no error.
    in_unknown_macro: bool,
    /// Whether `async` code is read to be checked, as it is among items outside the code that is skipped.
    finds_async: bool,
    skips: &'o dyn Fn(&syn::Meta) -> bool,
    scope: Scope<'t>,
    /// What the attributes just read say about the loop that comes next.
    loop_attribute: Option<Result<LoopAttribute<'t>, Mistake>>,
    /// The macros that the body has defined so far.
    own_macros: HashMap<&'t str, OwnMacro<'t>>,
    /// The positions of the closures in other macros that have turned out to take a step.
    stepping_closures: HashSet<usize>,
    inner_bodies: Vec<(Flavour, &'t Token)>,
    audit: Audit<'t>,
    seen: Seen,
    depth: usize,
    /// The depth of the operand being read. A `?` pushes all that is before it one level down.
    deepest: usize,
    too_deep: Option<Span>,
}

/// How many of each have been read. The difference over some code says what that code holds.
#[derive(Clone, Copy, Default)]
struct Seen {
    guards: usize,
    runs: usize,
    awaits: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Body,
    /// Text that a macro may put anywhere. Its steps are the body's, and its loops plain Rust.
    Template,
    /// Plain Rust, named as an error message would name it.
    Plain(&'static str),
}

impl<'t> Parser<'_, 't> {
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

    /// Whether a syntax error here is for gml to report, and not for rustc or another macro.
    fn owns_syntax(&self) -> bool {
        !self.in_unknown_macro && self.flavour != Flavour::Items
    }

    /// For Rust that lacks its block. In an unknown macro it is not Rust, and stays as it is.
    fn lacks_block(&self, keyword: &Token, head: &'t [Token], operand: Code<'t>) -> Code<'t> {
        if !self.owns_syntax() {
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
