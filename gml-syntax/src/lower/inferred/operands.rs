//! Following the result of an await through methods, comparisons and conditions.

use super::awaits::GUARD;
use super::facts::{Cases, Fact, Layer, Outcome, Test};
use super::names::{self, Kind, Use};
use crate::flow::Flows;
use crate::lower::Lowering;
use crate::lower::calls::is_comma;
use crate::syntax::{Block, Macro, Node, StatementKind, as_call, last_name};
use crate::tokens::Token;

impl<'t> Lowering<'_, 't> {
    /// Lowers expressions that commas part. Only one that stands alone has a value.
    pub(in crate::lower) fn expressions(
        &mut self,
        code: &[Node<'t>],
        out: &mut Flows<'t>,
    ) -> Option<Fact<'t>> {
        let (mut fact, mut count) = (None, 0);
        for expression in code.split(is_comma) {
            fact = self.expression(expression, out);
            count += 1;
        }
        fact.filter(|_| count == 1)
    }

    fn expression(&mut self, code: &[Node<'t>], out: &mut Flows<'t>) -> Option<Fact<'t>> {
        let assignment = code.iter().enumerate().find_map(|(index, node)| match node {
            Node::Assign { place, operator } => Some((index, *place, operator.len() == 1)),
            _ => None,
        });
        let Some((index, place, is_plain)) = assignment else { return self.comparison(code, out) };
        self.comparison(&code[..index], out);
        let value = &code[index + 1..];
        let fact = self.comparison(value, out);
        let may_be_nothing =
            self.depends_on_read(value) || fact.as_ref().is_some_and(Fact::is_of_read);
        match place {
            [wildcard] if wildcard.is_word("_") => self.throw_away(fact, out),
            [variable] if is_plain => self.assign_variable(variable, value, fact),
            _ => {}
        }
        if !may_be_nothing {
            self.assigned(place, value, out);
        }
        None
    }

    /// Operands with operators between them. A length that is compared with a number is a test.
    fn comparison(&mut self, code: &[Node<'t>], out: &mut Flows<'t>) -> Option<Fact<'t>> {
        let is_operator = |node: &Node| matches!(node, Node::Operator(_) | Node::Assign { .. });
        let operands: Vec<_> = code.split(is_operator).collect();
        let mut facts: Vec<_> = operands.iter().map(|operand| self.operand(operand, out)).collect();
        let ([left, right], Some(Node::Operator(operator))) =
            (&operands[..], code.get(operands[0].len()))
        else {
            return facts.pop().flatten().filter(|_| operands.len() == 1);
        };
        let operator: String = operator.iter().filter_map(Token::punct).collect();
        if let (Some(Fact::Outcome(error)), [Node::Path(variant)]) = (&facts[0], right)
            && error.layer == Layer::Error
        {
            return test_error(error, &operator, variant).map(Fact::Test);
        }
        let (fact, operator, number) = match (number(left), number(right)) {
            (None, Some(number)) => (facts.swap_remove(0)?, operator, number),
            (Some(number), None) => (facts.swap_remove(1)?, mirrored(&operator), number),
            _ => return None,
        };
        let (Fact::Outcome(outcome) | Fact::Length(outcome)) = fact else { return None };
        let holds_for = |length: u128| match &*operator {
            "==" => Some(length == number),
            "!=" => Some(length != number),
            "<" => Some(length < number),
            "<=" => Some(length <= number),
            ">" => Some(length > number),
            ">=" => Some(length >= number),
            _ => None,
        };
        // A comparison changes its answer only at the number, so these stand for all other lengths.
        let others = [1, number.max(1), number.saturating_add(1)];
        let cases = |answer: bool| {
            let empty = if holds_for(0) == Some(answer) { Cases::EMPTY } else { Cases::NONE };
            let full = others.iter().any(|&length| holds_for(length) == Some(answer));
            if full { empty | Cases::FULL } else { empty }
        };
        holds_for(0)?;
        self.test_length(&outcome, cases(true), cases(false), out)
    }

    fn test_length(
        &mut self,
        outcome: &Outcome<'t>,
        holds: Cases,
        fails: Cases,
        out: &mut Flows<'t>,
    ) -> Option<Fact<'t>> {
        if outcome.gives_items() || !matches!(outcome.layer, Layer::Result | Layer::Payload) {
            return self.has_other_type(outcome, out);
        }
        // `length > 100` says nothing of emptiness on the path where it fails.
        if holds == Cases::EMPTY || fails == Cases::EMPTY {
            self.mark_tested(&outcome.at(Layer::Payload), outcome.layer);
        }
        Some(Fact::Test(Test::of(outcome, holds, fails)))
    }

    /// One operand: its prefixes, and then a path or the like with its calls and fields.
    fn operand(&mut self, code: &[Node<'t>], out: &mut Flows<'t>) -> Option<Fact<'t>> {
        let start = code.iter().take_while(|node| matches!(node, Node::Rust(_))).count();
        let (prefixes, chain) = code.split_at(start);
        if let Some(([name], Node::Group(_, argument))) = as_call(chain)
            && name.is_word("drop")
        {
            let fact = self.code(argument, out);
            self.throw_away(fact, out);
            return None;
        }
        let (mut fact, mut index) = (None, 0);
        while let Some(node) = chain.get(index) {
            fact = match (node, chain.get(index + 1)) {
                (Node::Member(member), Some(arguments)) if arguments.is_parenthesised() => {
                    self.node(arguments, out);
                    let name = last_name(member);
                    let receiver = &chain[..index];
                    index += 1;
                    name.and_then(|name| self.method(fact, receiver, name, arguments, out))
                }
                (Node::Member(_), _) => match fact {
                    Some(Fact::Outcome(outcome)) => self.has_other_type(&outcome, out),
                    _ => None,
                },
                (Node::Rust(mark), _) if mark.is_punct('?') => {
                    self.may_end_path();
                    fact.and_then(|fact| self.unwrapped(fact, out))
                }
                (Node::Path([variable]), _) => self.fact_of(variable),
                // The arguments of a call, or an index.
                (Node::Group(..), _) if index > 0 => {
                    let argument = self.node(node, out);
                    if matches!(chain[index - 1], Node::Path(path) if last_name(path).is_some_and(is_constructor))
                    {
                        self.wrapped(argument, out);
                    }
                    self.lent(&chain[..index], node, out)
                }
                _ => self.node(node, out),
            };
            index += 1;
        }
        let nots = prefixes
            .iter()
            .filter(|node| matches!(node, Node::Rust(not) if not.is_punct('!')))
            .count();
        match fact? {
            Fact::Test(test) if nots % 2 == 1 => Some(Fact::Test(test.negated())),
            Fact::Outcome(outcome) if nots % 2 == 1 => {
                let is_bool = outcome.layer == Layer::Result && outcome.kind == Kind::Other;
                is_bool.then(|| Fact::Test(self.test_bool(&outcome).negated()))
            }
            fact => Some(fact),
        }
    }

    fn method(
        &mut self,
        fact: Option<Fact<'t>>,
        receiver: &[Node<'t>],
        name: &'t Token,
        arguments: &Node<'t>,
        out: &mut Flows<'t>,
    ) -> Option<Fact<'t>> {
        let outcome = match fact {
            Some(Fact::Outcome(outcome)) => outcome,
            Some(Fact::Lock(outcome)) if names::RESULT_METHODS.contains(&name.text()) => outcome,
            _ => return self.called(receiver, name, arguments, out),
        };
        let layer = outcome.layer;
        let (success, inner) = layer.success();
        let tells_apart =
            layer != Layer::Payload || matches!(name.text(), "is_some" | "is_none" | "is_some_and");
        match names::look_up(names::METHODS, name.text()) {
            _ if layer == Layer::Error => name.is_word("kind").then_some(Fact::Outcome(outcome)),
            Some(Use::Flattens) if layer == Layer::Timeout => {
                self.mark_tested(&outcome, layer);
                self.throw_away(Some(Fact::Outcome(outcome.at(Layer::Result))), out);
                Some(Fact::Outcome(outcome.at(Layer::Result)))
            }
            Some(Use::Keeps | Use::Flattens) => Some(Fact::Outcome(outcome)),
            Some(Use::DropsError) => {
                self.throw_away(Some(Fact::Outcome(outcome.clone())), out);
                Some(Fact::Outcome(outcome))
            }
            Some(Use::Unwraps) => self.unwrapped(Fact::Outcome(outcome), out),
            Some(Use::Defaults) if never_returns(arguments) => {
                self.unwrapped(Fact::Outcome(outcome), out)
            }
            Some(Use::Defaults) => {
                self.throw_away(Some(Fact::Outcome(outcome.clone())), out);
                inner.map(|inner| Fact::Outcome(outcome.at(inner)))
            }
            Some(Use::Tests { on_success, exact }) if tells_apart => {
                self.mark_tested(&outcome, layer);
                let holds = if on_success { success } else { layer.cases() - success };
                let fails = if exact { layer.cases() - holds } else { layer.cases() };
                Some(Fact::Test(Test::of(&outcome, holds, fails)))
            }
            Some(Use::Tests { .. }) => None,
            None if name.is_word("len") => Some(Fact::Length(outcome)),
            None if name.is_word("is_empty") => {
                self.test_length(&outcome, Cases::EMPTY, Cases::FULL, out)
            }
            None if name.text().starts_with("is_") => self.has_other_type(&outcome, out),
            // An extension of `Result`, most likely, such as a way to log its error.
            None if layer != Layer::Payload => Some(Fact::Outcome(outcome)),
            None => self.called(receiver, name, arguments, out),
        }
    }

    /// A source's result that is put in a variant, as in `Event::Message(message)`, is there to be matched on
    /// later, where gml does not follow it.
    fn wrapped(&mut self, fact: Option<Fact<'t>>, out: &mut Flows<'t>) {
        if let Some(Fact::Outcome(outcome)) = fact
            && outcome.layer == Layer::Result
        {
            self.has_other_type(&outcome, out);
        }
    }

    /// A value that has a field is no `Option`, `Result` or length, so its source cannot have ended.
    fn has_other_type(&mut self, outcome: &Outcome<'t>, out: &mut Flows<'t>) -> Option<Fact<'t>> {
        let was_in_doubt = matches!(
            (outcome.kind, outcome.layer),
            (Kind::Source, Layer::Result) | (Kind::Read, Layer::Payload)
        );
        out.extend(was_in_doubt.then_some(GUARD));
        None
    }

    /// Lowers a condition that has no `&&` or `||`, and gives what it tests.
    pub(in crate::lower) fn condition(
        &mut self,
        code: &[Node<'t>],
        out: &mut Flows<'t>,
    ) -> Test<'t> {
        if let [_, Node::Pattern(pattern), _, scrutinee @ ..] = code {
            let fact = self.code(scrutinee, out);
            let test = self.test_pattern(pattern, fact);
            self.bind_pattern(pattern, &test, 1);
            return test;
        }
        match self.code(code, out) {
            Some(Fact::Test(test)) => test,
            Some(Fact::Outcome(outcome))
                if outcome.layer == Layer::Result && outcome.kind == Kind::Other =>
            {
                self.test_bool(&outcome)
            }
            _ => Test::default(),
        }
    }

    /// An await that gives a `bool` has succeeded if it gives `true`.
    fn test_bool(&mut self, outcome: &Outcome<'t>) -> Test<'t> {
        self.mark_tested(outcome, Layer::Result);
        Test::of(&Outcome { kind: Kind::Question, ..outcome.clone() }, Cases::FULL, Cases::FAILED)
    }

    /// Lowers `matches!(value, pattern)`, if that is what this call is.
    pub(in crate::lower) fn matches(
        &mut self,
        call: &Macro<'t>,
        arguments: &Block<'t>,
    ) -> Option<(Flows<'t>, Option<Fact<'t>>)> {
        let tokens = call.delimiters.inside();
        let (_, pattern) =
            tokens.split_at(tokens.iter().position(|token| token.is_punct(','))? + 1);
        // A match guard may hold any code, so that form is lowered as an unknown macro is.
        if !self.infers()
            || !call.name.is_word("matches")
            || pattern.iter().any(|token| token.is_word("if") || token.mentions_loop())
        {
            return None;
        }
        let StatementKind::Code(value) = &arguments.statements.first()?.kind else { return None };
        let mut flows = Vec::new();
        let fact = self.code(value, &mut flows);
        Some((flows, Some(Fact::Test(self.test_pattern(pattern, fact)))))
    }
}

/// `error.kind() == ErrorKind::Interrupted` and the like.
fn test_error<'t>(error: &Outcome<'t>, operator: &str, variant: &[Token]) -> Option<Test<'t>> {
    last_name(variant).filter(|name| names::CONSUMING_ERRORS.contains(&name.text()))?;
    let test = Test::of(error, Cases::CONSUMED, error.layer.cases());
    match operator {
        "==" => Some(test),
        "!=" => Some(test.negated()),
        _ => None,
    }
}

fn is_constructor(name: &Token) -> bool {
    name.text().starts_with(char::is_uppercase)
}

fn number(code: &[Node<'_>]) -> Option<u128> {
    let [Node::Rust(literal)] = code else { return None };
    syn::parse2::<syn::LitInt>(quote::quote!(#literal)).ok()?.base10_parse().ok()
}

/// The operator with its sides swapped.
fn mirrored(operator: &str) -> String {
    operator
        .chars()
        .map(|mark| match mark {
            '<' => '>',
            '>' => '<',
            other => other,
        })
        .collect()
}

/// Whether these arguments are a closure that ends the program, as in `unwrap_or_else(|e| panic!(..))`.
fn never_returns(arguments: &Node<'_>) -> bool {
    matches!(arguments, Node::Group(group, _) if ["panic", "unreachable", "exit"].iter().any(|word| group.mentions(word)))
}
