//! Arithmetic, comparisons and truth.

use super::machine::{Machine, Round};
use super::value::{Shape, Value, mix};
use crate::tree::{Literal, Operator};

/// How many fields deep two values are compared.
const NESTING: usize = 3;

const ZERO: Option<Literal> = Some(Literal::Int(0));

impl Machine<'_, '_> {
    pub fn is_true(&mut self, value: &Value) -> bool {
        self.cause_uses += usize::from(value.is_from_cause);
        match value.as_literal() {
            Some(Literal::Bool(truth)) => truth,
            _ if self.may_count_work([value]) => self.search.choose(2) == 0,
            _ => self.is_case(value, mix(Literal::Bool(true))),
        }
    }

    /// With no cause, a truth or a number that work gave may say that there was work to do. That need not last.
    fn may_count_work<const N: usize>(&self, values: [&Value; N]) -> bool {
        self.round != Round::First
            && self.state.cause.is_none()
            && values.iter().any(|it| it.is_from_work())
    }

    pub fn binary(&mut self, operator: Operator, left: &Value, right: &Value) -> Value {
        self.note_number(left);
        self.note_number(right);
        let is_a_comparison = matches!(
            operator,
            Operator::Equal
                | Operator::NotEqual
                | Operator::Less
                | Operator::Greater
                | Operator::LessOrEqual
                | Operator::GreaterOrEqual
        );
        let truth = match operator {
            _ if is_a_comparison && self.may_count_work([left, right]) => {
                self.search.choose(2) == 0
            }
            Operator::Equal => self.are_equal(left, right),
            Operator::NotEqual => !self.are_equal(left, right),
            Operator::Less => self.is_less(left, right),
            Operator::Greater => self.is_less(right, left),
            Operator::LessOrEqual => !self.is_less(right, left),
            Operator::GreaterOrEqual => !self.is_less(left, right),
            _ => return self.arithmetic(operator, left, right),
        };
        Value::bool(truth).tainted_if(left.is_from_cause || right.is_from_cause)
    }

    fn arithmetic(&self, operator: Operator, left: &Value, right: &Value) -> Value {
        use Literal::{Bool, Int};
        use Operator::*;
        let exact = match (operator, left.as_literal(), right.as_literal()) {
            (Add | Subtract | BitOr, _, Some(Int(0) | Bool(false))) => return left.clone(),
            (Add | BitOr, Some(Int(0) | Bool(false)), _) => return right.clone(),
            (Add, Some(Int(left)), Some(Int(right))) => left.checked_add(right),
            (Subtract, Some(Int(left)), Some(Int(right))) => left.checked_sub(right),
            (Multiply, Some(Int(0)), _) | (Multiply, _, Some(Int(0))) => Some(0),
            _ => None,
        };
        let derived = self.derive(operator, [left, right]);
        exact
            .map_or(derived.clone(), |it| Value::literal(Int(it)).tainted_if(derived.is_from_cause))
    }

    pub fn are_equal(&mut self, left: &Value, right: &Value) -> bool {
        self.are_equal_within(left, right, NESTING)
    }

    fn are_equal_within(&mut self, left: &Value, right: &Value, nesting: usize) -> bool {
        self.note_number(left);
        self.cause_uses += usize::from(left.is_from_cause || right.is_from_cause);
        match (&left.shape, &right.shape) {
            (Shape::Literal(left), Shape::Literal(right)) => left == right,
            (Shape::Variant(name, _), Shape::Variant(other, _)) if name != other => false,
            (Shape::Variant(_, fields), Shape::Variant(..)) if nesting > 0 => {
                fields.iter().all(|(name, _)| {
                    let (left, right) =
                        (self.load(left.field(*name)), self.load(right.field(*name)));
                    self.step().is_ok() && self.are_equal_within(&left, &right, nesting - 1)
                })
            }
            (_, Shape::Variant(name, fields)) if fields.is_empty() || left.symbol().is_none() => {
                self.is_variant(left, *name).unwrap_or(true)
            }
            (Shape::Unknown(..), Shape::Literal(_))
                if right.is_from_cause && !left.is_from_cause =>
            {
                false
            }
            (Shape::Unknown(..), Shape::Literal(Literal::Bool(truth))) => {
                self.is_true(left) == *truth
            }
            (Shape::Unknown(..), Shape::Literal(literal)) => self.is_case(left, mix(literal)),
            (
                Shape::Variant(..) | Shape::Literal(_),
                Shape::Unknown(..) | Shape::Error { .. } | Shape::NoneOrErr,
            ) => self.are_equal(right, left),
            _ if self.fingerprint(left) == self.fingerprint(right) => true,
            _ => {
                let mut pair = [left, right];
                pair.sort_by_key(|it| self.fingerprint(it));
                self.is_true(&self.derive("==", pair))
            }
        }
    }

    /// Numbers are taken to be unsigned, and the cause's zero to be less than any that is not known.
    pub fn is_less(&mut self, left: &Value, right: &Value) -> bool {
        self.note_number(left);
        self.cause_uses += usize::from(left.is_from_cause || right.is_from_cause);
        match (left.as_literal(), right.as_literal()) {
            (Some(Literal::Int(left)), Some(Literal::Int(right))) => left < right,
            (_, Some(Literal::Int(..=0))) | (Some(Literal::Int(i64::MAX)), _) => false,
            (ZERO, _) => !self.are_equal(right, left),
            (_, Some(Literal::Int(1))) => self.are_equal(left, &Value::literal(Literal::Int(0))),
            _ if self.fingerprint(left) == self.fingerprint(right) => false,
            _ => self.is_true(&self.derive("<", [left, right])),
        }
    }
}
