//! From syntax to the [core calculus](crate::flow): each form of Rust as the `handle` and
//! `handleit` that it amounts to.

mod branches;
pub mod calls;
mod expressions;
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
use inferred::{Inference, Value};
use loops::OpenLoop;

/// Gives the program that a body amounts to.
pub fn lower<'t>(body: &Body<'t>, options: &Options<'_>) -> Program<'t> {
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
        inference: Inference::default(),
        async_code: Vec::new(),
        systems: HashMap::new(),
        mistakes: Vec::new(),
    };
    let (mut flows, _) = lowering.block(&body.block);
    flows.append(&mut lowering.async_code);
    let guarded = body.header.raises.iter().filter(|declared| declared.guarded);
    let guarded = guarded.map(|declared| (declared.binder.label, declared.binder.name)).collect();
    let Lowering { systems, mistakes, .. } = lowering;
    Program { flows, mode, guarded, systems, mistakes }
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
    open_loops: Vec<OpenLoop>,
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

    /// Outside a loop there is nothing to guard.
    fn infers(&self) -> bool {
        self.mode == Mode::Inferred && !self.open_loops.is_empty()
    }

    /// Lowers code whose variables end with it.
    fn in_scope<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let (scope, in_future) =
            (self.inference.enter_scope(), std::mem::take(&mut self.inference.in_future));
        let lowered = lower(self);
        self.inference.leave_scope(scope);
        self.inference.in_future = in_future;
        lowered
    }

    /// Lowers code that is run only at times, if `is_conditional`.
    fn conditionally<T>(&mut self, is_conditional: bool, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.inference.depth += usize::from(is_conditional);
        let lowered = lower(self);
        self.inference.depth -= usize::from(is_conditional);
        lowered
    }

    fn in_branch<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.conditionally(true, |lowering| lowering.in_scope(lower))
    }

    /// Lowers code that makes a future or an operation.
    fn future(&mut self, code: &[Node<'t>], out: &mut Flows<'t>) {
        let outer = std::mem::replace(&mut self.inference.in_future, true);
        self.code(code, out);
        self.inference.in_future = outer;
    }

    fn flows(&mut self, code: &[Node<'t>]) -> Flows<'t> {
        let mut flows = Vec::new();
        self.code(code, &mut flows);
        flows
    }

    /// Lowers some code. In the inferred mode, it gives the code's value.
    fn code(&mut self, code: &[Node<'t>], out: &mut Flows<'t>) -> Value<'t> {
        if calls::operation_before_and(code).is_some() {
            self.note(NearMiss::RustAnd);
        }
        if self.infers() {
            return self.expressions(code, out);
        }
        for node in code {
            self.inference.notice_before_loop(node);
            self.node(node, out);
        }
        Value::Unknown
    }

    fn node(&mut self, node: &Node<'t>, out: &mut Flows<'t>) -> Value<'t> {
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
            Node::Plain(_) | Node::Item(_) | Node::Async(..) => {
                // Among items, a `macro_rules!` is left as tokens.
                if let Node::Plain(parts) = node
                    && let [Node::Rust(keyword), .., Node::Rust(rules)] = parts[..]
                    && keyword.is_word("macro_rules")
                {
                    self.inference.defined_macro(rules);
                }
                self.inference.captured(node, out);
                self.plain(node, out);
            }
            Node::Group(_, code) | Node::Fragment(_, code) | Node::Ret(_, code) => {
                return self.code(code, out);
            }
            Node::Inline(code) => {
                self.code(code, out);
            }
            Node::Block(block) | Node::Do(block) => {
                let (flows, value) = self.block(block);
                out.push(Flow::Scope(flows));
                return value;
            }
            Node::Logic(operands) => return self.logic(operands, out),
            Node::If(chain) => return self.if_chain(chain, out),
            Node::Match(matched) => return self.match_arms(matched, SiteKind::MatchArm, out),
            Node::Macro(call) => return self.macro_call(call, out),
            Node::Init(_, code) => {
                self.code(code, out);
                self.end_path(out);
            }
            Node::Case(case) => {
                self.code(&case.scrutinee, out);
                self.case_arms(&case.arms, None, out);
            }
            Node::Effect(effect) => return self.effect(effect, out),
            // A mistake may have been meant as a guard or a jump, so no path through it is blamed.
            Node::Invalid(..) => self.end_path(out),
        }
        Value::Unknown
    }

    fn await_future(
        &mut self,
        future: &[Node<'t>],
        keyword: &'t Token,
        out: &mut Flows<'t>,
    ) -> Value<'t> {
        self.note(NearMiss::Await);
        self.seen.suspensions += 1;
        self.future(future, out);
        out.extend(calls::awaited(future).map(Flow::Guard));
        self.inference.awaited(future, keyword, out)
    }

    /// Code that is no part of this flow. Only its mistakes and its `async` code matter.
    fn plain(&mut self, node: &Node<'t>, out: &mut Flows<'t>) {
        match node {
            Node::Invalid(..) => self.end_path(out),
            Node::Async(mode, code) => {
                let outer =
                    (self.mode, self.seen, self.near_miss, std::mem::take(&mut self.open_loops));
                let surroundings = self.inference.enter_async();
                self.mode = mode.map_or(Mode::Inferred, |(mode, _)| mode);
                let mut flows = self.in_scope(|lowering| lowering.flows(code));
                flows.push(Flow::Stop);
                self.async_code.push(perhaps(flows, None));
                (self.mode, self.seen, self.near_miss, self.open_loops) = outer;
                self.inference.leave_async(surroundings);
            }
            Node::Item(item) => self.in_scope(|lowering| {
                lowering.inference.declare_parameters(item);
                item.iter().for_each(|child| lowering.plain(child, out));
            }),
            Node::Pattern(pattern) => self.inference.declare_unchecked(pattern, &[]),
            Node::Block(block) => self.in_scope(|lowering| {
                for statement in &block.statements {
                    statement.nodes().into_iter().for_each(|child| lowering.plain(child, out));
                    if let StatementKind::Let(binding) = &statement.kind {
                        lowering.inference.declare_unchecked(binding.pattern, binding.code());
                    }
                }
            }),
            _ => self.in_scope(|lowering| {
                node.children().into_iter().for_each(|child| lowering.plain(child, out));
            }),
        }
    }

    /// A block's statements, and its value.
    fn block(&mut self, block: &Block<'t>) -> (Flows<'t>, Value<'t>) {
        self.in_scope(|lowering| lowering.statements(&block.statements))
    }

    fn statements(&mut self, statements: &[Statement<'t>]) -> (Flows<'t>, Value<'t>) {
        let (mut out, mut value) = (Vec::new(), Value::Unknown);
        for statement in statements {
            let before = statement.attributes.conditions().next().map(|_| self.inference.fork());
            let mut flows = Vec::new();
            value = self.statement(statement, &mut flows);
            match self.cfg(&statement.attributes) {
                None => out.append(&mut flows),
                Some(_) if self.is_monadic => out.push(perhaps(flows, None)),
                Some(cfg) => out.push(Flow::Unseen(cfg, flows)),
            }
            if let Some(before) = before {
                self.inference.forget_since(&before);
                self.inference.assume_reached(before);
                value.forget_constants();
            }
        }
        (out, value)
    }

    fn statement(&mut self, statement: &Statement<'t>, out: &mut Flows<'t>) -> Value<'t> {
        match &statement.kind {
            StatementKind::Code(code) => {
                if calls::lone_operation(code).is_some() {
                    self.note(NearMiss::NeverRun);
                }
                let value = self.code(code, out);
                if statement.semicolon.is_none() { value } else { Value::Unknown }
            }
            StatementKind::Let(binding) => {
                self.binding(binding, out);
                Value::Unknown
            }
        }
    }

    fn binding(&mut self, binding: &Let<'t>, out: &mut Flows<'t>) {
        let code = binding.code();
        let value = match code {
            [Node::Match(matched)] => self.match_arms(matched, SiteKind::InitialiserArm, out),
            _ => self.code(code, out),
        };
        let Some((keyword, otherwise)) = &binding.otherwise else {
            if self.mode == Mode::Inferred {
                self.inference.bind(binding, value, out);
            }
            return;
        };
        let subject = self.inference.subject(value);
        let split = self.inference.match_pattern(subject, binding.pattern);
        let (leaves, fork, mut failed) = (self.leaves(), self.inference.fork(), Vec::new());
        self.in_branch(|lowering| {
            lowering.inference.enter(
                &split.no,
                Some(Site::at(SiteKind::Else, keyword)),
                &mut failed,
            );
            failed.append(&mut lowering.block(otherwise).0);
        });
        failed.push(Flow::Stop);
        self.inference.resume(fork);
        self.watch_if_left(leaves, code);
        out.push(perhaps(failed, None));
        self.inference.enter(&split.yes, None, out);
        self.inference.bind_pattern_to(binding.pattern, &split, 0, code);
    }

    fn cfg(&mut self, attributes: &Attributes<'t>) -> Option<Unseen<'t>> {
        let conditions: Vec<_> = attributes.conditions().collect();
        self.seen.unseen += conditions.len();
        (!conditions.is_empty()).then_some(Unseen::Cfg(conditions))
    }
}
