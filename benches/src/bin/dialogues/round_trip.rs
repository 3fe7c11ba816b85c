//! A bare round trip: the body asks a number, and folds the answer into its next question.

use std::hint::black_box;
use std::ops::ControlFlow::{Break, Continue};
use std::pin::{Pin, pin};

use genawaiter::{Coroutine, GeneratorState, rc, stack};
use gml::dialogue::{Dialogue, Turn, ask};
use gml::prelude::*;
use simple_coro::{Coro, CoroState, Handle, ReadyCoro};

use crate::Row;
use crate::hosts::{Host, Inlined, Next, PerEvent, block_on, mix};

macro_rules! by_hand {
    ($host:ty, $coro:expr) => {
        [
            Some(|trips| drive_gml::<$host>(body::<$host>(trips))),
            Some(genawaiter_stack::<$host>),
            Some(|trips| drive_genawaiter::<$host>(rc::Gen::new(|co| rc_body::<$host>(co, trips)))),
            Some($coro),
            Some(|trips| drive_machine::<$host>(&mut Summing::new(trips))),
        ]
    };
}

pub const ROWS: &[Row] = &[
    ("by hand, inlined", by_hand!(Inlined, answered_coro::<Inlined>)),
    ("by hand, a call for each event", by_hand!(PerEvent, coro_per_event)),
    (
        "by hand, type erased",
        [Some(erased_gml), None, Some(erased_rc), Some(erased_coro), Some(erased_machine)],
    ),
    ("`.answer()`", [Some(answered_gml), None, None, Some(answered_coro::<[(); 1]>), None]),
    ("`.answer_async()`", [Some(async_gml), None, None, Some(async_coro), None]),
];

#[inline(always)]
fn answer(question: u64) -> u64 {
    question ^ (question >> 7) ^ 1
}

fn body<Site>(trips: u64) -> impl Dialogue<u64, u64, Never, u64> {
    gml! {
        asks u64 => u64;
        let mut checksum = 0;
        for _ in 0..trips {
            checksum = mix(checksum, guard ask(checksum));
        }
        checksum
    }
}

macro_rules! peer_body {
    ($co:ident . $ask:ident, $trips:ident) => {{
        let mut checksum = 0;
        for _ in 0..$trips {
            checksum = mix(checksum, $co.$ask(checksum).await);
        }
        checksum
    }};
}

async fn rc_body<Site>(co: rc::Co<u64, u64>, trips: u64) -> u64 {
    peer_body!(co.yield_, trips)
}

async fn coro_body<Site>(co: Handle<u64, u64>, trips: u64) -> u64 {
    peer_body!(co.yield_value, trips)
}

fn genawaiter_stack<H: Host>(trips: u64) -> u64 {
    stack::let_gen_using!(generator, |co: stack::Co<'_, u64, u64>| async move {
        peer_body!(co.yield_, trips)
    });
    let mut reply = |answer| next_of(generator.resume_with(answer));
    H::converse(reply(0), answer, reply)
}

#[inline(always)]
pub fn next_of(state: GeneratorState<u64, u64>) -> Next {
    match state {
        GeneratorState::Yielded(question) => Continue(question),
        GeneratorState::Complete(result) => Break(result),
    }
}

fn drive_gml<H: Host>(dialogue: impl Dialogue<u64, u64, Never, u64>) -> u64 {
    let mut driver = pin!(dialogue.by_hand());
    let next = |turn| match turn {
        Some(Turn::Question(question)) => Continue(question),
        Some(Turn::Done(Outcome::Ret(result))) => Break(result),
        None => unreachable!(),
    };
    H::converse(next(driver.as_mut().next_turn()), answer, move |answer| {
        driver.as_mut().answer(answer).unwrap();
        next(driver.as_mut().next_turn())
    })
}

fn drive_genawaiter<H: Host>(
    mut generator: impl Coroutine<Yield = u64, Resume = u64, Return = u64> + Unpin,
) -> u64 {
    let mut reply = move |answer| next_of(Pin::new(&mut generator).resume_with(answer));
    // genawaiter takes an answer before the first question, and drops it.
    H::converse(reply(0), answer, reply)
}

/// The coroutine changes its type with its state, so it is taken out of an `Option` for each event.
fn coro_per_event(trips: u64) -> u64 {
    let coro = Coro::from(|co| coro_body::<PerEvent>(co, trips));
    let split = |state| match state {
        CoroState::Pending(coro, question) => (Some(coro), Continue(question)),
        CoroState::Complete(result) => (None, Break(result)),
    };
    let (mut waiting, first) = split(coro.resume());
    PerEvent::converse(first, answer, move |answer| {
        let next;
        (waiting, next) = split(waiting.take().unwrap().send(answer).resume());
        next
    })
}

trait Machine {
    fn first(&self) -> Next;
    fn reply(&mut self, answer: u64) -> Next;
}

struct Summing {
    trips_left: u64,
    checksum: u64,
}

impl Summing {
    fn new(trips: u64) -> Self {
        Summing { trips_left: trips, checksum: 0 }
    }
}

impl Machine for Summing {
    fn first(&self) -> Next {
        if self.trips_left == 0 { Break(self.checksum) } else { Continue(self.checksum) }
    }

    fn reply(&mut self, answer: u64) -> Next {
        (self.trips_left, self.checksum) = (self.trips_left - 1, mix(self.checksum, answer));
        self.first()
    }
}

fn drive_machine<H: Host>(machine: &mut (impl Machine + ?Sized)) -> u64 {
    H::converse(machine.first(), answer, |answer| machine.reply(answer))
}

fn erased_gml(trips: u64) -> u64 {
    drive_gml::<Inlined>(black_box(body::<[(); 0]>(trips).erase()))
}

fn erased_rc(trips: u64) -> u64 {
    type Boxed = Pin<Box<dyn Future<Output = u64>>>;
    drive_genawaiter::<Inlined>(rc::Gen::new(|co| {
        black_box::<Boxed>(Box::pin(rc_body::<[(); 0]>(co, trips)))
    }))
}

fn erased_coro(trips: u64) -> u64 {
    black_box(ReadyCoro::from_dyn(move |co| coro_body::<[(); 0]>(co, trips))).run_sync(answer)
}

fn erased_machine(trips: u64) -> u64 {
    drive_machine::<Inlined>(black_box::<&mut dyn Machine>(&mut Summing::new(trips)))
}

fn answered_gml(trips: u64) -> u64 {
    let Outcome::Ret(result) = block_on(body::<[(); 1]>(trips).answer(answer).completion());
    result
}

/// `run_sync` is the plain loop over `resume` and `send`.
fn answered_coro<Site>(trips: u64) -> u64 {
    Coro::from(|co| coro_body::<Site>(co, trips)).run_sync(answer)
}

fn async_gml(trips: u64) -> u64 {
    let answered = body::<[(); 2]>(trips).answer_async(async |question| answer(question));
    let Outcome::Ret(result) = block_on(answered.completion());
    result
}

fn async_coro(trips: u64) -> u64 {
    block_on(
        Coro::from(|co| coro_body::<[(); 2]>(co, trips))
            .run_async(async |question| answer(question)),
    )
}
