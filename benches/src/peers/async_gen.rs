//! Written with the function, since the macro wraps the body in a second `async` block and cannot
//! lend its yielder to a delegate.

use async_gen::{Yielder, r#gen};
use futures::{Stream, StreamExt};

use crate::workload::{
    CANDIDATES, COLUMNS, Large, Receiver, Tree, keeps, large, lending_walk, ready_input,
    seven_layers,
};

macro_rules! stream {
    (|$out:ident| $body:expr) => {
        r#gen(|mut $out| async move {
            $body;
            $out.return_(())
        })
        .into_async_iter()
    };
}

pub fn one_loop<Site>(count: u64) -> impl Stream<Item = u64> {
    stream!(|out| for n in 0..count {
        out.yield_(n).await;
    })
}

pub fn nested<Site>(count: u64) -> impl Stream<Item = u64> {
    stream!(|out| for row in 0..count / COLUMNS {
        for column in 0..COLUMNS {
            out.yield_(row ^ column).await;
        }
    })
}

pub fn filter<Site>(count: u64) -> impl Stream<Item = u64> {
    stream!(|out| for n in 0..count * CANDIDATES {
        if keeps(n) {
            out.yield_(n).await;
        }
    })
}

pub fn relay_ready<Site>(count: u64) -> impl Stream<Item = u64> {
    let mut input = ready_input::<Site>(count * CANDIDATES);
    stream!(|out| loop {
        let Some(n) = input.next().await else { break };
        if keeps(n) {
            out.yield_(n).await;
        }
    })
}

async fn innermost<Site>(out: &mut Yielder<u64>, count: u64) {
    for n in 0..count {
        out.yield_(n).await;
    }
}

pub fn depth_1<Site>(count: u64) -> impl Stream<Item = u64> {
    stream!(|out| {
        out.yield_(0).await;
        innermost::<[Site; 1]>(&mut out, count).await;
    })
}

pub fn depth_8<Site>(count: u64) -> impl Stream<Item = u64> {
    stream!(|out| {
        out.yield_(0).await;
        seven_layers!(out, innermost::<[Site; 8]>(&mut out, count)).await;
    })
}

lending_walk!(&mut Yielder<u64>);

pub fn tree_walk<Site>(count: u64) -> impl Stream<Item = u64> {
    stream!(|out| walk::<Site>(&mut out, Tree::new(count)).await)
}

pub fn large_items<Site>(count: u64) -> impl Stream<Item = Large> {
    stream!(|out| for n in 0..count {
        out.yield_(large(n)).await;
    })
}

pub fn relay<Site>(mut receiver: Receiver<Site>) -> impl Stream<Item = u64> {
    stream!(|out| while let Some((n, _)) = receiver.recv().await {
        out.yield_(n).await;
    })
}
