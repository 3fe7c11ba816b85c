use futures::{Stream, StreamExt};
use gml::{Erased, prelude::*, stream};

use crate::workload::{
    CANDIDATES, COLUMNS, Large, Receiver, Tree, delegation, keeps, large, ready_input,
};

pub fn one_loop<Site>(count: u64) -> impl Computation<u64> + Stream<Item = u64> {
    gml! { for n in 0..count { yield n; } }
}

pub fn nested<Site>(count: u64) -> impl Computation<u64> + Stream<Item = u64> {
    gml! {
        for row in 0..count / COLUMNS {
            for column in 0..COLUMNS { yield row ^ column; }
        }
    }
}

/// The only filter here that hands control back during a long run of misses.
pub fn filter<Site>(count: u64) -> impl Stream<Item = u64> {
    gml! {
        for n in 0..count * CANDIDATES {
            if keeps(n) { yield n } else { guard tick() }
        }
    }
}

/// A lap relies on an inferred guard, so it ticks on each miss.
pub fn relay_ready<Site>(count: u64) -> impl Stream<Item = u64> {
    let mut input = ready_input::<Site>(count * CANDIDATES);
    stream! {
        loop {
            let Some(n) = input.next().await else { break };
            if keeps(n) { yield n; }
        }
    }
}

pub fn relay_ready_with_continue<Site>(count: u64) -> impl Stream<Item = u64> {
    let mut input = ready_input::<Site>(count * CANDIDATES);
    stream! {
        loop {
            let Some(n) = input.next().await else { break };
            if !keeps(n) { continue; }
            yield n;
        }
    }
}

pub fn filter_without_ticks<Site>(count: u64) -> impl Stream<Item = u64> {
    gml! {
        for n in 0..count * CANDIDATES {
            if keeps(n) { yield n }
        }
    }
}

fn layer<C: Computation<u64>>(
    inner: impl FnOnce() -> C,
) -> impl Computation<u64> + Stream<Item = u64> {
    gml! { yield 0; run inner(); }
}

delegation!(impl Stream<Item = u64>);

fn walk<Site: 'static>(tree: Tree) -> Erased<'static, u64> {
    gml! {
        let (left, root, right) = tree.split();
        if let Some(left) = left { run walk::<Site>(left) }
        yield root;
        if let Some(right) = right { run walk::<Site>(right) }
    }
    .erase()
}

pub fn tree_walk<Site: 'static>(count: u64) -> impl Stream<Item = u64> {
    walk::<Site>(Tree::new(count))
}

/// One loop, at the bottom of a recursion.
pub fn recursion<Site: 'static>(depth: u32, count: u64) -> Erased<'static, u64> {
    gml! {
        if depth > 1 { run recursion::<Site>(depth - 1, count) } else { for n in 0..count { yield n; } }
    }
    .erase()
}

pub fn large_items<Site>(count: u64) -> impl Stream<Item = Large> {
    gml! { for n in 0..count { yield large(n); } }
}

pub fn relay<Site>(mut receiver: Receiver<Site>) -> impl Stream<Item = u64> {
    gml! { while let Some((n, _)) = receiver.recv().await { yield n; } }
}

pub fn with_loop<Site>(count: u64) -> impl Stream<Item = u64> {
    gml! {
        let mut n = 0;
        loop {
            if n == count { break }
            yield n;
            n += 1;
        }
    }
}

pub fn with_handleit<Site>(count: u64) -> impl Stream<Item = u64> {
    gml! {
        handleit n = 0 in {
            if n == count { ret () } else { put(n) & raise n(n + 1) }
        }
    }
}
