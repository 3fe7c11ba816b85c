//! The run-time half of the safety argument in the runtime's `frame::dialogue` module.
//! `scripts/memcheck` runs it under valgrind and AddressSanitizer too.

use std::future::{pending, poll_fn};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::task::{Poll, Waker};
use std::thread;

use futures::{FutureExt, StreamExt};
use gml::Erased;
use gml::dialogue::{Dialogue, ErasedDialogue, Turn, ask};
use gml::prelude::*;

use crate::common::items;
use crate::support::{echo, pending_once, script};

/// Clones of one count its live values. The box makes a second drop a fault that a memory check sees.
type Token = Box<Arc<()>>;

/// Holds tokens in questions, answers, outputs and locals, across every kind of suspension.
fn busy(token: Token, depth: u8) -> ErasedDialogue<'static, Token, Token, Token, Token> {
    gml! {
        asks Token => Token;
        let held = guard ask(token.clone());
        yield guard ask(held.clone());
        yield guard ask(token.clone()).answer_async(async |token| { pending_once().await; token });
        if depth > 0 { yield run busy(guard ask(token), depth - 1); }
        held
    }
    .erase()
}

#[test]
fn drop_at_every_turn() {
    let token = Token::default();
    let mut ends = 0;
    for calls in 0..40 {
        let mut driver = busy(token.clone(), 2).by_hand();
        for _ in 0..calls {
            if Pin::new(&mut driver).answer(token.clone()).is_err() {
                drop(Pin::new(&mut driver).next_turn());
            }
        }
        let mut at_once = Box::pin(busy(token.clone(), 2).answer(|token| token).steps());
        let slowly = async |token| {
            pending_once().await;
            token
        };
        let mut awaited = Box::pin(busy(token.clone(), 2).answer_async(slowly).steps());
        for _ in 0..calls {
            drop((at_once.next().now_or_never(), awaited.next().now_or_never()));
        }
        ends += u8::from(driver.has_ended() && matches!(awaited.next().now_or_never(), Some(None)));
        drop((driver, at_once, awaited));
        assert_eq!(Arc::strong_count(&token), 1, "after {calls} calls");
    }
    assert!(ends > 0, "the last runs should reach the end");
}

#[test]
fn a_question_that_is_held_over_a_pause_is_dropped() {
    let token = Token::default();
    let held = token.clone();
    let endless =
        gml! { asks Token => Token; yields (); returns (); loop { guard ask(held.clone()); } };
    assert_eq!(endless.answer(|token| token).completion().now_or_never(), None);
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn hosts_within_hosts_keep_their_types_apart() {
    let innermost = |n| gml! { asks () => [u64; 9]; yield (guard ask(()))[8] + n; };
    let middle = gml! {
        asks String => Vec<u64>;
        for n in guard ask("two".to_owned()) {
            run innermost(n).answer_async(async |()| { pending_once().await; [100; 9] });
            yield (guard ask("a".to_owned()))[0];
        }
    };
    // The answerer drives a dialogue of its own, too.
    let answerer = |word: String| echo(2).answer(|n| n + word.len() as u64).iter().collect();
    let outer = gml! { asks u64 => u64; guard ask(0); run middle.answer(answerer); guard ask(1); };
    assert_eq!(script(outer), "?0 103 1 104 1 ?1 $");
}

/// If a root resumed an inner level directly, that level's question would go to the wrong host.
#[test]
fn boxes_on_both_sides_of_a_host() {
    fn numbers(depth: u64) -> ErasedDialogue<'static, u64, u64, u64> {
        gml! {
            asks u64 => u64;
            yield guard ask(depth);
            if depth > 0 { run words(depth - 1).answer(|word| word.repeat(2)); }
            yield guard ask(depth);
        }
        .erase()
    }
    fn words(depth: u64) -> ErasedDialogue<'static, &'static str, String, u64> {
        gml! {
            asks &str => String;
            run gml! { asks &str => String; yield (guard ask("abc")).len() as u64; run plain(depth); }.erase();
            yield (guard ask("a")).len() as u64;
        }
        .erase()
    }
    fn plain(depth: u64) -> Erased<'static, u64> {
        numbers(depth).answer_async(async |n| n + 10).erase()
    }
    assert_eq!(script(numbers(2)), "?2 3 6 11 6 10 10 2 11 2 ?2 3 $");
    assert_eq!(items(gml! { run plain(1) }.erase()), [11, 6, 10, 10, 2, 11]);
}

#[test]
fn a_driver_moves_between_threads_with_an_answer_in_hand() {
    let greeter = gml! { asks u8 => String; for n in 0..3 { yield guard ask(n) + "!"; } };
    let mut driver = greeter.erase().by_hand();
    for n in 0..3 {
        assert_eq!(Pin::new(&mut driver).next_turn(), Some(Turn::Question(n)));
        Pin::new(&mut driver).answer(n.to_string()).unwrap();
        let turn;
        (turn, driver) =
            thread::spawn(move || (Pin::new(&mut driver).next_turn(), driver)).join().unwrap();
        assert_eq!(turn, Some(Turn::Output(format!("{n}!"))));
    }
}

#[test]
fn a_future_is_dropped_before_its_closure() {
    struct Note<'a>(&'a mut Vec<&'static str>);
    struct Log<'a>(Vec<&'static str>, &'a mut Vec<&'static str>);

    impl Drop for Note<'_> {
        fn drop(&mut self) {
            self.0.push("future");
        }
    }
    impl Drop for Log<'_> {
        fn drop(&mut self) {
            self.1.extend(self.0.iter().chain(&["closure"]));
        }
    }

    let mut drops = Vec::new();
    let mut log = Log(Vec::new(), &mut drops);
    let never = async move |_| {
        let _note = Note(&mut log.0);
        pending().await
    };
    assert_eq!(echo(1).answer_async(never).completion().now_or_never(), None);
    assert_eq!(drops, ["future", "closure"]);
}

#[test]
fn a_lending_answerer_moves_between_threads() {
    let mut heard = Vec::new();
    let remember = async move |n| {
        let heard = &mut heard;
        pending_once().await;
        heard.push(n);
        heard.iter().sum()
    };
    let (mut sums, mut polls) = (echo(3).answer_async(remember).erase(), Vec::new());
    for _ in 0..6 {
        let poll;
        (poll, sums) = thread::spawn(move || (sums.next().now_or_never(), sums)).join().unwrap();
        polls.push(poll.flatten());
    }
    assert_eq!(polls, [None, Some(0), None, Some(1), None, Some(3)]);
}

#[test]
fn a_kept_waker_does_not_point_to_the_driver() {
    let thief =
        gml! { asks () => (); poll_fn(|context| Poll::Ready(context.waker().clone())).await };
    let turn: Option<Turn<_, (), _>> = Box::pin(thief.by_hand()).as_mut().next_turn();
    let Some(Turn::Done(Outcome::Ret(waker))) = turn else { panic!("it should end") };
    assert_eq!(waker.data(), Waker::noop().data());
    waker.wake_by_ref();
}

fn panic_message<T>(run: impl FnOnce() -> T) -> &'static str {
    *catch_unwind(AssertUnwindSafe(run)).err().expect("it should panic").downcast().unwrap()
}

#[test]
fn poll_after_an_answerer_has_panicked() {
    let token = Token::default();
    let mut outputs = busy(token.clone(), 1).answer(|_| panic!("no answer")).iter();
    assert_eq!(panic_message(|| outputs.next()), "no answer");
    assert!(
        panic_message(|| outputs.next())
            .contains("whatever was answering its question has panicked")
    );
    drop(outputs);

    let mut outputs = busy(token.clone(), 1).answer_async(async |_| panic!("no answer")).iter();
    assert_eq!(panic_message(|| outputs.next()), "no answer");
    assert!(panic_message(|| outputs.next()).contains("resumed after panicking"));
    drop(outputs);
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn a_turn_after_the_body_has_panicked() {
    let token = Token::default();
    let fragile = gml! { asks () => Token; yields (); returns (); let _held = guard ask(()); panic!("broken") };
    let mut driver = pin!(fragile.by_hand());
    assert_eq!(driver.as_mut().next_turn(), Some(Turn::Question(())));
    driver.as_mut().answer(token.clone()).unwrap();
    assert_eq!(panic_message(|| driver.as_mut().next_turn()), "broken");
    assert!(driver.as_mut().answer(token.clone()).is_err());
    assert!(panic_message(|| driver.as_mut().next_turn()).contains("resumed after panicking"));
    assert_eq!(Arc::strong_count(&token), 1);
}
