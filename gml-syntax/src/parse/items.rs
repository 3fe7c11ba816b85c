//! Items, and the `async` code in them.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::header::take_mode;
use super::{Parser, Place, invalid, rust};
use crate::rust::item;
use crate::syntax::{Block, Code, Flavour, Mode, Node};
use crate::tokens::{Token, starts_item, trees};

#[derive(PartialEq, Eq)]
enum Kind {
    Function,
    AsyncFunction,
    /// An `impl`, a trait or a module.
    Container,
    Other,
}

impl<'t> Parser<'_, 't> {
    pub(super) fn item(&mut self, cursor: &mut Cursor<'t>) -> Option<Node<'t>> {
        let mut ahead = *cursor;
        let head = take_head(&mut ahead)?;
        let braces = ahead.take_group(Delimiter::Brace);
        // Another macro may use an item's keyword as it likes: `span!(type: "io", ..)`.
        if self.in_unknown_macro && !is_item(ahead.ahead(1).since(cursor.index()), head, braces) {
            return None;
        }
        let kind = braces.map_or(Kind::Other, |_| kind(ahead.since(cursor.index())));
        self.audit.pass_over(head);
        *cursor = ahead;

        let mut code = match head.iter().position(|token| token.is_punct('=')) {
            // The value of a `static` may hold an `async` block.
            Some(equals) if self.finds_async && braces.is_none() => {
                let (declaration, value) = head.split_at(equals + 1);
                let value = self.in_place(Place::Plain("a constant"), |parser| parser.list(value));
                rust(declaration).chain(value).collect()
            }
            _ => rust(head).collect::<Code>(),
        };
        code.extend(braces.map(|braces| self.item_body(kind, braces, cursor)));
        Some(Node::Item(code))
    }

    fn item_body(&mut self, kind: Kind, braces: &'t Token, cursor: &mut Cursor<'t>) -> Node<'t> {
        // In a body, a function is read only to report the steps in it.
        let is_read = match self.flavour {
            Flavour::Items => self.finds_async && kind != Kind::Other,
            _ => matches!(kind, Kind::Function | Kind::AsyncFunction),
        };
        if !is_read {
            self.audit.pass_over(std::slice::from_ref(braces));
            return Node::Rust(braces);
        }
        let body = self.nested(cursor, |parser, _| {
            Some(if kind == Kind::AsyncFunction && parser.finds_async {
                parser.async_block(braces)
            } else {
                let place = Place::Plain("a nested function");
                Node::Block(parser.in_place(place, |parser| parser.block(braces)))
            })
        });
        body.unwrap_or(Node::Rust(braces))
    }

    /// Among items: the block of an `async` function or block, which may start with a mode.
    pub(super) fn async_block(&mut self, braces: &'t Token) -> Node<'t> {
        let mut inside = Cursor::new(braces.inside());
        let Some((mode, brackets)) = take_mode(&mut inside) else {
            return self.async_code(None, |parser| vec![Node::Block(parser.block(braces))]);
        };
        let has_forms = matches!(mode, Mode::Strict | Mode::Explicit);
        self.async_code(Some((if has_forms { Mode::Total } else { mode }, brackets)), |parser| {
            let mut block = Block { brackets: Some(braces), span: braces.span(), statements: Vec::new() };
            block.statements = parser.statements(inside);
            if has_forms {
                let message = "this mode needs written guards, and plain Rust has none: remove it, or use `gml!`";
                let error = invalid(brackets, message, vec![vec![Node::Block(block)]]);
                block = Block::of(vec![error], braces.span());
            }
            vec![Node::Block(block)]
        })
    }

    /// Reads `async` code among items, which is checked wherever it stands.
    pub(super) fn async_code(
        &mut self,
        mode: Option<(Mode, &'t Token)>,
        parse: impl FnOnce(&mut Self) -> Code<'t>,
    ) -> Node<'t> {
        let outer = std::mem::replace(&mut self.place, Place::Body);
        let code = self.with_unknown_macro(false, parse);
        self.place = outer;
        Node::Async(mode, code)
    }
}

/// Takes an item up to its body or its `;`, if one starts here.
fn take_head<'t>(cursor: &mut Cursor<'t>) -> Option<&'t [Token]> {
    let next = cursor.ahead(1);
    let is_item = match cursor.word() {
        "const" | "static" => !matches!(next.word(), "" | "move"),
        "unsafe" | "async" => starts_item(next.word()) || next.word() == "unsafe",
        "union" => next.at_name(),
        word => starts_item(word) && !matches!(next.punct(), Some('=' | ',')),
    };
    let mut kind = *cursor;
    kind.take_word("pub").and_then(|_| kind.take_group(Delimiter::Parenthesis));
    let has_no_body = matches!(kind.word(), "use" | "type" | "static")
        || (kind.word() == "const" && kind.ahead(1).at_name());
    is_item.then(|| {
        if has_no_body {
            cursor.take_until(|cursor| cursor.at_punct(';'))
        } else {
            cursor.take_type_until(|cursor| cursor.at_group(Delimiter::Brace))
        }
    })
}

/// Whether `head` starts an item of Rust. `with_next` is the item and the token after it.
fn is_item(with_next: &[Token], head: &[Token], braces: Option<&Token>) -> bool {
    // syn knows neither the variables of a `macro_rules!`, nor `lazy_static!`'s `static ref`.
    let is_dialect = head.iter().any(|token| token.is_punct('$'))
        || head.windows(2).any(|pair| pair[0].is_word("static") && pair[1].is_word("ref"));
    let ending = match braces {
        Some(_) => trees(&with_next[head.len()..]).next(),
        None => Some(proc_macro2::Punct::new(';', proc_macro2::Spacing::Alone).into()),
    };
    let is_key = matches!(head, [_, colon, next, ..] if colon.is_punct(':') && !next.is_punct(':'));
    (is_dialect && !is_key) || item(trees(head).chain(ending)).is_some()
}

/// The kind of an item that has a body.
fn kind(tokens: &[Token]) -> Kind {
    match item(trees(tokens)) {
        Some(syn::Item::Fn(function)) if function.sig.asyncness.is_some() => Kind::AsyncFunction,
        Some(syn::Item::Fn(_)) => Kind::Function,
        Some(syn::Item::Impl(_) | syn::Item::Trait(_) | syn::Item::Mod(_)) => Kind::Container,
        // Half-typed code, and syntax that is newer than syn, must still be checked.
        Some(syn::Item::Verbatim(_)) | None => kind_by_keyword(tokens),
        Some(_) => Kind::Other,
    }
}

fn kind_by_keyword(tokens: &[Token]) -> Kind {
    let mut is_async = false;
    for token in tokens {
        match token.text() {
            "async" => is_async = true,
            "fn" if is_async => return Kind::AsyncFunction,
            "fn" => return Kind::Function,
            "impl" | "trait" | "mod" => return Kind::Container,
            _ => {}
        }
    }
    Kind::Other
}
