//! Progress without an await: a change to what the loop tests, or an item taken.

use super::Inference;
use super::futures::{Callee, Kind};
use super::loops::{Write, WriteKind};
use super::names;
use super::places::{Place, assigned_places, first_use, uses, whole_place};
use super::progress::{Progress, Question};
use super::state::Property;
use super::values::{Value, is_success};
use crate::flow::Flows;
use crate::known::{self, Form};
use crate::lower::calls::between_commas;
use crate::syntax::{Node, last_name};
use crate::tokens::Token;

/// `left operator right`
pub struct Assignment<'a, 't> {
    pub left: &'t [Token],
    pub operator: &'t [Token],
    pub right: &'a [Node<'t>],
    /// If not, `&&` or `||` follows.
    pub is_whole: bool,
}

impl<'t> Inference<'t> {
    /// The innermost loop tests what this `while` condition reads.
    pub fn watch(&mut self, condition: &[Node<'t>]) {
        self.watch_places(condition, true, true);
    }

    /// The same for the condition of a branch that leaves the loop.
    pub fn watch_exit(&mut self, condition: &[Node<'t>]) {
        let fields = match condition {
            [Node::Group(_, inside)] => between_commas(inside),
            _ => vec![condition],
        };
        for field in fields {
            if !awaits(field) {
                self.watch_places(field, false, self.arm().is_none());
            }
        }
    }

    /// A `?` leaves the loop if this code fails.
    pub fn watch_tried(&mut self, operand: &[Node<'t>]) {
        if let Some(record) = self.loops.last_mut().filter(|_| !awaits(operand)) {
            for (place, _) in uses(operand) {
                record.tried.push((place, record.arm));
            }
        }
    }

    /// A `select!` arm polls this future. Setting what that reads to `None` turns the arm off.
    pub fn watch_arm(&mut self, future: &[Node<'t>], precondition: &[Node<'t>]) {
        self.watch_places(precondition, true, false);
        if let Some(record) = self.loops.last_mut() {
            for (place, _) in uses(future) {
                record.polled.push(place);
            }
        }
    }

    /// `ends_any_arm` is whether the condition can end the loop whichever arm of a `select!` has run.
    fn watch_places(&mut self, condition: &[Node<'t>], is_each_lap: bool, ends_any_arm: bool) {
        if self.loops.is_empty() {
            return;
        }
        let uses = self.traced_uses(condition);
        let Some(record) = self.loops.last_mut() else { return };
        for (place, method) in uses {
            let method = method.map_or("", Token::text);
            record.asked.extend(ends_any_arm.then_some(method));
            // What a condition itself takes from is judged by whether it got anything. And `self` as a whole
            // has too much in it.
            if names::takes(method) || (!is_each_lap && *place == ["self"]) {
                continue;
            }
            record
                .measured
                .extend(names::has_verb(method, names::MEASURING_VERBS).then(|| place.clone()));
            record.counted.extend(
                (is_each_lap && matches!(method, "is_empty" | "len")).then(|| place.clone()),
            );
            record.watched.push(place);
        }
    }

    /// A guard if the loop tests this place. A change that `drains` it can go on until it is empty.
    pub(super) fn change_to(&mut self, place: &Place<'t>, drains: bool) -> Progress {
        if !self.outlives_lap(place) {
            return Progress::NONE;
        }
        self.formulas.only_if(Question::IsWatched(place.clone(), self.loops.len(), drains))
    }

    pub(super) fn note_write(&mut self, place: &Place<'t>, kind: WriteKind<'t>) {
        if let Some(record) = self.loops.last_mut() {
            let is_each_lap = !self.in_future && self.nesting <= record.body_nesting;
            record.writes.push(Write { place: place.clone(), kind, arm: record.arm, is_each_lap });
        }
    }

    /// The most that a change to `place` by this code counts for. A change by the length of a read is none at
    /// the end of input, so it is left to a test of that length. `is_copy` is whether the place is given a result as it is.
    fn limit_of_change(
        &mut self,
        place: &Place<'t>,
        code: &[Node<'t>],
        value: &Value<'t>,
        is_copy: bool,
    ) -> Progress {
        let mut outcomes = value.lengths();
        for (read, _) in uses(code) {
            outcomes.append(&mut self.value_of(read[0]).lengths());
        }
        let mut limit = Progress::SURE;
        for of in outcomes {
            let callee = self.callee(of);
            limit = limit.min(match callee.kind {
                Kind::Read if of.is_direct && !callee.only_warns => Progress::NONE,
                Kind::Read | Kind::TryRead => Progress::PRESUMED,
                // In `last = db.write(row).await?`, it is no length.
                Kind::Write if is_copy => Progress::SURE,
                Kind::Write => {
                    if let Some(record) = self.loops.last_mut() {
                        record.cursors.push((place.clone(), of.attempt));
                    }
                    Progress::PRESUMED
                }
                _ => Progress::SURE,
            });
        }
        limit
    }

    pub fn assign(
        &mut self,
        assignment: &Assignment<'_, 't>,
        mut value: Value<'t>,
        out: &mut Flows<'t>,
    ) {
        let &Assignment { left, operator, right, is_whole } = assignment;
        let is_plain = operator.len() == 1;
        if !is_whole {
            value.forget_constants();
        }
        for place in assigned_places(left) {
            let is_all_of_it = left.iter().all(|token| token.delimiter().is_none());
            let is_set = match &value {
                _ if !is_plain || !is_all_of_it => None,
                Value::Bool(is_set) => Some(*is_set),
                Value::Variant(variant, _) => is_success(variant),
                _ => None,
            };
            let changes_nothing = match operator[0].punct() {
                Some('=') => {
                    is_all_of_it && is_whole && whole_place(right).is_some_and(|read| read == place)
                }
                mark => matches!(mark, Some('+' | '-')) && matches!(value, Value::Number(0)),
            };
            let mut progress = self.change_to(&place, false);
            if matches!(right, [Node::Path([none])] if none.is_word("None")) {
                progress = self.formulas.choose(
                    Question::IsPolled(place.clone()),
                    Progress::SURE,
                    progress,
                );
            }
            if let Some(is_set) = is_set {
                progress = self.turns_branch_off(&place, is_set, progress);
            }
            let limit = if changes_nothing {
                Progress::PRESUMED
            } else {
                self.limit_of_change(&place, right, &value, is_plain && value.outcome().is_some())
            };
            let progress = self.formulas.min(progress, limit);
            self.advance(progress, out);
            self.note_write(&place, WriteKind::Assignment(is_set));
            // A plain assignment to a variable is followed.
            if is_plain && left.len() == 1 && is_all_of_it {
                self.forget_lengths(&place);
            } else {
                self.disturb(&place);
            }
            self.forget_properties(&place);
        }
        match left {
            [wildcard] if wildcard.is_word("_") => self.discard(value, out),
            [variable] if is_plain && variable.word().is_some() => {
                // The later operands of `ok = more && ok` still read what it held.
                let is_misread = !is_whole && !value.outcomes().is_empty();
                let value = if is_whole { value } else { self.value_of(variable.text()) };
                let index = self.assign_variable(variable, right, value);
                self.note_assignment(index, is_misread);
            }
            _ => {}
        }
    }

    /// A path that has found a flag set, and clears it, is not taken again unless the loop sets it too.
    fn turns_branch_off(
        &mut self,
        flag: &Place<'t>,
        is_set: bool,
        otherwise: Progress,
    ) -> Progress {
        if !self.outlives_lap(flag) || !self.state.knowledge.has(flag, Property::Set, !is_set) {
            return otherwise;
        }
        let stays_off = Question::IsOnlySetTo(flag.clone(), is_set);
        let progress = self.formulas.choose(stays_off, Progress::SURE, otherwise);
        // A loop further out may declare it anew.
        let loops = self.variable(flag[0]).map_or(0, |variable| variable.loops);
        self.formulas.choose(Question::IsNewEachLap(loops), otherwise, progress)
    }

    /// A call of a method, other than one of a result.
    pub(super) fn called(
        &mut self,
        receiver: &[Node<'t>],
        name: &'t Token,
        arguments: &Node<'t>,
        out: &mut Flows<'t>,
    ) -> Value<'t> {
        let (text, used) = (name.text(), first_use(receiver));
        self.note_call(receiver, name);
        if self.in_future && names::ENFORCED.contains(&text) {
            if text.starts_with("read") {
                self.note_buffers(arguments);
            }
            return Value::Unknown;
        }
        let advances = names::has_word(text, names::ADVANCING_WORDS) && self.lasts(receiver);
        if let Some((place, _)) = used.as_ref().filter(|_| advances || names::changes(text)) {
            let limit = self.limit_of_change(
                place,
                std::slice::from_ref(arguments),
                &Value::Unknown,
                false,
            );
            // `pop_if(is_due)` may leave items for ever.
            let drains = names::takes(text) && arguments.children().is_empty();
            let change = self.change_to(place, drains);
            let progress = self.formulas.min(change, limit);
            self.advance(progress, out);
        }
        if used.is_some_and(|(socket, _)| self.state.knowledge.has(&socket, Property::Ready, true))
            && matches!(
                known::look_up(text, Form::Plain, 1),
                Some(known::Kind::Read(known::End::OkZero))
            )
            && !self.in_future
        {
            return self.read_when_ready(name, out);
        }
        self.note_loans(name, arguments);
        if advances || names::has_word(text, names::TAKING_WORDS) {
            return Value::Outcome(self.attempt(Callee::new(name, Kind::Take), Progress::SURE));
        }
        self.take_from_loan(name, arguments, out)
    }

    fn note_call(&mut self, receiver: &[Node<'t>], name: &'t Token) {
        let variable = self.variable_that_is(receiver);
        if let Some(record) = self.loops.last_mut() {
            record.calls.push((name, variable));
        }
        let text = name.text();
        let only_looks = names::has_verb(text, names::MEASURING_VERBS)
            || matches!(text, "clone" | "as_ref" | "child_token" | "deadline" | "into")
            || known::look_up(text, Form::Awaited, 0) == Some(known::Kind::Latch);
        let Some((place, first_method)) = first_use(receiver).filter(|_| !only_looks) else {
            return;
        };
        self.disturb(&place);
        if text != "as_mut" && first_method.is_none_or(|method| method.is_word("as_mut")) {
            self.note_write(&place, WriteKind::Call(name));
        }
    }

    /// A socket stays ready at the end of its input, so it is the read that has to find that out.
    fn read_when_ready(&mut self, name: &'t Token, out: &mut Flows<'t>) -> Value<'t> {
        self.discount(true, out);
        let of = self.attempt(Callee::new(name, Kind::TryRead), Progress::SURE);
        self.advance(Progress::PRESUMED, out);
        self.reached(of, out);
        Value::Outcome(of)
    }

    /// A call of a function, whose arguments have this value.
    pub fn function_call(
        &mut self,
        path: &'t [Token],
        arguments: &Node<'t>,
        out: &mut Flows<'t>,
    ) -> Value<'t> {
        let Some(name) = last_name(path) else { return Value::Unknown };
        if let Some(record) = self.loops.last_mut() {
            record.calls.push((name, None));
        }
        let has = |word| path.iter().any(|segment| segment.is_word(word));
        let is_zero = |node: &Node| match node {
            Node::Rust(token) => matches!(Value::literal(token), Value::Number(0)),
            Node::Path(path) => last_name(path).is_some_and(|name| name.is_word("ZERO")),
            _ => false,
        };
        // A terminal's `event::poll(time)` blocks, and `unreachable_unchecked` does not return.
        if name.is_word("poll") && has("event") && !arguments.contains(&is_zero)
            || name.is_word("unreachable_unchecked")
        {
            self.advance(Progress::SURE, out);
        }
        self.note_loans(name, arguments);
        self.take_from_loan(name, arguments, out)
    }
}

/// A condition with an await in it tests that await, and not the places that it reads.
fn awaits(code: &[Node<'_>]) -> bool {
    code.iter().any(|node| node.contains(&|node| matches!(node, Node::Await(..))))
}
