//! What a variable is, going by its written type or by the call that made it.

use super::Inference;
use super::names;
use super::places::{whole_place, without_prefixes};
use crate::lower::calls::{Call, between_commas};
use crate::syntax::{Effect, Node, last_name};
use crate::tokens::Token;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Unknown,
    /// A source with no end, such as a signal or an interval.
    Endless,
    /// A stream or a set that does end.
    Finite,
    /// A stream or a future that `futures::select!` leaves out once it has ended.
    Fused,
    Process,
    /// A socket of datagrams.
    Socket,
    /// A `&mut` to something unknown.
    Loan,
    Sender,
    /// The receiver of the sender that is this variable.
    ReceiverOf(usize),
}

/// By the name of a type.
fn named(name: &str) -> Origin {
    match name {
        "Signal" | "Interval" | "IntervalStream" | "Ticker" => Origin::Endless,
        "DelayQueue"
        | "Empty"
        | "FuturesOrdered"
        | "FuturesUnordered"
        | "Iter"
        | "Receiver"
        | "ReceiverStream"
        | "UnboundedReceiver"
        | "UnboundedReceiverStream" => Origin::Finite,
        "UdpSocket" | "UnixDatagram" => Origin::Socket,
        "Fuse" => Origin::Fused,
        "Child" | "Command" => Origin::Process,
        "Sender" | "UnboundedSender" => Origin::Sender,
        _ => Origin::Unknown,
    }
}

/// Of the tokens from a type's `:` on. They may run on past its end.
fn of_type(tokens: &[Token]) -> Origin {
    let end = tokens.iter().position(|token| matches!(token.punct(), Some('<' | ',')));
    let outermost = &tokens[..end.unwrap_or(tokens.len())];
    let has = |word| outermost.iter().any(|token| token.is_word(word));
    match last_name(outermost).map_or(Origin::Unknown, |name| named(name.text())) {
        // Its pipes and channels wait for ever, and do not close.
        _ if has("embassy_sync") => Origin::Endless,
        Origin::Unknown if has("mut") => Origin::Loan,
        origin => origin,
    }
}

impl<'t> Inference<'t> {
    pub(super) fn origin_of(&self, annotation: &[Token], code: &[Node<'t>]) -> Origin {
        match of_type(annotation) {
            Origin::Unknown => self.made_by(code),
            written => written,
        }
    }

    fn made_by(&self, code: &[Node<'t>]) -> Origin {
        match code {
            [Node::Effect(effect)] => match &**effect {
                Effect::Try(tried) => self.made_by(&tried.operand),
                _ => Origin::Unknown,
            },
            [tried @ .., Node::Rust(mark)] if mark.is_punct('?') => self.made_by(tried),
            [Node::Await(future, _)] => self.only(Origin::Socket, future),
            // Its arms take a signal out of its `Ok`.
            [Node::Match(matched)] => self.only(Origin::Endless, &matched.scrutinee),
            [Node::Path(path), Node::Group(_, arguments)] => {
                let is_signal_kind = |node: &Node| matches!(node, Node::Path(kind) if kind.iter().any(|name| name.is_word("SignalKind")));
                let owners = path.iter().take_while(|token| !token.is_punct('<'));
                let owner =
                    owners.map(|name| named(name.text())).find(|origin| *origin != Origin::Unknown);
                match (last_name(path).map_or("", Token::text), owner) {
                    ("signal", _) if arguments.iter().any(is_signal_kind) => Origin::Endless,
                    ("interval" | "interval_at", _) | ("new" | "every", Some(Origin::Endless)) => {
                        Origin::Endless
                    }
                    ("pin", _) => self.made_by(arguments),
                    // `Ticker::connect(url)` may give anything.
                    (_, None | Some(Origin::Endless)) => Origin::Unknown,
                    (_, Some(origin)) => origin,
                }
            }
            [receiver @ .., Node::Member(method), Node::Group(..)] => {
                match (last_name(method).map_or("", Token::text), self.made_by(receiver)) {
                    ("fuse", Origin::Endless) => Origin::Endless,
                    ("fuse", _) => Origin::Fused,
                    (
                        "expect" | "unwrap" | "ok" | "context" | "with_context" | "map_err"
                        | "boxed",
                        origin,
                    ) => origin,
                    ("map", Origin::Endless) => Origin::Endless,
                    // The calls that set up a `Command`, and its `spawn`.
                    (_, Origin::Process) => Origin::Process,
                    ("subscribe", _) => match self.variable_that_is(receiver) {
                        Some(sender) if self.variables[sender].origin == Origin::Sender => {
                            Origin::ReceiverOf(sender)
                        }
                        _ => Origin::Unknown,
                    },
                    _ => Origin::Unknown,
                }
            }
            _ => Origin::Unknown,
        }
    }

    /// The origin of this code, if it is the one that is wanted.
    fn only(&self, wanted: Origin, code: &[Node<'t>]) -> Origin {
        if self.made_by(code) == wanted { wanted } else { Origin::Unknown }
    }

    /// The variable that this code is, or borrows.
    pub(super) fn variable_that_is(&self, code: &[Node<'t>]) -> Option<usize> {
        whole_place(without_prefixes(code))
            .filter(|place| place.len() == 1)
            .and_then(|place| self.look_up(place[0]))
    }

    pub(super) fn origin_at(&self, code: &[Node<'t>]) -> Origin {
        self.variable_that_is(code).map_or(Origin::Unknown, |index| self.variables[index].origin)
    }

    /// The variables from `first` on are those of a pattern that this code is matched against.
    pub(super) fn note_origins(&mut self, first: usize, code: &[Node<'t>]) {
        let makes_channel = |call: Call| {
            !call.path.is_empty()
                && matches!(
                    call.name.text(),
                    "channel" | "unbounded_channel" | "bounded" | "unbounded"
                )
        };
        match (self.variables.len() - first, code) {
            (1, _) => self.variables[first].origin = self.only(Origin::Endless, code),
            (2, _) if Call::of(code).is_some_and(makes_channel) => {
                self.variables[first].origin = Origin::Sender;
                self.variables[first + 1].origin = Origin::ReceiverOf(first);
            }
            (count, [Node::Group(_, fields)]) if between_commas(fields).len() == count => {
                for (index, field) in between_commas(fields).into_iter().enumerate() {
                    self.variables[first + index].origin = self.only(Origin::Endless, field);
                }
            }
            _ => {}
        }
    }

    /// Code before a loop may close a channel, or drop its sender by an assignment.
    pub fn notice_before_loop(&mut self, node: &Node<'t>) {
        let replaced = match node {
            Node::Member([_, name]) if names::has_word(name.text(), names::CLOSING_WORDS) => None,
            Node::Assign { place: [name], .. } => Some(self.look_up(name.text())),
            _ => return,
        };
        for (index, variable) in self.variables.iter_mut().enumerate() {
            if let Origin::ReceiverOf(sender) = variable.origin
                && replaced
                    .is_none_or(|replaced| replaced == Some(sender) || replaced == Some(index))
            {
                variable.origin = Origin::Unknown;
            }
        }
    }

    /// Declares the parameters of the function that this item is, if it is one.
    pub fn declare_parameters(&mut self, item: &[Node<'t>]) {
        let is_colon = |token: &Token| token.is_punct(':');
        let is_parameter = |tokens: &[Token]| matches!(tokens, [name, colon, next, ..] if name.is_name() && is_colon(colon) && !is_colon(next));
        let Some(keyword) =
            item.iter().position(|node| matches!(node, Node::Rust(word) if word.is_word("fn")))
        else {
            return;
        };
        // The bound `F: Fn(u8)` has parentheses too, but no names in them.
        let is_list = |node: &&Node| matches!(node, Node::Rust(list) if list.inside().windows(3).any(is_parameter));
        let Some(Node::Rust(list)) = item[keyword..].iter().find(is_list) else { return };
        let list = list.inside();
        for start in 0..list.len() {
            if !is_parameter(&list[start..]) {
                continue;
            }
            let origin = of_type(&list[start + 1..]);
            let is_mut = list[..start].last().is_some_and(|word| word.is_word("mut"));
            let index = self.declare(&list[start], is_mut || origin == Origin::Loan);
            self.variables[index].is_parameter = true;
            self.variables[index].origin = origin;
        }
    }
}
