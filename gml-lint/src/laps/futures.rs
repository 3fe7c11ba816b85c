//! Awaiting a future, and the combinators that wrap one.

use gml_syntax::known::{Form, Kind};

use super::calls::Operands;
use super::machine::{Machine, Run, Stop};
use super::options::polled;
use super::value::{Shape, Value};
use crate::index::Target;
use crate::tree::*;
use crate::words;

impl<'w> Machine<'_, 'w> {
    /// A future that cannot be seen into waits.
    pub fn awaited(&mut self, at: ExprId) -> Run {
        self.step()?;
        let function = self.function();
        match &function[at] {
            Expr::Call(call) if call.form == Form::Awaited => self.eval(at),
            Expr::Closure(closure) if closure.is_async => self.body(closure.body),
            Expr::Borrow { place, .. } | Expr::Deref(place) => self.awaited(*place),
            Expr::Local(local) if self.frame == 0 && *local < self.subject.looped.first_local => {
                self.held(at, *local)
            }
            Expr::Local(local) if self.stored(self.slot(*local)).is_none() => {
                self.awaited(function.value_of(*local).ok_or(Stop::Waits)?)
            }
            _ => Err(Stop::Waits),
        }
    }

    /// A future that was made before the loop waits, unless it is the cause.
    fn held(&mut self, at: ExprId, variable: LocalId) -> Run {
        let function = self.function();
        let mut future = function.value_of(variable).ok_or(Stop::Waits)?;
        let call = loop {
            future = match &function[future] {
                Expr::Local(local) => function.value_of(*local).ok_or(Stop::Waits)?,
                Expr::Call(call) if call.name == "pin" && call.arguments.len() == 1 => {
                    call.arguments[0]
                }
                Expr::Call(call) => break call,
                _ => return Err(Stop::Waits),
            };
        };
        self.entry = call.at;
        let operands = Operands { receiver: Some(self.operand(at)?), arguments: Vec::new() };
        self.meet_held(future, call, &operands).ok_or(Stop::Waits)
    }

    /// It is `None` if the call does not run another future.
    pub fn combinator(&mut self, at: ExprId, call: &'w Call) -> Run<Option<Value>> {
        if let Some(future) = words::future_run_by(call) {
            return Ok(Some(match self.awaited(future) {
                Ok(value) if call.name == "now_or_never" => Value::wrapped("Some", value),
                Err(Stop::Waits) if call.name == "now_or_never" => Value::plain("None"),
                other => other?,
            }));
        }
        if call.form != Form::Awaited {
            return Ok(None);
        }
        let is_timeout =
            self.index.callee(self.function_id(), at).target == Target::Known(Kind::Timeout);
        let value =
            match (call.name.as_str(), &words::wrapped_futures(call)[..], &call.arguments[..]) {
                (_, [future], _) if is_timeout => self.timeout(at, call, *future)?,
                ("select", futures @ [_, _], _) => {
                    let side = self.pick(at, 2)?;
                    let pair =
                        [(position(0), self.racing(futures[side])?), (position(1), self.fresh(at))];
                    Value::wrapped(
                        ["Left", "Right"][side],
                        Value::of(Shape::Variant(TUPLE.into(), pair.into())),
                    )
                }
                (name, [future], _) if name == "pin" || words::FUTURE_WRAPPERS.contains(&name) => {
                    self.awaited(*future)?
                }
                ("ready", [], [value]) if call.receiver.is_none() => self.eval(*value)?,
                ("poll_fn", [], [poll]) => {
                    let poll = self.eval(*poll)?;
                    let poll = polled(self.apply(at, &poll, vec![Value::UNIT])?);
                    match &poll.shape {
                        Shape::Variant(name, _) if *name == "Ready" => poll.content(),
                        _ => return Err(Stop::Waits),
                    }
                }
                (name, [], _)
                    if !words::has(name, &["spawn", "join", "select", "race", "unblock"])
                        || name.starts_with("join_next") =>
                {
                    return Ok(None);
                }
                _ => return Err(Stop::Waits),
            };
        Ok(Some(value))
    }

    /// Either the deadline or the future has to be the cause.
    fn timeout(&mut self, at: ExprId, call: &'w Call, future: ExprId) -> Run {
        if let ("timeout_at", None) = (call.name.as_str(), call.receiver) {
            let operands =
                Operands { receiver: None, arguments: self.values(&call.arguments[..1])? };
            self.note_entry(call);
            if let Some(elapsed) = self.meet(at, call, &operands) {
                return Ok(elapsed);
            }
        }
        Ok(Value::wrapped("Ok", self.racing(future)?))
    }

    /// Awaits a future that has a rival, which takes time unless this one is the cause.
    fn racing(&mut self, future: ExprId) -> Run {
        let uses = self.cause_uses;
        let value = self.awaited(future)?;
        if self.cause_uses > uses { Ok(value) } else { Err(Stop::Waits) }
    }
}
