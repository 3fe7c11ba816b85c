//! What assertions, unknown macros and unknown calls do with the results that they are given.

use super::Inference;
use super::futures::Kind;
use super::outcomes::Layer;
use super::places::without_prefixes;
use super::progress::{Progress, Question};
use super::values::Value;
use crate::flow::Flows;
use crate::lower::calls::arguments_in;
use crate::syntax::{Macro, Node};
use crate::tokens::{Token, visit};

impl<'t> Inference<'t> {
    /// If this macro is an assertion, the path goes on only where it holds. Its `arguments` have this value.
    pub fn asserted(&mut self, call: &Macro<'t>, arguments: Value<'t>, out: &mut Flows<'t>) {
        let mut arguments =
            if let Value::Tuple(all) = arguments { all } else { vec![arguments] }.into_iter();
        let (first, second) =
            (arguments.next().unwrap_or_default(), arguments.next().unwrap_or_default());
        // To fail an assertion is to leave the loop, so it tells no failure that could go round.
        let only_reports = std::mem::replace(&mut self.only_reports, true);
        let condition = match call.name.text() {
            "assert_eq" => self.compare(first, "==", second, out),
            "assert_ne" => self.compare(first, "!=", second, out),
            _ => first,
        };
        let split = self.split(condition);
        self.only_reports = only_reports;
        self.enter(&split.yes, None, out);

        // Released versions took any assertion that names a read's length and zero to rule that length out.
        let tokens = call.delimiters.inside();
        let mut named = Vec::new();
        for name in tokens.iter().filter(|token| token.is_name()) {
            named.extend(self.value_of(name.text()).outcomes());
        }
        let names_length = named
            .iter()
            .any(|&of| self.callee(of).kind == Kind::Read && of.layer == Layer::Payload);
        let is_zero = |token: &Token| {
            token.is_word("is_empty") || token.literal().is_some_and(|text| text == "0")
        };
        if !call.name.is_word("assert_eq") && names_length && tokens.iter().any(is_zero) {
            self.advance(Progress::PRESUMED, out);
        }
    }

    /// An unknown macro may test the awaits and the results that it is given, so it is trusted to.
    pub fn handed_to_macro(&mut self, call: &Macro<'t>, awaits: bool, out: &mut Flows<'t>) {
        let mut named = Vec::new();
        visit(call.delimiters.inside(), &mut |_, rest| {
            named.extend(rest[0].is_name().then_some(&rest[0]))
        });
        let mut progress = if awaits { Progress::SURE } else { Progress::NONE };
        for name in named {
            self.presume_if_reassigned(name.text(), false, out);
            let value = self.read(name);
            for value in value.alternatives() {
                let Value::Outcome(of) = *value else { continue };
                let trusted = match of.layer {
                    Layer::Timeout | Layer::Result
                        if self.callee(of).kind != Kind::Permit || of.is_direct =>
                    {
                        Progress::SURE
                    }
                    Layer::Payload if self.callee(of).ends_inside() => self.unless_tested(of),
                    _ => Progress::NONE,
                };
                progress = self.formulas.max(progress, trusted);
            }
        }
        self.advance(progress, out);
        self.lend_named(&|name| call.delimiters.mentions(name.text()));
        for index in 0..self.variables.len() {
            if self.variables[index].is_in_template {
                self.disturb(&[self.variables[index].name.text()]);
            }
        }
    }

    /// A `macro_rules!`, which can reach only those variables in scope that it names.
    pub fn defined_macro(&mut self, rules: &Token) {
        for variable in &mut self.variables {
            variable.is_in_template |= rules.mentions(variable.name.text());
        }
    }

    /// A call that can end the loop is trusted to test what it is given, where only a warning is at stake.
    pub fn handed_to_call(&mut self, arguments: &Node<'t>, out: &mut Flows<'t>) {
        for argument in arguments_in(arguments) {
            let [Node::Path([name])] = without_prefixes(argument) else { continue };
            let may_tell_end = match self.value_of(name.text()) {
                Value::Outcome(of) => of.layer == Layer::Payload && self.callee(of).ends_inside(),
                value => matches!(value, Value::OneOf(_)),
            };
            if may_tell_end {
                let trusted = self.formulas.trusted(self.state.knowledge.progress);
                let can_end_loop = Question::DecidesExit([name.text()].into());
                let progress = self.formulas.choose(can_end_loop, trusted, Progress::NONE);
                self.advance(progress, out);
            }
        }
    }
}
