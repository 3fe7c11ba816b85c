//! What a body with an `asks` header may do. Its expansion allows no lint, so all may be forbidden.
#![forbid(
    dead_code,
    unreachable_code,
    unused_imports,
    unused_must_use,
    unused_parens,
    unused_variables
)]

use std::future::ready;

use gml::dialogue::{Dialogue, ask};
use gml::prelude::*;

use crate::common::whole;
use crate::support::{echo, script};

#[test]
fn a_question_guards_in_every_form() {
    let scripts = [
        script(gml! { asks u64 => u64; let mut n = 0; while n < 2 { n = guard ask(n); } }),
        script(
            gml! { #![strict] asks u64 => u64; handleit n = 0 in { m <- guard ask(n); if m < 2 { raise n(m) } } },
        ),
        script(
            gml! { asks u64 => u64; handleit n = 0 in { gcase ask(n) of { inl x => init x, inr m => if m < 2 { raise n(m) } } } },
        ),
        script(
            gml! { asks u64 => u64; handleit n = 0 in { if n < 2 { x <- run ask(n) raises [guarded n]; init x } } },
        ),
        script(
            gml! { asks u64 => u64; let mut n = 0; #[guarded_by(ask)] while n < 2 { n = guard ask(n); } },
        ),
        script(
            gml! { #![inferred] asks u64 => u64; let mut n = 0; while n < 2 { n = guard ask(n); } },
        ),
    ];
    assert_eq!(scripts, ["?0 ?1 $"; 6]);

    let acknowledged = gml! { asks u8 => (); ask(1) & put(2) & ret 3 };
    assert_eq!(whole(acknowledged.answer(drop)), (vec![2], Outcome::Ret(3)));
}

#[test]
fn it_may_yield_await_and_raise() {
    let dialogue = gml! {
        asks u64 => u64;
        raises [guarded last];
        let answer = guard ask(ready(1).await);
        yield guard wait(ready(answer));
        for await n in futures::stream::iter([3, 4]) { guard put(guard ask(n)); }
        raise last(answer)
    };
    let expected: (_, Outcome<(), _>) = (vec![10, 30, 40], Outcome::Raise(Guarded::Here(10)));
    assert_eq!(whole(dialogue.answer(|n| 10 * n)), expected);
}

#[test]
fn it_runs_dialogues_and_ordinary_computations() {
    fn ordinary() -> impl Computation<u64, u64> {
        gml! { yield 7; 8 }
    }
    let mixed = gml! {
        asks u64 => u64;
        run echo(1);
        n <- ordinary();
        yield run ordinary().erase();
        run echo(1).erase();
        smaller <- pred(n);
        case smaller of { inl () => {}, inr m => { guard ask(m); } }
    };
    assert_eq!(script(mixed), "?0 1 7 7 8 ?0 1 ?7 $");
}

#[test]
fn a_function_that_asks_is_an_operation() {
    // The expansion has a faster way for gml's own `put`, which must not catch this one.
    fn put(key: u64) -> impl Dialogue<u64, u64, u64, Never, Guarded<u64>> {
        gml! { asks u64 => u64; raises [guarded stored]; raise stored(guard ask(key)) }
    }
    let twice = gml! { asks u64 => u64; let mut key = 5; while key < 7 { key = guard put(key); } };
    assert_eq!(script(twice), "?5 ?6 $");
    assert_eq!(script(ask(3)), "?3 $");
}

#[test]
fn a_dialogue_may_be_generic_and_borrow() {
    fn first<'a, Q: Copy>(
        question: Q,
        text: &'a str,
    ) -> impl Dialogue<(Q, &'a str), &'a str, Never, &'a str> {
        gml! { asks (Q, &'a str) => &'a str; guard ask((question, text)) }
    }
    let text = String::from("one two");
    let word = first(' ', &text).answer(|(gap, text)| text.split(gap).next().unwrap());
    assert_eq!(whole(word).1, Outcome::Ret("one"));
}

#[test]
fn the_header_takes_any_types_and_any_place() {
    let first = gml! { asks fn(u8) -> u8 => <u8 as std::ops::Add>::Output; yield guard ask((|n| n + 1) as fn(_) -> _); };
    assert!(first.answer(|function| function(1)).iter().eq([2]));
    let last =
        gml! { yields u8; returns (); asks [u8; 1] => Vec<Vec<u8>>; yield (guard ask([4]))[0][0]; };
    assert!(last.answer(|bytes| vec![bytes.to_vec()]).iter().eq([4]));
    assert_eq!(script(gml! { asks _ => _; yield guard ask(1); }), "?1 2 $");
    assert_eq!(script(gml! { asks u64 => u64; }), "$");
}

#[test]
fn a_question_may_stand_in_a_macros_arguments() {
    macro_rules! twice {
        ($step:expr) => {
            $step + $step
        };
    }
    assert_eq!(
        script(gml! { asks u64 => u64; yield twice!(guard ask(1)); assert_eq!(guard ask(5), 6); }),
        "?1 ?1 4 ?5 $"
    );
}

#[test]
fn no_new_word_is_reserved() {
    let asks = |n: u8| n + 1;
    assert!(gml! { asks(1); yield asks(2); }.iter().eq([3]));
    let mut asks = 1_u8;
    assert!(gml! { asks += 1; asks = match asks { 2 => 5, _ => 0 }; yield asks; }.iter().eq([5]));
    assert_eq!(whole(gml! { yields (); asks as u32 }).1, Outcome::Ret(1));

    fn ask(n: u8) -> u8 {
        n + 1
    }
    assert!(gml! { ask(0); yield ask(1); }.iter().eq([2]));
}

/// The prelude brings `AnswerAsync`, which must not reach a type that is no dialogue.
#[test]
fn a_users_methods_of_the_same_names_are_still_found() {
    trait Own: Sized {
        fn answer(self) -> u8 {
            1
        }
        fn answer_async(self) -> u8 {
            2
        }
        fn by_hand(self) -> u8 {
            3
        }
    }
    impl<T> Own for T {}

    fn of_any(computation: impl Computation<u8>) -> u8 {
        computation.answer_async()
    }
    let body = || gml! { yield 0; };
    assert_eq!([body().answer(), body().answer_async(), body().by_hand()], [1, 2, 3]);
    assert_eq!([of_any(body()), body().erase().answer_async(), 7.answer_async()], [2; 3]);
}
