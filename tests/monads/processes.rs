//! Bisimilarity, and the enumeration of moves.

use fastrand::Rng;
use gml::Outcome;
use gml::Sum::{Inl, Inr};
use gml::monads::*;

use crate::laws::any_program;
use crate::support::{either, iterate, map, prefix, tree};

type P = Process<u8>;
type C = CountableProcess<u8>;

/// The two subjects draw the same programs from a seed, and the trees are compared naively.
#[test]
fn bisimilarity_agrees_with_comparing_whole_trees() {
    let programs: Vec<_> = (0..60)
        .map(|seed| {
            let process = Denotation::<P, u8>::lift(any_program::<P>(&mut Rng::with_seed(seed)));
            let same = Denotation::<C, u8>::lift(any_program::<C>(&mut Rng::with_seed(seed)));
            (process, [0, 1, 2, 3, 4].map(|depth| tree(same.clone(), depth)))
        })
        .collect();
    let mut late_differences = 0;
    for (position, (left, left_trees)) in programs.iter().enumerate() {
        for (right, right_trees) in &programs[..position] {
            for (depth, (left_tree, right_tree)) in left_trees.iter().zip(right_trees).enumerate() {
                assert_eq!(left.bisimilar(right, depth), left_tree == right_tree);
            }
            let differ_late = left_trees[2] == right_trees[2] && left_trees[4] != right_trees[4];
            late_differences += usize::from(differ_late);
        }
    }
    assert!(late_differences > 0);
}

#[test]
fn a_deadlock_is_not_an_end() {
    let (stuck, done) = (fail::<P, ()>(), Denotation::lift(P::unit(())));
    assert!(stuck.bisimilar(&done, 0));
    assert!(!stuck.bisimilar(&done, 1));
    assert!(stuck.bisimilar(&choose([]), usize::MAX));
}

/// Outputs 0 or 1 for ever, and counts. At `odd_one_out` it can only output 0.
fn coin(odd_one_out: u64) -> Denotation<P> {
    Denotation::lift(iterate::<P, u64, ()>(0, move |n| {
        let side = either::<P, ()>(P::put(0), P::put(u8::from(n != odd_one_out)));
        map::<P, _, _>(side, move |()| Inr(n + 1))
    }))
}

#[test]
fn a_tree_with_two_to_the_thousand_paths_is_compared_state_by_state() {
    assert!(coin(1000).bisimilar(&coin(2000), 1000));
    assert!(!coin(1000).bisimilar(&coin(2000), 1001));
}

#[test]
fn a_difference_is_found_although_the_states_are_endless() {
    assert!(!coin(5).bisimilar(&coin(6), usize::MAX));
}

#[test]
fn nested_loops_are_compared_state_by_state() {
    let side = either::<P, ()>(P::put(0), P::put(1));
    let again = map::<P, _, _>(side.clone(), Inr);
    let flat = iterate::<P, (), ()>((), move |()| again.clone());
    let fifty = iterate::<P, u8, _>(0, move |n| {
        map::<P, _, _>(side.clone(), move |()| if n == 49 { Inl(Inr(())) } else { Inr(n + 1) })
    });
    let nested = iterate::<P, (), ()>((), move |()| fifty.clone());
    assert!(Denotation::<P>::lift(flat).bisimilar(&Denotation::lift(nested), usize::MAX));
}

fn results<R: Value>(process: <C as GuardedMonad>::Of<R>) -> impl Iterator<Item = R> {
    Denotation::<C, R>::lift(process).moves().map(|next| match next.unwrap() {
        Move::Done(Outcome::Ret(result)) => result,
        Move::Output(..) => panic!("this process makes no output"),
    })
}

#[test]
fn two_endless_choices_reach_every_pair() {
    let pairs = C::bind(C::choose(0u32..), |m| map::<C, _, _>(C::choose(0u32..), move |n| (m, n)));
    let early: Vec<_> = results(pairs).take(1000).collect();
    assert!((0..10).all(|m| (0..10).all(|n| early.contains(&(m, n)))));
}

#[test]
fn a_silent_loop_makes_endlessly_many_moves() {
    let naturals = iterate::<C, u32, u32>(0, |n| C::choose([Inr(n + 1), Inl(n)].into_iter()));
    assert!(results(naturals).take(100).eq(0..100));
}

#[test]
fn a_silent_branch_starves_no_other() {
    fn recurse() -> <C as GuardedMonad>::Of<u8> {
        C::bind(C::unit(()), |()| recurse())
    }
    let count = iterate::<C, u64, u8>(0, |n| C::unit(Inr(n + 1)));
    for silent in [recurse(), count] {
        assert_eq!(results(either::<C, u8>(silent.clone(), C::unit(1))).next(), Some(1));
        assert_eq!(results(either::<C, u8>(C::unit(1), silent)).next(), Some(1));
    }
}

#[test]
fn a_move_leads_to_further_moves() {
    let mut moves = Denotation::<C, char>::lift(prefix::<C, _>(4, C::unit('z'))).moves();
    let Some(Ok(Move::Output(4, mut rest))) = moves.next() else {
        panic!("the first move is the output");
    };
    assert!(moves.next().is_none());
    assert!(matches!(rest.next(), Some(Ok(Move::Done(Outcome::Ret('z'))))));
    assert!(rest.next().is_none());
}
