//! The paper's forms, and Rust's jumps as the raises that they are.

use super::inferred::Value;
use super::{Lowering, branch, calls, escapable};
use crate::flow::{Flow, Flows, Guard, NearMiss, Site, SiteKind};
use crate::syntax::{Effect, Handle, Jump, Operation, Routes, Try};

impl<'t> Lowering<'_, 't> {
    pub(super) fn step(&mut self, guard: Guard<'t>) -> Flow<'t> {
        self.seen.steps += 1;
        self.seen.suspensions += 1;
        self.inference.stepped();
        Flow::Guard(guard)
    }

    pub(super) fn effect(&mut self, effect: &Effect<'t>, out: &mut Flows<'t>) -> Value<'t> {
        match effect {
            Effect::Yield(_, value) => {
                self.code(value, out);
                out.push(self.step(Guard::Step { name: "yield", waits_for: None }));
            }
            Effect::Guard(operation) => self.guard(operation, out),
            Effect::Then(operations, rest) => {
                let mut flows = Vec::new();
                for operation in operations {
                    self.guard(operation, &mut flows);
                }
                self.code(rest, &mut flows);
                out.push(Flow::Scope(flows));
            }
            Effect::Run(operation, routes) => {
                self.note(NearMiss::Run);
                self.seen.suspensions += 1;
                self.future(&operation.code, out);
                out.extend(routes.as_ref().map(|routes| self.application(operation, routes)));
            }
            Effect::Gcase(operation, arms) => {
                self.seen.steps += 1;
                self.seen.suspensions += 1;
                self.future(&operation.code, out);
                self.case_arms(arms, Some(operation), out);
            }
            Effect::Raise(raise) => {
                self.code(&raise.payload, out);
                self.jump_to(raise.target, true, out);
                self.inference.jump(raise.target, Value::Unknown);
                let site = Site { kind: SiteKind::Jump, first: raise.keyword, last: raise.name };
                out.push(Flow::Raise(raise.target, Some(site)));
            }
            Effect::Handle(handle) => self.handle(handle, out),
            Effect::Handleit(looped) => self.handleit(looped, out),
            Effect::System(system) => self.system(system, out),
            Effect::Loop(looped) => return self.rust_loop(looped, out),
            Effect::Labelled(label, written, block) => {
                let end = Site::over(SiteKind::EndOfBlock, written);
                let (exit, (flows, value)) = (self.exit_of(*label), self.block(block));
                out.push(escapable(exit, end, flows));
                return self.inference.land(exit, value).indirect();
            }
            Effect::Jump(jump) => self.jump(jump, out),
            Effect::Return(_, code) => {
                self.code(code, out);
                self.end_path(out);
            }
            Effect::Ends(name, code) => {
                self.seen.unseen += usize::from(matches!(name.text(), "bail" | "exit" | "abort"));
                self.code(code, out);
                self.end_path(out);
            }
            Effect::Try(tried) => return self.question_mark(tried, out),
        }
        Value::Unknown
    }

    fn handle(&mut self, handle: &Handle<'t>, out: &mut Flows<'t>) {
        let end = |keyword| Some(Site::at(SiteKind::EndOfBlock, keyword));
        let (label, fork) = (handle.binder.label, self.inference.fork());
        let body = branch(end(handle.keyword), self.block(&handle.body).0);
        let body_end = self.inference.end_branch(&fork, Value::Unknown);
        let raised = self.inference.jumps_to(label);
        self.inference.join(raised);
        self.inference.forget_constants();
        let handler = self.in_branch(|lowering| lowering.block(&handle.handler).0);
        let handler_end = self.inference.end_branch(&fork, Value::Unknown);
        out.push(Flow::Handle(label, body, branch(end(handle.with), handler)));
        self.inference.join(vec![body_end, handler_end]);
    }

    fn guard(&mut self, operation: &Operation<'t>, out: &mut Flows<'t>) {
        self.future(&operation.code, out);
        out.push(self.step(calls::step(operation)));
    }

    /// `run c raises [..]`: it returns, or takes one of the routes.
    fn application(&mut self, operation: &Operation<'t>, routes: &Routes<'t>) -> Flow<'t> {
        let mut branches = vec![branch(None, Vec::new())];
        for route in &routes.routes {
            let mut flows =
                Vec::from_iter(route.guarded.then(|| Flow::Guard(calls::step(operation))));
            let fork = self.inference.fork();
            self.jump_to(route.target, true, &mut flows);
            self.inference.jump(route.target, Value::Unknown);
            self.inference.resume(fork);
            flows.push(Flow::Raise(route.target, Some(Site::at(SiteKind::Route, route.name))));
            branches.push(branch(None, flows));
        }
        Flow::Choice(branches)
    }

    fn jump(&mut self, jump: &Jump<'t>, out: &mut Flows<'t>) {
        let value = self.code(&jump.value, out);
        let Some(label) = jump.target else { return self.end_path(out) };
        let is_break = jump.keyword.is_word("break");
        self.jump_to(label, is_break, out);
        let site = Some(Site::at(SiteKind::Jump, jump.keyword));
        let target = if is_break { self.exit_of(label) } else { label };
        self.inference.jump(target, value);
        out.push(Flow::Raise(target, site));
    }

    fn question_mark(&mut self, tried: &Try<'t>, out: &mut Flows<'t>) -> Value<'t> {
        let value = self.code(&tried.operand, out);
        self.may_end_path();
        self.inference.watch_tried(&tried.operand);
        match tried.written_err().map(|(path, _)| calls::is_stds_err(path)) {
            Some(true) => self.end_path(out),
            // It may be an alias of `Result`. If not, rustc's check sees the path go on.
            Some(false) if !self.is_monadic => {
                self.seen.unseen += 1;
                self.end_path(out);
            }
            _ => {}
        }
        self.inference.unwrapped(value, out)
    }
}
