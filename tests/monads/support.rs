//! Ways to build and observe computations that several tests share.

use std::collections::BTreeSet;

use gml::monads::{
    CountableProcess, Denotation, GuardedMonad, InterpretPut, InterpretToss, Move, Moves, Value,
};
use gml::{Outcome, Sum};

pub fn map<M: GuardedMonad, T: Value, U: Value>(
    computation: M::Of<T>,
    function: impl Fn(T) -> U + 'static,
) -> M::Of<U> {
    M::bind(computation, move |value| M::unit(function(value)))
}

pub fn iterate<M: GuardedMonad, S: Value + Ord, T: Value>(
    start: S,
    lap: impl Fn(S) -> M::Of<Sum<T, S>> + 'static,
) -> M::Of<T> {
    M::iterate::<S, T>(start, Some(S::cmp), lap)
}

/// The loop whose lap is `η ∘ inr`.
pub fn spin<M: GuardedMonad>() -> Denotation<M, u8> {
    Denotation::lift(iterate::<M, (), u8>((), |()| M::unit(Sum::<u8, ()>::Inr(()))))
}

/// Outputs, then goes on as `rest`.
pub fn prefix<M: InterpretPut, T: Value>(output: M::Output, rest: M::Of<T>) -> M::Of<T> {
    M::bind::<(), T>(M::put(output), move |()| rest.clone())
}

pub fn either<M: InterpretToss, T: Value>(left: M::Of<T>, right: M::Of<T>) -> M::Of<T> {
    M::bind::<bool, T>(M::toss(), move |heads| if heads { left.clone() } else { right.clone() })
}

/// A process cut off at some depth. Two are equal exactly if they are bisimilar to that depth.
pub type Tree<T> = BTreeSet<Branch<T>>;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Branch<T> {
    Done(T),
    Output(u8, Tree<T>),
}

pub fn tree<T: Value + Ord>(process: Denotation<CountableProcess<u8>, T>, depth: usize) -> Tree<T> {
    tree_of_moves(process.moves(), depth)
}

pub fn tree_of_moves<T: Value + Ord>(moves: Moves<u8, T>, depth: usize) -> Tree<T> {
    if depth == 0 {
        return Tree::new();
    }
    let branch = |next| match next {
        Move::Done(Outcome::Ret(result)) => Branch::Done(result),
        Move::Output(output, rest) => Branch::Output(output, tree_of_moves(rest, depth - 1)),
    };
    moves.map(Result::unwrap).map(branch).collect()
}
