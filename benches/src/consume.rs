//! The consumers, which are the same for every peer.

use std::hint::black_box;
use std::marker::PhantomData;
use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

use futures::Stream;
use tokio::sync::mpsc::unbounded_channel;

use crate::workload::{Large, Receiver};

pub struct Run {
    pub checksum: u64,
    /// The size of the stream or iterator, without what it keeps on the heap.
    pub bytes: usize,
}

pub trait Item {
    fn digest(self) -> u64;
}

impl Item for u64 {
    fn digest(self) -> u64 {
        self
    }
}

impl Item for Large {
    fn digest(self) -> u64 {
        // All 256 bytes must arrive, though only one word is read.
        black_box(&self)[31]
    }
}

/// Depends on the order of the items, and has no closed form for the optimiser to find.
pub fn mix(checksum: u64, item: impl Item) -> u64 {
    checksum.rotate_left(5).wrapping_add(item.digest())
}

#[inline(always)]
fn drain(mut stream: Pin<&mut (impl Stream<Item: Item> + ?Sized)>, mut idle: impl FnMut()) -> u64 {
    let mut context = Context::from_waker(black_box(Waker::noop()));
    let mut checksum = 0;
    loop {
        match stream.as_mut().poll_next(&mut context) {
            Poll::Ready(Some(item)) => checksum = mix(checksum, item),
            Poll::Ready(None) => return checksum,
            Poll::Pending => idle(),
        }
    }
}

#[inline(always)]
fn poll_to_end(mut future: Pin<&mut (impl Future<Output = u64> + ?Sized)>) -> u64 {
    let mut context = Context::from_waker(black_box(Waker::noop()));
    loop {
        if let Poll::Ready(checksum) = future.as_mut().poll(&mut context) {
            return checksum;
        }
    }
}

/// How the consumer holds a stream or a future.
pub trait Holder: 'static {
    const NAME: &str;
    const NAME_FOR_FUNCTIONS: &str;

    /// Polls a future that gives its own checksum.
    fn finish(future: impl Future<Output = u64>) -> Run;

    /// Polls the stream to its end, calling `idle` whenever it is pending.
    fn consume(stream: impl Stream<Item: Item>, idle: impl FnMut()) -> Run;

    /// Sends each item only once the stream is pending, so every item costs a wake and two polls.
    #[inline(always)]
    fn feed<Site, S: Stream<Item = u64>>(
        relay: impl FnOnce(Receiver<Site>) -> S,
        count: u64,
    ) -> Run {
        let (sender, receiver) = unbounded_channel();
        let (mut sender, mut items) = (Some(sender), 0..count);
        Self::consume(relay(receiver), || match (&sender, items.next()) {
            (Some(sender), Some(item)) => {
                sender.send((item, PhantomData)).expect("the stream is listening")
            }
            _ => sender = None,
        })
    }
}

pub struct Inlined;

impl Holder for Inlined {
    const NAME: &str = "inlined";
    const NAME_FOR_FUNCTIONS: &str = "async fn, inlined";

    #[inline(always)]
    fn finish(future: impl Future<Output = u64>) -> Run {
        Run { bytes: size_of_val(&future), checksum: poll_to_end(pin!(future)) }
    }

    #[inline(always)]
    fn consume(stream: impl Stream<Item: Item>, idle: impl FnMut()) -> Run {
        Run { bytes: size_of_val(&stream), checksum: drain(pin!(stream), idle) }
    }
}

pub struct Boxed;

impl Holder for Boxed {
    const NAME: &str = "boxed";
    const NAME_FOR_FUNCTIONS: &str = "async fn, boxed";

    #[inline(always)]
    fn finish(future: impl Future<Output = u64>) -> Run {
        let bytes = size_of_val(&future);
        let mut future = black_box::<Pin<Box<dyn Future<Output = u64>>>>(Box::pin(future));
        Run { bytes, checksum: poll_to_end(future.as_mut()) }
    }

    #[inline(always)]
    fn consume(stream: impl Stream<Item: Item>, idle: impl FnMut()) -> Run {
        let bytes = size_of_val(&stream);
        let mut stream = black_box::<Pin<Box<dyn Stream<Item = _>>>>(Box::pin(stream));
        Run { bytes, checksum: drain(stream.as_mut(), idle) }
    }
}

#[inline(always)]
pub fn iterate(iterator: impl Iterator<Item = u64>) -> Run {
    Run { bytes: size_of_val(&iterator), checksum: iterator.fold(0, mix) }
}
