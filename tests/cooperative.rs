//! `.cooperative()` and `.completion()`, for which outputs count toward the pause.

mod common;

use std::cell::Cell;
use std::pin::pin;
use std::rc::Rc;
use std::task::{Context, Waker};
use std::time::Duration;

use common::items;
use futures::executor::block_on;
use futures::future::FusedFuture;
use futures::{FutureExt, Stream, StreamExt};
use gml::prelude::*;
use tokio::time::timeout;

const SOON: Duration = Duration::from_millis(10);

#[tokio::test]
async fn a_timeout_fires_over_a_stream_that_always_yields() {
    assert!(timeout(SOON, gml! { loop { yield 1; } }.cooperative().count()).await.is_err());
}

#[tokio::test]
async fn a_timeout_fires_over_a_completion_that_always_yields() {
    assert!(timeout(SOON, gml! { loop { yield 1; } }.completion()).await.is_err());
}

#[tokio::test]
async fn a_task_that_always_yields_can_be_aborted() {
    let task = tokio::spawn(gml! { returns (); loop { yield 1; } }.completion());
    tokio::task::yield_now().await;
    task.abort();
    assert!(task.await.unwrap_err().is_cancelled());
}

/// Counts its steps. `pattern` repeats, with `y` for an output and `t` for a tick.
fn stepping(pattern: &str, steps: &Cell<usize>) -> impl Computation<()> + Stream {
    gml! {
        for kind in pattern.chars().cycle() {
            steps.set(steps.get() + 1);
            if kind == 'y' { yield } else { guard tick() }
        }
    }
}

/// How many steps have been taken at each pause within 1000 polls, for the first three.
fn pauses(stream: impl Stream, steps: &Cell<usize>) -> Vec<usize> {
    steps.set(0);
    let mut stream = pin!(stream);
    let polls =
        (0..1000).map(|_| stream.as_mut().poll_next(&mut Context::from_waker(Waker::noop())));
    polls.filter(|poll| poll.is_pending()).take(3).map(|_| steps.get()).collect()
}

#[test]
fn both_pause_once_in_128_steps_of_either_kind() {
    let steps = &Cell::new(0);
    for pattern in ["y", "t", "yt", "ty", "yyt", "tty"] {
        assert_eq!(pauses(stepping(pattern, steps).cooperative(), steps), [128, 256, 384]);
        let completion = stepping(pattern, steps).completion();
        assert_eq!(pauses(completion.into_stream(), steps), [128, 256, 384]);
    }
}

#[test]
fn a_plain_stream_does_not_pause_for_outputs() {
    let steps = &Cell::new(0);
    assert_eq!(pauses(stepping("y", steps), steps), []);
    assert_eq!(pauses(stepping("y", steps).outputs(), steps), []);
}

#[test]
fn no_output_is_lost_at_a_pause() {
    let numbers = gml! { for n in 0..1000 { yield n; if n % 3 == 0 { guard tick() } } };
    assert_eq!(items(numbers.cooperative()), (0..1000).collect::<Vec<_>>());
}

#[test]
fn completion_gives_the_result_or_the_exception() {
    let count = |fail| gml! { raises [e]; for n in 0..300 { yield n } if fail { raise e('e') } 7 };
    assert_eq!(block_on(count(false).completion()), Outcome::Ret(7));
    assert_eq!(block_on(count(true).completion()), Outcome::Raise(Unguarded::Here('e')));
}

#[test]
fn completion_drops_outputs_and_captures() {
    let shared = Rc::new(());
    let capture = Rc::clone(&shared);
    let body = gml! { returns (); raises [e]; yield Rc::clone(&capture); raise e };
    let mut completion = pin!(body.completion());
    assert!(!completion.is_terminated());
    block_on(completion.as_mut());
    assert_eq!((completion.is_terminated(), Rc::strong_count(&shared)), (true, 1));
}

#[test]
#[should_panic = "polled after it had ended"]
fn an_ended_completion_cannot_be_polled() {
    let mut completion = pin!(gml! { yield 1 }.completion());
    block_on(completion.as_mut());
    block_on(completion);
}
