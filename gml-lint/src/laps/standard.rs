//! The parts of std that only move values about, or measure them.

use super::calls::Operands;
use super::machine::{Machine, Round, Run, Stop};
use super::memory::{Operand, Place};
use super::value::{Shape, Value, mix};
use crate::tree::*;
use crate::words;

/// The types whose `new` is empty.
const COLLECTIONS: &[&str] = &["String", "Vec", "VecDeque", "BytesMut", "ReadBuf"];

fn is_an_ordering(value: &Value) -> bool {
    matches!(&value.shape, Shape::Variant(name, _) if ["Relaxed", "Acquire", "Release", "SeqCst"].contains(&name.as_str()))
}

impl Machine<'_, '_> {
    /// It is `None` if the call is none of those.
    pub fn of_std(&mut self, at: ExprId, call: &Call, operands: &Operands) -> Run<Option<Value>> {
        if let Some(receiver) = &operands.receiver {
            return self.method_of_std(at, call, receiver, &operands.arguments);
        }
        if let Some(variable) = call.variable {
            let function = self.read(&Place { slot: self.slot(variable), fields: Vec::new() });
            let is_seen = matches!(self.load(function.clone()).shape, Shape::Closure(..));
            return is_seen
                .then(|| self.apply(at, &function, operands.arguments.clone()))
                .transpose();
        }
        let owner = call.qualifier.last().map_or("", |it| it.as_str());
        Ok(Some(match (owner, call.name.as_str(), &operands.arguments[..]) {
            (
                _,
                "exit"
                | "_exit"
                | "abort"
                | "unreachable_unchecked"
                | "resume_unwind"
                | "panic_any",
                _,
            ) => {
                return Err(Stop::Leaves);
            }
            (_, "drop", [_]) => Value::UNIT,
            (_, "min", [left, right]) if self.is_zero(left) || self.is_zero(right) => {
                Value::literal(Literal::Int(0))
                    .tainted_if(self.involves_cause(left) || self.involves_cause(right))
            }
            ("Pin" | "Box" | "Arc" | "Rc", "new" | "new_unchecked" | "pin" | "clone", [inner]) => {
                inner.clone()
            }
            (owner, "new" | "with_capacity", _) if COLLECTIONS.contains(&owner) => {
                Value::literal(Literal::Empty)
            }
            (_, "stdin", []) => Value::unknown(mix("stdin")),
            ("mem", "take" | "replace", [target, rest @ ..]) => {
                let target = self.operand_of(target.clone());
                self.assign(at, &target, rest.first().cloned().unwrap_or_else(|| self.fresh(at)));
                target.value
            }
            ("String" | "str" | "", name @ ("from_utf8" | "from_utf8_lossy"), [bytes])
                if self.load(bytes.clone()).as_literal() == Some(Literal::Empty) =>
            {
                if name == "from_utf8" {
                    Value::wrapped("Ok", bytes.clone())
                } else {
                    bytes.clone()
                }
            }
            ("serde_json", "from_str" | "from_slice", [text]) if self.is_empty_read(text) => {
                Value::wrapped("Err", self.derive(at, [text])).tainted_if(true)
            }
            _ => return Ok(None),
        }))
    }

    fn method_of_std(
        &mut self,
        at: ExprId,
        call: &Call,
        receiver: &Operand,
        arguments: &[Value],
    ) -> Run<Option<Value>> {
        let (name, value) = (call.name.as_str(), &receiver.value);
        let (is_empty, zero) =
            (value.as_literal() == Some(Literal::Empty), Value::literal(Literal::Int(0)));
        let result = match (name, arguments, &value.shape) {
            ("clone" | "to_owned", [], _) => value.clone(),
            ("get_mut", [], _) => receiver.as_reference(true),
            (_, [], _) if words::is_view(name) => {
                self.state.effects.polls |= name == "borrow";
                // The last value of a watch may well be the one that says to stop.
                if name == "borrow"
                    && self.state.cause.as_ref().is_some_and(|met| met.cause.comes_with_flags)
                {
                    return Ok(Some(self.derive(name, [value]).tainted_if(true)));
                }
                receiver.as_reference(receiver.is_mutable || name.ends_with("_mut"))
            }
            ("kind" | "into", [], Shape::Error { .. }) => value.clone(),
            ("raw_os_error", [], Shape::Error { .. }) => Value::wrapped("Some", value.clone()),
            ("min", [other], _) if self.is_zero(value) || self.is_zero(other) => {
                zero.tainted_if(self.involves_cause(other))
            }
            // A queue that nothing refills is empty.
            ("try_iter", [], _) => {
                self.state.effects.polls = true;
                Value::literal(Literal::Empty)
            }
            ("len", [], _) => return Ok(Some(self.length(receiver))),
            ("is_empty", [], _) => {
                // A test of the buffer just after a read may be the author's test for the end.
                let length = self.length(receiver).tainted_if(self.is_buffer(receiver));
                Value::bool(self.are_equal(&length, &zero)).tainted_if(length.is_from_cause)
            }
            ("clear", [], _) if !self.is_source(receiver) => {
                self.assign(at, receiver, Value::literal(Literal::Empty));
                Value::UNIT
            }
            ("pop" | "pop_front" | "pop_back", [], _)
                if value.symbol().is_none_or(|it| !it.is_new) =>
            {
                self.assume_empty(receiver)?;
                // Whatever else the lap has asked of the queue, such as `peek`, may have said otherwise.
                if !is_empty {
                    self.touch(at, receiver);
                }
                Value::plain("None")
            }
            ("store", [new, ordering], _) if is_an_ordering(ordering) => {
                let is_a_change = self.fingerprint(new) != self.fingerprint(value);
                self.state.effects.works |= is_a_change && self.round != Round::First;
                self.state.effects.signals |= self.met().is_some();
                self.assign(at, receiver, new.clone());
                Value::UNIT
            }
            ("load", [ordering], Shape::Literal(_)) if is_an_ordering(ordering) => value.clone(),
            (_, _, _) if is_empty && words::KEEPING_EMPTY.contains(&name) => value.clone(),
            ("get", [range], _) if self.is_empty_read(range) => {
                Value::wrapped("Some", range.clone())
            }
            ("parse", [], _) if is_empty => Value::wrapped("Err", self.derive(name, [value])),
            (
                "next" | "first" | "last" | "strip_prefix" | "strip_suffix" | "split_once" | "find",
                _,
                _,
            ) if is_empty => Value::plain("None"),
            ("starts_with" | "ends_with" | "contains" | "eq_ignore_ascii_case", [_], _)
                if is_empty =>
            {
                Value::bool(false)
            }
            ("advance" | "consume", [length], _) if self.is_zero(length) => Value::UNIT,
            // A buffer or a decoder that is fed no bytes stays as it is.
            (_, [bytes], _)
                if receiver.is_mutable
                    && self.is_empty_read(bytes)
                    && !words::starts(name, words::FORWARDING) =>
            {
                self.note_unfilled(receiver);
                self.fresh(at).tainted_if(true)
            }
            _ => return Ok(None),
        };
        Ok(Some(result.tainted_if(value.is_from_cause)))
    }

    /// Ends the path if it has found the queue not to be empty.
    pub fn assume_empty(&mut self, queue: &Operand) -> Run<()> {
        let length = self.length(queue);
        let is_empty = self.is_zero(&length) || self.assume(&length, mix(Literal::Int(0)));
        if is_empty { Ok(()) } else { Err(Stop::Impossible) }
    }

    fn is_zero(&self, value: &Value) -> bool {
        self.load(value.clone()).as_literal() == Some(Literal::Int(0))
    }

    fn is_empty_read(&self, value: &Value) -> bool {
        self.involves_cause(value) && self.load(value.clone()).as_literal() == Some(Literal::Empty)
    }

    fn length(&self, operand: &Operand) -> Value {
        if operand.value.as_literal() == Some(Literal::Empty) || self.has_ended(operand) {
            return Value::literal(Literal::Int(0))
                .tainted_if(operand.value.is_from_cause || self.is_source(operand));
        }
        self.derive("len", [&operand.value])
            .tainted_if(self.state.cause.as_ref().is_some_and(|met| met.cause.is_of_set))
    }
}
