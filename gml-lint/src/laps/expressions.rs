//! Expressions that do not branch.

use super::machine::{Machine, Round, Run, Stop};
use super::memory::{Operand, Place};
use super::value::{Shape, Value};
use crate::tree::*;
use crate::words;

impl Machine<'_, '_> {
    pub fn eval(&mut self, at: ExprId) -> Run {
        self.step()?;
        let function = self.function();
        Ok(match &function[at] {
            Expr::Opaque | Expr::Panic => return Err(Stop::Leaves),
            Expr::Disabled(_) => Value::UNIT,
            Expr::Literal(literal) => Value::literal(*literal),
            Expr::Local(local) => self.variable(*local),
            Expr::Path(path) => match path.last() {
                Some(name) if words::is_capitalised(name) && !words::is_constant(name) => {
                    Value::plain(name)
                }
                name => self.read(&Place::of_static(name.copied().unwrap_or_default())),
            },
            Expr::Field(..) | Expr::Index(..) | Expr::Deref(_) => self.operand(at)?.value,
            Expr::Borrow { place, is_mutable } => self.operand(*place)?.as_reference(*is_mutable),
            Expr::Not(_) | Expr::Matches(..) | Expr::Binary(Operator::And | Operator::Or, ..) => {
                let uses = self.cause_uses;
                Value::bool(self.condition(at)?).tainted_if(self.cause_uses > uses)
            }
            Expr::Binary(operator, left, right) => {
                let (left, right) = (self.value(*left)?, self.value(*right)?);
                self.binary(*operator, &left, &right)
            }
            Expr::Assign(target, value) => {
                let value = self.eval(*value)?;
                self.assign_to(*target, value)?;
                Value::UNIT
            }
            Expr::Update(operator, target, value) => {
                let (right, target) = (self.value(*value)?, self.operand(*target)?);
                let mut result = self.binary(*operator, &target.value, &right);
                if self.fingerprint(&result) != self.fingerprint(&target.value) {
                    // An inner loop runs once here, so a count would be wrong as a number.
                    result = self.fresh(at).tainted_if(result.is_from_cause);
                    self.state.effects.works = true;
                }
                self.assign(at, &target, result);
                Value::UNIT
            }
            Expr::Range(start, end) => self.range(*start, *end)?,
            Expr::Build(name, fields) if *name == TUPLE && fields.is_empty() => Value::UNIT,
            Expr::Build(name, fields) => {
                let fields = fields.iter().map(|(name, field)| Ok((*name, self.eval(*field)?)));
                Value::of(Shape::Variant(*name, fields.collect::<Run<_>>()?))
            }
            Expr::Combine(parts) => {
                let parts = self.values(parts)?;
                self.derive(at, &parts)
            }
            Expr::Call(call) => self.call(at, call)?,
            Expr::Macro(name, arguments) => self.unknown_macro(at, *name, arguments)?,
            Expr::Await(future) => self.awaited(*future)?,
            Expr::Try(operand) => {
                let operand = self.eval(*operand)?;
                self.question_mark(operand)?
            }
            Expr::Ready(poll) => {
                let poll = self.value(*poll)?;
                if !self.is_variant(&poll, "Ready".into())? {
                    return Err(Stop::Return(Value::plain("Pending")));
                }
                poll.content()
            }
            Expr::Let(declaration) => self.declare(declaration)?,
            Expr::Block(block) => self.block(at, block)?,
            Expr::If(branches) => self.conditional(branches)?,
            Expr::Match(value, arms) => self.cases(*value, arms)?,
            Expr::Select(select) => self.select(at, select)?,
            Expr::Loop(looped) => self.inner_loop(at, looped)?,
            Expr::Break(label, value) => return Err(Stop::Break(*label, self.optional(*value)?)),
            Expr::Return(value) => return Err(Stop::Return(self.optional(*value)?)),
            Expr::Continue(label, keyword) => {
                if self.frame == 0 && *label == self.subject.looped.label {
                    self.state.trace.jump = Some((at, *keyword));
                }
                return Err(Stop::Continue(*label));
            }
            Expr::Closure(closure) if closure.is_async && !closure.runs_elsewhere => {
                self.body(closure.body)?
            }
            Expr::Closure(_) => Value::of(Shape::Closure(at, self.frame)),
        })
    }

    /// The same, with references followed.
    pub fn value(&mut self, at: ExprId) -> Run {
        let value = self.eval(at)?;
        Ok(self.load(value))
    }

    pub fn values(&mut self, all: &[ExprId]) -> Run<Vec<Value>> {
        all.iter().map(|at| self.eval(*at)).collect()
    }

    pub fn optional(&mut self, at: Option<ExprId>) -> Run {
        at.map_or(Ok(Value::UNIT), |at| self.eval(at))
    }

    /// Runs the body of a function, a closure or an `async` block.
    pub fn body(&mut self, at: ExprId) -> Run {
        match self.eval(at) {
            Err(Stop::Return(value)) => Ok(value),
            other => other,
        }
    }

    fn variable(&mut self, local: LocalId) -> Value {
        let place = Place { slot: self.slot(local), fields: Vec::new() };
        let value = self.read(&place);
        self.note_number(&value);
        match value.shape {
            Shape::Unknown(..) if self.function()[local].is_mutable_reference => {
                Value::of(Shape::Reference { place, is_mutable: true })
            }
            _ => value,
        }
    }

    /// Evaluates an expression that may be a place.
    pub fn operand(&mut self, at: ExprId) -> Run<Operand> {
        let (place, value, is_mutable, is_element) = match &self.function()[at] {
            Expr::Local(local) => {
                let Local { is_mutable, is_mutable_reference, .. } = self.function()[*local];
                let place = Place { slot: self.slot(*local), fields: Vec::new() };
                let value = self.read(&place);
                self.note_number(&value);
                (Some(place), value, is_mutable || is_mutable_reference, false)
            }
            Expr::Field(base, name) => {
                let base = self.operand(*base)?;
                // A source may note its own end in a field.
                let value = base.value.field(*name).tainted_if(self.has_ended(&base));
                let place =
                    if base.is_element { base.place } else { base.place.map(|it| it.field(*name)) };
                (place, value, base.is_mutable, base.is_element)
            }
            Expr::Index(base, index) => {
                let is_slice = matches!(self.function()[*index], Expr::Range(..));
                let (base, index) = (self.operand(*base)?, self.value(*index)?);
                let is_in_doubt =
                    if is_slice { self.is_changed_buffer(&base) } else { self.is_buffer(&base) };
                let is_empty =
                    [&base.value, &index].iter().any(|it| it.as_literal() == Some(Literal::Empty));
                let mut element = self.derive("[]", [&base.value, &index]).tainted_if(is_in_doubt);
                if is_empty {
                    element.shape = Shape::Literal(Literal::Empty);
                }
                (base.place, element, base.is_mutable, true)
            }
            Expr::Deref(inner) => return self.operand(*inner),
            Expr::Path(path) => {
                (path.last().map(|name| Place::of_static(*name)), self.eval(at)?, false, false)
            }
            _ => (None, self.eval(at)?, false, false),
        };
        Ok(match value.shape {
            Shape::Reference { .. } => self.operand_of(value),
            _ => Operand { value, place, is_mutable, is_element },
        })
    }

    fn assign_to(&mut self, target: ExprId, value: Value) -> Run<()> {
        match &self.function()[target] {
            Expr::Local(local) => {
                // A variable that a later lap changes again is being computed.
                let old = self.stored(self.slot(*local)).filter(|_| self.round != Round::First);
                let is_from_before = self.frame == 0 && *local < self.subject.looped.first_local;
                self.state.effects.works |= is_from_before
                    && old.is_some_and(|old| self.fingerprint(old) != self.fingerprint(&value));
                self.store(self.slot(*local), value)
            }
            Expr::Build(_, fields) => {
                let value = self.load(value);
                fields
                    .iter()
                    .try_for_each(|(name, part)| self.assign_to(*part, value.field(*name)))?;
            }
            _ => {
                let operand = self.operand(target)?;
                self.assign(target, &operand, value);
            }
        }
        Ok(())
    }

    fn range(&mut self, start: Option<ExprId>, end: Option<ExprId>) -> Run {
        let start = start.map_or(Ok(Value::literal(Literal::Int(0))), |it| self.value(it))?;
        let end = end.map_or(Ok(Value::UNIT), |it| self.value(it))?;
        let mut range = self.derive("..", [&start, &end]);
        if self.fingerprint(&start) == self.fingerprint(&end) {
            range.shape = Shape::Literal(Literal::Empty);
        }
        Ok(range)
    }

    fn declare(&mut self, declaration: &Let) -> Run {
        // A future does its work where it is awaited.
        if matches!(declaration.pattern, Pattern::Bind(local, _) if self.function()[local].is_awaited)
        {
            return Ok(Value::UNIT);
        }
        let value = self.eval(declaration.value)?;
        let Some((otherwise, keyword)) = declaration.otherwise else {
            return self.bind(&declaration.pattern, value).map(|()| Value::UNIT);
        };
        let uses = self.cause_uses;
        if self.matches(&declaration.pattern, value)? {
            return Ok(Value::UNIT);
        }
        let branch = super::Branch { kind: super::BranchKind::Else, at: keyword };
        self.branch(Some(branch), uses, Some(otherwise))?;
        // The block cannot end, so its last call must be one that does not return.
        Err(Stop::Leaves)
    }

    fn block(&mut self, at: ExprId, block: &Block) -> Run {
        let mut run = || {
            for &statement in &block.statements {
                self.eval(statement)?;
                self.note_discarded(statement)?;
                self.leave_scopes(statement);
                self.visit(statement)?;
            }
            self.optional(block.tail)
        };
        let value = match run() {
            Err(Stop::Break(label, value)) if Some(label) == block.label => value,
            other => other?,
        };
        // A guard or a view may outlive its variable here, as it is a reference to that.
        let is_leaving = |place: &Place| {
            place.slot.frame == self.frame && self.function()[place.slot.local].scope.end == at
        };
        Ok(match &value.shape {
            Shape::Reference { place, .. } if is_leaving(place) => self.load(value),
            _ => value,
        })
    }
}
