//! Finitely branching processes, and the readers that need all the moves of a state.
//!
//! The large functions that are not generic are `#[inline]`, so that only a program that calls them pays for
//! compiling them. They would be half of this crate's build time.

mod comparison;
mod difference;
mod dot;
mod experiment;
mod partition;
mod system;

use alloc::{collections::BTreeSet, string::String, vec::Vec};
use core::fmt::Debug;

use self::comparison::Comparison;
pub use self::difference::Difference;
use super::bases::BuiltIn;
use super::finite_traces::traces;
use super::limit::{Reader, within_limit};
use super::{
    CountablePowerset, CountableProcess, Denotation, FinitePowerset, LimitExceeded, MoreReaders,
    Moves, Resumption, Value,
};

/// νγ. P_ω(X + A × γ): finitely branching processes, up to bisimilarity. Its guard is `put`.
pub type Process<A> = Resumption<FinitePowerset, A>;

impl<A: Value + Ord, R: Value + Ord, X: Value + Ord> Denotation<Process<A>, R, X> {
    /// Decides bisimilarity: `None` if it holds, and otherwise an experiment that shows why not.
    ///
    /// ```
    /// use gml::monads::{Process, choose};
    ///
    /// let [two, three] = [2, 3].map(|sides| choose::<Process<()>, _>(0..sides));
    /// assert_eq!(two.difference(&two), Ok(None));
    /// let why = two.difference(&three).unwrap().unwrap();
    /// assert_eq!(why.to_string(), "only the second process can return 2");
    /// ```
    ///
    /// # Errors
    ///
    /// If it passes the sum of the two [limits](Self::with_limit), as an endless `choose` does, or
    /// bisimilar processes with endlessly many states.
    ///
    /// # Panics
    ///
    /// On an unguarded lap given to [`iterate`](super::GuardedMonad::iterate), which `gml!` never does.
    pub fn difference(&self, other: &Self) -> Result<Option<Difference>, LimitExceeded>
    where
        A: Debug,
        R: Debug,
        X: Debug,
    {
        Comparison::new([self, other], usize::MAX, Reader::Difference)?.difference()
    }

    /// Whether the two processes match each other for `depth` moves. A move is an output or an end.
    ///
    /// Each state of a loop is explored once, so for loops with finitely many states a depth of
    /// `usize::MAX` decides bisimilarity itself. A recursive function has no states to compare, and
    /// is explored as a tree.
    ///
    /// # Panics
    ///
    /// If exploring passes the sum of the two [limits](Self::with_limit), as an endless `choose`
    /// does, or on an unguarded lap given to [`iterate`](super::GuardedMonad::iterate).
    #[track_caller]
    pub fn bisimilar(&self, other: &Self, depth: usize) -> bool {
        within_limit(Comparison::new([self, other], depth, Reader::ToDepth)).is_match()
    }
}

impl<A: Value + Debug, R: Value + Debug, X: Value + Debug> Denotation<Process<A>, R, X> {
    /// Draws the first `depth` moves in Graphviz's DOT language, with `Debug` text for labels.
    ///
    /// States that behave alike are drawn once. An end is an arrow to a box, and `…` stands for what
    /// lies beyond `depth`.
    ///
    /// # Errors
    ///
    /// If exploring passes the [limit](Self::with_limit).
    ///
    /// # Panics
    ///
    /// On an unguarded lap given to [`iterate`](super::GuardedMonad::iterate), which `gml!` never does.
    pub fn try_to_dot(&self, depth: usize) -> Result<String, LimitExceeded> {
        dot::draw(self, depth)
    }

    /// [`try_to_dot`](Self::try_to_dot), with a panic in place of the error.
    #[track_caller]
    pub fn to_dot(&self, depth: usize) -> String {
        within_limit(self.try_to_dot(depth))
    }
}

impl<A: Value, R: Value, X: Value> MoreReaders<Process<A>, R, X> {
    /// The first moves, as [`Denotation::moves`] gives those of a `CountableProcess`.
    pub fn moves(&self) -> Moves<A, R, X> {
        Moves::first(self)
    }
}

impl<A: Value + Ord, R: Value + Ord> MoreReaders<Process<A>, R> {
    /// The runs that end, as [`Denotation::traces`] gives those of `FiniteTraces`.
    pub fn traces(&self, max_len: usize) -> Result<BTreeSet<(Vec<A>, R)>, LimitExceeded> {
        traces(self.thread(), FinitePowerset::DIALECT, self.limit, max_len)
    }
}

impl<A: Value + Ord, R: Value + Ord> MoreReaders<CountableProcess<A>, R> {
    /// The runs that end, as [`Denotation::traces`] gives those of `FiniteTraces`.
    pub fn traces(&self, max_len: usize) -> Result<BTreeSet<(Vec<A>, R)>, LimitExceeded> {
        traces(self.thread(), CountablePowerset::DIALECT, self.limit, max_len)
    }
}

/// A state with endlessly many moves exceeds the limit.
impl<A: Value + Ord, R: Value + Ord, X: Value + Ord> MoreReaders<CountableProcess<A>, R, X> {
    /// As [`Denotation::difference`] for a `Process`.
    pub fn difference(&self, other: &Self) -> Result<Option<Difference>, LimitExceeded>
    where
        A: Debug,
        R: Debug,
        X: Debug,
    {
        Comparison::new([self, other], usize::MAX, Reader::Difference)?.difference()
    }

    /// As [`Denotation::bisimilar`] for a `Process`, and with its panic past the limit.
    #[track_caller]
    pub fn bisimilar(&self, other: &Self, depth: usize) -> bool {
        within_limit(Comparison::new([self, other], depth, Reader::ToDepth)).is_match()
    }
}

/// A state with endlessly many moves exceeds the limit.
impl<A: Value + Debug, R: Value + Debug, X: Value + Debug> MoreReaders<CountableProcess<A>, R, X> {
    /// As [`Denotation::try_to_dot`] for a `Process`.
    pub fn try_to_dot(&self, depth: usize) -> Result<String, LimitExceeded> {
        dot::draw(self, depth)
    }

    /// [`try_to_dot`](Self::try_to_dot), with a panic in place of the error.
    #[track_caller]
    pub fn to_dot(&self, depth: usize) -> String {
        within_limit(self.try_to_dot(depth))
    }
}
