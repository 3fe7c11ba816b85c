//! Calls: what each is handed to, and what a known one does when it is not the cause.

use gml_syntax::known::{Form, Kind};

use super::machine::{Machine, Run, Stop};
use super::memory::Operand;
use super::value::{Shape, Value};
use crate::index::Target;
use crate::tree::*;
use crate::words;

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

    /// All that a call is given, with references followed.
    pub fn given(&self, operands: &Operands) -> impl Iterator<Item = Operand> {
        operands
            .arguments
            .iter()
            .map(|it| self.operand_of(it.clone()))
            .chain(operands.receiver.clone())
    }

    pub fn call(&mut self, at: ExprId, call: &'w Call) -> Run {
        let target = self.index.callee(self.function_id(), at).target;
        if !matches!(target, Target::Function(_))
            && let Some(value) = self.combinator(at, call)?
        {
            return Ok(value);
        }
        let operands = self.operands(call)?;
        self.note_entry(call);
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
        let value = if let Target::Function(callee) = target {
            self.call_function(at, call, callee, &operands)?
        } else if let Some(value) = self.seek_in_implementations(at, call, &operands)? {
            value
        } else if let Some(failure) = self.meet(at, call, &operands) {
            failure
        } else {
            self.without_cause(at, call, target, &operands)?
        };
        // A parser may fail for want of input, which is what leads to the read.
        let is_parser =
            call.form == Form::Plain && call.is_matched && words::has(&call.name, words::PARSING);
        let value = value.fallible_if(is_parser && self.subject.reads);
        if self.state.cause.is_none() && call.form == Form::Plain {
            self.state.answers.push((self.question(at, &operands), value.clone()));
        }
        Ok(value)
    }

    /// Records the call, if it is written in the loop itself, for a finding to point at.
    pub fn note_entry(&mut self, call: &Call) {
        if self.frames.len() == 1 {
            self.entry = call.at;
        }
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
            // A sink or a service that is not the cause has room.
            Target::Unseen if call.name == "poll_ready" => {
                Ok(Value::wrapped("Ready", Value::wrapped("Ok", Value::UNIT)))
            }
            _ if call.form == Form::Polled => {
                // `Pending` is a wait only once a `poll` function has returned it.
                self.state.effects.polls |= words::starts(&self.subject.function.name, &["poll"]);
                Ok(Value::plain("Pending"))
            }
            Target::Known(Kind::Timer | Kind::Event) if self.function().is_for_no_time(call) => {
                self.state.effects.polls = true;
                Ok(self.derive(at, operands.values()))
            }
            Target::Known(Kind::Lock) => {
                let is_sure = self.index.callee(self.function_id(), at).is_surely_a_lock(call);
                self.state.effects.polls |= is_sure;
                self.state.effects.may_wait |= !is_sure;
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
                operands.receiver.iter().try_for_each(|queue| self.assume_empty(queue))?;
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
}
