//! One error for `wait(future.await)`, where rustc would give three that do not say what to write.

use core::future::Ready;

use super::ladder::Ladder;
use super::sources::{Decoy, NoTypeHasThis, Real};
use super::unrun::Accepted;
use crate::frame::Wait;

/// Starts the question whether `written` is gml's `wait`, as [`compare`](super::compare) does for `Err`.
#[inline(always)]
pub fn compare_with_wait<W, R, Y, F: IntoFuture>(
    _written: &W,
    _real: R,
) -> Ladder<Waits<W, R, Y, F>, 0>
where
    R: FnOnce(F) -> Wait<Y, F::IntoFuture>,
{
    Ladder::FIRST
}

pub struct Waits<W, R, Y, F>(W, R, Y, F);

impl<R, Y, F> Ladder<Waits<R, R, Y, F>, 0> {
    #[inline(always)]
    pub fn argument_for_gml(&self) -> OnlyFutures {
        OnlyFutures
    }
}

// A `wait` of the user's own may take anything.
impl<W, R> Ladder<Waits<W, R, (), Ready<()>>, 1> {
    #[inline(always)]
    pub fn argument_for_gml(&self) -> Accepted {
        Accepted
    }
}

pub struct OnlyFutures;

impl OnlyFutures {
    #[inline(always)]
    pub fn pass<Impl, T: StillAFuture<Impl, Same = U>, U>(self, value: T) -> U {
        value.same()
    }
}

/// `IntoFuture`, with a message. It has two impls for the reason that `Iterable` has.
#[diagnostic::on_unimplemented(
    message = "`wait` takes a future, but this one has been awaited already and is now `{Self}`",
    label = "`wait` does the awaiting",
    note = "remove the `.await`: `guard wait(future)`. A `?` goes after it: `guard wait(future)?`"
)]
pub trait StillAFuture<Impl> {
    type Same;

    fn same(self) -> Self::Same;
}

#[diagnostic::do_not_recommend]
impl<T: IntoFuture> StillAFuture<Real> for T {
    type Same = T;

    #[inline(always)]
    fn same(self) -> T {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<T: NoTypeHasThis> StillAFuture<Decoy> for T {
    type Same = T;

    fn same(self) -> T {
        self
    }
}
