//! The check's specification, as a plain search of a control-flow graph.

pub type Node = usize;

/// What an edge has on it, the least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Guard {
    None,
    /// It guards a lap, but is no step, and so does not guard a raise.
    Inferred,
    Step,
}

struct Edge {
    to: Node,
    guard: Guard,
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
        self.edge_with(Guard::None, from, to);
    }

    pub fn guard(&mut self, from: Node, to: Node) {
        self.edge_with(Guard::Step, from, to);
    }

    pub fn edge_with(&mut self, guard: Guard, from: Node, to: Node) {
        self.edges[from].push(Edge { to, guard });
    }

    /// Whether an edge leads from `first`, or a place made after it, to a place made before it.
    pub fn has_way_out(&self, first: Node) -> bool {
        self.edges[first..].iter().flatten().any(|edge| edge.to < first)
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

    /// Whether any way at all leads from one of `starts` to `end`.
    pub fn leads(&self, starts: &[Node], end: Node) -> bool {
        self.reach(starts, Guard::Step)[end]
    }

    /// Whether every cycle, even in dead code, has a guard, and every way to a guarded exit a step.
    pub fn is_guarded(&self) -> bool {
        // Each cycle has an edge that goes to an earlier place.
        let closes_cycle = |from: Node, edge: &Edge| {
            edge.to <= from && self.reach(&[edge.to], Guard::None)[edge.to]
        };
        let can_spin = self
            .edges
            .iter()
            .enumerate()
            .any(|(from, edges)| edges.iter().any(|edge| closes_cycle(from, edge)));
        let early = self.reach(&[Self::START], Guard::Inferred);
        !can_spin && !self.guarded_exits.iter().any(|&exit| early[exit])
    }

    /// For each place, whether one or more edges, none with more than `most` on it, lead there.
    fn reach(&self, starts: &[Node], most: Guard) -> Vec<bool> {
        let mut found = vec![false; self.edges.len()];
        let mut pending = starts.to_vec();
        while let Some(node) = pending.pop() {
            for edge in &self.edges[node] {
                if edge.guard <= most && !std::mem::replace(&mut found[edge.to], true) {
                    pending.push(edge.to);
                }
            }
        }
        found
    }
}
