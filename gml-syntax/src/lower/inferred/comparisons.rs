//! `==`, `<` and their kin as conditions.

use super::Inference;
use super::outcomes::{Cases, Layer};
use super::progress::Progress;
use super::state::{Knowledge, Property};
use super::values::{Value, is_same_variant, is_success};
use crate::flow::Flows;
use crate::known::CONSUMING_ERRORS;

impl<'t> Inference<'t> {
    /// `left operator right`, which says something only if one side is a constant.
    pub fn compare(
        &mut self,
        left: Value<'t>,
        operator: &str,
        right: Value<'t>,
        out: &mut Flows<'t>,
    ) -> Value<'t> {
        let is_constant =
            |value: &Value| matches!(value, Value::Bool(_) | Value::Number(_) | Value::Variant(..));
        let mirrored = match operator {
            "==" | "!=" => operator,
            "<" => ">",
            "<=" => ">=",
            ">" => "<",
            ">=" => "<=",
            _ => return Value::Unknown,
        };
        let (value, operator, constant) =
            if is_constant(&right) { (left, operator, right) } else { (right, mirrored, left) };
        self.for_each(value, out, &mut |this, value, known, _| match (&constant, operator) {
            (Value::Number(number), _) => this.compare_number(value, operator, *number, known),
            (_, "==") => this.equals(value, &constant, known),
            (_, "!=") => this.equals(value, &constant, known).negated(),
            _ => Value::Unknown,
        })
    }

    fn equals(
        &mut self,
        value: Value<'t>,
        constant: &Value<'t>,
        known: &mut Knowledge<'t>,
    ) -> Value<'t> {
        match (value, constant) {
            (value, Value::Number(number)) => self.compare_number(value, "==", *number, known),
            (value, Value::Bool(true)) => self.as_condition(value.indirect()),
            (value, Value::Bool(false)) => self.as_condition(value.indirect()).negated(),
            (Value::Variant(name, _), Value::Variant(other, _))
                if !is_same_variant(name, other) =>
            {
                Value::Bool(false)
            }
            (Value::Variant(..), Value::Variant(_, fields)) if matches!(&**fields, Value::Tuple(none) if none.is_empty()) => {
                Value::Bool(true)
            }
            (Value::Place(place), Value::Variant("None", _)) => {
                Value::Has(place, Property::Set).negated()
            }
            // `error.kind() == ErrorKind::Interrupted`
            (Value::Outcome(of), Value::Variant(name, _)) if of.layer == Layer::Error => {
                let test = Value::Test { of, holds: Cases::CONSUMED, fails: of.layer.cases() };
                if CONSUMING_ERRORS.contains(name) { test } else { Value::Unknown }
            }
            (Value::Outcome(of), Value::Variant(name, fields)) if is_success(name).is_some() => {
                let same_variant = self.has_variant(of, name);
                let same_fields = match (*name, of.layer.success().1) {
                    ("None", _) => return same_variant,
                    ("Ok" | "Some", Some(inner))
                        if !self.callee(of).gives_items() || self.callee(of).ends_inside() =>
                    {
                        self.equals(Value::Outcome(of.at(inner)), fields, &mut known.clone())
                    }
                    _ => Value::Unknown,
                };
                Value::All(vec![same_variant, same_fields])
            }
            _ => Value::Unknown,
        }
    }

    fn compare_number(
        &mut self,
        value: Value<'t>,
        operator: &str,
        number: u128,
        known: &mut Knowledge<'t>,
    ) -> Value<'t> {
        let holds_for = |length: u128| match operator {
            "==" => length == number,
            "!=" => length != number,
            "<" => length < number,
            "<=" => length <= number,
            ">" => length > number,
            _ => length >= number,
        };
        // A comparison changes its answer only at the number, so these stand for all lengths but zero.
        let others = [1, number.max(1), number.saturating_add(1)];
        let cases = |answer: bool| {
            let empty = if holds_for(0) == answer { Cases::EMPTY } else { Cases::NONE };
            if others.iter().any(|&length| holds_for(length) == answer) {
                empty | Cases::FULL
            } else {
                empty
            }
        };
        match value {
            Value::Number(value) => Value::Bool(holds_for(value)),
            Value::Length(measured) => {
                self.test_length(*measured, cases(true), cases(false), known)
            }
            Value::Outcome(_) => self.test_length(value, cases(true), cases(false), known),
            _ => Value::Unknown,
        }
    }

    /// A test of a value's length, which is true in the cases of `holds` and false in those of `fails`.
    pub(super) fn test_length(
        &mut self,
        value: Value<'t>,
        holds: Cases,
        fails: Cases,
        known: &mut Knowledge<'t>,
    ) -> Value<'t> {
        let of = match value {
            Value::Outcome(of) => of,
            Value::Place(place) if (holds, fails) == (Cases::EMPTY, Cases::FULL) => {
                return Value::Has(place, Property::Empty);
            }
            Value::Place(place) if (holds, fails) == (Cases::FULL, Cases::EMPTY) => {
                return Value::Has(place, Property::Empty).negated();
            }
            _ => return Value::Unknown,
        };
        // In `read_u8().await.unwrap_or(0)`, zero stands for the failure.
        let callee = self.callee(of);
        let is_end =
            of.default.is_some_and(|(replaced, _)| callee.only_warns || replaced == Layer::Payload);
        let is_item = callee.gives_items() && !is_end;
        if is_item || !matches!(of.layer, Layer::Result | Layer::Payload) {
            // Released versions took the length of any other call's payload for a test of it.
            if self.callee(of).only_warns && of.layer == Layer::Payload {
                known.progress = self.formulas.max(known.progress, Progress::PRESUMED);
            }
            return self.has_other_type(of, known);
        }
        // `length > 100` says nothing of emptiness on the path where it fails.
        if holds == Cases::EMPTY || fails == Cases::EMPTY {
            self.mark_tested(of.at(Layer::Payload), of.layer);
        }
        Value::Test { of, holds, fails }
    }
}
