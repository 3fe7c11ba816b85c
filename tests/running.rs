//! Each way of running a computation.

mod common;

use std::pin::pin;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::task::{Context, Poll, Wake, Waker};
use std::thread;

use common::items;
use futures::channel::oneshot;
use futures::executor::block_on;
use futures::stream::FusedStream;
use futures::{Stream, StreamExt};
use gml::prelude::*;
use gml::{Erased, Step, Trace};

fn one_tick_two() -> impl Computation<u8, char> {
    gml! { yield 1; guard tick(); yield 2; 'r' }
}

#[track_caller]
fn is_fused<S: FusedStream>(stream: S, length: usize) {
    let mut stream = pin!(stream);
    assert_eq!((stream.is_terminated(), stream.size_hint()), (false, (0, None)));
    assert_eq!(block_on(stream.as_mut().count()), length);
    assert_eq!((stream.is_terminated(), stream.size_hint()), (true, (0, Some(0))));
    assert!(block_on(stream.next()).is_none());
}

#[test]
fn every_stream_is_fused() {
    is_fused(gml! { yield 1 }, 1);
    is_fused(gml! { yield 1 }.erase(), 1);
    is_fused(gml! { yield 1 }.erase_local(), 1);
    is_fused(one_tick_two().outputs(), 2);
    is_fused(one_tick_two().cooperative(), 2);
    is_fused(one_tick_two().steps(), 4);
    is_fused(gml! { yield 1; Err('e') }.try_outputs(), 2);
}

#[test]
fn a_body_that_never_ends_is_a_stream() {
    assert_eq!(items(gml! { loop { yield 1 } }.take(2)), [1, 1]);
    assert_eq!(items(gml! { returns Never; loop { yield 1 } }.take(2)), [1, 1]);
    assert_eq!(items(gml! { handleit e = () in { put(1) & raise e } }.erase().take(2)), [1, 1]);
}

#[test]
fn a_body_that_nothing_constrains_compiles() {
    assert_eq!(items(gml! {}).len(), 0);
    let only_fails = gml::try_stream! { Err(1_u8)?; };
    assert_eq!(items(only_fails.map(|item: Result<_, u8>| item.err())), [Some(1_u8)]);
    assert_eq!(gml! { raises [unused]; guard tick(); }.trace(9).outputs.len(), 0);
}

#[test]
fn try_outputs_puts_the_error_last() {
    let fails = |fail| gml! { yield 1; if fail { return Err('e') } yield 2; Ok(()) };
    assert_eq!(items(fails(true).try_outputs()), [Ok(1), Err('e')]);
    assert_eq!(items(fails(false).try_outputs()), [Ok(1), Ok(2)]);

    fn endless() -> impl Stream<Item = Result<u8, std::num::ParseIntError>> {
        gml! { loop { yield "x".parse()? } }.try_outputs()
    }
    assert!(matches!(items(endless())[..], [Err(_)]));
}

#[test]
fn try_iter_puts_the_error_last() {
    let fails = |fail| gml! { yield 1; if fail { return Err('e') } yield 2; Ok(()) };
    assert_eq!(fails(false).try_iter().collect::<Vec<_>>(), [Ok(1), Ok(2)]);

    let mut iter = fails(true).try_iter();
    assert_eq!((iter.next(), iter.size_hint()), (Some(Ok(1)), (0, None)));
    assert_eq!((iter.next(), iter.size_hint()), (Some(Err('e')), (0, Some(0))));
    assert_eq!((iter.next(), iter.next()), (None, None));

    fn endless() -> impl Iterator<Item = Result<u8, std::num::ParseIntError>> {
        gml! { loop { yield "x".parse()? } }.try_iter()
    }
    assert!(matches!(endless().collect::<Vec<_>>()[..], [Err(_)]));
}

#[test]
fn the_prelude_leaves_methods_of_other_types_alone() {
    // `Computation`'s methods take `self`, so they would win over these if they applied.
    struct Job;
    impl Job {
        fn completion(&self) -> u8 {
            1
        }
        fn cooperative(&mut self) -> u8 {
            2
        }
    }
    assert_eq!((Job.completion(), Job.cooperative()), (1, 2));

    let (sender, receiver) = mpsc::channel();
    sender.send(7).unwrap();
    assert_eq!(receiver.try_iter().collect::<Vec<_>>(), [7]);
}

#[test]
fn steps_shows_ticks_and_the_outcome() {
    let steps = [Step::Output(1), Step::Tick, Step::Output(2), Step::Done(Outcome::Ret('r'))];
    assert_eq!(items(one_tick_two().steps()), steps);
}

#[test]
fn trace_stops_right_after_its_last_step() {
    let trace = |outputs: &[u8], outcome| Trace { outputs: outputs.to_vec(), outcome };
    assert_eq!(one_tick_two().trace(0), trace(&[], None));
    assert_eq!(one_tick_two().trace(2), trace(&[1], None));
    assert_eq!(one_tick_two().trace(3), trace(&[1, 2], None));
    assert_eq!(one_tick_two().trace(4), trace(&[1, 2], Some(Outcome::Ret('r'))));
    assert_eq!(gml! { returns (); yield 1; panic!("ran on") }.trace(1).outputs, [1]);
}

#[test]
fn iter_gives_the_outcome_once_it_has_ended() {
    let mut iter = one_tick_two().iter();
    assert_eq!((iter.next(), iter.next(), iter.outcome()), (Some(1), Some(2), None));
    assert_eq!(iter.size_hint(), (0, None));
    assert_eq!((iter.next(), iter.next(), iter.size_hint()), (None, None, (0, Some(0))));
    assert_eq!(iter.outcome(), Some(Outcome::Ret('r')));
}

#[test]
fn operations_are_computations_by_themselves() {
    fn exit<C>(exit: C) -> Option<Outcome<Never, Guarded<C>>> {
        Some(Outcome::Raise(Guarded::Here(exit)))
    }
    assert_eq!(put(1).trace(9), Trace { outputs: vec![1], outcome: exit(()) });
    assert_eq!((tick::<u8>().trace(1).outcome, tick::<u8>().trace(2).outcome), (None, exit(())));
    assert_eq!(wait::<u8, _>(async { 5 }).trace(2).outcome, exit(5));
    assert_eq!(pred::<u8>(3).trace(1).outcome, Some(Outcome::Ret(inr(2))));
}

/// Outputs what another thread sends once the body is waiting for it, and how often it was polled.
fn from_another_thread() -> impl Computation<(u8, usize)> {
    let (sender, mut receiver) = oneshot::channel();
    let (waiting, is_waiting) = mpsc::channel();
    thread::spawn(move || is_waiting.recv().map(|()| sender.send(7)));
    gml! {
        let mut polls = 0;
        let value = std::future::poll_fn(|context| {
            polls += 1;
            let poll = pin!(&mut receiver).poll(context);
            let _ = waiting.send(());
            poll
        }).await;
        yield (value.unwrap(), polls);
    }
}

#[test]
fn iter_and_trace_park_while_the_body_awaits() {
    assert_eq!(from_another_thread().iter().collect::<Vec<_>>(), [(7, 2)]);
    assert_eq!(from_another_thread().trace(1).outputs, [(7, 2)]);
}

#[test]
fn an_adaptor_drops_the_captures_of_a_body_that_has_raised() {
    let capture = Arc::new(());
    let raising = || {
        let capture = Arc::clone(&capture);
        gml! { yields u8; raises [e]; let _ = &capture; raise e }
    };
    let (mut outputs, mut steps, mut iter) =
        (pin!(raising().outputs()), pin!(raising().steps()), raising().iter());
    assert_eq!(Arc::strong_count(&capture), 4);
    let _ = (block_on(outputs.next()), block_on(steps.next()), iter.next());
    assert_eq!(Arc::strong_count(&capture), 1);
}

#[test]
fn erased_computations_share_a_type() {
    let all: Vec<Erased<u8>> =
        vec![gml! { yield 1 }.erase(), gml! { for n in 2..4 { yield n } }.erase()];
    assert_eq!(items(gml! { for each in all { run each } }), [1, 2, 3]);
}

#[test]
fn a_begun_stream_can_be_run_to_its_end() {
    let mut begun = gml! { yield 1; yield 2 }.erase();
    assert_eq!(block_on(begun.next()), Some(1));
    assert_eq!(items(gml! { run begun }), [2]);
}

#[test]
#[should_panic = "already ended as a stream"]
fn an_ended_stream_cannot_be_run() {
    let mut ended = gml! { yields u8; }.erase();
    assert_eq!(block_on(ended.next()), None);
    items(gml! { run ended });
}

#[derive(Default)]
struct Wakes(AtomicUsize);

impl Wake for Wakes {
    fn wake(self: Arc<Self>) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }
}

/// How many laps have begun at each of a stream's first pauses.
fn pauses<S: Stream>(make: impl FnOnce(Arc<AtomicUsize>) -> S) -> Vec<usize> {
    let (laps, wakes) = (Arc::new(AtomicUsize::new(0)), Arc::new(Wakes::default()));
    let waker = Waker::from(Arc::clone(&wakes));
    let mut stream = pin!(make(Arc::clone(&laps)));
    let polls = (0..2000).map(|_| stream.as_mut().poll_next(&mut Context::from_waker(&waker)));
    let pauses: Vec<_> =
        polls.filter(Poll::is_pending).take(3).map(|_| laps.load(Ordering::Relaxed)).collect();
    assert_eq!(wakes.0.load(Ordering::Relaxed), pauses.len(), "each pause should wake the task");
    pauses
}

#[test]
fn a_stream_pauses_once_in_128_ticks() {
    fn ticking(laps: Arc<AtomicUsize>, outputs: bool) -> impl Computation<()> + Stream {
        gml! { loop { laps.fetch_add(1, Ordering::Relaxed); if outputs { yield } guard wait(async {}); } }
    }
    for outputs in [false, true] {
        assert_eq!(pauses(|laps| ticking(laps, outputs)), [128, 256, 384]);
        assert_eq!(
            pauses(|laps| gml! { run ticking(laps, outputs).erase() }.outputs()),
            [128, 256, 384]
        );
        assert_eq!(pauses(|laps| ticking(laps, outputs).steps()), [128, 256, 384]);
    }
}

#[test]
fn a_million_laps_need_a_small_stack() {
    let laps = || {
        let lap =
            |n| gml! { raises [guarded again]; if n < 1_000_000 { tick() & raise again(n + 1) } n };
        let mut counted =
            gml! { yields (); handleit n = 0 in { run lap(n) raises [guarded n] } }.iter();
        (counted.next(), counted.outcome())
    };
    let thread = thread::Builder::new().stack_size(64 << 10).spawn(laps).unwrap();
    assert_eq!(thread.join().unwrap(), (None, Some(Outcome::Ret(1_000_000))));
}

#[test]
fn everything_is_send_when_the_body_is() {
    fn is_send(_: impl Send) {}
    is_send(one_tick_two().outputs());
    is_send(one_tick_two().steps());
    is_send(one_tick_two().iter());
    is_send(one_tick_two().cooperative());
    is_send(one_tick_two().completion());
    is_send(
        gml! { run one_tick_two().erase(); guard wait(async {}); Ok::<(), ()>(()) }.try_outputs(),
    );
    // A finite `for` has no suspension point, even under `#![total]`.
    is_send(gml! { #![total] { let local = std::rc::Rc::new(1); for _ in 0..*local {} } yield 1 });
}
