//! `Driver`.

use std::future::{poll_fn, ready};
use std::pin::{Pin, pin};
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use futures::channel::oneshot;
use gml::dialogue::{Dialogue, Driver, ErasedDialogue, Turn, ask};
use gml::prelude::*;

use crate::support::{echo, pending_once, script};

const DONE: Turn<u64, u64> = Turn::Done(Outcome::Ret(()));

/// Any order of calls, against the list of turns that the dialogue has.
#[test]
fn no_order_of_calls_loses_or_makes_up_anything() {
    for calls in 0..1_u32 << 12 {
        let mut driver = pin!(echo(2).by_hand());
        let (mut taken, mut is_asking, mut last_answer) = (0, false, 0);
        for call in 0..12 {
            if calls >> call & 1 == 1 {
                let expected = if is_asking { Ok(()) } else { Err(call) };
                assert_eq!(driver.as_mut().answer(call), expected);
                last_answer = if is_asking { call } else { last_answer };
                is_asking = false;
            } else {
                let expected = match taken {
                    _ if is_asking => None,
                    0 | 2 => Some(Turn::Question(taken / 2)),
                    1 | 3 => Some(Turn::Output(last_answer)),
                    4 => Some(DONE),
                    _ => None,
                };
                assert_eq!(driver.as_mut().next_turn(), expected, "{calls:b}");
                taken += u64::from(expected.is_some());
                is_asking |= matches!(expected, Some(Turn::Question(_)));
            }
            assert_eq!((driver.needs_answer(), driver.has_ended()), (is_asking, taken == 5));
        }
    }
}

#[test]
fn it_is_kept_in_a_struct_that_moves_between_events() {
    struct Session(Driver<ErasedDialogue<'static, u64, u64, u64>>);

    let mut sessions = vec![Session(echo(1).erase().by_hand())];
    assert_eq!(Pin::new(&mut sessions[0].0).next_turn(), Some(Turn::Question(0)));
    let mut moved = Box::new(sessions.remove(0));
    assert_eq!(Pin::new(&mut moved.0).answer(9), Ok(()));
    let Session(mut driver) = *moved;
    assert_eq!(Pin::new(&mut driver).next_turn(), Some(Turn::Output(9)));
}

#[test]
fn ticks_and_pauses_are_passed_over() {
    #[gml::guarded]
    async fn count_to(limit: u64) -> u64 {
        let mut n = 0;
        while n < limit {
            n += ready(1).await;
        }
        n
    }
    let busy = gml! {
        #![inferred]
        asks u64 => u64;
        for _ in 0..1000 { guard tick(); }
        for await _ in futures::stream::iter(0..1000) {}
        pending_once().await;
        guard ask(count_to(1000).await);
    };
    assert_eq!(script(busy), "?1000 $");
}

#[test]
fn a_pending_await_is_no_turn_and_no_question() {
    let (sender, receiver) = oneshot::channel();
    let mut driver = pin!(gml! { asks u64 => u64; yield receiver.await.unwrap(); }.by_hand());
    assert_eq!(driver.as_mut().next_turn(), None);
    assert_eq!(driver.as_mut().answer(1), Err(1));
    assert!(!driver.needs_answer() && !driver.has_ended());
    sender.send(5).unwrap();
    assert_eq!(driver.as_mut().next_turn(), Some(Turn::Output(5)));
}

#[tokio::test(start_paused = true)]
async fn poll_turn_is_woken_by_what_the_body_awaits() {
    let nap = std::time::Duration::from_secs(1);
    let sleepy = gml! { asks u64 => u64; tokio::time::sleep(nap).await; yield guard ask(1); };
    let mut driver = pin!(sleepy.by_hand());
    let mut turns = Vec::new();
    for _ in 0..5 {
        let turn = poll_fn(|context| driver.as_mut().poll_turn(context)).await;
        if turn.is_none() && driver.needs_answer() {
            driver.as_mut().answer(2).unwrap();
        }
        turns.push(turn);
    }
    assert_eq!(turns, [Some(Turn::Question(1)), None, Some(Turn::Output(2)), Some(DONE), None]);
}

#[test]
fn poll_turn_returns_from_a_loop_that_only_ticks() {
    let mut driver = pin!(gml! { asks u64 => u64; loop { guard tick(); } }.by_hand());
    for _ in 0..3 {
        let turn: Poll<Option<Turn<_, u64>>> =
            driver.as_mut().poll_turn(&mut Context::from_waker(Waker::noop()));
        assert_eq!(turn, Poll::Pending);
    }
}

#[test]
fn a_dialogue_that_has_raised_is_dropped_at_once() {
    let token = Rc::new(());
    let held = token.clone();
    let raising =
        gml! { asks () => (); yields (); returns (); raises [stop]; let _ = &held; raise stop };
    let mut driver = pin!(raising.by_hand());
    assert_eq!(driver.as_mut().next_turn(), Some(Turn::Done(Outcome::Raise(Unguarded::Here(())))));
    assert_eq!(Rc::strong_count(&token), 1);
}
