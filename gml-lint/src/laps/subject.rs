//! The loop that is being examined.

use gml_syntax::known::{Form, Kind};

use crate::index::{Callee, Index, ItemId, Target};
use crate::tree::*;

pub struct Subject<'w> {
    pub index: &'w Index,
    pub id: ItemId,
    pub function: &'w Function,
    pub at: ExprId,
    pub looped: &'w Loop,
    /// A sleep that is written in the loop as a step of its own, and not as an arm of a `select!`.
    pub own_sleep: Option<Bytes>,
    /// Whether a read is written in the loop.
    pub reads: bool,
}

impl<'w> Subject<'w> {
    /// It is `None` for anything but a loop that has no end of its own.
    pub fn new(index: &'w Index, id: ItemId, at: ExprId) -> Option<Self> {
        let function = index.function(id);
        let Expr::Loop(looped) = &function[at] else { return None };
        let subject = Subject { index, id, function, at, looped, own_sleep: None, reads: false };
        if let Head::For(_, items) = looped.head
            && !matches!(function[items], Expr::Range(_, None))
            && subject.connections().is_none()
        {
            return None;
        }
        let is_sleep = |(at, call, callee): &(ExprId, &Call, &Callee)| {
            callee.target == Target::Known(Kind::Timer)
                && !function.is_for_no_time(call)
                && !subject.is_an_arm(*at)
        };
        // In a loop that polls, a `sleep` only makes a future.
        let own_sleep = subject
            .calls()
            .find(is_sleep)
            .filter(|_| !subject.polls_a_future())
            .map(|(_, call, _)| call.at);
        let reads =
            subject.calls().any(|(_, _, it)| matches!(it.target, Target::Known(Kind::Read(_))));
        Some(Subject { own_sleep, reads, ..subject })
    }

    /// Whether a call makes the future of a `select!` arm.
    fn is_an_arm(&self, call: ExprId) -> bool {
        self.code().any(|(_, expr)| {
            matches!(expr, Expr::Select(it) if it.arms.iter().any(|(future, _)| self.function.unwrapped(*future) == call))
        })
    }

    /// The `incoming()` of a `for` over a listener's connections.
    pub fn connections(&self) -> Option<(ExprId, &'w Call)> {
        let Head::For(_, items) = self.looped.head else { return None };
        let items = self.without_errors().unwrap_or(items);
        match &self.function[items] {
            Expr::Call(call) if call.name == "incoming" && call.receiver.is_some() => {
                (self.index.callee(self.id, items).target == Target::Unseen)
                    .then_some((items, call))
            }
            _ => None,
        }
    }

    /// The `items` of a `for` over `items.flatten()` or `items.filter_map(Result::ok)`.
    pub fn without_errors(&self) -> Option<ExprId> {
        let Head::For(_, items) = self.looped.head else { return None };
        let Expr::Call(adapter) = &self.function[items] else { return None };
        let is_ok = |at: ExprId| match &self.function[at] {
            Expr::Path(path) => path.ends_with(&["ok".into()]),
            Expr::Closure(it) => {
                matches!(&self.function[it.body], Expr::Call(call) if call.name == "ok")
            }
            _ => false,
        };
        match (adapter.name.as_str(), &adapter.arguments[..]) {
            ("flatten", []) => adapter.receiver,
            ("filter_map", [keep]) if is_ok(*keep) => adapter.receiver,
            _ => None,
        }
    }

    /// The expressions that a lap may run, last first.
    pub fn code(&self) -> impl Iterator<Item = (ExprId, &'w Expr)> + use<'w> {
        self.function.running(self.looped.first, self.looped.body)
    }

    /// The calls among those.
    pub fn calls(&self) -> impl Iterator<Item = (ExprId, &'w Call, &'w Callee)> + use<'w> {
        let (index, id) = (self.index, self.id);
        self.code().filter_map(move |(at, expr)| match expr {
            Expr::Call(call) => Some((at, &**call, index.callee(id, at))),
            _ => None,
        })
    }

    pub fn polls_a_future(&self) -> bool {
        self.calls().any(|(_, call, _)| call.form == Form::Polled)
    }

    pub fn is_firmware(&self) -> bool {
        self.index.is_firmware(self.id.file)
    }
}
