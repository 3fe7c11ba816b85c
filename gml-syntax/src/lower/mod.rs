//! From syntax to the [core calculus](crate::flow): each form of Rust as the `handle` and
//! `handleit` that it amounts to.

mod branches;
mod loops;

use crate::flow::{Branch, Flow, Flows, NearMiss, Program, Site, SiteKind, Veil};
use crate::syntax::{
    Arguments, Attributes, Block, Body, Effect, Label, Macro, Mark, Node, Operation, Routes,
    StatementKind,
};

pub fn lower<'t>(body: &Body<'t>) -> Program<'t> {
    let mut lowering = Lowering {
        written_labels: body.labels,
        labels: 2 * body.labels,
        // A monadic expansion has no second check, so nothing there is taken on trust.
        trusts_cfg: body.header.monad.is_none(),
        hopes: 0,
        near_miss: None,
    };
    let flows = lowering.statements(&body.block);
    let guarded = body.header.raises.iter().filter(|declared| declared.guarded);
    let guarded = guarded.map(|declared| (declared.binder.label, declared.binder.name)).collect();
    Program { flows, guarded, labels: lowering.labels }
}

struct Lowering {
    written_labels: usize,
    labels: usize,
    trusts_cfg: bool,
    /// How many things so far rustc may see otherwise.
    hopes: usize,
    near_miss: Option<NearMiss>,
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

/// A mistake may have been meant as a guard or a jump, so no path through it is blamed.
fn mistake(out: &mut Flows<'_>) {
    out.push(Flow::Stop);
}

fn guard<'t>(operation: &Operation<'t>) -> Flow<'t> {
    Flow::Guard(Some(operation.name.text()))
}

impl<'t> Lowering {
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

    fn code(&mut self, code: &[Node<'t>], out: &mut Flows<'t>) {
        for node in code {
            self.node(node, out);
        }
    }

    fn node(&mut self, node: &Node<'t>, out: &mut Flows<'t>) {
        match node {
            Node::Mark(Mark::Await(_)) => self.note(NearMiss::Await),
            Node::Mark(Mark::RustAnd) => self.note(NearMiss::RustAnd),
            Node::Rust(_) | Node::Pattern(_) | Node::Mark(_) => {}
            Node::Plain(_) | Node::Item(_) => {
                if node.contains(&|node| matches!(node, Node::Invalid(..))) {
                    mistake(out);
                }
            }
            Node::Group(_, code) | Node::Fragment(_, code) | Node::Ret(_, code) => {
                self.code(code, out)
            }
            Node::Block(block) | Node::Do(block) => out.push(Flow::Scope(self.statements(block))),
            Node::Logic(operands) => self.logic(operands, out),
            Node::If(chain) => self.if_chain(chain, out),
            Node::Match(matched) => self.match_arms(matched, SiteKind::MatchArm, out),
            Node::Macro(call) => self.macro_call(call, out),
            Node::Init(_, code) => {
                self.code(code, out);
                out.push(Flow::Stop);
            }
            Node::Case(case) => {
                self.code(&case.scrutinee, out);
                out.push(self.case_arms(&case.arms, None));
            }
            Node::Effect(effect) => self.effect(effect, out),
            Node::Invalid(..) => mistake(out),
        }
    }

    fn statements(&mut self, block: &Block<'t>) -> Flows<'t> {
        let mut out = Vec::new();
        for statement in &block.statements {
            let mut flows = Vec::new();
            match &statement.kind {
                StatementKind::Code(code) => self.code(code, &mut flows),
                StatementKind::Let(binding) => {
                    match binding.value.as_ref().map_or(&[][..], |(_, value)| value) {
                        [Node::Match(matched)] => {
                            self.match_arms(matched, SiteKind::InitialiserArm, &mut flows)
                        }
                        value => self.code(value, &mut flows),
                    }
                    if let Some((_, otherwise)) = &binding.otherwise {
                        let mut diverging = self.statements(otherwise);
                        diverging.push(Flow::Stop);
                        flows.push(perhaps(diverging, None));
                    }
                }
            }
            match self.veil(&statement.attributes) {
                None => out.append(&mut flows),
                Some(veil) if self.trusts_cfg => out.push(Flow::Veiled(veil, flows)),
                Some(_) => out.push(perhaps(flows, None)),
            }
        }
        out
    }

    fn veil(&mut self, attributes: &Attributes<'t>) -> Option<Veil<'t>> {
        let conditions: Vec<_> = attributes.conditions().collect();
        self.hopes += conditions.len();
        (!conditions.is_empty()).then_some(Veil::Cfg(conditions))
    }

    fn macro_call(&mut self, call: &Macro<'t>, out: &mut Flows<'t>) {
        match &call.arguments {
            Arguments::Expressions(code) => {
                // Some evaluate their arguments only at times, as `assert!` and `debug!` do.
                let mut flows = self.flows(code);
                self.hopes += flows.len();
                out.append(&mut flows);
            }
            Arguments::Select(_, arms) => {
                for arm in arms {
                    let mut head = self.flows(&arm.head);
                    self.hopes += head.len();
                    out.append(&mut head);
                }
                let arms = arms.iter().map(|arm| self.arm(arm, SiteKind::SelectArm));
                out.push(Flow::Choice(arms.collect()));
            }
            Arguments::Unknown { block, defined_to_step } => {
                self.hopes += 1;
                let mut flows = self.statements(block);
                flows.extend(defined_to_step.then_some(Flow::Guard(None)));
                out.push(Flow::Veiled(Veil::Macro, flows));
            }
            Arguments::Definition(rules) => {
                let template = Flow::Veiled(Veil::Template, self.flows(rules));
                out.push(perhaps(vec![template], None));
            }
        }
    }

    fn effect(&mut self, effect: &Effect<'t>, out: &mut Flows<'t>) {
        match effect {
            Effect::Yield(_, value) => {
                self.code(value, out);
                out.push(Flow::Guard(Some("yield")));
            }
            Effect::Guard(operation) => {
                self.code(&operation.code, out);
                out.push(guard(operation));
            }
            Effect::Then(operations, rest) => {
                let mut flows = Vec::new();
                for operation in operations {
                    self.code(&operation.code, &mut flows);
                    flows.push(guard(operation));
                }
                self.code(rest, &mut flows);
                out.push(Flow::Scope(flows));
            }
            Effect::Run(operation, routes) => {
                self.note(NearMiss::Run);
                self.code(&operation.code, out);
                out.extend(routes.as_ref().map(|routes| application(operation, routes)));
            }
            Effect::Gcase(operation, arms) => {
                self.code(&operation.code, out);
                out.push(self.case_arms(arms, Some(operation)));
            }
            Effect::Raise(raise) => {
                self.code(&raise.payload, out);
                let site = Site { kind: SiteKind::Jump, first: raise.keyword, last: raise.name };
                out.push(Flow::Raise(raise.target, Some(site)));
            }
            Effect::Handle(handle) => {
                let end = |keyword| Some(Site::at(SiteKind::EndOfBlock, keyword));
                let body = branch(end(handle.keyword), self.statements(&handle.body));
                let handler = branch(end(handle.with), self.statements(&handle.handler));
                out.push(Flow::Handle(handle.binder.label, body, handler));
            }
            Effect::Handleit(looped) => {
                self.code(&looped.start, out);
                let lap = |lowering: &mut Self| lowering.statements(&looped.body);
                out.push(self.iteration(looped.binder.label, looped.keyword, &looped.rule, lap));
            }
            Effect::Loop(looped) => self.rust_loop(looped, out),
            Effect::Labelled(label, written, block) => {
                let end = Site::over(SiteKind::EndOfBlock, written);
                out.push(escapable(self.exit_of(*label), end, self.statements(block)));
            }
            Effect::Jump(jump) => {
                self.code(&jump.value, out);
                let site = Some(Site::at(SiteKind::Jump, jump.keyword));
                out.push(match jump.target {
                    Some(label) if jump.keyword.is_word("break") => {
                        Flow::Raise(self.exit_of(label), site)
                    }
                    Some(label) => Flow::Raise(label, site),
                    None => Flow::Stop,
                });
            }
            Effect::Return(_, code) => {
                self.code(code, out);
                out.push(Flow::Stop);
            }
            Effect::Ends(name, code) => {
                self.hopes += usize::from(matches!(name.text(), "bail" | "exit" | "abort"));
                self.code(code, out);
                out.push(Flow::Stop);
            }
            Effect::Try(tried) => {
                self.code(&tried.operand, out);
                out.extend(tried.always_fails.then_some(Flow::Stop));
            }
            Effect::Bare(_, code) => {
                self.note(NearMiss::Bare);
                self.code(code, out);
            }
        }
    }
}

/// `run c raises [..]`: it returns, or takes one of the routes.
fn application<'t>(operation: &Operation<'t>, routes: &Routes<'t>) -> Flow<'t> {
    let mut branches = vec![branch(None, Vec::new())];
    for route in &routes.routes {
        let mut flows = Vec::from_iter(route.guarded.then(|| guard(operation)));
        flows.push(Flow::Raise(route.target, Some(Site::at(SiteKind::Route, route.name))));
        branches.push(branch(None, flows));
    }
    Flow::Choice(branches)
}
