//! The explored part of a process, as a labelled transition system.

use alloc::{collections::BTreeMap, vec, vec::Vec};

use crate::monads::engine::{
    Dialect, Edge, Frontier, Graph, Id, Lists, NodeId, Thread, UNEXPLORED, Visits, id,
};
use crate::monads::limit::Budget;
use crate::monads::{LimitExceeded, Value};

pub(super) type State = Id;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Label<A, T> {
    Output(A),
    End(T),
    /// The only move of a state beyond the depth explored.
    Unexplored,
}

impl<A: Clone, T: Clone> Label<&A, &T> {
    pub(super) fn cloned(self) -> Label<A, T> {
        match self {
            Self::Output(output) => Label::Output(output.clone()),
            Self::End(end) => Label::End(end.clone()),
            Self::Unexplored => Label::Unexplored,
        }
    }
}

/// The state with no moves, to which every move but an output leads.
pub(super) const ENDED: State = 0;

/// A move: the number of its label, and where it leads.
pub(super) type Transition = (Id, State);

pub(super) struct System<L, const N: usize> {
    pub(super) labels: Vec<L>,
    pub(super) moves: Lists<Transition>,
    pub(super) roots: [State; N],
}

/// Explores `N` processes to the same depth.
pub(super) struct Explorer<A, T, const N: usize> {
    graph: Graph<A, T>,
    frontiers: [Frontier; N],
    depth: usize,
}

impl<A: Value, T: Value, const N: usize> Explorer<A, T, N> {
    pub(super) fn new(processes: [Thread; N], dialect: Dialect) -> Self {
        Self { graph: Graph::new(dialect), frontiers: processes.map(Frontier::new), depth: 0 }
    }

    pub(super) fn is_complete(&self) -> bool {
        self.frontiers.iter().all(Frontier::is_empty)
    }

    pub(super) fn deepen_to(
        &mut self,
        depth: usize,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        // A wide frontier takes more memory than the graph does, so only one grows at a time.
        for frontier in &mut self.frontiers {
            self.graph.explore(frontier, depth - self.depth, budget)?;
        }
        self.depth = depth;
        Ok(())
    }

    /// Removes the silent edges, and numbers the labels as `describe` tells them apart.
    pub(super) fn system<L: Ord + Clone>(
        &self,
        describe: impl Fn(Label<&A, &T>) -> L,
        budget: &mut Budget,
    ) -> Result<System<L, N>, LimitExceeded> {
        let graph = &self.graph;
        let mut states = States { of_node: vec![ENDED; graph.len()], nodes: Vec::new() };
        let roots = self.frontiers.each_ref().map(|frontier| states.number(frontier.root));
        let mut labels = Vec::new();
        let mut label_numbers = BTreeMap::new();
        let mut number = |label| {
            *label_numbers.entry(describe(label)).or_insert_with_key(|label| {
                labels.push(label.clone());
                id(labels.len() - 1)
            })
        };
        let (mut visits, mut found) = (Visits::default(), Vec::new());
        let mut moves = Lists::new();
        // Those of `ENDED`.
        moves.push([]);
        while let Some(&node) = states.nodes.get(moves.len() - 1) {
            if node == UNEXPLORED {
                found.push((number(Label::Unexplored), ENDED));
            }
            graph.visit_edges(&[node], &mut visits, budget, |edge| match edge {
                Edge::Done(end) => found.push((number(Label::End(end)), ENDED)),
                Edge::Put(output, target) => {
                    found.push((number(Label::Output(output)), states.number(*target)));
                }
                Edge::Silent(_) => {}
            })?;
            moves.push(found.drain(..));
        }
        Ok(System { labels, moves, roots })
    }
}

/// The nodes that are states, numbered from 1 in the order in which they are met.
struct States {
    /// `ENDED`, which is no node's state, until the node is met.
    of_node: Vec<State>,
    nodes: Vec<NodeId>,
}

impl States {
    fn number(&mut self, node: NodeId) -> State {
        let state = &mut self.of_node[node as usize];
        if *state == ENDED {
            self.nodes.push(node);
            *state = id(self.nodes.len());
        }
        *state
    }
}
