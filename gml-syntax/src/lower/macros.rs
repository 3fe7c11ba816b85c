//! Calls to other macros, and `macro_rules!` in a body.

use super::inferred::{SelectArm, Value};
use super::{Lowering, calls, perhaps};
use crate::flow::{Flow, Flows, Guard, SiteKind, Unseen};
use crate::syntax::{Arguments, Arm, Block, Defined, Macro, Node, Statement, StatementKind};
use crate::tokens::Token;

impl<'t> Lowering<'_, 't> {
    pub(super) fn macro_call(&mut self, call: &Macro<'t>, out: &mut Flows<'t>) -> Value<'t> {
        match &call.arguments {
            Arguments::Expressions(code) => {
                // Some evaluate their arguments only at times, as `assert!` and `debug!` do.
                let (only_reports, mut flows) = (self.inference.only_reports, Vec::new());
                self.inference.only_reports = true;
                let value = self.code(code, &mut flows);
                self.inference.only_reports = only_reports;
                self.perhaps_evaluated(flows, out);
                if self.infers() && matches!(call.name.text(), "assert" | "assert_eq" | "assert_ne")
                {
                    self.inference
                        .watch_exit(code.split(calls::is_comma).next().unwrap_or_default());
                    self.inference.asserted(call, value, out);
                }
            }
            Arguments::Select(_, arms) => return self.select(call, arms, out),
            Arguments::Unknown(block, defined) => {
                return self.unknown_macro(call, block, *defined, out);
            }
            Arguments::Definition(rules) => {
                self.inference.defined_macro(call.delimiters);
                let fork = self.inference.fork();
                let template = Flow::Unseen(Unseen::MacroRules, self.flows(rules));
                self.inference.resume(fork);
                out.push(perhaps(vec![template], None));
            }
        }
        Value::Unknown
    }

    fn unknown_macro(
        &mut self,
        call: &Macro<'t>,
        arguments: &Block<'t>,
        defined: Defined,
        out: &mut Flows<'t>,
    ) -> Value<'t> {
        self.seen.unseen += 1;
        let (suspensions, fork) = (self.seen.suspensions, self.inference.fork());
        // An argument that starts with a block, as `{ a } + b` does, is parsed as several statements.
        let second = arguments.statements.get(1);
        let has_one_first =
            second.is_none_or(|second| second.lone_node().is_some_and(calls::is_comma));
        let (first, rest) = arguments.statements.split_at(arguments.statements.len().min(1));
        let pattern = matched_pattern(call).filter(|_| self.infers() && has_one_first);
        let (mut flows, mut value) = self.in_scope(|lowering| {
            let (mut flows, value) = lowering.statements(first);
            if pattern.is_none() {
                flows.append(&mut lowering.statements(rest).0);
            }
            (flows, value)
        });
        match pattern {
            Some(pattern) => {
                value = self.inference.matches(value, pattern, &mut flows);
                self.inference.assume_reached(fork);
            }
            None => self.inference.join_skipped(fork),
        }
        flows.extend(defined.to_guard.then(|| self.step(Guard::AnyStep)));
        let is_join = matches!(call.name.text(), "join" | "try_join" | "select" | "select_biased");
        self.seen.suspensions += usize::from(defined.to_suspend || is_join);
        if self.infers() && pattern.is_none() {
            self.inference.handed_to_macro(call, self.seen.suspensions > suspensions, &mut flows);
        }
        out.push(Flow::Unseen(Unseen::MacroArguments, flows));
        if self.infers() && call.name.is_word("ensure") {
            if let [Statement { kind: StatementKind::Code(condition), .. }] = first {
                self.inference.watch_exit(condition);
            }
            self.inference.asserted(call, if has_one_first { value } else { Value::Unknown }, out);
            return Value::Unknown;
        }
        if pattern.is_some() { value } else { Value::Unknown }
    }

    /// Every future is made, and then one arm runs.
    fn select(&mut self, call: &Macro<'t>, arms: &[Arm<'t>], out: &mut Flows<'t>) -> Value<'t> {
        self.seen.suspensions += 1;
        for arm in arms {
            let mut head = Vec::new();
            self.future(&arm.head, &mut head);
            self.perhaps_evaluated(head, out);
            let (future, precondition) = calls::select_head(arm);
            self.inference.watch_arm(future, precondition);
        }
        let skips_ended = call
            .path
            .iter()
            .any(|name| matches!(name.text(), "futures" | "futures_util" | "select_biased"))
            || arms.iter().any(|arm| {
                arm.head.is_empty()
                    && arm.pattern.iter().any(|word| matches!(word.text(), "complete" | "default"))
            });
        let has_fused_arm = arms.iter().any(
            |arm| matches!(&arm.head[..], [.., Node::Member([_, name]), _] if name.is_word("fuse")),
        );
        let (fork, mut branches, mut ends) = (self.inference.fork(), Vec::new(), Vec::new());
        for arm in arms {
            let (future, precondition) = calls::select_head(arm);
            let mut flows = Vec::from_iter(calls::awaited(future).map(Flow::Guard));
            let has_precondition = precondition.len() > 1;
            let context =
                SelectArm { pattern: arm.pattern, has_precondition, skips_ended, has_fused_arm };
            let (result, outer_arm) = self.inference.selected(future, context, &mut flows);
            let subject = self.inference.subject(result);
            let (taken, value, _) = self.arm(arm, SiteKind::SelectArm, subject, None, flows);
            self.inference.end_arm(outer_arm);
            branches.push(taken);
            ends.push(self.inference.end_branch(&fork, value));
        }
        out.push(Flow::Choice(branches));
        self.inference.join(ends)
    }

    /// Takes on trust that a macro evaluates this code.
    fn perhaps_evaluated(&mut self, mut flows: Flows<'t>, out: &mut Flows<'t>) {
        self.seen.unseen += usize::from(flows.iter().any(steps_or_jumps));
        out.append(&mut flows);
    }
}

/// The pattern of `matches!(value, pattern)`. A match guard may hold any code, so that form is lowered as an
/// unknown macro is.
fn matched_pattern<'t>(call: &Macro<'t>) -> Option<&'t [Token]> {
    let tokens = call.delimiters.inside();
    let pattern = &tokens[tokens.iter().position(|token| token.is_punct(','))? + 1..];
    let has_code = || pattern.iter().any(|token| token.is_word("if") || token.mentions_loop());
    (call.name.is_word("matches") && !has_code()).then_some(pattern)
}

fn steps_or_jumps(flow: &Flow<'_>) -> bool {
    match flow {
        Flow::Guard(Guard::Awaited(_) | Guard::Inferred | Guard::Work | Guard::Presumed)
        | Flow::DiscountWork
        | Flow::DoubtWork
        | Flow::Impossible
        | Flow::Undecided(_)
        | Flow::Stall(_) => false,
        Flow::Choice(branches) => {
            branches.iter().flat_map(|branch| &branch.flows).any(steps_or_jumps)
        }
        Flow::Scope(flows) => flows.iter().any(steps_or_jumps),
        _ => true,
    }
}
