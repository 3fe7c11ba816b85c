//! A computation's states as a graph, built on demand.
//!
//! There is a node for the start, for each point after an output, and for each loop head. Heads with
//! equal states share a node, so a loop with finitely many states has a finite graph.

use alloc::vec::Vec;
use core::mem;

use super::{Continuation, Dialect, Found, Id, Lists, Search, Thread, id, recover};
use crate::monads::limit::Budget;
use crate::monads::{LimitExceeded, Value};

pub(crate) type NodeId = Id;

/// `A` is the type of outputs, and `T` that of ends.
pub(crate) enum Edge<A, T> {
    Done(T),
    Put(A, NodeId),
    /// The node can do all that this loop head can.
    Silent(NodeId),
}

/// Nodes are explored in another order than they are met, so each notes which list it was given.
const UNEXPLORED: Id = Id::MAX;

pub(crate) struct Graph<A, T> {
    list_of_node: Vec<Id>,
    edges: Lists<Edge<A, T>>,
    unexplored_roots: Vec<(NodeId, Thread)>,
    /// The nodes one output beyond those explored.
    frontier: Vec<(NodeId, Continuation)>,
    search: Search,
}

impl<A: Value, T: Value> Graph<A, T> {
    pub(crate) fn new(dialect: Dialect) -> Self {
        Self {
            list_of_node: Vec::new(),
            edges: Lists::new(),
            unexplored_roots: Vec::new(),
            frontier: Vec::new(),
            search: Search::new(dialect),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.list_of_node.len()
    }

    pub(crate) fn add_root(&mut self, thread: Thread) -> NodeId {
        let root = self.add_node();
        self.unexplored_roots.push((root, thread));
        root
    }

    pub(crate) fn is_explored(&self, node: NodeId) -> bool {
        self.list_of_node[node as usize] != UNEXPLORED
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.unexplored_roots.is_empty() && self.frontier.is_empty()
    }

    /// Empty for a node that is not explored.
    pub(crate) fn edges(&self, node: NodeId) -> &[Edge<A, T>] {
        match self.list_of_node[node as usize] {
            UNEXPLORED => &[],
            list => &self.edges[list],
        }
    }

    /// Explores one output further.
    pub(crate) fn explore_level(&mut self, budget: &mut Budget) -> Result<(), LimitExceeded> {
        let after_puts = mem::take(&mut self.frontier).into_iter();
        let after_puts = after_puts.map(|(node, next)| (node, Thread::after_put(next)));
        let level = mem::take(&mut self.unexplored_roots).into_iter().chain(after_puts);
        let (mut heads, mut edges) = (Vec::new(), Vec::new());
        for (mut node, mut thread) in level.rev() {
            loop {
                self.search.push(thread);
                while let Some(found) = self.search.next(budget)? {
                    edges.push(match found {
                        Found::Done(end) => Edge::Done(recover(end)),
                        Found::Put(output, next) => {
                            let target = self.add_node();
                            self.frontier.push((target, next));
                            Edge::Put(recover(output), target)
                        }
                        Found::Head(head) => {
                            let target = head.number(self.len(), budget);
                            if target == self.len() {
                                heads.push((self.add_node(), head));
                            }
                            Edge::Silent(id(target))
                        }
                    });
                }
                self.list_of_node[node as usize] = id(self.edges.len());
                self.edges.push(edges.drain(..));
                let Some((next, head)) = heads.pop() else { break };
                (node, thread) = (next, head.start_lap(budget)?);
            }
        }
        Ok(())
    }

    /// Shows `visit` each edge of `nodes`, and of all that they reach by silent edges alone.
    pub(crate) fn visit_edges<'a>(
        &'a self,
        nodes: &[NodeId],
        visits: &mut Visits,
        budget: &mut Budget,
        mut visit: impl FnMut(&'a Edge<A, T>),
    ) -> Result<(), LimitExceeded> {
        let Visits { seen, visited, waiting } = visits;
        seen.resize(self.len(), false);
        visited.drain(..).for_each(|node| seen[node as usize] = false);
        waiting.clear();
        waiting.extend(nodes);
        while let Some(node) = waiting.pop() {
            if mem::replace(&mut seen[node as usize], true) {
                continue;
            }
            visited.push(node);
            budget.spend_work(self.edges(node).len())?;
            for edge in self.edges(node) {
                if let Edge::Silent(target) = edge {
                    waiting.push(*target);
                }
                visit(edge);
            }
        }
        Ok(())
    }

    fn add_node(&mut self) -> NodeId {
        self.list_of_node.push(UNEXPLORED);
        id(self.len() - 1)
    }
}

/// Scratch space for [`Graph::visit_edges`], kept so that a call costs only what it visits.
#[derive(Default)]
pub(crate) struct Visits {
    seen: Vec<bool>,
    visited: Vec<NodeId>,
    waiting: Vec<NodeId>,
}
