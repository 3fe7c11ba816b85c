//! Names for implementing one trait for both of Rust's empty types, `!` and `Infallible`.
//!
//! The problem: Rust plans to make `Infallible` an alias of `!`. Two plain impls would then overlap,
//! and this crate would stop compiling. The trick: ask the compiler whether the two are one type, and
//! if they are, give the second impl to a type that nobody uses.

use core::marker::PhantomData;

use crate::data::Never;

/// `!`, which stable Rust can name only as a return type.
pub(crate) type Bang = <fn() -> ! as Function>::Output;

/// `Never` while that differs from `!`, and an unused type once they are the same.
pub(super) type NeverUnlessBang = <NeverIsBang<{ Type::<Never>::IS_BANG }> as Choose>::Type;

pub trait Function {
    type Output;
}

impl<T> Function for fn() -> T {
    type Output = T;
}

/// Compares `T` with `!`: an inherent constant wins over a trait's, and only `!` has the inherent one.
struct Type<T>(PhantomData<T>);

#[allow(dead_code, reason = "which constant is used depends on the compiler")]
impl Type<Bang> {
    const IS_BANG: bool = true;
}

#[allow(dead_code, reason = "which constant is used depends on the compiler")]
trait AnyOtherType {
    const IS_BANG: bool = false;
}

impl<T> AnyOtherType for Type<T> {}

pub struct NeverIsBang<const ANSWER: bool>;

/// An `if` between types.
pub trait Choose {
    type Type;
}

impl Choose for NeverIsBang<false> {
    type Type = Never;
}

impl Choose for NeverIsBang<true> {
    type Type = Self;
}
