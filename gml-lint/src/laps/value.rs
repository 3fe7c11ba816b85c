//! Abstract values.

use std::hash::{BuildHasher, Hash};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::memory::Place;
use crate::tree::{ExprId, Literal, Name, position};

#[derive(Clone)]
pub struct Value {
    pub shape: Shape,
    /// Whether the cause gave it, or it is made from what the cause gave. If it is also unknown, it
    /// is in doubt: the lap must repeat whatever it is.
    pub is_from_cause: bool,
}

pub type Fields = Rc<[(Name, Value)]>;

#[derive(Clone)]
pub enum Shape {
    /// With the fields that the lap has assigned to.
    Unknown(Symbol, Option<Fields>),
    Literal(Literal),
    /// A variant, a struct or a tuple.
    Variant(Name, Fields),
    /// The cause's error. Once it is converted, as `?` does, its variants have other names.
    Error {
        is_converted: bool,
    },
    /// What a closed channel gives, until a pattern shows which it is.
    NoneOrErr,
    Reference {
        place: Place,
        is_mutable: bool,
    },
    /// With the frame that its variables are in.
    Closure(ExprId, usize),
}

/// A name for a value that is not known. It is a hash of how the value was made, so the same
/// computation on the same operands gives the same symbol, in either lap.
#[derive(Clone, Copy, Default, Hash)]
pub struct Symbol {
    /// Which thing it is. A socket that is written to is still the same socket.
    pub identity: u64,
    /// Which state that thing is in.
    pub version: u64,
    /// Whether a call in this lap made it.
    pub is_new: bool,
    /// Whether it is the result of a call that may have got work done, as in `if process_one() {`.
    pub is_from_work: bool,
    /// Whether it may be an `Err`, though it is not from the cause. Other calls succeed.
    pub may_fail: bool,
}

pub fn mix(parts: impl Hash) -> u64 {
    FxBuildHasher.hash_one(parts)
}

impl Value {
    pub const UNIT: Value = Value::of(Shape::Literal(Literal::Unit));

    pub const fn of(shape: Shape) -> Value {
        Value { shape, is_from_cause: false }
    }

    pub fn literal(literal: Literal) -> Value {
        Value::of(Shape::Literal(literal))
    }

    pub fn bool(truth: bool) -> Value {
        Value::literal(Literal::Bool(truth))
    }

    /// A value that was there before the lap.
    pub fn unknown(identity: u64) -> Value {
        Value::of(Shape::Unknown(Symbol { identity, ..Symbol::default() }, None))
    }

    /// A value that the lap has made.
    pub fn made(identity: u64) -> Value {
        Value::of(Shape::Unknown(Symbol { identity, is_new: true, ..Symbol::default() }, None))
    }

    /// A variant with no fields.
    pub fn plain(name: &str) -> Value {
        Value::of(Shape::Variant(name.into(), Rc::new([])))
    }

    /// A variant with one field.
    pub fn wrapped(name: &str, content: Value) -> Value {
        Value::of(Shape::Variant(name.into(), Rc::new([(position(0), content)])))
    }

    pub fn tainted_if(mut self, is_from_cause: bool) -> Value {
        self.is_from_cause |= is_from_cause;
        self
    }

    pub fn worked_for_if(mut self, is_from_work: bool) -> Value {
        if let Shape::Unknown(symbol, _) = &mut self.shape {
            symbol.is_from_work |= is_from_work;
        }
        self
    }

    pub fn fallible_if(mut self, may_fail: bool) -> Value {
        if let Shape::Unknown(symbol, _) = &mut self.shape {
            symbol.may_fail |= may_fail;
        }
        self
    }

    pub fn is_from_work(&self) -> bool {
        self.symbol().is_some_and(|symbol| symbol.is_from_work)
    }

    pub fn symbol(&self) -> Option<Symbol> {
        if let Shape::Unknown(symbol, _) = self.shape { Some(symbol) } else { None }
    }

    pub fn as_literal(&self) -> Option<Literal> {
        if let Shape::Literal(literal) = self.shape { Some(literal) } else { None }
    }

    /// A hash of the constant or the variant that this is, or that its fields have been set to.
    pub fn known_part(&self) -> Option<u64> {
        match &self.shape {
            Shape::Literal(literal) => Some(mix(literal)),
            Shape::Variant(name, _) => Some(mix(name)),
            Shape::Unknown(..) => {
                let known = self
                    .fields()
                    .iter()
                    .filter_map(|(name, field)| Some(mix((name, field.known_part()?))));
                known.reduce(u64::wrapping_add)
            }
            _ => None,
        }
    }

    pub fn fields(&self) -> &[(Name, Value)] {
        match &self.shape {
            Shape::Unknown(_, Some(fields)) | Shape::Variant(_, fields) => fields,
            _ => &[],
        }
    }

    pub fn field(&self, name: Name) -> Value {
        let field = match (self.fields().iter().find(|(field, _)| *field == name), &self.shape) {
            (Some((_, value)), _) => value.clone(),
            (None, Shape::Unknown(symbol, _)) => Value::of(Shape::Unknown(
                Symbol { identity: mix((symbol.identity, name)), ..*symbol },
                None,
            )),
            (None, Shape::NoneOrErr) => Value::of(Shape::Error { is_converted: false }),
            (None, Shape::Error { .. }) if name == "0" || name == "kind" => self.clone(),
            (None, _) => Value::made(mix(name)),
        };
        field.tainted_if(self.is_from_cause)
    }

    /// What is inside a `Some`, an `Ok` or an `Err`.
    pub fn content(&self) -> Value {
        self.field(position(0))
    }

    pub fn with_field(&self, name: Name, value: Value) -> Value {
        let others = self.fields().iter().filter(|(field, _)| *field != name).cloned();
        let mut fields: Vec<_> = others.chain([(name, value)]).collect();
        fields.sort_by_key(|(name, _)| name.as_str());
        let shape = match self.shape {
            Shape::Variant(variant, _) => Shape::Variant(variant, fields.into()),
            _ => {
                let symbol = self.symbol().unwrap_or(Symbol { is_new: true, ..Symbol::default() });
                Shape::Unknown(symbol, Some(fields.into()))
            }
        };
        Value { shape, ..*self }
    }
}
