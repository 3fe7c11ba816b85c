//! The host that awaits its answers.
//!
//! The problem: the future of an `async` closure borrows the closure, and stable Rust cannot name its type.
//! rustc works that type out afresh to see whether it is `Send`. Inside another `async` block it has
//! forgotten the lifetimes, and fails with "higher-ranked lifetime error" if the closure borrows anything.
//!
//! The trick: called as an `FnOnce`, the same closure gives a future that owns the captures, and whose type
//! is settled where the closure is written. This host asks whether that one is `Send`.
//!
//! # Safety argument
//!
//! 19. **The future never outlives the answerer that it borrows.** The answerer is pinned and dropped
//!     later, and is not touched while a future exists. An `AsyncFnMut` takes a borrow of any length, so
//!     it cannot keep this one. Tests: `drop_at_every_turn`, `a_future_is_dropped_before_its_closure`.
//! 20. **A `Send` host holds only what may be sent.** The two futures of a closure run the same code. They
//!     differ in that one owns the captures, and the other points to them in the closure, which moves between
//!     threads with it. A function, or a closure that is not `async`, has one future only. A reference or a
//!     `Box` has the futures of what it points to, and stable Rust has no other way to implement these traits.
//!     Tests: `a_lending_answerer_moves_between_threads`, and `answerer_is_not_send` and
//!     `answerer_behind_pointer_is_not_send` in `ui-tests`.

use core::marker::{PhantomData, PhantomPinned};
use core::pin::Pin;
use core::task::{Poll, ready};

use pin_project_lite::pin_project;

use super::{Converse, EndOf, Exchange, ExchangeOf};
use crate::data::Outcome;
use crate::frame::{Link, Resume};

/// `FnOnce`, under another name. Seeing that bound itself, rustc would let a closure be called once only.
#[diagnostic::on_unimplemented(
    message = "`.answer_async()` takes a closure or a function, and `{Self}` is not known to be one",
    note = "wrap it in a closure: `.answer_async(async |question| answerer(question).await)`"
)]
pub trait Closure<Q> {
    /// The future that owns the captures.
    type Owning;
}

#[diagnostic::do_not_recommend]
impl<Q, F: FnOnce(Q) -> Owning, Owning> Closure<Q> for F {
    type Owning = Owning;
}

#[inline(always)]
pub(crate) fn answer_async<D: Converse, F, Owning>(
    dialogue: D,
    answerer: F,
) -> impl Resume<Yields = D::Yields, Returns = D::Returns, Raises = D::Raises> + use<D, F, Owning>
where
    F: AsyncFnMut(D::Question) -> D::Answer + Closure<D::Question, Owning = Owning>,
{
    // SAFETY: only `resume` calls this, and keeps obligation 19.
    let call = |answerer: *mut F, question| unsafe { call(answerer, question) };
    Awaiting {
        future: None,
        lender: Lender { answerer, _pinned: PhantomPinned },
        call,
        dialogue,
        exchange: Exchange::Empty,
        owning: PhantomData::<Owning>,
    }
}

/// The borrowing future, with a type that names no lifetime and that rustc leaves as it is.
///
/// # Safety
///
/// The future must have the answerer to itself, and be dropped first.
#[inline(always)]
async unsafe fn call<Q, F: AsyncFnMut(Q) -> A, A>(answerer: *mut F, question: Q) -> A {
    // SAFETY: the caller vouches for the pointer.
    let answerer = unsafe { &mut *answerer };
    answerer(question).await
}

/// It is not `Unpin`, so a reference to it does not claim that the future has none.
struct Lender<F> {
    answerer: F,
    _pinned: PhantomPinned,
}

pin_project! {
    struct Awaiting<D: Converse, F, Call, Borrowing, Owning> {
        // The first field, so that it is dropped before the answerer.
        #[pin]
        future: Option<Borrowing>,
        #[pin]
        lender: Lender<F>,
        // Starts the future. It is a field since neither type has a name.
        call: Call,
        #[pin]
        dialogue: D,
        exchange: ExchangeOf<D>,
        owning: PhantomData<Owning>,
    }
}

// SAFETY: obligation 20 for the future, and `call` captures nothing.
unsafe impl<D: Converse + Send, F: Send, Call, Borrowing, Owning: Send> Send
    for Awaiting<D, F, Call, Borrowing, Owning>
where
    ExchangeOf<D>: Send,
{
}

// SAFETY: it is a host, and its future gets the context but no link.
unsafe impl<D: Converse, F, Call, Borrowing, Owning> Resume
    for Awaiting<D, F, Call, Borrowing, Owning>
where
    Call: Fn(*mut F, D::Question) -> Borrowing,
    Borrowing: Future<Output = D::Answer>,
{
    type Yields = D::Yields;
    type Returns = D::Returns;
    type Raises = D::Raises;

    #[inline(always)]
    fn resume(self: Pin<&mut Self>, mut link: Link<'_, '_, D::Yields>) -> Poll<EndOf<D>> {
        let mut this = self.project();
        loop {
            if let Some(future) = this.future.as_mut().as_pin_mut() {
                let answer = ready!(future.poll(link.context()));
                this.future.set(None);
                this.exchange.fill(Exchange::Answer(answer));
            }
            let question = match ready!(link.host_with_ticks(this.dialogue.as_mut(), this.exchange))
            {
                Outcome::Ret(question) => question,
                Outcome::Raise(end) => return Poll::Ready(end),
            };
            // SAFETY: the answerer is not moved. The last future is gone, so none borrows it.
            let answerer = unsafe { &raw mut this.lender.as_mut().get_unchecked_mut().answerer };
            this.future.set(Some((this.call)(answerer, question)));
        }
    }
}
