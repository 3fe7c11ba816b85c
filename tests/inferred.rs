//! Ordinary async loops compile with no annotation, give their items, and can be cancelled.

mod common;

use std::collections::VecDeque;
use std::future::ready;
use std::io;
use std::rc::Rc;
use std::sync::Mutex;
use std::time::Duration;

use common::{items, picture};
use futures::{Stream, StreamExt};
use gml::prelude::*;
use gml::{stream, try_stream};
use tokio::io::AsyncReadExt;
use tokio::sync::{mpsc, watch};
use tokio::time::{Instant, sleep};

const SECOND: Duration = Duration::from_secs(1);

fn closed_after<T>(messages: impl IntoIterator<Item = T>) -> mpsc::UnboundedReceiver<T> {
    let (sender, receiver) = mpsc::unbounded_channel();
    messages.into_iter().for_each(|message| sender.send(message).unwrap());
    receiver
}

/// getsentry/relay 4071
#[test]
fn a_watcher_leaves_once_its_sender_is_gone() {
    let (sender, mut first) = watch::channel(0);
    let mut second = first.clone();
    sender.send(2).unwrap();
    drop(sender);
    let changes = stream! {
        loop {
            if first.changed().await.is_err() { break }
            let value = *first.borrow();
            if value > 1 { yield value }
        }
        while second.changed().await.is_ok() {
            let value = *second.borrow();
            if value > 1 { yield value * 10 }
        }
    };
    assert_eq!(items(changes), [2, 20]);
}

/// near/mpc 1228, salvo-rs/salvo and ZcashFoundation/zebra
#[tokio::test(start_paused = true)]
async fn a_failure_is_retried_after_a_delay() {
    let (start, mut attempts) = (Instant::now(), VecDeque::from([Err(()), Ok(0), Err(()), Ok(7)]));
    let mut accept = async move || attempts.pop_front().unwrap();
    let accepted = stream! {
        loop {
            match accept().await {
                Ok(0) => { sleep(SECOND).await; continue }
                Ok(n) => yield (n, start.elapsed().as_secs()),
                Err(()) => sleep(SECOND).await,
            }
        }
    };
    assert_eq!(accepted.take(1).collect::<Vec<_>>().await, [(7, 3)]);
}

/// XRPLF/xrpl-rust 191, freenet/freenet-core 2336 and Eugeny/russh
#[test]
fn a_source_that_has_ended_is_left() {
    let (mut input, mut channel) = (futures::stream::iter([1, 2]), closed_after([3, 4]));
    let even = stream! {
        loop {
            match input.next().await { Some(n) if n % 2 == 0 => yield n, Some(_) => continue, None => break }
        }
        loop {
            match channel.recv().await { Some(4) => yield 4, None => break, _ => {} }
        }
    };
    assert_eq!(picture(even), ".2.4$");
}

/// narrowlink/ipstack
#[tokio::test]
async fn a_select_arm_leaves_on_a_length_of_zero() {
    let mut device = &b"ab cd"[..];
    let letters = stream! {
        let mut buffer = [0; 1];
        loop {
            tokio::select! {
                Ok(length) = device.read(&mut buffer) => {
                    if length == 0 { break }
                    if buffer[0] != b' ' { yield buffer[0] }
                }
            }
        }
    };
    assert_eq!(letters.collect::<Vec<_>>().await, b"abcd");
}

/// HaseebKhalid1507/Myx 13
#[tokio::test]
async fn a_select_arm_turns_itself_off_or_only_updates_state() {
    let (mut left, mut right) = (closed_after([1, 2]), closed_after([10, 20]));
    let sum = stream! {
        let (mut sum, mut is_open) = (0, true);
        loop {
            tokio::select! {
                n = left.recv(), if is_open => match n { Some(n) => sum += n, None => is_open = false },
                Some(n) = right.recv() => sum += n,
                else => break,
            }
        }
        yield sum;
    };
    assert_eq!(sum.collect::<Vec<_>>().await, [33]);
}

#[test]
fn a_paginator_goes_on_over_an_empty_page() {
    async fn fetch(page: usize) -> io::Result<(Vec<u8>, Option<usize>)> {
        Ok(([vec![1, 2], vec![], vec![3]][page].clone(), (page < 2).then_some(page + 1)))
    }
    let rows = try_stream! {
        let mut page = 0;
        loop {
            let (rows, next) = fetch(page).await?;
            for row in rows { yield row }
            let Some(next) = next else { break };
            page = next;
        }
    };
    assert_eq!(items(rows.map(io::Result::unwrap)), [1, 2, 3]);
}

#[test]
fn a_worklist_a_counter_and_a_line_splitter_pass() {
    let leaves = stream! {
        let mut work = vec![1];
        while let Some(node) = work.pop() {
            if node < 2 { work.extend([2 * node + 1, 2 * node]) } else { yield node }
        }
        let mut n = 3;
        while n < 6 {
            n += 1;
            if n != 5 { yield n }
        }
        let mut buffer = String::from("7\n\n8\nrest");
        while let Some(end) = buffer.find('\n') {
            let line: String = buffer.drain(..=end).collect();
            if let Ok(n) = line.trim().parse() { yield n }
        }
    };
    assert_eq!(picture(leaves), ".234.67.8$");
}

#[test]
fn a_name_that_lies_cannot_hang_a_poll() {
    async fn sleep() {}
    assert_eq!(picture(stream! { loop { sleep().await; } }), ".".repeat(40));
    macro_rules! again {
        () => {
            if std::hint::black_box(true) {
                continue;
            }
        };
    }
    assert_eq!(picture(stream! { loop { again!(); sleep().await; } }), ".".repeat(40));
    assert_eq!(picture(gml! { #[guarded_by(sleep)] loop { sleep().await; } }), ".".repeat(40));
}

#[test]
fn a_lap_ticks_only_if_it_has_had_no_step() {
    let plain = stream! { for n in 1.. { ready(()).await; yield n; if n == 2 { break } } };
    let finite = stream! { for n in 1..4 { ready(()).await; if n != 2 { yield n } } };
    let unknown = stream! {
        let numbers: Box<dyn Iterator<Item = u64>> = Box::new(1..4);
        for n in numbers { if n != 2 { yield n } }
    };
    assert_eq!([picture(plain), picture(finite), picture(unknown)], ["12$", "13$", "1.3$"]);
}

#[test]
fn a_loop_with_no_await_is_never_suspended() {
    fn drained(numbers: &Mutex<Vec<u64>>) -> impl Stream<Item = u64> + Computation<u64> + Send {
        stream! {
            let sum = {
                let (mut numbers, weight, mut sum) = (numbers.lock().unwrap(), Rc::new(2), 0);
                while !numbers.is_empty() { sum += numbers.remove(0) * *weight }
                for n in std::iter::from_fn(|| numbers.pop()) { sum += n }
                sum
            };
            yield sum;
        }
    }
    assert_eq!(picture(drained(&Mutex::new(vec![1, 2]))), "6$");
}

#[tokio::test(start_paused = true)]
async fn guarded_by_takes_a_sleep_however_it_is_awaited() {
    let start = Instant::now();
    let times = gml! {
        #[guarded_by(sleep)]
        for lap in 0..3 {
            match lap {
                0 => sleep(SECOND).await,
                1 => guard wait(sleep(SECOND)),
                _ => tokio::select! { () = sleep(SECOND) => {} },
            }
            yield start.elapsed().as_secs();
        }
    };
    assert_eq!(times.collect::<Vec<_>>().await, [1, 2, 3]);
}
