//! `.answer()` and `.answer_async()`.

use std::cell::Cell;
use std::future::ready;
use std::pin::pin;
use std::rc::Rc;
use std::time::Duration;

use futures::{FutureExt, StreamExt};
use gml::dialogue::{Dialogue, ask};
use gml::prelude::*;
use tokio::sync::mpsc;

use crate::common::{items, picture, whole};
use crate::support::{echo, pending_once, script};

#[test]
fn each_answer_is_one_tick() {
    let slowly = async |n| {
        pending_once().await;
        n + 5
    };
    assert_eq!(picture(echo(3).answer(|n| n + 5)), ".5.6.7$");
    assert_eq!(picture(echo(3).answer_async(async |n| n + 5)), ".5.6.7$");
    assert_eq!(picture(echo(3).answer_async(slowly)), ".5.6.7$");
    assert_eq!(picture(echo(3).answer_async(|n| ready(n + 5))), ".5.6.7$");
}

#[test]
fn a_trace_stops_at_the_answer_that_is_its_last_step() {
    let (calls, endless) =
        (Cell::new(0), || gml! { asks () => (); yields (); loop { guard ask(()); } });
    let count = |()| calls.set(calls.get() + 1);
    assert_eq!(endless().answer(count).trace(300).outcome, None::<Outcome<()>>);
    assert_eq!(calls.take(), 300);
    assert_eq!(endless().answer_async(async |()| count(())).trace(300).outcome, None);
    assert_eq!(calls.take(), 300);
}

#[test]
fn an_answered_question_still_guards() {
    let counter = gml! {
        let mut n = 0;
        while n < 2 { n = guard ask(n).answer(|n| n + 1); }
        while n < 4 { n = guard ask(n).answer_async(async |n| n + 1); }
        yield n;
    };
    assert_eq!(picture(counter), "....4$");
}

#[test]
fn an_answered_dialogue_stands_inside_one_with_other_questions() {
    let words = || gml! { asks &str => String; yield guard ask("abc").answer(|n: &str| n.len() as u64); yield (guard ask("hi")).len() as u64; };
    let outer = gml! {
        asks u64 => u64;
        let times = guard ask(1) as usize;
        run words().answer(|word| word.repeat(times));
        guard ask(2);
        run words().answer_async(async |word| word.repeat(times + 1));
        guard ask(3);
    };
    assert_eq!(script(outer), "?1 3 4 ?2 3 6 ?3 $");
}

#[tokio::test]
async fn a_loop_of_ready_answers_can_be_timed_out() {
    let endless = || gml! { asks () => (); yields (); returns (); loop { guard ask(()); } };
    let limit = Duration::from_millis(1);
    assert!(tokio::time::timeout(limit, endless().answer(|()| ()).completion()).await.is_err());
    let awaited = endless().answer_async(async |()| ());
    assert!(tokio::time::timeout(limit, awaited.completion()).await.is_err());
}

/// A cancellation at the pause would lose any answer that the body has not been given.
#[test]
fn the_pause_never_comes_with_an_answer_in_hand() {
    let (given, received) = (&Cell::new(0), &Cell::new(0));
    let counting = || gml! { asks () => (); yields (); returns (); loop { guard ask(()); received.set(received.get() + 1); } };
    let give = |()| given.set(given.get() + 1);
    let mut at_once = pin!(counting().answer(give).completion());
    let mut awaited = pin!(counting().answer_async(async |()| give(())).completion());
    for _ in 0..3 {
        assert_eq!(at_once.as_mut().now_or_never(), None);
        assert_eq!(given.get(), received.get());
        assert_eq!(awaited.as_mut().now_or_never(), None);
        assert_eq!(given.get(), received.get());
    }
    assert!((700..=800).contains(&given.get()), "six polls gave {} answers", given.get());
}

#[test]
fn no_question_is_lost_or_repeated_across_pauses() {
    let sum = || gml! { asks u64 => u64; let mut sum = 0; for n in 0..1000 { sum += guard ask(n); } yield sum; };
    assert_eq!(items(sum().answer(|n| n).outputs()), [499_500]);
    assert_eq!(items(sum().answer_async(async |n| n).cooperative()), [499_500]);
    assert!(sum().erase().answer(|n| n).iter().eq([499_500]));
}

#[tokio::test]
async fn it_is_send_when_its_parts_are() {
    fn hidden(text: &str) -> impl Dialogue<&str, u64, u64> {
        gml! { asks &str => u64; yield guard ask(text); }
    }
    let (sender, mut receiver) = mpsc::channel(1);
    let lending = tokio::spawn(async move {
        let text = String::from("abc");
        let receive = async |text: &str| text.len() as u64 + receiver.recv().await.unwrap();
        let awaited: Vec<_> = hidden(&text).answer_async(receive).outputs().collect().await;
        let at_once: Vec<_> = hidden(&text).answer(|_| 1).outputs().collect().await;
        (awaited, at_once)
    });
    sender.send(10).await.unwrap();
    assert_eq!(lending.await.unwrap(), (vec![13], vec![1]));
    assert!(echo(1).answer_async(async |n| n).erase().iter().eq([0]));
}

#[test]
fn an_async_answerer_may_be_a_function_or_wrap_a_parameter() {
    async fn double(n: u64) -> u64 {
        2 * n
    }
    fn wrapped(mut answerer: impl AsyncFnMut(u64) -> u64) -> String {
        picture(echo(2).answer_async(async |n| answerer(n).await))
    }
    assert_eq!(picture(echo(2).answer_async(double)), ".0.2$");
    assert_eq!(wrapped(double), ".0.2$");
}

#[test]
fn it_need_not_be_send() {
    let shared = gml! { asks Rc<u8> => Rc<u8>; yield guard ask(Rc::new(1)); }.erase_local();
    assert_eq!(whole(shared.answer_async(async |n| n)).0, [Rc::new(1)]);
}

#[test]
fn nothing_allocates() {
    let counted = allocation_counter::measure(|| {
        let nested = gml! { asks u64 => u64; run echo(300).answer(|n| n); run echo(300); };
        let mut end = pin!(nested.answer_async(async |n| n).completion());
        while end.as_mut().now_or_never().is_none() {}

        let mut driver = pin!(echo(300).by_hand());
        while driver.as_mut().next_turn().is_some() {
            let _ = driver.as_mut().answer(1);
        }
        assert!(driver.has_ended());
    });
    assert_eq!(counted.count_total, 0);
}
