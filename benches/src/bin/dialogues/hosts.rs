//! The loops that answer, which are the same for every peer.

use std::hint::black_box;
use std::ops::ControlFlow::{self, Break, Continue};
use std::pin::pin;
use std::task::{Context, Poll, Waker};

/// The next question, or the result.
pub type Next = ControlFlow<u64, u64>;

/// Each peer's body is generic in its host, so that each case has a copy with one caller.
pub trait Host {
    /// Answers until there is a result. `reply` gives the dialogue an answer, and runs it on.
    fn converse<A>(first: Next, answer: impl FnMut(u64) -> A, reply: impl FnMut(A) -> Next) -> u64;
}

/// The optimiser sees the dialogue and the loop together.
pub struct Inlined;

impl Host for Inlined {
    #[inline(always)]
    fn converse<A>(
        mut next: Next,
        mut answer: impl FnMut(u64) -> A,
        mut reply: impl FnMut(A) -> Next,
    ) -> u64 {
        loop {
            match next {
                Continue(question) => next = reply(answer(question)),
                Break(result) => return result,
            }
        }
    }
}

/// The dialogue is kept in memory, and each answer is a call that the optimiser cannot see into.
pub struct PerEvent;

impl Host for PerEvent {
    #[inline(always)]
    fn converse<A>(
        first: Next,
        answer: impl FnMut(u64) -> A,
        mut reply: impl FnMut(A) -> Next,
    ) -> u64 {
        Inlined::converse(first, answer, black_box::<&mut dyn FnMut(A) -> Next>(&mut reply))
    }
}

/// Depends on the order of the items, and has no closed form for the optimiser to find.
#[inline(always)]
pub fn mix(checksum: u64, item: u64) -> u64 {
    checksum.rotate_left(5).wrapping_add(item)
}

#[inline(always)]
pub fn block_on<F: Future>(future: F) -> F::Output {
    let (mut future, mut context) = (pin!(future), Context::from_waker(black_box(Waker::noop())));
    loop {
        if let Poll::Ready(output) = future.as_mut().poll(&mut context) {
            return output;
        }
    }
}
