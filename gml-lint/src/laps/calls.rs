//! Calls: what each is handed to, and the parts of std that only move values about.

use gml_syntax::known::{Form, Kind};

use super::machine::{Machine, Run, Stop};
use super::memory::Operand;
use super::value::{Shape, Value, mix};
use crate::index::Target;
use crate::tree::*;
use crate::words;

/// The types whose `new` is empty.
const COLLECTIONS: &[&str] = &["String", "Vec", "VecDeque", "BytesMut"];

/// The methods that give something empty for something empty.
#[rustfmt::skip]
const KEEPING_EMPTY: &[&str] = &[
    "bytes", "chars", "chunks", "enumerate", "into", "into_iter", "iter", "lines", "split_whitespace",
    "to_ascii_lowercase", "to_lowercase", "to_owned", "to_string", "to_uppercase", "to_vec", "trim", "trim_end",
    "trim_start",
];

pub struct Operands {
    pub receiver: Option<Operand>,
    pub arguments: Vec<Value>,
}

impl Operands {
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.receiver.iter().map(|it| &it.value).chain(&self.arguments)
    }
}

impl<'w> Machine<'_, 'w> {
    pub fn operands(&mut self, call: &Call) -> Run<Operands> {
        let receiver = call.receiver.map(|it| self.operand(it)).transpose()?;
        Ok(Operands { receiver, arguments: self.values(&call.arguments)? })
    }

    pub fn call(&mut self, at: ExprId, call: &'w Call) -> Run {
        let target = self.index.callee(self.function_id(), at).target;
        if !matches!(target, Target::Function(_))
            && let Some(value) = self.combinator(at, call)?
        {
            return Ok(value);
        }
        let operands = self.operands(call)?;
        if self.frames.len() == 1 {
            self.entry = call.at;
        }
        if call.form != Form::Awaited {
            // A type of the workspace may be inside an `Option`, and the variant tells which is meant.
            let is_variant =
                operands.receiver.as_ref().is_some_and(|it| it.value.symbol().is_none());
            if (is_variant || target == Target::Unseen)
                && let Some(value) = self.option_method(at, call, &operands)?
            {
                return Ok(value);
            }
            if target == Target::Unseen
                && let Some(value) = self.of_std(at, call, &operands)?
            {
                return Ok(value);
            }
        }
        if let Some(answer) = self.same_answer(at, call, &operands) {
            return Ok(answer);
        }
        let value = match target {
            Target::Function(callee) => self.call_function(at, call, callee, &operands)?,
            _ => match self.meet(at, call, &operands, call.form)? {
                Some(failure) => failure,
                None => self.without_cause(at, call, target, &operands)?,
            },
        };
        if self.state.cause.is_none() && call.form == Form::Plain {
            self.state.answers.push((self.site(at), value.clone()));
        }
        Ok(value)
    }

    /// What a call gives when it is not the cause.
    fn without_cause(
        &mut self,
        at: ExprId,
        call: &Call,
        target: Target,
        operands: &Operands,
    ) -> Run {
        match target {
            _ if call.form == Form::Polled => Ok(Value::plain("Pending")),
            Target::Known(Kind::Lock) => {
                self.state.effects.polls = true;
                Ok(operands
                    .receiver
                    .as_ref()
                    .map_or(Value::UNIT, |lock| lock.as_reference(call.name != "read")))
            }
            Target::Known(Kind::Yield) => {
                self.state.effects.yields = true;
                Ok(Value::UNIT)
            }
            // The permit of a lap that fails is given back, so it does not slow such laps down.
            Target::Known(Kind::Permit) => {
                self.state.effects.works = true;
                Ok(self.fresh(at))
            }
            // A queue that nothing refills is empty.
            Target::Known(Kind::TryReceive) => {
                self.state.effects.polls = true;
                Ok(Value::wrapped("Err", Value::plain("Empty")))
            }
            Target::Known(Kind::Readiness) => self.readiness(at, operands),
            Target::Known(Kind::Write) | Target::Unseen => self.unseen(at, call, operands),
            _ => Err(Stop::Waits),
        }
    }

    /// Calls a closure, a variant's constructor or a function that is known only by its path.
    pub fn apply(&mut self, at: ExprId, function: &Value, arguments: Vec<Value>) -> Run {
        const DEEPEST: usize = 8;
        let function = self.load(function.clone());
        match (&function.shape, &arguments[..]) {
            (&Shape::Closure(code, frame), _)
                if frame < self.frames.len() && self.closures < DEEPEST =>
            {
                let Some(Expr::Closure(closure)) =
                    self.index.function(self.frames[frame]).exprs.get(code.0 as usize)
                else {
                    return Err(Stop::Leaves);
                };
                let outer = (self.frame, self.context, self.closures);
                (self.frame, self.context, self.closures) =
                    (frame, self.site(at), self.closures + 1);
                let mut parameters = closure.parameters.iter().zip(arguments);
                let bound = parameters.try_for_each(|(pattern, value)| self.bind(pattern, value));
                let result = bound.and_then(|()| self.body(closure.body));
                (self.frame, self.context, self.closures) = outer;
                result
            }
            (Shape::Variant(name, _), [content]) => Ok(Value::wrapped(name, content.clone())),
            _ => Ok(self.derive(self.fingerprint(&function), &arguments)),
        }
    }

    fn of_std(&mut self, at: ExprId, call: &Call, operands: &Operands) -> Run<Option<Value>> {
        if let Some(receiver) = &operands.receiver {
            return self.method_of_std(at, call, receiver, &operands.arguments);
        }
        if let Some(variable) = call.variable {
            let function =
                self.read(&super::memory::Place { slot: self.slot(variable), fields: Vec::new() });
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
            ("String", "from_utf8_lossy", [bytes])
                if self.load(bytes.clone()).as_literal() == Some(Literal::Empty) =>
            {
                bytes.clone()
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
                receiver.as_reference(receiver.is_mutable || name.ends_with("_mut"))
            }
            ("kind" | "into", [], Shape::Error { .. }) => value.clone(),
            ("raw_os_error", [], Shape::Error { .. }) => Value::wrapped("Some", value.clone()),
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
            ("pop" | "pop_front" | "pop_back", [], _) if !self.has_refilled(receiver) => {
                let length = self.length(receiver);
                if !is_empty && !self.assume(&length, mix(Literal::Int(0))) {
                    return Err(Stop::Impossible);
                }
                Value::plain("None")
            }
            (_, _, _) if is_empty && KEEPING_EMPTY.contains(&name) => value.clone(),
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
            (
                "extend" | "extend_from_slice" | "push_str" | "put_slice" | "advance" | "consume",
                [added],
                _,
            ) if matches!(
                self.load(added.clone()).as_literal(),
                Some(Literal::Empty | Literal::Int(0))
            ) =>
            {
                self.note_unfilled(receiver);
                Value::UNIT
            }
            _ => return Ok(None),
        };
        Ok(Some(result.tainted_if(value.is_from_cause)))
    }

    fn length(&self, operand: &Operand) -> Value {
        if operand.value.as_literal() == Some(Literal::Empty) || self.is_ended_stream(operand) {
            return Value::literal(Literal::Int(0))
                .tainted_if(operand.value.is_from_cause || self.is_source(operand));
        }
        self.derive("len", [&operand.value])
    }

    /// Whether the lap has changed this queue, so that it need not be empty.
    fn has_refilled(&self, queue: &Operand) -> bool {
        queue.value.symbol().is_some_and(|symbol| symbol.is_new || symbol.version != 0)
    }
}
