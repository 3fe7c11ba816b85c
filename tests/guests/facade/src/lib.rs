//! A library that knows gml as `async-stream`, and hands it on to its own users.
#![forbid(unsafe_code)]

pub use async_stream::prelude::*;
pub use async_stream::{guarded, monads, stream, try_stream};

/// An operation N → 0\[N\]: outputs `n` and gives its successor.
pub fn count(n: u64) -> impl Computation<u64, Never, Guarded<u64>> {
    async_stream::gml! { raises [guarded next]; put(n) & raise next(succ(n)) }
}

/// Runs `lap` until it returns. Only the bound says that its raise is guarded.
pub fn iterate<C: Computation<u64, (), Guarded<u64>>>(
    start: u64,
    lap: impl Fn(u64) -> C,
) -> impl Computation<u64> {
    gml! { handleit n = start in { run lap(n) raises [guarded n] } }
}

pub fn evens_below(limit: u64) -> impl Computation<u64> {
    async_stream::stream! {
        for n in 0..limit {
            if n % 2 == 0 {
                yield n;
            }
        }
    }
}

/// A body that is written here and expanded in the caller's crate.
#[macro_export]
macro_rules! repeat {
    ($value:expr) => {
        $crate::stream! { loop { yield $value; } }
    };
}
