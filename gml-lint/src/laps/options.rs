//! `?`, and the methods of `Option`, `Result` and `Poll`.

use super::calls::Operands;
use super::machine::{Machine, Run, Stop};
use super::memory::Operand;
use super::value::{Shape, Value};
use crate::tree::*;
use crate::words;

/// Whether a method keeps a success, and turns an error into one of another type.
fn converts(method: &str) -> bool {
    words::has(method, &["context", "wrap", "diagnostic"]) || method.starts_with("or_err")
}

fn converted(error: Value) -> Value {
    match error.shape {
        Shape::Error { .. } => Value { shape: Shape::Error { is_converted: true }, ..error },
        _ => error,
    }
}

/// The variant, if a value is known to be one of those that these methods are for.
fn variant(value: &Value) -> Option<&'static str> {
    match &value.shape {
        Shape::NoneOrErr => Some("NoneOrErr"),
        Shape::Variant(name, _) => Some(name.as_str())
            .filter(|it| ["Some", "None", "Ok", "Err", "Ready", "Pending"].contains(it)),
        _ => None,
    }
}

fn content(operand: &Operand) -> Value {
    match &operand.place {
        Some(place) if !operand.is_element && operand.value.content().symbol().is_some() => {
            Value::of(Shape::Reference {
                place: place.field(position(0)),
                is_mutable: operand.is_mutable,
            })
        }
        _ => operand.value.content(),
    }
}

/// What a `poll` function gives when its body gives this. A `?` there wraps its error in `Ready`.
pub fn polled(result: Value) -> Value {
    if variant(&result) == Some("Err") { Value::wrapped("Ready", result) } else { result }
}

impl Machine<'_, '_> {
    pub fn question_mark(&mut self, operand: Value) -> Run {
        let operand = self.operand_of(operand);
        let value = &operand.value;
        match variant(value) {
            Some("Pending") => Ok(value.clone()),
            Some("Ready") => {
                self.question_mark(value.content()).map(|it| Value::wrapped("Ready", it))
            }
            Some("None" | "NoneOrErr") => Err(Stop::Return(value.clone())),
            Some("Some") if self.is_variant(value, "Some".into())? => Ok(content(&operand)),
            _ if self.is_variant(value, "Ok".into())? => Ok(content(&operand)),
            _ if value.symbol().is_some() => Err(Stop::Return(self.derive("?", [value]))),
            _ => Err(Stop::Return(
                Value::wrapped("Err", converted(value.content())).tainted_if(value.is_from_cause),
            )),
        }
    }

    /// It is `None` if the call is not such a method, or if nothing is known of its result.
    pub fn option_method(
        &mut self,
        at: ExprId,
        call: &Call,
        operands: &Operands,
    ) -> Run<Option<Value>> {
        let Some(receiver) = &operands.receiver else { return Ok(None) };
        let value = &receiver.value;
        let result = match (call.name.as_str(), &operands.arguments[..]) {
            ("is_some", []) => Value::bool(self.is_variant(value, "Some".into())?),
            ("is_none", []) => Value::bool(self.is_variant(value, "None".into())?),
            ("is_ok", []) => Value::bool(self.is_variant(value, "Ok".into())?),
            ("is_err", []) => Value::bool(self.is_variant(value, "Err".into())?),
            ("unwrap" | "expect", _) if variant(value).is_none() && value.is_from_cause => {
                return Err(Stop::Leaves);
            }
            ("unwrap" | "expect", _) if variant(value).is_none() => content(receiver),
            ("take", []) => {
                self.assign(at, receiver, Value::plain("None"));
                value.clone()
            }
            (name, arguments) => match variant(value) {
                Some(variant) => match self.on_variant(at, name, variant, receiver, arguments)? {
                    Some(result) => result,
                    None => return Ok(None),
                },
                None if name == "ok" && !value.is_from_cause => {
                    Value::wrapped("Some", content(receiver))
                }
                None if name == "map_err" || name == "inspect_err" || converts(name) => {
                    value.clone()
                }
                None => return Ok(None),
            },
        };
        Ok(Some(result.tainted_if(value.is_from_cause)))
    }

    fn on_variant(
        &mut self,
        at: ExprId,
        method: &str,
        variant: &str,
        receiver: &Operand,
        arguments: &[Value],
    ) -> Run<Option<Value>> {
        let value = &receiver.value;
        let is_of_result =
            matches!(method, "ok" | "err" | "map_err" | "inspect_err" | "is_ok_and" | "is_err_and");
        let is_of_option =
            matches!(method, "ok_or" | "ok_or_else" | "is_some_and" | "is_none_or" | "filter");
        let variant = match variant {
            "NoneOrErr" if is_of_result => "Err",
            "NoneOrErr" if is_of_option => "None",
            other => other,
        };
        let has_succeeded = matches!(variant, "Some" | "Ok" | "Ready");
        let (inner, same) = (content(receiver), || value.clone());
        // The closure of an `Option`'s method gets no error.
        let error = if variant == "None" { vec![] } else { vec![inner.clone()] };
        let result = match (method, has_succeeded, arguments) {
            (
                "unwrap" | "expect" | "unwrap_or" | "unwrap_or_else" | "unwrap_or_default",
                true,
                _,
            ) => inner,
            ("unwrap" | "expect", false, _) => return Err(Stop::Leaves),
            ("unwrap_or" | "map_or", false, [default, ..])
            | ("or", false, [default])
            | ("and", true, [default]) => default.clone(),
            ("unwrap_or_else" | "map_or_else" | "or_else", false, [otherwise, ..]) => {
                self.apply(at, otherwise, error)?
            }
            ("map", true, [function]) => {
                Value::wrapped(variant, self.apply(at, function, vec![inner])?)
            }
            (
                "map_or" | "map_or_else" | "and_then" | "is_some_and" | "is_ok_and" | "is_none_or",
                true,
                [.., function],
            )
            | ("is_err_and", false, [function]) => self.apply(at, function, vec![inner])?,
            ("is_some_and" | "is_ok_and", false, _) | ("is_err_and", true, _) => Value::bool(false),
            ("is_none_or", false, _) => Value::bool(true),
            ("is_ready" | "is_pending", _, []) => {
                Value::bool(has_succeeded == (method == "is_ready"))
            }
            ("ok", true, []) | ("err", false, []) => Value::wrapped("Some", inner),
            ("ok" | "err", _, []) => Value::plain("None"),
            ("ok_or" | "ok_or_else", true, _) => Value::wrapped("Ok", inner),
            ("ok_or", false, [error]) => Value::wrapped("Err", error.clone()),
            ("ok_or_else", false, [error]) => Value::wrapped("Err", self.apply(at, error, vec![])?),
            ("map_err", false, [function]) => {
                Value::wrapped("Err", self.apply(at, function, error)?)
            }
            (name, true, _) if converts(name) => Value::wrapped("Ok", inner),
            (name, false, _) if converts(name) => {
                Value::wrapped("Err", Value::of(Shape::Error { is_converted: true }))
            }
            ("flatten", true, []) => inner,
            ("transpose", _, []) => {
                return Ok(transposed(variant, &self.load(inner))
                    .map(|it| it.tainted_if(value.is_from_cause)));
            }
            ("map" | "and_then" | "and" | "filter" | "flatten", false, _)
            | ("or" | "or_else" | "map_err", true, _)
            | ("inspect" | "inspect_err" | "cloned" | "copied", _, _) => same(),
            _ => return Ok(None),
        };
        if variant != "NoneOrErr" {
            self.is_variant(value, variant.into())?;
        }
        Ok(Some(result))
    }
}

fn transposed(outer: &str, inner: &Value) -> Option<Value> {
    Some(match (outer, variant(inner)) {
        ("None", _) => Value::wrapped("Ok", Value::plain("None")),
        ("Err", _) => Value::wrapped("Some", Value::wrapped("Err", inner.clone())),
        ("Ok", Some("None")) | ("Some", Some("Err")) => inner.clone(),
        ("Ok" | "Some", Some(name)) => Value::wrapped(name, Value::wrapped(outer, inner.content())),
        _ => return None,
    })
}
