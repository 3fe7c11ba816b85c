//! Dialogues that run one another through `.erase()`.

use std::pin::pin;
use std::{env, thread};

use gml::dialogue::{Dialogue, ErasedDialogue, Turn, ask};
use gml::prelude::*;

use crate::support::script;

/// Runs a test with a depth that its stack of 256 KiB could not hold. `scripts/memcheck` sets a smaller one.
fn deeply(test: impl FnOnce(u64) + Send + 'static) {
    let depth = env::var("GML_DEPTH")
        .map_or(100_000, |depth| depth.parse().expect("GML_DEPTH is a number"));
    thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(move || test(depth))
        .unwrap()
        .join()
        .unwrap();
}

/// Asks on the way down and on the way up, and sums the answers.
fn dive(depth: u64) -> ErasedDialogue<'static, u64, u64, u64, u64> {
    gml! {
        asks u64 => u64;
        if depth == 0 {
            yield 0;
            return 0;
        }
        let (down, below) = (guard ask(depth), run dive(depth - 1));
        down + below + guard ask(depth)
    }
    .erase()
}

#[test]
fn questions_come_in_the_order_of_the_calls() {
    assert_eq!(script(dive(3)), "?3 ?2 ?1 0 ?1 ?2 ?3 $");
}

#[test]
fn every_host_recurses_in_constant_stack() {
    deeply(|depth| {
        let sum = Some(Outcome::Ret(depth * (depth + 1)));
        assert_eq!(dive(depth).answer(|n| n).trace(usize::MAX).outcome, sum);
        assert_eq!(dive(depth).answer_async(async |n| n).trace(usize::MAX).outcome, sum);

        let mut driver = pin!(dive(depth).by_hand());
        let outcome = loop {
            match driver.as_mut().next_turn().unwrap() {
                Turn::Question(n) => driver.as_mut().answer(n).unwrap(),
                Turn::Output(_) => {}
                Turn::Done(outcome) => break Some(outcome),
            }
        };
        assert_eq!(outcome, sum);
    });
}

#[test]
fn it_is_dropped_at_its_deepest_in_constant_stack() {
    deeply(|depth| assert_eq!(dive(depth).answer(|n| n).iter().next(), Some(0)));
}

#[test]
fn a_level_may_borrow_from_the_one_that_runs_it() {
    fn extend(path: &mut Vec<u64>) -> ErasedDialogue<'_, u64, u64, u64> {
        gml! {
            asks u64 => u64;
            let mut inner = vec![guard ask(path[0])];
            if inner[0] < 3 { run extend(&mut inner); }
            path.extend(inner);
        }
        .erase()
    }
    let mut path = vec![0];
    assert_eq!(script(extend(&mut path)), "?0 ?1 ?2 $");
    assert_eq!(path, [0, 1, 2, 3]);
}
