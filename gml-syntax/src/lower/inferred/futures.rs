//! What kind of future an expression is.

use super::Inference;
use super::names;
use super::origins::Origin;
use super::places::{Place, copied_place, uses, whole_place};
use super::values::Value;
use crate::flow::Cause;
use crate::known::{self, End, Form};
use crate::lower::calls::Call;
use crate::syntax::{Node, last_name};
use crate::tokens::Token;

/// What a call is taken to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// It guards however it ends, unless it is spent.
    Timer,
    /// It is named like a timer, and guards unless it is seen to fail or to end.
    Ticker,
    /// It is a timer if it elapses, and otherwise what its future is.
    Timeout,
    /// It never guards.
    Lock,
    /// The same, unless it is seen to give a `Result`: a bare `read()` or `write()`.
    LockOrOther,
    /// It guards only if the lap keeps what it gives.
    Permit,
    /// It never guards.
    NoWait,
    /// It can end, and is then always ready. So it guards only where it is seen to succeed.
    Source,
    /// The same, and it succeeds only with a length that is not zero.
    Read,
    /// A read that is not awaited, from a socket whose readiness has been. Only its end does not guard.
    TryRead,
    /// Not awaited: it takes something out of a collection or a channel, if there is anything.
    Take,
    /// It guards unless it is seen to fail.
    Other,
    /// The same, but it stays ready unless the loop renews it.
    Latch,
    /// The same as [`Kind::Other`], but its length may be zero.
    Write,
    /// The same as [`Kind::Other`], but it stays ready at the end of the input.
    Readiness,
}

/// A call, and what is known of it.
#[derive(Clone)]
pub struct Callee<'t> {
    pub name: &'t Token,
    pub kind: Kind,
    /// Its row in the table of known calls.
    pub known: Option<known::Kind>,
    pub has_timeout: bool,
    /// Whether a loop is refused only where it would be for a call of [`Kind::Other`]. A spin that its own
    /// kind shows is then a warning.
    pub only_warns: bool,
    /// Whether its name alone keeps a loop from being refused.
    pub is_presumed: bool,
    /// Whether it waits for something new each time, and so guards however it ends.
    pub is_endless: bool,
    /// It is ready for ever unless one of these places changes. With none, it is made anew each time.
    pub renewed_by: Vec<Place<'t>>,
    /// Whether it is pending for ever, once it has completed.
    pub is_fused: bool,
    /// The two futures of `future::select`.
    pub sides: Vec<Callee<'t>>,
}

impl<'t> Callee<'t> {
    pub fn new(name: &'t Token, kind: Kind) -> Self {
        Callee {
            name,
            kind,
            known: None,
            has_timeout: false,
            only_warns: false,
            is_presumed: false,
            is_endless: false,
            renewed_by: Vec::new(),
            is_fused: false,
            sides: Vec::new(),
        }
    }

    /// Whether what it gives is an item. One that is empty has still been used up.
    pub fn gives_items(&self) -> bool {
        matches!(self.kind, Kind::Source | Kind::Take | Kind::Ticker)
    }

    /// Whether its end is the `None` inside an `Ok`.
    pub fn ends_inside(&self) -> bool {
        self.kind == Kind::Source && self.known == Some(known::Kind::Stream(End::OkNone))
    }

    pub fn may_give_bool(&self) -> bool {
        self.kind == Kind::Other || (self.only_warns && self.kind != Kind::Ticker)
    }

    /// What it means for a source to fail. `gives_result` is whether the code takes the failure for an `Err`.
    pub fn end(&self, gives_result: bool) -> Cause {
        use known::Kind::{Accept, Channel, Datagram, Latch, Read, Stream};
        match self.known {
            Some(Latch) => Cause::Cancelled,
            Some(Channel(End::Err)) => Cause::ChannelFailed,
            Some(Accept | Datagram | Read(_) | Stream(End::Err | End::OkNone)) => Cause::Failed,
            _ if gives_result => Cause::SourceFailed,
            Some(Channel(_)) => Cause::ChannelClosed,
            Some(Stream(_)) if self.name.text().starts_with("join") => Cause::SetEmpty,
            _ => Cause::StreamEnded,
        }
    }
}

impl<'t> Inference<'t> {
    /// The call that a future is.
    pub(super) fn classify(&self, future: &[Node<'t>]) -> Option<Callee<'t>> {
        let call = Call::of(future)?;
        let mut callee = self.held_in_variable(&call).unwrap_or_else(|| self.by_name(&call));
        callee.is_fused |= future.iter().any(|node| node.contains(&is_fuse));
        // A timer or a latch that is awaited where it is kept has completed for good.
        if call.arguments.is_none() && matches!(callee.kind, Kind::Timer | Kind::Latch) {
            let owner =
                if call.path.is_empty() { whole_place(call.receiver) } else { Some([].into()) };
            let place = owner.map(|owner| Place::from([&owner[..], &[call.name.text()]].concat()));
            let origin = self.variable(call.name.text()).map(|kept| kept.origin);
            callee.is_fused |= origin == Some(Origin::Fused);
            match place.filter(|place| !self.loops.is_empty() && self.outlives_lap(place)) {
                Some(_) if callee.is_fused || origin == Some(Origin::Endless) => {
                    callee.renewed_by.clear()
                }
                place => callee.renewed_by.extend(place),
            }
        }
        Some(if callee.kind == Kind::Timeout { self.timed(&call) } else { callee })
    }

    /// What a variable with this initialiser and this value holds, if it is a future of a known kind.
    pub(super) fn future_in(&self, code: &[Node<'t>], value: &Value<'t>) -> Option<Callee<'t>> {
        let callee = self.classify(code)?;
        let is_known = callee.kind != Kind::Other || callee.has_timeout || !callee.sides.is_empty();
        let is_result = value.outcome().is_some_and(|of| self.callee(of).kind != Kind::Take);
        (is_known && !is_result).then_some(callee)
    }

    fn held_in_variable(&self, call: &Call<'_, 't>) -> Option<Callee<'t>> {
        let ([name], None) = (call.path, call.arguments) else { return None };
        let variable = self.variable(name.text())?;
        let mut future = variable.future.clone();
        // `next()` without an await looked as if it took something.
        if let Some(attempt) = variable.unawaited {
            let is_of_this_lap =
                self.loops.last().is_some_and(|record| attempt >= record.first_attempt);
            future = match future.filter(|future| !future.has_timeout) {
                Some(timer) if timer.kind == Kind::Timer || timer.is_presumed => Some(timer),
                _ if !is_of_this_lap => None,
                Some(source) if source.kind == Kind::Source => {
                    Some(Callee { only_warns: false, ..source })
                }
                _ => Some(Callee::new(name, Kind::Source)),
            };
        }
        let mut future = future?;
        // A message points into the loop.
        if variable.loops < self.loops.len() {
            future.name = name;
        }
        future.is_presumed |= future.only_warns && self.by_name(call).kind == Kind::Timer;
        Some(future)
    }

    /// What a `timeout` is round.
    fn timed(&self, call: &Call<'_, 't>) -> Callee<'t> {
        // Crates differ on where the future goes. The duration may well have a timer's word in its name.
        let mut operands = call.each_argument();
        operands.insert(0, call.receiver);
        let is_duration = |operand: &[Node]| matches!(operand, [Node::Path(path), ..] if path.iter().any(|name| name.is_word("Duration")));
        let mut inner = Vec::new();
        while let Some(operand) = operands.pop() {
            inner.extend(self.classify(operand).filter(|_| !is_duration(operand)));
        }
        if inner.iter().any(|callee| names::CANCELLATIONS.contains(&callee.name.text())) {
            return Callee::new(call.name, Kind::Timer);
        }
        let last_is_future = call.each_argument().len() > 1;
        let inner = inner
            .iter()
            .find(|callee| !callee.only_warns && !matches!(callee.kind, Kind::Other | Kind::Timer))
            .or(inner.first().filter(|_| last_is_future));
        let inner = inner.cloned().unwrap_or_else(|| Callee::new(call.name, Kind::Other));
        Callee { has_timeout: true, renewed_by: Vec::new(), sides: Vec::new(), ..inner }
    }

    fn by_name(&self, call: &Call<'_, 't>) -> Callee<'t> {
        let (name, origin) = (call.name.text(), self.origin_at(call.receiver));
        let plain = |kind| Callee::new(call.name, kind);
        let doubted_timer = |kind| Callee { only_warns: true, is_presumed: true, ..plain(kind) };
        let known = known_as(call);
        let is_named_as_timer = |owner: &Token| names::has_word(owner.text(), names::TIMER_OWNERS);
        let has_tick = names::has_word(name, &["tick"]);
        if known == Some(known::Kind::Timer)
            || names::has_word(name, names::TIMER_WORDS)
            || (has_tick
                && (call.arguments.is_none() || name == "tick" || name.starts_with("wait")))
            || (name != "recv" && owning_type(call).is_some_and(is_named_as_timer))
        {
            let deadline =
                call.arguments.filter(|_| name.ends_with("_until")).and_then(copied_place);
            return Callee { renewed_by: Vec::from_iter(deadline), ..plain(Kind::Timer) };
        }
        match (name, receiver_name(call)) {
            // A tick may be a market's.
            _ if has_tick => return doubted_timer(Kind::Ticker),
            // The other names may as well be those of streams that end, as `delay_queue` is.
            ("next", Some(owner))
                if owner.text().ends_with("interval")
                    && is_named_as_timer(owner)
                    && origin != Origin::Finite =>
            {
                return Callee { is_endless: true, ..plain(Kind::Source) };
            }
            ("next", Some(owner)) if is_named_as_timer(owner) && origin != Origin::Endless => {
                return doubted_timer(if origin == Origin::Finite {
                    Kind::Source
                } else {
                    Kind::Ticker
                });
            }
            ("recv", Some(owner))
                if names::SIGNALS.contains(&owner.text()) && origin != Origin::Endless =>
            {
                return plain(Kind::Other);
            }
            ("select", None) if call.each_argument().len() == 2 => {
                let futures = call.each_argument();
                let side = |future| self.classify(future).unwrap_or_else(|| plain(Kind::Other));
                return Callee {
                    sides: vec![side(futures[0]), side(futures[1])],
                    ..plain(Kind::Other)
                };
            }
            _ => {}
        }
        let Some(known) = known else { return plain(Kind::Other) };
        let kind = self.kind_of(call, known);
        if kind == Kind::Other {
            return plain(kind);
        }
        let only_warns = kind == Kind::Readiness
            || !(names::ENFORCED.contains(&name) || kind == Kind::LockOrOther);
        let is_endless = match (known, origin) {
            (known::Kind::Datagram, _) => {
                let is_socket = |owner: &Token| names::has_word(owner.text(), names::SOCKETS);
                call.path.is_empty()
                    && self.is_given_buffer(call)
                    && (name != "recv"
                        || origin == Origin::Socket
                        || receiver_name(call).is_some_and(is_socket))
            }
            (_, Origin::Unknown) => {
                name == "recv"
                    && receiver_name(call)
                        .is_some_and(|owner| matches!(owner.text(), "sigusr1" | "sigusr2"))
            }
            (_, origin) => origin == Origin::Endless && matches!(kind, Kind::Source | Kind::Read),
        };
        let renewed_by = match copied_place(call.receiver).filter(|_| known == known::Kind::Latch) {
            Some(receiver) => {
                let mut places = vec![receiver];
                for (tested, _) in
                    uses(call.arguments.filter(|_| name == "wait_for").unwrap_or_default())
                {
                    places.push(tested);
                }
                places
            }
            None => Vec::new(),
        };
        Callee { known: Some(known), only_warns, is_endless, renewed_by, ..plain(kind) }
    }

    /// How the check treats a call that the table has as `known`.
    fn kind_of(&self, call: &Call<'_, 't>, known: known::Kind) -> Kind {
        use known::Kind as Known;
        let (name, is_method) = (call.name.text(), call.path.is_empty());
        match known {
            Known::Timeout if call.arguments.is_none() => Kind::Timer,
            // A variable may have any name.
            _ if call.arguments.is_none() => Kind::Other,
            Known::Timeout => Kind::Timeout,
            Known::Lock if matches!(name, "read" | "write") => {
                if is_method {
                    Kind::LockOrOther
                } else {
                    Kind::Other
                }
            }
            Known::Lock => Kind::Lock,
            Known::Permit => Kind::Permit,
            Known::Yield => Kind::NoWait,
            // `future::ready(value)` is a function.
            Known::Readiness if !is_method => Kind::NoWait,
            Known::Readiness => Kind::Readiness,
            // It gives `None` once its token is cancelled.
            Known::Latch if name.starts_with("run_until") && self.lasts(call.receiver) => {
                Kind::Source
            }
            Known::Latch if self.is_latch(call) => Kind::Latch,
            Known::Read(End::Err) | Known::Accept => Kind::Source,
            Known::Read(_) if name == "peek" && !self.is_given_buffer(call) => Kind::Other,
            Known::Read(_) | Known::Channel(End::Zero) | Known::Stream(End::Zero) => {
                // `fs::read(path)` reads a whole file.
                if is_method { Kind::Read } else { Kind::Other }
            }
            Known::Channel(_) | Known::Stream(_) => Kind::Source,
            Known::Write => Kind::Write,
            Known::Datagram if name == "recv" || self.is_given_buffer(call) => Kind::Source,
            _ => Kind::Other,
        }
    }

    /// Whether there is more than its name to show that a call stays ready.
    fn is_latch(&self, call: &Call<'_, 't>) -> bool {
        match call.name.text() {
            "wait" => {
                let is_named = |owner: &Token| names::has_word(owner.text(), names::WAITED_ONCE);
                self.origin_at(call.receiver) == Origin::Process
                    || receiver_name(call).is_some_and(is_named)
            }
            "wait_for" => matches!(call.arguments, Some([Node::Plain(_)])),
            name => !name.starts_with("run_until"),
        }
    }

    /// Whether a call's argument is somewhere to put bytes, and not, say, a time limit or a key.
    fn is_given_buffer(&self, call: &Call<'_, 't>) -> bool {
        match call.arguments.unwrap_or_default() {
            [Node::Rust(_), Node::Rust(mutable), ..] => mutable.is_word("mut"),
            argument => {
                let is_named = |place: Place| place.iter().any(|name| name.contains("buf"));
                self.origin_at(argument) == Origin::Loan
                    || whole_place(argument).is_some_and(is_named)
            }
        }
    }

    /// Whether this code is a variable or a field that outlives the lap.
    pub(super) fn lasts(&self, code: &[Node<'t>]) -> bool {
        whole_place(code).is_some_and(|place| self.loops.is_empty() || self.outlives_lap(&place))
    }
}

/// The row of the table that an awaited call has. An enforced name counts in any form.
fn known_as(call: &Call<'_, '_>) -> Option<known::Kind> {
    let name = call.name.text();
    let exact = || known::look_up(name, Form::Awaited, call.each_argument().len());
    if names::ENFORCED.contains(&name) {
        let rows = known::CALLS.iter().filter(|row| row.names.contains(&name));
        // Only a `read` with no arguments is a lock.
        return exact().or_else(|| {
            rows.map(|row| row.kind).find(|kind| name != "read" || *kind != known::Kind::Lock)
        });
    }
    // A method of `self` is the user's own.
    let is_others = !call.receiver.is_empty()
        && !matches!(call.receiver, [Node::Path([own])] if own.is_word("self"));
    (is_others && !names::TOO_COMMON.contains(&name)).then(exact)?
}

fn receiver_name<'t>(call: &Call<'_, 't>) -> Option<&'t Token> {
    match call.receiver {
        [.., Node::Path(owner) | Node::Member(owner)] => last_name(owner),
        _ => None,
    }
}

/// The `Timer` of `Timer::after(delay)`.
fn owning_type<'t>(call: &Call<'_, 't>) -> Option<&'t Token> {
    call.path.iter().rfind(|segment| segment.text().starts_with(char::is_uppercase))
}

fn is_fuse(node: &Node<'_>) -> bool {
    matches!(node, Node::Member([_, name]) if name.is_word("fuse"))
}
