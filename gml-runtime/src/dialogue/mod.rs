//! Bodies that ask questions and are answered.
//!
//! A protocol that is written as a [`Dialogue`] does no I/O of its own. So one text can be run
//! [blocking](Dialogue::answer), [async](AnswerAsync::answer_async) or [by hand](Dialogue::by_hand).

mod driver;
mod unanswered;

pub use driver::{Driver, Turn};

use crate::computation::Computation;
use crate::data::Never;
#[cfg(feature = "alloc")]
use crate::frame::BoxedDialogue;
pub use crate::frame::{Answered, Ask, ask};
use crate::frame::{Closure, Converse, answer_async};
#[cfg(feature = "alloc")]
pub use crate::frame::{ErasedDialogue, ErasedLocalDialogue};

/// A [`Computation`] that also asks questions `Q`, and needs an answer `A` to each before it goes on.
///
/// [`ask`] and a `gml!` body with the header `asks Q => A;` make dialogues; the trait is sealed. One does
/// nothing until a body with the same header runs it, or it is answered: by one of these methods, or by
/// [`answer_async`](AnswerAsync::answer_async).
///
/// ```
/// use gml::dialogue::{Dialogue, ask};
/// use gml::prelude::*;
///
/// /// Finds a number below 1024, and outputs its guesses.
/// fn search() -> impl Dialogue<u32, bool, u32, u32> {
///     gml! {
///         asks u32 => bool;
///         let mut found = 0;
///         for bit in (0..10).rev() {
///             if guard ask(found | 1 << bit) {
///                 found |= 1 << bit;
///                 yield found;
///             }
///         }
///         found
///     }
/// }
///
/// let trace = search().answer(|guess| guess <= 600).trace(100);
/// assert_eq!(trace.outputs, [512, 576, 592, 600]);
/// assert_eq!(trace.outcome, Some(Outcome::Ret(600)));
/// ```
#[must_use = "a dialogue does nothing until it is run, answered or driven"]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a dialogue",
    note = "a body is a dialogue if it starts with the header `asks Question => Answer;`"
)]
pub trait Dialogue<Q, A, Y, R = (), X = Never>:
    Converse<Question = Q, Answer = A, Yields = Y, Returns = R, Raises = X>
{
    /// The computation in which `answerer` answers each question. Each answer is a tick.
    fn answer<F: FnMut(Q) -> A>(self, answerer: F) -> Answered<Self, F>
    where
        Self: Sized,
    {
        Answered::new(self, answerer)
    }

    /// A driver, which hands out one turn at a time and takes each answer when it comes.
    ///
    /// ```
    /// use std::pin::pin;
    ///
    /// use gml::dialogue::{Dialogue, Turn, ask};
    /// use gml::prelude::*;
    ///
    /// let mut driver = pin!(gml! { asks char => u8; yield guard ask('?') + 1; }.by_hand());
    /// assert_eq!(driver.as_mut().answer(0), Err(0), "nothing has been asked yet");
    /// assert_eq!(driver.as_mut().next_turn(), Some(Turn::Question('?')));
    /// assert_eq!(driver.as_mut().next_turn(), None, "it waits for the answer");
    /// assert_eq!(driver.as_mut().answer(6), Ok(()));
    /// assert_eq!(driver.as_mut().next_turn(), Some(Turn::Output(7)));
    /// assert_eq!(driver.as_mut().next_turn(), Some(Turn::Done(Outcome::Ret(()))));
    /// ```
    fn by_hand(self) -> Driver<Self>
    where
        Self: Sized,
    {
        Driver::new(self)
    }

    /// Boxes the dialogue, for fields, collections, trait methods and [recursion](ErasedDialogue).
    #[cfg(feature = "alloc")]
    fn erase<'a>(self) -> ErasedDialogue<'a, Q, A, Y, R, X>
    where
        Self: Sized + Send + 'a,
    {
        ErasedDialogue(BoxedDialogue::<_, _, _, _, _, true>::new(self))
    }

    /// Like [`erase`](Self::erase), for a dialogue that is not `Send`.
    #[cfg(feature = "alloc")]
    fn erase_local<'a>(self) -> ErasedLocalDialogue<'a, Q, A, Y, R, X>
    where
        Self: Sized + 'a,
    {
        ErasedLocalDialogue(BoxedDialogue::<_, _, _, _, _, false>::new(self))
    }
}

impl<D: Converse> Dialogue<D::Question, D::Answer, D::Yields, D::Returns, D::Raises> for D {}

/// The method `answer_async` of every [`Dialogue`]. `gml::prelude` brings it into scope, under no name.
///
/// It has a trait of its own for the sake of `Send`. Were it a method of `Dialogue`, rustc would never
/// find its result `Send` for a function's `impl Dialogue`.
pub trait AnswerAsync<Q, A, Y, R = (), X = Never>: Dialogue<Q, A, Y, R, X> + Sized {
    /// The computation that awaits `answerer` for each question. Each answer is a tick.
    ///
    /// The closure may lend what it has captured to its future, such as a socket to read from. The
    /// computation is `Send` if the dialogue, its questions and answers, the closure and its future are.
    ///
    /// `Closure` holds of every closure and function. Wrap a parameter that is only known to be an
    /// `AsyncFnMut`: `async |question| answerer(question).await`.
    ///
    /// ```
    /// # use futures::{StreamExt, executor::block_on, stream};
    /// use gml::dialogue::ask;
    /// use gml::prelude::*;
    ///
    /// let doubler = gml! { asks () => Option<u8>; while let Some(n) = guard ask(()) { yield 2 * n; } };
    /// let mut input = stream::iter([1, 2, 3]);
    /// let doubled = doubler.answer_async(async |()| input.next().await).outputs();
    /// assert_eq!(block_on(doubled.collect::<Vec<_>>()), [2, 4, 6]);
    /// ```
    fn answer_async(
        self,
        answerer: impl AsyncFnMut(Q) -> A + Closure<Q, Owning = impl Sized>,
    ) -> impl Computation<Y, R, X> {
        answer_async(self, answerer)
    }

    // Here, since the prelude brings this trait along with `Computation`.
    unanswered::consumers! {
        outputs(), try_outputs(), steps(), cooperative(), completion(), iter(), try_iter(), trace(usize)
    }
}

impl<D: Converse> AnswerAsync<D::Question, D::Answer, D::Yields, D::Returns, D::Raises> for D {}
