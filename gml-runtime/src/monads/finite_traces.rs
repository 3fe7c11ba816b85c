//! Complete finite traces.

use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::{vec, vec::Vec};
use core::marker::PhantomData;

use super::engine::{
    Dialect, Edge, Frontier, Graph, Lazy, Lists, NodeId, Term, Thread, Visits, erase, id,
    lazy_monad,
};
use super::limit::{Budget, Reader};
use super::{Denotation, GuardedMonad, InterpretPut, LimitExceeded, Value};
use crate::{Never, Outcome};

/// P(A* × X): the runs that end, each with its outputs. Iteration is total, by least fixpoints.
#[derive(Debug, Clone, Copy)]
pub struct FiniteTraces<A>(Never, PhantomData<A>);

impl<A: Value> GuardedMonad for FiniteTraces<A> {
    const TAKES_SHORTCUTS: bool = true;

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
        traces(self.thread(), Dialect::LEAST_FIXPOINTS, self.limit, max_len)
    }
}

pub(super) fn traces<A: Value + Ord, R: Value + Ord>(
    start: Thread,
    dialect: Dialect,
    limit: usize,
    max_len: usize,
) -> Result<BTreeSet<(Vec<A>, R)>, LimitExceeded> {
    let mut budget = Budget::new(limit, Reader::ToDepth);
    let mut graph = Graph::new(dialect);
    let mut frontier = Frontier::new(start);
    graph.explore(&mut frontier, max_len.saturating_add(1), &mut budget)?;
    list_traces(&graph, frontier.root, max_len, &mut budget)
}

/// Visits each prefix of a trace once, with all the nodes that it leads to.
fn list_traces<A: Value + Ord, R: Value + Ord>(
    graph: &Graph<A, Outcome<R>>,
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
        let can_end =
            |node: NodeId| outputs_to_end[node as usize].is_some_and(|needed| needed < room);
        graph.visit_edges(&nodes, &mut visits, budget, |edge| match edge {
            Edge::Done(Outcome::Ret(result)) => {
                results.insert(result.clone());
            }
            // Without this test, a loop that never ends would cost all its prefixes.
            Edge::Put(output, target) if can_end(*target) => {
                targets.entry(output.clone()).or_default().push(*target);
            }
            _ => {}
        })?;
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
fn outputs_to_end<A: Value, T: Value>(graph: &Graph<A, T>) -> Vec<Option<usize>> {
    let nodes = 0..id(graph.len());
    let edges = nodes.flat_map(|node| graph.edges(node).iter().map(move |edge| (node, edge)));
    let arrows = edges.clone().filter_map(|(node, edge)| match *edge {
        Edge::Done(_) => None,
        Edge::Put(_, target) => Some((target, (node, true))),
        Edge::Silent(target) => Some((target, (node, false))),
    });
    let sources = Lists::grouped(graph.len(), arrows);
    let ends = edges.filter(|(_, edge)| matches!(edge, Edge::Done(_)));
    let mut nearest_first: VecDeque<_> = ends.map(|(node, _)| (node, 0)).collect();
    let mut distances = vec![None; graph.len()];
    while let Some((node, distance)) = nearest_first.pop_front() {
        if distances[node as usize].is_some() {
            continue;
        }
        distances[node as usize] = Some(distance);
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
