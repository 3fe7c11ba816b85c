//! Compares a body with an `async` block, where both are written by a macro from the same fragments.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

pub use gml::prelude::*;

pub use crate::{expression, tokens};

/// The value of a future that awaits nothing.
pub fn at_once<T>(future: impl Future<Output = T>) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => panic!("the future awaits something"),
    }
}

/// The size of a type, as the programs' kind of number.
pub fn size<T>() -> i64 {
    size_of::<T>() as i64
}

/// A number that is passed as a type.
pub fn constant<const N: i64>() -> i64 {
    N
}
