//! The loop that is being examined.

use gml_syntax::known::Kind;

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
}

impl<'w> Subject<'w> {
    /// It is `None` for anything but a loop that has no end of its own.
    pub fn new(index: &'w Index, id: ItemId, at: ExprId) -> Option<Self> {
        let function = index.function(id);
        let Expr::Loop(looped) = &function[at] else { return None };
        let mut subject = Subject { index, id, function, at, looped, own_sleep: None };
        if let Head::For(_, items) = looped.head
            && !matches!(function[items], Expr::Range(_, None))
            && subject.connections().is_none()
        {
            return None;
        }
        let is_arm = |call: ExprId| {
            subject.code().any(|(_, expr)| match expr {
                Expr::Select(select) => select
                    .arms
                    .iter()
                    .any(|(future, _)| (call..=ExprId(call.0 + 2)).contains(future)),
                _ => false,
            })
        };
        let is_sleep = |(at, _, callee): &(ExprId, _, &Callee)| {
            callee.target == Target::Known(Kind::Timer) && !is_arm(*at)
        };
        let own_sleep = subject.calls().find(is_sleep).map(|(_, call, _)| call.at);
        subject.own_sleep = own_sleep;
        Some(subject)
    }

    /// The `incoming()` of a `for` over a listener's connections.
    pub fn connections(&self) -> Option<(ExprId, &'w Call)> {
        let Head::For(_, items) = self.looped.head else { return None };
        match &self.function[items] {
            Expr::Call(call) if call.name == "incoming" && call.receiver.is_some() => {
                (self.index.callee(self.id, items).target == Target::Unseen)
                    .then_some((items, call))
            }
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

    pub fn is_firmware(&self) -> bool {
        self.index.is_firmware(self.id.file)
    }
}
