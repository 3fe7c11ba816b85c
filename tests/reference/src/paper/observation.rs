//! What can be seen of a run within a number of steps.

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

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    Output(u64),
    Question(u64),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Observation {
    pub steps: Vec<Step>,
    /// `None` if the limit on steps was reached. An endless trace is known by such prefixes.
    pub ending: Option<Ending>,
}
