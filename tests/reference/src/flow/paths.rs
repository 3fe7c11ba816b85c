//! The control-flow graph of a program.

use super::syntax::Name;
use super::{Call, Check, Condition, Failure, Kind, Mode, Program, Statement};
use crate::graph::{Graph, Guard, Node};

/// A mode's verdict.
pub fn is_accepted(program: &Program, mode: Mode) -> bool {
    let mut graph = Graph::new();
    let exceptions = vec![
        (Program::GUARDED_EXCEPTION, graph.exit(true)),
        (Program::UNGUARDED_EXCEPTION, graph.exit(false)),
    ];
    let returned = graph.exit(false);
    let mut builder = Builder {
        mode,
        graph,
        returned,
        exceptions,
        frames: Vec::new(),
        heads: Vec::new(),
        bypasses: Vec::new(),
    };
    builder.block(&program.body, Graph::START);
    if mode == Mode::Strict {
        builder.bypasses.iter().for_each(|&(from, to)| builder.graph.edge(from, to));
    }
    mode == Mode::Total || builder.graph.is_guarded()
}

/// A loop or a labelled block.
struct Frame {
    label: Option<Name>,
    on_break: Node,
    /// A labelled block has none.
    on_continue: Option<Node>,
}

struct Builder {
    mode: Mode,
    graph: Graph,
    returned: Node,
    exceptions: Vec<(Name, Node)>,
    frames: Vec<Frame>,
    /// Where each loop starts. A loop is checked as if it were reached, even in dead code.
    heads: Vec<Node>,
    /// Strict mode's own edges. There a guard covers only the rest of its block, as if all other code
    /// could be skipped.
    bypasses: Vec<(Node, Node)>,
}

impl Builder {
    /// Adds the ways through `block` from `entry`, and gives the place after it.
    fn block(&mut self, block: &[Statement], entry: Node) -> Node {
        block.iter().fold(entry, |entry, statement| {
            let exit = self.graph.node();
            self.statement(statement, entry, exit);
            if !matches!(statement, Statement::Yield(_) | Statement::Tick) {
                self.bypass(entry, exit);
            }
            exit
        })
    }

    fn bypass(&mut self, from: Node, to: Node) {
        self.bypasses.push((from, to));
    }

    fn head(&mut self, entry: Node) -> Node {
        let head = self.graph.after(entry);
        self.heads.push(head);
        head
    }

    fn connect(&mut self, block: &[Statement], entry: Node, exit: Node) {
        let end = self.block(block, entry);
        self.graph.edge(end, exit);
    }

    fn statement(&mut self, statement: &Statement, entry: Node, exit: Node) {
        match statement {
            Statement::Yield(_) | Statement::Tick => self.graph.guard(entry, exit),
            Statement::RunPut(_) => self.graph.edge(entry, exit),
            Statement::Loop(label, body)
            | Statement::While(label, _, body)
            | Statement::For(label, _, body)
            | Statement::WhileLet(label, _, body)
            | Statement::Counted(label, _, body) => {
                self.rust_loop(statement, *label, body, entry, exit)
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
            Statement::Return(_) => self.graph.edge(entry, self.returned),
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
                self.bypass(entry, caught);
                self.exceptions.push((name, caught));
                self.connect(body, entry, exit);
                self.exceptions.pop();
                self.connect(handler, caught, exit);
            }
            Statement::HandleIt(name, lap) => {
                let head = self.head(entry);
                self.exceptions.push((name, head));
                self.connect(lap, head, exit);
                self.exceptions.pop();
            }
            Statement::Raise(raise) => self.graph.edge(entry, self.target(raise.name)),
            Statement::System(start, equations) => {
                let (entry, outside) = (self.head(entry), self.exceptions.len());
                for equation in equations {
                    let head = self.graph.node();
                    self.bypass(entry, head);
                    self.exceptions.push((equation.name, head));
                }
                self.graph.edge(entry, self.target(start.name));
                for equation in equations {
                    self.connect(&equation.body, self.target(equation.name), exit);
                }
                self.exceptions.truncate(outside);
            }
            Statement::Fork(fork) => {
                let guard = if fork.is_guard { Guard::Step } else { Guard::None };
                self.graph.edge_with(guard, entry, self.target(fork.after_output.name));
                self.graph.edge(entry, self.target(fork.at_once.name));
                self.graph.edge(entry, exit);
            }
            Statement::Await(call, check) => self.awaited(*call, check, entry, exit),
            Statement::Count => self.inferred(true, entry, exit),
        }
    }

    fn rust_loop(
        &mut self,
        looped: &Statement,
        label: Option<Name>,
        body: &[Statement],
        entry: Node,
        exit: Node,
    ) {
        let (head, lap, again) = (self.head(entry), self.graph.node(), self.graph.node());
        self.frames.push(Frame { label, on_break: exit, on_continue: Some(again) });
        match looped {
            Statement::Loop(..) => self.graph.edge(head, lap),
            Statement::While(_, test, _) => self.condition(test, head, lap, exit),
            Statement::WhileLet(_, call, _) => self.outcomes(*call, head, lap, exit),
            _ => [lap, exit].into_iter().for_each(|to| self.graph.edge(head, to)),
        }
        let end = self.block(body, lap);
        // No one writes the jump at the end of a lap, so not even strict mode sees one that is never reached.
        if self.graph.leads(&self.heads, end) {
            self.graph.edge(end, again);
        }
        self.frames.pop();

        let is_plain = self.mode.infers() && !looped.suspends() && self.graph.has_way_out(head);
        let is_exempt = match looped {
            Statement::For(..) => self.mode != Mode::Strict,
            Statement::WhileLet(..) => !matches!(self.mode, Mode::Strict | Mode::Attribute),
            _ => is_plain,
        };
        // If its own cycle needs no guard it can be cut, since more laps reach nothing that one does not.
        if !is_exempt {
            self.graph.edge(again, head);
        }
    }

    fn awaited(&mut self, call: Call, check: &Check, entry: Node, exit: Node) {
        let (success, empty, failure) = match check {
            Check::Never => {
                return self.inferred(matches!(call.kind, Kind::Timer | Kind::Other), entry, exit);
            }
            Check::ThrownAway => return self.inferred(call.kind == Kind::Timer, entry, exit),
            Check::Tested { success, empty, failure } => (success, empty, failure),
        };
        let (mut succeeded, failed) = (self.graph.node(), self.graph.node());
        self.outcomes(call, entry, succeeded, failed);
        if let Some(empty) = empty {
            self.connect(empty, succeeded, exit);
            let full = self.graph.node();
            self.inferred(true, succeeded, full);
            succeeded = full;
        }
        self.connect(success, succeeded, exit);
        match failure {
            Failure::Returned => self.graph.edge(failed, self.returned),
            Failure::LetElse(block) => drop(self.block(block, failed)),
            Failure::Branch(block) => self.connect(block, failed, exit),
        }
    }

    /// The two ways on from a tested await. A read's success is no guard, as its length may be zero.
    fn outcomes(&mut self, call: Call, entry: Node, succeeded: Node, failed: Node) {
        self.inferred(
            matches!(call.kind, Kind::Timer | Kind::Source | Kind::Other),
            entry,
            succeeded,
        );
        self.inferred(call.kind == Kind::Timer, entry, failed);
    }

    /// An edge that is a guard if `guards`, in the modes that infer them.
    fn inferred(&mut self, guards: bool, from: Node, to: Node) {
        let guard = if guards && self.mode.infers() { Guard::Inferred } else { Guard::None };
        self.graph.edge_with(guard, from, to);
    }

    fn target(&self, name: Name) -> Node {
        self.exceptions
            .iter()
            .rfind(|exception| exception.0 == name)
            .expect("a declared exception")
            .1
    }

    fn condition(&mut self, test: &Condition, entry: Node, yes: Node, no: Node) {
        self.bypass(entry, yes);
        self.bypass(entry, no);
        match test {
            Condition::Flip(block) => {
                let end = self.block(block, entry);
                self.graph.edge(end, yes);
                self.graph.edge(end, no);
            }
            Condition::Succeeds(call) => self.outcomes(*call, entry, yes, no),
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
