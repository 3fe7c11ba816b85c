//! The arms of tokio's and futures' `select!` are branches.

use futures::future::{FutureExt, pending, ready};
use futures::{StreamExt, stream};
use gml::prelude::*;
use gml::try_stream;
use tokio::time::{interval, sleep};

use crate::common::{items, picture};
use crate::support::{Failure, SECOND, below};

#[test]
fn tokio_arms_yield_continue_break_and_return() {
    let until = |last| {
        gml! {
            let mut input = stream::iter(1..=3);
            loop {
                tokio::select! {
                    biased;
                    Some(n) = input.next() => {
                        if n == last { return }
                        if n == 2 { yield 0; continue }
                        yield n;
                    }
                    else => break,
                }
            }
            yield 9;
        }
    };
    assert_eq!(picture(until(3)), "10$");
    assert_eq!(picture(until(4)), "1039$");
}

#[test]
fn tokio_arms_take_patterns_and_preconditions() {
    let alternating = gml! {
        for n in 0.. {
            tokio::select! {
                (a, mut b) = ready((1, 1)), if n == 0 => { b += a; yield b },
                small @ 1..=2 = ready(n), if n > 0 => yield small,
                else => break
            }
        }
    };
    assert_eq!(picture(alternating), "212$");
}

#[test]
fn futures_select_has_default_and_complete_arms() {
    let drained = gml! {
        let mut input = stream::iter([1, 2]).fuse();
        loop {
            futures::select! {
                n = input.select_next_some() => yield n,
                complete => break,
            }
        }
        loop {
            futures::select! {
                n = pending().fuse() => yield n,
                default => { yield 0; break }
            }
        }
    };
    assert_eq!(picture(drained), "120$");
}

#[test]
fn select_biased_prefers_its_first_arm() {
    use futures::select_biased;

    let ordered = gml! {
        let (mut first, mut second) = (ready(1).fuse(), ready(2).fuse());
        loop {
            select_biased! {
                n = first => yield n,
                n = second => { yield n; }
                complete => return,
            }
        }
    };
    assert_eq!(picture(ordered), "12$");
}

#[test]
fn an_arm_holds_whole_loops_and_labelled_jumps() {
    let flattened = gml! {
        let mut batches = stream::iter([vec![1, 2], vec![], vec![3, 0, 4]]);
        'batches: loop {
            tokio::select! {
                Some(batch) = batches.next() => {
                    for n in batch {
                        if n == 0 { break 'batches }
                        yield n;
                    }
                    for await n in stream::iter([8]) { yield n }
                    loop { yield 9; continue 'batches }
                }
            }
        }
    };
    assert_eq!(picture(flattened), "1289893$");
}

#[test]
fn a_select_in_an_arm_is_a_branch_too() {
    let nested = gml! {
        for n in 0.. {
            tokio::select! {
                a = ready(n) => futures::select! {
                    b = ready(a + 1).fuse() => if b < 3 { yield b } else { break },
                },
            }
        }
    };
    assert_eq!(picture(nested), "12$");
}

#[test]
fn question_mark_applies_to_a_whole_select() {
    let checked = try_stream! {
        for n in 0.. {
            let n = tokio::select! { checked = ready(below(9, n)) => checked }?;
            tokio::select! { checked = ready(below(2, n)) => checked }?;
            yield n;
        }
    };
    assert_eq!(items(checked), [Ok(0), Ok(1), Err(Failure(2))]);
}

/// async-stream 27, 63
#[test]
fn question_mark_in_an_arm_ends_the_stream() {
    let from_tokio = try_stream! {
        for n in 0.. {
            tokio::select! { checked = ready(below(1, n)) => yield checked? }
        }
    };
    let from_futures = try_stream! {
        for n in 0.. {
            futures::select! { checked = ready(below(1, n)).fuse() => { let n = checked?; yield n } }
        }
    };
    assert_eq!(items(from_tokio), [Ok(0), Err(Failure(1))]);
    assert_eq!(items(from_futures), [Ok(0), Err(Failure(1))]);
}

#[test]
fn question_mark_in_an_arms_async_block_stays_there() {
    let recovered = gml! {
        tokio::select! {
            checked = async { below(9, below(0, 4)?) } => yield checked.unwrap_or(7),
        }
    };
    assert_eq!(picture(recovered), "7$");
}

#[test]
fn an_arm_holds_the_papers_forms() {
    let counted = gml! {
        handleit n = 0 in {
            tokio::select! {
                m = ready(n), if n < 2 => put(m) & raise n(m + 1),
                else => ret (),
            }
        }
    };
    assert_eq!(picture(counted), "01$");
}

#[tokio::test(start_paused = true)]
async fn a_heartbeat_runs_until_its_deadline() {
    let beats = gml! {
        let mut beat = interval(2 * SECOND);
        let start = beat.tick().await;
        let deadline = sleep(7 * SECOND);
        tokio::pin!(deadline);
        loop {
            tokio::select! {
                now = beat.tick() => yield (now - start).as_secs(),
                () = &mut deadline => break,
            }
        }
    };
    assert_eq!(tokio::spawn(beats.collect::<Vec<_>>()).await.unwrap(), [2, 4, 6]);
}
