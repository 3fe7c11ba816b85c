//! gml with no std and no allocator.
//!
//! A build of the whole workspace turns gml's `std` on for every member, so the proof is a build of
//! this crate alone. A static library with its own panic handler fails if anything links std, and
//! one with no global allocator fails if anything links alloc:
//!
//! ```text
//! cargo rustc -p guest-no-std --crate-type staticlib -- -C panic=abort --cfg freestanding
//! ```
#![no_std]
#![forbid(unsafe_code)]

use core::future::ready;
use core::num::ParseIntError;
use core::pin::pin;
use core::task::{Context, Poll, Waker};

use futures_core::Stream;
use gml::dialogue::{Dialogue, Turn, ask};
use gml::prelude::*;

#[cfg(freestanding)]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}

fn numbers(text: &str) -> impl Stream<Item = Result<u64, ParseIntError>> {
    gml::try_stream! {
        for word in text.split(' ') {
            if !word.is_empty() {
                yield word.parse()?;
            }
        }
    }
}

fn count_down(from: u64) -> impl Computation<u64, Never, Guarded<()>> {
    gml! {
        raises [guarded done];
        handleit n = from in {
            less <- pred(n);
            case less of { inl () => tick() & raise done, inr m => put(n) & raise n(m) }
        }
    }
}

/// Counts up to `limit`, in a loop that pauses.
#[gml::guarded]
pub async fn count_to(limit: u64) -> u64 {
    let mut n = 0;
    while n < limit {
        n += ready(1).await;
    }
    n
}

/// The sum of 1 to n, for each n in `text` up to the first word that is no number.
pub fn sum_of_triangles(text: &str) -> u64 {
    let mut terms = pin!(gml! {
        for await number in numbers(text) {
            let Ok(n) = guard wait(ready(number)) else { break };
            guard count_down(n);
        }
    });
    let (mut context, mut sum) = (Context::from_waker(Waker::noop()), 0);
    loop {
        match terms.as_mut().poll_next(&mut context) {
            Poll::Ready(Some(term)) => sum += term,
            Poll::Ready(None) => return sum,
            Poll::Pending => {}
        }
    }
}

fn double() -> impl Dialogue<(), u64, Never, u64> {
    gml! { asks () => u64; 2 * guard ask(()) }
}

/// Eight times `n`, with each of the three hosts doubling it once.
pub fn times_eight(n: u64) -> Option<u64> {
    let outer = gml! {
        asks () => u64;
        let n = run double();
        let n = run double().answer(|()| n);
        run double().answer_async(async |()| n)
    };
    let mut driver = pin!(outer.by_hand());
    loop {
        match driver.as_mut().next_turn()? {
            Turn::Question(()) => driver.as_mut().answer(n).ok()?,
            Turn::Done(Outcome::Ret(result)) => return Some(result),
        }
    }
}

#[test]
fn a_dialogue_runs_on_the_stack() {
    assert_eq!(times_eight(3), Some(24));
}

#[test]
fn a_stream_runs_on_the_stack() {
    assert_eq!(sum_of_triangles("3  4 x 5"), 6 + 10);
}
