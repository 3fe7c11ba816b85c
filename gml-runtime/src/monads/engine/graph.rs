//! A computation's states as a graph, built on demand.
//!
//! There is a node for the start, for each point after an output, and for each loop head. Heads with
//! equal states share a node, so a loop with finitely many states has a finite graph.

use alloc::vec::Vec;

use super::machine::Head;
use super::{Continuation, Dialect, Erased, Found, Search, Thread};
use crate::monads::LimitExceeded;
use crate::monads::limit::Budget;

pub(crate) type NodeId = usize;

pub(crate) enum Edge {
    Done(Erased),
    Put(Erased, NodeId),
    /// The node can do all that this loop head can.
    Silent(NodeId),
}

enum Unexplored {
    Start(Thread),
    AfterPut(Continuation),
    Head(Head),
}

struct Node {
    unexplored: Option<Unexplored>,
    edges: Vec<Edge>,
}

pub(crate) struct Graph {
    nodes: Vec<Node>,
    search: Search,
}

impl Graph {
    pub(crate) fn new(dialect: Dialect) -> Self {
        Self { nodes: Vec::new(), search: Search::new(dialect) }
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn add_root(&mut self, thread: Thread) -> NodeId {
        self.add(Unexplored::Start(thread))
    }

    pub(crate) fn is_explored(&self, node: NodeId) -> bool {
        self.nodes[node].unexplored.is_none()
    }

    /// Empty for a node that is not explored.
    pub(crate) fn edges(&self, node: NodeId) -> &[Edge] {
        &self.nodes[node].edges
    }

    /// Explores all that `level` reaches without an output, and gives the nodes one output further.
    pub(crate) fn explore_level(
        &mut self,
        mut level: Vec<NodeId>,
        budget: &mut Budget,
    ) -> Result<Vec<NodeId>, LimitExceeded> {
        let mut next_level = Vec::new();
        while let Some(node) = level.pop() {
            let thread = match self.nodes[node].unexplored.take() {
                None => continue,
                Some(Unexplored::Start(thread)) => thread,
                Some(Unexplored::AfterPut(next)) => Thread::after_put(next),
                Some(Unexplored::Head(head)) => head.start_lap(budget)?,
            };
            self.search.push(thread);
            let mut edges = Vec::with_capacity(1);
            while let Some(found) = self.search.next(budget)? {
                edges.push(match found {
                    Found::Done(value) => Edge::Done(value),
                    Found::Put(output, next) => {
                        let target = self.add(Unexplored::AfterPut(next));
                        next_level.push(target);
                        Edge::Put(output, target)
                    }
                    Found::Head(head) => {
                        let target = head.number(self.len());
                        if target == self.len() {
                            level.push(self.add(Unexplored::Head(head)));
                        }
                        Edge::Silent(target)
                    }
                });
            }
            self.nodes[node].edges = edges;
        }
        Ok(next_level)
    }

    /// The ends and outputs that `nodes` reach by silent edges alone.
    pub(crate) fn moves(
        &self,
        mut nodes: Vec<NodeId>,
        visits: &mut Visits,
        budget: &mut Budget,
    ) -> Result<Vec<(&Erased, Option<NodeId>)>, LimitExceeded> {
        visits.round += 1;
        visits.last_round.resize(self.len(), 0);
        let mut moves = Vec::new();
        while let Some(node) = nodes.pop() {
            if visits.last_round[node] == visits.round {
                continue;
            }
            visits.last_round[node] = visits.round;
            budget.spend_work(self.edges(node).len())?;
            for edge in self.edges(node) {
                match edge {
                    Edge::Done(value) => moves.push((value, None)),
                    Edge::Put(output, target) => moves.push((output, Some(*target))),
                    Edge::Silent(target) => nodes.push(*target),
                }
            }
        }
        Ok(moves)
    }

    fn add(&mut self, unexplored: Unexplored) -> NodeId {
        self.nodes.push(Node { unexplored: Some(unexplored), edges: Vec::new() });
        self.nodes.len() - 1
    }
}

/// Scratch space for [`Graph::moves`], kept so that a call costs only what it visits.
#[derive(Default)]
pub(crate) struct Visits {
    round: usize,
    last_round: Vec<usize>,
}
