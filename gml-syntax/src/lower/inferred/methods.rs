//! Following a result through `?` and the methods of `Option` and `Result`.

use super::Inference;
use super::futures::Kind;
use super::names::{self, Method};
use super::outcomes::{Cases, Layer, Outcome};
use super::progress::Progress;
use super::state::{Knowledge, Property};
use super::values::{Value, is_success};
use crate::flow::Flows;
use crate::syntax::Node;
use crate::tokens::Token;

impl<'t> Inference<'t> {
    /// `receiver.name(arguments)`, where the receiver has this value.
    pub fn method(
        &mut self,
        value: Value<'t>,
        receiver: &[Node<'t>],
        name: &'t Token,
        arguments: &Node<'t>,
        out: &mut Flows<'t>,
    ) -> Value<'t> {
        let text = name.text();
        self.keep_permit(&value, (receiver, name, arguments), out);
        // Any other method of a payload is that of some type of the user's, and may take from it or change it.
        let is_followed = |value: &Value| matches!(value, Value::Outcome(of) if of.is_direct && (of.layer != Layer::Payload || names::method(text).is_some()));
        let follow = |this: &mut Self, value, out: &mut Flows<'t>| {
            this.for_each(value, out, &mut |this, value, known, out| match value {
                Value::LockOrResult(_) if !names::RESULT_METHODS.contains(&text) => Value::Unknown,
                Value::Outcome(of) | Value::LockOrResult(of) => {
                    this.method_of_outcome(of, text, arguments, known, out)
                }
                Value::Variant(variant, fields) => method_of_variant(variant, *fields, text, known),
                Value::Place(_) => this.method_of_place(value, text, known),
                _ => Value::Unknown,
            })
        };
        if value.alternatives().into_iter().any(is_followed) {
            return follow(self, value, out);
        }
        let taken = self.called(receiver, name, arguments, out);
        // Most methods are called on a place, and say nothing of it.
        let says_nothing = matches!(value, Value::Place(_)) && !names::is_result_method(text);
        let followed = if says_nothing { Value::Unknown } else { follow(self, value, out) };
        if matches!(taken, Value::Unknown) { followed } else { taken }
    }

    fn method_of_place(
        &mut self,
        value: Value<'t>,
        name: &str,
        known: &mut Knowledge<'t>,
    ) -> Value<'t> {
        match (value, name) {
            (value, "as_mut" | "as_ref") => value,
            (value, "len") => Value::Length(Box::new(value)),
            (value, "is_empty") => self.test_length(value, Cases::EMPTY, Cases::FULL, known),
            (Value::Place(place), "is_some") => Value::Has(place, Property::Set),
            (Value::Place(place), "is_none") => Value::Has(place, Property::Set).negated(),
            _ => Value::Unknown,
        }
    }

    fn method_of_outcome(
        &mut self,
        of: Outcome,
        name: &str,
        arguments: &Node<'t>,
        known: &mut Knowledge<'t>,
        out: &mut Flows<'t>,
    ) -> Value<'t> {
        let (layer, (success, inner)) = (of.layer, of.layer.success());
        let mapped = Value::Outcome(Outcome { is_mapped: true, ..of });
        if layer == Layer::Result
            && matches!(name, "ok" | "is_ok" | "is_err" | "is_ok_and" | "is_err_and" | "map_err")
        {
            self.attempts[of.attempt].gives_result = true;
        }
        match names::method(name) {
            _ if layer == Layer::Error => {
                if name == "kind" {
                    Value::Outcome(of)
                } else {
                    Value::Unknown
                }
            }
            Some(Method::Flattens) if layer == Layer::Timeout => {
                self.mark_tested(of, layer);
                self.discard(Value::Outcome(of.at(Layer::Result)), out);
                Value::Outcome(of.at(Layer::Result))
            }
            Some(Method::Keeps) => Value::Outcome(of),
            Some(Method::Maps | Method::Flattens) if layer == Layer::Payload => Value::Outcome(of),
            Some(Method::Maps | Method::Flattens) => mapped,
            Some(Method::DropsError) => {
                self.discard(Value::Outcome(of), out);
                Value::Outcome(of)
            }
            Some(Method::Unwraps) => self.unwrap_outcome(of, known, out),
            Some(Method::Defaults) if never_returns(arguments) => {
                self.unwrap_outcome(of, known, out)
            }
            Some(Method::Defaults) => {
                self.discard(Value::Outcome(of), out);
                let (inner, of) = match inner {
                    Some(inner) => (inner, of),
                    None if self.callee(of).ends_inside() => {
                        (layer, Outcome { is_direct: false, ..of })
                    }
                    None => return Value::Unknown,
                };
                // The default is taken to be empty. So this value's cases are not those of the call.
                let slot = self.new_slot();
                known.set_cases(slot, inner.cases());
                Value::Outcome(Outcome {
                    slot,
                    default: Some((layer, written_bool(arguments))),
                    is_mapped: of.is_mapped || name.starts_with("map"),
                    ..of.at(inner)
                })
            }
            Some(Method::Tests { on_success, exact })
                if layer != Layer::Payload
                    || matches!(name, "is_some" | "is_none" | "is_some_and") =>
            {
                self.mark_tested(of, layer);
                let holds = if on_success { success } else { layer.cases() - success };
                Value::Test {
                    of,
                    holds,
                    fails: if exact { layer.cases() - holds } else { layer.cases() },
                }
            }
            None if name == "len" => Value::Length(Box::new(Value::Outcome(of))),
            None if name == "is_empty" => {
                self.test_length(Value::Outcome(of), Cases::EMPTY, Cases::FULL, known)
            }
            None if name.starts_with("is_") => self.has_other_type(of, known),
            // A conversion that can fail is no method of `Result`, so it is not the await that fails.
            None if layer == Layer::Result
                && name.starts_with("try_into")
                && self.callee(of).kind == Kind::Other =>
            {
                known.progress = self.narrow(known, of, Cases::FULL);
                Value::Unknown
            }
            // An extension of `Result`, most likely, such as a way to log its error.
            None if layer != Layer::Payload => mapped,
            _ if self.callee(of).ends_inside() => self.has_other_type(of, known),
            _ => Value::Unknown,
        }
    }

    /// `value?`: the path goes on only with what is inside a success.
    pub fn unwrapped(&mut self, value: Value<'t>, out: &mut Flows<'t>) -> Value<'t> {
        self.for_each(value, out, &mut |this, value, known, out| match value {
            Value::Outcome(of) | Value::LockOrResult(of) => this.unwrap_outcome(of, known, out),
            Value::Variant(variant, fields) => method_of_variant(variant, *fields, "unwrap", known),
            _ => Value::Unknown,
        })
    }

    fn unwrap_outcome(
        &mut self,
        of: Outcome,
        known: &mut Knowledge<'t>,
        out: &mut Flows<'t>,
    ) -> Value<'t> {
        let callee = self.callee(of);
        match of.layer.success() {
            (success, Some(inner)) => {
                self.mark_tested(of, of.layer);
                self.narrow(known, of, success);
                let inner = Outcome { depth: self.depth, ..of.at(inner) };
                known.progress = self.reached(inner, out);
                Value::Outcome(inner)
            }
            // A read's length may be inside two `Result`s.
            _ if callee.kind == Kind::Read && of.layer == Layer::Payload => {
                known.progress =
                    if callee.only_warns { Progress::PRESUMED } else { Progress::NONE };
                Value::Outcome(of)
            }
            _ => {
                if of.layer == Layer::Payload
                    && (callee.kind != Kind::Permit || callee.has_timeout || callee.only_warns)
                {
                    known.progress = Progress::SURE;
                }
                Value::Unknown
            }
        }
    }
}

fn method_of_variant<'t>(
    variant: &'t str,
    fields: Value<'t>,
    name: &str,
    known: &mut Knowledge<'t>,
) -> Value<'t> {
    // `is_break`, of `ControlFlow::Break`.
    if name.strip_prefix("is_").is_some_and(|asked| asked.eq_ignore_ascii_case(variant)) {
        return Value::Bool(true);
    }
    let Some(is_success) = is_success(variant).or((variant == "Break").then_some(false)) else {
        return Value::Unknown;
    };
    match names::method(name) {
        Some(Method::Unwraps) => {
            known.is_impossible |= !is_success;
            fields
        }
        Some(Method::Tests { on_success, exact }) if exact || on_success != is_success => {
            Value::Bool(on_success == is_success)
        }
        Some(Method::Keeps | Method::DropsError) if is_success => {
            Value::Variant(variant, Box::new(fields))
        }
        Some(Method::Keeps | Method::DropsError) => Value::Variant(variant, Box::default()),
        Some(Method::Maps) if !is_success && matches!(name, "and_then" | "filter" | "map") => {
            Value::Variant(variant, Box::default())
        }
        _ => Value::Unknown,
    }
}

/// The first of these arguments, if it is `true` or `false`.
fn written_bool(arguments: &Node<'_>) -> Option<bool> {
    let Node::Group(group, _) = arguments else { return None };
    match group.inside().split(|token| token.is_punct(',')).next()? {
        [word] => word.word()?.parse().ok(),
        _ => None,
    }
}

/// Whether these arguments are a closure that ends the program, as in `unwrap_or_else(|e| panic!(..))`.
fn never_returns(arguments: &Node<'_>) -> bool {
    matches!(arguments, Node::Group(group, _) if ["panic", "unreachable", "exit"].iter().any(|word| group.mentions(word)))
}
