use futures::stream::{Stream, StreamExt, iter, unfold};

use crate::workload::{
    CANDIDATES, COLUMNS, Large, Receiver, Walk, delegation, keeps, large, ready_input,
};

pub fn one_loop<Site>(count: u64) -> impl Stream<Item = u64> {
    unfold(0..count, |mut range| async move { Some((range.next()?, range)) })
}

pub fn nested<Site>(count: u64) -> impl Stream<Item = u64> {
    let rows = count / COLUMNS;
    unfold((0, 0), move |(row, column)| async move {
        let (row, column) = if column == COLUMNS { (row + 1, 0) } else { (row, column) };
        (row < rows).then_some((row ^ column, (row, column + 1)))
    })
}

pub fn filter<Site>(count: u64) -> impl Stream<Item = u64> {
    unfold(
        0..count * CANDIDATES,
        |mut range| async move { Some((range.find(|&n| keeps(n))?, range)) },
    )
}

pub fn relay_ready<Site>(count: u64) -> impl Stream<Item = u64> {
    let input = ready_input::<Site>(count * CANDIDATES);
    unfold(input, |mut input| async move {
        loop {
            let n = input.next().await?;
            if keeps(n) {
                return Some((n, input));
            }
        }
    })
}

fn layer<S: Stream<Item = u64>>(inner: impl FnOnce() -> S) -> impl Stream<Item = u64> {
    iter([0]).chain(inner())
}

delegation!(impl Stream<Item = u64>);

pub fn tree_walk<Site>(count: u64) -> impl Stream<Item = u64> {
    unfold(Walk::new(count), |mut walk| async move { Some((walk.step()?, walk)) })
}

pub fn large_items<Site>(count: u64) -> impl Stream<Item = Large> {
    unfold(0..count, |mut range| async move { Some((large(range.next()?), range)) })
}

pub fn relay<Site>(receiver: Receiver<Site>) -> impl Stream<Item = u64> {
    unfold(receiver, |mut receiver| async move { Some((receiver.recv().await?.0, receiver)) })
}
