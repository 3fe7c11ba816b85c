//! `if`, `match` and `select!`.

use gml_syntax::known::Kind;

use super::machine::{Machine, Round, Run, Stop};
use super::state::{Branch, BranchKind};
use crate::index::Target;
use crate::tree::*;

impl Machine<'_, '_> {
    pub fn condition(&mut self, at: ExprId) -> Run<bool> {
        match &self.function()[at] {
            Expr::Not(inner) => Ok(!self.condition(*inner)?),
            Expr::Binary(Operator::And, left, right) => {
                Ok(self.condition(*left)? && self.condition(*right)?)
            }
            Expr::Binary(Operator::Or, left, right) => {
                Ok(self.condition(*left)? || self.condition(*right)?)
            }
            Expr::Matches(pattern, value) => {
                let value = self.eval(*value)?;
                self.matches(pattern, value)
            }
            _ => {
                let value = self.value(at)?;
                Ok(self.is_true(&value))
            }
        }
    }

    /// Runs a branch that has been taken. `uses` is [`Machine::cause_uses`] from before the decision.
    pub fn branch(&mut self, branch: Option<Branch>, uses: usize, body: Option<ExprId>) -> Run {
        let is_decided_by_cause = self.cause_uses > uses;
        let (function, trace) = (self.function_id(), &mut self.state.trace);
        // An `if` that is passed by says less than the arm around it.
        let is_in_handler =
            self.is_handling && trace.decided.is_some_and(|it| it.kind != BranchKind::SelectArm);
        let says_more =
            !is_in_handler || branch.is_some_and(|it| it.kind != BranchKind::MissingElse);
        match branch {
            Some(_) if self.frame == 0 && is_decided_by_cause && says_more => {
                (trace.decided, trace.last) = (branch, branch)
            }
            Some(_) if self.frame == 0 => trace.last = branch,
            Some(branch) if is_decided_by_cause => {
                trace.decided_in_callee = Some((function, branch))
            }
            _ => {}
        }
        let outer = self.is_handling;
        self.is_handling |= is_decided_by_cause;
        let value = self.optional(body);
        self.is_handling = outer;
        value
    }

    pub fn conditional(&mut self, branches: &If) -> Run {
        let uses = self.cause_uses;
        let (kind, at, body) = match (self.condition(branches.condition)?, branches.otherwise) {
            (true, _) => (BranchKind::Then, branches.at, Some(branches.then)),
            (false, Some((body, keyword))) => (BranchKind::Else, keyword, Some(body)),
            (false, None) => (BranchKind::MissingElse, branches.at, None),
        };
        self.branch(Some(Branch { kind, at }), uses, body)
    }

    pub fn cases(&mut self, value: ExprId, arms: &[Arm]) -> Run {
        let uses = self.cause_uses;
        let value = self.eval(value)?;
        for arm in arms {
            if self.matches(&arm.pattern, value.clone())?
                && arm.guard.map_or(Ok(true), |it| self.condition(it))?
            {
                return self.arm(arm, BranchKind::Arm, uses);
            }
        }
        Err(Stop::Impossible)
    }

    fn arm(&mut self, arm: &Arm, kind: BranchKind, uses: usize) -> Run {
        let branch = arm.at.map(|at| Branch { kind, at });
        // `matches!` gives a truth that is from the cause, and has no branch to point at.
        let is_answer = branch.is_none() && self.cause_uses > uses;
        Ok(self.branch(branch, uses, Some(arm.body))?.tainted_if(is_answer))
    }

    /// An arm is taken only if it is ready at once. The others are waiting.
    pub fn select(&mut self, at: ExprId, select: &Select) -> Run {
        let extra = [&select.when_none_is_ready, &select.when_all_are_off];
        let way = self.pick(at, select.arms.len() + extra.iter().copied().flatten().count())?;
        let uses = self.cause_uses;
        if self.round != Round::First
            && self.state.effects.signals
            && self.another_arm_leaves(select, way)
        {
            return Err(Stop::Leaves);
        }
        match (select.arms.get(way), extra) {
            (Some((future, arm)), _) if self.fires(at, select, *future, arm)? => {
                self.arm(arm, BranchKind::SelectArm, uses)
            }
            (None, [Some(arm), _]) if way == select.arms.len() => {
                self.state.effects.polls = true;
                self.arm(arm, BranchKind::SelectArm, uses)
            }
            (None, [_, Some(otherwise)]) => {
                for (future, arm) in &select.arms {
                    if self.fires(at, select, *future, arm)? {
                        return Err(Stop::Waits);
                    }
                }
                self.arm(otherwise, BranchKind::SelectArm, uses)
            }
            _ => Err(Stop::Waits),
        }
    }

    /// Whether an arm runs. It is false if its precondition or its pattern turns it off.
    fn fires(&mut self, at: ExprId, select: &Select, future: ExprId, arm: &Arm) -> Run<bool> {
        if !arm.guard.map_or(Ok(true), |it| self.condition(it))? {
            return Ok(false);
        }
        if select.is_fused && self.is_bare_stream_item(future) {
            return Err(Stop::Waits);
        }
        let (uses, outer) = (self.cause_uses, self.select);
        let waited_before = std::mem::take(&mut self.state.effects.may_wait);
        if self.frame == 0 {
            self.select = Some(at);
        }
        let value = self.eval(future);
        self.select = outer;
        if self.cause_uses == uses {
            if self.state.effects.may_wait {
                return Err(Stop::Waits);
            }
            self.state.effects.polls = true;
        }
        self.state.effects.may_wait |= waited_before;
        self.matches(&arm.pattern, value?)
    }

    /// Whether this is `stream.next()` with no `.fuse()` after it, so that the stream itself is fused.
    fn is_bare_stream_item(&self, future: ExprId) -> bool {
        let function = self.function();
        matches!(function[future], Expr::Await(call) if matches!(function[call], Expr::Call(_))
            && matches!(self.index.callee(self.function_id(), call).target, Target::Known(Kind::Stream(_) | Kind::Channel(_))))
    }

    fn another_arm_leaves(&self, select: &Select, taken: usize) -> bool {
        let mut others = select.arms.iter().enumerate().filter(|(way, _)| *way != taken);
        others.any(|(_, (_, arm))| self.function().can_leave(arm))
    }
}
