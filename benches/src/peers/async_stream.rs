use async_stream::stream;
use futures::Stream;

use crate::workload::{CANDIDATES, COLUMNS, Large, Receiver, delegation, keeps, large};

pub fn one_loop<Site>(count: u64) -> impl Stream<Item = u64> {
    stream! { for n in 0..count { yield n; } }
}

pub fn nested<Site>(count: u64) -> impl Stream<Item = u64> {
    stream! {
        for row in 0..count / COLUMNS {
            for column in 0..COLUMNS { yield row ^ column; }
        }
    }
}

pub fn filter<Site>(count: u64) -> impl Stream<Item = u64> {
    stream! {
        for n in 0..count * CANDIDATES {
            if keeps(n) { yield n; }
        }
    }
}

fn layer<S: Stream<Item = u64>>(inner: impl FnOnce() -> S) -> impl Stream<Item = u64> {
    stream! {
        yield 0;
        for await n in inner() { yield n; }
    }
}

delegation!(impl Stream<Item = u64>);

pub fn large_items<Site>(count: u64) -> impl Stream<Item = Large> {
    stream! { for n in 0..count { yield large(n); } }
}

pub fn relay<Site>(mut receiver: Receiver<Site>) -> impl Stream<Item = u64> {
    stream! { while let Some((n, _)) = receiver.recv().await { yield n; } }
}
