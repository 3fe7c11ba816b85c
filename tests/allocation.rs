//! A computation and its stream adaptors allocate nothing.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use futures::Stream;
use gml::prelude::*;

/// How many items a stream has, and how many allocations making and draining it takes.
fn drain<S: Stream>(make: impl FnOnce() -> S) -> (usize, u64) {
    let mut items = 0;
    let counted = allocation_counter::measure(|| {
        let mut stream = pin!(make());
        loop {
            match stream.as_mut().poll_next(&mut Context::from_waker(Waker::noop())) {
                Poll::Ready(Some(_)) => items += 1,
                Poll::Ready(None) => break,
                Poll::Pending => {}
            }
        }
    });
    (items, counted.count_total)
}

fn every_form() -> impl Computation<u64, Result<(), u8>> {
    let lap =
        |n| gml! { raises [guarded again]; if n < 300 { tick() & put(n) & raise again(n + 1) } };
    gml! {
        handleit n = 0 in { run lap(n) raises [guarded n] }
        for await n in gml! { yield guard wait(async { 1 }) } { yield n }
        Err(1)
    }
}

#[test]
fn streams_allocate_nothing() {
    assert_eq!(drain(|| gml! { let _ = run every_form(); }), (301, 0));
    assert_eq!(drain(|| every_form().outputs()), (301, 0));
    assert_eq!(drain(|| every_form().try_outputs()), (302, 0));
    assert_eq!(drain(|| every_form().steps()), (602, 0));
    assert_eq!(drain(|| every_form().cooperative()), (301, 0));
    assert_eq!(drain(|| futures::stream::once(every_form().completion())), (1, 0));
}

#[test]
fn erasing_allocates_once() {
    assert_eq!(drain(|| every_form().erase().outputs()), (301, 1));
}
