//! Computations behind a box.

use core::pin::Pin;
use core::task::Poll;

use super::{Boxed, Link, Pace, Resume};
use crate::data::{Never, Outcome};

macro_rules! erased {
    ($(#[$doc:meta])* $name:ident $(+ $send:ident)?, $is_send:literal) => {
        $(#[$doc])*
        #[must_use = "a computation does nothing until it is run: use `run` or `guard` in a body, or consume it"]
        pub struct $name<'a, Y, R = (), X = Never> {
            pub(crate) boxed: Boxed<'a, Y, R, X, $is_send>,
            pub(crate) pace: Pace,
        }

        impl<'a, Y, R, X> $name<'a, Y, R, X> {
            pub(crate) fn new<C>(computation: C) -> Self
            where
                C: Resume<Yields = Y, Returns = R, Raises = X> $(+ $send)? + 'a,
            {
                $name { boxed: Boxed::<_, _, _, $is_send>::new(computation), pace: Pace::START }
            }
        }

        // SAFETY: it only hands the link on to its box.
        unsafe impl<Y, R, X> Resume for $name<'_, Y, R, X> {
            type Yields = Y;
            type Returns = R;
            type Raises = X;

            #[inline(always)]
            fn resume(mut self: Pin<&mut Self>, link: Link<'_, '_, Y>) -> Poll<Outcome<R, X>> {
                assert!(!self.pace.has_ended(), "this computation has already ended as a stream");
                Pin::new(&mut self.boxed).resume(link)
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
    ///
    /// # Recursion
    ///
    /// Erased computations that `run` one another use constant stack, and an output costs the same at
    /// any depth. Each level is one allocation, and may borrow from the levels around it. A drop or a
    /// panic takes the levels down innermost first.
    ///
    /// This holds only for levels that `run` has begun. These take stack in proportion to the depth, and
    /// abort the process if it overflows:
    ///
    /// - Recursion through a consumer, such as `.completion().await` or a `for await` over the next level.
    ///   Each poll goes down through every level. Write `run` instead.
    /// - Dropping boxes that own one another and have not begun, such as a long `fold` of
    ///   `gml! { yield n; run rest }.erase()`. As with a linked list of `Box`es, Rust drops each inside
    ///   the drop of its owner. Make each level where it is run: `run rest(n + 1)`.
    ///
    /// # Panics
    ///
    /// Running it panics if more than 4,000,000 levels are begun and not ended, which is taken for
    /// endless recursion. A `run` in tail position counts too.
    ///
    /// It also panics if it has been polled to its end as a stream, and is then given to `run` or to a
    /// consumer such as `.iter()`. Polled again as a stream, it only gives `None`.
    Erased + Send, true
}

erased! {
    /// A boxed computation that need not be `Send`, from
    /// [`erase_local`](crate::Computation::erase_local). It recurses as [`Erased`] does.
    ErasedLocal, false
}
