//! The `rc` flavour: `stack` cannot be returned or boxed, and `sync` takes a lock.

use futures::{Stream, StreamExt};
use genawaiter::rc::{Co, Gen};

use crate::workload::{
    CANDIDATES, COLUMNS, Large, Receiver, Tree, keeps, large, lending_walk, ready_input,
    seven_layers,
};

pub fn one_loop<Site>(count: u64) -> impl Stream<Item = u64> {
    Gen::new(|out| async move {
        for n in 0..count {
            out.yield_(n).await;
        }
    })
}

pub fn nested<Site>(count: u64) -> impl Stream<Item = u64> {
    Gen::new(|out| async move {
        for row in 0..count / COLUMNS {
            for column in 0..COLUMNS {
                out.yield_(row ^ column).await;
            }
        }
    })
}

pub fn filter<Site>(count: u64) -> impl Stream<Item = u64> {
    Gen::new(|out| async move {
        for n in 0..count * CANDIDATES {
            if keeps(n) {
                out.yield_(n).await;
            }
        }
    })
}

pub fn relay_ready<Site>(count: u64) -> impl Stream<Item = u64> {
    let mut input = ready_input::<Site>(count * CANDIDATES);
    Gen::new(|out| async move {
        loop {
            let Some(n) = input.next().await else { break };
            if keeps(n) {
                out.yield_(n).await;
            }
        }
    })
}

async fn innermost<Site>(out: &Co<u64>, count: u64) {
    for n in 0..count {
        out.yield_(n).await;
    }
}

pub fn depth_1<Site>(count: u64) -> impl Stream<Item = u64> {
    Gen::new(|out| async move {
        out.yield_(0).await;
        innermost::<[Site; 1]>(&out, count).await;
    })
}

pub fn depth_8<Site>(count: u64) -> impl Stream<Item = u64> {
    Gen::new(|out| async move {
        out.yield_(0).await;
        seven_layers!(out, innermost::<[Site; 8]>(&out, count)).await;
    })
}

lending_walk!(&Co<u64>);

pub fn tree_walk<Site>(count: u64) -> impl Stream<Item = u64> {
    Gen::new(|out| async move { walk::<Site>(&out, Tree::new(count)).await })
}

pub fn large_items<Site>(count: u64) -> impl Stream<Item = Large> {
    Gen::new(|out| async move {
        for n in 0..count {
            out.yield_(large(n)).await;
        }
    })
}

pub fn relay<Site>(mut receiver: Receiver<Site>) -> impl Stream<Item = u64> {
    Gen::new(|out| async move {
        while let Some((n, _)) = receiver.recv().await {
            out.yield_(n).await;
        }
    })
}
