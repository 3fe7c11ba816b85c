//! Runs the programs that use Rust's control flow.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use futures_core::Stream;
use gml::Step;
pub use gml::prelude::*;

/// The program's exceptions: `raises [guarded late, early]`.
pub type Raises = Guarded<(), Unguarded<()>>;

/// Seeded dice: given n, they roll a number below n.
pub fn dice(seed: u64) -> impl FnMut(u64) -> u64 {
    let mut rng = fastrand::Rng::with_seed(seed);
    move |sides| rng.u64(..sides)
}

/// The first `limit` items of `.steps()`, which shows where the ticks fall.
pub fn first_steps(
    program: impl Computation<u64, u64, Raises>,
    limit: usize,
) -> Vec<Step<u64, u64, Raises>> {
    let mut steps = pin!(program.steps());
    let mut found = Vec::new();
    while found.len() < limit {
        match steps.as_mut().poll_next(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(Some(step)) => found.push(step),
            Poll::Ready(None) => break,
            // These programs await nothing, so it is only offering the executor a turn.
            Poll::Pending => {}
        }
    }
    found
}
