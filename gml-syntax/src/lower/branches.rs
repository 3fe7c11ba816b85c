//! Arms and conditions, with `&&`, `||` and `!` as the branches that they are.

use super::{Lowering, branch, escapable, guard, perhaps};
use crate::flow::{Branch, Flow, Flows, Site, SiteKind};
use crate::syntax::{Arm, CaseArm, If, Label, Match, Node, Operands, Operation, is_or};

impl<'t> Lowering {
    pub(super) fn match_arms(&mut self, matched: &Match<'t>, kind: SiteKind, out: &mut Flows<'t>) {
        self.code(&matched.scrutinee, out);
        out.push(Flow::Choice(matched.arms.iter().map(|arm| self.arm(arm, kind)).collect()));
    }

    pub(super) fn arm(&mut self, arm: &Arm<'t>, kind: SiteKind) -> Branch<'t> {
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

    pub(super) fn case_arms(
        &mut self,
        arms: &[CaseArm<'t>],
        operation: Option<&Operation<'t>>,
    ) -> Flow<'t> {
        let arm = |arm: &CaseArm<'t>| {
            let mut flows = Vec::from_iter(operation.filter(|_| arm.is_right()).map(guard));
            self.code(&arm.body, &mut flows);
            let site = Site::over(SiteKind::MatchArm, arm.pattern);
            branch(site.map(|site| Site { first: arm.side.unwrap_or(site.first), ..site }), flows)
        };
        Flow::Choice(arms.iter().map(arm).collect())
    }

    /// `&&` and `||` as a value: only the first operand is sure to run.
    pub(super) fn logic(&mut self, operands: &Operands<'t>, out: &mut Flows<'t>) {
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
    pub(super) fn test(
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

    pub(super) fn if_chain(&mut self, chain: &If<'t>, out: &mut Flows<'t>) {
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
