//! Rust's own forms, and async-stream's macros.

use std::future::ready;
use std::num::ParseIntError;

use futures::{FutureExt, Stream, StreamExt, executor::block_on, stream};
use gml::prelude::*;

#[test]
fn loops_and_jumps() {
    let all = gml!({
        let mut n = 0;
        let last = 'outer: loop {
            n += 1;
            yield n;
            for m in 0..n {
                if m == 1 {
                    break 'outer m;
                }
            }
        };
        while n > last {
            n -= 1;
            yield n;
        }
        let mut stack = vec![3];
        while let Some(top) = stack.pop() {
            yield top;
        }
        yield 'block: {
            if n == 1 {
                break 'block 4;
            }
            0
        };
        for m in 5..u8::MAX {
            yield m;
            if m == 5 {
                return;
            }
        }
    });
    assert!(all.iter().eq([1, 2, 1, 3, 4, 5]));
}

#[test]
fn loops_with_their_own_rule() {
    let all = gml! {
        for await n in stream::iter([0, 1]) { if n > 0 { yield n } }
        let mut input = stream::iter([0, 2]);
        while let Some(n) = input.next().await { if n > 0 { yield n } }
        #[total]
        for n in std::iter::successors(Some(0), |n| Some(n + 1)) { if n == 3 { yield n; break } }
        let mut n = 3;
        #[guarded_by(wait)]
        while n < 4 { n = guard wait(ready(n + 1)); yield n; }
        #[total]
        loop { n += 1; if n == 5 { continue } yield n - 1; }
    };
    assert!(all.iter().take(5).eq(1..=5));
}

#[test]
fn selects_and_macros() {
    let all = gml! {
        macro_rules! emit { ($value:tt) => { yield $value } }
        emit!(1);
        let mut input = stream::iter([2]);
        loop {
            tokio::select! { Some(n) = input.next() => yield n, else => break }
        }
        let mut three = ready(3).fuse();
        loop {
            futures::select_biased! { n = three => yield n, complete => { yield 4; break } }
        }
    };
    assert!(all.iter().eq(1..=4));
}

#[test]
fn results_and_question_marks() {
    let parsed = gml! {
        returns Result<(), ParseIntError>;
        yield "1".parse::<u8>()?;
        yield guard wait(ready("x".parse::<u8>()))?;
        Ok(())
    };
    assert!(matches!(block_on(parsed.try_outputs().collect::<Vec<_>>())[..], [Ok(1), Err(_)]));
}

#[test]
fn bodies_with_no_yield_or_no_value() {
    assert_eq!(block_on(gml! {}.count()), 0);
    assert_eq!(block_on(gml::stream! { ready(()).await; }.count()), 0);
    assert_eq!(gml! { yield; yield }.iter().count(), 2);
}

fn tried(words: [&'static str; 3]) -> impl Stream<Item = Result<u8, String>> {
    gml::try_stream! {
        for word in words {
            if word.is_empty() {
                Err("empty")?;
            }
            yield word.parse().map_err(|_| word)?;
        }
    }
}

#[test]
fn async_streams_macros() {
    let doubled = gml::stream! {
        for await n in tried(["1", "", "3"]) {
            yield Ok(n? * 2);
        }
    };
    assert!(doubled.iter().eq([Ok(2), Err("empty".to_owned())]));
}

#[test]
fn forms_in_a_macro_of_the_body() {
    let all = gml! {
        macro_rules! forms { () => {
            for n in [1] { yield n }
            #[total]
            for n in 2..4 { if n == 2 { yield n } }
            for await n in stream::iter([3]) { put(n) & ret () }
            handle done in {
                handleit n = 4 in {
                    gcase put(n) of { inr () => if n == 4 { raise n(5) } else { raise done } }
                }
            } with { yield guard wait(ready(6)) }
        } }
        forms!();
    };
    assert!(all.iter().eq(1..=6));
}

#[test]
fn inferred_guards() {
    let all = gml::stream! {
        let mut input = stream::iter([0, 1]);
        loop {
            let Some(n) = input.next().await else { break };
            if n > 0 { yield n }
        }
        for n in std::iter::successors(Some(0), |n| (*n < 2).then_some(n + 1)) {
            if n == 2 { yield n }
        }
        let mut n = 0;
        while n < 2 { n += 1; }
        #[guarded_by(ready)]
        while n < 3 { n = ready(n + 1).await; }
        yield n;
    };
    assert!(all.iter().eq(1..=3));
}
