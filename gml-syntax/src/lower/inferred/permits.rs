//! A permit that outlives its lap makes a later lap wait.

use super::Inference;
use super::futures::Kind;
use super::names;
use super::outcomes::{Layer, Outcome};
use super::places::whole_place;
use super::progress::Progress;
use super::values::Value;
use crate::flow::Flows;
use crate::syntax::Node;
use crate::tokens::Token;

impl<'t> Inference<'t> {
    /// `receiver.call(arguments)`, which is given this value. A function has no receiver.
    pub fn keep_permit(
        &mut self,
        value: &Value<'t>,
        (receiver, call, arguments): (&[Node<'t>], &Token, &Node<'t>),
        out: &mut Flows<'t>,
    ) {
        // What is pushed to a collection of this lap is dropped with that.
        let is_dropped = !names::has_word(call.text(), &["spawn", "forget"])
            && whole_place(receiver).is_some_and(|place| !self.outlives_lap(&place));
        if names::has_word(call.text(), names::KEEPING_WORDS) && !is_dropped {
            if self.has_permit(value) {
                self.advance(Progress::SURE, out);
            }
            self.keep_permit_in(arguments, out);
        }
    }

    /// This code outlives the lap, with the variables that it names.
    pub(super) fn keep_permit_in(&mut self, code: &Node<'t>, out: &mut Flows<'t>) {
        let mut held = self.state.values.iter();
        if held
            .any(|(index, value)| self.has_permit(value) && code.names(self.variables[*index].name))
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
}
