//! Complete finite traces.

use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::{vec, vec::Vec};
use core::marker::PhantomData;

use super::engine::{Dialect, Edge, Graph, Lazy, NodeId, Term, Visits, erase, lazy_monad, recover};
use super::limit::Budget;
use super::{Denotation, GuardedMonad, InterpretPut, LimitExceeded, Value};
use crate::{Never, Outcome};

/// P(A* × X): the runs that end, each with its outputs. Iteration is total, by least fixpoints.
#[derive(Debug, Clone, Copy)]
pub struct FiniteTraces<A>(Never, PhantomData<A>);

impl<A: Value> GuardedMonad for FiniteTraces<A> {
    lazy_monad!();
}

impl<A: Value> InterpretPut for FiniteTraces<A> {
    type Output = A;

    fn put(output: A) -> Self::Of<()> {
        Lazy::new(Term::Put(erase(output)))
    }
}

impl<A: Value + Ord, R: Value + Ord> Denotation<FiniteTraces<A>, R> {
    /// The outputs and result of every run that ends after at most `max_len` outputs.
    ///
    /// # Errors
    ///
    /// If exploring or listing them passes the [limit](Self::with_limit).
    pub fn traces(&self, max_len: usize) -> Result<BTreeSet<(Vec<A>, R)>, LimitExceeded> {
        let mut budget = Budget::new(self.limit);
        let mut graph = Graph::new(Dialect::LEAST_FIXPOINTS);
        let root = graph.add_root(self.thread());
        let mut level = vec![root];
        for _ in 0..=max_len {
            level = graph.explore_level(level, &mut budget)?;
            if level.is_empty() {
                break;
            }
        }
        list_traces(&graph, root, max_len, &mut budget)
    }
}

/// Visits each prefix of a trace once, with all the nodes that it leads to.
fn list_traces<A: Value + Ord, R: Value + Ord>(
    graph: &Graph,
    root: NodeId,
    max_len: usize,
    budget: &mut Budget,
) -> Result<BTreeSet<(Vec<A>, R)>, LimitExceeded> {
    let outputs_to_end = outputs_to_end(graph);
    let mut visits = Visits::default();
    let mut traces = Vec::new();
    let mut prefix = Vec::new();
    let mut branches = vec![(0, None, vec![root])];
    while let Some((shared_len, last_output, nodes)) = branches.pop() {
        prefix.truncate(shared_len);
        prefix.extend(last_output);
        let room = max_len - prefix.len();
        let mut results = BTreeSet::new();
        let mut targets = BTreeMap::<A, Vec<NodeId>>::new();
        for (value, target) in graph.moves(nodes, &mut visits, budget)? {
            match target {
                None => {
                    let Outcome::Ret(result) = recover::<Outcome<R>>(value.clone());
                    results.insert(result);
                }
                // Without this test, a loop that never ends would cost all its prefixes.
                Some(target) if outputs_to_end[target].is_some_and(|needed| needed < room) => {
                    let output = recover(value.clone());
                    targets.entry(output).or_default().push(target);
                }
                Some(_) => {}
            }
        }
        for result in results {
            budget.spend_work(prefix.len())?;
            traces.push((prefix.clone(), result));
        }
        for (output, nodes) in targets {
            branches.push((prefix.len(), Some(output), nodes));
        }
    }
    Ok(traces.into_iter().collect())
}

/// For each node, the fewest outputs on a way to an end, if it has one.
fn outputs_to_end(graph: &Graph) -> Vec<Option<usize>> {
    let mut sources = vec![Vec::new(); graph.len()];
    let mut nearest_first = VecDeque::new();
    for node in 0..graph.len() {
        for edge in graph.edges(node) {
            match *edge {
                Edge::Done(_) => nearest_first.push_back((node, 0)),
                Edge::Put(_, target) => sources[target].push((node, true)),
                Edge::Silent(target) => sources[target].push((node, false)),
            }
        }
    }
    let mut distances = vec![None; graph.len()];
    while let Some((node, distance)) = nearest_first.pop_front() {
        if distances[node].is_some() {
            continue;
        }
        distances[node] = Some(distance);
        for &(source, by_output) in &sources[node] {
            if by_output {
                nearest_first.push_back((source, distance + 1));
            } else {
                nearest_first.push_front((source, distance));
            }
        }
    }
    distances
}
