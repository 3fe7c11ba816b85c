//! The values of variables.

use super::machine::Machine;
use super::value::{Shape, Symbol, Value, mix};
use crate::tree::*;

/// How many references are followed to reach a value.
const NESTING: usize = 5;

/// How much of a value a hash or a search looks at. Parts can be shared, so the whole can be huge.
const MOST_PARTS: usize = 100;

/// A variable of one of the calls under way. Frame 0 is the loop's own function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Slot {
    pub frame: usize,
    pub local: LocalId,
}

/// A variable, or a field somewhere in one.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Place {
    pub slot: Slot,
    pub fields: Vec<Name>,
}

impl Place {
    /// Statics and constants are the variables of a frame that no call has.
    pub fn of_static(name: Name) -> Place {
        Place {
            slot: Slot { frame: usize::MAX, local: LocalId(mix(name) as u32) },
            fields: Vec::new(),
        }
    }

    pub fn field(&self, name: Name) -> Place {
        Place { slot: self.slot, fields: [&self.fields[..], &[name]].concat() }
    }

    /// Whether the other place is this one, or is inside it.
    pub fn contains(&self, other: &Place) -> bool {
        self.slot == other.slot && other.fields.starts_with(&self.fields)
    }
}

/// A value with the place that it is in, which a call or an assignment may change.
#[derive(Clone)]
pub struct Operand {
    /// It is never a reference.
    pub value: Value,
    pub place: Option<Place>,
    pub is_mutable: bool,
    /// Whether it is just some element of what is in the place.
    pub is_element: bool,
}

impl Operand {
    /// A value that stands for the operand, and through which it can still be changed.
    pub fn as_reference(&self, is_mutable: bool) -> Value {
        match &self.place {
            Some(place) if is_mutable || !self.is_element => {
                Value::of(Shape::Reference { place: place.clone(), is_mutable })
            }
            _ => self.value.clone(),
        }
    }
}

impl Machine<'_, '_> {
    pub fn slot(&self, local: LocalId) -> Slot {
        Slot { frame: self.frame, local }
    }

    pub fn stored(&self, slot: Slot) -> Option<&Value> {
        self.state.variables.iter().rfind(|(it, _)| *it == slot).map(|(_, value)| value)
    }

    pub fn store(&mut self, slot: Slot, value: Value) {
        match self.state.variables.iter_mut().rfind(|(it, _)| *it == slot) {
            Some((_, old)) => *old = value,
            None => self.state.variables.push((slot, value)),
        }
    }

    /// Forgets this frame's variables that are out of scope after this expression, so that paths
    /// which differ only in those are seen to be the same.
    pub fn leave_scopes(&mut self, at: ExprId) {
        let (frame, function) = (self.frame, self.function());
        let first = if frame == 0 { self.subject.looped.first_local } else { LocalId(0) };
        self.state.variables.retain(|(slot, _)| {
            slot.frame != frame || slot.local < first || function[slot.local].scope.end > at
        });
    }

    pub fn read(&self, place: &Place) -> Value {
        let whole =
            self.stored(place.slot).cloned().unwrap_or_else(|| self.before_the_loop(place.slot));
        place.fields.iter().fold(whole, |value, field| value.field(*field))
    }

    /// The value of a variable that the lap has not assigned to.
    fn before_the_loop(&self, slot: Slot) -> Value {
        let function = self.subject.function;
        let is_fixed = slot.frame == 0 && (slot.local < self.subject.looped.first_local);
        let first = is_fixed.then(|| function.value_of(slot.local)).flatten();
        match first.map(|at| (at, &function[at])) {
            Some((at, Expr::Closure(closure))) if !closure.is_async => {
                Value::of(Shape::Closure(at, 0))
            }
            Some((_, Expr::Literal(literal))) if !function[slot.local].is_mutable => {
                Value::literal(*literal)
            }
            _ => Value::unknown(mix(slot)),
        }
    }

    fn write(&mut self, place: &Place, value: Value) {
        fn put(whole: Value, fields: &[Name], value: Value) -> Value {
            let Some((&field, rest)) = fields.split_first() else { return value };
            whole.with_field(field, put(whole.field(field), rest, value))
        }
        let whole = self.read(&Place { slot: place.slot, fields: Vec::new() });
        self.store(place.slot, put(whole, &place.fields, value));
    }

    /// Follows references.
    pub fn operand_of(&self, value: Value) -> Operand {
        let mut operand = Operand { value, place: None, is_mutable: false, is_element: false };
        for _ in 0..NESTING {
            let Shape::Reference { place, is_mutable } = operand.value.shape else {
                return operand;
            };
            let value = self.read(&place).tainted_if(operand.value.is_from_cause);
            operand = Operand { value, place: Some(place), is_mutable, is_element: false };
        }
        Operand { value: Value::made(0), ..operand }
    }

    pub fn load(&self, value: Value) -> Value {
        self.operand_of(value).value
    }

    pub fn assign(&mut self, at: ExprId, target: &Operand, value: Value) {
        match &target.place {
            Some(_) if target.is_element => self.touch(at, target),
            Some(place) => self.write(place, value),
            None => {}
        }
    }

    /// The operand may be in another state now, but is the same thing.
    pub fn touch(&mut self, at: ExprId, operand: &Operand) {
        let Some(place) = &operand.place else { return };
        let old = self.read(place);
        match old.symbol() {
            Some(symbol) => {
                let symbol = Symbol { version: self.novelty(at), ..symbol };
                self.write(place, Value { shape: Shape::Unknown(symbol, None), ..old });
            }
            None => self.renew(at, operand),
        }
    }

    /// The operand may be another thing now.
    pub fn renew(&mut self, at: ExprId, operand: &Operand) {
        if let Some(place) = &operand.place {
            self.write(place, Value::made(mix((self.novelty(at), place))));
        }
    }

    /// A hash that is the same for values that are surely equal.
    pub fn fingerprint(&self, value: &Value) -> u64 {
        let mut hash = None;
        self.each_part(value, &mut { MOST_PARTS }, &mut |part| {
            let own = match &part.shape {
                Shape::Unknown(symbol, _) => mix((symbol.identity, symbol.version)),
                Shape::Literal(literal) => mix(literal),
                Shape::Variant(name, _) => mix(name),
                Shape::Error { .. } => 1,
                Shape::NoneOrErr => 2,
                Shape::Reference { .. } => return,
                Shape::Closure(at, frame) => mix((at, frame)),
            };
            let own = part.fields().iter().fold(own, |hash, (name, _)| mix((hash, name)));
            hash = Some(hash.map_or(own, |hash: u64| mix((hash, own))));
        });
        hash.unwrap_or_default()
    }

    /// Whether any of a value is from the cause.
    pub fn involves_cause(&self, value: &Value) -> bool {
        self.any_part(value, |part| part.is_from_cause)
    }

    /// Whether any of a value is the cause's error, or an error that is made of it.
    pub fn involves_failure(&self, value: &Value) -> bool {
        self.any_part(value, |part| match &part.shape {
            Shape::Variant(name, _) => *name == "Err" && part.content().is_from_cause,
            other => matches!(other, Shape::Error { .. } | Shape::NoneOrErr),
        })
    }

    /// Whether any of a value is the `None` that the cause gave.
    pub fn involves_end(&self, value: &Value) -> bool {
        self.any_part(value, |part| match &part.shape {
            Shape::Variant(name, _) => *name == "None" && part.is_from_cause,
            other => matches!(other, Shape::NoneOrErr),
        })
    }

    fn any_part(&self, value: &Value, fits: impl Fn(&Value) -> bool) -> bool {
        let mut has_fitted = false;
        self.each_part(value, &mut { MOST_PARTS }, &mut |part| has_fitted |= fits(part));
        has_fitted
    }

    /// Visits a value, its fields and what it refers to, while there are parts left to visit.
    fn each_part(&self, value: &Value, left: &mut usize, visit: &mut impl FnMut(&Value)) {
        let Some(fewer) = left.checked_sub(1) else { return };
        *left = fewer;
        visit(value);
        match &value.shape {
            Shape::Reference { place, .. } => self.each_part(&self.read(place), left, visit),
            _ => value.fields().iter().for_each(|(_, field)| self.each_part(field, left, visit)),
        }
    }

    /// An unknown value that depends on nothing but these.
    pub fn derive<'v>(
        &self,
        how: impl std::hash::Hash,
        parts: impl IntoIterator<Item = &'v Value>,
    ) -> Value {
        let (mut hash, mut is_from_cause) = (mix(how), false);
        for part in parts {
            hash = mix((hash, self.fingerprint(part)));
            is_from_cause |= self.involves_cause(part);
        }
        Value::made(hash).tainted_if(is_from_cause)
    }
}
