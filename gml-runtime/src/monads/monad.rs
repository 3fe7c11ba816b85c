//! The interface that the generic semantics asks of a monad.

use core::cmp::Ordering;

use super::states::{Recognition, iterate_by_order};
use crate::Sum;

/// What a monad can carry: a continuation may run later, and more than once.
pub trait Value: Clone + 'static {}

impl<T: Clone + 'static> Value for T {}

/// How to compare a loop's states, where their type is `Ord`, or `Hash` and `Eq`.
///
/// States that compare equal are taken to behave alike. Without an order, a least fixpoint cannot
/// recognise a state that it has already explored.
pub type StateOrder<S> = Option<fn(&S, &S) -> Ordering>;

/// A monad with guarded iteration.
///
/// Below, `η` is [`unit`](Self::unit), `f*(m)` is [`bind(m, f)`](Self::bind), `f†(s)` is
/// [`iterate(s, order, f)`](Self::iterate), and `M h` is `(η ∘ h)*`.
///
/// # Monad laws
///
/// `η* = id`, `f* ∘ η = f` and `(f* ∘ g)* = f* ∘ g*`.
///
/// # Guardedness
///
/// Each monad says which functions `f : X → M(Y + Z)` are *guarded* in the summand `Z`. The check
/// in `gml!` is sound for any such notion that obeys these axioms.
///
/// | Axiom | Statement |
/// |---|---|
/// | (trv) | `M inl ∘ f` is guarded in `Z` |
/// | (sum) | if `f` and `g` are guarded, so is `[f, g]` |
/// | (cmp) | if `f` and `g` are guarded, so is `[g, h]* ∘ f`, for any `h` |
/// | (str) | if `f` is guarded, it stays so when a value is paired with its results |
///
/// The least notion is *vacuous* guardedness: `f` never gives a `Z`. Every monad has it. The
/// greatest is *total* guardedness: every `f` is guarded.
///
/// # Laws of iteration
///
/// For `f : X → M(Y + X)` guarded in `X`:
///
/// | Law | Statement |
/// |---|---|
/// | fixpoint | `f† = [η, f†]* ∘ f` |
/// | naturality | `g* ∘ f† = ([M inl ∘ g, η ∘ inr]* ∘ f)†` |
/// | codiagonal | `(M[id, inr] ∘ f)† = f††`, for `f : X → M((Y + X) + X)` guarded in both `X` |
/// | uniformity | `f ∘ h = M(id + h) ∘ g` implies `f† ∘ h = g†` |
/// | strength | pairing `w` with the results of `f†` is the same as carrying `w` in the state |
///
/// The semantics needs only the first (a *guarded pre-iterative* monad). With all five the monad is
/// *guarded Elgot*, as those of this module are.
pub trait GuardedMonad: Sized + 'static {
    /// The computations with results in `T`.
    type Of<T: Value>: Value;

    /// The computation that gives `value` and does nothing else.
    fn unit<T: Value>(value: T) -> Self::Of<T>;

    /// Runs `first`, then `next` on each of its results.
    fn bind<T: Value, U: Value>(
        first: Self::Of<T>,
        next: impl Fn(T) -> Self::Of<U> + 'static,
    ) -> Self::Of<U>;

    /// Runs `lap` from `start`, and again on each `Inr` state, until it gives an `Inl` result.
    ///
    /// `lap` must be guarded in `Inr`, as every lap from `gml!` is. An implementation may panic on
    /// one that is not.
    fn iterate<S: Value, T: Value>(
        start: S,
        order: StateOrder<S>,
        lap: impl Fn(S) -> Self::Of<Sum<T, S>> + 'static,
    ) -> Self::Of<T>;

    /// Whether the expansion may call `next` itself, in place of `bind(unit(v), next)`, and take
    /// `tick` for the unit. It is faster, but branches then take their turns in another order, so it
    /// is for the built-in monads that are read only as sets.
    #[doc(hidden)]
    const TAKES_SHORTCUTS: bool = false;

    /// `iterate` as the expansion calls it: `split` tells a lap's result from its next state.
    #[doc(hidden)]
    fn iterate_for_gml<S: Value, E: Value, T: Value>(
        start: S,
        recognition: Recognition<S>,
        lap: impl Fn(S) -> Self::Of<E> + 'static,
        split: fn(E) -> Sum<T, S>,
    ) -> Self::Of<T> {
        let lap = move |state| map::<Self, _, _>(lap(state), split);
        iterate_by_order::<Self, S, T>(start, recognition.order, || recognition.new_table(), lap)
    }
}

/// Applies a plain function to each result.
pub(super) fn map<M: GuardedMonad, T: Value, U: Value>(
    computation: M::Of<T>,
    function: impl Fn(T) -> U + 'static,
) -> M::Of<U> {
    M::bind(computation, move |value| M::unit(function(value)))
}

/// What a monad does on finding that the caller of `iterate` broke its promise.
pub(super) fn unguarded_lap() -> ! {
    panic!("unguarded lap: `iterate` was given a lap that can go round without this monad's guard")
}
