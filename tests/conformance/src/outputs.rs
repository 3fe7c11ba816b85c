//! The reference's function types and declared operations, in the monad `Outputs`.

pub use gml::monads::Outputs;

/// Defines them in any monad with outputs.
macro_rules! prelude {
    ($monad:ty) => {
        pub use gml::prelude::*;

        type Meaning<B, X> = gml::monads::Denotation<$monad, B, X>;

        /// A →_Δ B
        pub type Function<A, B, X> = std::rc::Rc<dyn Fn(A) -> Meaning<B, X>>;

        pub fn function<A, B, X, C>(lambda: impl Fn(A) -> C + 'static) -> Function<A, B, X>
        where
            B: Clone + 'static,
            X: Clone + 'static,
            C: Into<Meaning<B, X>>,
        {
            std::rc::Rc::new(move |argument| lambda(argument).into())
        }

        pub fn echo(n: u64) -> Meaning<Never, Guarded<u64>> {
            gml! { monad $monad; raises [guarded next]; put(n) & raise next(succ(n)) }
        }

        pub fn countdown(n: u64) -> Meaning<(), Guarded<u64>> {
            gml! {
                monad $monad;
                raises [guarded next];
                if n == 0 { ret () } else { put(n) & raise next(n - 1) }
            }
        }

        pub fn halve(n: u64) -> Meaning<u64, Guarded<u64>> {
            gml! {
                monad $monad;
                raises [guarded odd];
                yield n;
                yield n / 2;
                if n % 2 == 1 { raise odd(n / 2) } else { ret (n / 2) }
            }
        }
    };
}

pub(crate) use prelude;

prelude!(Outputs<u64>);
