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
    Asks, DEFAULT_LIMIT, Functor, GuardedMonad, Identity, InterpretAsk, InterpretChoose,
    InterpretFail, InterpretPut, InterpretToss, Puts, StateOrder, Value,
};
use crate::{Never, Sum};

/// νγ. M(X + Σγ): an effect of the base monad `M`, then a result, or an operation of `F` and so on.
///
/// A computation is guarded in an exit if it performs an operation of the [`Functor`] `F` before it
/// takes that exit, and a guarded loop has exactly one fixpoint. It also has whichever of `toss`,
/// `choose` and `fail` the base has. A base needs no loops of its own: vacuous guardedness will do.
#[derive(Debug, Clone, Copy)]
pub struct GeneralResumption<M, F>(Never, PhantomData<(M, F)>);

/// νγ. M(X + A × γ): resumptions whose one operation is `put`.
pub type Resumption<M, A> = GeneralResumption<M, Puts<A>>;

/// νγ. X + Y × γ + Q × γᴬ: the denotations of dialogues, which `put` and `ask` guard.
///
/// `GeneralResumption<M, Asks<Q, A, Y>>` is the same over another base.
pub type Dialogues<Q, A, Y> = GeneralResumption<Identity, Asks<Q, A, Y>>;

impl<M: GuardedMonad, F: Functor> GuardedMonad for GeneralResumption<M, F> {
    lazy_monad!();
}

/// X + Σγ.
type Layer<M, F, T> = Sum<T, <F as Functor>::Of<Lazy<GeneralResumption<M, F>, T>>>;

impl<M: GuardedMonad, F: Functor> GeneralResumption<M, F> {
    /// Runs a computation of the base monad, which guards nothing.
    pub fn lift<T: Value>(base: M::Of<T>) -> <Self as GuardedMonad>::Of<T> {
        Lazy::new(Term::Lift(erase(map::<M, T, Erased>(base, erase))))
    }

    /// Unfolds one layer, in the base monad: `Inl` a result, or `Inr` an operation and what follows it.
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
    /// without an operation is left to the base's `iterate`, which may panic.
    pub fn out<T: Value>(computation: <Self as GuardedMonad>::Of<T>) -> M::Of<Layer<M, F, T>> {
        map::<M, _, Layer<M, F, T>>(unfold::<M>(computation.into_term()), |layer| match layer {
            Sum::Inl(result) => Sum::Inl(recover::<T>(result)),
            Sum::Inr((operation, next)) => {
                let rest = move |reply| Lazy::new(Term::Unit(reply).then(next.clone()));
                Sum::Inr(F::map::<Erased, Lazy<Self, T>>(F::replay_for_gml(operation), rest))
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
            Event::Put(operation, next) => {
                return M::unit::<ErasedLayer>(Sum::Inr((operation, next)));
            }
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
                    Sum::Inr((operation, next)) => {
                        let next = Continuation::then(next, exit.clone());
                        M::unit::<ErasedLayer>(Sum::Inr((operation, next)))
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

/// The laps before the first operation are a loop in the base. A guarded loop has only one of them.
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
                Sum::Inr((operation, next)) => {
                    let next = next.then(later_laps(body.clone()));
                    Sum::Inl(ErasedLayer::Inr((operation, next)))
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

impl<M: GuardedMonad, Q: Value, A: Value, Y: Value> InterpretPut
    for GeneralResumption<M, Asks<Q, A, Y>>
{
    type Output = Y;

    fn put(output: Y) -> Self::Of<()> {
        Asks::<Q, A, Y>::record_for_gml(Sum::Inl((output, ())))
    }
}

impl<M: GuardedMonad, Q: Value, A: Value, Y: Value> InterpretAsk
    for GeneralResumption<M, Asks<Q, A, Y>>
{
    type Question = Q;
    type Answer = A;

    fn ask(question: Q) -> Self::Of<A> {
        Asks::<Q, A, Y>::record_for_gml::<Self, A>(Sum::Inr((question, Rc::new(|answer| answer))))
    }
}

#[diagnostic::do_not_recommend]
impl<M: InterpretToss, F: Functor> InterpretToss for GeneralResumption<M, F> {
    fn toss() -> Self::Of<bool> {
        Self::lift(M::toss())
    }
}

#[diagnostic::do_not_recommend]
impl<M: InterpretChoose, F: Functor> InterpretChoose for GeneralResumption<M, F> {
    fn choose<T: Value>(options: impl Iterator<Item = T> + 'static) -> Self::Of<T> {
        Self::lift(M::choose(options))
    }
}

#[diagnostic::do_not_recommend]
impl<M: InterpretFail, F: Functor> InterpretFail for GeneralResumption<M, F> {
    fn fail<T: Value>() -> Self::Of<T> {
        Self::lift(M::fail::<T>())
    }
}
