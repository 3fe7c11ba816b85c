//! The reference's function types and declared operations, on the coroutine.

use std::rc::Rc;

use gml::ErasedLocal;
pub use gml::prelude::*;

/// A →_Δ B
pub type Function<A, B, X> = Rc<dyn Fn(A) -> ErasedLocal<'static, u64, B, X>>;

pub fn function<A, B, X, C>(lambda: impl Fn(A) -> C + 'static) -> Function<A, B, X>
where
    C: Computation<u64, B, X> + 'static,
{
    Rc::new(move |argument| lambda(argument).erase_local())
}

pub fn echo(n: u64) -> impl Computation<u64, Never, Guarded<u64>> {
    gml! { raises [guarded next]; put(n) & raise next(succ(n)) }
}

pub fn countdown(n: u64) -> impl Computation<u64, (), Guarded<u64>> {
    gml! {
        raises [guarded next];
        if n == 0 { ret () } else { put(n) & raise next(n - 1) }
    }
}

pub fn halve(n: u64) -> impl Computation<u64, u64, Guarded<u64>> {
    gml! {
        raises [guarded odd];
        yield n;
        yield n / 2;
        if n % 2 == 1 { raise odd(n / 2) } else { ret (n / 2) }
    }
}
