use async_stream::stream;
use futures::stream::LocalBoxStream;
use futures::{Stream, StreamExt};

use crate::workload::{
    CANDIDATES, COLUMNS, Large, Receiver, Tree, delegation, keeps, large, ready_input,
};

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

pub fn relay_ready<Site>(count: u64) -> impl Stream<Item = u64> {
    let mut input = ready_input::<Site>(count * CANDIDATES);
    stream! {
        loop {
            let Some(n) = input.next().await else { break };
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

fn walk<Site: 'static>(tree: Tree) -> LocalBoxStream<'static, u64> {
    Box::pin(stream! {
        let (left, root, right) = tree.split();
        if let Some(left) = left {
            for await n in walk::<Site>(left) { yield n; }
        }
        yield root;
        if let Some(right) = right {
            for await n in walk::<Site>(right) { yield n; }
        }
    })
}

pub fn tree_walk<Site: 'static>(count: u64) -> impl Stream<Item = u64> {
    walk::<Site>(Tree::new(count))
}

pub fn large_items<Site>(count: u64) -> impl Stream<Item = Large> {
    stream! { for n in 0..count { yield large(n); } }
}

pub fn relay<Site>(mut receiver: Receiver<Site>) -> impl Stream<Item = u64> {
    stream! { while let Some((n, _)) = receiver.recv().await { yield n; } }
}
