//! A boxed computation as a stream.

use core::pin::Pin;
use core::task::{Context, Poll};

use futures_core::{FusedStream, Stream};

use super::streamable::{NoExceptions, NoResult};
use crate::frame::{Erased, ErasedLocal};

macro_rules! streams {
    ($($name:ident),*) => {$(
        impl<Y, R: NoResult, X: NoExceptions> Stream for $name<'_, Y, R, X> {
            type Item = Y;

            #[inline(always)]
            fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Y>> {
                let this = self.get_mut();
                this.pace.poll_next(Pin::new(&mut this.boxed), context)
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
    )*};
}

streams!(Erased, ErasedLocal);
