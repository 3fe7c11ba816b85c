//! Meeting the cause, and what follows from it for its source.

use gml_syntax::known::{End, Kind};

use super::calls::Operands;
use super::cause::{Cause, Gives, Met, Site};
use super::machine::{Machine, Round, Run, Stop};
use super::memory::Operand;
use super::value::{Value, mix};
use crate::index::Target;
use crate::rules::DETECTORS;
use crate::tree::*;

impl<'w> Machine<'_, 'w> {
    /// What a call gives if it is the cause. A first lap that has none yet tries each that the rules offer.
    pub fn meet(&mut self, at: ExprId, call: &'w Call, operands: &Operands) -> Option<Value> {
        self.meet_at(at, call, operands, false)
    }

    /// The same for a future that this call made before the loop. The receiver is its variable.
    pub fn meet_held(&mut self, at: ExprId, call: &'w Call, operands: &Operands) -> Option<Value> {
        self.meet_at(at, call, operands, true)
    }

    fn meet_at(
        &mut self,
        at: ExprId,
        call: &'w Call,
        operands: &Operands,
        is_held: bool,
    ) -> Option<Value> {
        let first = operands.values().next().map(|it| self.load(it.clone()));
        let site = Site {
            subject: self.subject,
            function: self.function(),
            call,
            callee: self.index.callee(self.function_id(), at),
            is_held,
            is_new: first.is_none_or(|it| it.symbol().is_none_or(|symbol| symbol.is_new)),
        };
        let cause = match &self.state.cause {
            Some(met) => (met.detector.cause)(&site)
                .filter(|cause| self.key(cause, call, operands) == met.key),
            None if self.round == Round::First => self.choose_cause(at, &site, operands),
            None => None,
        };
        let (Some(cause), Some(met)) = (cause, &mut self.state.cause) else { return None };
        met.is_in_this_lap = true;
        self.cause_uses += 1;
        if cause.gives == Gives::End(End::OkZero)
            && let Some(buffer) = operands.arguments.last()
        {
            self.note_unfilled(&self.operand_of(buffer.clone()));
        }
        Some(cause.value(call.form))
    }

    fn choose_cause(
        &mut self,
        at: ExprId,
        site: &Site<'_, 'w>,
        operands: &Operands,
    ) -> Option<Cause> {
        let offers = DETECTORS.iter().filter_map(|detector| {
            let cause = (detector.cause)(site)?;
            Some(Met {
                detector,
                cause,
                function: self.function_id(),
                call: at,
                entry: self.entry,
                select: self.select,
                source: operands.receiver.as_ref().and_then(|it| it.place.clone()),
                buffer: None,
                key: self.key(&cause, site.call, operands),
                is_in_this_lap: true,
                evidence: Default::default(),
            })
        });
        let is_shown = |met: &Met| {
            self.shown.iter().flat_map(|(_, it)| &it.cause).any(|it| it.is_about_the_same_as(met))
        };
        let mut offers: Vec<_> = offers.filter(|met| !is_shown(met)).collect();
        let way = self.search.choose(offers.len() + 1);
        self.state.cause = (way < offers.len()).then(|| offers.swap_remove(way));
        self.state.cause.as_ref().map(|met| met.cause)
    }

    fn key(&self, cause: &Cause, call: &Call, operands: &Operands) -> u64 {
        match operands.receiver.as_ref().and_then(|it| it.value.symbol()) {
            Some(source) if !cause.needs_same_call => source.identity,
            _ => {
                // A function's source is its first argument.
                let count = if cause.needs_same_call { usize::MAX } else { 1 };
                self.fingerprint(
                    &self.derive((call.name, &call.qualifier), operands.values().take(count)),
                )
            }
        }
    }

    /// A socket stays ready while the cause is its end or its failure. Any other waits.
    pub fn readiness(&mut self, at: ExprId, operands: &Operands) -> Run {
        let socket = operands.receiver.as_ref();
        match &self.state.cause {
            Some(_) if socket.is_some_and(|it| self.is_source(it)) && self.is_at_end_of_input() => {
            }
            None if self.round == Round::First => self.state.effects.may_wait = true,
            _ => return Err(Stop::Waits),
        }
        Ok(Value::made(mix(at)))
    }

    fn is_at_end_of_input(&self) -> bool {
        self.state.cause.as_ref().is_some_and(|met| met.cause.gives == Gives::End(End::OkZero))
    }

    pub fn is_source(&self, operand: &Operand) -> bool {
        self.state.cause.as_ref().is_some_and(|met| {
            let is_a_copy = operand.value.symbol().is_some_and(|it| it.identity == met.key);
            is_a_copy
                || met.cause.needs_same_call && met.source.is_some() && met.source == operand.place
        })
    }

    /// Whether the operand is the source, and has nothing left.
    pub fn has_ended(&self, operand: &Operand) -> bool {
        self.is_source(operand)
            && self.state.cause.as_ref().is_some_and(|met| {
                // A read that fails says nothing of what is left.
                !met.cause.needs_same_call
                    && matches!(
                        self.index.callee(met.function, met.call).target,
                        Target::Known(
                            Kind::Stream(_) | Kind::Channel(_) | Kind::Read(_) | Kind::TryReceive
                        )
                    )
            })
    }
}
