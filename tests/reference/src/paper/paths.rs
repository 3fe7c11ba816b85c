//! The control-flow graph of a body.

use super::{Body, Name, Tag, Term};
use crate::graph::{Graph, Node};

/// The default mode's verdict on one body. Its lambdas are judged apart.
pub fn every_path_is_guarded(body: &Body) -> bool {
    let mut graph = Graph::new();
    let exits = body.raises.iter().map(|e| (e.name, graph.exit(e.tag == Tag::Guarded))).collect();
    let end = graph.node();
    let mut builder = Builder { graph, targets: exits };
    builder.connect(&body.term, Graph::START, end);
    builder.graph.is_guarded()
}

struct Builder {
    graph: Graph,
    /// Where each exception in scope leads, innermost last.
    targets: Vec<(Name, Node)>,
}

impl Builder {
    /// Adds the ways through `term`, which starts at `entry` and returns to `exit`.
    fn connect(&mut self, term: &Term, entry: Node, exit: Node) {
        match term {
            Term::Ret(_) => self.graph.edge(entry, exit),
            Term::Do { first, rest, .. } => {
                let middle = self.graph.node();
                self.connect(first, entry, middle);
                self.connect(&rest.term, middle, exit);
            }
            Term::Case { left, right, .. } => {
                self.connect(&left.term, entry, exit);
                self.connect(&right.term, entry, exit);
            }
            Term::Split { rest, .. } => self.connect(rest, entry, exit),
            Term::Init(_) => {}
            Term::Gcase { left, right, .. } => {
                self.connect(&left.term, entry, exit);
                let guarded = self.graph.after_guard(entry);
                self.connect(&right.term, guarded, exit);
            }
            Term::Raise(name, _) => self.graph.edge(entry, self.target(name)),
            Term::Handle { body, handler, .. } => {
                let caught = self.graph.node();
                self.targets.push((handler.name, caught));
                self.connect(body, entry, exit);
                self.targets.pop();
                self.connect(&handler.term, caught, exit);
            }
            Term::HandleIt { lap, .. } => {
                let head = self.graph.after(entry);
                self.targets.push((lap.name, head));
                self.connect(&lap.term, head, exit);
                self.targets.pop();
            }
            Term::Apply { routes, .. } => {
                self.graph.edge(entry, exit);
                for route in routes {
                    let target = self.target(route.target);
                    match route.claim {
                        Tag::Guarded => self.graph.guard(entry, target),
                        Tag::Unguarded => self.graph.edge(entry, target),
                    }
                }
            }
        }
    }

    fn target(&self, name: Name) -> Node {
        self.targets.iter().rfind(|target| target.0 == name).expect("a declared exception").1
    }
}
