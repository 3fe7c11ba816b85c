//! Giving `guard put(v)` the speed of `yield v`, where `put` is gml's own.
//!
//! The macro cannot see whose `put` it is. Method lookup can: an inherent method wins over a trait's.

use core::future::{Ready, ready};

use crate::frame::{Emit, Port, Put, Resume, Run};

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
    type Future = Ready<Run<Y, C>>;

    #[inline(always)]
    fn start<X>(self, port: Port<Y, X>) -> Ready<Run<Y, C>> {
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
    pub fn run_put(self, value: Y) -> Run<Y, Put<Y>> {
        self.run(crate::ops::put(value))
    }
}
