//! Arms and conditions, with `&&`, `||` and `!` as the branches that they are.

use super::expressions::assignment;
use super::inferred::{Logic, Split, State, Subject, Value};
use super::{Lowering, branch, calls, escapable, perhaps};
use crate::flow::{Branch, Flow, Flows, Site, SiteKind};
use crate::syntax::{Arm, CaseArm, If, Label, Match, Node, Operands, Operation, is_or};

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
    fn raise(&mut self, label: Label, site: Option<Site<'t>>, out: &mut Flows<'t>) {
        self.inference.jump(label, Value::Unknown);
        out.push(Flow::Raise(label, site));
    }

    /// Ends a block of these `flows`, which a raise of `label` leaves.
    fn catch(&mut self, label: Label, flows: Flows<'t>, out: &mut Flows<'t>) {
        out.push(escapable(label, None, flows));
        self.inference.land(label, Value::Unknown);
    }

    pub(super) fn match_arms(
        &mut self,
        matched: &Match<'t>,
        kind: SiteKind,
        out: &mut Flows<'t>,
    ) -> Value<'t> {
        let value = self.code(&matched.scrutinee, out);
        let names_side = |arm: &Arm| {
            arm.pattern.iter().any(|name| name.is_word("Left") || name.is_word("Right"))
        };
        let mut subject = match matched.arms.iter().any(names_side) {
            true => self.inference.race_winner(value),
            false => self.inference.subject(value),
        };
        let (mut fork, leaves) = (self.inference.fork(), self.leaves());
        let (mut branches, mut ends) = (Vec::new(), Vec::new());
        for arm in &matched.arms {
            let (taken, value, rest) = self.arm(arm, kind, subject, Some(&mut fork), Vec::new());
            branches.push(taken);
            ends.push(self.inference.end_branch(&fork, value));
            subject = rest;
        }
        self.watch_if_left(leaves, &matched.scrutinee);
        for arm in &matched.arms {
            self.watch_if_left(leaves, &arm.head);
        }
        out.push(Flow::Choice(branches));
        self.inference.join(ends)
    }

    /// One arm after `flows`, its value, and what is left of the subject for later arms.
    pub(super) fn arm(
        &mut self,
        arm: &Arm<'t>,
        kind: SiteKind,
        subject: Subject<'t>,
        later_arms: Option<&mut State<'t>>,
        mut flows: Flows<'t>,
    ) -> (Branch<'t>, Value<'t>, Subject<'t>) {
        let site = Site::over(kind, arm.pattern);
        let split = self.inference.match_pattern(subject, arm.pattern);
        let (value, rest) = self.in_branch(|lowering| {
            lowering.inference.enter(&split.yes, site, &mut flows);
            lowering.inference.bind_pattern(arm.pattern, &split, 0);
            let rest = match (kind, &arm.head[..]) {
                (SiteKind::MatchArm | SiteKind::InitialiserArm, [_, condition @ ..]) => {
                    // A failed match guard goes on to later arms, with no fewer guards than they start with.
                    let (failed, mut tested) = (lowering.new_label(), Vec::new());
                    let exits = Exits { failed, raised_at: None, if_true: site, if_false: None };
                    lowering.test(condition, exits, &mut tested);
                    flows.push(Flow::Handle(
                        failed,
                        branch(None, tested),
                        branch(None, vec![Flow::Stop]),
                    ));
                    lowering.inference.after_match_guard(split, failed)
                }
                _ => split.no,
            };
            if let Some(fork) = later_arms {
                lowering.inference.note_tests_in(fork);
            }
            (lowering.code(&arm.body, &mut flows), rest)
        });
        if let Some(cfg) = self.cfg(&arm.attributes).filter(|_| !self.is_monadic) {
            flows = vec![Flow::Unseen(cfg, flows), Flow::Stop];
        }
        (branch(site, flows), value, rest)
    }

    pub(super) fn case_arms(
        &mut self,
        arms: &[CaseArm<'t>],
        operation: Option<&Operation<'t>>,
        out: &mut Flows<'t>,
    ) {
        self.inference.forget_constants();
        let (fork, mut branches, mut ends) = (self.inference.fork(), Vec::new(), Vec::new());
        for arm in arms {
            let mut flows = Vec::new();
            if let Some(operation) = operation.filter(|_| arm.is_right()) {
                self.inference.stepped();
                flows.push(Flow::Guard(calls::step(operation)));
            }
            self.in_branch(|lowering| lowering.code(&arm.body, &mut flows));
            let site = Site::over(SiteKind::MatchArm, arm.pattern);
            branches.push(branch(
                site.map(|site| Site { first: arm.side.unwrap_or(site.first), ..site }),
                flows,
            ));
            ends.push(self.inference.end_branch(&fork, Value::Unknown));
        }
        out.push(Flow::Choice(branches));
        self.inference.join(ends);
    }

    /// `&&` and `||` as a value: only the first operand is sure to run.
    pub(super) fn logic(&mut self, operands: &Operands<'t>, out: &mut Flows<'t>) -> Value<'t> {
        // The parser puts the `done =` of `done = a || b` in the first operand.
        let assigned = operands
            .first()
            .and_then(|(_, first)| assignment(first, false))
            .filter(|_| self.infers());
        let mut chain = Logic::default();
        for (connective, operand) in operands {
            if is_or(connective) {
                self.inference.try_alternative(&mut chain);
            }
            let mut flows = Vec::new();
            let value = match &assigned {
                _ if !connective.is_empty() => {
                    self.in_branch(|lowering| lowering.code(operand, &mut flows))
                }
                Some((left, assignment)) => self.assignment(left, assignment, out),
                None => self.code(operand, out),
            };
            if !flows.is_empty() {
                out.push(perhaps(flows, Site::over(SiteKind::ShortCircuit, connective)));
            }
            self.inference.go_on_if(value, &mut chain, out);
        }
        let value = self.inference.end_logic(chain);
        match assigned {
            Some((_, assignment)) => {
                self.inference.correct_assignment(&assignment, value);
                Value::Unknown
            }
            None if self.infers() => value,
            None => Value::Unknown,
        }
    }

    /// Goes on if `condition` holds, and raises if not.
    pub(super) fn test(&mut self, condition: &[Node<'t>], exits: Exits<'t>, out: &mut Flows<'t>) {
        self.test_part(condition, false, exits, out);
    }

    fn test_part(
        &mut self,
        condition: &[Node<'t>],
        is_operand: bool,
        exits: Exits<'t>,
        out: &mut Flows<'t>,
    ) {
        match short_circuit(condition) {
            None => {
                let split = self.condition(condition, is_operand, out);
                self.part(&split, exits, out);
            }
            Some((false, operands)) => self.test_operands(operands, exits, out),
            Some((true, operands)) => {
                let (holds, mut flows) = (self.new_label(), Vec::new());
                let swapped = Exits {
                    failed: holds,
                    raised_at: None,
                    if_true: exits.if_false,
                    if_false: exits.if_true,
                };
                self.test_operands(operands, swapped, &mut flows);
                self.raise(exits.failed, exits.raised_at, &mut flows);
                self.catch(holds, flows, out);
            }
        }
    }

    /// Lowers a condition that has no `&&` or `||`, and tests it.
    fn condition(&mut self, code: &[Node<'t>], is_operand: bool, out: &mut Flows<'t>) -> Split<'t> {
        let [_, Node::Pattern(pattern), _, scrutinee @ ..] = code else {
            let value = self.code(code, out);
            // An operand is read as in `let both = a && b`, so that such a `let` changes no verdict.
            return self.inference.split(if is_operand { value.indirect() } else { value });
        };
        let value = self.code(scrutinee, out);
        let subject = self.inference.subject(value);
        let split = self.inference.match_pattern(subject, pattern);
        self.inference.bind_pattern_to(pattern, &split, 1, scrutinee);
        split
    }

    /// The two ways on from a condition that has been tested.
    pub(super) fn part(&mut self, split: &Split<'t>, exits: Exits<'t>, out: &mut Flows<'t>) {
        let (fork, mut failing) = (self.inference.fork(), Vec::new());
        self.inference.enter(&split.no, exits.if_false, &mut failing);
        self.raise(exits.failed, exits.raised_at, &mut failing);
        out.push(perhaps(failing, None));
        self.inference.resume(fork);
        self.inference.enter(&split.yes, exits.if_true, out);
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
            self.raise(holds, Site::over(SiteKind::ShortCircuit, or), &mut all);
            self.catch(next, all, &mut tries);
        }
        self.catch(holds, tries, out);
    }

    fn test_all(&mut self, conjunction: &Operands<'t>, exits: Exits<'t>, out: &mut Flows<'t>) {
        for (connective, operand) in conjunction {
            self.conditionally(!connective.is_empty(), |lowering| {
                lowering.test_part(operand, true, exits, out)
            });
        }
    }

    pub(super) fn if_chain(&mut self, chain: &If<'t>, out: &mut Flows<'t>) -> Value<'t> {
        let (end, leaves) = (self.new_label(), self.leaves());
        let last_site = match &chain.otherwise {
            Some((keyword, _)) => Some(Site::at(SiteKind::Else, keyword)),
            None => chain.branches.last().map(|last| Site::at(SiteKind::MissingElse, last.keyword)),
        };
        let (mut flows, mut value) = (Vec::new(), Value::Unknown);
        for (index, case) in chain.branches.iter().enumerate() {
            let (next, mut taken) = (self.new_label(), Vec::new());
            let site = Some(Site::at(SiteKind::Then, case.keyword));
            let next_else = chain.branches.get(index + 1).and_then(|next| next.after_else);
            let if_false = next_else.map(|keyword| Site::at(SiteKind::Else, keyword)).or(last_site);
            let exits = Exits { failed: next, raised_at: None, if_true: site, if_false };
            let (mut block, value) = self.in_scope(|lowering| {
                lowering.conditionally(index > 0, |lowering| {
                    if short_circuit(&case.condition).is_some() {
                        lowering.test(&case.condition, exits, &mut taken);
                    } else {
                        // Outside the branch, so that strict mode sees a guard here cover the others too.
                        let before = if index == 0 { &mut *out } else { &mut flows };
                        let split = lowering.condition(&case.condition, false, before);
                        lowering.part(&split, exits, &mut taken);
                    }
                    lowering.in_branch(|lowering| lowering.block(&case.block))
                })
            });
            taken.append(&mut block);
            self.inference.jump(end, value);
            taken.push(Flow::Raise(end, site));
            self.catch(next, taken, &mut flows);
        }
        if let Some((_, block)) = &chain.otherwise {
            let mut otherwise;
            (otherwise, value) = self.in_branch(|lowering| lowering.block(block));
            flows.append(&mut otherwise);
        }
        for case in &chain.branches {
            self.watch_if_left(leaves, &case.condition);
        }
        out.push(escapable(end, last_site, flows));
        self.inference.land(end, value)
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
