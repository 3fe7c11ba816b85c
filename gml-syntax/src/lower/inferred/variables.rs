//! The variables in scope. Their values are in each path's state.

use std::rc::Rc;

use super::Inference;
use super::changes::Assignment;
use super::futures::Callee;
use super::origins::Origin;
use super::places::{Place, Use, overlap, uses};
use super::state::{Knowledge, Property};
use super::values::Value;
use crate::flow::Flows;
use crate::syntax::{Let, Node};
use crate::tokens::{Token, visit};

pub struct Variable<'t> {
    pub name: &'t Token,
    /// How many loops are round its declaration.
    pub loops: usize,
    /// A parameter takes no assignment itself: one makes a new variable, as for a name never declared.
    pub is_parameter: bool,
    pub is_mutable: bool,
    pub origin: Origin,
    /// The future that it holds, if that is of a known kind.
    pub future: Option<Callee<'t>>,
    /// What its initialiser reads. A loop that tests the variable tests those places.
    pub reads: Vec<Use<'t>>,
    /// What the last assignment so far in the text gave it, on whichever path.
    pub latest: Option<Rc<Value<'t>>>,
}

impl<'t> Inference<'t> {
    /// How many variables are in scope.
    pub fn scope(&self) -> usize {
        self.variables.len()
    }

    pub fn leave_scope(&mut self, scope: usize) {
        for variable in self.variables.split_off(scope) {
            self.forget_properties(&[variable.name.text()]);
        }
        self.state.values.retain(|(index, _)| *index < scope);
    }

    pub(super) fn declare(&mut self, name: &'t Token, is_mutable: bool) -> usize {
        self.forget_properties(&[name.text()]);
        self.variables.push(Variable {
            name,
            loops: self.loops.len(),
            is_parameter: false,
            is_mutable,
            origin: Origin::Unknown,
            future: None,
            reads: Vec::new(),
            latest: None,
        });
        self.variables.len() - 1
    }

    pub(super) fn look_up(&self, name: &str) -> Option<usize> {
        let name = name.trim_start_matches("r#");
        self.variables.iter().rposition(|each| each.name.text().trim_start_matches("r#") == name)
    }

    pub(super) fn variable(&self, name: &str) -> Option<&Variable<'t>> {
        self.look_up(name).map(|index| &self.variables[index])
    }

    /// Whether each lap of the innermost loop has the same one.
    pub(super) fn outlives_lap(&self, place: &[&str]) -> bool {
        self.variable(place[0]).is_none_or(|variable| variable.loops < self.loops.len())
    }

    /// A `let` with no `else`, whose initialiser has this value.
    pub fn bind(&mut self, binding: &Let<'t>, value: Value<'t>, out: &mut Flows<'t>) {
        let code = binding.value.as_ref().map_or(&[][..], |(_, code)| code);
        match binding.pattern {
            [wildcard] if wildcard.is_word("_") => self.discard(value, out),
            [modifiers @ .., name]
                if name.is_name() && modifiers.iter().all(|word| word.word().is_some()) =>
            {
                let future = self.future_in(code, &value);
                let origin = self.origin_of(binding.annotation, code);
                let is_traced = !self.loops.is_empty() && code.iter().all(is_simple);
                let reads = if is_traced { self.traced_uses(code) } else { Vec::new() };
                let index = self.declare(name, !modifiers.is_empty());
                let variable = &mut self.variables[index];
                (variable.future, variable.origin, variable.reads) = (future, origin, reads);
                self.initialise(index, value);
            }
            pattern => {
                let (first, subject) = (self.scope(), self.subject(value));
                let split = self.match_pattern(subject, pattern);
                self.enter(&split.yes, None, out);
                self.bind_pattern(pattern, &split, 0);
                self.note_channel(first, code);
            }
        }
    }

    /// Declares the variables of a pattern, and gives each the value that `bound` has for its name.
    pub(super) fn declare_all(
        &mut self,
        pattern: &'t [Token],
        bound: &mut dyn FnMut(&str) -> Value<'t>,
    ) {
        visit(pattern, &mut |before, rest| {
            let name = &rest[0];
            if name.is_name() && !name.text().starts_with(char::is_uppercase) {
                let index =
                    self.declare(name, before.last().is_some_and(|word| word.is_word("mut")));
                self.initialise(index, bound(name.text()));
            }
        });
    }

    fn initialise(&mut self, index: usize, value: Value<'t>) {
        match value {
            Value::Unknown => {}
            // A copy that changes says nothing of its source.
            Value::Place(_) if self.variables[index].is_mutable => {}
            value => self.store(index, value),
        }
    }

    /// `name = code`, which has this value.
    pub(super) fn assign_variable(&mut self, name: &'t Token, code: &[Node<'t>], value: Value<'t>) {
        let (future, origin) = (self.future_in(code, &value), self.origin_of(&[], code));
        let known = self.look_up(name.text()).filter(|&index| !self.variables[index].is_parameter);
        let index = known.unwrap_or_else(|| {
            let index = self.declare(name, true);
            self.variables[index].loops = 0;
            index
        });
        let variable = &mut self.variables[index];
        (variable.future, variable.origin) = (future, origin);
        self.store(index, if matches!(value, Value::Place(_)) { Value::Unknown } else { value });
        for record in &mut self.loops {
            record.assigned.push(index);
        }
    }

    /// `name = a && b`, whose first operand has been assigned already, has this value in the end.
    pub fn correct_assignment(&mut self, assignment: &Assignment<'_, 't>, value: Value<'t>) {
        if let ([name], [_]) = (assignment.left, assignment.operator)
            && let Some(index) = self.look_up(name.text())
        {
            self.state.set_value(index, Rc::new(value));
        }
    }

    fn store(&mut self, index: usize, mut value: Value<'t>) {
        value.change_outcomes(&mut |outcome| outcome.depth = outcome.depth.min(self.depth));
        let value = Rc::new(value);
        self.variables[index].latest = Some(value.clone());
        self.state.set_value(index, value);
    }

    /// The value of a variable on this path.
    pub(super) fn value_of(&mut self, name: &str) -> Value<'t> {
        self.look_up(name).map(|index| self.value_at(index)).unwrap_or_default()
    }

    pub(super) fn value_at(&mut self, index: usize) -> Value<'t> {
        let (value, latest) = (self.state.copy_of(index), self.variables[index].latest.as_ref());
        let Some(latest) = latest
            .filter(|&latest| self.state.value(index).is_none_or(|held| !Rc::ptr_eq(held, latest)))
        else {
            return value;
        };
        // Released versions took a variable to hold what the text last assigned to it, on whichever path.
        let first_attempt = self.loops.last().map_or(usize::MAX, |record| record.first_attempt);
        let (held, mut missing) = (value.outcomes(), Vec::new());
        for other in latest.alternatives() {
            if let Some(of) = other.outcome()
                && of.attempt >= first_attempt
                && held.iter().all(|held| held.slot != of.slot)
            {
                missing.push(Knowledge::presumed(other.clone()));
            }
        }
        if missing.is_empty() {
            return value.indirect();
        }
        missing.insert(0, (Rc::new(self.state.knowledge.with_no_progress()), value));
        self.one_of(missing).indirect()
    }

    /// A use of a variable.
    pub fn read(&mut self, name: &'t Token) -> Value<'t> {
        match self.value_of(name.text()) {
            Value::Unknown => Value::Place([name.text()].into()),
            known => known,
        }
    }

    /// Code that is not followed may have changed the variables that `is_changed` picks.
    pub(super) fn forget(&mut self, is_changed: &dyn Fn(&Variable<'t>) -> bool) {
        for (index, value) in &mut self.state.values {
            let variable = &mut self.variables[*index];
            if value.outcome().is_none() && is_changed(variable) {
                let is_latest =
                    variable.latest.as_ref().is_some_and(|latest| Rc::ptr_eq(latest, value));
                Rc::make_mut(value).forget_constants();
                if is_latest {
                    variable.latest = Some(value.clone());
                }
            }
        }
    }

    /// What a `#[cfg]` takes out or a pattern of the paper's binds is not followed.
    pub fn forget_constants(&mut self) {
        self.forget(&|_| true);
    }

    /// A place has been lent, or has had a method called on it.
    pub(super) fn disturb(&mut self, place: &[&str]) {
        self.forget(&|variable| variable.is_mutable && variable.name.text() == place[0]);
        let is_stale = |known: &(Place, Property, bool)| {
            known.1 == Property::Empty && overlap(&known.0, place)
        };
        self.state.knowledge.properties.retain(|known| !is_stale(known));
    }

    pub(super) fn forget_properties(&mut self, place: &[&str]) {
        self.state.knowledge.properties.retain(|known| !overlap(&known.0, place));
    }

    /// The uses in this code, and those that its variables of this lap were computed from.
    pub(super) fn traced_uses(&self, code: &[Node<'t>]) -> Vec<Use<'t>> {
        let mut found = uses(code);
        for index in 0..found.len() {
            let variable = self
                .variable(found[index].0[0])
                .filter(|variable| variable.loops == self.loops.len());
            for read in variable.map_or(&[][..], |variable| &variable.reads) {
                let is_same = |other: &Use| {
                    other.0 == read.0 && other.1.map(Token::text) == read.1.map(Token::text)
                };
                if !found.iter().any(is_same) {
                    found.push(read.clone());
                }
            }
        }
        found
    }
}

/// Whether code is made of operators, calls and fields alone.
fn is_simple(node: &Node<'_>) -> bool {
    match node {
        Node::Rust(_) | Node::Path(_) | Node::Member(_) | Node::Operator(_) => true,
        Node::Group(_, inside) | Node::Fragment(_, inside) => inside.iter().all(is_simple),
        Node::Logic(operands) => operands.iter().flat_map(|(_, code)| code).all(is_simple),
        Node::Effect(effect) => {
            matches!(&**effect, crate::syntax::Effect::Try(tried) if tried.operand.iter().all(is_simple))
        }
        Node::Macro(call) => call.name.is_word("matches") && !call.delimiters.mentions("await"),
        _ => false,
    }
}
