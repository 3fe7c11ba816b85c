//! Which computations are streams as they are: those whose outcome says nothing.

use core::marker::PhantomData;

use crate::Never;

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
    message = "`.try_outputs()` needs the result `Result<(), E>`, not `{R}`",
    note = "end the body with `Ok(())`, or use `.steps()`, which ends with any outcome"
)]
pub trait Fallible<R, E> {}

#[diagnostic::do_not_recommend]
// On `()`, so that this one impl settles an `R` that is still open.
impl<E> Fallible<Result<(), E>, E> for () {}

/// Puts off [`NoResult`] and [`NoExceptions`] until after method lookup, which hides their advice.
///
/// `Self` is the type of a literal `0` in the expansion. With two impls to choose from, `Same` is
/// unknown until that type falls back to `i32`, and a bound on it then fails as an error of its own.
pub trait Later<T> {
    type Same;
}

impl<T> Later<T> for i32 {
    type Same = T;
}

impl<T> Later<T> for u8 {
    type Same = T;
}

#[diagnostic::on_unimplemented(
    message = "a computation with the result `{R}` is not a stream as it is",
    note = "choose an adaptor: `.steps()` ends with the outcome, and `.outputs()` drops it"
)]
pub trait Streams<R, X> {}

impl<R, X, Late> Streams<R, X> for Late
where
    Late: Later<R> + Later<X>,
    <Late as Later<R>>::Same: NoResult,
    <Late as Later<X>>::Same: NoExceptions,
{
}

#[diagnostic::do_not_recommend]
impl NoExceptions for Never {}

#[diagnostic::do_not_recommend]
impl NoResult for () {}

// In edition 2024, the result of a body that never ends falls back to `!`.
#[diagnostic::do_not_recommend]
impl NoResult for Bang {}

// Rust plans to make `Infallible` an alias of `!`. This impl then steps aside and does not overlap.
#[diagnostic::do_not_recommend]
impl NoResult for <Alias<{ Is::<Never>::BANG }> as Distinct>::Never {}

/// `!`, which stable Rust can name only as a return type.
type Bang = <fn() -> ! as Function>::Output;

pub trait Function {
    type Output;
}

impl<T> Function for fn() -> T {
    type Output = T;
}

struct Is<T>(PhantomData<T>);

#[allow(dead_code, reason = "which constant is used depends on the compiler")]
impl Is<Bang> {
    const BANG: bool = true;
}

#[allow(dead_code, reason = "which constant is used depends on the compiler")]
trait Otherwise {
    const BANG: bool = false;
}

impl<T> Otherwise for Is<T> {}

pub struct Alias<const IS_ALIAS: bool>;

pub trait Distinct {
    type Never;
}

impl Distinct for Alias<false> {
    type Never = Never;
}

impl Distinct for Alias<true> {
    type Never = Self;
}
