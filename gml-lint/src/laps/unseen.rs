//! Calls and macros whose code cannot be seen. Doubt is silence: each is assumed to do whatever
//! would excuse the loop, as far as its name and its operands allow.

use gml_syntax::known::Form;

use super::Gives;
use super::calls::Operands;
use super::machine::{Machine, Run, Stop};
use super::memory::{Operand, Place, Slot};
use super::value::{Shape, Value};
use crate::index::Target;
use crate::tree::*;
use crate::words;

/// The calls that look at what another task or thread can change.
const POLLING: &[&str] = &[
    "load",
    "try_wait",
    "is_finished",
    "is_cancelled",
    "is_closed",
    "has_changed",
    "exists",
    "strong_count",
];

/// Whether a call looks like one that only fetches a value. Outside async code, it may still block.
pub fn is_a_getter(call: &Call) -> bool {
    call.is_in_async
        && call.form == Form::Plain
        && call.receiver.is_some()
        && call.arguments.is_empty()
}

impl Machine<'_, '_> {
    pub fn unseen(&mut self, at: ExprId, call: &Call, operands: &Operands) -> Run {
        let name = call.name.as_str();
        let forwards = words::starts(name, words::FORWARDING);
        let namesakes = &self.index.callee(self.function_id(), at).namesakes;
        if !forwards
            && !words::is_instant(name)
            && namesakes.iter().any(|it| self.index.summary(*it).waits)
        {
            return Err(Stop::Waits);
        }
        // Whoever is told of the end is likely to stop this task.
        if forwards && operands.arguments.iter().any(|it| self.involves_end(it)) {
            return Err(Stop::Leaves);
        }
        if let Some(answer) = self.parsed_again(at, call, operands) {
            return Ok(answer);
        }
        let is_given_result = operands.arguments.iter().any(|it| self.involves_cause(it));
        let is_in_doubt = self.is_in_doubt(call, operands);
        let is_instant =
            call.form == Form::Plain && (words::is_instant(name) || POLLING.contains(&name));
        let result = self.derive((call.name, &call.qualifier, call.variable), operands.values());

        let mut has_changed = self.lend(at, &operands.arguments);
        if let Some(receiver) =
            operands.receiver.as_ref().filter(|_| !is_instant && !words::only_reads(name))
        {
            if words::starts(name, words::RENEWING) {
                self.renew(at, receiver);
            } else if receiver.is_mutable
                || words::changes_its_receiver(name)
                || words::has(name, words::SIGNALLING)
            {
                self.touch(at, receiver);
            }
            has_changed |= receiver.is_mutable || words::changes_its_receiver(name);
        }
        let varies = has_changed
            || call.form == Form::Awaited
            || call.variable.is_some() && !is_instant
            || words::varies(call)
            || call.is_matched
                && call.receiver.is_none()
                && !call.is_of_type()
                && !words::only_reads(name);

        // A callback that is given the error may well be the backoff.
        let only_reports = self.is_handling
            && call.variable.is_none()
            && (is_given_result || forwards || call.form == Form::Plain);

        let has_met = self.met().is_some();
        let effects = &mut self.state.effects;
        effects.may_wait |=
            (call.form == Form::Awaited || !call.is_in_async && !is_instant) && !only_reports;
        effects.works |= has_changed || !is_instant && (varies || !is_a_getter(call));
        effects.polls |= POLLING.contains(&name);
        effects.signals |=
            has_met && words::has(name, words::SIGNALLING) && !is_instant && !is_given_result;

        let result = if varies { self.fresh(at).tainted_if(result.is_from_cause) } else { result };
        // Whoever is sent a failure, or a reaction to a shutdown, may well hang up. No data would do no harm.
        let may_hang_up = operands.arguments.iter().any(|it| self.involves_failure(it))
            || self.is_handling && self.met().is_some_and(|met| met.cause.comes_with_flags);
        Ok(if forwards {
            self.fresh(at).tainted_if(may_hang_up)
        } else {
            result.tainted_if(is_in_doubt).worked_for_if(!is_instant)
        })
    }

    /// Whether the answer may depend on the cause, though the call is not given its result.
    fn is_in_doubt(&self, call: &Call, operands: &Operands) -> bool {
        let Some(met) = &self.state.cause else { return false };

        let asks_others =
            call.name == "load" || words::starts(&call.name, &["is", "has", "should"]);
        // What cancels a token or runs a timer out is likely to show in flags and clocks too.
        let may_be_told = self.state.effects.signals || met.cause.gives == Gives::Ready;
        // As in `None => Bytes::new()`, which a later test may take for the end.
        let stands_in = self.is_handling
            && call.is_of_type()
            && call.arguments.is_empty()
            && !words::reads_the_clock(&call.name);
        stands_in
            || self.given(operands).any(|it| self.is_source(&it) || self.is_changed_buffer(&it))
            || met.cause.comes_with_flags && POLLING.contains(&call.name.as_str())
            || may_be_told && (asks_others || words::reads_the_clock(&call.name))
            || operands
                .arguments
                .iter()
                .any(|it| self.captures(it).iter().any(|it| self.involves_cause(&it.value)))
    }

    /// Whatever unseen code can reach by `&mut` may have changed. It is true if there is any such thing.
    pub fn lend(&mut self, at: ExprId, arguments: &[Value]) -> bool {
        let mut has_lent = false;
        for argument in arguments {
            let (operand, captured) = (self.operand_of(argument.clone()), self.captures(argument));
            for changed in captured.iter().filter(|it| it.is_mutable) {
                self.touch(at, changed);
                has_lent = true;
            }
            if operand.is_mutable {
                self.renew(at, &operand);
                has_lent = true;
            }
        }
        has_lent
    }

    /// The variables that a closure uses, if the value is one.
    fn captures(&self, value: &Value) -> Vec<Operand> {
        let Shape::Closure(at, frame) = self.load(value.clone()).shape else { return Vec::new() };
        let Some(function) = self.frames.get(frame).map(|it| self.index.function(*it)) else {
            return Vec::new();
        };
        let Some(Expr::Closure(closure)) = function.exprs.get(at.0 as usize) else {
            return Vec::new();
        };
        let operand = |(_, local): (ExprId, LocalId)| {
            let place = Place { slot: Slot { frame, local }, fields: Vec::new() };
            let is_mutable = !closure.is_move
                && (function[local].is_mutable || function[local].is_mutable_reference);
            self.operand_of(Value::of(Shape::Reference { place, is_mutable }))
        };
        function.captures(closure).map(operand).collect()
    }

    pub fn unknown_macro(&mut self, at: ExprId, name: Name, arguments: &[ExprId]) -> Run {
        let affects_control = self.index.macro_affects_control(name);
        let arguments = self.values(arguments)?;
        let is_given_result = arguments.iter().any(|it| self.involves_cause(it));
        if affects_control.unwrap_or(is_given_result || self.is_handling) {
            return Err(Stop::Leaves);
        }
        if affects_control.is_none() {
            (self.state.effects.may_wait, self.state.effects.works) = (true, true);
        }
        self.lend(at, &arguments);
        Ok(self.fresh(at).tainted_if(is_given_result))
    }

    /// A call whose result is thrown away is there for what it does, most likely to its receiver.
    pub fn note_discarded(&mut self, statement: ExprId) -> Run<()> {
        let function = self.function();
        let at = if let Expr::Try(inner) = function[statement] { inner } else { statement };
        let Expr::Call(call) = &function[at] else { return Ok(()) };
        let works = match self.index.callee(self.function_id(), at).target {
            Target::Function(callee) => self.index.summary(callee).calls_unseen,
            Target::Unseen => {
                !matches!(call.name.as_str(), "drop" | "store")
                    && !words::KEEPING_EMPTY.contains(&call.name.as_str())
            }
            _ => false,
        };
        self.state.effects.works |= works;
        if !works || self.state.cause.is_some() {
            return Ok(());
        }
        for used in call.receiver.iter().chain(&call.arguments) {
            if function.text_of(*used).is_some() {
                let operand = self.operand(*used)?;
                self.touch(at, &operand);
            }
        }
        Ok(())
    }
}
