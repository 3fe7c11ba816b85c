//! A system of equations: `handleit e(v) of { e(x) => .., k => .. }`.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::lookahead::Context;
use super::loops::with_attribute;
use super::scope::Entry;
use super::{Parser, invalid};
use crate::mistake::Mistake;
use crate::rust::is_type;
use crate::syntax::{Block, Effect, Equation, LoopAttribute, Node, Raise, System};
use crate::tokens::{Token, trees};

/// Each equation nests the expansion one level deeper.
const MAX_EQUATIONS: usize = 64;

const EXPECTED: &str = "expected an equation: `name => ..` or `name(x: T, y) => ..`";

/// Whether what follows `handleit` is `e of` or `e(v) of`.
pub(super) fn at_system(mut cursor: Cursor<'_>) -> bool {
    let is_named = cursor.next_if(Token::is_name).is_some();
    cursor.take_group(Delimiter::Parenthesis);
    is_named && cursor.word() == "of"
}

impl<'t> Parser<'_, 't> {
    pub(super) fn system(
        &mut self,
        keyword: &'t Token,
        attribute: Option<Result<LoopAttribute<'t>, Mistake>>,
        cursor: &mut Cursor<'t>,
    ) -> Node<'t> {
        let name = cursor.next().unwrap_or(keyword);
        let payload = self.payload(cursor).unwrap_or_default();
        let of = cursor.next().unwrap_or(keyword);
        let Some(braces) = cursor.take_group(Delimiter::Brace) else {
            let message = "expected equations after `of`: `{ name(x) => .., other => .. }`";
            return invalid(of, message, vec![payload]);
        };
        let label = self.scope.new_label();
        let equations = self.nested(cursor, |parser, _| Some(parser.equations(braces)));
        let equations = match equations.unwrap_or(Ok(Vec::new())) {
            Ok(equations) => equations,
            Err(error) => return Node::Invalid(error, vec![payload]),
        };
        let Some(first) = equations.iter().find(|equation| equation.name.is_same_name(name)) else {
            let text = name.text();
            let message =
                format!("no equation is called `{text}`: add `{text} => ..`, or start at another");
            return invalid(name, message, vec![payload]);
        };
        let start = Raise { keyword, name, target: first.label, payload };
        with_attribute(attribute, |attribute| {
            Effect::System(System { label, keyword, attribute, start, equations })
        })
    }

    fn equations(&mut self, braces: &'t Token) -> Result<Vec<Equation<'t>>, Mistake> {
        // Any equation may raise any other, so all their names are declared before one is read.
        let names = names(braces.inside())?;
        let labels: Vec<_> = names.iter().map(|_| self.scope.new_label()).collect();
        for (name, &label) in names.iter().zip(&labels) {
            self.scope.push(Entry::Exception(name.text()), label);
        }
        let mut cursor = Cursor::new(braces.inside());
        let equation = |(name, label): (&&'t Token, _)| {
            if cursor.peek().is_none_or(|next| next.position != name.position) {
                return Err(Mistake::at(cursor.peek().unwrap_or(name), EXPECTED));
            }
            let parameters = parameters(cursor.take_until(|cursor| cursor.at_pair('=', '>')))?;
            cursor.take(2);
            let body = self.equation_body(name, &mut cursor)?;
            cursor.take_punct(',');
            Ok(Equation { label, name, parameters, body })
        };
        let equations: Result<Vec<_>, _> = names.iter().zip(labels).map(equation).collect();
        for _ in &names {
            self.scope.pop();
        }
        let equations = equations?;
        cursor.peek().map_or(Ok(equations), |stray| Err(Mistake::at(stray, EXPECTED)))
    }

    fn equation_body(
        &mut self,
        name: &Token,
        cursor: &mut Cursor<'t>,
    ) -> Result<Block<'t>, Mistake> {
        let mut code = self.expression(cursor, Context::STATEMENT);
        match &mut code[..] {
            [] => Err(Mistake::at(name, "this equation has no body: write `=> { .. }`")),
            [Node::Block(block)] => {
                Ok(std::mem::replace(block, Block::of(Vec::new(), name.span())))
            }
            _ => Ok(Block::of(code, name.span())),
        }
    }
}

/// The name before each `=>`.
fn names(tokens: &[Token]) -> Result<Vec<&Token>, Mistake> {
    let mut names: Vec<&Token> = Vec::new();
    let mut cursor = Cursor::new(tokens);
    while !cursor.is_empty() {
        let before = cursor.take_until(|cursor| cursor.at_pair('=', '>'));
        let [arrow, ..] = cursor.take(2) else { break };
        let name = match before {
            [.., name, parentheses] if parentheses.is_group(Delimiter::Parenthesis) => name,
            [.., name] => name,
            [] => arrow,
        };
        if !name.is_name() {
            return Err(Mistake::at(name, EXPECTED));
        } else if name.is_word("_") {
            return Err(Mistake::at(
                name,
                "a system has no catch-all, since each raise names its equation: give this one a name, or remove it",
            ));
        } else if names.iter().any(|other| other.is_same_name(name)) {
            let message = format!("`{}` has two equations: keep one", name.text());
            return Err(Mistake::at(name, message));
        } else if names.len() == MAX_EQUATIONS {
            let message =
                format!("more than {MAX_EQUATIONS} equations: gather some in one, with an enum");
            return Err(Mistake::at(name, message));
        }
        names.push(name);
    }
    Ok(names)
}

type Parameter<'t> = (&'t [Token], Option<&'t [Token]>);

/// The parameters in `name` or `name(x: T, y)`.
fn parameters(head: &[Token]) -> Result<Vec<Parameter<'_>>, Mistake> {
    let mut cursor = Cursor::new(head.get(1).map_or(&[], Token::inside));
    let mut parameters = Vec::new();
    while let Some(first) = cursor.peek() {
        let pattern = cursor.take_type_until(|cursor| cursor.at_colon() || cursor.at_punct(','));
        let written =
            cursor.take_punct(':').map(|_| cursor.take_type_until(|cursor| cursor.at_punct(',')));
        let is_ended = cursor.take_punct(',').is_some() || cursor.is_empty();
        if pattern.is_empty()
            || !is_ended
            || written.is_some_and(|written| !is_type(trees(written)))
        {
            return Err(Mistake::at(first, "expected a parameter, as `x` or `x: T`"));
        }
        parameters.push((pattern, written));
    }
    Ok(parameters)
}
