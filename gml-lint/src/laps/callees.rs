//! Calls to functions of the workspace. One is followed if it has to do with the cause, and is
//! otherwise taken from its summary.

use gml_syntax::known::Form;

use super::calls::Operands;
use super::machine::{Machine, Round, Run, Stop};
use super::memory::Operand;
use super::options::polled;
use super::unseen::is_a_getter;
use super::value::{Shape, Value, mix};
use crate::index::{Changes, DEPTH, ItemId};
use crate::tree::*;
use crate::words;

impl Machine<'_, '_> {
    pub fn call_function(
        &mut self,
        at: ExprId,
        call: &Call,
        id: ItemId,
        operands: &Operands,
    ) -> Run {
        let callee = self.index.function(id);
        let is_awaited = call.form == Form::Awaited;
        if callee.output.path.first().is_some_and(|it| *it == NEVER)
            && callee.is_async == is_awaited
        {
            return Err(Stop::Leaves);
        }
        if callee.is_async && !is_awaited {
            self.state.effects.works = true;
            self.lend(at, &operands.arguments);
            return Ok(self.fresh(at));
        }
        if is_awaited && !callee.is_async && !ends_in_its_future(callee) {
            return Err(Stop::Waits);
        }
        let is_about_cause = self.is_about_cause(callee, operands);
        if self.frames.len() <= DEPTH && (is_about_cause || self.is_handling) {
            return self.enter(at, id, operands);
        }
        if self.frames.len() <= DEPTH && self.is_accessor(id) {
            let outer = self.is_in_accessor;
            self.is_in_accessor |= self.frame == 0;
            let value = self.enter(at, id, operands);
            self.is_in_accessor = outer;
            return value;
        }
        if let Some(value) = self.seek(at, &[id], operands)? {
            return Ok(value);
        }
        Ok(self.summarised(at, call, id, operands)?.tainted_if(is_about_cause))
    }

    /// Whether a function is short, and only looks at its arguments. It is as good as written in the lap,
    /// so that `state.is_idle()` and a `match` on `state` agree.
    fn is_accessor(&self, id: ItemId) -> bool {
        const LONGEST: usize = 24;
        let function = self.index.function(id);
        function.has_self && function.exprs.len() <= LONGEST && {
            let summary = self.index.summary(id);
            !(summary.waits || summary.calls_unseen || summary.has_source)
                && summary.changes.is_nothing()
        }
    }

    /// The method of a trait may be any of its implementations, and so may lead to a cause in any.
    pub fn seek_in_implementations(
        &mut self,
        at: ExprId,
        call: &Call,
        operands: &Operands,
    ) -> Run<Option<Value>> {
        let callee = self.index.callee(self.function_id(), at);
        let is_run =
            |it: &ItemId| self.index.function(*it).is_async == (call.form == Form::Awaited);
        let is_of_trait = !callee.owner.is_empty() && callee.namesakes.iter().all(is_run);
        // Another receiver may be of another type, so the first lap's choice holds only for the same one.
        let receiver =
            operands.receiver.as_ref().and_then(|it| it.value.symbol()).map(|it| it.identity);
        let outer = self.context;
        self.context = mix((outer, receiver));
        let value = self.seek(at, if is_of_trait { &callee.namesakes } else { &[] }, operands);
        self.context = outer;
        value
    }

    /// Enters one of these to meet the cause there, or passes them by.
    fn seek(&mut self, at: ExprId, callees: &[ItemId], operands: &Operands) -> Run<Option<Value>> {
        let may_seek =
            self.state.cause.is_none() && self.round == Round::First && self.frames.len() <= DEPTH;
        let way = match self.picked(at) {
            None if may_seek && callees.iter().any(|it| self.index.summary(*it).has_source) => {
                Some(self.pick(at, callees.len() + 1)?)
            }
            picked => picked,
        };
        let Some(&callee) = way.and_then(|way| callees.get(way)) else { return Ok(None) };
        let value = self.enter(at, callee, operands)?;
        if self.state.cause.is_some() { Ok(Some(value)) } else { Err(Stop::Impossible) }
    }

    /// Whether the callee is given the cause's result, or uses its source or its buffer.
    fn is_about_cause(&self, callee: &Function, operands: &Operands) -> bool {
        let Some(met) = &self.state.cause else { return false };
        let uses = |operand: &Operand| {
            let Some(place) = &operand.place else { return false };
            [&met.source, &met.buffer].into_iter().flatten().filter(|it| place.contains(it)).any(
                |inner| {
                    let is_a_measure = callee.name == "is_empty" || callee.name == "len";
                    inner.fields.get(place.fields.len()).filter(|_| !is_a_measure).is_none_or(
                        |field| {
                            callee.all().any(
                                |(_, expr)| matches!(expr, Expr::Field(_, name) if name == field),
                            )
                        },
                    )
                },
            )
        };
        operands.values().any(|value| self.involves_cause(value))
            || self.given(operands).any(|it| uses(&it))
    }

    fn enter(&mut self, at: ExprId, id: ItemId, operands: &Operands) -> Run {
        let callee = self.index.function(id);
        let receiver = operands
            .receiver
            .as_ref()
            .map(|it| it.as_reference(callee[LocalId(0)].is_mutable_reference));
        let (outer, uses) = ((self.frame, self.context), self.cause_uses);
        (self.frame, self.context) = (self.frames.len(), self.site(at));
        self.frames.push(id);
        let mut parameters = callee
            .parameters
            .iter()
            .zip(receiver.into_iter().chain(operands.arguments.iter().cloned()));
        let bound = parameters.try_for_each(|(pattern, value)| self.bind(pattern, value));
        let result = bound.and_then(|()| self.body(callee.body)).map(|value| self.detached(value));
        let frame = self.frame;
        self.state.variables.retain(|(slot, _)| slot.frame != frame);
        self.frames.pop();
        (self.frame, self.context) = outer;
        let is_polled =
            matches!(&self.function()[at], Expr::Call(call) if call.form == Form::Polled);
        let result = if is_polled { polled(result?) } else { result? };
        Ok(result.tainted_if(self.cause_uses > uses))
    }

    /// The value, with nothing left in it that points into the frame that is ending.
    fn detached(&self, value: Value) -> Value {
        match &value.shape {
            Shape::Reference { place, .. } if place.slot.frame == self.frame => self.load(value),
            Shape::Closure(_, frame) if *frame == self.frame => Value::made(self.context),
            _ => value,
        }
    }

    fn summarised(&mut self, at: ExprId, call: &Call, id: ItemId, operands: &Operands) -> Run {
        let (callee, summary) = (self.index.function(id), self.index.summary(id));
        if summary.waits {
            return Err(Stop::Waits);
        }
        let is_quick = words::is_instant(&call.name) || is_a_getter(call) && !summary.varies;
        let is_busy = summary.awaits_unseen || summary.calls_unseen && !is_quick;
        let has_met = self.met().is_some();
        let effects = &mut self.state.effects;
        effects.may_wait |=
            summary.awaits_unseen || is_busy && !call.is_in_async && !self.is_handling;
        effects.works |= is_busy;
        effects.polls |= summary.polls;
        effects.signals |= summary.signals && has_met;
        let result = self.derive(id, operands.values());
        let mut has_changed = self.lend(at, &operands.arguments);
        if let Some(receiver) = operands.receiver.as_ref().filter(|_| callee.has_self) {
            has_changed |= !summary.changes.is_nothing();
            self.apply_changes(at, receiver, &summary.changes);
        }
        self.state.effects.works |= has_changed;
        let may_be_told = self.state.effects.signals
            || self.state.cause.as_ref().is_some_and(|met| met.cause.comes_with_flags);
        let is_stable = !(has_changed
            || summary.varies
            || summary.awaits_unseen
            || summary.polls && may_be_told);
        Ok(if is_stable {
            result.worked_for_if(summary.calls_unseen && !words::is_instant(&call.name))
        } else {
            self.fresh(at)
        })
    }

    fn apply_changes(&mut self, at: ExprId, receiver: &Operand, changes: &Changes) {
        let Changes::Fields(fields) = changes else { return self.renew(at, receiver) };
        for &(field, is_renewed) in fields {
            let place = receiver
                .place
                .as_ref()
                .map(|it| if receiver.is_element { it.clone() } else { it.field(field) });
            let field = Operand { place, ..receiver.clone() };
            if is_renewed { self.renew(at, &field) } else { self.touch(at, &field) }
        }
    }
}

/// Whether a function that is not `async` ends in the future that it gives, so that running it is awaiting that.
fn ends_in_its_future(function: &Function) -> bool {
    let Expr::Block(body) = &function[function.body] else { return false };
    body.tail.is_some_and(|tail| match &function[tail] {
        Expr::Call(call) => call.form == Form::Awaited,
        Expr::Closure(closure) => !closure.runs_elsewhere,
        _ => false,
    })
}
