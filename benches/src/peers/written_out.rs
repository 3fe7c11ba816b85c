//! Each closure is a `poll_next`, and its captures are the fields of the stream.

use std::iter::from_fn;
use std::task::{Poll, ready};

use futures::stream::{Stream, StreamExt, poll_fn};

use crate::workload::{
    CANDIDATES, COLUMNS, Large, Receiver, Walk, delegation, keeps, large, ready_input,
};

pub fn one_loop<Site>(count: u64) -> impl Stream<Item = u64> + Unpin {
    let mut range = 0..count;
    poll_fn(move |_| Poll::Ready(range.next()))
}

pub fn one_loop_from_fn(count: u64) -> impl Iterator<Item = u64> {
    let mut range = 0..count;
    from_fn(move || range.next())
}

pub fn nested<Site>(count: u64) -> impl Stream<Item = u64> {
    let mut next = next_cell::<Site>(count);
    poll_fn(move |_| Poll::Ready(next()))
}

pub fn nested_from_fn(count: u64) -> impl Iterator<Item = u64> {
    from_fn(next_cell::<()>(count))
}

fn next_cell<Site>(count: u64) -> impl FnMut() -> Option<u64> {
    let (mut rows, mut row, mut columns) = (0..count / COLUMNS, 0, COLUMNS..COLUMNS);
    move || loop {
        if let Some(column) = columns.next() {
            return Some(row ^ column);
        }
        (row, columns) = (rows.next()?, 0..COLUMNS);
    }
}

pub fn filter<Site>(count: u64) -> impl Stream<Item = u64> {
    let mut range = 0..count * CANDIDATES;
    poll_fn(move |_| Poll::Ready(range.find(|&n| keeps(n))))
}

pub fn relay_ready<Site>(count: u64) -> impl Stream<Item = u64> {
    let mut input = ready_input::<Site>(count * CANDIDATES);
    poll_fn(move |context| {
        loop {
            match ready!(input.poll_next_unpin(context)) {
                Some(n) if !keeps(n) => {}
                item => return Poll::Ready(item),
            }
        }
    })
}

fn layer<S: Stream<Item = u64> + Unpin>(
    inner: impl FnOnce() -> S,
) -> impl Stream<Item = u64> + Unpin {
    let (mut started, mut inner) = (false, inner());
    poll_fn(move |context| {
        if started {
            return inner.poll_next_unpin(context);
        }
        started = true;
        Poll::Ready(Some(0))
    })
}

delegation!(impl Stream<Item = u64>);

pub fn tree_walk<Site>(count: u64) -> impl Stream<Item = u64> {
    let mut walk = Walk::new(count);
    poll_fn(move |_| Poll::Ready(walk.step()))
}

pub fn large_items<Site>(count: u64) -> impl Stream<Item = Large> {
    let mut range = 0..count;
    poll_fn(move |_| Poll::Ready(range.next().map(large)))
}

pub fn relay<Site>(mut receiver: Receiver<Site>) -> impl Stream<Item = u64> {
    poll_fn(move |context| receiver.poll_recv(context).map(|message| Some(message?.0)))
}
