//! Resumptions over functors: the built-in two, and one that is written as a user writes it.

use std::collections::BTreeSet;
use std::marker::PhantomData;
use std::rc::Rc;

use fastrand::Rng;
use gml::Sum::{self, Inl, Inr};
use gml::monads::*;
use gml::{Guarded, Outcome, gml};

use crate::outside::List;
use crate::subjects::{Base, Data, Of, Subject};
use crate::support::map;

/// How many operations deep the observations go.
const DEPTH: usize = 3;

/// Σγ = 1 + γ + γ × γ, which has operations of three arities.
pub enum Shapes {}

#[derive(Clone)]
pub enum Shape<T> {
    Stop,
    Skip(T),
    Fork(T, T),
}

impl Functor for Shapes {
    type Of<T: Value> = Shape<T>;

    fn map<T: Value, U: Value>(layer: Shape<T>, function: impl Fn(T) -> U + 'static) -> Shape<U> {
        match layer {
            Shape::Stop => Shape::Stop,
            Shape::Skip(rest) => Shape::Skip(function(rest)),
            Shape::Fork(left, right) => Shape::Fork(function(left), function(right)),
        }
    }
}

/// A functor whose layers can be made at random, and taken apart.
pub trait Finitary: Functor {
    fn any(rng: &mut Rng) -> Self::Of<bool>;

    /// A number for the operation and its argument, and all that can follow it.
    fn parts<T: Value>(layer: Self::Of<T>) -> (u8, Vec<T>);
}

impl Finitary for Shapes {
    fn any(rng: &mut Rng) -> Shape<bool> {
        match rng.u8(..8) {
            0 => Shape::Stop,
            1..4 => Shape::Skip(rng.bool()),
            _ => Shape::Fork(rng.bool(), rng.bool()),
        }
    }

    fn parts<T: Value>(layer: Shape<T>) -> (u8, Vec<T>) {
        match layer {
            Shape::Stop => (0, vec![]),
            Shape::Skip(rest) => (1, vec![rest]),
            Shape::Fork(left, right) => (2, vec![left, right]),
        }
    }
}

impl Finitary for Puts<u8> {
    fn any(rng: &mut Rng) -> (u8, bool) {
        (rng.u8(..2), rng.bool())
    }

    fn parts<T: Value>((output, rest): (u8, T)) -> (u8, Vec<T>) {
        (output, vec![rest])
    }
}

impl Finitary for Asks<u8, bool, u8> {
    fn any(rng: &mut Rng) -> Self::Of<bool> {
        let (argument, flip) = (rng.u8(..2), rng.bool());
        match rng.u8(..3) {
            0 => Inl((argument, flip)),
            _ => Inr((argument, Rc::new(move |answer| answer != flip))),
        }
    }

    fn parts<T: Value>(layer: Self::Of<T>) -> (u8, Vec<T>) {
        match layer {
            Inl((output, rest)) => (output, vec![rest]),
            Inr((question, rest)) => (2 + question, vec![rest(false), rest(true)]),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Node<T> {
    Done(T),
    Operation(u8, Vec<BTreeSet<Self>>),
}

/// The resumptions over a base and a functor, observed by `out` alone.
pub struct General<B, F>(PhantomData<(B, F)>);

impl<B: Base, F: Finitary> General<B, F> {
    fn unfold<T: Data>(computation: Of<Self, T>, depth: usize) -> BTreeSet<Node<T>> {
        if depth == 0 {
            return BTreeSet::new();
        }
        let layer = GeneralResumption::<B, F>::out::<T>(computation);
        B::set(map::<B, Sum<T, F::Of<Of<Self, T>>>, Node<T>>(layer, move |layer| match layer {
            Inl(result) => Node::Done(result),
            Inr(operation) => {
                let (label, rests) = F::parts::<Of<Self, T>>(operation);
                let unfolded = rests.into_iter().map(|rest| Self::unfold::<T>(rest, depth - 1));
                Node::Operation(label, unfolded.collect())
            }
        }))
    }

    fn perform(operation: F::Of<bool>) -> Of<Self, bool> {
        let performed = F::perform::<B, bool>(operation).into_inner();
        map::<GeneralResumption<B, F>, _, _>(performed, |Outcome::Raise(Guarded::Here(reply))| {
            reply
        })
    }
}

impl<B: Base, F: Finitary> Subject for General<B, F> {
    type M = GeneralResumption<B, F>;

    fn effect(rng: &mut Rng) -> Of<Self, bool> {
        if rng.bool() { Self::perform(F::any(rng)) } else { Self::M::lift(B::effect(rng)) }
    }

    fn guard(rng: &mut Rng) -> Of<Self, Sum<(), ()>> {
        map::<Self::M, bool, _>(Self::perform(F::any(rng)), |go| if go { Inr(()) } else { Inl(()) })
    }

    fn equal<T: Data>(left: Of<Self, T>, right: Of<Self, T>) -> bool {
        Self::unfold::<T>(left, DEPTH) == Self::unfold::<T>(right, DEPTH)
    }

    fn is_guarded<Y: Data, Z: Data>(computation: Of<Self, Sum<Y, Z>>) -> bool {
        let first_layer = Self::unfold::<Sum<Y, Z>>(computation, 1);
        !first_layer.iter().any(|node| matches!(node, Node::Done(Inr(_))))
    }
}

fn functor_laws<F: Finitary>() {
    for seed in 0..50 {
        let layer = F::any(&mut Rng::with_seed(seed));
        let parts = F::parts::<bool>(layer.clone());
        assert_eq!(F::parts::<bool>(F::map::<bool, bool>(layer.clone(), |t| t)), parts);

        let in_turn = F::map::<u8, u8>(F::map::<bool, u8>(layer.clone(), u8::from), |n| n + 5);
        let at_once = F::map::<bool, u8>(layer, |t| u8::from(t) + 5);
        assert_eq!(F::parts::<u8>(in_turn), F::parts::<u8>(at_once));
    }
}

#[test]
fn the_built_in_functors_keep_the_functor_laws() {
    functor_laws::<Puts<u8>>();
    functor_laws::<Asks<u8, bool, u8>>();
}

/// `out(perform(σ))` is `η(inr(Σ η σ))`.
fn out_undoes_perform<F: Finitary>() {
    for seed in 0..50 {
        let operation = F::any(&mut Rng::with_seed(seed));
        let (label, replies) = F::parts::<bool>(operation.clone());
        let ends = replies.into_iter().map(|reply| [Node::Done(reply)].into()).collect();
        let unfolded =
            General::<List, F>::unfold::<bool>(General::<List, F>::perform(operation), 2);
        assert_eq!(unfolded, [Node::Operation(label, ends)].into());
    }
}

#[test]
fn out_gives_back_the_operation_that_was_performed() {
    out_undoes_perform::<Shapes>();
    out_undoes_perform::<Puts<u8>>();
    out_undoes_perform::<Asks<u8, bool, u8>>();
}

#[test]
fn an_operation_of_a_users_functor_guards_a_loop() {
    type Trees = GeneralResumption<Identity, Shapes>;
    let comb = gml! {
        monad Trees;
        handleit depth = 0u8 in {
            if guard Shapes::perform(Shape::Fork(true, false)) { ret depth } else { raise depth(depth + 1) }
        }
    };
    let mut spine = comb.into_inner();
    for depth in 0..100 {
        let Inr(Shape::Fork(leaf, rest)) = Trees::out(spine) else { panic!("no fork at {depth}") };
        assert!(matches!(Trees::out(leaf), Inl(Outcome::Ret(found)) if found == depth));
        spine = rest;
    }
}

#[test]
fn the_readers_of_outputs_see_a_performed_put() {
    let two = gml! { monad Outputs<u8>; let next = guard Puts::perform((1, 2)); yield next; };
    assert_eq!(two.trace(5).outputs, [1, 2]);
}

#[test]
fn a_question_can_be_answered_more_than_once() {
    type M = Dialogues<char, u8, u8>;
    let echo = M::bind(M::ask('?'), |answer| M::put(answer + 1));
    let Inr(Inr(('?', rest))) = M::out(echo) else { panic!("it should ask first") };
    for answer in [7, 3] {
        assert!(matches!(M::out(rest(answer)), Inr(Inl((output, _))) if output == answer + 1));
    }
}

#[test]
fn a_users_own_perform_is_not_hidden() {
    trait Stage {
        fn perform() -> &'static str {
            "encore"
        }
    }
    impl<M, A> Stage for Resumption<M, A> {}
    assert_eq!(Outputs::<u8>::perform(), "encore");
}
