//! Rule 4: a lap that changes what the loop tests has made progress.

use super::awaits::GUARD;
use super::facts::{Fact, Layer, Outcome};
use super::names::{self, Kind};
use crate::flow::Flows;
use crate::lower::Lowering;
use crate::lower::calls::{Call, is_comma};
use crate::syntax::{Node, last_name};
use crate::tokens::Token;
use crate::walk::Part;

/// A variable and its fields: `self.queue` is `["self", "queue"]`.
pub type Place<'t> = Vec<&'t str>;

/// What a loop tests.
#[derive(Default)]
pub struct Watched<'t> {
    places: Vec<Place<'t>>,
    /// Those that it asks for their size or state, as in `tasks.is_empty()`.
    measured: Vec<Place<'t>>,
    /// What the futures of its `select!` read. Setting one to `None` turns an arm off.
    optional: Vec<Place<'t>>,
}

impl<'t> Lowering<'_, 't> {
    /// Notes that the innermost loop tests what this `while` condition or precondition reads.
    pub(in crate::lower) fn watch(&mut self, condition: &[Node<'t>]) {
        self.watch_places(condition, |_| true);
    }

    /// The same for the condition of a branch, if the loop has been left since it had these `leaves`.
    pub(in crate::lower) fn watch_if_left(&mut self, leaves: usize, condition: &[Node<'t>]) {
        // With an await in it, it is the await that is tested. And `self` as a whole has too much in it.
        let awaits = |node: &Node| node.contains(&|node| matches!(node, Node::Await(..)));
        if self.infers() && self.leaves() > leaves && !condition.iter().any(awaits) {
            self.watch_places(condition, |place| place != &["self"]);
        }
    }

    pub(in crate::lower) fn watch_for_none(&mut self, future: &[Node<'t>]) {
        if let Some(watched) = self.watched_so_far() {
            watched.optional.extend(places_read(future).into_iter().map(|(place, _)| place));
        }
    }

    fn watch_places(&mut self, condition: &[Node<'t>], counts: impl Fn(&Place<'t>) -> bool) {
        let Some(watched) = self.watched_so_far() else { return };
        // What a condition itself takes from is judged by whether it got anything.
        let is_taken = |method: &Token| names::takes(method.text());
        for (place, method) in places_read(condition) {
            if counts(&place) && !method.is_some_and(is_taken) {
                let is_measured = method
                    .is_some_and(|method| names::has_verb(method.text(), names::MEASURING_VERBS));
                watched.measured.extend(is_measured.then(|| place.clone()));
                watched.places.push(place);
            }
        }
    }

    fn watched_so_far(&mut self) -> Option<&mut Watched<'t>> {
        let open = self.open_loops.last().filter(|_| self.infers())?;
        Some(self.inference.so_far.watched.entry(open.label).or_default())
    }

    fn watched(&self) -> Option<&Watched<'t>> {
        self.inference.hindsight.watched.get(&self.open_loops.last()?.label)
    }

    fn is_watched(&self, place: &Place<'t>) -> bool {
        let overlaps = |other: &Place| other.starts_with(place) || place.starts_with(other);
        self.outlives_lap(place)
            && self.watched().is_some_and(|watched| watched.places.iter().any(overlaps))
    }

    fn outlives_lap(&self, place: &Place<'t>) -> bool {
        place.first().is_some_and(|variable| !self.is_declared_in_lap(variable))
    }

    /// Whether this code uses what a read gave. A change by that much is none at the end of input, so it is
    /// left to rule 1 to see that the length is not zero.
    pub(super) fn depends_on_read(&self, code: &[Node<'t>]) -> bool {
        let is_read = |node: &Node| matches!(node, Node::Path([variable]) if self.fact_of(variable).is_some_and(|fact| fact.is_of_read()));
        code.iter().any(|node| node.contains(&is_read))
    }

    pub(super) fn assigned(&mut self, place: &'t [Token], value: &[Node<'t>], out: &mut Flows<'t>) {
        let is_none = matches!(value, [Node::Path([none])] if none.is_word("None"));
        let is_changed = |place: &'t [Token]| {
            let named = place.iter().take_while(|token| token.delimiter().is_none());
            let place = named.filter_map(Token::word).collect();
            self.is_watched(&place)
                || (is_none
                    && self.watched().is_some_and(|watched| watched.optional.contains(&place)))
        };
        let changes = match place {
            [several] if several.delimiter().is_some() => {
                several.inside().split(|token| token.is_punct(',')).any(is_changed)
            }
            _ => is_changed(place),
        };
        out.extend(changes.then_some(GUARD));
    }

    /// A call of a method that is not awaited.
    pub(super) fn called(
        &mut self,
        receiver: &[Node<'t>],
        name: &'t Token,
        arguments: &Node<'t>,
        out: &mut Flows<'t>,
    ) -> Option<Fact<'t>> {
        let text = name.text();
        let is_source = names::look_up(names::AWAITED, text).is_some();
        if is_source && self.inference.in_future {
            return None;
        }
        let place = place(receiver).map(|(place, _)| place);
        let advances = names::has_word(text, names::ADVANCING_WORDS) && self.lasts(receiver);
        // `try_recv` may well find nothing, whatever the loop has tested.
        let verbs = [names::TAKING_WORDS, names::CHANGING_VERBS];
        let changes = advances
            || (text != "try_recv" && verbs.iter().any(|verbs| names::has_verb(text, verbs)));
        if changes
            && place.as_ref().is_some_and(|place| self.is_watched(place))
            && !self.depends_on_read(std::slice::from_ref(arguments))
        {
            out.push(GUARD);
        }
        if advances || names::has_word(text, names::TAKING_WORDS) {
            return Some(self.taken(name));
        }
        self.lent_to(name, arguments, out)
    }

    /// Whether this code is a variable or a field that outlives the lap.
    pub(super) fn lasts(&self, code: &[Node<'t>]) -> bool {
        code.iter().all(is_field) && place(code).is_some_and(|(place, _)| self.outlives_lap(&place))
    }

    /// Whether an awaited source takes from the very place that the loop tests, as `tasks.join_next()`
    /// does under `while !tasks.is_empty()`.
    pub(super) fn drains_watched(&self, call: &Call<'_, 't>) -> bool {
        let source = place(call.receiver).map(|(place, _)| place);
        let is_watched = |place: Place<'t>| {
            self.watched().is_some_and(|watched| watched.measured.contains(&place))
        };
        names::takes(call.name.text()) && source.is_some_and(is_watched)
    }

    /// A call of a function that is not awaited.
    pub(super) fn lent(
        &mut self,
        callee: &[Node<'t>],
        arguments: &Node<'t>,
        out: &mut Flows<'t>,
    ) -> Option<Fact<'t>> {
        let [Node::Path(path)] = callee else { return None };
        self.lent_to(last_name(path)?, arguments, out)
    }

    /// A call that is given `&mut place` takes from that place, as `decode(&mut buffer)` does.
    fn lent_to(
        &mut self,
        name: &'t Token,
        arguments: &Node<'t>,
        out: &mut Flows<'t>,
    ) -> Option<Fact<'t>> {
        let Node::Group(_, arguments) = arguments else { return None };
        let lent = arguments.split(is_comma).find_map(|argument| match argument {
            [Node::Rust(_), Node::Rust(mutable), lent @ ..] if mutable.is_word("mut") => {
                place(lent)
            }
            _ => None,
        });
        let (place, _) =
            lent.filter(|(place, _)| !self.inference.in_future && self.outlives_lap(place))?;
        out.extend(self.is_watched(&place).then_some(GUARD));
        Some(self.taken(name))
    }

    fn taken(&self, name: &'t Token) -> Fact<'t> {
        Fact::Outcome(Outcome {
            calls: vec![name],
            kind: Kind::Take,
            layer: Layer::Result,
            depth: self.inference.depth,
        })
    }
}

fn is_field(node: &Node<'_>) -> bool {
    matches!(node, Node::Path(_) | Node::Member(_))
}

/// Each place in this code, at any depth, with the method that is called on it.
fn places_read<'t>(code: &[Node<'t>]) -> Vec<(Place<'t>, Option<&'t Token>)> {
    let mut found = Vec::new();
    Part::Code(code).visit(&mut |part| {
        found.extend((0..part.code().len()).filter_map(|start| place(&part.code()[start..])));
    });
    found
}

/// The place that this code starts with, and the method that is called on it.
fn place<'t>(code: &[Node<'t>]) -> Option<(Place<'t>, Option<&'t Token>)> {
    let [Node::Path([variable]), rest @ ..] = code else { return None };
    if rest.first().is_some_and(Node::is_parenthesised) {
        return None;
    }
    let mut place = vec![variable.word()?];
    for (index, node) in rest.iter().enumerate() {
        let Node::Member(member) = node else { break };
        if rest.get(index + 1).is_some_and(Node::is_parenthesised) {
            return Some((place, last_name(member)));
        }
        place.extend(member.iter().filter_map(Token::word));
    }
    Some((place, None))
}
