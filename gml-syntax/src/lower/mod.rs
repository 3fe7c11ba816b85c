//! From syntax to the [core calculus](crate::flow): each form of Rust as the `handle` and
//! `handleit` that it amounts to.

mod branches;
pub mod calls;
mod forms;
mod inferred;
mod loops;
mod macros;
mod rules;
mod system;

use std::collections::HashMap;

use crate::attributes::Attributes;
use crate::finding::Finding;
use crate::flow::{Branch, Derivation, Flow, Flows, NearMiss, Program, Site, SiteKind, Unseen};
use crate::options::Options;
use crate::syntax::{Block, Body, Flavour, Label, Let, Mode, Node, Statement, StatementKind};
use crate::tokens::Token;
use inferred::{Fact, Hindsight, Inference};
use loops::OpenLoop;

/// Gives the program that a body amounts to.
pub fn lower<'t>(body: &Body<'t>, options: &Options<'_>) -> Program<'t> {
    let (program, hindsight) = lower_with(body, options, Hindsight::default());
    // Whether an await guards depends on the code after it, which the first run has now seen.
    if hindsight.is_empty() { program } else { lower_with(body, options, hindsight).0 }
}

fn lower_with<'t>(
    body: &Body<'t>,
    options: &Options<'_>,
    hindsight: Hindsight<'t>,
) -> (Program<'t>, Hindsight<'t>) {
    let is_monadic = body.header.monad.is_some();
    // A monad has no awaits to infer a guard from, and no plain loops.
    let mode =
        if is_monadic && body.mode() == Mode::Inferred { Mode::Explicit } else { body.mode() };
    let mut lowering = Lowering {
        options: *options,
        flavour: body.flavour,
        mode,
        is_monadic,
        written_labels: body.labels,
        labels: 2 * body.labels,
        seen: Seen::default(),
        near_miss: None,
        open_loops: Vec::new(),
        inference: Inference::new(hindsight),
        async_code: Vec::new(),
        systems: HashMap::new(),
        mistakes: Vec::new(),
    };
    let (mut flows, _) = lowering.block(&body.block);
    flows.append(&mut lowering.async_code);
    let guarded = body.header.raises.iter().filter(|declared| declared.guarded);
    let guarded = guarded.map(|declared| (declared.binder.label, declared.binder.name)).collect();
    let Lowering { systems, mistakes, inference, .. } = lowering;
    (Program { flows, mode, guarded, systems, mistakes }, inference.finish())
}

struct Lowering<'a, 't> {
    options: Options<'a>,
    flavour: Flavour,
    mode: Mode,
    /// A monadic expansion has no second check, so nothing there is taken on trust.
    is_monadic: bool,
    written_labels: usize,
    labels: usize,
    seen: Seen,
    near_miss: Option<NearMiss>,
    /// The loops around the code being lowered, innermost last.
    open_loops: Vec<OpenLoop<'t>>,
    inference: Inference<'t>,
    /// Among items: each `async` function, block and closure so far, as a path of its own.
    async_code: Flows<'t>,
    systems: HashMap<Label, Derivation>,
    mistakes: Vec<Finding<Site<'t>>>,
}

/// How many of each have been lowered. The difference over some code says what that code holds.
#[derive(Clone, Copy, Default)]
struct Seen {
    /// Things that rustc may see otherwise than gml does.
    unseen: usize,
    /// Guards that are steps.
    steps: usize,
    /// Steps, awaits, and all else that may suspend.
    suspensions: usize,
}

fn branch<'t>(site: Option<Site<'t>>, flows: Flows<'t>) -> Branch<'t> {
    Branch { site, flows }
}

/// Either `flows`, or nothing.
fn perhaps<'t>(flows: Flows<'t>, otherwise: Option<Site<'t>>) -> Flow<'t> {
    Flow::Choice(vec![branch(None, flows), branch(otherwise, Vec::new())])
}

/// A block that a raise of `label` leaves.
fn escapable<'t>(label: Label, end: Option<Site<'t>>, flows: Flows<'t>) -> Flow<'t> {
    Flow::Handle(label, branch(end, flows), branch(None, Vec::new()))
}

impl<'t> Lowering<'_, 't> {
    fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    /// A loop's own label is its head's. This is the one that `break` raises.
    fn exit_of(&self, label: Label) -> Label {
        Label(self.written_labels + label.0)
    }

    fn note(&mut self, near_miss: NearMiss) {
        self.near_miss = self.near_miss.max(Some(near_miss));
    }

    fn flows(&mut self, code: &[Node<'t>]) -> Flows<'t> {
        let mut flows = Vec::new();
        self.code(code, &mut flows);
        flows
    }

    /// Lowers some code. In the inferred mode, it gives what the code's value says about an await.
    fn code(&mut self, code: &[Node<'t>], out: &mut Flows<'t>) -> Option<Fact<'t>> {
        if calls::operation_before_and(code).is_some() {
            self.note(NearMiss::RustAnd);
        }
        if self.infers() {
            return self.expressions(code, out);
        }
        for node in code {
            self.node(node, out);
        }
        None
    }

    fn node(&mut self, node: &Node<'t>, out: &mut Flows<'t>) -> Option<Fact<'t>> {
        match node {
            // In a `macro_rules!`, a variable may stand for any code.
            Node::Path([dollar, ..]) if dollar.is_punct('$') => self.seen.suspensions += 1,
            Node::Rust(_)
            | Node::Path(_)
            | Node::Member(_)
            | Node::Operator(_)
            | Node::Assign { .. }
            | Node::Pattern(_) => {}
            Node::Await(future, tokens) => return self.await_future(future, &tokens[1], out),
            Node::Plain(_) | Node::Item(_) | Node::Async(..) => self.plain(node, out),
            Node::Group(_, code) | Node::Fragment(_, code) | Node::Ret(_, code) => {
                return self.code(code, out);
            }
            Node::Inline(code) => {
                self.code(code, out);
            }
            Node::Block(block) | Node::Do(block) => {
                let (flows, fact) = self.block(block);
                out.push(Flow::Scope(flows));
                return fact;
            }
            Node::Logic(operands) => self.logic(operands, out),
            Node::If(chain) => return self.if_chain(chain, out),
            Node::Match(matched) => return self.match_arms(matched, SiteKind::MatchArm, out),
            Node::Macro(call) => return self.macro_call(call, out),
            Node::Init(_, code) => {
                self.code(code, out);
                self.end_path(out);
            }
            Node::Case(case) => {
                self.code(&case.scrutinee, out);
                out.push(self.case_arms(&case.arms, None));
            }
            Node::Effect(effect) => return self.effect(effect, out),
            // A mistake may have been meant as a guard or a jump, so no path through it is blamed.
            Node::Invalid(..) => self.end_path(out),
        }
        None
    }

    fn await_future(
        &mut self,
        future: &[Node<'t>],
        keyword: &'t Token,
        out: &mut Flows<'t>,
    ) -> Option<Fact<'t>> {
        self.note(NearMiss::Await);
        self.seen.suspensions += 1;
        self.future(future, out);
        out.extend(calls::awaited(future).map(Flow::Guard));
        self.awaited(future, keyword, out)
    }

    /// Code that is no part of this flow. Only its mistakes and its `async` code matter.
    fn plain(&mut self, node: &Node<'t>, out: &mut Flows<'t>) {
        match node {
            Node::Invalid(..) => self.end_path(out),
            Node::Async(mode, code) => {
                let outer =
                    (self.mode, self.seen, self.near_miss, std::mem::take(&mut self.open_loops));
                self.mode = mode.map_or(Mode::Inferred, |(mode, _)| mode);
                let mut flows = self.in_scope(|lowering| lowering.flows(code));
                flows.push(Flow::Stop);
                self.async_code.push(perhaps(flows, None));
                (self.mode, self.seen, self.near_miss, self.open_loops) = outer;
            }
            _ => node.children().into_iter().for_each(|child| self.plain(child, out)),
        }
    }

    /// A block's statements, and what its value says about an await.
    fn block(&mut self, block: &Block<'t>) -> (Flows<'t>, Option<Fact<'t>>) {
        self.in_scope(|lowering| {
            let (mut out, mut fact) = (Vec::new(), None);
            for statement in &block.statements {
                let mut flows = Vec::new();
                fact = lowering.statement(statement, &mut flows);
                match lowering.cfg(&statement.attributes) {
                    None => out.append(&mut flows),
                    Some(_) if lowering.is_monadic => out.push(perhaps(flows, None)),
                    Some(cfg) => out.push(Flow::Unseen(cfg, flows)),
                }
            }
            (out, fact)
        })
    }

    fn statement(&mut self, statement: &Statement<'t>, out: &mut Flows<'t>) -> Option<Fact<'t>> {
        match &statement.kind {
            StatementKind::Code(code) => {
                if calls::lone_operation(code).is_some() {
                    self.note(NearMiss::NeverRun);
                }
                self.code(code, out).filter(|_| statement.semicolon.is_none())
            }
            StatementKind::Let(binding) => {
                self.binding(binding, out);
                None
            }
        }
    }

    fn binding(&mut self, binding: &Let<'t>, out: &mut Flows<'t>) {
        let value = binding.value.as_ref().map_or(&[][..], |(_, value)| value);
        let fact = match value {
            [Node::Match(matched)] => self.match_arms(matched, SiteKind::InitialiserArm, out),
            _ => self.code(value, out),
        };
        let Some((keyword, otherwise)) = &binding.otherwise else {
            return self.bind_value(binding.pattern, value, fact, out);
        };
        let test = self.test_pattern(binding.pattern, fact);
        let (leaves, mut failed) = (self.leaves(), Vec::new());
        self.in_branch(|lowering| {
            lowering.find(&test, false, Some(Site::at(SiteKind::Else, keyword)), &mut failed);
            failed.append(&mut lowering.block(otherwise).0);
        });
        failed.push(Flow::Stop);
        self.watch_if_left(leaves, value);
        out.push(perhaps(failed, None));
        self.find(&test, true, None, out);
        self.bind_pattern(binding.pattern, &test, 0);
    }

    fn cfg(&mut self, attributes: &Attributes<'t>) -> Option<Unseen<'t>> {
        let conditions: Vec<_> = attributes.conditions().collect();
        self.seen.unseen += conditions.len();
        (!conditions.is_empty()).then_some(Unseen::Cfg(conditions))
    }
}
