//! Places that are lent to code which the check does not see: a call, a closure or a macro.

use super::Inference;
use super::futures::{Callee, Kind};
use super::loops::WriteKind;
use super::names;
use super::origins::Origin;
use super::places::{Place, first_use};
use super::progress::{Progress, Question};
use super::values::Value;
use crate::flow::Flows;
use crate::lower::calls::arguments_in;
use crate::syntax::Node;
use crate::tokens::Token;

impl<'t> Inference<'t> {
    /// The places that these arguments lend, each with whether `&mut` is written there. If not, it is a `&mut` itself.
    fn loans(&self, arguments: &Node<'t>) -> Vec<(Place<'t>, bool)> {
        let loan = |argument: &[Node<'t>]| match argument {
            [Node::Rust(_), Node::Rust(mutable), lent @ ..] if mutable.is_word("mut") => {
                Some((first_use(lent)?.0, true))
            }
            [Node::Path([name])]
                if name.is_word("self") || self.origin_at(argument) == Origin::Loan =>
            {
                Some((first_use(argument)?.0, false))
            }
            [.., Node::Member([_, name]), _] if name.is_word("as_mut") => {
                Some((first_use(argument)?.0, false))
            }
            _ => None,
        };
        let mut loans = Vec::new();
        for argument in arguments_in(arguments) {
            loans.extend(loan(argument));
        }
        loans
    }

    pub(super) fn note_loans(&mut self, call: &'t Token, arguments: &Node<'t>) {
        // `Pin::new(&mut timer).await` changes nothing.
        if !(self.in_future && call.is_word("new")) {
            for (place, _) in self.loans(arguments) {
                self.note_write(&place, WriteKind::Loan);
            }
        }
    }

    /// A read is lent the buffer that it fills.
    pub(super) fn note_buffers(&mut self, arguments: &Node<'t>) {
        for (buffer, _) in self.loans(arguments) {
            if let Some(record) = self.loops.last_mut() {
                record.filled.push(buffer);
            }
        }
    }

    /// A call changes what it is lent, and takes from the first `&mut place`, as `decode(&mut buffer)` does.
    pub(super) fn take_from_loan(
        &mut self,
        call: &'t Token,
        arguments: &Node<'t>,
        out: &mut Flows<'t>,
    ) -> Value<'t> {
        if self.in_future {
            return Value::Unknown;
        }
        let (mut written, name) = (None, call.text());
        for (place, is_written) in self.loans(arguments) {
            if is_written {
                written = written.or(Some(place));
            // A `&mut` may be passed on as a `&`, so only the call's name shows a change.
            } else if names::changes(name) || names::has_word(name, names::MOVING_WORDS) {
                let change = self.change_to(&place, false);
                self.advance(change, out);
            }
        }
        let Some(place) = written.filter(|place| self.outlives_lap(place)) else {
            return Value::Unknown;
        };
        let taken = self.attempt(Callee::new(call, Kind::Take), Progress::SURE);
        let found_nothing = Question::MayFindNothing(taken.attempt, place.clone());
        let limit = self.formulas.choose(found_nothing, Progress::PRESUMED, Progress::SURE);
        let change = self.change_to(&place, false);
        let progress = self.formulas.min(change, limit);
        self.advance(progress, out);
        Value::Outcome(taken)
    }

    /// `&mut place`
    pub fn borrowed_mutably(&mut self, code: &[Node<'t>]) {
        if let Some((place, _)) = first_use(code) {
            self.disturb(&place);
        }
    }

    /// A closure or a macro may change the variables that it names.
    pub(super) fn lend_named(&mut self, is_named: &dyn Fn(&Token) -> bool) {
        for index in 0..self.variables.len() {
            let variable = &self.variables[index];
            // `pin!` makes a future mutable without a `mut`.
            if (variable.is_mutable || variable.future.is_some()) && is_named(variable.name) {
                let place: Place = [variable.name.text()].into();
                self.note_write(&place, WriteKind::Loan);
                self.disturb(&place);
            }
        }
    }

    /// A closure or an `async` block, which may change or keep the variables that it names.
    pub fn captured(&mut self, code: &Node<'t>, out: &mut Flows<'t>) {
        if self.loops.is_empty() {
            return;
        }
        let is_named = |name: &Token| code.names(name);
        self.lend_named(&is_named);
        if let Node::Plain(parts) = code
            && matches!(parts[..], [Node::Rust(first), Node::Rust(second), ..] if first.is_word("async") && second.is_word("move"))
        {
            self.keep_permit_in(code, out);
        }
    }
}
