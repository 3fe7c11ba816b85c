//! Helpers for the integration tests.
#![allow(dead_code, reason = "each test crate uses some of them")]

use futures::executor::block_on;
use futures::{Stream, StreamExt};
use gml::prelude::*;
use gml::{Step, Trace};

pub fn items<S: Stream>(stream: S) -> Vec<S::Item> {
    block_on(stream.collect())
}

/// The outputs and the outcome of a computation that is meant to end.
#[track_caller]
pub fn whole<Y, R, X>(computation: impl Computation<Y, R, X>) -> (Vec<Y>, Outcome<R, X>) {
    let Trace { outputs, outcome } = computation.trace(10_000);
    (outputs, outcome.expect("the computation should end"))
}

#[track_caller]
pub fn result<R>(computation: impl Computation<u64, R>) -> R {
    let (_, Outcome::Ret(result)) = whole(computation);
    result
}

/// Up to 40 steps as text: each output, `.` for a tick, and `$` for the end.
pub fn picture<R, X>(computation: impl Computation<u64, R, X>) -> String {
    let show = |step| match step {
        Step::Output(output) => format!("{output}"),
        Step::Tick => ".".to_owned(),
        Step::Done(_) => "$".to_owned(),
    };
    items(computation.steps().take(40).map(show)).concat()
}
