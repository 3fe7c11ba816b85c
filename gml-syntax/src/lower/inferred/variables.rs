//! The variables in scope, and what they say about awaits.

use super::facts::{Fact, Outcome, Test};
use crate::flow::Flows;
use crate::lower::Lowering;
use crate::syntax::{Mode, Node};
use crate::tokens::{Token, visit};

pub struct Variable<'t> {
    /// Where it is declared, or else first assigned to.
    name: &'t Token,
    declared: bool,
    fact: Option<Fact<'t>>,
}

impl<'t> Lowering<'_, 't> {
    /// Lowers code whose variables end with it.
    pub(in crate::lower) fn in_scope<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.inference.variables.len(), std::mem::take(&mut self.inference.in_future));
        let lowered = lower(self);
        self.inference.variables.truncate(outer.0);
        self.inference.in_future = outer.1;
        lowered
    }

    /// Lowers code that is run only at times, if `is_conditional`.
    pub(in crate::lower) fn conditionally<T>(
        &mut self,
        is_conditional: bool,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.inference.depth += usize::from(is_conditional);
        let lowered = lower(self);
        self.inference.depth -= usize::from(is_conditional);
        lowered
    }

    pub(in crate::lower) fn in_branch<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.conditionally(true, |lowering| lowering.in_scope(lower))
    }

    /// `let pattern = value;`
    pub(in crate::lower) fn bind_value(
        &mut self,
        pattern: &'t [Token],
        value: &[Node<'t>],
        fact: Option<Fact<'t>>,
        out: &mut Flows<'t>,
    ) {
        if self.mode != Mode::Inferred {
            return;
        }
        match pattern {
            [wildcard] if wildcard.is_word("_") => self.throw_away(fact, out),
            [modifiers @ .., name]
                if name.is_name() && modifiers.iter().all(|word| word.word().is_some()) =>
            {
                let fact = self.fact_to_keep(value, fact);
                self.inference.variables.push(Variable { name, declared: true, fact });
            }
            _ => {
                let test = self.test_pattern(pattern, fact);
                self.find(&test, true, None, out);
                self.bind_pattern(pattern, &test, 0);
            }
        }
    }

    /// `variable = value`
    pub(super) fn assign_variable(
        &mut self,
        name: &'t Token,
        value: &[Node<'t>],
        fact: Option<Fact<'t>>,
    ) {
        let fact = self.fact_to_keep(value, fact);
        let variables = &mut self.inference.variables;
        match variables.iter_mut().rfind(|variable| variable.name.is_same_name(name)) {
            Some(variable) => variable.fact = fact,
            None => variables.push(Variable { name, declared: false, fact }),
        }
    }

    fn fact_to_keep(&self, value: &[Node<'t>], fact: Option<Fact<'t>>) -> Option<Fact<'t>> {
        match fact {
            Some(Fact::Outcome(outcome)) => {
                Some(Fact::Outcome(Outcome { depth: self.inference.depth, ..outcome }))
            }
            None => self.future_fact(value),
            other => other,
        }
    }

    /// Declares the variables of a pattern, whose scope is `deeper` branches further in.
    pub(in crate::lower) fn bind_pattern(
        &mut self,
        pattern: &'t [Token],
        test: &Test<'t>,
        deeper: usize,
    ) {
        if self.mode != Mode::Inferred {
            return;
        }
        let depth = self.inference.depth + deeper;
        visit(pattern, &mut |_, rest| {
            let name = &rest[0];
            if name.is_name() && !name.text().starts_with(char::is_uppercase) {
                let layer = test.bindings.iter().find(|(bound, _)| bound == name.text());
                let fact = test.outcome.as_ref().zip(layer).map(|(outcome, &(_, layer))| {
                    Fact::Outcome(Outcome { depth, ..outcome.at(layer) })
                });
                self.inference.variables.push(Variable { name, declared: true, fact });
            }
        });
    }

    fn variable(&self, name: &str) -> Option<&Variable<'t>> {
        self.inference.variables.iter().rfind(|variable| variable.name.text() == name)
    }

    /// What a variable says. An await from before the innermost loop guards no lap of it.
    pub(super) fn fact_of(&self, name: &Token) -> Option<Fact<'t>> {
        self.variable(name.text())?.fact.clone().filter(|fact| match fact {
            Fact::Outcome(outcome)
            | Fact::Length(outcome)
            | Fact::Lock(outcome)
            | Fact::Test(Test { outcome: Some(outcome), .. }) => self.is_in_lap(outcome.call()),
            Fact::Test(_) | Fact::Future(..) => true,
        })
    }

    /// The results of this lap's awaits that are in variables.
    pub(super) fn outcomes_in_scope(&self) -> impl Iterator<Item = &Outcome<'t>> {
        let in_lap = self
            .inference
            .variables
            .iter()
            .rev()
            .take_while(|variable| self.is_in_lap(variable.name));
        in_lap.filter_map(|variable| match &variable.fact {
            Some(Fact::Outcome(outcome)) => Some(outcome),
            _ => None,
        })
    }

    /// Whether each lap has a variable of this name of its own.
    pub(super) fn is_declared_in_lap(&self, name: &str) -> bool {
        self.variable(name)
            .is_some_and(|variable| variable.declared && self.is_in_lap(variable.name))
    }

    pub(super) fn is_in_lap(&self, token: &Token) -> bool {
        self.open_loops.last().is_some_and(|open| token.position >= open.keyword.position)
    }
}
