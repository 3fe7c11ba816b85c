//! From syntax to the [core calculus](crate::flow): each form of Rust as the `handle` and
//! `handleit` that it amounts to.

use crate::flow::{Branch, Flow, Flows, Iteration, NearMiss, Program, Site, SiteKind, Veil};
use crate::syntax::{
    Arguments, Arm, Attributes, Block, Body, CaseArm, Effect, If, Label, Loop, LoopKind, Macro,
    Mark, Match, Node, Operands, Operation, Routes, Rule, StatementKind,
};
use crate::tokens::Token;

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
            Node::Plain(_) | Node::Item(_) => self.plain(node, out),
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
            Node::Invalid(..) => self.mistake(out),
        }
    }

    /// A mistake may have been meant as a guard or a jump, so no path through it is blamed.
    fn mistake(&mut self, out: &mut Flows<'t>) {
        self.hopes += 1;
        out.push(Flow::Stop);
    }

    fn plain(&mut self, plain: &Node<'t>, out: &mut Flows<'t>) {
        if plain.contains(&|node| matches!(node, Node::Invalid(..))) {
            self.mistake(out);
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

    fn match_arms(&mut self, matched: &Match<'t>, kind: SiteKind, out: &mut Flows<'t>) {
        self.code(&matched.scrutinee, out);
        out.push(Flow::Choice(matched.arms.iter().map(|arm| self.arm(arm, kind)).collect()));
    }

    fn arm(&mut self, arm: &Arm<'t>, kind: SiteKind) -> Branch<'t> {
        let mut flows = Vec::new();
        if let (SiteKind::MatchArm | SiteKind::InitialiserArm, [_, condition @ ..]) =
            (kind, &arm.head[..])
        {
            // A failed match guard goes on to later arms, with no fewer guards than they start with.
            let (failed, mut tested) = (self.new_label(), Vec::new());
            self.test(condition, failed, None, &mut tested);
            flows.push(Flow::Handle(failed, branch(None, tested), branch(None, vec![Flow::Stop])));
        }
        self.code(&arm.body, &mut flows);
        if let Some(veil) = self.veil(&arm.attributes).filter(|_| self.trusts_cfg) {
            flows = vec![Flow::Veiled(veil, flows), Flow::Stop];
        }
        branch(Site::over(kind, arm.pattern), flows)
    }

    fn case_arms(&mut self, arms: &[CaseArm<'t>], operation: Option<&Operation<'t>>) -> Flow<'t> {
        let arm = |arm: &CaseArm<'t>| {
            let mut flows = Vec::from_iter(operation.filter(|_| arm.is_right()).map(guard));
            self.code(&arm.body, &mut flows);
            let site = Site::over(SiteKind::MatchArm, arm.pattern);
            branch(site.map(|site| Site { first: arm.side.unwrap_or(site.first), ..site }), flows)
        };
        Flow::Choice(arms.iter().map(arm).collect())
    }

    /// `&&` and `||` as a value: only the first operand is sure to run.
    fn logic(&mut self, operands: &Operands<'t>, out: &mut Flows<'t>) {
        for (connective, operand) in operands {
            let mut flows = self.flows(operand);
            if connective.is_empty() {
                out.append(&mut flows);
            } else if !flows.is_empty() {
                out.push(perhaps(flows, Site::over(SiteKind::ShortCircuit, connective)));
            }
        }
    }

    /// Goes on if `condition` holds, and raises `failed` if not.
    fn test(
        &mut self,
        condition: &[Node<'t>],
        failed: Label,
        site: Option<Site<'t>>,
        out: &mut Flows<'t>,
    ) {
        let Some((is_negated, operands)) = short_circuit(condition) else {
            self.code(condition, out);
            return out.push(perhaps(vec![Flow::Raise(failed, site)], None));
        };
        if !is_negated {
            return self.test_operands(operands, failed, site, out);
        }
        let (holds, mut flows) = (self.new_label(), Vec::new());
        self.test_operands(operands, holds, None, &mut flows);
        flows.push(Flow::Raise(failed, site));
        out.push(escapable(holds, None, flows));
    }

    fn test_operands(
        &mut self,
        operands: &Operands<'t>,
        failed: Label,
        site: Option<Site<'t>>,
        out: &mut Flows<'t>,
    ) {
        let is_or =
            |connective: &[Token]| connective.first().is_some_and(|mark| mark.is_punct('|'));
        let mut alternatives =
            operands.chunk_by(|_, (connective, _)| !is_or(connective)).peekable();
        let holds = self.new_label();
        let mut tries = Vec::new();
        while let Some(conjunction) = alternatives.next() {
            let Some(&[(or, _), ..]) = alternatives.peek() else {
                for (_, operand) in conjunction {
                    self.test(operand, failed, site, &mut tries);
                }
                break;
            };
            let (next, mut all) = (self.new_label(), Vec::new());
            for (_, operand) in conjunction {
                self.test(operand, next, None, &mut all);
            }
            all.push(Flow::Raise(holds, Site::over(SiteKind::ShortCircuit, or)));
            tries.push(escapable(next, None, all));
        }
        out.push(escapable(holds, None, tries));
    }

    fn if_chain(&mut self, chain: &If<'t>, out: &mut Flows<'t>) {
        let end = self.new_label();
        let mut flows = Vec::new();
        for (index, case) in chain.branches.iter().enumerate() {
            let (next, mut taken) = (self.new_label(), Vec::new());
            if short_circuit(&case.condition).is_some() {
                self.test(&case.condition, next, None, &mut taken);
            } else {
                // Outside the branch, so that strict mode sees a guard here cover the others too.
                self.code(&case.condition, if index == 0 { out } else { &mut flows });
                self.test(&[], next, None, &mut taken);
            }
            taken.append(&mut self.statements(&case.block));
            taken.push(Flow::Raise(end, Some(Site::at(SiteKind::Then, case.keyword))));
            flows.push(escapable(next, None, taken));
        }
        let site = match &chain.otherwise {
            Some((keyword, block)) => {
                flows.append(&mut self.statements(block));
                Some(Site::at(SiteKind::Else, keyword))
            }
            None => chain.branches.last().map(|last| Site::at(SiteKind::MissingElse, last.keyword)),
        };
        out.push(escapable(end, site, flows));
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
            Arguments::Definition(_) => {}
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

    fn iteration(
        &mut self,
        label: Label,
        keyword: &'t Token,
        rule: &Rule<'t>,
        lap: impl FnOnce(&mut Self) -> Flows<'t>,
    ) -> Flow<'t> {
        let (hopes, outer_near_miss) = (self.hopes, self.near_miss.take());
        let flows = lap(self);
        let near_miss = self.near_miss;
        self.near_miss = near_miss.max(outer_near_miss);
        let is_hopeful = self.hopes > hopes;
        Flow::Handleit(
            Iteration { label, keyword, rule: rule.clone(), is_hopeful, near_miss },
            flows,
        )
    }

    fn rust_loop(&mut self, looped: &Loop<'t>, out: &mut Flows<'t>) {
        let exit = self.exit_of(looped.label);
        let condition = match &looped.kind {
            LoopKind::Loop => None,
            LoopKind::While(condition) => Some(&condition[..]),
            LoopKind::For(_, source) | LoopKind::ForAwait(_, source) => {
                self.code(source, out);
                Some(&[][..])
            }
        };
        let lap = |lowering: &mut Self| {
            let mut flows = Vec::new();
            if let Some(condition) = condition {
                let site = Site::at(SiteKind::ZeroLaps, looped.keyword);
                lowering.test(condition, exit, Some(site), &mut flows);
            }
            flows.append(&mut lowering.statements(&looped.body));
            flows.push(Flow::Raise(
                looped.label,
                Some(Site::at(SiteKind::EndOfLap, looped.keyword)),
            ));
            flows
        };
        let iteration = self.iteration(looped.label, looped.keyword, &looped.rule, lap);
        out.push(escapable(exit, None, vec![iteration]));
    }
}

/// The operands of a condition that is `&&` or `||` under any `!` and parentheses, and whether
/// those negate it.
fn short_circuit<'a, 't>(condition: &'a [Node<'t>]) -> Option<(bool, &'a Operands<'t>)> {
    let nots = condition
        .iter()
        .take_while(|node| matches!(node, Node::Rust(not) if not.is_punct('!')))
        .count();
    let (is_negated, operands) = match &condition[nots..] {
        [Node::Logic(operands)] => (false, &operands[..]),
        [Node::Group(_, inside) | Node::Fragment(_, inside)] => short_circuit(inside)?,
        _ => return None,
    };
    Some((is_negated != (nots % 2 == 1), operands))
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
