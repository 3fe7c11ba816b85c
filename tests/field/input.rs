//! Loops that input drives: `for await`, and `while let` on an `.await`.

use futures::{StreamExt, TryStreamExt, stream};
use gml::prelude::*;
use gml::try_stream;
use tokio::io::AsyncBufReadExt;
use tokio::sync::mpsc;

use crate::common::{items, picture};
use crate::support::{Failure, below, times_out};

#[test]
fn for_await_ticks_only_on_a_lap_with_no_output() {
    let odd = gml! { for await n in stream::iter(1..=5) { if n % 2 == 1 { yield n } } };
    assert_eq!(picture(odd), "1.3.5$");
}

#[test]
fn for_await_takes_patterns_and_labels() {
    let pairs = gml! {
        'rows: for await (row, mut extra) in stream::iter([(1, 0), (2, 1), (3, 0)]) {
            extra += row;
            for await column in stream::iter(0..) {
                if row == 3 { break 'rows }
                if column == row { continue 'rows }
                yield extra + column;
            }
        }
    };
    assert_eq!(items(pairs), [1, 3, 4]);
}

#[test]
fn for_await_pins_its_stream_and_can_borrow_one() {
    let resumed = gml! {
        let mut input = std::pin::pin!(gml! { for n in 1..=3 { yield n } });
        for await n in &mut input { yield n; break }
        yield 0;
        for await n in input { yield n }
        for await n in stream::once(async { 4 }) { yield n }
    };
    assert_eq!(items(resumed), [1, 0, 2, 3, 4]);
}

#[tokio::test]
async fn while_let_on_a_channel_may_skip_messages() {
    let (sender, mut receiver) = mpsc::channel(1);
    tokio::spawn(async move {
        for n in 1..=4 {
            sender.send(n).await.unwrap();
        }
    });
    let even = gml! {
        while let Some(n) = receiver.recv().await {
            if n % 2 == 1 { continue }
            yield n;
        }
    };
    assert_eq!(even.collect::<Vec<_>>().await, [2, 4]);
}

#[test]
fn while_let_takes_a_question_mark_after_the_await() {
    let mut input = stream::iter(0..).map(|n| below(3, n));
    let positive = try_stream! {
        while let Some(n) = input.try_next().await? {
            if n > 0 { yield n }
        }
    };
    assert_eq!(items(positive), [Ok(1), Ok(2), Err(Failure(3))]);
}

#[test]
fn while_let_takes_methods_after_the_await() {
    let mut lines = b"a\n\nb".lines();
    let filled = try_stream! {
        while let Some(line) = lines.next_line().await.map_err(|error| error.kind())? {
            if !line.is_empty() { yield line }
        }
    };
    assert_eq!(items(filled), [Ok::<_, std::io::ErrorKind>("a".to_owned()), Ok("b".to_owned())]);
}

#[test]
fn while_let_takes_a_chain_after_the_await() {
    let mut input = stream::iter(1..);
    let odd = gml! {
        while let Some(n) = input.next().await && n < 4 {
            if n % 2 == 1 { yield n }
        }
    };
    assert_eq!(picture(odd), "1.3$");
}

#[tokio::test(start_paused = true)]
async fn a_while_let_that_skips_endless_ready_input_times_out() {
    let mut input = stream::repeat(1);
    let even = gml! { while let Some(n) = input.next().await { if n % 2 == 0 { yield n } } };
    assert!(times_out(even).await);
}
