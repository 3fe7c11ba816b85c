//! Boxed dialogues, which are levels of a chain as boxed computations are.

use core::marker::PhantomData;
use core::pin::Pin;
use core::task::Poll;

use pin_project_lite::pin_project;

use super::{Converse, EndOf, Line, LineOf};
use crate::frame::{Boxed, Invariant, Link, Resume};

/// A dialogue of any type, in a box. It is `Send` if `SEND` is set.
pub(crate) struct BoxedDialogue<'a, Q, A, Y, R, X, const SEND: bool> {
    boxed: Boxed<'a, Y, R, X, SEND>,
    types: Invariant<(Q, A)>,
}

impl<'a, Q, A, Y, R, X> BoxedDialogue<'a, Q, A, Y, R, X, true> {
    pub(crate) fn new<D>(dialogue: D) -> Self
    where
        D: Converse<Question = Q, Answer = A, Yields = Y, Returns = R, Raises = X> + Send + 'a,
    {
        let boxed = Boxed::<_, _, _, true>::new(UnderHost { dialogue });
        BoxedDialogue { boxed, types: PhantomData }
    }
}

impl<'a, Q, A, Y, R, X> BoxedDialogue<'a, Q, A, Y, R, X, false> {
    pub(crate) fn new<D>(dialogue: D) -> Self
    where
        D: Converse<Question = Q, Answer = A, Yields = Y, Returns = R, Raises = X> + 'a,
    {
        let boxed = Boxed::<_, _, _, false>::new(UnderHost { dialogue });
        BoxedDialogue { boxed, types: PhantomData }
    }
}

// SAFETY: it only hands the link on to its box.
unsafe impl<Q, A, Y, R, X, const SEND: bool> Converse for BoxedDialogue<'_, Q, A, Y, R, X, SEND> {
    type Question = Q;
    type Answer = A;
    type Yields = Y;
    type Returns = R;
    type Raises = X;

    #[inline(always)]
    fn converse(self: Pin<&mut Self>, line: LineOf<'_, '_, Self>) -> Poll<EndOf<Self>> {
        self.get_mut().boxed.resume_dialogue(line.link)
    }
}

pin_project! {
    /// A dialogue that passes for a computation. It exists only inside a [`BoxedDialogue`].
    struct UnderHost<D> {
        #[pin]
        dialogue: D,
    }
}

// SAFETY: it only hands the link on to its pinned dialogue.
unsafe impl<D: Converse> Resume for UnderHost<D> {
    type Yields = D::Yields;
    type Returns = D::Returns;
    type Raises = D::Raises;

    #[inline(always)]
    fn resume(self: Pin<&mut Self>, link: Link<'_, '_, D::Yields>) -> Poll<EndOf<D>> {
        // SAFETY: this level is resumed by its own box, which has just been given such a line, or by the
        // root that the box has handed it to. By obligation 17, that root is under the same host.
        self.project().dialogue.converse(unsafe { Line::new(link) })
    }
}
