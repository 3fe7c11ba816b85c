//! What can be seen of a run within a number of outputs.

/// An element of a type that holds no function.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Datum {
    Unit,
    Nat(u64),
    Inl(Box<Datum>),
    Inr(Box<Datum>),
    Pair(Box<Datum>, Box<Datum>),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Ending {
    Ret(Datum),
    /// The exception's position in Δ, and its payload.
    Raise(usize, Datum),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Observation {
    pub outputs: Vec<u64>,
    /// `None` if the limit on outputs was reached. An endless trace is known by such prefixes.
    pub ending: Option<Ending>,
}
