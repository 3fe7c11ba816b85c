//! A permit that outlives its lap makes a later lap wait.

use super::Inference;
use super::futures::Kind;
use super::names;
use super::outcomes::{Layer, Outcome};
use super::progress::Progress;
use super::values::Value;
use crate::flow::Flows;
use crate::syntax::Node;
use crate::tokens::Token;

impl<'t> Inference<'t> {
    /// A value is given to the call of this name.
    pub fn keep_permit(&mut self, value: &Value<'t>, call: &Token, out: &mut Flows<'t>) {
        if !matches!(value, Value::Unknown | Value::Place(_))
            && names::has_word(call.text(), names::KEEPING_WORDS)
            && self.has_permit(value)
        {
            self.advance(Progress::SURE, out);
        }
    }

    fn has_permit(&self, value: &Value<'t>) -> bool {
        let is_permit = |of: &Outcome| {
            let callee = self.callee(*of);
            // That of async-lock is in no `Result`.
            callee.kind == Kind::Permit && (of.layer == Layer::Payload || callee.only_warns)
        };
        value.inner_outcomes().iter().any(is_permit)
    }

    /// A closure or an `async` block, which may change or keep the variables that it names.
    pub fn captured(&mut self, code: &Node<'t>, out: &mut Flows<'t>) {
        let is_named = |name: &Token| {
            code.contains(&|node| match node {
                Node::Path([variable]) => variable.is_same_name(name),
                Node::Rust(unread) => unread.mentions(name.text()),
                _ => false,
            })
        };
        self.forget(&|variable| variable.is_mutable && is_named(variable.name));
        let moves = matches!(code, Node::Plain(parts) if parts.iter().any(|part| matches!(part, Node::Rust(word) if word.is_word("move"))));
        if moves
            && self.state.values.iter().any(|(index, value)| {
                self.has_permit(value) && is_named(self.variables[*index].name)
            })
        {
            self.advance(Progress::SURE, out);
        }
    }
}
