//! The buffer that a read has added nothing to, and what a parser makes of it.

use gml_syntax::known::Form;

use super::calls::Operands;
use super::machine::Machine;
use super::memory::Operand;
use super::value::{Shape, Value};
use crate::tree::*;
use crate::words;

impl Machine<'_, '_> {
    /// Records that a read, or a copy of what it read, has added nothing to this buffer.
    pub fn note_unfilled(&mut self, buffer: &Operand) {
        if let (Some(met), Some(place)) = (&mut self.state.cause, &buffer.place) {
            met.buffer = Some(place.clone());
            if let Shape::Literal(_) = buffer.value.shape {
                self.assign(ExprId(0), buffer, buffer.value.clone().tainted_if(true));
            }
        }
    }

    /// What a parser answered before a read that added nothing, it answers again.
    pub fn same_answer(&self, at: ExprId, call: &Call, operands: &Operands) -> Option<Value> {
        let buffer =
            self.state.cause.as_ref().filter(|met| !met.is_in_this_lap)?.buffer.as_ref()?;

        let has_buffer = call.form == Form::Plain
            && self.given(operands).any(|it| it.place.is_some_and(|place| place.contains(buffer)));
        let site = self.question(at, operands);
        self.state
            .answers
            .iter()
            .find(|(it, _)| has_buffer && *it == site)
            .map(|(_, answer)| answer.clone())
    }

    /// A hash of a call, and of the state that its operands are in now.
    pub fn question(&self, at: ExprId, operands: &Operands) -> u64 {
        let receiver = operands.receiver.as_ref().map(|it| it.as_reference(false));
        self.fingerprint(&self.derive(self.site(at), receiver.iter().chain(&operands.arguments)))
    }

    pub fn is_buffer(&self, operand: &Operand) -> bool {
        self.state
            .cause
            .as_ref()
            .is_some_and(|met| met.buffer.is_some() && met.buffer == operand.place)
    }

    /// A buffer that only reads have added to is as the lap before left it, and that lap went round.
    /// One that has been made, cleared or consumed since then may show the end.
    pub fn is_changed_buffer(&self, operand: &Operand) -> bool {
        self.is_buffer(operand)
            && operand.value.symbol().is_none_or(|it| it.is_new || it.version != 0)
    }

    /// What unseen code answers if it is given a buffer that is as the lap before left it.
    pub fn parsed_again(&self, at: ExprId, call: &Call, operands: &Operands) -> Option<Value> {
        let mut arguments = operands.arguments.iter().map(|it| self.operand_of(it.clone()));
        let buffer = arguments.find(|it| self.is_buffer(it) && !self.is_changed_buffer(it))?;
        if call.form != Form::Plain || words::starts(&call.name, words::FORWARDING) {
            return None;
        }
        if buffer.is_mutable {
            // A codec of tokio-util runs out of whole frames, and then leaves the rest alone.
            let no_frame = Value::wrapped("Ok", Value::plain("None")).tainted_if(true);
            return (call.name == "decode").then_some(no_frame);
        }
        // A parser that the lap has made starts afresh, but an older one may remember.
        let (parsers, inputs): (Vec<_>, Vec<_>) =
            self.given(operands).partition(|it| it.is_mutable);
        let answer = self.derive(self.site(at), inputs.iter().map(|it| &it.value));
        parsers
            .iter()
            .all(|it| it.value.symbol().is_some_and(|symbol| symbol.is_new))
            .then(|| answer.fallible_if(true))
    }
}
