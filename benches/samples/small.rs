//! The small user crate whose clean build is timed.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use futures_core::Stream;
use generator::stream;

fn main() {
    let mut squares = pin!(stream! {
        for n in 0..10_u32 {
            yield n * n;
        }
    });
    let mut context = Context::from_waker(Waker::noop());
    while let Poll::Ready(Some(square)) = squares.as_mut().poll_next(&mut context) {
        println!("{square}");
    }
}
