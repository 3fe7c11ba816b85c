//! The variables in scope. Their values are in each path's state.

use std::rc::Rc;

use super::Inference;
use super::changes::Assignment;
use super::futures::{Callee, Kind};
use super::origins::Origin;
use super::places::{Place, Use, overlap, uses};
use super::state::{Property, State};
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
    /// Whether a `macro_rules!` names it, so that a call of a macro may change it without naming it.
    pub is_in_template: bool,
    pub origin: Origin,
    /// The future that it holds, if that is of a known kind.
    pub future: Option<Callee<'t>>,
    /// What its initialiser reads. A loop that tests the variable tests those places.
    pub reads: Vec<Use<'t>>,
    /// How many scopes are round its declaration.
    pub nesting: usize,
    /// The attempt that its value was taken for, if that is a call such as `next()` with no await yet.
    pub unawaited: Option<usize>,
}

impl<'t> Let<'t> {
    /// Its initialiser, which is empty if it has none.
    pub(in crate::lower) fn code(&self) -> &[Node<'t>] {
        self.value.as_ref().map_or(&[], |(_, code)| code)
    }
}

impl<'t> Inference<'t> {
    /// Gives how many variables are in scope, which is what to leave it with.
    pub fn enter_scope(&mut self) -> usize {
        self.nesting += 1;
        self.variables.len()
    }

    pub fn leave_scope(&mut self, scope: usize) {
        self.nesting -= 1;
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
            is_in_template: false,
            origin: Origin::Unknown,
            future: None,
            reads: Vec::new(),
            nesting: self.nesting,
            unawaited: None,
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
        let code = binding.code();
        match binding.pattern {
            [wildcard] if wildcard.is_word("_") => self.discard(value, out),
            [modifiers @ .., name]
                if name.is_name() && modifiers.iter().all(|word| word.word().is_some()) =>
            {
                let future = self.future_in(code, &value);
                let origin = self.origin_of(binding.annotation, code);
                let is_traced = !self.loops.is_empty() && code.iter().all(is_simple);
                let reads = if is_traced { self.traced_uses(code) } else { Vec::new() };
                let index = self.declare(name, !modifiers.is_empty() || code.is_empty());
                let variable = &mut self.variables[index];
                (variable.future, variable.origin, variable.reads) = (future, origin, reads);
                self.initialise(index, value);
            }
            pattern => {
                let subject = self.subject(value);
                let split = self.match_pattern(subject, pattern);
                self.enter(&split.yes, None, out);
                self.bind_pattern_to(pattern, &split, 0, code);
            }
        }
    }

    /// A `let` or the parameters of a closure, in code that is not checked but may hold code that is.
    pub fn declare_unchecked(&mut self, pattern: &'t [Token], code: &[Node<'t>]) {
        let first = self.variables.len();
        self.declare_all(pattern, &mut |_| Value::Unknown);
        self.note_origins(first, code);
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

    /// `name = code`, which has this value. Gives the index of the variable.
    pub(super) fn assign_variable(
        &mut self,
        name: &'t Token,
        code: &[Node<'t>],
        value: Value<'t>,
    ) -> usize {
        let (future, origin) = (self.future_in(code, &value), self.origin_of(&[], code));
        let known = self.look_up(name.text()).filter(|&index| !self.variables[index].is_parameter);
        let index = known.unwrap_or_else(|| {
            let index = self.declare(name, true);
            self.variables[index].loops = 0;
            index
        });
        let is_in_branch = self.note_assignment(index, value.is_joined_bool());
        let (before, unawaited) =
            (self.variables[index].future.take(), self.variables[index].unawaited);
        self.store(index, if matches!(value, Value::Place(_)) { Value::Unknown } else { value });
        let variable = &mut self.variables[index];
        if !is_in_branch || variable.loops >= self.loops.len() {
            (variable.future, variable.origin) = (future, origin);
            return index;
        }
        // Other branches and later laps use the variable too, so it stays what its `let` has shown it to be.
        let kind = |future: &Option<Callee>| future.as_ref().map(|future| future.kind);
        let has_other_kind = kind(&before) != kind(&future);
        (variable.future, variable.unawaited) = (before, unawaited);
        self.note_assignment(index, has_other_kind);
        index
    }

    /// `name = a && b`, whose assignment has been noted at its first operand, has this value in the end.
    pub fn correct_assignment(&mut self, assignment: &Assignment<'_, 't>, value: Value<'t>) {
        if let ([name], [_]) = (assignment.left, assignment.operator)
            && let Some(index) = self.look_up(name.text())
        {
            self.note_assignment(index, value.is_joined_bool());
            self.state.set_value(index, Rc::new(value));
        }
    }

    fn store(&mut self, index: usize, mut value: Value<'t>) {
        value.change_outcomes(&mut |outcome| outcome.depth = outcome.depth.min(self.depth));
        self.note_results(index, &value);
        let taken = value.outcomes().into_iter().find(|of| self.callee(*of).kind == Kind::Take);
        self.variables[index].unawaited = taken.map(|of| of.attempt);
        self.state.set_value(index, Rc::new(value));
    }

    /// The value of a variable on this path.
    pub(super) fn value_of(&self, name: &str) -> Value<'t> {
        self.look_up(name).map(|index| self.state.copy_of(index)).unwrap_or_default()
    }

    /// A use of a variable.
    pub fn read(&self, name: &'t Token) -> Value<'t> {
        match self.value_of(name.text()) {
            Value::Unknown => Value::Place([name.text()].into()),
            known => known,
        }
    }

    /// Code that is not followed may have changed the variables that `is_changed` picks.
    pub(super) fn forget(&mut self, is_changed: &dyn Fn(&Variable<'t>) -> bool) {
        for (index, value) in &mut self.state.values {
            if value.outcome().is_none() && is_changed(&self.variables[*index]) {
                Rc::make_mut(value).forget_constants();
            }
        }
    }

    /// A `#[cfg]` may take out the code since this fork, so what that code gave to variables is not followed.
    pub fn forget_since(&mut self, fork: &State<'t>) {
        for (index, value) in &mut self.state.values {
            if fork.value(*index).is_none_or(|before| !Rc::ptr_eq(before, value)) {
                Rc::make_mut(value).forget_constants();
            }
        }
    }

    /// What the patterns of `case` and `handle` bind is not followed, and may hide any variable.
    pub fn forget_constants(&mut self) {
        self.forget(&|_| true);
    }

    /// A place has been lent, or has had a method called on it.
    pub(super) fn disturb(&mut self, place: &[&'t str]) {
        self.forget(&|variable| variable.is_mutable && variable.name.text() == place[0]);
        if let Some(record) = self.loops.last_mut() {
            record.disturbed.push(place[0]);
        }
        self.forget_lengths(place);
    }

    pub(super) fn forget_lengths(&mut self, place: &[&str]) {
        self.state.values.retain(|(_, value)| !value.measures(place));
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
