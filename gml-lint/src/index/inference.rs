//! The types of a function's expressions, as fields, signatures and constructors give them.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::names::{Found, Namespace};
use super::types::WRAPPERS;
use super::{Index, ItemId, Ty};
use crate::tree::*;
use crate::words;

/// The methods that give their receiver's type, as far as a [`Ty`] tells.
#[rustfmt::skip]
const KEEPING: &[&str] = &[
    "clone", "context", "fuse", "map_err", "ok", "ok_or", "ok_or_else", "peekable", "resubscribe", "take",
    "try_clone", "unwrap_or_else", "upgrade", "with_context",
];

/// A longer chain of variables that are made from each other is not followed.
const LONGEST_CHAIN: usize = 64;

pub struct Types<'w> {
    index: &'w Index,
    id: ItemId,
    function: &'w Function,
    known: RefCell<FxHashMap<ExprId, Ty>>,
    depth: RefCell<usize>,
}

impl<'w> Types<'w> {
    pub fn new(index: &'w Index, id: ItemId) -> Self {
        Types {
            index,
            id,
            function: index.function(id),
            known: RefCell::default(),
            depth: RefCell::new(0),
        }
    }

    pub fn of(&self, expr: ExprId) -> Ty {
        if let Some(known) = self.known.borrow().get(&expr) {
            return known.clone();
        }
        let depth = self.depth.replace_with(|depth| *depth + 1);
        let ty = if depth < LONGEST_CHAIN { self.work_out(expr) } else { Ty::default() };
        self.depth.replace(depth);
        self.known.borrow_mut().insert(expr, ty.clone());
        ty
    }

    fn work_out(&self, expr: ExprId) -> Ty {
        // Only a tuple's own parts are kept, or each `let b = (a, a)` would double a type.
        let part = |it: ExprId| Some(self.of(it)).filter(|it| it.name != TUPLE).unwrap_or_default();
        match &self.function[expr] {
            Expr::Local(local) => self.of_local(*local),
            Expr::Field(base, name) => self.index.field(&self.of(*base), None, *name),
            Expr::Index(base, _) => self.of(*base).content(),
            Expr::Deref(inner) | Expr::Await(inner) | Expr::Try(inner) | Expr::Ready(inner) => {
                self.of(*inner)
            }
            Expr::Borrow { place, .. } => self.of(*place),
            Expr::Build(name, fields) => match (name.as_str(), &fields[..]) {
                ("Some" | "Ok", [(_, inner)]) => self.of(*inner),
                (TUPLE, _) => Ty::outside(TUPLE, fields.iter().map(|(_, it)| part(*it)).collect()),
                _ => Some(self.named(&[*name])).filter(|it| it.item.is_some()).unwrap_or_default(),
            },
            Expr::Call(call) => self.of_call(call),
            Expr::Block(block) => block.tail.map(|tail| self.of(tail)).unwrap_or_default(),
            Expr::If(branches) => self.of(branches.then),
            Expr::Match(_, arms) => {
                arms.iter().map(|arm| self.of(arm.body)).find(Ty::is_known).unwrap_or_default()
            }
            _ => Ty::default(),
        }
    }

    pub fn of_local(&self, local: LocalId) -> Ty {
        let origin = &self.function[local].origin;
        let declared = origin.declared.as_ref().map(|it| self.index.written_in(self.id, it));
        let whole = declared.filter(Ty::is_known).or_else(|| origin.value.map(|it| self.of(it)));
        origin.steps.iter().fold(
            whole.unwrap_or_default(),
            |whole, &(variant, field)| match variant.as_str() {
                "Some" | "Ok" | "Ready" => whole,
                words::ITEM => whole.content(),
                _ => self.index.field(&whole, Some(variant), field),
            },
        )
    }

    fn named(&self, path: &[Name]) -> Ty {
        self.index.written_in(self.id, &Type { path: path.into(), arguments: Box::new([]) })
    }

    /// The type that a call is a method or an associated function of.
    pub(super) fn owner(&self, call: &Call) -> Ty {
        match call.receiver {
            Some(receiver) => self.of(receiver),
            None if call.is_of_type() => self.named(&call.qualifier),
            None => Ty::default(),
        }
    }

    /// The function of the workspace that a call runs.
    pub(super) fn callee(&self, call: &Call, owner: &Ty) -> Option<ItemId> {
        if owner.is_in_lock
            && call.arguments.is_empty()
            && matches!(call.name.as_str(), "read" | "write")
        {
            return None;
        }
        let found = if call.receiver.is_some() || call.is_of_type() {
            self.index.method(owner, call.name)?
        } else {
            let path = [&call.qualifier[..], &[call.name]].concat();
            match self.index.find(self.index.context_of(self.id), &path, Namespace::Functions) {
                Found::Item(found) if call.variable.is_none() => found,
                _ => return None,
            }
        };
        let given = call.arguments.len() + usize::from(call.receiver.is_some());
        (self.index.function(found).parameters.len() == given).then_some(found)
    }

    fn of_call(&self, call: &Call) -> Ty {
        let owner = self.owner(call);
        if let Some(callee) = self.callee(call, &owner) {
            return self.index.written_in(callee, &self.index.function(callee).output);
        }
        if let Some(output) = self.index.declared_output(&owner, call.name) {
            return output;
        }
        let pair =
            |names: [&str; 2]| Ty::outside(TUPLE, names.map(|it| Ty::outside(it, vec![])).into());
        let is_wrapper = call.qualifier.last().is_some_and(|it| WRAPPERS.contains(&it.as_str()));
        match (call.name.as_str(), call.receiver, &call.arguments[..]) {
            (_, None, [inner]) if is_wrapper => {
                let inner = self.of(*inner);
                Ty {
                    is_in_lock: inner.is_in_lock
                        || call.qualifier.last().is_some_and(|it| *it == "RwLock"),
                    ..inner
                }
            }
            ("timeout" | "timeout_at", None, [_, future]) | ("block_on", _, [future]) => {
                self.of(*future)
            }
            _ if words::makes_a_channel(call) => pair(["Sender", "Receiver"]),
            (name, Some(_), _) if words::gives_its_receiver(name) || KEEPING.contains(&name) => {
                owner
            }
            ("accept", Some(_), []) if owner.name == "TcpListener" => {
                pair(["TcpStream", "SocketAddr"])
            }
            ("accept", Some(_), []) if owner.name == "UnixListener" => {
                pair(["UnixStream", "SocketAddr"])
            }
            ("incoming", Some(_), []) => Ty::outside("Incoming", vec![]),
            ("subscribe", Some(_), []) if owner.name == "Sender" => {
                Ty::outside("Receiver", owner.arguments)
            }
            ("recv" | "next" | "pop" | "pop_front", Some(_), []) => owner.content(),
            (_, None, _) => owner,
            _ => Ty::default(),
        }
    }
}
