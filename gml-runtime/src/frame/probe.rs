//! Checks that an `async` block passes its `Context` on by address.
//!
//! The problem: a step takes the address of its `Context` for that of the frame. If a compiler gave
//! awaited futures a copy, the step would write to whatever lies beside the copy.
//!
//! The check: poll a small block, and compare the addresses that it is given with those that it hands
//! on. They are only compared, never read through. An optimised build works the answer out as it
//! compiles, and keeps no code.

use core::pin::{Pin, pin};
use core::ptr;
use core::task::{Context, Poll, Waker};

/// Panics if this compiler's `async` blocks would make a step miss its frame.
#[inline(always)]
pub(super) fn check_async_blocks() {
    check(async { [ContextAddress.await, Pause(false).await, ContextAddress.await] });
}

/// `block` reports the context that it sees before, in and after one suspension.
#[inline(always)]
fn check(block: impl Future<Output = [usize; 3]>) {
    let mut block = pin!(block);
    // Two contexts, since a block must also forget the one from its last poll.
    let first = &mut Context::from_waker(Waker::noop());
    let second = &mut Context::from_waker(Waker::noop());
    let is_kept = block.as_mut().poll(first).is_pending()
        && matches!(block.poll(second), Poll::Ready([before, within, after])
            if before == address(first) && within == address(second) && after == address(second));
    assert!(
        is_kept,
        "gml cannot run with this compiler, whose `async` blocks move their `Context`: \
         update gml, or build with an earlier Rust"
    );
}

#[inline(always)]
fn address(context: &Context<'_>) -> usize {
    ptr::from_ref(context).addr()
}

/// Gives the address of its context at once.
struct ContextAddress;

impl Future for ContextAddress {
    type Output = usize;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<usize> {
        Poll::Ready(address(context))
    }
}

/// Gives the address of its context when polled again. The field says whether it has been polled.
struct Pause(bool);

impl Future for Pause {
    type Output = usize;

    #[inline(always)]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<usize> {
        if core::mem::replace(&mut self.0, true) {
            Poll::Ready(address(context))
        } else {
            Poll::Pending
        }
    }
}

#[cfg(test)]
mod tests {
    use core::future::poll_fn;

    use super::*;

    /// Checks a block that is polled with a copy of its context in the given polls, as if compiled so.
    fn check_with_copies(copies: [bool; 2]) {
        let mut block =
            pin!(async { [ContextAddress.await, Pause(false).await, ContextAddress.await] });
        let mut copies = copies.into_iter();
        check(poll_fn(|context| match copies.next() {
            Some(true) => block.as_mut().poll(&mut Context::from_waker(context.waker())),
            _ => block.as_mut().poll(context),
        }));
    }

    #[test]
    fn a_block_that_keeps_its_context_passes() {
        check_async_blocks();
        check_with_copies([false, false]);
    }

    #[test]
    #[should_panic = "move their `Context`"]
    fn a_copy_at_the_start_is_caught() {
        check_with_copies([true, false]);
    }

    #[test]
    #[should_panic = "move their `Context`"]
    fn a_copy_on_resuming_is_caught() {
        check_with_copies([false, true]);
    }
}
