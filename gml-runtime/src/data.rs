//! The paper's types, and the records of a run.

/// The empty type 0, and the empty exception context.
pub type Never = core::convert::Infallible;

/// The sum type A + B.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Sum<A, B> {
    /// The left summand.
    Inl(A),
    /// The right summand.
    Inr(B),
}

/// Injects a value as the left summand.
pub const fn inl<A, B>(value: A) -> Sum<A, B> {
    Sum::Inl(value)
}

/// Injects a value as the right summand.
pub const fn inr<A, B>(value: B) -> Sum<A, B> {
    Sum::Inr(value)
}

/// An exception context whose first exception is raised only after a step.
///
/// Contexts nest to the right: `raises [guarded e: E, k: K]` is `Guarded<E, Unguarded<K>>`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Guarded<Payload, Rest = Never> {
    /// The first exception was raised.
    Here(Payload),
    /// A later exception was raised.
    Next(Rest),
}

/// An exception context whose first exception may be raised at any time.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Unguarded<Payload, Rest = Never> {
    /// The first exception was raised.
    Here(Payload),
    /// A later exception was raised.
    Next(Rest),
}

/// How a computation ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Outcome<R, X = Never> {
    /// It gave a result.
    Ret(R),
    /// It raised an exception of its context.
    Raise(X),
}

/// One item of [`steps`](crate::Computation::steps).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Step<Y, R = (), X = Never> {
    /// An output.
    Output(Y),
    /// A silent step.
    Tick,
    /// The end. No item follows.
    Done(Outcome<R, X>),
}

/// What a computation did within a number of steps.
#[cfg(feature = "alloc")]
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Trace<Y, R, X = Never> {
    /// The outputs, in order.
    pub outputs: alloc::vec::Vec<Y>,
    /// How it ended, or `None` if the steps ran out first.
    pub outcome: Option<Outcome<R, X>>,
}
