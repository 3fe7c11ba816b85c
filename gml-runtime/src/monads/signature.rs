//! The operations that a monad may interpret, one trait each.

use super::monad::map;
use super::{GuardedMonad, Value};
use crate::{Outcome, Sum};

/// A monad that interprets `put` and `yield`.
#[diagnostic::on_unimplemented(
    message = "the monad `{Self}` cannot interpret `put` or `yield`",
    label = "this monad has no outputs",
    note = "use a monad with outputs, such as `Outputs<A>`, `Process<A>` or `FiniteTraces<A>`, or implement `InterpretPut` for your own",
    note = "if it only guards a loop: `Maybe` and `Powerset` have `guard tick();`, and `NonEmptyPowerset` has `gcase attempt() of {{ inl _ => ret v, inr _ => raise e }}`"
)]
pub trait InterpretPut: GuardedMonad {
    /// The type of the outputs.
    type Output: Value;

    /// Outputs a value. Whatever follows must count as guarded.
    fn put(output: Self::Output) -> Self::Of<()>;
}

/// A monad that interprets `ask`.
#[diagnostic::on_unimplemented(
    message = "the monad `{Self}` cannot interpret `ask`",
    label = "this monad has no questions",
    note = "use a monad with questions, such as `Dialogues<Q, A, Y>`, or implement `InterpretAsk` for your own"
)]
pub trait InterpretAsk: GuardedMonad {
    /// The type of the questions.
    type Question: Value;
    /// The type of the answers.
    type Answer: Value;

    /// Asks a question, and gives its answer. Whatever follows must count as guarded.
    fn ask(question: Self::Question) -> Self::Of<Self::Answer>;
}

/// A monad that interprets `tick`, and so the `total` attributes.
///
/// A monad whose guard is an output has none, since a silent loop would have no meaning in it:
///
/// ```compile_fail,E0277
/// use gml::monads::Outputs;
/// use gml::prelude::*;
///
/// let _ = gml! { monad Outputs<u8>; tick() & ret () };
/// ```
#[diagnostic::on_unimplemented(
    message = "the monad `{Self}` cannot interpret `tick`",
    label = "this monad has no silent step",
    note = "in `NonEmptyPowerset`, guard with `gcase attempt() of {{ inl _ => ret v, inr _ => raise e }}`",
    note = "in `Outputs<A>` and `Process<A>`, guard with `yield v;`",
    note = "or use a monad with total iteration: `Maybe`, `Powerset`, `FiniteTraces<A>` or `CountableProcess<A>`",
    note = "`#[total]` and `#![total]` insert a `tick`"
)]
pub trait InterpretTick: GuardedMonad {
    /// A silent step. Whatever follows must count as guarded.
    fn tick() -> Self::Of<()>;
}

/// A monad that interprets [`toss`](super::toss).
#[diagnostic::on_unimplemented(
    message = "the monad `{Self}` cannot interpret `toss`",
    label = "this monad does not branch",
    note = "use a monad that branches, such as `Powerset` or, for outputs too, `Process<A>`, or implement `InterpretToss` for your own"
)]
pub trait InterpretToss: GuardedMonad {
    /// Gives `false` or `true`.
    fn toss() -> Self::Of<bool>;

    /// `toss` as a body runs it, which a monad that takes shortcuts gives without the bind.
    #[doc(hidden)]
    fn toss_for_gml() -> Self::Of<Outcome<bool>> {
        map::<Self, _, _>(Self::toss(), Outcome::Ret)
    }
}

/// A monad that interprets [`choose`](super::choose).
#[diagnostic::on_unimplemented(
    message = "the monad `{Self}` cannot interpret `choose`",
    label = "this monad does not branch",
    note = "use a monad that branches, such as `Powerset` or, for outputs too, `Process<A>`, or implement `InterpretChoose` for your own"
)]
pub trait InterpretChoose: GuardedMonad {
    /// Gives any one of `options`, which may be empty or endless.
    fn choose<T: Value>(options: impl Iterator<Item = T> + 'static) -> Self::Of<T>;
}

/// A monad that interprets [`fail`](super::fail).
///
/// It needs an empty computation, which `NonEmptyPowerset` lacks:
///
/// ```compile_fail,E0277
/// use gml::monads::{NonEmptyPowerset, fail};
///
/// let _ = fail::<NonEmptyPowerset, ()>();
/// ```
#[diagnostic::on_unimplemented(
    message = "the monad `{Self}` cannot interpret `fail`",
    label = "this monad has no empty computation",
    note = "raise an exception, or use a monad with an empty set, such as `Powerset` or, for outputs too, `Process<A>`"
)]
pub trait InterpretFail: GuardedMonad {
    /// The computation with no result.
    fn fail<T: Value>() -> Self::Of<T>;
}

/// A monad that interprets [`attempt`](super::attempt).
#[diagnostic::on_unimplemented(
    message = "the monad `{Self}` cannot interpret `attempt`",
    label = "a possible exit is not this monad's guard",
    note = "`attempt` is the guard of `NonEmptyPowerset` alone",
    note = "in `Maybe`, `Powerset`, `FiniteTraces<A>` and `CountableProcess<A>`, guard with `guard tick();`",
    note = "in `Outputs<A>` and `Process<A>`, guard with `yield v;`"
)]
pub trait InterpretAttempt: GuardedMonad {
    /// Succeeds with `Inl` or fails with `Inr`. It must be guarded in `Inr`.
    fn attempt() -> Self::Of<Sum<(), ()>>;
}

/// A monad whose author defines further operations with guarded exits, by
/// [`Denotation::assume_guarded`](super::Denotation::assume_guarded).
#[diagnostic::on_unimplemented(
    message = "only the author of the monad `{Self}` can declare an operation guarded",
    label = "this monad issues no permit",
    note = "write the operation in `gml!` with `raises [guarded ..]`, or implement `DefinesGuards` for a monad of your own"
)]
pub trait DefinesGuards: GuardedMonad {
    /// A type that only the monad's author can construct, such as a struct with a private field.
    type Permit;
}
