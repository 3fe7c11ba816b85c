//! The monads whose computations are sets of results.

use alloc::{collections::BTreeSet, vec::Vec};

use super::engine::{Dialect, Found, Lazy, Search, Thread, lazy_monad, recover};
use super::limit::{Budget, Reader};
use super::monad::unguarded_lap;
use super::{Denotation, GuardedMonad, InterpretAttempt, InterpretChoose, LimitExceeded, Value};
use crate::{Outcome, Sum};

/// X + 1: at most one result. Iteration is total, and a loop that never ends has no result.
#[derive(Debug, Clone, Copy)]
pub enum Maybe {}

/// P X: any set of results. Iteration is total, by least fixpoints.
#[derive(Debug, Clone, Copy)]
pub enum Powerset {}

/// P⁺X: a set of at least one result.
///
/// A computation is guarded in an exit if it can also avoid it. So iteration is partial, and its
/// guard is [`attempt`](super::attempt).
#[derive(Debug, Clone, Copy)]
pub enum NonEmptyPowerset {}

impl GuardedMonad for Maybe {
    const TAKES_SHORTCUTS: bool = true;

    lazy_monad!();
}

impl GuardedMonad for Powerset {
    const TAKES_SHORTCUTS: bool = true;

    lazy_monad!();
}

impl GuardedMonad for NonEmptyPowerset {
    const TAKES_SHORTCUTS: bool = true;

    lazy_monad!();
}

impl InterpretChoose for NonEmptyPowerset {
    fn choose<T: Value>(options: impl Iterator<Item = T> + 'static) -> Self::Of<T> {
        let mut options = options.peekable();
        assert!(
            options.peek().is_some(),
            "`choose` needs at least one option in `NonEmptyPowerset`"
        );
        Lazy::choose(options)
    }
}

impl InterpretAttempt for NonEmptyPowerset {
    fn attempt() -> Self::Of<Sum<(), ()>> {
        Lazy::choose([Sum::Inl(()), Sum::Inr(())].into_iter())
    }
}

impl<R: Value + Ord> Denotation<Maybe, R> {
    /// The result, as a set that is empty if the computation fails or goes round for ever.
    ///
    /// # Errors
    ///
    /// If exploring it passes the [limit](Self::with_limit).
    pub fn results(&self) -> Result<BTreeSet<R>, LimitExceeded> {
        least_fixpoint(self.thread(), self.limit)
    }
}

impl<R: Value + Ord> Denotation<Powerset, R> {
    /// All the results.
    ///
    /// # Errors
    ///
    /// If exploring them passes the [limit](Self::with_limit).
    pub fn results(&self) -> Result<BTreeSet<R>, LimitExceeded> {
        least_fixpoint(self.thread(), self.limit)
    }
}

impl<R: Value + Ord> Denotation<NonEmptyPowerset, R> {
    /// All the results. There is at least one.
    ///
    /// # Errors
    ///
    /// If exploring them passes the [limit](Self::with_limit).
    ///
    /// # Panics
    ///
    /// If there is none, which takes an unguarded lap given to [`GuardedMonad::iterate`].
    pub fn results(&self) -> Result<BTreeSet<R>, LimitExceeded> {
        let results = least_fixpoint(self.thread(), self.limit)?;
        if results.is_empty() {
            unguarded_lap();
        }
        Ok(results)
    }
}

/// The results that some finite run reaches, with each loop state explored once.
fn least_fixpoint<R: Value + Ord>(
    start: Thread,
    limit: usize,
) -> Result<BTreeSet<R>, LimitExceeded> {
    let mut budget = Budget::new(limit, Reader::Search);
    let mut search = Search::new(Dialect::LEAST_FIXPOINTS);
    search.push(start);
    let mut heads = 0;
    // Sorting waits until the end, since an endless search has no use for it.
    let mut results = Vec::new();
    while let Some(found) = search.next(&mut budget)? {
        match found {
            Found::Done(outcome) => {
                let Outcome::Ret(result) = recover::<Outcome<R>>(outcome);
                results.push(result);
            }
            Found::Head(head) if head.number(heads, &mut budget) == heads => {
                heads += 1;
                search.put_off(head, &mut budget)?;
            }
            Found::Head(_) => {}
            Found::Put(..) => unreachable!("a set of results has no outputs"),
        }
    }
    Ok(results.into_iter().collect())
}
