//! The readers that the two kinds of process share, and those that give an error in place of a panic.

use fastrand::Rng;
use gml::monads::*;
use gml::prelude::*;

use crate::laws::any_program;
use crate::support::{Branch, Tree, tree, tree_of_moves};

type P = Process<u8>;
type C = CountableProcess<u8>;

/// The complete runs of a tree.
fn runs(tree: &Tree<u8>) -> Vec<(Vec<u8>, u8)> {
    let of_branch = |branch: &Branch<u8>| match branch {
        Branch::Done(result) => vec![(Vec::new(), *result)],
        Branch::Output(output, rest) => {
            let after = |(outputs, result)| ([vec![*output], outputs].concat(), result);
            runs(rest).into_iter().map(after).collect()
        }
    };
    tree.iter().flat_map(of_branch).collect()
}

#[test]
fn both_kinds_of_process_read_alike() {
    let mut longest = 0;
    for seed in 0..100 {
        let finite = Denotation::<P, u8>::lift(any_program::<P>(&mut Rng::with_seed(seed)));
        let countable = Denotation::<C, u8>::lift(any_program::<C>(&mut Rng::with_seed(seed)));
        let expected = tree(countable.clone(), 4);
        assert_eq!(tree_of_moves(finite.moves(), 4), expected);
        let traces = finite.traces(3).unwrap();
        assert_eq!(traces, runs(&expected).into_iter().collect());
        assert_eq!(countable.traces(3).unwrap(), traces);
        assert_eq!(countable.to_dot(4), finite.to_dot(4));
        longest = traces.iter().map(|(outputs, _)| outputs.len()).fold(longest, usize::max);
    }
    assert_eq!(longest, 3);
}

#[test]
fn silent_laps_over_finitely_many_states_branch_finitely() {
    let by_laps = gml! {
        monad C;
        handleit n = 0u8 in {
            stop <- toss();
            if stop { put(n) & ret () } else { tick() & raise n((n + 1) % 3) }
        }
    };
    let at_once = |options: u8| gml! { monad C; n <- choose(0..options); yield n; };
    assert_eq!(by_laps.difference(&at_once(3)), Ok(None));
    assert!(by_laps.bisimilar(&at_once(3), usize::MAX));
    assert!(!by_laps.bisimilar(&at_once(4), 1));
    assert_eq!(by_laps.try_to_dot(2).unwrap().matches("s0 -> s1").count(), 3);
}

#[test]
fn a_silent_cycle_is_a_deadlock() {
    let spin: Denotation<C> = gml! { monad C; loop { guard tick(); } };
    assert_eq!(spin.difference(&fail()), Ok(None));
}

#[test]
fn endless_branching_is_an_error() {
    let finite = choose::<P, _>(0u64..).with_limit(100);
    assert_eq!(finite.try_to_dot(1).unwrap_err().limit(), 100);
    assert_eq!(finite.traces(1).unwrap_err().limit(), 100);
    let countable = choose::<C, _>(0u64..).with_limit(100);
    assert_eq!(countable.try_to_dot(1).unwrap_err().limit(), 100);
    assert_eq!(countable.difference(&countable).unwrap_err().limit(), 200);
}

#[test]
fn an_endless_recursion_is_an_error() {
    fn recurse() -> Denotation<Outputs<u8>> {
        gml! { monad Outputs<u8>; run recurse() }
    }
    let once = gml! { monad Outputs<u8>; yield 1; run recurse() }.with_limit(100);
    assert_eq!(once.try_trace(1).unwrap().outputs, [1]);
    assert_eq!(once.try_trace(2).unwrap_err().limit(), 100);
}

#[test]
fn a_reader_still_settles_an_open_monad() {
    fn one<M: InterpretPut<Output = u8>>() -> Denotation<M> {
        gml! { monad M; yield 1; }
    }
    assert_eq!(one().traces(1), Ok([(vec![1], ())].into()));
    assert_eq!(one().moves().count(), 1);
    assert!(one().bisimilar(&one(), 2));
    assert_eq!(one().difference(&one()), Ok(None));
    assert!(one().to_dot(1).contains("label=\"1\""));
}
