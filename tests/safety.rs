//! The run-time half of the safety argument in the runtime's `frame` module.
//! `scripts/memcheck` runs it under valgrind and AddressSanitizer too.

mod common;

use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::{Pin, pin};
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Wake, Waker};
use std::thread;

use common::items;
use futures::executor::block_on;
use futures::stream::FuturesUnordered;
use futures::{FutureExt, Stream, StreamExt};
use gml::prelude::*;

/// Is pending once.
async fn pause() {
    let mut is_first = true;
    poll_fn(|context| {
        context.waker().wake_by_ref();
        if std::mem::take(&mut is_first) { Poll::Pending } else { Poll::Ready(()) }
    })
    .await;
}

fn poll_once<S: Stream + ?Sized>(stream: Pin<&mut S>) -> Poll<Option<S::Item>> {
    stream.poll_next(&mut Context::from_waker(Waker::noop()))
}

/// How often each value that it has made was dropped.
#[derive(Clone, Default)]
struct Ledger(Arc<Mutex<Vec<u8>>>);

struct Tracked(Ledger, Box<usize>);

impl Ledger {
    fn track(&self) -> Tracked {
        let mut drops = self.0.lock().unwrap();
        drops.push(0);
        Tracked(self.clone(), Box::new(drops.len() - 1))
    }

    #[track_caller]
    fn assert_each_dropped_once(&self) -> usize {
        let drops = self.0.lock().unwrap();
        assert!(drops.iter().all(|&count| count == 1), "{drops:?}");
        drops.len()
    }
}

impl Drop for Tracked {
    fn drop(&mut self) {
        self.0.0.lock().unwrap()[*self.1] += 1;
    }
}

/// Holds values across every kind of suspension.
fn busy(ledger: &Ledger) -> impl Computation<Tracked, (), Unguarded<Tracked>> + use<> {
    let (ledger, captured) = (ledger.clone(), ledger.track());
    gml! {
        raises [out];
        let _held = (&captured, ledger.track());
        yield ledger.track();
        guard put(ledger.track());
        run put(ledger.track());
        let _waited = guard wait(async { let value = ledger.track(); pause().await; value });
        for await value in futures::stream::iter([ledger.track(), ledger.track()]) {
            let _ = &value;
        }
        handleit again(laps, _state) = (0, ledger.track()) in {
            let ledger = &ledger;
            let inner = gml! {
                raises [guarded again, out];
                let _local = ledger.track();
                if laps == 2 { raise out(ledger.track()) }
                yield ledger.track();
                raise again(laps + 1, ledger.track())
            };
            run inner.erase() raises [guarded again, out]
        }
    }
}

#[test]
fn drop_at_every_suspension_point() {
    let mut made = Vec::new();
    for polls in 0.. {
        let ledger = Ledger::default();
        let mut steps = Box::pin(busy(&ledger).steps());
        (0..polls).for_each(|_| drop(poll_once(steps.as_mut())));
        let has_ended = futures::stream::FusedStream::is_terminated(&steps);
        drop(steps);
        made.push(ledger.assert_each_dropped_once());
        if has_ended {
            break;
        }
    }
    assert_eq!(made, [1, 3, 4, 5, 6, 6, 8, 8, 11, 14, 17]);
}

#[test]
fn poll_after_a_panic() {
    let ledger = Ledger::default();
    let tracker = ledger.clone();
    let mut stream = Box::pin(gml! {
        let _outer = tracker.track();
        handle e in {
            run gml! { raises [e]; let _inner = tracker.track(); yield tracker.track(); assert_eq!(1, 2); raise e } raises [e]
        } with {}
    });
    let mut poll = || catch_unwind(AssertUnwindSafe(|| poll_once(stream.as_mut()).is_ready()));
    assert!(matches!([poll(), poll(), poll()], [Ok(true), Err(_), Err(_)]));
    assert_eq!(ledger.assert_each_dropped_once(), 3);
}

#[test]
fn a_caught_panic_leaves_the_outer_body_whole() {
    let outer = gml! {
        raises [e];
        let inner = gml! { yields u8; raises [k: u64]; assert_eq!(1, 2); };
        yield AssertUnwindSafe(inner.outputs().count()).catch_unwind().await.is_err();
        raise e("after".to_owned())
    };
    assert_eq!(
        common::whole::<_, (), _>(outer),
        (vec![true], Outcome::Raise(Unguarded::Here("after".to_owned())))
    );
}

#[test]
fn exceptions_of_nested_bodies_do_not_mix() {
    let inner = || gml! { returns (); raises [small]; yield 1; raise small(7_u8) };
    let between = move || gml! { handle small in { run inner() raises [small]; 0 } with { small } };
    let outer = gml! { raises [large]; n <- between(); m <- between(); raise large([u64::from(n + m); 16]) };
    assert_eq!(
        common::whole::<_, (), _>(outer),
        (vec![1, 1], Outcome::Raise(Unguarded::Here([14; 16])))
    );
}

#[test]
fn streams_in_streams() {
    let bytes = gml! { for n in 0..3_u8 { pause().await; yield n } };
    let texts = gml! { for await n in bytes { guard tick(); yield n.to_string() } };
    let blocks = gml! {
        for await text in texts {
            let length = gml! { yield text.len() }.iter().sum::<usize>();
            yield [length; 32];
        }
    };
    assert_eq!(items(blocks), [[1_usize; 32]; 3]);
}

#[test]
fn streams_in_futures_unordered() {
    let letters = |n| gml! { for _ in 0..n { pause().await; yield Box::new('x') } };
    let lengths = gml! {
        for await length in (1..=4).map(|n| letters(n).count()).collect::<FuturesUnordered<_>>() {
            yield length;
        }
    };
    let mut lengths = items(lengths);
    lengths.sort_unstable();
    assert_eq!(lengths, [1, 2, 3, 4]);
}

#[test]
fn moves_between_threads() {
    let mut stream = gml! {
        let text = "abc".to_owned();
        for letter in text.chars() {
            yield (letter, thread::current().id());
        }
    }
    .erase();
    for letter in ['a', 'b', 'c'] {
        let thread = thread::spawn(move || (block_on(stream.next()), stream));
        let (id, item);
        id = thread.thread().id();
        (item, stream) = thread.join().unwrap();
        assert_eq!(item, Some((letter, id)));
    }
}

#[test]
fn cancelled_next_loses_no_item() {
    let mut stream = pin!(gml! {
        for n in 0..200 {
            let value = guard wait(async { if n < 50 { pause().await } Box::new(n) });
            yield *value;
        }
    });
    let (mut received, mut cancelled) = (Vec::new(), 0);
    loop {
        match stream.next().now_or_never() {
            Some(Some(n)) => received.push(n),
            Some(None) => break,
            None => cancelled += 1,
        }
    }
    // One for each `pause`, and one for the 128th tick after those, which holds a value too.
    assert_eq!((received, cancelled), ((0..200).collect(), 51));
}

struct Idle;

impl Wake for Idle {
    fn wake(self: Arc<Self>) {}
}

#[test]
fn waker_is_neither_cloned_nor_dropped() {
    let owner = Arc::new(Idle);
    let waker = Waker::from(Arc::clone(&owner));
    let see = || poll_fn(|context| Poll::Ready(std::ptr::from_ref(context.waker()).addr()));
    let mut stream = pin!(gml! { yield see().await; yield guard wait(see()) });
    for _ in 0..2 {
        let seen = stream.as_mut().poll_next(&mut Context::from_waker(&waker));
        assert_eq!(seen, Poll::Ready(Some(std::ptr::from_ref(&waker).addr())));
        assert_eq!(Arc::strong_count(&owner), 2);
    }
}

#[test]
fn future_that_overwrites_its_context() {
    let overwrite = || {
        poll_fn(|context| {
            *context = Context::from_waker(Waker::noop());
            Poll::Ready(())
        })
    };
    let stream = gml! { overwrite().await; yield [1; 64]; guard wait(overwrite()); yield [2; 64] };
    assert_eq!(items(stream), [[1_u64; 64], [2; 64]]);
}

#[test]
fn outputs_of_any_layout() {
    #[derive(Debug, PartialEq)]
    #[repr(align(256))]
    struct Aligned(u8);
    assert_eq!(
        items(gml! { yield Aligned(1); guard tick(); run put(Aligned(2)); }),
        [Aligned(1), Aligned(2)]
    );
    assert_eq!(gml! { yields Never; guard tick(); 1 }.trace(2).outcome, Some(Outcome::Ret(1)));
}
