//! Threads with room to parse on.

use std::sync::mpsc::sync_channel;
use std::thread::{self, Builder, Scope, ScopedJoinHandle};

use crate::Failure;
use crate::parse::STACK_SIZE;

const MAX_WORKERS: usize = 8;

/// How many results a worker may have waiting. The bound keeps memory flat behind a slow reader.
const BACKLOG: usize = 16;

pub fn with_large_stack<T: Send>(
    work: impl FnOnce() -> Result<T, Failure> + Send,
) -> Result<T, Failure> {
    thread::scope(|scope| spawn(scope, work)?.join().map_err(|_| "gml has crashed")?)
}

/// Maps the items, with their indices, on several threads, and consumes the results on this one, in the items' order.
pub fn map_in_order<T: Sync, U: Send>(
    items: &[T],
    map: impl Fn(usize, &T) -> U + Sync,
    mut consume: impl FnMut(&T, U) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let workers = cores.min(MAX_WORKERS).min(items.len());
    thread::scope(|scope| {
        // The items are dealt out like cards, so asking each worker in turn restores their order.
        let mut results = Vec::new();
        for worker in 0..workers {
            let (sender, receiver) = sync_channel(BACKLOG);
            let hand = items.iter().enumerate().skip(worker).step_by(workers);
            let mut mapped = hand.map(|(index, item)| map(index, item));
            spawn(scope, move || mapped.try_for_each(|result| sender.send(result).ok()))?;
            results.push(receiver);
        }
        let mut in_order = items.iter().zip(results.iter().cycle());
        in_order.try_for_each(|(item, results)| consume(item, results.recv()?))
    })
}

fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> Result<ScopedJoinHandle<'scope, T>, Failure> {
    let spawned = Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
    spawned.map_err(|error| format!("cannot start a thread: {error}").into())
}
