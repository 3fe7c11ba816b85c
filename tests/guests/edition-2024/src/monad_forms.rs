//! The same forms under `monad M;`.

use gml::monads::{Denotation, NonEmptyPowerset, Outputs, Powerset, attempt, choose, fail, toss};
use gml::prelude::*;

fn lap(n: u64) -> Denotation<Outputs<u64>, Never, Guarded<u64, Unguarded<u64>>> {
    gml! {
        monad Outputs<u64>;
        raises [guarded again, stop];
        if n == 2 { raise stop(n) }
        put(n) & raise again(succ(n))
    }
}

#[test]
fn the_papers_forms() {
    let all = gml! {
        monad Outputs<u64>;
        last <- handle out in {
            handleit n = zero() in { init run lap(n) raises [guarded n, out] }
        } with { ret out };
        less <- pred(last);
        (a, b): (u64, u64) <- do { ret (last, 3) };
        guard put(a);
        case (a, b) of { (_, second) => put(second) & ret () };
        case less of { inl () => ret (), inr n => put(n + b) & ret () }
    };
    assert_eq!(all.trace(9).outputs, [0, 1, 2, 3, 4]);
}

#[test]
fn rusts_forms() {
    let all = gml! {
        monad Outputs<String>;
        let word = String::from("go");
        loop {
            yield word.repeat(2);
            match word.len() {
                0 => return,
                1 => break,
                _ => yield word.to_uppercase(),
            }
        }
    };
    assert_eq!(all.trace(3).outputs, ["gogo", "GO", "gogo"]);
}

#[test]
fn choice() {
    let picked = gml! {
        #![total]
        monad Powerset;
        start <- choose([0_u8, 1]);
        handleit n = start in {
            stop <- toss();
            if n > 2 { run fail() } else if stop { ret n } else { raise n(n + 2) }
        }
    };
    assert_eq!(picked.results(), Ok([0, 1, 2].into()));

    let attempted = gml! {
        monad NonEmptyPowerset;
        handleit again = () in { gcase attempt() of { inl () => ret 1, inr () => raise again } }
    };
    assert_eq!(attempted.results(), Ok([1].into()));
}
