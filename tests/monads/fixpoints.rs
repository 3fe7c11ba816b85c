//! Which solution of the fixpoint law each monad picks, and whether it had a choice.

use std::collections::BTreeSet;

use gml::Sum::{Inl, Inr};
use gml::monads::*;

use crate::subjects::{Of, Subject, unfold};
use crate::support::{Branch, Tree, either, iterate, map, prefix, spin, tree};

/// x = 0 + a.x
fn equation(x: Of<Process<u8>, u8>) -> Of<Process<u8>, u8> {
    either::<Process<u8>, u8>(Process::unit(0), prefix::<Process<u8>, u8>(7, x))
}

/// A solution is unchanged by the equation, and n rounds of the equation take anything to within n
/// moves of `iterate`'s. So there is no other.
#[test]
fn a_guarded_process_equation_has_one_solution() {
    type M = Process<u8>;
    let lap = either::<M, _>(M::unit(Inl(0)), prefix::<M, _>(7, M::unit(Inr(()))));
    let solution = Denotation::<M, u8>::lift(iterate::<M, (), u8>((), move |()| lap.clone()));
    for mut guess in [M::fail(), M::unit(1), prefix::<M, u8>(9, M::unit(0))] {
        for rounds in 0..8 {
            let approximation = Denotation::lift(guess.clone());
            assert!(solution.bisimilar(&approximation, rounds));
            assert!(!solution.bisimilar(&approximation, rounds + 1));
            guess = equation(guess);
        }
    }
}

#[test]
fn a_powerset_equation_has_many_solutions_and_iterate_gives_the_least() {
    type M = Powerset;
    // x = {0} ∪ x
    for solution in [vec![0], vec![0, 1], vec![0, 5, 9]] {
        let x = M::choose(solution.into_iter());
        assert!(M::equal::<u8>(x.clone(), either::<M, u8>(M::unit(0), x)));
    }
    let least = iterate::<M, (), u8>((), |()| M::choose([Inl(0), Inr(())].into_iter()));
    assert_eq!(Denotation::<M, u8>::lift(least).results(), Ok([0].into()));
}

#[test]
fn a_silent_loop_is_empty_after_one_lap() {
    assert_eq!(spin::<Maybe>().with_limit(1).results(), Ok([].into()));
    assert_eq!(spin::<Powerset>().with_limit(1).results(), Ok([].into()));
    assert_eq!(spin::<FiniteTraces<u8>>().with_limit(1).traces(9), Ok([].into()));
    assert_eq!(spin::<CountableProcess<u8>>().with_limit(1).moves().count(), 0);
}

#[test]
fn states_are_recognised_in_whatever_order_they_come() {
    type M = Powerset;
    let orbit = iterate::<M, u32, u32>(1, |n| M::choose([Inl(n), Inr(n * 3 % 257)].into_iter()));
    let once_each = Denotation::<M, u32>::lift(orbit).with_limit(256);
    assert_eq!(once_each.results(), Ok((1..257).collect()));
}

#[test]
fn each_entry_into_an_inner_loop_has_its_own_states() {
    type M = Powerset;
    let inner = iterate::<M, u8, u8>(0, |n| M::choose([Inl(n), Inr((n + 1) % 3)].into_iter()));
    let outer = iterate::<M, u8, (u8, u8)>(0, move |m| {
        M::bind(inner.clone(), move |n| M::choose([Inl((m, n)), Inr((m + 1) % 3)].into_iter()))
    });
    let pairs: BTreeSet<_> = (0..3).flat_map(|m| (0..3).map(move |n| (m, n))).collect();
    let outer = Denotation::<M, (u8, u8)>::lift(outer);
    assert_eq!(outer.results(), Ok(pairs.clone()));
    assert_eq!(outer.results(), Ok(pairs), "a second reading starts afresh");
}

#[test]
fn traces_tell_apart_the_ways_to_one_state() {
    type M = FiniteTraces<char>;
    let letter = either::<M, ()>(M::put('a'), M::put('b'));
    let lap = either::<M, _>(M::unit(Inl(())), map::<M, _, _>(letter, Inr));
    let words = Denotation::<M>::lift(iterate::<M, (), ()>((), move |()| lap.clone()));
    let expected = ["", "a", "b", "aa", "ab", "ba", "bb"].map(|word| (word.chars().collect(), ()));
    assert_eq!(words.traces(2), Ok(expected.into()));
}

#[test]
fn a_branching_loop_with_no_end_has_no_complete_trace() {
    type M = FiniteTraces<char>;
    let lap = map::<M, _, _>(either::<M, ()>(M::put('a'), M::put('b')), Inr);
    let babble = Denotation::<M>::lift(iterate::<M, (), ()>((), move |()| lap.clone()));
    assert_eq!(babble.traces(usize::MAX), Ok([].into()));
}

/// x(n) = n.0 + x(n + 1 mod 3)
fn unguarded_sum<M: InterpretPut<Output = u8> + InterpretToss>() -> M::Of<()> {
    iterate::<M, u8, ()>(0, |n| {
        let stop = map::<M, (), gml::Sum<(), u8>>(M::put(n), Inl);
        either::<M, gml::Sum<(), u8>>(stop, M::unit(Inr::<(), u8>((n + 1) % 3)))
    })
}

#[test]
fn total_iteration_gathers_the_moves_of_silent_laps() {
    let sum: Tree<()> = (0..3).map(|n| Branch::Output(n, [Branch::Done(())].into())).collect();
    assert_eq!(tree(Denotation::lift(unguarded_sum::<CountableProcess<u8>>()), 3), sum);
    assert_eq!(unfold::<Powerset, ()>(unguarded_sum::<Resumption<Powerset, u8>>(), 3), sum);
}

#[test]
#[should_panic(expected = "unguarded lap")]
fn outputs_refuse_an_unguarded_lap() {
    spin::<Outputs<u8>>().trace(1);
}

#[test]
#[should_panic(expected = "unguarded lap")]
fn unfolding_refuses_an_unguarded_lap() {
    Outputs::<u8>::out(spin::<Outputs<u8>>().into_inner());
}

#[test]
#[should_panic(expected = "unguarded lap")]
fn processes_refuse_an_unguarded_lap() {
    Denotation::<Process<u8>>::lift(unguarded_sum::<Process<u8>>()).to_dot(2);
}

#[test]
#[should_panic(expected = "unguarded lap")]
fn an_inner_loop_with_no_output_does_not_guard_the_outer_one() {
    type M = Outputs<u8>;
    let outer = iterate::<M, (), ()>((), |()| iterate::<M, (), _>((), |()| M::unit(Inl(Inr(())))));
    Denotation::<M>::lift(outer).trace(1);
}

#[test]
#[should_panic(expected = "unguarded lap")]
fn the_non_empty_powerset_refuses_a_loop_with_no_result() {
    let _ = spin::<NonEmptyPowerset>().results();
}
