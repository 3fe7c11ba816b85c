//! The coalgebraic resumption monad transformer.

use alloc::{boxed::Box, rc::Rc};
use core::{cmp::Ordering, marker::PhantomData};

use super::engine::{
    Continuation, Erased, Event, Lazy, LoopBody, Term, Thread, erase, lazy_monad, recover,
};
use super::limit::{Budget, Reader, within_limit};
use super::monad::map;
use super::states::{StateTable, Table, iterate_by_order};
use super::{
    DEFAULT_LIMIT, GuardedMonad, InterpretChoose, InterpretFail, InterpretPut, InterpretToss,
    StateOrder, Value,
};
use crate::{Never, Sum};

/// νγ. M(X + A × γ): an effect of the base monad `M`, then a result, or an output and so on.
///
/// A computation is guarded in an exit if it makes an output before it takes that exit, and a guarded
/// loop has exactly one fixpoint. It has `put`, and whichever of `toss`, `choose` and `fail` the base
/// has. A base needs no loops of its own: vacuous guardedness will do.
#[derive(Debug, Clone, Copy)]
pub struct Resumption<M, A>(Never, PhantomData<(M, A)>);

impl<M: GuardedMonad, A: Value> GuardedMonad for Resumption<M, A> {
    lazy_monad!();
}

/// X + A × γ.
type Layer<M, A, T> = Sum<T, (A, Lazy<Resumption<M, A>, T>)>;

impl<M: GuardedMonad, A: Value> Resumption<M, A> {
    /// Runs a computation of the base monad, with no output.
    pub fn lift<T: Value>(base: M::Of<T>) -> <Self as GuardedMonad>::Of<T> {
        Lazy::new(Term::Lift(erase(map::<M, T, Erased>(base, erase))))
    }

    /// Unfolds one layer, in the base monad: `Inl` a result, or `Inr` an output and what follows it.
    ///
    /// ```
    /// use gml::Sum;
    /// use gml::monads::{InterpretPut, Outputs};
    ///
    /// let Sum::Inr((output, rest)) = Outputs::out(Outputs::put('a')) else { panic!() };
    /// assert_eq!(output, 'a');
    /// assert!(matches!(Outputs::out(rest), Sum::Inl(())));
    /// ```
    ///
    /// # Panics
    ///
    /// If a recursion with no operation in it passes [`DEFAULT_LIMIT`]. A lap that goes round
    /// without an output is left to the base's `iterate`, which may panic.
    pub fn out<T: Value>(computation: <Self as GuardedMonad>::Of<T>) -> M::Of<Layer<M, A, T>> {
        map::<M, _, _>(unfold::<M>(computation.into_term()), |layer| match layer {
            Sum::Inl(result) => Sum::Inl(recover::<T>(result)),
            Sum::Inr((output, next)) => {
                let rest = Lazy::new(Term::Unit(erase(())).then(next));
                Sum::<T, (A, Lazy<Self, T>)>::Inr((recover(output), rest))
            }
        })
    }
}

type ErasedLayer = Sum<Erased, (Erased, Continuation)>;

fn unfold<M: GuardedMonad>(term: Term) -> M::Of<ErasedLayer> {
    let mut budget = Budget::new(DEFAULT_LIMIT, Reader::Out);
    let mut thread = Thread::new(term);
    loop {
        match within_limit(thread.advance(&mut budget)) {
            Event::Paused(paused) => thread = paused,
            Event::Done(result) => return M::unit::<ErasedLayer>(Sum::Inl(result)),
            Event::Put(output, next) => return M::unit::<ErasedLayer>(Sum::Inr((output, next))),
            Event::Lift(base, context) => {
                return M::bind(recover::<M::Of<Erased>>(base), move |value: Erased| {
                    unfold::<M>(Term::Unit(value).then(context.next.clone()))
                });
            }
            Event::Head(head) => {
                let exit = head.activation.exit.clone();
                let start = LoopState { body: head.activation.body.clone(), value: head.state };
                return M::bind(unfold_loop::<M>(start), move |layer| match layer {
                    Sum::Inl(result) => unfold::<M>(Term::Unit(result).then(exit.clone())),
                    Sum::Inr((output, next)) => {
                        let next = Continuation::then(next, exit.clone());
                        M::unit::<ErasedLayer>(Sum::Inr((output, next)))
                    }
                });
            }
            Event::Failed | Event::Choose(..) => unreachable!("a resumption lifts its choices"),
        }
    }
}

/// A state with its loop, since a `StateOrder` can capture nothing.
#[derive(Clone)]
struct LoopState {
    body: Rc<dyn LoopBody>,
    value: Erased,
}

impl LoopState {
    fn compare(&self, other: &Self) -> Ordering {
        let ordering = self.body.compare(&self.value, &other.value);
        ordering.expect("only the states of one ordered loop are compared")
    }
}

struct LoopStates(Table<Erased>);

impl StateTable<LoopState> for LoopStates {
    fn number(&mut self, state: LoopState, fresh: usize) -> usize {
        self.0.number(state.value, fresh)
    }
}

/// The laps before the first output are a loop in the base. A guarded loop has only one of them.
fn unfold_loop<M: GuardedMonad>(start: LoopState) -> M::Of<ErasedLayer> {
    let order: StateOrder<LoopState> = start.body.is_ordered().then_some(LoopState::compare);
    let body = start.body.clone();
    let table = || Some(Box::new(LoopStates(body.new_table()?)) as _);
    iterate_by_order::<M, LoopState, ErasedLayer>(
        start,
        order,
        table,
        |LoopState { body, value }| {
            map::<M, ErasedLayer, _>(unfold::<M>(body.lap(value)), move |layer| match layer {
                Sum::Inl(end) => match body.split(end) {
                    Sum::Inl(result) => Sum::Inl(ErasedLayer::Inl(result)),
                    Sum::Inr(value) => {
                        let body = body.clone();
                        Sum::Inr(LoopState { body, value })
                    }
                },
                Sum::Inr((output, next)) => {
                    let next = next.then(later_laps(body.clone()));
                    Sum::Inl(ErasedLayer::Inr((output, next)))
                }
            })
        },
    )
}

/// [η, f†].
fn later_laps(body: Rc<dyn LoopBody>) -> Continuation {
    Continuation::Call(Rc::new(move |end| match body.split(end) {
        Sum::Inl(result) => Term::Unit(result),
        Sum::Inr(state) => Term::Iterate(body.clone(), state),
    }))
}

impl<M: GuardedMonad, A: Value> InterpretPut for Resumption<M, A> {
    type Output = A;

    fn put(output: A) -> Self::Of<()> {
        Lazy::new(Term::Put(erase(output)))
    }
}

#[diagnostic::do_not_recommend]
impl<M: InterpretToss, A: Value> InterpretToss for Resumption<M, A> {
    fn toss() -> Self::Of<bool> {
        Self::lift(M::toss())
    }
}

#[diagnostic::do_not_recommend]
impl<M: InterpretChoose, A: Value> InterpretChoose for Resumption<M, A> {
    fn choose<T: Value>(options: impl Iterator<Item = T> + 'static) -> Self::Of<T> {
        Self::lift(M::choose(options))
    }
}

#[diagnostic::do_not_recommend]
impl<M: InterpretFail, A: Value> InterpretFail for Resumption<M, A> {
    fn fail<T: Value>() -> Self::Of<T> {
        Self::lift(M::fail::<T>())
    }
}
