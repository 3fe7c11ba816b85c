//! What the expansion of `gml!` calls. None of it is public API.

mod dispatch;
mod exits;
mod witness;

use core::pin::Pin;
use core::task::{Context, Poll};

pub use core::convert::Into;
pub use core::iter::{IntoIterator, Iterator};
pub use core::option::Option::{None, Some};
pub use core::pin::pin;
pub use core::result::Result::{self, Err, Ok};

pub use dispatch::{StartAny, ask};
pub use exits::{Ended, Raised};
use futures_core::Stream;
pub use witness::*;

pub use crate::frame::Checked;
#[cfg(feature = "monads")]
pub use crate::monads::semantics::{Question, after_error};
pub use crate::ops::tick;
pub use crate::{Guarded, Never, Outcome, Sum, Unguarded};

/// The next item of a `for await`.
pub struct Next<'a, S: ?Sized>(Pin<&'a mut S>);

#[inline(always)]
pub fn next<S: Stream + ?Sized>(stream: Pin<&mut S>) -> Next<'_, S> {
    Next(stream)
}

impl<S: Stream + ?Sized> Future for Next<'_, S> {
    type Output = Option<S::Item>;

    #[inline(always)]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        self.0.as_mut().poll_next(context)
    }
}

/// Follows `Err(e)?`. It is not typed `!`, so that the code after it draws no new warning.
#[cold]
#[track_caller]
pub fn path_has_ended() {
    unreachable!("gml took this for the end of a path, but it went on");
}
