//! Matching a value with a pattern.

use super::machine::{Machine, Run, Stop};
use super::memory::Place;
use super::value::{Shape, Value, mix};
use crate::tree::*;
use crate::words;

/// The variants of the types that sources give. A pattern from one family does not fit a value from another.
const FAMILIES: [[&str; 2]; 3] = [["Some", "None"], ["Ok", "Err"], ["Ready", "Pending"]];

fn family(variant: &str) -> Option<usize> {
    FAMILIES.iter().position(|family| family.contains(&variant))
}

impl Machine<'_, '_> {
    /// Matches a pattern that cannot fail.
    pub fn bind(&mut self, pattern: &Pattern, value: Value) -> Run<()> {
        match pattern {
            Pattern::Variant(name, fields) if *name != TUPLE => {
                self.match_fields(fields, &value).map(drop)
            }
            _ => self.matches(pattern, value).map(drop),
        }
    }

    pub fn matches(&mut self, pattern: &Pattern, value: Value) -> Run<bool> {
        Ok(match pattern {
            Pattern::Any => true,
            Pattern::Bind(local, inner) => {
                self.store(self.slot(*local), value.clone());
                inner.as_ref().map_or(Ok(true), |inner| self.matches(inner, value))?
            }
            Pattern::Literal(literal) => {
                let value = self.load(value);
                self.are_equal(&value, &Value::literal(*literal))
            }
            Pattern::Range(low, high) => {
                let (value, [low, high]) =
                    (self.load(value), [low, high].map(|it| Value::literal(Literal::Int(*it))));
                !self.is_less(&value, &low) && !self.is_less(&high, &value)
            }
            Pattern::Variant(name, fields) => {
                self.is_variant(&self.load(value.clone()), *name)?
                    && self.match_fields(fields, &value)?
            }
            Pattern::Or(cases) => {
                for case in cases {
                    if self.matches(case, value.clone())? {
                        return Ok(true);
                    }
                }
                false
            }
            Pattern::Other(parts) => {
                let unknown = self.derive("pattern", [&value]);
                parts.iter().try_for_each(|part| self.bind(part, unknown.clone()))?;
                self.is_true(&self.derive(parts.as_ptr(), [&value]))
            }
        })
    }

    fn match_fields(&mut self, fields: &[(Name, Pattern)], whole: &Value) -> Run<bool> {
        let whole = self.operand_of(whole.clone());
        for (name, pattern) in fields {
            let field = whole.value.field(*name);
            let field = match &whole.place {
                // What is bound through a reference can be changed through it.
                Some(place) if field.symbol().is_some() => Value::of(Shape::Reference {
                    place: place.field(*name),
                    is_mutable: whole.is_mutable,
                }),
                _ => field,
            };
            if !self.matches(pattern, field)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A pattern of the wrong shape shows that the cause is not what its name suggests, and ends the path.
    pub fn is_variant(&mut self, value: &Value, name: Name) -> Run<bool> {
        if value.is_from_cause && value.symbol().is_none() {
            self.note_variant(name);
        }
        let is_wrong_shape = match &value.shape {
            Shape::Variant(actual, _) => {
                family(actual).is_some() && family(actual) != family(&name)
            }
            Shape::NoneOrErr => !matches!(family(&name), Some(0 | 1)),
            Shape::Literal(Literal::Int(_)) => !words::is_constant(&name),
            Shape::Literal(Literal::Empty) => family(&name).is_some(),
            _ => false,
        };
        Ok(match (&value.shape, name.as_str()) {
            _ if is_wrong_shape && value.is_from_cause => return Err(Stop::Leaves),
            (Shape::Error { is_converted }, _) => self.error_is(name, *is_converted),
            (_, TUPLE) => true,
            (_, constant) if words::is_constant(constant) => {
                self.are_equal(value, &self.read(&Place::of_static(name)))
            }
            (Shape::Variant(actual, _), _) => {
                *actual == name || *actual == "Self" || name == "Self"
            }
            (Shape::NoneOrErr, name) => matches!(name, "None" | "Err"),
            // Other calls succeed.
            (_, "Ok" | "Err")
                if !value.is_from_cause && !value.symbol().is_some_and(|it| it.may_fail) =>
            {
                name == "Ok"
            }
            (_, other) => match family(other).map(|it| FAMILIES[it][0]) {
                Some(first) => self.is_case(value, mix(first)) == (other == first),
                None => self.is_case(value, mix(name)),
            },
        })
    }

    /// Whether the cause's error is this variant, or has this kind.
    pub fn error_is(&mut self, name: Name, is_converted: bool) -> bool {
        let Some(cause) = self.state.cause.as_ref().map(|met| met.cause) else { return false };
        let is_renamed = is_converted && !cause.errors.is_empty();
        // What can close is a source, and its end is then the failure that lasts.
        let may_be_the_end = cause.needs_same_call && words::CLOSED.contains(&name.as_str());
        let is_consuming =
            gml_syntax::known::CONSUMING_ERRORS.contains(&name.as_str()) || name == "WouldBlock";
        cause.errors.contains(&name.as_str())
            || (cause.may_be_any_error || is_renamed || may_be_the_end)
                && !is_consuming
                && self.is_true(&Value::made(mix(name)).tainted_if(true))
    }

    fn note_variant(&mut self, name: Name) {
        self.cause_uses += 1;
        if let Some(met) = &mut self.state.cause {
            met.evidence.is_option |= family(&name) == Some(0);
            met.evidence.is_result |= family(&name) == Some(1);
            met.evidence.names_channel_error |=
                words::CLOSED.contains(&name.as_str()) || name == "Lagged" || name == "Empty";
        }
    }

    /// Records that the code uses the cause's zero as the number that it is taken to be.
    pub fn note_number(&mut self, value: &Value) {
        if let (Some(met), Some(Literal::Int(_))) = (&mut self.state.cause, value.as_literal()) {
            met.evidence.is_number |= value.is_from_cause;
        }
    }
}
