//! What each call is taken to be.

use gml_syntax::known::{self, Form, Kind};
use rustc_hash::FxHashMap;

use super::names::entries;
use super::{Index, ItemId, Ty, Types};
use crate::tree::*;
use crate::words;

/// A name that more methods than this share says nothing about any of them.
const MOST_NAMESAKES: usize = 6;

pub struct Callee {
    pub target: Target,
    /// The name of the receiver's type. It is empty if that is not known.
    pub owner: Name,
    /// Whether the receiver is known to be a `RwLock`, so that its `read()` is no read of input.
    pub is_of_lock: bool,
    /// For a known or awaited call: the receiver's type and name, and the calls that made it.
    pub hints: Box<[Name]>,
    /// The methods of the workspace that it may be, where the receiver's type does not tell.
    pub namesakes: Box<[ItemId]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Function(ItemId),
    Known(Kind),
    /// The next item of a listener's stream of connections.
    Connections,
    Unseen,
}

impl Callee {
    /// A socket or a sensor may have a `read()` too.
    pub fn is_surely_a_lock(&self, call: &Call) -> bool {
        !matches!(call.name.as_str(), "read" | "write")
            || self.is_of_lock
            || self.suggests(&["lock", "rwlock"])
    }

    /// Whether one of the hints has one of these words.
    pub fn suggests(&self, list: &[&str]) -> bool {
        self.hints.iter().any(|hint| words::has(hint, list))
    }
}

impl Index {
    /// `call` must be a call in `function`.
    pub fn callee(&self, function: ItemId, call: ExprId) -> &Callee {
        &self.cache(function).callees.get_or_init(|| self.callees(function))[&call]
    }

    fn callees(&self, id: ItemId) -> FxHashMap<ExprId, Callee> {
        let types = Types::new(self, id);
        let calls = self.function(id).all().filter_map(|(at, expr)| match expr {
            Expr::Call(call) => Some((at, self.classify(id, call, &types))),
            _ => None,
        });
        calls.collect()
    }

    fn classify(&self, id: ItemId, call: &Call, types: &Types<'_>) -> Callee {
        let owner = types.owner(call);
        let mut callee = Callee {
            target: Target::Unseen,
            owner: owner.name,
            is_of_lock: owner.is_in_lock,
            hints: [].into(),
            namesakes: [].into(),
        };
        let known = known::look_up(&call.name, call.form, call.arguments.len());
        if self.files[id.file].source.waits.iter().any(|wait| is_named(call, &owner, wait)) {
            callee.target = Target::Known(Kind::Timer);
        } else if let (Some(kind @ (Kind::Timer | Kind::Yield)), None) = (known, call.receiver) {
            // Whoever defines these, their names say more than their futures' code.
            callee.target = Target::Known(kind);
        } else if let Some(function) = types.callee(call, &owner) {
            callee.target = Target::Function(function);
        } else {
            callee.namesakes = self.namesakes(id, call, &owner);
            let kind = known
                .filter(|kind| call.receiver.is_some() || is_of_a_function(call, *kind))
                .filter(|_| self.declared_output(&owner, call.name).is_none());
            if kind.is_some() || call.form == Form::Awaited || call.name == "incoming" {
                callee.hints = hints(self.function(id), call.receiver, owner.name);
            }
            callee.target = match kind {
                Some(kind) => self.with_evidence(kind, &owner, &callee),
                None => by_its_words(call, &callee),
            };
        }
        callee
    }

    /// What a call of a known name is, given what is known of its receiver.
    fn with_evidence(&self, kind: Kind, owner: &Ty, callee: &Callee) -> Target {
        let gives_connections = || {
            let is_listeners = |hint: &Name| {
                ["Incoming", "incoming", "ListenerStream"].iter().any(|it| hint.ends_with(it))
            };
            callee.hints.iter().any(is_listeners)
                && callee.suggests(&["listener"])
                && !callee.suggests(&["filter", "then"])
        };
        let is_endless =
            || callee.suggests(words::ENDLESS) && !callee.suggests(&["queue", "unordered"]);
        Target::Known(match kind {
            Kind::Stream(_) if gives_connections() => {
                return Target::Connections;
            }
            Kind::Stream(_) | Kind::Channel(_) if is_endless() => Kind::Event,
            Kind::Stream(_) if self.cannot_end(owner) => Kind::Event,
            // The events of a terminal, as crossterm gives them.
            Kind::Stream(_)
                if owner.name == "EventStream"
                    && owner.item.is_none()
                    && owner.arguments.is_empty() =>
            {
                Kind::Event
            }
            Kind::Read(_) if callee.suggests(&["udp", "datagram", "tun", "tap", "device"]) => {
                Kind::Datagram
            }
            // The setters of `OpenOptions`, but not a read of the file that it opens.
            Kind::Read(_) | Kind::Write
                if callee.suggests(&["options"]) && !callee.hints.contains(&"open".into()) =>
            {
                return Target::Unseen;
            }
            _ => kind,
        })
    }

    /// Whether the workspace has this type's `poll_next`, and nothing in that can give an end.
    fn cannot_end(&self, stream: &Ty) -> bool {
        let Some(poll) = self.method(stream, "poll_next".into()) else { return false };
        let poll = self.function(poll);
        let is_some = |expr: ExprId| match &poll[expr] {
            Expr::Path(path) => path[0] == "Some",
            Expr::Build(name, _) => *name == "Some",
            _ => false,
        };
        let tail = if let Expr::Block(block) = &poll[poll.body] { block.tail } else { None };
        !poll.all().any(|(at, expr)| match expr {
            Expr::Build(name, fields) if *name == "Ready" => {
                !fields.iter().all(|(_, it)| is_some(*it))
            }
            Expr::Call(call) if Some(at) == tail => !call.arguments.iter().any(|it| is_some(*it)),
            _ => false,
        })
    }

    fn namesakes(&self, id: ItemId, call: &Call, owner: &Ty) -> Box<[ItemId]> {
        let candidates = match owner.item {
            Some(_) => entries(&self.methods, owner.name, call.name),
            None if call.receiver.is_some() && !owner.is_known() => {
                Some(entries(&self.namesakes, self.files[id.file].package, call.name))
                    .filter(|all| all.len() <= MOST_NAMESAKES)
                    .unwrap_or_default()
            }
            None => &[],
        };
        let fits = |method: &ItemId| {
            let method = self.function(*method);
            method.parameters.len() == call.arguments.len() + 1
                && (!method.is_async || call.form == Form::Awaited)
        };
        let mut namesakes: Vec<_> = candidates.iter().copied().filter(fits).collect();
        // The search tries them in turn, and must not depend on the order of the files.
        namesakes.sort_by_key(|it| {
            (self.files[it.file].package.as_str(), &self.files[it.file].source.path, it.index)
        });
        namesakes.into()
    }
}

/// Whether a call is the one that a project names, as `nap`, `clock::nap` or `Clock::nap`.
fn is_named(call: &Call, owner: &Ty, name: &str) -> bool {
    let mut segments = name.rsplit("::");
    let is_of = |it: &str| match owner.is_known() {
        true => owner.name == it,
        false => call.qualifier.last().is_none_or(|last| *last == it),
    };
    segments.next() == Some(&call.name) && segments.next().is_none_or(is_of)
}

/// Whether a call with no receiver can be of this kind.
fn is_of_a_function(call: &Call, kind: Kind) -> bool {
    (matches!(kind, Kind::Timeout | Kind::Event) || call.name == "poll_read_buf")
        && call.variable.is_none()
}

/// What a call is that neither the workspace nor the table has.
fn by_its_words(call: &Call, callee: &Callee) -> Target {
    let name = call.name.as_str();
    let may_wait = match call.form {
        Form::Awaited
            if call
                .qualifier
                .last()
                .is_some_and(|it| known::TIMER_TYPES.contains(&it.as_str())) =>
        {
            return Target::Known(Kind::Timer);
        }
        Form::Awaited => {
            words::has(name, words::WAITING)
                || words::has(name, &["tick", "notified", "yield"])
                || callee.suggests(words::WAITING)
        }
        Form::Plain
            if matches!((name, call.arguments.len()), ("join", 0) | ("poll" | "select", _)) =>
        {
            true
        }
        Form::Plain => {
            let is_a_setting = words::only_reads(name)
                || words::starts(name, &["set", "reset", "new", "timeout"])
                || name.starts_with("try_");
            words::has(name, words::WAITING) && !is_a_setting
        }
        Form::Polled => false,
    };
    if may_wait { Target::Known(Kind::Event) } else { Target::Unseen }
}

/// The names that say what a receiver is: its type's, its own, and those of the calls that made it.
fn hints(function: &Function, receiver: Option<ExprId>, owner: Name) -> Box<[Name]> {
    const MOST_HINTS: usize = 16;
    let (mut hints, mut next) = (vec![owner], receiver);
    while let Some(expr) = next.take().filter(|_| hints.len() < MOST_HINTS) {
        next = match &function[expr] {
            Expr::Local(local) => {
                hints.push(function[*local].name);
                hints.extend(function[*local].origin.declared.iter().flat_map(|it| it.path.last()));
                function[*local].origin.value
            }
            Expr::Field(_, name) => {
                hints.push(*name);
                None
            }
            Expr::Path(path) => {
                hints.extend(path.last());
                None
            }
            Expr::Call(call) => {
                hints.extend(call.qualifier.last().into_iter().chain([&call.name]));
                // A stream that is chained to one with no end has none either.
                if let ("chain", [rest]) = (call.name.as_str(), &call.arguments[..])
                    && let Expr::Call(rest) = &function[*rest]
                {
                    hints.push(rest.name);
                }
                let is_wrapping = matches!(call.name.as_str(), "new" | "pin" | "from_std");
                call.receiver.or(call.arguments.first().copied().filter(|_| is_wrapping))
            }
            Expr::Deref(inner) | Expr::Await(inner) | Expr::Try(inner) | Expr::Match(inner, _) => {
                Some(*inner)
            }
            Expr::Borrow { place, .. } => Some(*place),
            _ => None,
        };
    }
    hints.into()
}
