//! A computation's states as a graph, built on demand.
//!
//! There is a node for each loop head. Heads with equal states share one, so a loop with finitely
//! many states has a finite graph. The start, and each point after an output, has a node of its own
//! unless it leads straight to a head.

use alloc::{vec, vec::Vec};
use core::mem;

use super::machine::Head;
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

/// The node that stands for all that lies beyond the frontier. It has no edges.
pub(crate) const UNEXPLORED: NodeId = 0;

pub(crate) struct Graph<A, T> {
    /// Nodes are explored in another order than they are met, so each notes which list it was given.
    list_of_node: Vec<Id>,
    edges: Lists<Edge<A, T>>,
    search: Search,
    /// The edges of the node that is being explored.
    found: Vec<Edge<A, T>>,
    /// The heads that have a node, and are yet to be explored.
    heads: Vec<(NodeId, Head)>,
}

/// Where the exploration of one computation has got to.
pub(crate) struct Frontier {
    pub(crate) root: NodeId,
    start: Option<Thread>,
    /// The position of each edge that leads to `UNEXPLORED`, and what follows its output.
    after_puts: Vec<(usize, Continuation)>,
}

impl Frontier {
    pub(crate) fn new(start: Thread) -> Self {
        Self { root: UNEXPLORED, start: Some(start), after_puts: Vec::new() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.start.is_none() && self.after_puts.is_empty()
    }
}

impl<A: Value, T: Value> Graph<A, T> {
    pub(crate) fn new(dialect: Dialect) -> Self {
        let mut edges = Lists::new();
        edges.push([]);
        let search = Search::new(dialect);
        Self { list_of_node: vec![0], edges, search, found: Vec::new(), heads: Vec::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.list_of_node.len()
    }

    pub(crate) fn edges(&self, node: NodeId) -> &[Edge<A, T>] {
        &self.edges[self.list_of_node[node as usize]]
    }

    /// Explores up to `outputs` outputs further.
    pub(crate) fn explore(
        &mut self,
        frontier: &mut Frontier,
        outputs: usize,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        for _ in 0..outputs {
            if frontier.is_empty() {
                break;
            }
            let mut level = mem::take(&mut frontier.after_puts);
            if let Some(start) = frontier.start.take() {
                frontier.root = self.explore_point(start, frontier, budget)?;
            }
            while let Some((position, next)) = level.pop() {
                let node = self.explore_point(Thread::after_put(next), frontier, budget)?;
                if let Edge::Put(_, target) = self.edges.item_mut(position) {
                    *target = node;
                }
            }
        }
        Ok(())
    }

    /// Explores all that `thread` reaches without an output, and gives its node.
    fn explore_point(
        &mut self,
        thread: Thread,
        frontier: &mut Frontier,
        budget: &mut Budget,
    ) -> Result<NodeId, LimitExceeded> {
        self.find_edges(thread, frontier, budget)?;
        let point = if let [Edge::Silent(head)] = self.found[..] {
            self.found.clear();
            head
        } else {
            let node = self.add_node();
            self.store_edges(node);
            node
        };
        while let Some((node, head)) = self.heads.pop() {
            self.find_edges(head.start_lap(budget)?, frontier, budget)?;
            self.store_edges(node);
        }
        Ok(point)
    }

    fn find_edges(
        &mut self,
        thread: Thread,
        frontier: &mut Frontier,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        self.search.push(thread);
        while let Some(found) = self.search.next(budget)? {
            let edge = match found {
                Found::Done(end) => Edge::Done(recover(end)),
                Found::Put(output, next) => {
                    frontier.after_puts.push((self.edges.items() + self.found.len(), next));
                    Edge::Put(recover(output), UNEXPLORED)
                }
                Found::Head(head) => {
                    let target = head.number(self.len(), budget);
                    if target == self.len() {
                        let node = self.add_node();
                        self.heads.push((node, head));
                    }
                    Edge::Silent(id(target))
                }
            };
            self.found.push(edge);
        }
        Ok(())
    }

    fn store_edges(&mut self, node: NodeId) {
        self.list_of_node[node as usize] = id(self.edges.len());
        self.edges.push(self.found.drain(..));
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
        self.list_of_node.push(0);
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
