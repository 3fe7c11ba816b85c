//! Each monad with its notion of guardedness, as the paper defines it.

use std::collections::BTreeSet;
use std::marker::PhantomData;

use fastrand::Rng;
use gml::monads::*;
use gml::{Outcome, Sum};

use crate::outside::List;
use crate::support::{Branch, Tree, map, tree};

pub type Of<S, T> = <<S as Subject>::M as GuardedMonad>::Of<T>;

pub trait Data: Value + Ord {}

impl<T: Value + Ord> Data for T {}

/// How many outputs deep the observations go.
const DEPTH: usize = 4;

pub trait Subject: 'static {
    type M: GuardedMonad;

    /// Whether every computation counts as guarded.
    const TOTAL: bool = false;

    /// Some operation.
    fn effect(rng: &mut Rng) -> Of<Self, bool>;

    /// Some operation that is guarded in `Inr`.
    fn guard(rng: &mut Rng) -> Of<Self, Sum<(), ()>>;

    fn equal<T: Data>(left: Of<Self, T>, right: Of<Self, T>) -> bool;

    fn is_guarded<Y: Data, Z: Data>(_: Of<Self, Sum<Y, Z>>) -> bool {
        Self::TOTAL
    }
}

fn read<M: GuardedMonad, T: Value>(computation: M::Of<T>) -> Denotation<M, T> {
    Denotation::lift(computation)
}

fn put_guard<M: InterpretPut<Output = u8>>(rng: &mut Rng) -> M::Of<Sum<(), ()>> {
    map::<M, (), Sum<(), ()>>(M::put(rng.u8(..2)), Sum::Inr)
}

fn tick_guard<M: InterpretTick>() -> M::Of<Sum<(), ()>> {
    map::<M, (), Sum<(), ()>>(M::tick(), Sum::Inr)
}

fn put_effect<M: InterpretPut<Output = u8>>(rng: &mut Rng) -> M::Of<bool> {
    let result = rng.bool();
    map::<M, (), bool>(M::put(rng.u8(..2)), move |()| result)
}

fn choice<M: InterpretToss + InterpretChoose + InterpretFail>(rng: &mut Rng) -> M::Of<bool> {
    match rng.u8(..8) {
        0 => M::fail::<bool>(),
        1 | 2 => M::choose([rng.bool(), rng.bool()].into_iter()),
        _ => M::toss(),
    }
}

fn put_or_choice<M>(rng: &mut Rng) -> M::Of<bool>
where
    M: InterpretPut<Output = u8> + InterpretToss + InterpretChoose + InterpretFail,
{
    if rng.bool() { put_effect::<M>(rng) } else { choice::<M>(rng) }
}

fn ends_at_once_in_inr<Y, Z>(tree: &Tree<Sum<Y, Z>>) -> bool {
    tree.iter().any(|branch| matches!(branch, Branch::Done(Sum::Inr(_))))
}

impl Subject for Maybe {
    type M = Self;
    const TOTAL: bool = true;

    fn effect(rng: &mut Rng) -> Of<Self, bool> {
        if rng.u8(..8) == 0 { Self::fail() } else { Self::unit(rng.bool()) }
    }

    fn guard(_: &mut Rng) -> Of<Self, Sum<(), ()>> {
        tick_guard::<Self>()
    }

    fn equal<T: Data>(left: Of<Self, T>, right: Of<Self, T>) -> bool {
        read::<Self, T>(left).results().unwrap() == read::<Self, T>(right).results().unwrap()
    }
}

impl Subject for Powerset {
    type M = Self;
    const TOTAL: bool = true;

    fn effect(rng: &mut Rng) -> Of<Self, bool> {
        choice::<Self>(rng)
    }

    fn guard(_: &mut Rng) -> Of<Self, Sum<(), ()>> {
        tick_guard::<Self>()
    }

    fn equal<T: Data>(left: Of<Self, T>, right: Of<Self, T>) -> bool {
        read::<Self, T>(left).results().unwrap() == read::<Self, T>(right).results().unwrap()
    }
}

impl Subject for NonEmptyPowerset {
    type M = Self;

    fn effect(_: &mut Rng) -> Of<Self, bool> {
        Self::toss()
    }

    fn guard(_: &mut Rng) -> Of<Self, Sum<(), ()>> {
        Self::attempt()
    }

    fn equal<T: Data>(left: Of<Self, T>, right: Of<Self, T>) -> bool {
        read::<Self, T>(left).results().unwrap() == read::<Self, T>(right).results().unwrap()
    }

    fn is_guarded<Y: Data, Z: Data>(computation: Of<Self, Sum<Y, Z>>) -> bool {
        let results = read::<Self, Sum<Y, Z>>(computation).results().unwrap();
        results.iter().any(|result| matches!(result, Sum::Inl(_)))
    }
}

impl Subject for FiniteTraces<u8> {
    type M = Self;

    fn effect(rng: &mut Rng) -> Of<Self, bool> {
        put_or_choice::<Self>(rng)
    }

    fn guard(rng: &mut Rng) -> Of<Self, Sum<(), ()>> {
        put_guard::<Self>(rng)
    }

    fn equal<T: Data>(left: Of<Self, T>, right: Of<Self, T>) -> bool {
        let traces = |computation| read::<Self, T>(computation).traces(DEPTH).unwrap();
        traces(left) == traces(right)
    }

    fn is_guarded<Y: Data, Z: Data>(computation: Of<Self, Sum<Y, Z>>) -> bool {
        let silent_runs = read::<Self, Sum<Y, Z>>(computation).traces(0).unwrap();
        silent_runs.iter().all(|(_, result)| matches!(result, Sum::Inl(_)))
    }
}

impl Subject for Outputs<u8> {
    type M = Self;

    fn effect(rng: &mut Rng) -> Of<Self, bool> {
        if rng.bool() { put_effect::<Self>(rng) } else { Self::lift(rng.bool()) }
    }

    fn guard(rng: &mut Rng) -> Of<Self, Sum<(), ()>> {
        put_guard::<Self>(rng)
    }

    fn equal<T: Data>(left: Of<Self, T>, right: Of<Self, T>) -> bool {
        read::<Self, T>(left).trace(30) == read::<Self, T>(right).trace(30)
    }

    fn is_guarded<Y: Data, Z: Data>(computation: Of<Self, Sum<Y, Z>>) -> bool {
        let outcome = read::<Self, Sum<Y, Z>>(computation).trace(1).outcome;
        !matches!(outcome, Some(Outcome::Ret(Sum::Inr(_))))
    }
}

impl Subject for Process<u8> {
    type M = Self;

    fn effect(rng: &mut Rng) -> Of<Self, bool> {
        put_or_choice::<Self>(rng)
    }

    fn guard(rng: &mut Rng) -> Of<Self, Sum<(), ()>> {
        put_guard::<Self>(rng)
    }

    fn equal<T: Data>(left: Of<Self, T>, right: Of<Self, T>) -> bool {
        read::<Self, T>(left).bisimilar(&read(right), usize::MAX)
    }

    /// Turning the `Inr` ends into deadlocks changes no first move.
    fn is_guarded<Y: Data, Z: Data>(computation: Of<Self, Sum<Y, Z>>) -> bool {
        let pruned = Self::bind(computation.clone(), |end: Sum<Y, Z>| match end {
            Sum::Inl(_) => Self::unit(end),
            Sum::Inr(_) => Self::fail(),
        });
        read::<Self, Sum<Y, Z>>(computation).bisimilar(&read(pruned), 1)
    }
}

impl Subject for CountableProcess<u8> {
    type M = Self;

    fn effect(rng: &mut Rng) -> Of<Self, bool> {
        put_or_choice::<Self>(rng)
    }

    fn guard(rng: &mut Rng) -> Of<Self, Sum<(), ()>> {
        put_guard::<Self>(rng)
    }

    fn equal<T: Data>(left: Of<Self, T>, right: Of<Self, T>) -> bool {
        tree::<T>(read(left), DEPTH) == tree::<T>(read(right), DEPTH)
    }

    fn is_guarded<Y: Data, Z: Data>(computation: Of<Self, Sum<Y, Z>>) -> bool {
        !ends_at_once_in_inr(&tree::<Sum<Y, Z>>(read(computation), 1))
    }
}

/// The same monad under total guardedness.
pub struct Total<S>(PhantomData<S>);

impl<S: Subject<M: InterpretTick>> Subject for Total<S> {
    type M = S::M;
    const TOTAL: bool = true;

    fn effect(rng: &mut Rng) -> Of<Self, bool> {
        S::effect(rng)
    }

    fn guard(_: &mut Rng) -> Of<Self, Sum<(), ()>> {
        tick_guard::<S::M>()
    }

    fn equal<T: Data>(left: Of<Self, T>, right: Of<Self, T>) -> bool {
        S::equal::<T>(left, right)
    }
}

impl Subject for List {
    type M = Self;

    fn effect(_: &mut Rng) -> Vec<bool> {
        Self::toss()
    }

    fn guard(_: &mut Rng) -> Vec<Sum<(), ()>> {
        vec![Sum::Inl(())]
    }

    fn equal<T: Data>(left: Vec<T>, right: Vec<T>) -> bool {
        left == right
    }

    fn is_guarded<Y: Data, Z: Data>(computation: Vec<Sum<Y, Z>>) -> bool {
        computation.iter().all(|end| matches!(end, Sum::Inl(_)))
    }
}

/// A base monad whose computations can be read as sets.
pub trait Base: GuardedMonad {
    /// Some operation.
    fn effect(rng: &mut Rng) -> Self::Of<bool>;

    fn set<T: Data>(computation: Self::Of<T>) -> BTreeSet<T>;
}

impl Base for Identity {
    fn effect(rng: &mut Rng) -> bool {
        rng.bool()
    }

    fn set<T: Data>(computation: T) -> BTreeSet<T> {
        [computation].into()
    }
}

impl Base for List {
    fn effect(_: &mut Rng) -> Vec<bool> {
        Self::toss()
    }

    fn set<T: Data>(computation: Vec<T>) -> BTreeSet<T> {
        computation.into_iter().collect()
    }
}

impl Base for Powerset {
    fn effect(rng: &mut Rng) -> Self::Of<bool> {
        choice::<Self>(rng)
    }

    fn set<T: Data>(computation: Self::Of<T>) -> BTreeSet<T> {
        read::<Self, T>(computation).results().unwrap()
    }
}

/// A resumption that is observed by `out` alone.
pub struct Over<B>(PhantomData<B>);

pub fn unfold<B: Base + InterpretToss, T: Data>(
    computation: Of<Over<B>, T>,
    depth: usize,
) -> Tree<T> {
    if depth == 0 {
        return Tree::new();
    }
    let layer = Resumption::<B, u8>::out::<T>(computation);
    B::set(map::<B, _, Branch<T>>(layer, move |layer| match layer {
        Sum::Inl(result) => Branch::Done(result),
        Sum::Inr((output, rest)) => Branch::Output(output, unfold::<B, T>(rest, depth - 1)),
    }))
}

impl<B: Base + InterpretToss> Subject for Over<B> {
    type M = Resumption<B, u8>;

    fn effect(rng: &mut Rng) -> Of<Self, bool> {
        if rng.bool() { put_effect::<Self::M>(rng) } else { Self::M::toss() }
    }

    fn guard(rng: &mut Rng) -> Of<Self, Sum<(), ()>> {
        put_guard::<Self::M>(rng)
    }

    fn equal<T: Data>(left: Of<Self, T>, right: Of<Self, T>) -> bool {
        unfold::<B, T>(left, DEPTH) == unfold::<B, T>(right, DEPTH)
    }

    fn is_guarded<Y: Data, Z: Data>(computation: Of<Self, Sum<Y, Z>>) -> bool {
        !ends_at_once_in_inr(&unfold::<B, Sum<Y, Z>>(computation, 1))
    }
}
