//! Which computations are streams as they are: those whose outcome says nothing.
//!
//! Each condition is a trait of its own, so that a failed one has its own message.

use super::never::{Bang, NeverUnlessBang};
use crate::data::Never;

#[diagnostic::on_unimplemented(
    message = "a computation with the result `{Self}` is not a stream as it is",
    label = "a stream would drop this computation's result",
    note = "choose an adaptor: `.try_outputs()` outputs the error of a `Result<(), E>` last, `.steps()` ends with the outcome, and `.outputs()` drops it"
)]
pub trait NoResult {}

#[diagnostic::on_unimplemented(
    message = "a computation with the exceptions `{Self}` is not a stream as it is",
    label = "a stream would drop this computation's exceptions",
    note = "`handle` them, or choose an adaptor: `.steps()` ends with the outcome, and `.outputs()` drops it"
)]
pub trait NoExceptions {}

#[diagnostic::on_unimplemented(
    message = "`.try_outputs()` and `.try_iter()` need the result `Result<(), E>`, not `{R}`",
    note = "end a `gml!` body with `Ok(())`, or use `.steps()`, which ends with any outcome",
    note = "a `try_stream!` outputs its errors already: use it as it is, or with `.iter()`"
)]
pub trait Fallible<R, E> {}

#[diagnostic::do_not_recommend]
// On `()`, so that this one impl settles an `R` that is still open.
impl<E> Fallible<Result<(), E>, E> for () {}

/// Names `T` in a way that rustc can resolve only after it has looked up methods.
///
/// The problem: if `gml! { 7 }.count()` failed a bound during lookup, rustc would say only that the
/// method's bounds are not met, and leave out the advice of [`NoResult`].
///
/// The trick: `Self` is the type of a literal `0` in the expansion, which stays open until the end of
/// type checking, where it falls back to `i32`. Until then rustc cannot choose between the two impls,
/// so it lets the lookup pass. The bound on `Same` fails afterwards, with its message.
pub trait AfterLookup<T> {
    type Same;
}

impl<T> AfterLookup<T> for i32 {
    type Same = T;
}

// Never chosen. With one impl, rustc would settle the literal's type at once.
impl<T> AfterLookup<T> for u8 {
    type Same = T;
}

/// [`NoResult`] and [`NoExceptions`] together, both checked [`AfterLookup`].
#[diagnostic::on_unimplemented(
    message = "a computation with the result `{R}` is not a stream as it is",
    note = "choose an adaptor: `.steps()` ends with the outcome, and `.outputs()` drops it"
)]
pub trait Streamable<R, X> {}

impl<R, X, Literal> Streamable<R, X> for Literal
where
    Literal: AfterLookup<R> + AfterLookup<X>,
    <Literal as AfterLookup<R>>::Same: NoResult,
    <Literal as AfterLookup<X>>::Same: NoExceptions,
{
}

#[diagnostic::do_not_recommend]
impl NoExceptions for Never {}

#[diagnostic::do_not_recommend]
impl NoResult for () {}

// In edition 2024, the result of a body that never ends falls back to `!`.
#[diagnostic::do_not_recommend]
impl NoResult for Bang {}

#[diagnostic::do_not_recommend]
impl NoResult for NeverUnlessBang {}
