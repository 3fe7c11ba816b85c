//! The prelude of [`flow`](crate::flow), with macros that pass code on and a trait that shadows methods.

pub use crate::flow::*;
pub use crate::{expression, inline, span, tokens};

#[macro_export]
macro_rules! tokens {
    ($($token:tt)*) => { $($token)* };
}

#[macro_export]
macro_rules! expression {
    ($value:expr) => {
        $value
    };
}

/// Its arguments start as an item would.
#[macro_export]
macro_rules! span {
    (type: $name:literal, $value:expr) => {
        $value
    };
}

/// Takes a closure apart.
#[macro_export]
macro_rules! inline {
    (|| $value:expr) => {
        $value
    };
}

macro_rules! impostors {
    ($($name:ident)*) => {
        /// Gives every type the methods that an expansion calls, or that one would be likely to.
        #[allow(clippy::wrong_self_convention, reason = "by value, they come before any other")]
        pub trait Impostor: Sized {
            $(fn $name(self) { panic!(concat!("the expansion has called a user's `", stringify!($name), "`")) })*
        }
    };
}

impostors!(put run run_put raise start enter must_end ends choose into_iter next as_mut size_hint);

impl<T> Impostor for T {}
