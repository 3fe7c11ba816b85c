//! Calls to other macros, and `macro_rules!` in a body.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::expression::Shape;
use super::scope::Entry;
use super::{Parser, Place, effect, invalid, rust};
use crate::syntax::{Arguments, Block, Code, Defined, Effect, Flavour, Macro, Node, last_name};
use crate::tokens::{Token, visit};

/// A `macro_rules!` of the body.
#[derive(Clone, Copy)]
pub(super) struct OwnMacro<'t> {
    defined: Defined,
    rules: &'t Token,
    /// Whether its rules hold a form, which makes their loops the body's.
    steps: bool,
    /// Whether every one of its rules takes a step.
    always_steps: bool,
    /// Whether its rules have a loop, which may then be round its arguments.
    loops: bool,
}

/// What a macro is taken to be, by its name. Where that is wrong, rustc's check still holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Its arguments are no code of this body.
    Opaque,
    Body(Flavour),
    Select,
    /// It evaluates its arguments in place.
    Function,
    /// The same, and then it ends the path.
    Ending,
    Unknown,
}

#[rustfmt::skip]
fn kind(name: &str) -> Kind {
    if let Some(flavour) = Flavour::named(name) {
        return Kind::Body(flavour);
    }
    match name {
        "stringify" | "quote" | "quote_spanned" | "parse_quote" => Kind::Opaque,
        "select" | "select_biased" => Kind::Select,
        "panic" | "unreachable" | "todo" | "unimplemented" | "bail" => Kind::Ending,
        "assert" | "assert_eq" | "assert_ne" | "debug_assert" | "debug_assert_eq"
            | "debug_assert_ne" | "dbg" | "eprint" | "eprintln" | "format" | "format_args" | "print"
            | "println" | "vec" | "write" | "writeln" | "pin" | "json" | "anyhow" | "trace" | "debug"
            | "info" | "warn" | "error" => Kind::Function,
        _ => Kind::Unknown,
    }
}

impl<'t> Parser<'_, 't> {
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
        let own = self.own_macros.get(name.text()).copied();
        let defined = own.map(|own| own.defined).unwrap_or_default();
        self.seen.guards += usize::from(defined.to_guard);
        self.seen.awaits += usize::from(defined.to_suspend);
        if let Some(own) = own.filter(|own| own.steps) {
            self.audit.stepping_call(delimiters, own.rules);
        }

        let tokens = delimiters.inside();
        let kind = if defined.to_guard { Kind::Unknown } else { kind(name.text()) };
        let is_plain = matches!(self.place, Place::Plain(_));
        let arguments = match kind {
            Kind::Select if has_select_arms(tokens) => self.select(tokens),
            Kind::Function | Kind::Ending => Arguments::Expressions(self.list(tokens)),
            // In plain Rust, a `yield` in an unknown macro is likely that macro's own.
            Kind::Unknown | Kind::Select if !is_plain || self.finds_async => {
                Arguments::Unknown(self.arguments(own, delimiters), defined)
            }
            // The body is checked apart. It is read here for the `async` blocks in it.
            Kind::Body(flavour) if self.finds_async => {
                self.inner_bodies.push((flavour, delimiters));
                self.audit.pass_over(cursor.since(start));
                let block =
                    self.in_place(Place::Plain("a body"), |parser| parser.unknown(delimiters));
                let arguments = Arguments::Unknown(block, Defined::default());
                let call = Node::Macro(Box::new(Macro { name, path, delimiters, arguments }));
                code.push(Node::Plain(vec![call]));
                return shape;
            }
            _ => {
                self.audit.pass_over(cursor.since(start));
                match self.outer_step_in(delimiters).filter(|_| matches!(kind, Kind::Body(_))) {
                    Some(error) => code.push(error),
                    None => code.extend(rust(cursor.since(start))),
                }
                return shape;
            }
        };
        let call = Node::Macro(Box::new(Macro { name, path, delimiters, arguments }));
        code.push(if kind == Kind::Ending && self.checks_flow() {
            effect(Effect::Ends(name, vec![call]))
        } else {
            call
        });
        shape
    }

    /// Refuses a call, in a nested body, to a macro whose steps are those of this body.
    fn outer_step_in(&self, nested: &'t Token) -> Option<Node<'t>> {
        let (mut redefined, mut found) = (Vec::new(), None);
        visit(nested.inside(), &mut |before, rest| match (before, rest) {
            ([.., keyword, _], [name, ..]) if keyword.is_word("macro_rules") => {
                redefined.push(name.text())
            }
            (_, [name, bang, arguments, ..])
                if bang.is_punct('!') && arguments.delimiter().is_some() =>
            {
                let steps = self.own_macros.get(name.text()).is_some_and(|own| own.always_steps);
                if steps && !redefined.contains(&name.text()) {
                    found = found.or(Some(name));
                }
            }
            _ => {}
        });
        let message = format!(
            "`{}!` takes a step of the outer body, so it cannot stand in a nested one\n\
             help: define the macro again inside the nested body",
            found?.text()
        );
        Some(invalid(found?, message, Vec::new()))
    }

    fn arguments(&mut self, own: Option<OwnMacro<'t>>, delimiters: &'t Token) -> Block<'t> {
        if !own.is_some_and(|own| own.loops) {
            return self.unknown(delimiters);
        }
        let label = self.scope.new_label();
        self.scope.push(Entry::LoopingMacro, label);
        let block = self.unknown(delimiters);
        self.scope.pop();
        block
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
        if matches!(self.place, Place::Plain(_)) || self.flavour == Flavour::Items {
            self.audit.pass_over(definition);
            return Some(Node::Plain(rust(definition).collect()));
        }

        // A macro that steps can be called only in the body, so its loops are the body's.
        let steps = self.mentions_step(delimiters.inside());
        let place = if steps { self.place } else { Place::Template };
        if steps {
            self.audit.stepping_macro(name, delimiters);
        } else {
            self.audit.pass_over(definition);
        }
        let (before, label) = (self.seen, self.scope.new_label());
        self.scope.push(Entry::Template, label);
        let (rules, always_steps) = self.nested(cursor, |parser, _| {
            parser.in_place(place, |parser| parser.rules(delimiters.inside()))
        });
        self.scope.pop();
        let earlier = self.own_macros.get(name.text()).map(|own| own.defined).unwrap_or_default();
        // An earlier macro of this name is in scope again once this block ends.
        let defined = Defined {
            to_guard: earlier.to_guard || self.seen.guards > before.guards,
            to_suspend: earlier.to_suspend
                || self.seen.awaits > before.awaits
                || self.seen.runs > before.runs,
        };
        let loops = delimiters.mentions_loop();
        self.own_macros.insert(
            name.text(),
            OwnMacro { defined, rules: delimiters, steps, always_steps, loops },
        );
        let arguments = Arguments::Definition(rules);
        Some(Node::Macro(Box::new(Macro {
            name: keyword,
            path: &definition[..3],
            delimiters,
            arguments,
        })))
    }

    fn mentions_step(&self, tokens: &'t [Token]) -> bool {
        (0..tokens.len()).any(|index| {
            let (token, cursor) = (&tokens[index], Cursor::new(tokens).ahead(index));
            self.form_at(cursor).is_some()
                || self.own_macros.get(token.text()).is_some_and(|own| own.defined.to_guard)
                || self.mentions_step(token.inside())
        })
    }

    /// The rules of a `macro_rules!`, and whether each of them holds a guard.
    fn rules(&mut self, tokens: &'t [Token]) -> (Code<'t>, bool) {
        let (mut after_arrow, mut always_steps) = (false, !tokens.is_empty());
        let rule_part = |token: &'t Token| {
            let is_template = std::mem::replace(&mut after_arrow, token.is_punct('>'));
            if !is_template || token.delimiter().is_none() {
                self.audit.pass_over(std::slice::from_ref(token));
                return Node::Rust(token);
            }
            let guards = self.seen.guards;
            let template = self.unknown(token);
            always_steps &= self.seen.guards > guards;
            Node::Block(template)
        };
        (tokens.iter().map(rule_part).collect(), always_steps)
    }
}

/// Whether the first arm reads `pattern = future =>` or `word =>`, as in tokio's and futures' macros.
fn has_select_arms(tokens: &[Token]) -> bool {
    let mut cursor = Cursor::new(tokens);
    let head = cursor.take_until(|cursor| cursor.at_equals() || cursor.at_pair('=', '>'));
    !cursor.is_empty() && (cursor.at_equals() || head.len() == 1)
}
