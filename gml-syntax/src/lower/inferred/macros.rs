//! What assertions and unknown macros do with the results that they are given.

use super::Inference;
use super::futures::Kind;
use super::outcomes::Layer;
use super::progress::Progress;
use super::values::Value;
use crate::flow::Flows;
use crate::syntax::Macro;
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
        self.forget(&|variable| variable.is_mutable);
    }
}
