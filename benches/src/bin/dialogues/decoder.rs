//! A protocol: the body asks for a length and then for that many bytes, through a helper, and outputs a
//! digest of each frame. The peers have one channel, so their outputs are questions with an empty answer.

use std::hint::black_box;
use std::ops::ControlFlow::{Break, Continue};
use std::pin::pin;

use genawaiter::{GeneratorState, rc, stack};
use gml::dialogue::{Dialogue, Turn, ask};
use gml::prelude::*;
use simple_coro::{Coro, CoroState, Handle};

use crate::Row;
use crate::hosts::{Host, Inlined, PerEvent, mix};

macro_rules! runs {
    ($host:ty, $coro:expr) => {
        [
            Some(with_gml::<$host>),
            Some(with_stack::<$host>),
            Some(with_rc::<$host>),
            Some($coro),
            Some(written_out::<$host>),
        ]
    };
}

pub const ROWS: &[Row] = &[
    ("decoder by hand, inlined", runs!(Inlined, coro_inlined)),
    ("decoder by hand, a call for each event", runs!(PerEvent, coro_per_event)),
];

type Bytes = &'static [u8];

/// Gives as many bytes as are asked for. The first is never zero.
fn input() -> impl FnMut(u64) -> Bytes {
    let (bytes, mut start): (Bytes, _) =
        (black_box(&[3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 9, 7, 9, 3, 2]), 0);
    move |wanted| {
        start = (start + 3) % 8;
        &bytes[start..][..wanted as usize]
    }
}

#[inline(always)]
fn digest(frame: Bytes) -> u64 {
    u64::from(frame[frame.len() - 1]) + frame.len() as u64
}

fn length<Site>() -> impl Dialogue<u64, Bytes, u64, u64> {
    gml! { asks u64 => Bytes; u64::from((guard ask(1))[0]) }
}

fn with_gml<H: Host>(trips: u64) -> u64 {
    let decoder = gml! {
        asks u64 => Bytes;
        for _ in 0..trips / 2 {
            let length = run length::<H>();
            yield digest(guard ask(length));
        }
    };
    let (mut driver, mut checksum) = (pin!(decoder.by_hand()), 0);
    let mut reply = move |answer: Option<Bytes>| {
        if let Some(bytes) = answer {
            driver.as_mut().answer(bytes).unwrap();
        }
        loop {
            match driver.as_mut().next_turn().unwrap() {
                Turn::Output(frame) => checksum = mix(checksum, frame),
                Turn::Question(wanted) => return Continue(wanted),
                Turn::Done(_) => return Break(checksum),
            }
        }
    };
    H::converse(reply(None), input(), move |bytes| reply(Some(bytes)))
}

enum Said {
    Wanted(u64),
    Frame(u64),
}

macro_rules! peer_body {
    ($co:ident . $say:ident, $trips:ident) => {
        async move {
            let length = async || u64::from($co.$say(Said::Wanted(1)).await[0]);
            for _ in 0..$trips / 2 {
                let length = length().await;
                let frame = $co.$say(Said::Wanted(length)).await;
                $co.$say(Said::Frame(digest(frame))).await;
            }
        }
    };
}

#[inline(always)]
fn drive_peer<H: Host>(mut resume: impl FnMut(Bytes) -> GeneratorState<Said, ()>) -> u64 {
    let mut checksum = 0;
    let mut reply = move |mut bytes| loop {
        match resume(bytes) {
            GeneratorState::Yielded(Said::Frame(frame)) => {
                (checksum, bytes) = (mix(checksum, frame), &[])
            }
            GeneratorState::Yielded(Said::Wanted(wanted)) => return Continue(wanted),
            GeneratorState::Complete(()) => return Break(checksum),
        }
    };
    H::converse(reply(&[]), input(), reply)
}

fn with_stack<H: Host>(trips: u64) -> u64 {
    stack::let_gen_using!(generator, |co: stack::Co<'_, Said, Bytes>| peer_body!(co.yield_, trips));
    drive_peer::<H>(|bytes| generator.resume_with(bytes))
}

fn with_rc<H: Host>(trips: u64) -> u64 {
    let mut generator = rc::Gen::new(|co: rc::Co<Said, Bytes>| peer_body!(co.yield_, trips));
    drive_peer::<H>(move |bytes| generator.resume_with(bytes))
}

fn coro_inlined(trips: u64) -> u64 {
    let (mut input, mut checksum) = (input(), 0);
    Coro::from(|co: Handle<Said, Bytes>| peer_body!(co.yield_value, trips)).run_sync(|said| {
        match said {
            Said::Wanted(wanted) => input(wanted),
            Said::Frame(frame) => {
                checksum = mix(checksum, frame);
                &[]
            }
        }
    });
    checksum
}

fn coro_per_event(trips: u64) -> u64 {
    let coro = Coro::from(|co: Handle<Said, Bytes>| peer_body!(co.yield_value, trips));
    let CoroState::Pending(coro, Said::Wanted(first)) = coro.resume() else { return 0 };
    let (mut waiting, mut checksum) = (Some(coro), 0);
    PerEvent::converse(Continue(first), input(), move |bytes| {
        let mut ready = waiting.take().unwrap().send(bytes);
        loop {
            match ready.resume() {
                CoroState::Pending(coro, Said::Frame(frame)) => {
                    (checksum, ready) = (mix(checksum, frame), coro.send(&[]))
                }
                CoroState::Pending(coro, Said::Wanted(wanted)) => {
                    waiting = Some(coro);
                    return Continue(wanted);
                }
                CoroState::Complete(()) => return Break(checksum),
            }
        }
    })
}

fn written_out<H: Host>(trips: u64) -> u64 {
    let (mut frames_left, mut is_in_frame, mut checksum) = (trips / 2, false, 0);
    H::converse(Continue(1), input(), move |bytes| {
        is_in_frame = !is_in_frame;
        if is_in_frame {
            return Continue(u64::from(bytes[0]));
        }
        (frames_left, checksum) = (frames_left - 1, mix(checksum, digest(bytes)));
        if frames_left == 0 { Break(checksum) } else { Continue(1) }
    })
}
