//! The explored part of a process, as a labelled transition system.

use alloc::{collections::BTreeMap, vec, vec::Vec};
use core::mem;

use crate::monads::engine::{Edge, Graph, NodeId, Thread, Visits, recover};
use crate::monads::limit::Budget;
use crate::monads::{FinitePowerset, LimitExceeded, Value};

pub(super) type State = usize;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Label<A, T> {
    Output(A),
    End(T),
    /// The only move of a state beyond the depth explored.
    Unexplored,
}

/// A move: the number of its label, and where it leads if it is an output.
pub(super) type Transition = (usize, Option<State>);

pub(super) struct System<L> {
    pub(super) labels: Vec<L>,
    pub(super) moves: Vec<Vec<Transition>>,
    states: Vec<Option<State>>,
}

impl<L> System<L> {
    pub(super) fn state_of(&self, root: NodeId) -> State {
        self.states[root].expect("each root is a state")
    }
}

/// Explores `N` processes side by side, one output deeper at a time.
pub(super) struct Explorer<const N: usize> {
    graph: Graph,
    roots: [NodeId; N],
    frontier: Vec<NodeId>,
    depth: usize,
    budget: Budget,
}

impl<const N: usize> Explorer<N> {
    pub(super) fn new(processes: [Thread; N], limit: usize) -> Self {
        let mut graph = Graph::new(FinitePowerset::DIALECT);
        let roots = processes.map(|thread| graph.add_root(thread));
        Self { graph, roots, frontier: roots.to_vec(), depth: 0, budget: Budget::new(limit) }
    }

    pub(super) fn roots(&self) -> [NodeId; N] {
        self.roots
    }

    pub(super) fn is_complete(&self) -> bool {
        self.frontier.is_empty()
    }

    pub(super) fn deepen_to(&mut self, depth: usize) -> Result<(), LimitExceeded> {
        while self.depth < depth && !self.is_complete() {
            let level = mem::take(&mut self.frontier);
            self.frontier = self.graph.explore_level(level, &mut self.budget)?;
            self.depth += 1;
        }
        Ok(())
    }

    /// Removes the silent edges, and numbers the labels as `describe` tells them apart.
    pub(super) fn system<A: Value, T: Value, L: Ord + Clone>(
        &mut self,
        describe: impl Fn(Label<A, T>) -> L,
    ) -> Result<System<L>, LimitExceeded> {
        let mut states =
            States { graph: &self.graph, of_node: vec![None; self.graph.len()], nodes: Vec::new() };
        for root in self.roots {
            states.number(root);
        }
        let mut labels = Vec::new();
        let mut label_numbers = BTreeMap::new();
        let mut number = |label| {
            *label_numbers.entry(describe(label)).or_insert_with_key(|label| {
                labels.push(label.clone());
                labels.len() - 1
            })
        };
        let mut visits = Visits::default();
        let mut moves = Vec::new();
        while let Some(&node) = states.nodes.get(moves.len()) {
            if !self.graph.is_explored(node) {
                moves.push(vec![(number(Label::Unexplored), None)]);
                continue;
            }
            let found = self.graph.moves(vec![node], &mut visits, &mut self.budget)?;
            let transitions = found.into_iter().map(|(value, target)| match target {
                None => (number(Label::End(recover(value.clone()))), None),
                Some(target) => {
                    (number(Label::Output(recover(value.clone()))), Some(states.number(target)))
                }
            });
            moves.push(transitions.collect());
        }
        Ok(System { labels, moves, states: states.of_node })
    }
}

/// The nodes that are states, in the order in which they are met.
struct States<'a> {
    graph: &'a Graph,
    of_node: Vec<Option<State>>,
    nodes: Vec<NodeId>,
}

impl States<'_> {
    fn number(&mut self, node: NodeId) -> State {
        // Most outputs lead straight to a loop head, whose moves then need only one copy.
        let same = match *self.graph.edges(node) {
            [Edge::Silent(head)] => head,
            _ => node,
        };
        let state = *self.of_node[same].get_or_insert_with(|| {
            self.nodes.push(same);
            self.nodes.len() - 1
        });
        *self.of_node[node].get_or_insert(state)
    }
}
