//! The representation that the built-in monads share.
//!
//! A computation is a [`Term`] that records binds, loops and operations and runs none of them. The
//! readers run terms on a machine whose stack is on the heap. Each monad's type admits only its own
//! operations, and its readers give them their meaning.

mod continuation;
mod graph;
mod lists;
mod loops;
mod machine;
mod nested_drop;
mod options;
mod search;
mod term;

pub(super) use continuation::Continuation;
pub(super) use graph::{Edge, Frontier, Graph, NodeId, UNEXPLORED, Visits};
pub(super) use lists::{Id, Lists, id};
pub(super) use loops::LoopBody;
pub(super) use machine::{Event, Thread};
pub(super) use search::{Dialect, Found, Search};
pub(super) use term::{Erased, Invariant, Lazy, Term, erase, lazy_monad, recover};
