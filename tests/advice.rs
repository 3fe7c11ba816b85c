//! Each error's advice works: the error says the words, and the code that follows them compiles and runs.

mod common;

use std::future::{pending, ready};
use std::num::ParseIntError;
use std::time::Duration;

use common::{items, picture, whole};
use futures::{FutureExt, StreamExt, stream};
use gml::dialogue::{Dialogue, ask};
use gml::monads::{NonEmptyPowerset, Outputs, Powerset, attempt, toss};
use gml::prelude::*;
use gml::{stream, try_stream};
use gml_syntax::syntax::Flavour;
use gml_syntax::{Options, analyse, tokens};
use tokio::io::AsyncReadExt;
use tokio::sync::{mpsc, watch};
use tokio::time::sleep;

/// Asserts that the checker gives this code one error, with all of these words.
#[track_caller]
fn advises(flavour: Flavour, code: &str, words: &[&str]) {
    let tokens = tokens::read(code.parse().unwrap()).unwrap();
    let mistakes = analyse(flavour, &tokens, &Options::default()).unwrap().mistakes();
    let says_all = |message: &str| words.iter().all(|word| message.contains(word));
    assert!(matches!(&mistakes[..], [only] if says_all(&only.message)), "{mistakes:#?}");
}

/// The same for an error that needs a compiler, as `ui-tests` has recorded it.
macro_rules! recorded {
    ($case:literal, $($words:literal),+) => {
        let error = include_str!(concat!("../ui-tests/tests/ui/", $case, ".stderr"));
        assert!($(error.contains($words))&&+, "{error}");
    };
}

#[test]
fn an_unguarded_loop() {
    let words =
        ["`break`", "`yield value;`", "guard wait(future)", "`guard tick();`", "`#[total]`"];
    advises(Flavour::Gml, "for n in 1.. { loop { if n == 1 { yield n; break } } }", &words);
    let fixed = [
        picture(gml! { let mut n = 0; loop { n += 1; if n == 1 { yield n } else { break } } }),
        picture(
            gml! { let mut n = 0; while n < 2 { n += 1; if n == 1 { yield n } else { yield 0 } } },
        ),
        picture(
            gml! { let mut n = 0; while n < 2 { n += 1; if n == 1 { yield n } else { guard wait(ready(())); } } },
        ),
        picture(
            gml! { let mut n = 0; while n < 2 { n += 1; if n == 1 { yield n } else { guard tick(); } } },
        ),
        picture(gml! { let mut n = 0; #[total] while n < 2 { n += 1; if n == 1 { yield n } } }),
    ];
    assert_eq!(fixed, ["1$", "10$", "1.$", "1.$", "1.$"]);
}

#[test]
fn a_dialogue_that_does_not_ask_or_is_not_answered() {
    for header in ["asks u64 => u64;", "monad Dialogues<u64, u64, u64>;"] {
        advises(Flavour::Gml, &format!("{header} loop {{}}"), &["`guard ask(question);`"]);
    }
    advises(Flavour::Gml, "asks () => (); #[guarded_by(ask)] loop {}", &["for: `guard ask(..);`"]);
    recorded!("rustc/ask_not_run", "`guard ask(question)`");
    recorded!("rustc/operation_awaited", "`guard ask(question)`", "`run computation`");
    advises(Flavour::Gml, "asks () => &str; guard ask(()).len()", &["`(guard ask(..)).len(..)`"]);
    let length = gml! { asks () => &str; yield (guard ask(())).len() as u64 };
    assert_eq!(picture(length.answer(|()| "ab")), ".2$");
    recorded!("rustc/ask_without_header", "`asks Q => A;`");
    recorded!("rustc/yield_with_reply", "`asks Question => Answer;`", "guard ask(x)");
    let asking =
        || gml! { asks u64 => u64; let mut n = 0; while n < 2 { n = guard ask(n); } yield n };

    recorded!("rustc/dialogue_run_unanswered", "`.answer(|question| ..)`", ".answer_async(");
    recorded!("rustc/dialogue_consumed_unanswered", "`.answer(|question| ..)`", ".answer_async(");
    recorded!("rustc/dialogue_with_other_questions", "`.answer(|question| ..)`", ".answer_async(");
    let fixed = [
        picture(gml! { run asking().answer(|question| question + 1) }),
        picture(asking().answer_async(async |question| question + 1)),
        picture(gml! { asks () => (); run asking().answer(|question| question + 1) }.answer(drop)),
    ];
    assert_eq!(fixed, ["..2$"; 3]);
}

#[test]
fn what_only_looks_like_a_guard() {
    advises(Flavour::Gml, "loop { f().await; }", &["`#![inferred]`"]);
    assert_eq!(picture(gml! { #![inferred] loop { async {}.await; } }), ".".repeat(40));
    advises(Flavour::Gml, "loop { run put(1); }", &["`guard` is"]);
    advises(Flavour::Gml, "loop { put(1); }", &["`guard put(x);`"]);
    assert_eq!(picture(gml! { loop { guard put(1); } }), "1".repeat(40));
    advises(Flavour::Gml, "loop { put(1) & { } }", &["`do { .. }`"]);
    assert_eq!(picture(gml! { loop { put(1) & do {} } }), "1".repeat(40));
}

#[tokio::test(start_paused = true)]
async fn a_guard_that_a_loop_asks_for() {
    advises(Flavour::Gml, "#[guarded_by(sleep)] loop { yield 1; }", &["`sleep(..).await;`"]);
    let patient = gml! { #[guarded_by(sleep)] loop { yield 1; sleep(Duration::MAX).await; } };
    assert_eq!(patient.take(1).count().await, 1);
}

#[test]
fn an_unguarded_raise_or_an_unknown_exception() {
    advises(Flavour::Gml, "raises [guarded e]; raise e", &["put a `yield`", "remove `guarded`"]);
    assert_eq!(picture(gml! { raises [guarded e]; yield 1; raise e }), "1$");
    advises(Flavour::Gml, "raise e", &["`handle e in { .. } with { .. }`", "`raises [e];`"]);
    assert_eq!(picture(gml! { raises [e]; raise e }), "$");
    assert_eq!(picture(gml! { handle e in { raise e } with { yield 1 } }), "1$");
}

#[test]
fn a_step_in_a_closure_or_in_an_outer_macro() {
    advises(Flavour::Gml, "each(|n| yield n)", &["a `gml!` body of its own and `run` it"]);
    assert_eq!(picture(gml! { let one = |n| gml! { yield n }; run one(1) }), "1$");
    recorded!("outer_macro_in_nested_body", "define the macro again");
    let nested = gml! {
        macro_rules! emit { ($n:expr) => { yield $n } }
        emit!(1);
        run gml! { macro_rules! emit { ($n:expr) => { yield $n } } emit!(2) };
    };
    assert_eq!(picture(nested), "12$");
}

#[test]
fn a_loop_that_cannot_be_read() {
    recorded!("loop_keyword_given_to_macro", "write it whole", "into a closure");
    macro_rules! words {
        ($($word:tt)*) => { [$(stringify!($word)),*].len() as u64 };
    }
    advises(Flavour::Gml, "words!(let loop {})", &["into a closure"]);
    assert_eq!(picture(gml! { let count = || words!(let loop {}); yield count() }), "3$");
    let whole = gml! {
        macro_rules! build { ($code:block) => { yield 1; $code } }
        build!({ loop { yield 2; if true { break } } });
    };
    assert_eq!(picture(whole), "12$");
}

#[test]
fn an_iterator_that_is_not_known_to_end() {
    recorded!("rustc/endless_for", "put `#[total]` on the loop", "`impl gml::Finite for ..`");
    let foreign: Box<dyn Iterator<Item = u64>> = Box::new(1..4);
    assert_eq!(picture(gml! { #[total] for n in foreign { if n != 2 { yield n } } }), "1.3$");

    struct Own(std::ops::Range<u64>);
    impl Iterator for Own {
        type Item = u64;
        fn next(&mut self) -> Option<u64> {
            self.0.next()
        }
    }
    impl gml::Finite for Own {}
    assert_eq!(picture(gml! { for n in Own(1..4) { if n != 2 { yield n } } }), "13$");

    recorded!("filter_of_one_value", "`repeat_n(v, n).filter(..)`");
    let bounded = gml! { for n in std::iter::repeat_n(1, 9).filter(|n| *n == 2) { yield n } };
    assert_eq!(picture(bounded), "$");
}

#[test]
fn a_wait_that_is_miswritten() {
    recorded!("method_meant_for_result_of_wait", "`(guard wait(..)).map_err(..)`");
    let mapped = gml! { yields u8; (guard wait(ready(Err::<u8, u8>(1)))).map_err(u32::from) };
    assert_eq!(whole(mapped).1, Outcome::Ret(Err(1)));
    recorded!("rustc/wait_after_await", "remove the `.await`", "`guard wait(future)?`");
    let waited = try_stream! { yield guard wait(ready("1".parse::<u8>()))?; };
    assert_eq!(items(waited), [Ok::<_, ParseIntError>(1)]);
}

#[test]
fn a_yield_that_expects_a_reply() {
    recorded!("rustc/yield_with_reply", "`let reply = replies.recv().await;`");
    let (sender, mut replies) = mpsc::unbounded_channel();
    let echo = gml! { yield 1; let reply = replies.recv().await; yield reply.unwrap(); };
    assert_eq!(items(echo.inspect(|n| sender.send(n + 1).unwrap())), [1, 2]);
}

#[test]
fn a_computation_that_is_never_run() {
    recorded!("rustc/operation_ends_block", "`guard put(x)`", "`put(x) & ret ()`", "`ret put(x)`");
    assert_eq!(picture(gml! { put(1) & do { guard put(2) } }), "12$");
    assert_eq!(picture(gml! { put(1) & ret put(2) }), "1$");
    assert_eq!(whole(gml! { yields u64; run pred(1) }).1, Outcome::Ret(inr(0)));
    recorded!("rustc/and_before_operation", "`put(1) & put(2) & ret ()`");
    assert_eq!(picture(gml! { put(1) & put(2) & ret () }), "12$");
    recorded!("rustc/call_ends_block", "Write `run` before it", "`ret`");
    let twice = |n| gml! { yield n; yield n; };
    assert_eq!(picture(gml! { yield 1; run twice(2) }), "122$");
    assert_eq!(picture(gml! { yield 1; ret twice(2) }), "1$");
}

#[test]
fn a_question_mark_in_a_body_with_no_result() {
    recorded!("question_mark_without_result", "`try_stream!`", "`returns Result<(), E>;`");
    recorded!("rustc/question_mark_in_endless_stream", "`try_stream!`", "`returns Result<(), E>;`");
    let output = try_stream! { for word in ["1", "x"] { yield word.parse::<u8>()?; } };
    let returned = gml! { returns Result<(), ParseIntError>; for word in ["1", "x"] { yield word.parse::<u8>()?; } Ok(()) };
    let returned: Vec<_> = returned.try_iter().collect();
    assert!(matches!(returned[..], [Ok(1), Err(_)]) && items(output) == returned);
}

#[test]
fn a_source_that_has_ended() {
    advises(Flavour::Stream, "loop { let _ = rx.changed().await; }", &["`break` on `Err`"]);
    let (_, mut rx) = watch::channel(0);
    assert_eq!(
        picture(stream! { loop { if let Err(_closed) = rx.changed().await { break } } }),
        "$"
    );

    advises(Flavour::Stream, "loop { select! { _ = rx.recv() => {} } }", &["`break`", "`Some(x)`"]);
    let mut input = stream::iter([1]);
    let matching =
        stream! { loop { tokio::select! { Some(_) = input.next() => {}, else => break } } };
    assert_eq!(picture(matching), ".$");

    advises(Flavour::Stream, "loop { s.read(&mut b).await?; }", &["`if length == 0 { break; }`"]);
    let mut bytes = &b"ab"[..];
    let reading = stream! { loop { let length = bytes.read(&mut [0]).await.unwrap(); if length == 0 { break; } } };
    assert_eq!(picture(reading), "..$");
}

#[tokio::test(start_paused = true)]
async fn a_call_that_has_failed_or_does_not_wait() {
    let words = ["`sleep(delay).await;`", "`yield value;`", "`#[total]`"];
    advises(Flavour::Stream, "loop { if f().await.is_ok() { break } }", &words);
    let f = async |tries: &mut u8| {
        *tries += 1;
        if *tries == 2 { Ok(()) } else { Err(()) }
    };
    let retried = stream! {
        let mut tries = [0; 3];
        loop { if f(&mut tries[0]).await.is_ok() { break } sleep(Duration::from_secs(1)).await; }
        loop { if f(&mut tries[1]).await.is_ok() { break } yield 1; }
        #[total]
        loop { if f(&mut tries[2]).await.is_ok() { break } }
    };
    assert_eq!(retried.collect::<Vec<_>>().await, [1]);

    advises(
        Flavour::Stream,
        "loop { if rx.try_recv().is_err() { yield_now().await } }",
        &["`recv().await`"],
    );
    let (_, mut rx) = mpsc::channel::<u8>(1);
    assert_eq!(
        stream! { loop { let Some(n) = rx.recv().await else { break }; if n > 0 { yield n } } }
            .count()
            .await,
        0
    );
}

#[gml::guarded]
#[test]
fn a_loop_that_never_ends() {
    advises(
        Flavour::Items,
        "async fn f() { loop {} }",
        &["`std::future::pending::<()>().await`", "`#[total]`"],
    );
    assert_eq!(async { pending::<()>().await }.now_or_never(), None);
    let sharing = async {
        #[total]
        loop {
            std::hint::spin_loop();
        }
    };
    assert!(sharing.now_or_never().is_none());
}

#[test]
fn a_cycle_of_equations() {
    recorded!("equations_in_a_cycle", "`half_open` → `open` → `half_open`", "`yield value;`");
    let guarded =
        gml! { handleit open of { open => raise half_open, half_open => { yield 1; raise open } } };
    assert_eq!(picture(guarded), "1".repeat(40));
}

#[test]
fn a_loop_in_a_monad_is_told_of_that_monads_guards() {
    let refused = |monad| format!("monad {monad}; handleit again = () in {{ raise again }}");
    advises(
        Flavour::Gml,
        &refused("NonEmptyPowerset"),
        &["`gcase attempt() of { inl () => ret v, inr () => .. }`"],
    );
    let attempting = gml! { monad NonEmptyPowerset; handleit again = () in { gcase attempt() of { inl () => ret 1, inr () => raise again } } };
    assert_eq!(attempting.results(), Ok([1].into()));
    let recorded = include_str!("../ui-tests/tests/ui/monad_without_any_tick.stderr");
    assert!(!recorded.contains("guard tick") && !recorded.contains("yield"), "{recorded}");

    advises(Flavour::Gml, &refused("Powerset"), &["`guard tick();`"]);
    let ticking = gml! { monad Powerset; handleit again = () in { if run toss() { ret 1 } else { guard tick(); raise again } } };
    assert_eq!(ticking.results(), Ok([1].into()));

    advises(Flavour::Gml, &refused("monads::Outputs<u8>"), &["`yield value;`"]);
    assert_eq!(
        gml! { monad Outputs<u8>; handleit again = () in { yield 1; raise again } }
            .trace(2)
            .outputs,
        [1, 1]
    );
}
