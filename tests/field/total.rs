//! `#[total]` and `#![total]`: ticks where guards are missing, and what the executor sees of them.

use std::cell::Cell;
use std::pin::pin;

use futures::{FutureExt, StreamExt};
use gml::prelude::*;

use crate::common::picture;
use crate::support::times_out;

#[test]
fn every_kind_of_loop_ticks_only_where_it_lacks_a_guard() {
    let looping = gml! {
        let mut n = 0;
        #[total]
        loop { n += 1; match n { 2 => continue, 4 => break, _ => yield n } }
    };
    let conditional = gml! {
        let mut n = 0;
        #[total]
        while n < 3 { n += 1; if n != 2 { yield n } }
    };
    let counting = gml! {
        #[total]
        for n in 1.. { if n == 4 { break } else if n != 2 { yield n } }
    };
    let raising = gml! {
        #[total]
        handleit n = 1 in { if n < 4 { if n != 2 { yield n } raise n(n + 1) } }
    };
    let pictures = [picture(looping), picture(conditional), picture(counting), picture(raising)];
    assert_eq!(pictures, ["1.3$"; 4]);
}

#[test]
fn a_continue_from_an_inner_loop_ticks_for_the_total_one() {
    let skipping = gml! {
        let mut n = 0;
        #[total]
        'outer: while n < 3 {
            n += 1;
            loop { if n == 2 { continue 'outer } yield n; break }
        }
    };
    assert_eq!(picture(skipping), "1.3$");
}

#[tokio::test(start_paused = true)]
async fn a_timeout_fires_on_a_loop_that_only_ticks() {
    assert!(times_out(gml! { yields u8; loop { guard tick(); } }).await);
    assert!(times_out(gml! { yields u8; #[total] loop {} }).await);
    assert!(times_out(gml::stream! { #![total] loop { std::future::ready(()).await } }).await);
}

#[tokio::test(start_paused = true)]
async fn a_timeout_fires_through_nested_streams() {
    let silent = gml! { yields u8; loop { guard tick(); } };
    let relayed = gml! { for await n in silent { yield n } };
    assert!(times_out(gml! { run relayed }).await);
}

#[tokio::test(start_paused = true)]
async fn a_timeout_does_not_fire_on_a_few_ticks() {
    assert!(!times_out(gml! { for _ in 0..9 { guard tick(); } yield 1 }).await);
}

#[test]
fn one_poll_makes_at_most_128_ticks() {
    let laps = &Cell::new(0);
    let mut silent = pin!(gml! { yields u8; loop { laps.set(laps.get() + 1); guard tick(); } });
    for _ in 0..3 {
        assert_eq!(silent.next().now_or_never(), None);
        assert!((1..=128).contains(&laps.take()));
    }
}

#[tokio::test]
async fn a_task_that_only_ticks_can_be_aborted() {
    let task = tokio::spawn(gml! { yields u8; loop { guard tick(); } }.count());
    tokio::task::yield_now().await;
    task.abort();
    assert!(task.await.unwrap_err().is_cancelled());
}
