//! The control-flow graph of a program.

use super::syntax::Name;
use super::{Condition, Program, Statement};
use crate::graph::{Graph, Node};

/// The default mode's verdict.
pub fn every_path_is_guarded(program: &Program) -> bool {
    let mut graph = Graph::new();
    let exceptions = vec![
        (Program::GUARDED_EXCEPTION, graph.exit(true)),
        (Program::UNGUARDED_EXCEPTION, graph.exit(false)),
    ];
    let mut builder = Builder { graph, exceptions, frames: Vec::new() };
    builder.block(&program.0, Graph::START);
    builder.graph.is_guarded()
}

/// A loop or a labelled block.
struct Frame {
    label: Option<Name>,
    on_break: Node,
    /// A labelled block has none.
    on_continue: Option<Node>,
}

struct Builder {
    graph: Graph,
    exceptions: Vec<(Name, Node)>,
    frames: Vec<Frame>,
}

impl Builder {
    /// Adds the ways through `block` from `entry`, and gives the place after it.
    fn block(&mut self, block: &[Statement], entry: Node) -> Node {
        block.iter().fold(entry, |entry, statement| {
            let exit = self.graph.node();
            self.statement(statement, entry, exit);
            exit
        })
    }

    fn connect(&mut self, block: &[Statement], entry: Node, exit: Node) {
        let end = self.block(block, entry);
        self.graph.edge(end, exit);
    }

    fn statement(&mut self, statement: &Statement, entry: Node, exit: Node) {
        match statement {
            Statement::Yield(_) | Statement::Tick => self.graph.guard(entry, exit),
            Statement::RunPut(_) => self.graph.edge(entry, exit),
            Statement::Loop(label, body) => {
                let head = self.graph.after(entry);
                self.frames.push(Frame { label: *label, on_break: exit, on_continue: Some(head) });
                self.connect(body, head, head);
                self.frames.pop();
            }
            Statement::While(label, test, body) => {
                let (head, lap) = (self.graph.after(entry), self.graph.node());
                self.frames.push(Frame { label: *label, on_break: exit, on_continue: Some(head) });
                self.condition(test, head, lap, exit);
                self.connect(body, lap, head);
                self.frames.pop();
            }
            // Its own cycle needs no guard, and more laps reach nothing that one lap does not.
            Statement::For(label, _, body) => {
                self.graph.edge(entry, exit);
                self.frames.push(Frame { label: *label, on_break: exit, on_continue: Some(exit) });
                self.connect(body, entry, exit);
                self.frames.pop();
            }
            Statement::Labelled(label, body) => {
                self.frames.push(Frame { label: Some(label), on_break: exit, on_continue: None });
                self.connect(body, entry, exit);
                self.frames.pop();
            }
            Statement::Break(label) => self.graph.edge(entry, self.frame(*label).on_break),
            Statement::Continue(label) => {
                self.graph.edge(entry, self.frame(*label).on_continue.expect("a loop"));
            }
            Statement::Return(_) => {}
            Statement::If(test, then, otherwise) => {
                let (yes, no) = (self.graph.node(), self.graph.node());
                self.condition(test, entry, yes, no);
                self.connect(then, yes, exit);
                self.connect(otherwise.as_deref().unwrap_or_default(), no, exit);
            }
            Statement::Match(arms, otherwise) => {
                let mut attempt = entry;
                for arm in arms {
                    let (taken, next) = (self.graph.node(), self.graph.after(attempt));
                    match &arm.condition {
                        Some(test) => self.condition(test, attempt, taken, next),
                        None => self.graph.edge(attempt, taken),
                    }
                    self.connect(&arm.body, taken, exit);
                    attempt = next;
                }
                self.connect(otherwise, attempt, exit);
            }
            Statement::LetElse(otherwise) => {
                self.graph.edge(entry, exit);
                self.block(otherwise, entry);
            }
            Statement::Handle(name, body, handler) => {
                let caught = self.graph.node();
                self.exceptions.push((name, caught));
                self.connect(body, entry, exit);
                self.exceptions.pop();
                self.connect(handler, caught, exit);
            }
            Statement::HandleIt(name, lap) => {
                let head = self.graph.after(entry);
                self.exceptions.push((name, head));
                self.connect(lap, head, exit);
                self.exceptions.pop();
            }
            Statement::Raise(name) => {
                let target = self.exceptions.iter().rfind(|exception| exception.0 == *name);
                self.graph.edge(entry, target.expect("a declared exception").1);
            }
        }
    }

    fn condition(&mut self, test: &Condition, entry: Node, yes: Node, no: Node) {
        match test {
            Condition::Flip(block) => {
                let end = self.block(block, entry);
                self.graph.edge(end, yes);
                self.graph.edge(end, no);
            }
            Condition::Not(inner) => self.condition(inner, entry, no, yes),
            Condition::And(left, right) => {
                let middle = self.graph.node();
                self.condition(left, entry, middle, no);
                self.condition(right, middle, yes, no);
            }
            Condition::Or(left, right) => {
                let middle = self.graph.node();
                self.condition(left, entry, yes, middle);
                self.condition(right, middle, yes, no);
            }
        }
    }

    fn frame(&self, label: Option<Name>) -> &Frame {
        let is_meant = |frame: &&Frame| label.is_none() || frame.label == label;
        self.frames.iter().rfind(is_meant).expect("a target for the jump")
    }
}
