//! Computations that are written where the paper would run them and Rust does not.

use core::marker::PhantomData;

use super::ladder::Ladder;
use crate::coroutine::Bang;
use crate::frame::{Ask, Converse, Pred, Put, Resume, Tick, Wait};

/// Has none of the traits below, whatever is still open in `C`, so that their messages show.
pub struct Lost<C>(PhantomData<C>);

#[diagnostic::on_unimplemented(
    message = "this operation is never run",
    label = "calling an operation only describes it",
    note = "run it as a guard: `guard put(x);`, `guard tick();`, `guard wait(future);`. `yield x;` is the same as the first"
)]
pub trait RunAsStatement {}

#[diagnostic::on_unimplemented(
    message = "this operation is never run: at the end of a block it is only the block's value",
    label = "calling an operation only describes it",
    note = "run it: `guard put(x)`, `guard tick()`, `guard wait(future)` or `run pred(n)`. In the paper's words, `put(x) & ret ()`",
    note = "to give the operation itself as the result, write `ret put(x)`"
)]
pub trait RunAsTail {}

#[diagnostic::on_unimplemented(
    message = "this `&` runs nothing: it is gml's only before a form such as `ret`, `raise` or `do`",
    label = "before anything else, `&` is Rust's operator",
    note = "end the chain with a form, as in `put(1) & put(2) & ret ()`, or put what follows in `do {{ .. }}`"
)]
pub trait RunBeforeAnd {}

#[diagnostic::on_unimplemented(
    message = "this question is never asked",
    label = "calling `ask` only describes it",
    note = "run it as a guard, which gives the answer: `guard ask(question)`"
)]
pub trait RunQuestion {}

/// The operations of `gml::ops`.
pub trait BuiltIn {}

impl<Y> BuiltIn for Put<Y> {}
impl<Y> BuiltIn for Tick<Y> {}
impl<Y> BuiltIn for Pred<Y> {}
impl<Y, F: Future> BuiltIn for Wait<Y, F> {}

/// Hands a value on as it is.
#[derive(Default)]
pub struct Accepted;

impl Accepted {
    #[inline(always)]
    pub fn pass<T>(self, value: T) -> T {
        value
    }
}

/// Follows an error, and gives a value of any type so that no second error follows.
#[derive(Default)]
pub struct Refused;

impl Refused {
    pub fn pass<T, U>(self, _: T) -> U {
        unreachable!("an expansion that calls this does not compile")
    }
}

// A function of the user's own may be called `put` too, so its type decides.
impl<C: Resume> Ladder<C, 0> {
    pub fn statement_for_gml(&self) -> Accepted
    where
        Lost<C>: RunAsStatement,
    {
        Accepted
    }

    pub fn before_and_for_gml(&self) -> Refused
    where
        Lost<C>: RunBeforeAnd,
    {
        Refused
    }
}

impl<Q, A, Y> Ladder<Ask<Q, A, Y>, 0> {
    pub fn statement_for_gml(&self) -> Accepted
    where
        Lost<Q>: RunQuestion,
    {
        Accepted
    }

    pub fn this_computation_is_never_run(&self) -> Refused
    where
        Lost<Q>: RunQuestion,
    {
        Refused
    }
}

impl<T> Ladder<T, 1> {
    #[inline(always)]
    pub fn statement_for_gml(&self) -> Accepted {
        Accepted
    }

    #[inline(always)]
    pub fn before_and_for_gml(&self) -> Accepted {
        Accepted
    }
}

// Stable Rust gives a macro one way to warn, which is to call something deprecated. The warning quotes
// the method's name, so the name is a sentence.
impl<C: BuiltIn> Ladder<C, 0> {
    pub fn this_computation_is_never_run(&self) -> Refused
    where
        Lost<C>: RunAsTail,
    {
        Refused
    }
}

impl<C: Resume> Ladder<C, 1> {
    #[deprecated = "at the end of a block it is only the block's value. Write `run` before it to run it, or `ret` to give it as the result"]
    #[inline(always)]
    pub fn this_computation_is_never_run(&self) -> Accepted {
        Accepted
    }
}

#[cfg(feature = "monads")]
mod denotations {
    use super::{Accepted, Ladder};
    use crate::monads::{Denotation, GuardedMonad, Value};

    impl<M: GuardedMonad, R: Value, X: Value> Ladder<Denotation<M, R, X>, 1> {
        #[deprecated = "at the end of a block it is only the block's value. Write `run` before it to run it, or `ret` to give it as the result"]
        pub fn this_computation_is_never_run(&self) -> Accepted {
            Accepted
        }
    }

    /// Starts a question about the result of a body in a monad.
    pub fn ask_denoted<M: GuardedMonad, R: Value, X: Value>(
        _: &Denotation<M, R, X>,
    ) -> Ladder<R, 0> {
        Ladder::FIRST
    }
}

#[cfg(feature = "monads")]
pub use denotations::ask_denoted;

impl<D: Converse> Ladder<D, 2> {
    #[deprecated = "at the end of a block it is only the block's value. Write `run` before it to run it, or `ret` to give it as the result"]
    #[inline(always)]
    pub fn this_computation_is_never_run(&self) -> Accepted {
        Accepted
    }
}

impl<T> Ladder<T, 3> {
    #[inline(always)]
    pub fn this_computation_is_never_run(&self) -> Accepted {
        Accepted
    }
}

/// Starts a question about the result of a coroutine.
pub fn ask_result<C: Resume>(_: &C) -> Ladder<C::Returns, 0> {
    Ladder::FIRST
}

/// The same for a dialogue.
pub fn ask_dialogues_result<D: Converse>(_: &D) -> Ladder<D::Returns, 0> {
    Ladder::FIRST
}

// The problem: a type that is still open, as that of `Default::default()` is, fits every rung. It would
// take the first, and then fail its bound. So the expansion first asks whether the type is known:
//
//     let known = if false { ladder.diverge_if_known(); } else { /* any type */ };
//     ladder.paired_with(known).if_known_for_gml()
//
// A block that diverges has any type, and one that does not has the type `()`.

/// `Exit` is `!` for every type, but rustc can tell so only once it knows that `Self` is not `Undecided`.
pub trait Known<Exit> {}

pub enum Undecided {}

impl<T> Known<Bang> for T {}
impl Known<()> for Undecided {}

/// The type that the block takes if it can take any.
pub struct Diverged;

impl<T> Ladder<T, 0> {
    pub fn diverge_if_known<Exit>(self) -> Exit
    where
        T: Known<Exit>,
    {
        unreachable!("an expansion calls this only in a branch that is never taken")
    }

    pub fn paired_with<Block>(self, _: Block) -> Ladder<(T, Block), 0> {
        Ladder::FIRST
    }
}

impl<T> Ladder<(T, Diverged), 0> {
    pub fn if_known_for_gml(&self) -> Ladder<T, 0> {
        Ladder::FIRST
    }
}

impl<T> Ladder<(T, ()), 1> {
    pub fn if_known_for_gml(&self) -> Ladder<(), 0> {
        Ladder::FIRST
    }
}
