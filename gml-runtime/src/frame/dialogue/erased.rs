//! Dialogues behind a box.

use core::pin::Pin;
use core::task::Poll;

use super::{BoxedDialogue, Converse, EndOf, LineOf};
use crate::data::Never;

macro_rules! erased {
    ($(#[$doc:meta])* $name:ident, $is_send:literal) => {
        $(#[$doc])*
        #[must_use = "a dialogue does nothing until it is run, answered or driven"]
        pub struct $name<'a, Q, A, Y, R = (), X = Never>(
            pub(crate) BoxedDialogue<'a, Q, A, Y, R, X, $is_send>,
        );

        // SAFETY: it only hands the line on to its box.
        unsafe impl<Q, A, Y, R, X> Converse for $name<'_, Q, A, Y, R, X> {
            type Question = Q;
            type Answer = A;
            type Yields = Y;
            type Returns = R;
            type Raises = X;

            #[inline(always)]
            fn converse(mut self: Pin<&mut Self>, line: LineOf<'_, '_, Self>) -> Poll<EndOf<Self>> {
                Pin::new(&mut self.0).converse(line)
            }
        }

        opaque_debug!($name<'a, Q, A, Y, R, X>);
    };
}

erased! {
    /// A boxed dialogue that is `Send` and `Unpin`, from [`erase`](crate::dialogue::Dialogue::erase).
    ///
    /// It recurses as [`Erased`](crate::Erased#recursion) does: in constant stack, and a question costs
    /// the same at any depth. Only a recursion that passes through `.answer()` or `.answer_async()` at
    /// each level uses the stack.
    ///
    /// ```
    /// use gml::dialogue::{Dialogue, ErasedDialogue, ask};
    /// use gml::prelude::*;
    ///
    /// /// Counts the nodes of a tree, asking how many children each has.
    /// fn size() -> ErasedDialogue<'static, (), u32, Never, u32> {
    ///     gml! {
    ///         asks () => u32;
    ///         let mut nodes = 1;
    ///         for _ in 0..guard ask(()) {
    ///             nodes += run size();
    ///         }
    ///         nodes
    ///     }
    ///     .erase()
    /// }
    ///
    /// let mut children = [2, 1, 0, 0].into_iter();
    /// let trace = size().answer(|()| children.next().unwrap()).trace(10);
    /// assert_eq!(trace.outcome, Some(Outcome::Ret(4)));
    /// ```
    ErasedDialogue, true
}

erased! {
    /// A boxed dialogue that need not be `Send`, from
    /// [`erase_local`](crate::dialogue::Dialogue::erase_local). It recurses as [`ErasedDialogue`] does.
    ErasedLocalDialogue, false
}
