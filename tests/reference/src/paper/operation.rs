//! The effect signature: the paper's `put` and `pred`, `ask`, and three operations that a user declares.

use super::{Datum, Type};

/// An operation N → B\[C\].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operation {
    /// N → 0\[1\]
    Put,
    /// N → (1 + N)\[0\]
    Pred,
    /// N → 0\[N\]: outputs n, and gives n + 1.
    Echo,
    /// N → 1\[N\]: takes the plain exit at 0; otherwise outputs n, and gives n − 1.
    Countdown,
    /// N → N\[N\]: outputs n and n / 2, and gives n / 2, by the guarded exit if n is odd.
    Halve,
    /// N → 0\[N\]: asks n, and gives the answer.
    Ask,
}

pub(super) enum Exit {
    Plain(Datum),
    Guarded(Datum),
}

impl Operation {
    /// Those of a program that is no dialogue.
    pub const ALL_BUT_ASK: [Operation; 5] =
        [Self::Put, Self::Pred, Self::Echo, Self::Countdown, Self::Halve];

    pub fn name(self) -> &'static str {
        match self {
            Self::Put => "put",
            Self::Pred => "pred",
            Self::Echo => "echo",
            Self::Countdown => "countdown",
            Self::Halve => "halve",
            Self::Ask => "ask",
        }
    }

    /// B and C.
    pub fn exits(self) -> (Type, Type) {
        match self {
            Self::Put => (Type::Empty, Type::Unit),
            Self::Pred => (Type::sum(Type::Unit, Type::Nat), Type::Empty),
            Self::Echo | Self::Ask => (Type::Empty, Type::Nat),
            Self::Countdown => (Type::Unit, Type::Nat),
            Self::Halve => (Type::Nat, Type::Nat),
        }
    }

    /// The type of `f(v)`: B + C, or B where C is 0.
    pub fn call_type(self) -> Type {
        match self.exits() {
            (plain, Type::Empty) => plain,
            (plain, guarded) => Type::sum(plain, guarded),
        }
    }

    /// The interpretation ⟦f⟧, which both semantics take as given. Each has its own account of `ask`.
    pub(super) fn perform(self, n: u64) -> (Vec<u64>, Exit) {
        match (self, n) {
            (Self::Put, _) => (vec![n], Exit::Guarded(Datum::Unit)),
            (Self::Pred, 0) => (vec![], Exit::Plain(Datum::Inl(Datum::Unit.into()))),
            (Self::Pred, _) => (vec![], Exit::Plain(Datum::Inr(Datum::Nat(n - 1).into()))),
            (Self::Echo, _) => (vec![n], Exit::Guarded(Datum::Nat(n + 1))),
            (Self::Countdown, 0) => (vec![], Exit::Plain(Datum::Unit)),
            (Self::Countdown, _) => (vec![n], Exit::Guarded(Datum::Nat(n - 1))),
            (Self::Halve, _) if n % 2 == 1 => (vec![n, n / 2], Exit::Guarded(Datum::Nat(n / 2))),
            (Self::Halve, _) => (vec![n, n / 2], Exit::Plain(Datum::Nat(n / 2))),
            (Self::Ask, _) => panic!("a question has no exit until it is answered"),
        }
    }
}
