//! Countably branching processes.

use alloc::{collections::BTreeSet, rc::Rc};
use core::{cell::Cell, fmt, iter::FusedIterator, marker::PhantomData};

use super::bases::BuiltIn;
use super::engine::{Dialect, Found, Invariant, Search, Thread, recover};
use super::limit::{Budget, Reader};
use super::{CountablePowerset, Denotation, LimitExceeded, MoreReaders, Resumption, Value};
use crate::{Never, Outcome};

/// νγ. P_ω₁(X + A × γ): processes that may have endlessly many moves.
///
/// Iteration is total, so `tick` is the unit. A loop guarded by `put` still has only one fixpoint.
pub type CountableProcess<A> = Resumption<CountablePowerset, A>;

/// One thing that a process can do next.
#[derive(Debug)]
pub enum Move<A, R = (), X = Never> {
    /// It makes an output, and then has these moves.
    Output(A, Moves<A, R, X>),
    /// It ends.
    Done(Outcome<R, X>),
}

/// The moves of a [`CountableProcess`] or a [`Process`](super::Process), from [`Denotation::moves`].
#[must_use = "moves are found only on demand"]
pub struct Moves<A, R = (), X = Never> {
    search: Search,
    limit: usize,
    /// The loop heads that this state has reached without an output.
    visited: BTreeSet<usize>,
    /// Shared with all states of the process, since they share the loops that they are in.
    heads_numbered: Rc<Cell<usize>>,
    types: Invariant<(A, R, X)>,
}

impl<A: Value, R: Value, X: Value> Denotation<CountableProcess<A>, R, X> {
    /// The first moves, found on demand.
    ///
    /// The order is fair: every move comes after finitely many others, and may come more than once.
    /// The [limit](Self::with_limit) applies to the search for each one. An `Err` is the last item.
    ///
    /// ```
    /// use gml::Outcome;
    /// use gml::monads::{CountableProcess, Move, choose};
    ///
    /// let any_number = choose::<CountableProcess<()>, _>(0u64..);
    /// assert!(any_number.moves().any(|next| matches!(next, Ok(Move::Done(Outcome::Ret(42))))));
    /// ```
    pub fn moves(&self) -> Moves<A, R, X> {
        Moves::first(self)
    }
}

impl<A: Value, R: Value, X: Value> Moves<A, R, X> {
    pub(super) fn first<B: BuiltIn>(process: &MoreReaders<Resumption<B, A>, R, X>) -> Self {
        Self::new(process.thread(), B::DIALECT, process.limit, Rc::default())
    }

    fn new(
        thread: Thread,
        dialect: Dialect,
        limit: usize,
        heads_numbered: Rc<Cell<usize>>,
    ) -> Self {
        let mut search = Search::new(dialect);
        search.push(thread);
        Self { search, limit, visited: BTreeSet::new(), heads_numbered, types: PhantomData }
    }

    fn find_next(&mut self) -> Result<Option<Move<A, R, X>>, LimitExceeded> {
        let mut budget = Budget::new(self.limit, Reader::Search);
        while let Some(found) = self.search.next(&mut budget)? {
            match found {
                Found::Done(outcome) => return Ok(Some(Move::Done(recover(outcome)))),
                Found::Put(output, next) => {
                    let (thread, dialect) = (Thread::after_put(next), self.search.dialect);
                    let rest = Self::new(thread, dialect, self.limit, self.heads_numbered.clone());
                    return Ok(Some(Move::Output(recover(output), rest)));
                }
                Found::Head(head) => {
                    let fresh = self.heads_numbered.replace(self.heads_numbered.get() + 1);
                    if self.visited.insert(head.number(fresh, &mut budget)) {
                        self.search.push(head.start_lap(&mut budget)?);
                    }
                }
            }
        }
        Ok(None)
    }
}

impl<A: Value, R: Value, X: Value> Iterator for Moves<A, R, X> {
    type Item = Result<Move<A, R, X>, LimitExceeded>;

    fn next(&mut self) -> Option<Self::Item> {
        let found = self.find_next();
        if found.is_err() {
            self.search = Search::new(self.search.dialect);
        }
        found.transpose()
    }
}

impl<A: Value, R: Value, X: Value> FusedIterator for Moves<A, R, X> {}

impl<A, R, X> fmt::Debug for Moves<A, R, X> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Moves").finish_non_exhaustive()
    }
}
