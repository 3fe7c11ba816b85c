//! The pause that a lazy tick has left due.

use core::mem;
use core::pin::Pin;
use core::task::{Context, Poll};

use super::sources::{Decoy, NoTypeHasThis, Real};
use crate::frame::wake;

/// Is pending once, and wakes its task at once. The consumer takes that for a wait, and refills the fuel.
#[inline(always)]
pub fn pause() -> Pause {
    Pause { is_over: false }
}

pub struct Pause {
    is_over: bool,
}

impl Future for Pause {
    type Output = ();

    #[inline(always)]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<()> {
        if mem::replace(&mut self.is_over, true) {
            return Poll::Ready(());
        }
        wake(context.waker());
        Poll::Pending
    }
}

/// What `.await` does first, done before the pause.
// Inlined and not optimised, it would leave copies of each future in the body's stack frame.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn into_future<Impl, T: Awaitable<Impl, Future = F>, F>(operand: T) -> F {
    operand.future()
}

/// `IntoFuture`, with one error. It has two impls for the reason that `Iterable` has.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a future",
    label = "`.await` takes a future",
    note = "an operation takes `guard` and no `.await`: `guard ask(question)`, `guard put(x)`, `guard wait(future)`",
    note = "a computation or a dialogue takes `run` and no `.await`: `run computation`",
    note = "if this is the result already, remove the `.await`"
)]
pub trait Awaitable<Impl> {
    type Future;

    fn future(self) -> Self::Future;
}

#[diagnostic::do_not_recommend]
impl<T: IntoFuture> Awaitable<Real> for T {
    type Future = T::IntoFuture;

    #[inline(always)]
    fn future(self) -> T::IntoFuture {
        self.into_future()
    }
}

#[diagnostic::do_not_recommend]
impl<T: NoTypeHasThis> Awaitable<Decoy> for T {
    type Future = T;

    fn future(self) -> T {
        self
    }
}
