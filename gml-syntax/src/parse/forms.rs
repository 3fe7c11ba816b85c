//! Telling the paper's forms from Rust, and reading those that bind no exception.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::expression::Shape;
use super::header::take_guarded;
use super::lookahead::{Context, at_and, skip_operation};
use super::{Parser, Place, effect, invalid};
use crate::mistake::Mistake;
use crate::syntax::{
    Case, CaseArm, Code, Effect, Flavour, Node, Operation, Route, Routes, last_name,
};
use crate::tokens::Token;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Yield,
    Ret,
    Do,
    Run,
    Guard,
    Gcase,
    Case,
    Init,
    Raise,
    Handle,
    Handleit,
}

impl<'t> Parser<'_, 't> {
    /// The form that starts here. No word is reserved, so the token after it decides.
    pub(super) fn form_at(&self, cursor: Cursor<'t>) -> Option<Form> {
        let form = match cursor.word() {
            // Plain Rust has none of the paper's forms, though some attribute macros give it `yield`.
            word if self.flavour == Flavour::Items => {
                return (word == "yield" && self.place == Place::Body).then_some(Form::Yield);
            }
            "yield" => return Some(Form::Yield),
            "ret" => Form::Ret,
            "do" => Form::Do,
            "run" => Form::Run,
            "guard" => Form::Guard,
            "gcase" => Form::Gcase,
            "case" => Form::Case,
            "init" => Form::Init,
            "raise" => Form::Raise,
            "handle" => Form::Handle,
            "handleit" => Form::Handleit,
            _ => return None,
        };
        let next = cursor.ahead(1);
        let before_identifier = !matches!(next.word(), "" | "as" | "in" | "if" | "else")
            || next.at_group(Delimiter::None)
            || next.at_punct('$');
        let is_form = match form {
            Form::Do => next.at_group(Delimiter::Brace),
            Form::Case => has_of(next) || (before_identifier && !self.in_unknown_macro),
            Form::Ret if !before_identifier && self.flavour == Flavour::Gml => {
                let may_be_call = matches!(self.place, Place::Plain(_));
                next.at_literal() || (next.at_group(Delimiter::Parenthesis) && !may_be_call)
            }
            _ => before_identifier,
        };
        (is_form && (!self.in_unknown_macro || self.is_no_other_language(form, cursor)))
            .then_some(form)
    }

    /// An unknown macro may have its own use for these words, so there a form has to be whole.
    fn is_no_other_language(&self, form: Form, cursor: Cursor<'t>) -> bool {
        let mut after = cursor.ahead(1);
        if cursor.previous().is_some_and(|before| before.is_name() || before.is_literal()) {
            return false;
        }
        match form {
            Form::Raise => self.scope.find_exception(after.word()).is_some(),
            Form::Handle => after.rest().iter().take(4).any(|token| token.is_word("in")),
            Form::Do => after.ahead(1).word().is_empty(),
            Form::Ret | Form::Init if self.flavour != Flavour::Gml => false,
            Form::Run | Form::Guard | Form::Ret | Form::Init => {
                skip_operation(&mut after);
                let is_call =
                    after.previous().is_some_and(|last| last.is_group(Delimiter::Parenthesis));
                // A body that was written for async-stream has no forms, and is given more leeway.
                (is_call || self.flavour == Flavour::Gml)
                    && (!after.at_name() || after.word() == "raises")
            }
            _ => true,
        }
    }

    pub(super) fn form(
        &mut self,
        form: Form,
        cursor: &mut Cursor<'t>,
        context: Context,
        code: &mut Code<'t>,
    ) -> Shape {
        let Some(keyword) = cursor.next() else { return Shape::Missing };
        // What stands in a form is gml, whichever macro the form is in.
        let node = self.with_unknown_macro(false, |parser| match form {
            Form::Yield => {
                parser.seen.guards += 1;
                effect(Effect::Yield(keyword, parser.optional_value(cursor, context)))
            }
            Form::Guard => {
                parser.seen.guards += 1;
                guard(parser.operation(keyword, cursor), parser.is_dialogue)
            }
            Form::Ret => Node::Ret(keyword, parser.expression(cursor, context.inner())),
            Form::Init => Node::Init(keyword, parser.expression(cursor, context.inner())),
            Form::Do => parser.take_block(cursor).map_or(Node::Rust(keyword), Node::Do),
            Form::Run => parser.run(keyword, cursor),
            Form::Case | Form::Gcase => parser.case(keyword, cursor),
            Form::Raise => parser.raise(keyword, cursor),
            Form::Handle => parser.handle(keyword, cursor),
            Form::Handleit => parser.handleit(keyword, cursor),
        });
        code.push(self.only_in_body(keyword, node));
        match form {
            Form::Do | Form::Case | Form::Gcase | Form::Handle | Form::Handleit => Shape::BlockLike,
            _ => Shape::Other,
        }
    }

    /// Refuses an effect that stands in plain Rust.
    fn only_in_body(&self, keyword: &Token, node: Node<'t>) -> Node<'t> {
        let name = if keyword.is_punct('&') { "&" } else { keyword.text() };
        let message = match self.place {
            Place::Plain(place) if matches!(node, Node::Effect(_)) || name == "raise" => format!(
                "`{name}` cannot stand in {place}, which is plain Rust and no part of this body\n\
                 help: move it out, or make that code a `gml!` body of its own and `run` it"
            ),
            // With a step in it, the closure is read again as code of the body.
            Place::Template if name == "handleit" => {
                "gml cannot check a `handleit` in a closure that is given to a macro: move it out"
                    .to_owned()
            }
            _ => return node,
        };
        let Node::Effect(effect) = node else { return invalid(keyword, message, Vec::new()) };
        let pieces = match *effect {
            Effect::Yield(_, value) => vec![value],
            Effect::Raise(raise) => vec![raise.payload],
            _ => Vec::new(),
        };
        invalid(keyword, message, pieces)
    }

    /// Whether the `&` of `f(v) & p` comes next, which it is if p starts with a form.
    pub(super) fn at_then(&self, cursor: &mut Cursor<'t>) -> bool {
        if !at_and(*cursor) || cursor.index() < cursor.rust_and_until {
            return false;
        }
        let mut ahead = cursor.ahead(1);
        let is_then = self.leads_to_form(&mut ahead);
        if !is_then {
            cursor.rust_and_until = ahead.index();
        }
        is_then
    }

    fn leads_to_form(&self, cursor: &mut Cursor<'t>) -> bool {
        loop {
            if let Some(form) = self.form_at(*cursor) {
                return form != Form::Yield;
            }
            if let Some(parentheses) = cursor.take_group(Delimiter::Parenthesis) {
                return self.leads_to_form(&mut Cursor::new(parentheses.inside()));
            }
            if cursor.at_punct('#') && cursor.ahead(2).word() == "handleit" {
                return true;
            }
            let is_call = skip_operation(cursor)
                && cursor.previous().is_some_and(|last| last.is_group(Delimiter::Parenthesis));
            if !is_call || !at_and(*cursor) {
                return false;
            }
            cursor.next();
        }
    }

    /// Reads the rest of `f(v) & g(w) & p`, from the first `&`.
    pub(super) fn then(
        &mut self,
        first: Operation<'t>,
        cursor: &mut Cursor<'t>,
        context: Context,
    ) -> Node<'t> {
        self.seen.guards += 1;
        let Some(and) = cursor.next() else { return Node::Plain(first.code) };
        let mut guards = vec![first];
        while self.form_at(*cursor).is_none()
            && !cursor.at_punct('#')
            && !cursor.at_group(Delimiter::Parenthesis)
            && !cursor.is_empty()
        {
            guards.push(self.operation(and, cursor));
            cursor.next();
        }
        let rest = self.expression(cursor, context);
        self.only_in_body(and, effect(Effect::Then(guards, rest)))
    }

    /// Reads what follows `run`, or the `<-` that stands for it.
    pub(super) fn run(&mut self, keyword: &'t Token, cursor: &mut Cursor<'t>) -> Node<'t> {
        self.seen.runs += 1;
        let operation = self.operation(keyword, cursor);
        let Some(raises) = cursor.take_word("raises") else {
            return effect(Effect::Run(operation, None));
        };
        let routes = match cursor.take_group(Delimiter::Bracket) {
            Some(brackets) => self.routes(brackets),
            None => {
                cursor.take_until(|cursor| !cursor.at_name());
                Err(Mistake::at(raises, "list the exceptions in brackets: `raises [guarded e, k]`"))
            }
        };
        match routes {
            Ok(routes) => effect(Effect::Run(operation, Some(routes))),
            Err(error) => Node::Invalid(error, vec![operation.code]),
        }
    }

    fn routes(&self, brackets: &'t Token) -> Result<Routes<'t>, Mistake> {
        let mut cursor = Cursor::new(brackets.inside());
        let mut routes = Vec::new();
        while let Some(first) = cursor.peek() {
            let guarded = take_guarded(&mut cursor);
            let name = cursor.next_if(Token::is_name);
            let is_ended = cursor.take_punct(',').is_some() || cursor.is_empty();
            let Some(name) = name.filter(|_| is_ended) else {
                return Err(Mistake::at(
                    first,
                    "expected an exception, as `e` or `guarded e`, and then `,`",
                ));
            };
            routes.push(Route { guarded, name, target: self.scope.exception(name)? });
        }
        Ok(Routes { brackets, routes })
    }

    fn case(&mut self, keyword: &'t Token, cursor: &mut Cursor<'t>) -> Node<'t> {
        let is_gcase = keyword.is_word("gcase");
        let start = cursor.index();
        let scrutinee = self.expression(cursor, Context::CONDITION);
        let name = last_name(cursor.since(start)).unwrap_or(keyword);
        let of = cursor.take_word("of");
        let (Some(_), Some(braces)) = (of, cursor.take_group(Delimiter::Brace)) else {
            let word = keyword.text();
            let message = format!(
                "this `{word}` needs `of` and its arms: `{word} .. of {{ inl x => .., inr y => .. }}`"
            );
            return invalid(keyword, message, vec![scrutinee]);
        };
        match self.case_arms(braces, is_gcase) {
            Ok(arms) if is_gcase => {
                self.seen.guards += 1;
                effect(Effect::Gcase(Operation { name, code: scrutinee }, arms))
            }
            Ok(arms) => Node::Case(Box::new(Case { keyword, scrutinee, arms })),
            Err(error) => Node::Invalid(error, vec![scrutinee]),
        }
    }

    fn case_arms(
        &mut self,
        braces: &'t Token,
        is_gcase: bool,
    ) -> Result<Vec<CaseArm<'t>>, Mistake> {
        let mut cursor = Cursor::new(braces.inside());
        let mut arms = Vec::new();
        while let Some(first) = cursor.peek() {
            let side = cursor.next_if(|token| matches!(token.text(), "inl" | "inr"));
            let pattern = cursor.take_until(|cursor| {
                cursor.at_pair('=', '>') || cursor.at_punct(',') || cursor.word() == "if"
            });
            let is_whole = !pattern.is_empty() && cursor.at_pair('=', '>');
            cursor.take(2);
            let body = self.nested(&mut cursor, |parser, cursor| {
                parser.expression(cursor, Context::STATEMENT)
            });
            let is_alone = {
                cursor.take_punct(',');
                arms.is_empty() && cursor.is_empty()
            };
            if !is_whole || body.is_empty() || (side.is_none() && (is_gcase || !is_alone)) {
                let product = if is_gcase { "" } else { ", or one arm `(x, y) => ..`" };
                return Err(Mistake::at(
                    first,
                    format!("expected `inl x => ..` or `inr y => ..`{product}"),
                ));
            }
            arms.push(CaseArm { side, pattern, body });
        }
        if arms.is_empty() {
            return Err(Mistake::at(braces, "expected arms: `{ inl x => .., inr y => .. }`"));
        }
        Ok(arms)
    }
}

/// `guard f(v)`. The operand takes all the methods after it, which is a mistake for those that were
/// meant for the result of a `wait` or an `ask`.
fn guard(mut operation: Operation<'_>, is_dialogue: bool) -> Node<'_> {
    #[rustfmt::skip]
    const OF_RESULTS: &[&str] = &[
        "and_then", "context", "expect", "inspect_err", "is_err", "is_none", "is_ok", "is_some", "map",
        "map_err", "ok", "ok_or", "ok_or_else", "transpose", "unwrap", "unwrap_or",
        "unwrap_or_default", "unwrap_or_else", "with_context",
    ];
    const OF_DIALOGUES: &[&str] = &["answer", "answer_async", "clone", "erase", "erase_local"];
    if let [Node::Path(path), _, Node::Member([_, member, ..]), rest @ ..] = &operation.code[..]
        && let Some(name) = last_name(path)
        && match name.text() {
            "wait" => OF_RESULTS.contains(&member.text()),
            "ask" => is_dialogue && path.len() == 1 && !OF_DIALOGUES.contains(&member.text()),
            _ => false,
        }
    {
        let (callee, written) = (name.text(), member.literal().unwrap_or(member.text().into()));
        let arguments = if rest.first().is_some_and(Node::is_parenthesised) { "(..)" } else { "" };
        let message = format!(
            "`.{written}` applies to the operation `{callee}(..)` here, and not to its result\n\
             help: put the guard in parentheses: `(guard {callee}(..)).{written}{arguments}`"
        );
        operation.code.truncate(2);
        let guard = effect(Effect::Guard(Operation { name, code: operation.code }));
        return invalid(member, message, vec![vec![guard]]);
    }
    effect(Effect::Guard(operation))
}

/// Whether `of {` follows within the expression that starts here.
fn has_of(mut cursor: Cursor<'_>) -> bool {
    let starts_value = match cursor.punct() {
        Some(mark) => "*&-!<:$".contains(mark),
        None => !matches!(cursor.word(), "as" | "in" | "else"),
    };
    let at_of =
        |cursor: &Cursor| cursor.word() == "of" && cursor.ahead(1).at_group(Delimiter::Brace);
    cursor.next();
    // Stopping at the next `case` keeps a chain of variables of that name linear.
    cursor.take_until(|cursor| {
        at_of(cursor)
            || cursor.word() == "case"
            || cursor.at_punct(';')
            || cursor.at_pair('=', '>')
            || cursor.word() == "gcase"
    });
    starts_value && at_of(&cursor)
}
