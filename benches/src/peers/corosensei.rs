//! corosensei switches stacks and has no `Stream`, so two small adaptors supply one.

use std::ptr::NonNull;
use std::task::{Context, Poll, Waker};

use corosensei::{Coroutine, CoroutineResult, Yielder};
use futures::stream::{Stream, StreamExt, poll_fn};

use crate::workload::{CANDIDATES, COLUMNS, Large, Receiver, Tree, keeps, large, ready_input};

fn stream<T: 'static>(body: impl FnOnce(&Yielder<(), T>) + 'static) -> impl Stream<Item = T> {
    let mut coroutine = Coroutine::new(|out, ()| body(out));
    poll_fn(move |_| Poll::Ready(coroutine.resume(()).as_yield()))
}

pub fn one_loop<Site>(count: u64) -> impl Stream<Item = u64> {
    stream(move |out| (0..count).for_each(|n| out.suspend(n)))
}

pub fn nested<Site>(count: u64) -> impl Stream<Item = u64> {
    stream(move |out| {
        for row in 0..count / COLUMNS {
            (0..COLUMNS).for_each(|column| out.suspend(row ^ column));
        }
    })
}

pub fn filter<Site>(count: u64) -> impl Stream<Item = u64> {
    stream(move |out| (0..count * CANDIDATES).filter(|&n| keeps(n)).for_each(|n| out.suspend(n)))
}

/// With a stack of its own, delegation is a plain call.
fn layers(out: &Yielder<(), u64>, depth: u32, count: u64) {
    if depth == 0 {
        return (0..count).for_each(|n| out.suspend(n));
    }
    out.suspend(0);
    layers(out, depth - 1, count);
}

pub fn depth_1<Site>(count: u64) -> impl Stream<Item = u64> {
    stream(move |out| layers(out, 1, count))
}

pub fn depth_8<Site>(count: u64) -> impl Stream<Item = u64> {
    stream(move |out| layers(out, 8, count))
}

fn walk(out: &Yielder<(), u64>, tree: Tree) {
    let (left, root, right) = tree.split();
    left.into_iter().for_each(|left| walk(out, left));
    out.suspend(root);
    right.into_iter().for_each(|right| walk(out, right));
}

pub fn tree_walk<Site>(count: u64) -> impl Stream<Item = u64> {
    stream(move |out| walk(out, Tree::new(count)))
}

pub fn large_items<Site>(count: u64) -> impl Stream<Item = Large> {
    stream(move |out| (0..count).for_each(|n| out.suspend(large(n))))
}

/// Each resumption lends the body the waker, since a clone would cost more.
fn with_waker(
    body: impl FnOnce(&Yielder<NonNull<Waker>, Poll<u64>>, NonNull<Waker>) + 'static,
) -> impl Stream<Item = u64> {
    let mut coroutine = Coroutine::new(body);
    poll_fn(move |context| match coroutine.resume(context.waker().into()) {
        CoroutineResult::Yield(poll) => poll.map(Some),
        CoroutineResult::Return(()) => Poll::Ready(None),
    })
}

pub fn relay<Site: 'static>(mut receiver: Receiver<Site>) -> impl Stream<Item = u64> {
    with_waker(move |out, mut waker| {
        loop {
            // SAFETY: `with_waker` holds this waker until the body next suspends.
            let mut context = Context::from_waker(unsafe { waker.as_ref() });
            waker = match receiver.poll_recv(&mut context) {
                Poll::Ready(Some((n, _))) => out.suspend(Poll::Ready(n)),
                Poll::Ready(None) => return,
                Poll::Pending => out.suspend(Poll::Pending),
            };
        }
    })
}

pub fn relay_ready<Site: 'static>(count: u64) -> impl Stream<Item = u64> {
    let mut input = ready_input::<Site>(count * CANDIDATES);
    with_waker(move |out, mut waker| {
        loop {
            // SAFETY: as in `relay`.
            match input.poll_next_unpin(&mut Context::from_waker(unsafe { waker.as_ref() })) {
                Poll::Ready(Some(n)) if keeps(n) => waker = out.suspend(Poll::Ready(n)),
                Poll::Ready(Some(_)) => {}
                Poll::Ready(None) => return,
                Poll::Pending => waker = out.suspend(Poll::Pending),
            }
        }
    })
}
