//! Code that is correct only because of where it can suspend stays correct.
//!
//! Each program is a shape of loop with a way to wait. It gives the next batch of messages, and is cancel safe,
//! holds no borrow while it waits, and misses no wake-up. It runs bare, under the attribute, in async-stream and in
//! `gml::stream!`, against a seeded sender that acts at every suspension.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::future::{pending, ready};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll};

use futures::future::LocalBoxFuture;
use futures::task::{ArcWake, waker};
use futures::{FutureExt, Stream, StreamExt};
use gml_reference::{Tally, seeds};
use tokio::sync::{Notify, mpsc};

/// A message that is to be skipped.
const HEARTBEAT: u32 = 0;

/// How messages travel.
#[derive(Clone, Copy, PartialEq)]
enum Route {
    Tokio,
    Futures,
    /// Into the queue, with a wake-up for whoever is listening at that moment.
    Queue,
}

#[derive(Default)]
struct Shared {
    queue: RefCell<VecDeque<u32>>,
    changed: Notify,
}

struct Input<'a> {
    tokio: mpsc::UnboundedReceiver<u32>,
    futures: futures::channel::mpsc::UnboundedReceiver<u32>,
    shared: &'a Shared,
}

impl Shared {
    /// Unlike `notified`, this listens only from its first poll.
    async fn wake_up(&self) -> Option<u32> {
        self.changed.notified().await;
        Some(HEARTBEAT)
    }

    fn take(&self, first: u32) -> Vec<u32> {
        let queued = self.queue.take();
        [first].into_iter().chain(queued).filter(|&message| message != HEARTBEAT).collect()
    }
}

type Receive = for<'a> fn(&'a mut Input<'_>) -> LocalBoxFuture<'a, Vec<u32>>;

struct Program {
    name: String,
    route: Route,
    /// Each version under gml, after the one that it must agree with.
    pairs: [[Receive; 2]; 2],
}

async fn only_item(stream: impl Stream<Item = Vec<u32>>) -> Vec<u32> {
    stream.concat().await
}

/// The four versions of some code, which leaves its batch in `$found`.
macro_rules! versions {
    ($input:ident, $found:ident, $($code:tt)*) => {{
        async fn bare($input: &mut Input<'_>) -> Vec<u32> { $($code)* $found }
        #[gml::guarded]
        async fn guarded($input: &mut Input<'_>) -> Vec<u32> { $($code)* $found }
        let functions: [Receive; 2] = [|input| bare(input).boxed_local(), |input| guarded(input).boxed_local()];
        let bodies: [Receive; 2] = [
            |$input| only_item(async_stream::stream! { $($code)* yield $found; }).boxed_local(),
            |$input| only_item(gml::stream! { $($code)* yield $found; }).boxed_local(),
        ];
        [functions, bodies]
    }};
}

/// Each shape of loop round one way to wait, which gives a message.
macro_rules! shapes {
    ($route:ident, |$input:ident| $($wait:tt)*) => {[
        ("tests after the wait", versions! { $input, found,
            let mut found = $input.shared.take(HEARTBEAT);
            while found.is_empty() {
                let Some(message) = ($($wait)*) else { break };
                found = $input.shared.take(message);
            }
        }),
        ("holds a borrow", versions! { $input, found,
            let mut found = Vec::new();
            let mut queue = Some($input.shared.queue.borrow_mut());
            loop {
                if let Some(message) = queue.as_mut().unwrap().pop_front() {
                    found.extend((message != HEARTBEAT).then_some(message));
                    continue;
                }
                queue = None;
                if !found.is_empty() { break }
                let Some(message) = ($($wait)*) else { break };
                queue.insert($input.shared.queue.borrow_mut()).push_front(message);
            }
        }),
        ("awaits again with a message in hand", versions! { $input, found,
            let mut found = $input.shared.take(HEARTBEAT);
            if found.is_empty() {
                while let Some(message) = ($($wait)*) {
                    found = ready($input.shared.take(message)).await;
                    if !found.is_empty() { break }
                }
            }
        }),
        ("is nested", versions! { $input, found,
            let mut found = $input.shared.take(HEARTBEAT);
            'batch: while found.is_empty() {
                let mut tries = 0..3;
                for _ in std::iter::from_fn(|| tries.next()) {
                    if !found.is_empty() { break }
                    let Some(message) = ($($wait)*) else { break 'batch };
                    found = $input.shared.take(message);
                }
                found = [found, $input.shared.take(HEARTBEAT)].concat();
            }
        }),
    ].map(|(shape, pairs)| Program {
        name: format!("`{}` in a loop that {shape}", stringify!($($wait)*)),
        route: Route::$route,
        pairs,
    })};
}

fn programs() -> impl Iterator<Item = Program> {
    [
        shapes!(Tokio, |input| input.tokio.recv().await),
        shapes!(Tokio, |input| tokio::select! { message = input.tokio.recv() => message, () = pending() => None }),
        shapes!(Futures, |input| futures::select! { message = input.futures.next() => message }),
        shapes!(Queue, |input| input.shared.wake_up().await),
        shapes!(Queue, |input| tokio::select! { message = input.shared.wake_up() => message, () = pending() => None }),
        shapes!(Queue, |input| futures::select! { message = input.shared.wake_up().fuse() => message }),
    ]
    .into_iter()
    .flatten()
}

/// What the sender sends at each suspension: long runs of single heartbeats, floods, and a few real messages.
fn bursts(seed: u64) -> Vec<Vec<u32>> {
    let (mut rng, mut bursts) = (fastrand::Rng::with_seed(seed), Vec::new());
    for message in 1..=3 {
        // Near a multiple of 128, so that a real message often meets the pause.
        let heartbeats = vec![HEARTBEAT; 128 * rng.usize(1..=2) - 4 + rng.usize(..8)];
        let mut messages = [heartbeats, vec![message]].concat();
        if rng.bool() {
            bursts.extend(messages.into_iter().map(|message| vec![message]));
        } else {
            messages.extend(vec![HEARTBEAT; rng.usize(..200)]);
            bursts.push(messages);
        }
    }
    bursts
}

/// What anyone could notice of a run.
#[derive(Debug, Default, PartialEq)]
struct Seen {
    delivered: Vec<u32>,
    was_borrowed: bool,
    slept_on_a_message: bool,
}

struct Woken(AtomicBool);

impl ArcWake for Woken {
    fn wake_by_ref(woken: &Arc<Self>) {
        woken.0.store(true, Ordering::Relaxed);
    }
}

/// Receives until there is nothing more to come, and starts again after each suspension that `cancels`.
/// Gives what was seen, and how many suspensions were pauses.
fn run(receive: Receive, route: Route, seed: u64, cancels: fn(bool) -> bool) -> (Seen, usize) {
    let (to_tokio, tokio) = mpsc::unbounded_channel();
    let (to_futures, futures) = futures::channel::mpsc::unbounded();
    let shared = &Shared::default();
    let mut input = Input { tokio, futures, shared };
    let woken = Arc::new(Woken(AtomicBool::new(false)));
    let waker = waker(Arc::clone(&woken));
    let (mut seen, mut pauses, mut bursts) = (Seen::default(), 0, bursts(seed).into_iter());
    let sent = Cell::new(0);
    loop {
        let mut future = receive(&mut input);
        loop {
            woken.0.store(false, Ordering::Relaxed);
            if let Poll::Ready(batch) = future.poll_unpin(&mut Context::from_waker(&waker)) {
                break seen.delivered.extend(batch);
            }
            let is_pause = woken.0.load(Ordering::Relaxed);
            pauses += usize::from(is_pause);
            seen.slept_on_a_message |= !is_pause && seen.delivered.len() < sent.get();
            let is_borrowed = shared.queue.try_borrow_mut().is_err();
            seen.was_borrowed |= is_borrowed;
            match bursts.next() {
                _ if is_borrowed => return (seen, pauses),
                None if !is_pause => return (seen, pauses),
                burst => burst.into_iter().flatten().for_each(|message| {
                    sent.set(sent.get() + usize::from(message != HEARTBEAT));
                    match route {
                        Route::Tokio => to_tokio.send(message).unwrap(),
                        Route::Futures => to_futures.unbounded_send(message).unwrap(),
                        Route::Queue => shared.queue.borrow_mut().push_back(message),
                    }
                }),
            }
            shared.changed.notify_waiters();
            if cancels(is_pause) {
                break;
            }
        }
    }
}

/// Never, at each pause, and at each suspension.
const CANCELLATIONS: [fn(bool) -> bool; 3] = [|_| false, |is_pause| is_pause, |_| true];

fn unharmed() -> Seen {
    Seen { delivered: vec![1, 2, 3], ..Seen::default() }
}

#[test]
fn a_program_gives_under_gml_what_it_gives_without() {
    let mut tally = Tally::default();
    for Program { name, route, pairs } in programs() {
        for (seed, cancels) in
            seeds(12).flat_map(|seed| CANCELLATIONS.map(|cancels| (seed, cancels)))
        {
            for (pair, kind) in pairs.iter().zip(["function", "body"]) {
                let [(without, _), (with, pauses)] =
                    pair.map(|receive| run(receive, route, seed, cancels));
                assert_eq!(
                    (&with, &without),
                    (&unharmed(), &unharmed()),
                    "seed {seed}, {kind}: {name}"
                );
                // Every wait for the queue is a real one.
                assert!(route != Route::Queue || pauses == 0, "seed {seed}, {kind}: {name}");
                tally.count((kind, pauses > 0));
            }
        }
    }
    tally.require(200, [("function", true), ("function", false), ("body", true), ("body", false)]);
}

/// `#[total]` pauses between laps, which is what these programs cannot bear.
#[test]
fn a_pause_between_laps_would_be_noticed() {
    #[gml::guarded]
    async fn receive(input: &mut Input<'_>) -> Vec<u32> {
        let mut found = Vec::new();
        #[total]
        while found.is_empty() {
            found = input.shared.take(input.tokio.recv().await.unwrap());
        }
        found
    }
    let seen = |seed| run(|input| receive(input).boxed_local(), Route::Tokio, seed, |_| true).0;
    assert!(seeds(12).any(|seed| seen(seed) != unharmed()));
}
