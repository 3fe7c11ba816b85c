//! The reference's function types and declared operations, in the monad `Outputs`.

use std::rc::Rc;

use gml::monads::Denotation;
pub use gml::monads::Outputs;
pub use gml::prelude::*;

type Meaning<B, X> = Denotation<Outputs<u64>, B, X>;

/// A →_Δ B
pub type Function<A, B, X> = Rc<dyn Fn(A) -> Meaning<B, X>>;

pub fn function<A, B, X, C>(lambda: impl Fn(A) -> C + 'static) -> Function<A, B, X>
where
    B: Clone + 'static,
    X: Clone + 'static,
    C: Into<Meaning<B, X>>,
{
    Rc::new(move |argument| lambda(argument).into())
}

pub fn echo(n: u64) -> Meaning<Never, Guarded<u64>> {
    gml! { monad Outputs<u64>; raises [guarded next]; put(n) & raise next(succ(n)) }
}

pub fn countdown(n: u64) -> Meaning<(), Guarded<u64>> {
    gml! {
        monad Outputs<u64>;
        raises [guarded next];
        if n == 0 { ret () } else { put(n) & raise next(n - 1) }
    }
}

pub fn halve(n: u64) -> Meaning<u64, Guarded<u64>> {
    gml! {
        monad Outputs<u64>;
        raises [guarded odd];
        yield n;
        yield n / 2;
        if n % 2 == 1 { raise odd(n / 2) } else { ret (n / 2) }
    }
}
