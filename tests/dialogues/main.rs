//! Bodies that ask, and the hosts that answer them.

#[path = "../common/mod.rs"]
mod common;

mod answering;
mod bodies;
mod by_hand;
#[cfg(feature = "monads")]
mod denotations;
mod recursion;
mod safety;
mod support;
