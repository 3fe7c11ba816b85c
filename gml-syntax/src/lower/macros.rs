//! Calls to other macros, and `macro_rules!` in a body.

use super::branches::Subject;
use super::inferred::Fact;
use super::{Lowering, calls, perhaps};
use crate::flow::{Flow, Flows, Guard, SiteKind, Unseen};
use crate::syntax::{Arguments, Arm, Macro, Statement};

impl<'t> Lowering<'_, 't> {
    pub(super) fn macro_call(&mut self, call: &Macro<'t>, out: &mut Flows<'t>) -> Option<Fact<'t>> {
        self.asserted(call, out);
        match &call.arguments {
            Arguments::Expressions(code) => {
                // Some evaluate their arguments only at times, as `assert!` and `debug!` do.
                let flows = self.without_testing(|lowering| lowering.flows(code));
                self.perhaps_evaluated(flows, out);
            }
            Arguments::Select(_, arms) => return self.select(arms, out),
            Arguments::Unknown(block, defined) => {
                self.seen.unseen += 1;
                let suspensions = self.seen.suspensions;
                // An argument that starts with a block, as `{ a } + b` does, is parsed as several statements.
                let second = block.statements.get(1).and_then(Statement::lone_node);
                let is_one_expression = second.is_some_and(calls::is_comma);
                let test = if is_one_expression { self.matches(call, block) } else { None };
                let (mut flows, fact) = match test {
                    Some((flows, fact)) => (flows, fact),
                    None => (self.block(block).0, None),
                };
                flows.extend(defined.to_guard.then(|| self.step(Guard::AnyStep)));
                let is_join =
                    matches!(call.name.text(), "join" | "try_join" | "select" | "select_biased");
                self.seen.suspensions += usize::from(defined.to_suspend || is_join);
                if fact.is_none() {
                    self.handed_to_macro(call, self.seen.suspensions > suspensions, &mut flows);
                }
                out.push(Flow::Unseen(Unseen::MacroArguments, flows));
                return fact;
            }
            Arguments::Definition(rules) => {
                let template = Flow::Unseen(Unseen::MacroRules, self.flows(rules));
                out.push(perhaps(vec![template], None));
            }
        }
        None
    }

    /// Every future is made, and then one arm runs.
    fn select(&mut self, arms: &[Arm<'t>], out: &mut Flows<'t>) -> Option<Fact<'t>> {
        self.seen.suspensions += 1;
        for arm in arms {
            let mut head = Vec::new();
            self.future(&arm.head, &mut head);
            self.perhaps_evaluated(head, out);
            let (future, precondition) = calls::select_head(arm);
            self.watch(precondition);
            self.watch_for_none(future);
        }
        let (mut branches, mut value) = (Vec::new(), None);
        for arm in arms {
            let future = calls::select_head(arm).0;
            let mut flows = Vec::from_iter(calls::awaited(future).map(Flow::Guard));
            let mut subject = Subject::new(self.awaited_by_select(future, arm.pattern, &mut flows));
            let (taken, fact) = self.arm(arm, SiteKind::SelectArm, &mut subject, flows);
            branches.push(taken);
            value = Fact::either(value, fact);
        }
        out.push(Flow::Choice(branches));
        value
    }

    /// Takes on trust that a macro evaluates this code.
    fn perhaps_evaluated(&mut self, mut flows: Flows<'t>, out: &mut Flows<'t>) {
        self.seen.unseen += usize::from(flows.iter().any(steps_or_jumps));
        out.append(&mut flows);
    }
}

fn steps_or_jumps(flow: &Flow<'_>) -> bool {
    match flow {
        Flow::Guard(Guard::Awaited(_) | Guard::Inferred | Guard::Work)
        | Flow::DiscountWork
        | Flow::Remark(_) => false,
        Flow::Choice(branches) => {
            branches.iter().flat_map(|branch| &branch.flows).any(steps_or_jumps)
        }
        Flow::Scope(flows) => flows.iter().any(steps_or_jumps),
        _ => true,
    }
}
