//! The default mode's specification, as a plain search of a control-flow graph.

use std::collections::BTreeSet;

pub type Node = usize;

struct Edge {
    to: Node,
    is_guard: bool,
}

/// The places of one body, and the ways between them.
pub struct Graph {
    edges: Vec<Vec<Edge>>,
    guarded_exits: Vec<Node>,
}

impl Graph {
    pub const START: Node = 0;

    pub fn new() -> Self {
        Graph { edges: vec![Vec::new()], guarded_exits: Vec::new() }
    }

    pub fn node(&mut self) -> Node {
        self.edges.push(Vec::new());
        self.edges.len() - 1
    }

    /// The place where an exception leaves the body.
    pub fn exit(&mut self, is_guarded: bool) -> Node {
        let exit = self.node();
        if is_guarded {
            self.guarded_exits.push(exit);
        }
        exit
    }

    pub fn edge(&mut self, from: Node, to: Node) {
        self.edges[from].push(Edge { to, is_guard: false });
    }

    pub fn guard(&mut self, from: Node, to: Node) {
        self.edges[from].push(Edge { to, is_guard: true });
    }

    /// A new place that control can go to from `from`.
    pub fn after(&mut self, from: Node) -> Node {
        let to = self.node();
        self.edge(from, to);
        to
    }

    /// A new place that a guard leads to from `from`.
    pub fn after_guard(&mut self, from: Node) -> Node {
        let to = self.node();
        self.guard(from, to);
        to
    }

    /// Whether every cycle, even in dead code, and every way from the start to a guarded exit has a guard.
    pub fn is_guarded(&self) -> bool {
        let can_spin = (0..self.edges.len()).any(|node| self.unguarded_from(node).contains(&node));
        let early = self.unguarded_from(Self::START);
        !can_spin && !self.guarded_exits.iter().any(|exit| early.contains(exit))
    }

    /// The places that one or more edges, none of them a guard, lead to.
    fn unguarded_from(&self, from: Node) -> BTreeSet<Node> {
        let mut found = BTreeSet::new();
        let mut pending = vec![from];
        while let Some(node) = pending.pop() {
            for edge in &self.edges[node] {
                if !edge.is_guard && found.insert(edge.to) {
                    pending.push(edge.to);
                }
            }
        }
        found
    }
}
