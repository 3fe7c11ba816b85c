//! Rust syntax that real bodies hold.

use std::cell::Cell;

use futures::stream;
use gml::prelude::*;
use gml::{stream, try_stream};

use crate::common::{items, picture};
use crate::support::{Failure, below};

#[test]
fn tracing_sigils_are_not_the_question_mark_operator() {
    let logged = try_stream! {
        for n in 0..3 {
            let checked = below(2, n);
            tracing::debug!(?checked);
            tracing::warn!(?checked, %n, outcome.raw = ?checked, "checked {n:?}");
            tracing::event!(tracing::Level::INFO, ?n, again = ?checked);
            drop(tracing::info_span!("lap", ?n));
            yield checked?;
        }
    };
    assert_eq!(items(logged), [Ok(0), Ok(1), Err(Failure(2))]);
}

#[test]
fn the_arms_of_a_let_initialiser_yield_and_guard() {
    let halves = gml! {
        let mut n = 4;
        loop {
            let next = match n % 2 {
                0 => { yield n; n / 2 }
                _ if n == 1 => break,
                _ => { yield 0; n - 1 }
            };
            n = next;
        }
    };
    assert_eq!(picture(halves), "42$");
}

#[test]
fn let_else_may_yield_continue_and_break() {
    let mut words = ["1", "x", "3"].into_iter();
    let numbers = gml! {
        loop {
            let Some(word) = words.next() else { break };
            let Ok(n) = word.parse() else {
                yield 0;
                continue;
            };
            yield n;
        }
    };
    assert_eq!(picture(numbers), "103$");
}

#[test]
fn let_chains_work_in_if_and_while() {
    let mut stack = vec!["9", "x", "3", "2", "1"];
    let chained = gml! {
        while let Some(word) = stack.pop() && let Ok(n) = word.parse::<u64>() && n < 9 {
            if let Some(less) = n.checked_sub(2) && less > 0 { yield less } else { yield 0 }
        }
    };
    assert_eq!(picture(chained), "001$");
}

#[test]
fn cfg_keeps_or_drops_a_statement() {
    let configured = gml! {
        for n in 1.. {
            #[cfg(not(test))]
            yield missing();
            #[cfg(not(test))]
            for x in missing() { yield x }
            #[cfg(test)]
            { yield 0; }
            #[cfg(test)]
            if n == 2 { break }
            yield n;
        }
    };
    assert_eq!(picture(configured), "010$");
}

#[test]
fn cfg_keeps_or_drops_an_arm() {
    let configured = gml! {
        for n in 0.. {
            match n {
                #[cfg(not(test))]
                0 => yield missing(),
                #[cfg(test)]
                1 => yield 7,
                2 => break,
                _ => yield n,
            }
        }
    };
    assert_eq!(picture(configured), "07$");
}

#[test]
fn a_body_with_no_yield_runs_for_its_effects() {
    let sum = &Cell::new(0);
    let silent = stream! {
        for await n in stream::iter(1..=3) {
            sum.set(sum.get() + n);
        }
    };
    assert!(items(silent).is_empty());
    assert_eq!(sum.get(), 6);
}

#[tokio::test]
async fn the_words_of_the_forms_stay_free_as_names() {
    use futures::StreamExt;

    let named = stream! {
        let run = |n: u64| n + 1;
        let handle = tokio::spawn(async { 1 });
        let guard = Box::new(3);
        yield handle.await.unwrap();
        yield run(1);
        yield *guard;
        drop(guard);
        let (init, ret, raise) = (4u8, 5, 6);
        yield init as u64;
        for case in [ret, raise] {
            match case {
                run if run > 0 => yield run,
                _ => {}
            }
        }
    };
    assert_eq!(named.collect::<Vec<_>>().await, [1, 2, 3, 4, 5, 6]);
}

#[test]
fn closures_async_blocks_and_items_keep_their_own_control_flow() {
    let plain = try_stream! {
        fn digits(mut n: u64) -> u64 {
            let mut count = 1;
            while n > 9 {
                n /= 10;
                count += 1;
            }
            count
        }
        let double = |n| -> Result<u64, Failure> { Ok(below(5, n)? * 2) };
        yield digits(100);
        yield double(7).unwrap_or(0);
        yield async { below(1, below(0, 8)?) }.await.unwrap_or(1);
        yield double(9)?;
    };
    assert_eq!(items(plain), [Ok(3), Ok(0), Ok(1), Err(Failure(9))]);
}

#[test]
fn constants_and_inner_attributes_keep_their_meaning() {
    #[expect(non_upper_case_globals, reason = "an expansion might use this name for a variable")]
    const iterator: usize = 2;
    let lengths = stream! {
        let array = [0; { let mut n = 0; while n < iterator { n += 1 } n }];
        for n in array {
            #![expect(unused_variables)]
            let unused = n;
            yield array.len();
        }
    };
    assert_eq!(items(lengths), [2, 2]);
}
