//! Forms that take or give plain values, with traits that exist for their error messages.

use core::ops::ControlFlow;
use core::task::Poll;

use super::ladder::Ladder;
use crate::Sum;
use crate::coroutine::Bang;

#[diagnostic::on_unimplemented(
    message = "`{Self}` has no `inl` and `inr`",
    label = "`case` takes a `Sum` or a `bool`",
    note = "take other types apart with `match`"
)]
pub trait TwoSided {
    type Left;
    type Right;

    fn side(&self) -> Sum<&Self::Left, &Self::Right>;
}

impl<A, B> TwoSided for Sum<A, B> {
    type Left = A;
    type Right = B;

    #[inline(always)]
    fn side(&self) -> Sum<&A, &B> {
        match self {
            Sum::Inl(left) => Sum::Inl(left),
            Sum::Inr(right) => Sum::Inr(right),
        }
    }
}

/// 2 is 1 + 1, with `true` on the left.
impl TwoSided for bool {
    type Left = ();
    type Right = ();

    #[inline(always)]
    fn side(&self) -> Sum<&(), &()> {
        if *self { Sum::Inl(&()) } else { Sum::Inr(&()) }
    }
}

/// A value that never comes is of any type.
#[diagnostic::do_not_recommend]
impl TwoSided for Bang {
    type Left = ();
    type Right = ();

    fn side(&self) -> Sum<&(), &()> {
        *self
    }
}

// A type that is still open fits the first rung, and so becomes a sum.
impl<A, B> Ladder<Sum<A, B>, 0> {
    #[inline(always)]
    pub fn sum_if_open_for_gml(&self) {}
}

impl<T> Ladder<T, 1> {
    #[inline(always)]
    pub fn sum_if_open_for_gml(&self) {}
}

macro_rules! through_references {
    ($($reference:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: TwoSided> TwoSided for $reference {
            type Left = T::Left;
            type Right = T::Right;

            #[inline(always)]
            fn side(&self) -> Sum<&T::Left, &T::Right> {
                T::side(self)
            }
        }
    )*};
}

through_references!(&T, &mut T);

/// The field that a `case` looks at. No reference may point into a packed struct, so a sum is copied if it can
/// be: method lookup tries this trait before [`ByReference`].
pub trait ByCopy: Sized {
    #[inline(always)]
    fn field_for_gml(self) -> Self {
        self
    }
}

impl<A: Copy, B: Copy> ByCopy for Sum<A, B> {}

pub trait ByReference {
    #[inline(always)]
    fn field_for_gml(&self) -> &Self {
        self
    }
}

impl<T: ?Sized> ByReference for T {}

/// What a `case` matches on if its arms bind nothing.
#[inline(always)]
pub fn side<T: TwoSided<Left = A, Right = B>, A, B>(value: &T) -> Sum<&A, &B> {
    value.side()
}

#[diagnostic::on_unimplemented(
    message = "`yield` gives `()`, not `{Self}`: the consumer of a stream cannot reply",
    label = "this `yield` only outputs",
    note = "write `yield x;`, and take the reply from a channel or a stream: `let reply = replies.recv().await;`",
    note = "or make the body a dialogue, with the header `asks Question => Answer;` and `let reply = guard ask(x);`"
)]
pub trait Reply {
    fn none() -> Self;
}

#[diagnostic::do_not_recommend]
impl Reply for () {
    #[inline(always)]
    fn none() {}
}

/// The value of `let reply: T = yield x`.
#[inline(always)]
pub fn reply<T: Reply>((): ()) -> T {
    T::none()
}

#[diagnostic::on_unimplemented(
    message = "this `?` has nowhere to send its error: the body has no result",
    label = "`?` leaves a `gml!` body with its result, which here is `{Self}`",
    note = "to output the error as the stream's last item, use `try_stream!` in place of `gml!`",
    note = "to end with it, start the body with `returns Result<(), E>;` and finish it with `Ok(())`"
)]
pub trait HoldsError {}

#[diagnostic::do_not_recommend]
impl<T, E> HoldsError for Result<T, E> {}
#[diagnostic::do_not_recommend]
impl<T> HoldsError for Option<T> {}
#[diagnostic::do_not_recommend]
impl<B, C> HoldsError for ControlFlow<B, C> {}
#[diagnostic::do_not_recommend]
impl<T> HoldsError for Poll<T> {}

impl<R> Ladder<R, 0> {
    /// Stands at the `?` of a body whose result is left to inference.
    #[inline(always)]
    pub fn must_hold_error(self)
    where
        R: HoldsError,
    {
    }
}
