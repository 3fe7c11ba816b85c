//! Abstract values: as much of a value as bears on whether a lap has made progress.

use std::rc::Rc;

use super::outcomes::{Cases, Layer, Outcome};
use super::places::{Place, overlap};
use super::state::{Knowledge, Property};
use crate::syntax::last_name;
use crate::tokens::Token;

/// The most parts that a value has. Without a limit, `let b = (a, a);` could double it at each line.
const MAX_SIZE: usize = 200;

#[derive(Clone, Default)]
pub enum Value<'t> {
    #[default]
    Unknown,
    /// Whatever is in a variable or a field.
    Place(Place<'t>),
    Bool(bool),
    Number(u128),
    /// A variant by its last name, and its fields.
    Variant(&'t str, Box<Value<'t>>),
    Tuple(Vec<Value<'t>>),
    Outcome(Outcome),
    /// The `len()` of an outcome or a place.
    Length(Box<Value<'t>>),
    /// What `read()` or `write()` gave: a lock's guard, or else the `Result` of some other call.
    LockOrResult(Outcome),
    /// A `bool` about a call: the cases in which it may be true, and those in which it may be false.
    Test {
        of: Outcome,
        holds: Cases,
        fails: Cases,
    },
    /// A `bool` about a place.
    Has(Place<'t>, Property),
    Not(Box<Value<'t>>),
    /// Whether all of these are true.
    All(Vec<Value<'t>>),
    /// The join of values: each, with what was known on the paths that gave it.
    OneOf(Vec<(Rc<Knowledge<'t>>, Value<'t>)>),
}

impl<'t> Value<'t> {
    pub fn literal(token: &Token) -> Self {
        let number = || syn::parse2::<syn::LitInt>(quote::quote!(#token)).ok()?.base10_parse().ok();
        let starts_as_number =
            |text: String| text.starts_with(|first: char| first.is_ascii_digit());
        match token.text() {
            "true" => Value::Bool(true),
            "false" => Value::Bool(false),
            _ if token.literal().is_some_and(starts_as_number) => {
                number().map_or(Value::Unknown, Value::Number)
            }
            _ => Value::Unknown,
        }
    }

    /// A path that names a variant, with these fields.
    pub fn variant(path: &'t [Token], fields: Self) -> Self {
        match last_name(path).map(Token::text) {
            Some(name) if is_variant_name(name) => {
                Value::Variant(name, Box::new(fields.indirect())).bounded()
            }
            _ => Value::Unknown,
        }
    }

    pub fn tuple(fields: Vec<Self>) -> Self {
        Value::Tuple(fields).indirect().bounded()
    }

    pub fn negated(self) -> Self {
        match self {
            Value::Unknown => Value::Unknown,
            Value::Test { of, holds, fails } => Value::Test { of, holds: fails, fails: holds },
            other => Value::Not(Box::new(other)),
        }
    }

    /// The outcome that this value is, measures or tests.
    pub fn outcome(&self) -> Option<Outcome> {
        match self {
            Value::Outcome(of) | Value::LockOrResult(of) | Value::Test { of, .. } => Some(*of),
            Value::Length(of) => of.outcome(),
            _ => None,
        }
    }

    /// Whether it is `true` on some paths and `false` on the others, as a value of `&&` or `||` is.
    pub fn is_joined_bool(&self) -> bool {
        matches!(self, Value::OneOf(all) if all.iter().all(|(_, each)| matches!(each, Value::Bool(_))))
    }

    /// Whether it is the length of a part of this place, or a test of that.
    pub fn measures(&self, place: &[&str]) -> bool {
        match self {
            Value::Has(measured, Property::Empty) => overlap(measured, place),
            Value::Length(of) => matches!(&**of, Value::Place(of) if overlap(of, place)),
            Value::Not(test) => test.measures(place),
            _ => false,
        }
    }

    /// Each value that this may be.
    pub fn alternatives(&self) -> Vec<&Self> {
        match self {
            Value::OneOf(all) => all.iter().map(|(_, value)| value).collect(),
            one => vec![one],
        }
    }

    /// The [`outcome`](Self::outcome) of each.
    pub fn outcomes(&self) -> Vec<Outcome> {
        self.alternatives().into_iter().filter_map(Value::outcome).collect()
    }

    /// The payloads that it may be, or be the length of.
    pub fn lengths(&self) -> Vec<Outcome> {
        let mut found = Vec::new();
        for value in self.alternatives() {
            let is_length =
                |of: &Outcome| of.layer == Layer::Payload && !matches!(value, Value::Test { .. });
            found.extend(value.outcome().filter(is_length));
        }
        found
    }

    /// The outcomes in this value, at any depth.
    pub fn inner_outcomes(&self) -> Vec<Outcome> {
        let mut found = Vec::new();
        self.clone().change_outcomes(&mut |outcome| found.push(*outcome));
        found
    }

    pub fn change_outcomes(&mut self, change: &mut dyn FnMut(&mut Outcome)) {
        match self {
            Value::Outcome(of) | Value::LockOrResult(of) | Value::Test { of, .. } => change(of),
            _ => self.each_part(&mut |part| part.change_outcomes(change)),
        }
    }

    /// The same value, come by a way that is not [direct](Outcome::is_direct).
    pub fn indirect(mut self) -> Self {
        self.change_outcomes(&mut |outcome| outcome.is_direct = false);
        self
    }

    /// What is left once unseen code may have changed it: the calls that it came from.
    pub fn forget_constants(&mut self) {
        match self {
            Value::OneOf(_) => self.each_part(&mut Value::forget_constants),
            _ if self.outcome().is_none() => *self = Value::Unknown,
            _ => {}
        }
    }

    pub fn is_small(&mut self) -> bool {
        fn size(value: &mut Value<'_>) -> usize {
            let mut total = 1;
            value.each_part(&mut |part| total += size(part));
            total
        }
        size(self) <= MAX_SIZE
    }

    fn bounded(mut self) -> Self {
        if self.is_small() { self } else { Value::Unknown }
    }

    fn each_part(&mut self, each: &mut dyn FnMut(&mut Self)) {
        match self {
            Value::Variant(_, part) | Value::Length(part) | Value::Not(part) => each(part),
            Value::Tuple(parts) | Value::All(parts) => parts.iter_mut().for_each(each),
            Value::OneOf(all) => all.iter_mut().for_each(|(_, part)| each(part)),
            _ => {}
        }
    }
}

/// Whether a name is written as a variant's is, and not as a constant's.
pub fn is_variant_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
}

/// Whether a variant is a success or a failure, if it is one of `Option` or `Result`.
pub fn is_success(variant: &str) -> Option<bool> {
    match variant {
        "Ok" | "Some" => Some(true),
        "Err" | "None" => Some(false),
        _ => None,
    }
}

/// `ok_or` and its kin turn an `Option` into a `Result`, so the variants of those two count as one.
pub fn is_same_variant(first: &str, second: &str) -> bool {
    first == second || is_success(first).is_some_and(|first| Some(first) == is_success(second))
}
