//! Arms and conditions, with `&&`, `||` and `!` as the branches that they are.

use super::inferred::{Cases, Fact, Test};
use super::{Lowering, branch, calls, escapable, perhaps};
use crate::flow::{Branch, Flow, Flows, Site, SiteKind};
use crate::syntax::{Arm, CaseArm, If, Label, Match, Node, Operands, Operation, is_or};

/// What some arms are matched against.
pub(super) struct Subject<'t> {
    fact: Option<Fact<'t>>,
    /// The ways that its await may have gone, if no earlier arm has been taken.
    left: Cases,
}

impl<'t> Subject<'t> {
    pub(super) fn new(fact: Option<Fact<'t>>) -> Self {
        Subject { fact, left: Cases::ALL }
    }
}

/// Where a condition leads.
#[derive(Clone, Copy)]
pub(super) struct Exits<'t> {
    /// What it raises if it fails, and from where.
    pub failed: Label,
    pub raised_at: Option<Site<'t>>,
    /// The branches that an error is to point at, if an await has failed on the way to them.
    pub if_true: Option<Site<'t>>,
    pub if_false: Option<Site<'t>>,
}

impl<'t> Lowering<'_, 't> {
    pub(super) fn match_arms(
        &mut self,
        matched: &Match<'t>,
        kind: SiteKind,
        out: &mut Flows<'t>,
    ) -> Option<Fact<'t>> {
        let mut subject = Subject::new(self.code(&matched.scrutinee, out));
        let (mut branches, mut value, leaves) = (Vec::new(), None, self.leaves());
        for arm in &matched.arms {
            let (taken, fact) = self.arm(arm, kind, &mut subject, Vec::new());
            branches.push(taken);
            value = Fact::either(value, fact);
        }
        self.watch_if_left(leaves, &matched.scrutinee);
        for arm in &matched.arms {
            self.watch_if_left(leaves, &arm.head);
        }
        out.push(Flow::Choice(branches));
        value
    }

    /// One arm after `flows`, and what its value says about an await.
    pub(super) fn arm(
        &mut self,
        arm: &Arm<'t>,
        kind: SiteKind,
        subject: &mut Subject<'t>,
        mut flows: Flows<'t>,
    ) -> (Branch<'t>, Option<Fact<'t>>) {
        let site = Site::over(kind, arm.pattern);
        let test = self.test_pattern(arm.pattern, subject.fact.clone()).within(subject.left);
        let fact = self.in_branch(|lowering| {
            lowering.find(&test, true, site, &mut flows);
            lowering.bind_pattern(arm.pattern, &test, 0);
            let mut passed_on = test.if_false();
            if let (SiteKind::MatchArm | SiteKind::InitialiserArm, [_, condition @ ..]) =
                (kind, &arm.head[..])
            {
                // A failed match guard goes on to later arms, with no fewer guards than they start with.
                let (failed, mut tested) = (lowering.new_label(), Vec::new());
                let exits = Exits { failed, raised_at: None, if_true: site, if_false: None };
                let guard = lowering.test(condition, exits, &mut tested);
                flows.push(Flow::Handle(
                    failed,
                    branch(None, tested),
                    branch(None, vec![Flow::Stop]),
                ));
                passed_on = test.if_false_or(&guard);
            }
            subject.left = passed_on;
            lowering.code(&arm.body, &mut flows)
        });
        if let Some(cfg) = self.cfg(&arm.attributes).filter(|_| !self.is_monadic) {
            flows = vec![Flow::Unseen(cfg, flows), Flow::Stop];
        }
        (branch(site, flows), fact)
    }

    pub(super) fn case_arms(
        &mut self,
        arms: &[CaseArm<'t>],
        operation: Option<&Operation<'t>>,
    ) -> Flow<'t> {
        let arm = |arm: &CaseArm<'t>| {
            let guard = operation.filter(|_| arm.is_right()).map(calls::step);
            let mut flows = Vec::from_iter(guard.map(Flow::Guard));
            self.in_branch(|lowering| lowering.code(&arm.body, &mut flows));
            let site = Site::over(SiteKind::MatchArm, arm.pattern);
            branch(site.map(|site| Site { first: arm.side.unwrap_or(site.first), ..site }), flows)
        };
        Flow::Choice(arms.iter().map(arm).collect())
    }

    /// `&&` and `||` as a value: only the first operand is sure to run.
    pub(super) fn logic(&mut self, operands: &Operands<'t>, out: &mut Flows<'t>) {
        for (connective, operand) in operands {
            if connective.is_empty() {
                self.code(operand, out);
                continue;
            }
            let flows = self.in_branch(|lowering| lowering.flows(operand));
            if !flows.is_empty() {
                out.push(perhaps(flows, Site::over(SiteKind::ShortCircuit, connective)));
            }
        }
    }

    /// Goes on if `condition` holds, and raises if not.
    pub(super) fn test(
        &mut self,
        condition: &[Node<'t>],
        exits: Exits<'t>,
        out: &mut Flows<'t>,
    ) -> Test<'t> {
        let Some((is_negated, operands)) = short_circuit(condition) else {
            let test = self.condition(condition, out);
            self.part(&test, exits, out);
            return test;
        };
        if is_negated {
            let (holds, mut flows) = (self.new_label(), Vec::new());
            let swapped = Exits {
                failed: holds,
                raised_at: None,
                if_true: exits.if_false,
                if_false: exits.if_true,
            };
            self.test_operands(operands, swapped, &mut flows);
            flows.push(Flow::Raise(exits.failed, exits.raised_at));
            out.push(escapable(holds, None, flows));
        } else {
            self.test_operands(operands, exits, out);
        }
        Test::default()
    }

    /// The two ways on from a condition that has been evaluated.
    pub(super) fn part(&mut self, test: &Test<'t>, exits: Exits<'t>, out: &mut Flows<'t>) {
        let mut failing = Vec::new();
        self.find(test, false, exits.if_false, &mut failing);
        failing.push(Flow::Raise(exits.failed, exits.raised_at));
        out.push(perhaps(failing, None));
        self.find(test, true, exits.if_true, out);
    }

    fn test_operands(&mut self, operands: &Operands<'t>, exits: Exits<'t>, out: &mut Flows<'t>) {
        let mut alternatives =
            operands.chunk_by(|_, (connective, _)| !is_or(connective)).peekable();
        let holds = self.new_label();
        let mut tries = Vec::new();
        while let Some(conjunction) = alternatives.next() {
            let Some(&[(or, _), ..]) = alternatives.peek() else {
                self.test_all(conjunction, exits, &mut tries);
                break;
            };
            let (next, mut all) = (self.new_label(), Vec::new());
            self.test_all(conjunction, Exits { failed: next, raised_at: None, ..exits }, &mut all);
            all.push(Flow::Raise(holds, Site::over(SiteKind::ShortCircuit, or)));
            tries.push(escapable(next, None, all));
        }
        out.push(escapable(holds, None, tries));
    }

    fn test_all(&mut self, conjunction: &Operands<'t>, exits: Exits<'t>, out: &mut Flows<'t>) {
        for (connective, operand) in conjunction {
            self.conditionally(!connective.is_empty(), |lowering| {
                lowering.test(operand, exits, out)
            });
        }
    }

    pub(super) fn if_chain(&mut self, chain: &If<'t>, out: &mut Flows<'t>) -> Option<Fact<'t>> {
        let (end, leaves) = (self.new_label(), self.leaves());
        let last_site = match &chain.otherwise {
            Some((keyword, _)) => Some(Site::at(SiteKind::Else, keyword)),
            None => chain.branches.last().map(|last| Site::at(SiteKind::MissingElse, last.keyword)),
        };
        let (mut flows, mut value) = (Vec::new(), None);
        for (index, case) in chain.branches.iter().enumerate() {
            let (next, mut taken) = (self.new_label(), Vec::new());
            let site = Some(Site::at(SiteKind::Then, case.keyword));
            let next_else = chain.branches.get(index + 1).and_then(|next| next.after_else);
            let if_false = next_else.map(|keyword| Site::at(SiteKind::Else, keyword)).or(last_site);
            let exits = Exits { failed: next, raised_at: None, if_true: site, if_false };
            let (mut block, fact) = self.in_scope(|lowering| {
                lowering.conditionally(index > 0, |lowering| {
                    if short_circuit(&case.condition).is_some() {
                        lowering.test(&case.condition, exits, &mut taken);
                    } else {
                        // Outside the branch, so that strict mode sees a guard here cover the others too.
                        let before = if index == 0 { &mut *out } else { &mut flows };
                        let test = lowering.condition(&case.condition, before);
                        lowering.part(&test, exits, &mut taken);
                    }
                    lowering.in_branch(|lowering| lowering.block(&case.block))
                })
            });
            value = Fact::either(value, fact);
            taken.append(&mut block);
            taken.push(Flow::Raise(end, site));
            flows.push(escapable(next, None, taken));
        }
        if let Some((_, block)) = &chain.otherwise {
            let (mut block, fact) = self.in_branch(|lowering| lowering.block(block));
            value = Fact::either(value, fact);
            flows.append(&mut block);
        }
        for case in &chain.branches {
            self.watch_if_left(leaves, &case.condition);
        }
        out.push(escapable(end, last_site, flows));
        value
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
