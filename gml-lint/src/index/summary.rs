//! What a function may do, for the calls that a lap does not follow.

use gml_syntax::known::{Form, Kind};

use super::{DEPTH, Index, ItemId, Target};
use crate::tree::*;
use crate::words;

/// Each is true if it holds on some path through the function or its callees.
#[derive(Clone, Default)]
pub struct Summary {
    /// It makes a call that is known to wait.
    pub waits: bool,
    /// It awaits code that cannot be seen.
    pub awaits_unseen: bool,
    /// It calls such code, which may block or get work done.
    pub calls_unseen: bool,
    /// It makes a call that a rule may take for a cause.
    pub has_source: bool,
    /// It takes a lock or reads an atomic, and so can see what other threads do.
    pub polls: bool,
    /// It may give something else for the same arguments.
    pub varies: bool,
    /// It may tell other tasks to stop.
    pub signals: bool,
    /// What it may change in its `self`.
    pub changes: Changes,
}

#[derive(Clone)]
pub enum Changes {
    /// Each field, and whether it may be replaced or refilled rather than just used.
    Fields(Vec<(Name, bool)>),
    Everything,
}

impl Default for Changes {
    fn default() -> Self {
        Changes::Fields(Vec::new())
    }
}

impl Changes {
    fn add(&mut self, field: Option<Name>, is_renewed: bool) {
        match (&mut *self, field) {
            (Changes::Fields(fields), Some(field)) if !fields.contains(&(field, is_renewed)) => {
                fields.push((field, is_renewed));
            }
            (_, None) => *self = Changes::Everything,
            _ => {}
        }
    }

    pub fn is_nothing(&self) -> bool {
        matches!(self, Changes::Fields(fields) if fields.is_empty())
    }
}

impl Index {
    pub fn summary(&self, function: ItemId) -> &Summary {
        self.summary_within(function, DEPTH - 1)
    }

    fn summary_within(&self, id: ItemId, depth: usize) -> &Summary {
        self.cache(id).summaries[depth].get_or_init(|| {
            let function = self.function(id);
            let mut summary = Summary::default();
            for (at, expr) in function.running(ExprId(0), function.body) {
                match expr {
                    Expr::Call(call) => self.add_call(id, (at, call), depth, &mut summary),
                    Expr::Await(future) => summary.waits |= !is_followed(function, *future),
                    Expr::Opaque => summary.waits = true,
                    Expr::Macro(name, _) => {
                        let affects_control = self.macro_affects_control(*name);
                        summary.calls_unseen |= affects_control != Some(false);
                        summary.awaits_unseen |= affects_control == Some(true) && function.is_async;
                    }
                    Expr::Assign(place, _)
                    | Expr::Update(_, place, _)
                    | Expr::Borrow { place, is_mutable: true } => {
                        summary.change(function, *place, true);
                    }
                    Expr::Match(value, _) | Expr::Matches(_, value) => {
                        summary.lend(function, *value)
                    }
                    Expr::Let(declaration) => summary.lend(function, declaration.value),
                    _ => {}
                }
            }
            summary
        })
    }

    fn add_call(
        &self,
        id: ItemId,
        (at, call): (ExprId, &Call),
        depth: usize,
        summary: &mut Summary,
    ) {
        let function = self.function(id);
        call.arguments.iter().for_each(|argument| summary.lend(function, *argument));
        match self.callee(id, at).target {
            Target::Function(callee) if depth > 0 => {
                summary.waits |= call.form == Form::Awaited && !self.function(callee).is_async;
                summary.include(
                    self.summary_within(callee, depth - 1),
                    call.receiver.and_then(|it| own_field(function, it)),
                );
            }
            Target::Function(_) => summary.add_unseen(function, call, true),
            Target::Unseen | Target::Known(Kind::Write | Kind::Permit) => {
                summary.add_unseen(function, call, false)
            }
            Target::Known(Kind::Lock) if self.callee(id, at).is_surely_a_lock(call) => {
                summary.polls = true
            }
            Target::Known(Kind::Lock) => {
                summary.calls_unseen = true;
                summary.awaits_unseen |= call.form == Form::Awaited;
                summary.varies = true;
            }
            Target::Known(Kind::Yield | Kind::Timeout) => {}
            Target::Known(Kind::TryReceive) => (summary.has_source, summary.varies) = (true, true),
            Target::Known(Kind::Timer | Kind::Event | Kind::Readiness | Kind::Datagram) => {
                summary.waits = true
            }
            Target::Known(
                Kind::Accept | Kind::Channel(_) | Kind::Stream(_) | Kind::Read(_) | Kind::Latch,
            )
            | Target::Connections => {
                (summary.has_source, summary.varies) = (true, true);
                summary.waits |= call.form != Form::Polled;
            }
        }
    }
}

impl Summary {
    /// Takes in a callee's summary. `receiver` is the part of this `self` that is the callee's.
    fn include(&mut self, inner: &Summary, receiver: Option<Option<Name>>) {
        self.waits |= inner.waits;
        self.awaits_unseen |= inner.awaits_unseen;
        self.calls_unseen |= inner.calls_unseen;
        self.has_source |= inner.has_source;
        self.polls |= inner.polls;
        self.varies |= inner.varies;
        self.signals |= inner.signals;
        match (&inner.changes, receiver) {
            (Changes::Fields(fields), Some(None)) => {
                fields
                    .iter()
                    .for_each(|&(field, is_renewed)| self.changes.add(Some(field), is_renewed));
            }
            (changes, Some(field)) if !changes.is_nothing() => self.changes.add(field, true),
            _ => {}
        }
    }

    fn add_unseen(&mut self, function: &Function, call: &Call, may_renew: bool) {
        let is_awaited = call.form == Form::Awaited && words::wrapped_futures(call).is_empty();
        let is_instant = words::is_instant(&call.name)
            || words::gives_its_receiver(&call.name) && call.name != "write";
        self.awaits_unseen |= is_awaited;
        self.has_source |= is_awaited || words::starts(&call.name, words::CONNECTING);
        self.calls_unseen |= !is_instant;
        self.polls |= call.name == "load";
        self.varies |= words::varies(call);
        self.signals |= words::starts(&call.name, words::SIGNALLING);
        if let Some(receiver) =
            call.receiver.filter(|_| !is_instant && !words::only_reads(&call.name))
        {
            self.change(
                function,
                receiver,
                may_renew || words::starts(&call.name, words::RENEWING),
            );
        }
    }

    /// Whoever is given the whole of a `&mut self` may change all of it.
    fn lend(&mut self, function: &Function, value: ExprId) {
        if own_field(function, value) == Some(None) && function[LocalId(0)].is_mutable_reference {
            self.changes = Changes::Everything;
        }
    }

    fn change(&mut self, function: &Function, mut place: ExprId, is_renewed: bool) {
        // A variable that was made from a field, such as a lock's guard, stands for that field.
        while let Some(origin) =
            function.root_of(place).and_then(|(local, _)| function[local].origin.value)
        {
            place = origin;
        }
        if let Some(field) = own_field(function, place) {
            self.changes.add(field, is_renewed);
        }
    }
}

/// If a place is in the function's `self`: the field that it is in, or `None` for the whole.
fn own_field(function: &Function, place: ExprId) -> Option<Option<Name>> {
    let (local, field) = function.root_of(place)?;
    (function.has_self && local == LocalId(0)).then_some(field)
}

/// Whether an awaited future is one whose code or name the summary takes in by itself.
fn is_followed(function: &Function, future: ExprId) -> bool {
    match &function[future] {
        Expr::Call(_) | Expr::Closure(_) => true,
        Expr::Local(local) => {
            function.value_of(*local).is_some_and(|value| is_followed(function, value))
        }
        _ => false,
    }
}
