//! Computations behind a box.

use alloc::boxed::Box;
use core::pin::Pin;
use core::task::{Context, Poll};

use futures_core::{FusedStream, Stream};

use super::pace::Pace;
use super::streamable::{NoExceptions, NoResult};
use crate::data::{Never, Outcome};
use crate::frame::{Link, Resume};

macro_rules! erased {
    ($(#[$doc:meta])* $name:ident $(+ $send:ident)?) => {
        $(#[$doc])*
        #[must_use = "a computation does nothing until it is run: use `run` or `guard` in a body, or consume it"]
        pub struct $name<'a, Y, R = (), X = Never> {
            boxed: Pin<Box<dyn Resume<Yields = Y, Returns = R, Raises = X> $(+ $send)? + 'a>>,
            pace: Pace,
        }

        impl<'a, Y, R, X> $name<'a, Y, R, X> {
            pub(crate) fn new<C>(computation: C) -> Self
            where
                C: Resume<Yields = Y, Returns = R, Raises = X> $(+ $send)? + 'a,
            {
                $name { boxed: Box::pin(computation), pace: Pace::START }
            }
        }

        impl<Y, R, X> Resume for $name<'_, Y, R, X> {
            type Yields = Y;
            type Returns = R;
            type Raises = X;

            #[inline]
            fn resume(mut self: Pin<&mut Self>, link: Link<'_, '_, Y>) -> Poll<Outcome<R, X>> {
                assert!(!self.pace.has_ended(), "this computation has already ended as a stream");
                self.boxed.as_mut().resume(link)
            }
        }

        impl<Y, R: NoResult, X: NoExceptions> Stream for $name<'_, Y, R, X> {
            type Item = Y;

            #[inline]
            fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Y>> {
                let this = self.get_mut();
                this.pace.poll_next(this.boxed.as_mut(), context)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.pace.size_hint()
            }
        }

        impl<Y, R: NoResult, X: NoExceptions> FusedStream for $name<'_, Y, R, X> {
            fn is_terminated(&self) -> bool {
                self.pace.has_ended()
            }
        }

        opaque_debug!($name<'a, Y, R, X>);
    };
}

erased! {
    /// A boxed computation that is `Send` and `Unpin`, from [`erase`](crate::Computation::erase).
    ///
    /// ```
    /// use gml::{Erased, prelude::*};
    ///
    /// fn ruler(height: u32) -> Erased<'static, u32> {
    ///     gml! {
    ///         if height > 0 {
    ///             run ruler(height - 1);
    ///             yield height;
    ///             run ruler(height - 1);
    ///         }
    ///     }
    ///     .erase()
    /// }
    ///
    /// assert!(ruler(3).iter().eq([1, 2, 1, 3, 1, 2, 1]));
    /// ```
    Erased + Send
}

erased! {
    /// A boxed computation that need not be `Send`, from
    /// [`erase_local`](crate::Computation::erase_local).
    ErasedLocal
}
