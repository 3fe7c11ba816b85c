//! Choices that depend on a type, which the macro cannot see.
//!
//! Method lookup makes them: it passes over an inherent impl whose bounds fail, and goes on to a
//! trait, or through `Deref` to the next type.

use core::future::{Ready, ready};
use core::marker::PhantomData;
use core::ops::Deref;

use crate::Finite;
use crate::frame::{Emit, Invariant, Port, Resume, Run};
use crate::operations::Put;

/// A guard that is spelled `put(..)`. If it is gml's own `put`, it costs what `yield` does.
pub struct Operand<C>(pub C);

impl<Y> Operand<Put<Y>> {
    #[inline(always)]
    pub fn choose_for_gml(self) -> Output<Y> {
        Output(self.0.into_value())
    }
}

/// Any other operand is run as it is.
pub trait AnyOperand: Sized {
    /// Chooses that.
    #[inline(always)]
    fn choose_for_gml(self) -> Self {
        self
    }
}

impl<C> AnyOperand for Operand<C> {}

pub struct Output<Y>(Y);

/// Users cannot name this trait, so only these two impls are ever handed a port.
#[diagnostic::on_unimplemented(
    message = "this `put` does not output the body's type `{Y}`",
    note = "`yield v` coerces its value, and `put(v)` does not"
)]
pub trait Start<Y> {
    /// A future of the future that takes the step.
    type Future;

    fn start<X>(self, port: Port<Y, X>) -> Self::Future;
}

impl<Y> Start<Y> for Output<Y> {
    type Future = Emit<Y>;

    #[inline(always)]
    fn start<X>(self, port: Port<Y, X>) -> Emit<Y> {
        port.put(self.0)
    }
}

impl<Y, C: Resume<Yields = Y>> Start<Y> for Operand<C> {
    type Future = Ready<Run<C>>;

    #[inline(always)]
    fn start<X>(self, port: Port<Y, X>) -> Ready<Run<C>> {
        ready(port.run(self.0))
    }
}

impl<Y, X> Port<Y, X> {
    /// Takes a step when awaited twice.
    #[inline(always)]
    pub fn start<S: Start<Y>>(self, chosen: S) -> S::Future {
        chosen.start(self)
    }

    /// Outputs a value when awaited once.
    #[inline(always)]
    pub fn run_put(self, value: Y) -> Run<Put<Y>> {
        self.run(crate::ops::put(value))
    }
}

/// Asks about `T` in turn: rung 0 first, then what it dereferences to.
pub struct Ladder<T, const RUNG: u8>(Invariant<T>);

impl<T> Deref for Ladder<T, 0> {
    type Target = Ladder<T, 1>;

    #[inline(always)]
    fn deref(&self) -> &Ladder<T, 1> {
        &Ladder(PhantomData)
    }
}

impl<T> Deref for Ladder<T, 1> {
    type Target = Ladder<T, 2>;

    #[inline(always)]
    fn deref(&self) -> &Ladder<T, 2> {
        &Ladder(PhantomData)
    }
}

/// Starts a question about a value's type.
#[inline(always)]
pub fn ask<T>(_: &T) -> Ladder<T, 0> {
    Ladder(PhantomData)
}

// `Finite` comes first: a range of an integer type that is still open is `Finite` in any case.
impl<I: Finite> Ladder<I, 0> {
    #[inline(always)]
    pub fn bound(&self) -> Bounded {
        Bounded
    }

    #[inline(always)]
    pub fn must_end(&self) {}
}

impl<I: ExactSizeIterator> Ladder<I, 1> {
    #[inline(always)]
    pub fn bound(&self) -> Bounded {
        Bounded
    }

    #[inline(always)]
    pub fn must_end(&self) {}
}

impl<I> Ladder<I, 2> {
    #[inline(always)]
    pub fn bound(&self) -> Unbounded {
        Unbounded
    }

    pub fn must_end(&self)
    where
        I: Finite,
    {
    }
}

/// An iterator that ends. Code behind its `may_go_on` is dead to the borrow checker and to `Send`.
#[derive(Clone, Copy)]
pub struct Bounded;

impl Bounded {
    #[inline(always)]
    pub fn is_unknown(self) -> bool {
        false
    }

    pub fn may_go_on(self) -> ! {
        unreachable!("called only where `is_unknown` holds")
    }
}

/// An iterator that is not known to end.
#[derive(Clone, Copy)]
pub struct Unbounded;

impl Unbounded {
    #[inline(always)]
    pub fn is_unknown(self) -> bool {
        true
    }

    #[inline(always)]
    pub fn may_go_on(self) {}
}

#[diagnostic::on_unimplemented(
    message = "this operation is never run",
    label = "calling an operation only describes it",
    note = "run it as a guard: `guard put(x);`, `guard tick();`, `guard wait(future);`. `yield x;` is the same as the first"
)]
pub trait NeverRun {}

// A statement such as `put(x);` either drops a computation, or calls a function of the user's.
impl<C: Resume> Ladder<C, 0> {
    pub fn must_be_plain(&self)
    where
        Dropped<C>: NeverRun,
    {
    }
}

/// Fails its bound at once, whatever is still open in `C`.
pub struct Dropped<C>(PhantomData<C>);

impl<T> Ladder<T, 1> {
    #[inline(always)]
    pub fn must_be_plain(&self) {}
}
