//! Which kind of future an expression is, going by its names.

use super::facts::Fact;
use super::names::{self, Kind};
use crate::flow::Flows;
use crate::lower::Lowering;
use crate::lower::calls::Call;
use crate::syntax::{Node, last_name};
use crate::tokens::Token;

impl<'t> Lowering<'_, 't> {
    /// Lowers code that makes a future or an operation.
    pub(in crate::lower) fn future(&mut self, code: &[Node<'t>], out: &mut Flows<'t>) {
        let outer = std::mem::replace(&mut self.inference.in_future, true);
        self.code(code, out);
        self.inference.in_future = outer;
    }

    /// The call that a future is, its kind, and whether a timeout is round it.
    pub(super) fn classify(&self, future: &[Node<'t>]) -> Option<(&'t Token, Kind, bool)> {
        let call = Call::of(future)?;
        if let ([variable], None) = (call.path, call.arguments) {
            match self.fact_of(variable) {
                Some(Fact::Future(name, kind, has_timeout)) => {
                    return Some((name, kind, has_timeout));
                }
                // `next()` without an await looked as if it took something.
                Some(Fact::Outcome(taken)) if taken.kind == Kind::Take => {
                    return Some((call.name, Kind::Source, false));
                }
                _ => {}
            }
        }
        let kind = kind_of(&call);
        if kind != Kind::Timeout {
            return Some((call.name, kind, false));
        }
        // Crates differ on where the future goes. The duration may well have a timer's word in its name.
        let operands = call.each_argument().rev().chain([call.receiver]);
        let is_duration = |operand: &[Node]| matches!(operand, [Node::Path(path), ..] if path.iter().any(|name| name.is_word("Duration")));
        let futures = operands.filter(|operand| !is_duration(operand));
        let inner: Vec<_> = futures.filter_map(|operand| self.classify(operand)).collect();
        if inner.iter().any(|(name, ..)| names::CANCELLATIONS.contains(&name.text())) {
            return Some((call.name, Kind::Timer, false));
        }
        let last_is_future = call.each_argument().count() > 1;
        let inner = inner
            .iter()
            .find(|(_, kind, _)| !matches!(kind, Kind::Other | Kind::Timer))
            .or(inner.first().filter(|_| last_is_future));
        Some(inner.map_or((call.name, Kind::Other, true), |&(name, kind, _)| (name, kind, true)))
    }

    /// What a variable with this value says, if it is a future that `names` knows.
    pub(super) fn future_fact(&self, value: &[Node<'t>]) -> Option<Fact<'t>> {
        let (name, kind, has_timeout) = self.classify(value)?;
        (kind != Kind::Other || has_timeout).then_some(Fact::Future(name, kind, has_timeout))
    }
}

pub(super) fn kind_of(call: &Call<'_, '_>) -> Kind {
    let name = call.name.text();
    let owner = match call.receiver {
        [.., Node::Path(owner) | Node::Member(owner)] if matches!(name, "next" | "recv") => {
            last_name(owner)
        }
        _ => call.path.iter().rfind(|segment| segment.text().starts_with(char::is_uppercase)),
    };
    let has_arguments = call.each_argument().next().is_some();
    let is_method = call.path.is_empty() && call.arguments.is_some();
    match names::look_up(names::AWAITED, name) {
        _ if names::has_word(name, names::TIMER_WORDS) => Kind::Timer,
        _ if name != "recv"
            && owner.is_some_and(|owner| names::has_word(owner.text(), names::TIMER_OWNERS)) =>
        {
            Kind::Timer
        }
        _ if name == "recv"
            && owner.is_some_and(|owner| names::SIGNALS.contains(&owner.text())) =>
        {
            Kind::Other
        }
        _ if is_method && !has_arguments && names::READ_WRITE_LOCK.contains(&name) => Kind::Lock,
        // `fs::read(path)` reads a whole file, and a variable may have any name.
        Some(Kind::Read) if !is_method => Kind::Other,
        Some(Kind::Timeout) if call.arguments.is_none() => Kind::Timer,
        Some(kind) if call.arguments.is_some() => kind,
        _ => Kind::Other,
    }
}
