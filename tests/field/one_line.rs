//! Correct loops that the check cannot see to be so. Each passes with one added or changed line.

use std::collections::VecDeque;

use futures::future::ready;
use futures::{StreamExt, stream};
use gml::prelude::*;
use tokio::io::AsyncReadExt;
use tokio::time::{Instant, sleep};

use crate::common::{items, picture};
use crate::support::{SECOND, below};

#[test]
fn pagination_waits_for_each_page() {
    let mut pages = VecDeque::from([vec![1, 2], vec![], vec![3]]);
    let rows = gml! {
        loop {
            let Some(page) = guard wait(ready(pages.pop_front())) else { break };
            for row in page {
                yield row;
            }
        }
    };
    assert_eq!(picture(rows), ".12..3.$");
}

#[test]
fn filling_a_buffer_waits_for_each_read() {
    let mut reader = AsyncReadExt::chain(&b"ab"[..], &b"cde"[..]);
    let blocks = gml::try_stream! {
        let mut buffer = Vec::new();
        loop {
            if buffer.len() >= 4 {
                yield buffer.drain(..4).collect::<Vec<_>>();
            } else if guard wait(reader.read_buf(&mut buffer))? == 0 {
                yield buffer;
                break;
            }
        }
    };
    let blocks: std::io::Result<Vec<_>> = items(blocks).into_iter().collect();
    assert_eq!(blocks.unwrap(), [&b"abcd"[..], b"e"]);
}

#[test]
fn splitting_a_buffer_that_skips_blank_lines_is_total() {
    let lines = gml::stream! {
        let mut buffer = String::new();
        for await chunk in stream::iter(["a\n\nb", "c\n"]) {
            buffer.push_str(chunk);
            #[total]
            while let Some(end) = buffer.find('\n') {
                let line: String = buffer.drain(..=end).collect();
                if line != "\n" {
                    yield line;
                }
            }
        }
    };
    assert_eq!(items(lines), ["a\n", "bc\n"]);
}

#[test]
fn a_select_arm_that_only_updates_state_is_total() {
    let (mut scales, mut values) = (stream::iter([2, 3]).fuse(), stream::iter([1, 2]).fuse());
    let scaled = gml! {
        let mut scale = 1;
        #[total]
        loop {
            futures::select_biased! {
                next = scales.select_next_some() => scale = next,
                value = values.select_next_some() => yield scale * value,
                complete => break,
            }
        }
    };
    assert_eq!(picture(scaled), "..36$");
}

#[tokio::test(start_paused = true)]
async fn a_retry_waits_for_its_delay() {
    let start = Instant::now();
    let retried = gml! {
        let mut load = 5;
        let accepted = loop {
            match below(3, load) {
                Ok(load) => break load,
                Err(_) => guard wait(sleep(SECOND)),
            }
            load -= 1;
        };
        yield (accepted, start.elapsed());
    };
    assert_eq!(retried.collect::<Vec<_>>().await, [(2, 3 * SECOND)]);
}

#[test]
fn a_worklist_is_total() {
    let leaves = gml! {
        let mut work = VecDeque::from([1]);
        #[total]
        while let Some(node) = work.pop_front() {
            if node < 4 { work.extend([2 * node, 2 * node + 1]) } else { yield node }
        }
    };
    assert_eq!(picture(leaves), "...4567$");
}
