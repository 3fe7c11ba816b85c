//! Runs the programs that use Rust's control flow. Each run gives a log, with a word for each event.

mod awaits;
pub(crate) mod world;

use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

use futures_core::Stream;
pub use gml::guarded;
pub use gml::prelude::*;
use gml::{ErasedLocal, Step};

pub use awaits::*;
pub use world::{dice, hold, lap, payload, plain_lap, roll};
use world::{log_of, note};

/// A program's exceptions: `raises [guarded late, early]`.
pub type Raises = Guarded<(), Unguarded<()>>;

pub type Ending = Result<u64, Failed>;

/// By a roll, it outputs and raises its first exception, raises its second, or returns.
pub fn fork<P, Q>(output: u64, p: P, q: Q) -> impl Computation<u64, (), Guarded<P, Unguarded<Q>>> {
    gml! {
        raises [guarded after_output, at_once];
        match roll(3) {
            0 => put(output) & raise after_output(p),
            1 => raise at_once(q),
            _ => {}
        }
    }
}

/// The log of a run, with each step where `.steps()` gave it. The box keeps this code out of each program.
pub fn steps(run: u64, laps: usize, program: ErasedLocal<'_, u64, Ending, Raises>) -> String {
    log_of(run, laps, || {
        let mut steps = pin!(program.steps());
        loop {
            match steps.as_mut().poll_next(&mut Context::from_waker(Waker::noop())) {
                Poll::Ready(Some(Step::Output(output))) => note(format!("Output({output})")),
                Poll::Ready(Some(Step::Tick)) => note("Tick"),
                Poll::Ready(Some(Step::Done(outcome))) => note_outcome(outcome),
                Poll::Ready(None) => break,
                // Every future here is ready, so it is only offering the executor a turn.
                Poll::Pending => {}
            }
        }
    })
}

/// The log of a run of an `async fn`, with each poll that was not its last.
pub fn polls(run: u64, laps: usize, mut future: Pin<Box<dyn Future<Output = Ending>>>) -> String {
    log_of(run, laps, move || {
        loop {
            match future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
                Poll::Ready(ending) => break note_outcome(Outcome::Ret(ending)),
                Poll::Pending => note("Pause"),
            }
        }
    })
}

pub(crate) fn note_outcome(outcome: Outcome<Ending, Raises>) {
    match outcome {
        Outcome::Ret(Ok(result)) => note(format!("Return({result})")),
        Outcome::Ret(Err(Failed)) => note("Failed"),
        Outcome::Raise(Guarded::Here(())) => note("Raise(\"late\")"),
        Outcome::Raise(Guarded::Next(_)) => note("Raise(\"early\")"),
    }
}
