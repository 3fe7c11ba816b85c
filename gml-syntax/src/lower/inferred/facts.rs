//! What a value says about how an await went.

use std::ops::{BitAnd, BitOr, Sub};

use super::names::Kind;
use crate::tokens::Token;

/// A set of the ways in which an await can go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cases(u8);

impl Cases {
    pub const NONE: Self = Cases(0);
    /// A timeout round it elapsed.
    pub const ELAPSED: Self = Cases(1);
    /// `Err` or `None`.
    pub const FAILED: Self = Cases(2);
    /// An error that has used something up, such as `Lagged`.
    pub const CONSUMED: Self = Cases(4);
    /// `Ok(None)`, or a length of zero.
    pub const EMPTY: Self = Cases(8);
    pub const FULL: Self = Cases(16);
    pub const ALL: Self = Cases(31);

    pub fn has(self, other: Self) -> bool {
        self & other != Cases::NONE
    }
}

impl BitOr for Cases {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Cases(self.0 | other.0)
    }
}

impl BitAnd for Cases {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Cases(self.0 & other.0)
    }
}

impl Sub for Cases {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Cases(self.0 & !other.0)
    }
}

/// Which part of an await's result a value is. In `Ok(Ok(n))` from a `timeout`, the whole is the
/// `Timeout`, `Ok(n)` is the `Result`, and `n` is the `Payload`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Layer {
    Timeout,
    Result,
    Payload,
    Error,
}

impl Layer {
    /// The cases in which there is such a value.
    pub fn cases(self) -> Cases {
        match self {
            Layer::Timeout => Cases::ALL,
            Layer::Result => Cases::ALL - Cases::ELAPSED,
            Layer::Payload => Cases::EMPTY | Cases::FULL,
            Layer::Error => Cases::FAILED | Cases::CONSUMED,
        }
    }

    /// The cases in which this layer is `Ok` or `Some`, and the layer inside that.
    pub fn success(self) -> (Cases, Option<Layer>) {
        match self {
            Layer::Timeout => (Layer::Result.cases(), Some(Layer::Result)),
            Layer::Result => (Layer::Payload.cases(), Some(Layer::Payload)),
            Layer::Payload => (Cases::FULL, None),
            Layer::Error => (Cases::FAILED, None),
        }
    }
}

/// A part of the result of an await.
#[derive(Clone)]
pub struct Outcome<'t> {
    /// The name of the call. There are more where the arms of a branch each give their own.
    pub calls: Vec<&'t Token>,
    pub kind: Kind,
    pub layer: Layer,
    /// How many branches were open where the value was made or bound.
    pub depth: usize,
}

impl<'t> Outcome<'t> {
    pub fn call(&self) -> &'t Token {
        self.calls[0]
    }

    pub fn at(&self, layer: Layer) -> Self {
        Outcome { layer, ..self.clone() }
    }

    /// Whether what it gives is an item. One that is empty has still been used up.
    pub fn gives_items(&self) -> bool {
        matches!(self.kind, Kind::Source | Kind::Take)
    }
}

#[derive(Clone)]
pub enum Fact<'t> {
    Outcome(Outcome<'t>),
    /// The `len()` of an outcome.
    Length(Outcome<'t>),
    /// What `read()` or `write()` gave: a lock's guard, or else the `Result` of some other call.
    Lock(Outcome<'t>),
    /// A `bool`.
    Test(Test<'t>),
    /// A future that is not awaited yet: its call, and whether a timeout is round it.
    Future(&'t Token, Kind, bool),
}

impl<'t> Fact<'t> {
    /// Whether it is what a read gave, which may be nothing.
    pub fn is_of_read(&self) -> bool {
        matches!(self, Fact::Outcome(outcome) | Fact::Length(outcome) if outcome.kind == Kind::Read && outcome.layer == Layer::Payload)
    }

    /// What a value says that comes from either of two branches.
    pub fn either(first: Option<Self>, second: Option<Self>) -> Option<Self> {
        match (first, second) {
            (Some(Fact::Outcome(mut first)), Some(Fact::Outcome(second)))
                if first.layer == second.layer =>
            {
                first.calls.extend(second.calls);
                Some(Fact::Outcome(first))
            }
            (first, second) => first.or(second),
        }
    }
}

/// What a condition or a pattern finds out. The default finds nothing.
#[derive(Clone)]
pub struct Test<'t> {
    pub outcome: Option<Outcome<'t>>,
    /// The cases in which it may hold, and those in which it may not.
    pub holds: Cases,
    pub fails: Cases,
    /// The variables that a pattern binds to a layer.
    pub bindings: Vec<(String, Layer)>,
}

impl Default for Test<'_> {
    fn default() -> Self {
        Test { outcome: None, holds: Cases::ALL, fails: Cases::ALL, bindings: Vec::new() }
    }
}

impl<'t> Test<'t> {
    pub fn of(outcome: &Outcome<'t>, holds: Cases, fails: Cases) -> Self {
        Test { outcome: Some(outcome.clone()), holds, fails, bindings: Vec::new() }
    }

    pub fn negated(self) -> Self {
        Test { holds: self.fails, fails: self.holds, ..self }
    }

    /// The same test, where only these cases are left.
    pub fn within(self, left: Cases) -> Self {
        Test { holds: self.holds & left, fails: self.fails & left, ..self }
    }

    pub fn if_false(&self) -> Cases {
        self.fails
    }

    /// The cases in which this pattern does not match, or else its match guard fails.
    pub fn if_false_or(&self, guard: &Test<'t>) -> Cases {
        let position = |test: &Test| test.outcome.as_ref().map(|outcome| outcome.call().position);
        self.fails
            | (self.holds
                & if position(self) == position(guard) { guard.fails } else { Cases::ALL })
    }
}
