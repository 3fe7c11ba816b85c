//! Finding the loops that count laps, and the places in them that can take a pause.

use std::collections::{HashMap, HashSet};

use gml_syntax::lower::calls::is_comma;
use gml_syntax::syntax::{
    Arguments, Block, Effect, Label, Loop, LoopAttribute, LoopKind, Macro, Mode, Node,
    StatementKind,
};
use gml_syntax::tokens::Token;
use gml_syntax::walk::Part;
use proc_macro2::Delimiter;

use super::combinators::{self, Combinator};
use crate::emit::rewrites::Rewrites;

/// Where a loop takes its pause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    /// At its next await.
    AtAwait,
    /// Between its laps, as `#[total]` asks.
    BetweenLaps,
}

/// What an emitter is told of a loop, to choose its [`Timing`].
pub struct Looping<'a, 't> {
    pub label: Label,
    pub attribute: Option<&'a LoopAttribute<'t>>,
    pub mode: Mode,
    pub is_system: bool,
    /// Whether it is a `for await`, or a `while` whose condition starts by awaiting.
    pub is_driven_by_input: bool,
    /// Whether it stands in a `macro_rules!`, where the code in and around it is unknown.
    pub is_in_template: bool,
}

/// A loop that ticks, in a *nest*: an outermost one of those, and all inside it. A nest shares one count.
#[derive(Clone, Copy)]
pub struct Lap {
    pub timing: Timing,
    /// Whether it is the outermost, which declares the variables.
    pub opens_nest: bool,
    /// Whether it is the only one.
    pub is_alone: bool,
    /// Whether every lap starts by awaiting.
    pub surely_awaits: bool,
    /// Whether a loop around it pauses between its laps.
    pub is_under_total: bool,
    /// Whether the nest watches some future of a `select!` or `join!`, and this loop can hear of it.
    pub has_watched_futures: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// After the operand of an `.await`, a `for await`, a `run` or a `gcase`.
    Operand,
    /// After the last future that a `select!` or `join!` makes.
    Futures,
    /// Before a macro that awaits, in an expression.
    Expression,
    /// The same for one that is a statement.
    Statement,
}

#[derive(Default)]
pub struct Places {
    laps: HashMap<Label, Lap>,
    /// By the position of the keyword or name.
    places: HashMap<usize, Place>,
    /// The positions of the macro arguments that are printed anew.
    arguments: Vec<usize>,
    /// The positions of the names of the macros whose futures are watched.
    watched: HashSet<usize>,
}

impl Places {
    /// `timing` gives `None` for a loop that does not tick. A nest is kept if it has a loop with one of
    /// the timings in `wanted`.
    pub fn of<'t>(
        block: &Block<'t>,
        mode: Mode,
        wanted: &[Timing],
        timing: &dyn Fn(&Looping<'_, 't>) -> Option<Timing>,
    ) -> Self {
        let mut search = Search { timing, wanted, found: Places::default() };
        let around =
            Around { mode, is_in_template: false, is_under_total: false, may_be_spawned: false };
        search.part(Part::Block(block), around, None);
        search.found
    }

    pub fn lap(&self, label: Label) -> Option<Lap> {
        self.laps.get(&label).copied()
    }

    pub fn at(&self, token: &Token) -> Option<Place> {
        self.places.get(&token.position).copied()
    }

    pub fn watches(&self, name: &Token) -> bool {
        self.watched.contains(&name.position)
    }

    /// Whether this is an `assert!` that quotes its condition, and has a pause in that.
    pub fn changes_assertion(&self, call: &Macro<'_>) -> bool {
        let Arguments::Expressions(code) = &call.arguments else { return false };
        let pauses = |node: &Node<'_>| matches!(node, Node::Await(_, tokens) if self.at(&tokens[1]).is_some());
        matches!(call.name.text(), "assert" | "debug_assert")
            && !code.iter().rev().skip(1).any(is_comma)
            && code.iter().any(|node| node.contains(&pauses))
    }

    pub fn add_to(&self, rewrites: &mut Rewrites) {
        self.places.keys().chain(&self.arguments).for_each(|&position| rewrites.add(position));
    }
}

struct Search<'a, 't> {
    timing: &'a dyn Fn(&Looping<'_, 't>) -> Option<Timing>,
    wanted: &'a [Timing],
    found: Places,
}

#[derive(Clone, Copy)]
struct Around {
    mode: Mode,
    is_in_template: bool,
    is_under_total: bool,
    /// Whether an unknown macro stands between here and the start of the nest. It may move this code to
    /// another task, which can take a copy of the count, but no reference to the flag of the watched futures.
    may_be_spawned: bool,
}

/// What has been found in the nest that is being searched.
#[derive(Default)]
struct Nest {
    found: Places,
}

impl<'t> Search<'_, 't> {
    fn part(&mut self, part: Part<'_, 't>, around: Around, mut nest: Option<&mut Nest>) {
        for node in part.nodes() {
            self.node(node, around, nest.as_deref_mut());
        }
        if let (Part::Block(block), Some(nest)) = (part, nest) {
            nest.mark_statements(block);
        }
    }

    /// An unknown macro may make an `async` block of each argument, and two of those could not both borrow
    /// the count. So only the first argument that awaits is part of the nest.
    fn arguments(&mut self, block: &Block<'t>, around: Around, nest: &mut Nest) {
        let (before, around) = (nest.size(), Around { may_be_spawned: true, ..around });
        for argument in Part::Block(block).nodes().split(|node| is_comma(node)) {
            let is_first = nest.size() == before;
            for node in argument {
                self.node(node, around, is_first.then_some(&mut *nest));
            }
        }
        nest.mark_statements(block);
    }

    fn node(&mut self, node: &Node<'t>, mut around: Around, mut nest: Option<&mut Nest>) {
        let mut add = |token: &Token| {
            nest.iter_mut()
                .for_each(|nest| nest.found.places.extend([(token.position, Place::Operand)]));
        };
        match node {
            Node::Await(_, tokens) => add(&tokens[1]),
            Node::Plain(_) | Node::Item(_) => (nest, around.is_under_total) = (None, false),
            Node::Async(mode, _) => {
                around.mode = mode.map_or(Mode::Inferred, |(mode, _)| mode);
                (nest, around.is_under_total) = (None, false);
            }
            Node::Macro(call) if matches!(call.arguments, Arguments::Definition(_)) => {
                (nest, around.is_in_template) = (None, true);
            }
            Node::Macro(call) => {
                if let Some(nest) = &mut nest {
                    nest.add_macro(call, around);
                    if let (Arguments::Unknown(block, _), None) =
                        (&call.arguments, nest.found.at(call.name))
                    {
                        return self.arguments(block, around, nest);
                    }
                }
            }
            Node::Effect(effect) => match &**effect {
                Effect::Run(operation, _) | Effect::Gcase(operation, _) => add(operation.name),
                Effect::Loop(_) | Effect::Handleit(_) | Effect::System(_) => {
                    return self.looped(node, effect, around, nest);
                }
                _ => {}
            },
            _ => {}
        }
        for part in node.parts() {
            self.part(part, around, nest.as_deref_mut());
        }
    }

    fn looped(
        &mut self,
        node: &Node<'t>,
        effect: &Effect<'t>,
        mut around: Around,
        mut nest: Option<&mut Nest>,
    ) {
        let (label, attribute, rust_loop) = match effect {
            Effect::Loop(looped) => (looped.label, &looped.attribute, Some(looped)),
            Effect::Handleit(looped) => (looped.binder.label, &looped.attribute, None),
            Effect::System(system) => (system.label, &system.attribute, None),
            _ => return,
        };
        // The first part runs once before the loop, unless it is a condition.
        let parts = node.parts();
        let is_while = rust_loop.is_some_and(|looped| matches!(looped.kind, LoopKind::While(_)));
        let (before, lap) = parts.split_at(usize::from(!is_while));
        before.iter().for_each(|&part| self.part(part, around, nest.as_deref_mut()));

        let is_driven_by_input = rust_loop.is_some_and(is_driven_by_input);
        let timing = (self.timing)(&Looping {
            label,
            attribute: attribute.as_ref(),
            mode: around.mode,
            is_system: matches!(effect, Effect::System(_)),
            is_driven_by_input,
            is_in_template: around.is_in_template,
        });
        let mut opened = (timing.is_some() && nest.is_none()).then(Nest::default);
        let opens_nest = opened.is_some();
        around.may_be_spawned &= !opens_nest;
        let mut nest = nest.or(opened.as_mut());
        if let Some(nest) = &mut nest {
            let surely_awaits = is_driven_by_input
                || rust_loop.is_some_and(|looped| starts_by_awaiting(&looped.body));
            let is_under_total = around.is_under_total;
            let lap = |timing| Lap {
                timing,
                opens_nest,
                surely_awaits,
                is_under_total,
                is_alone: false,
                has_watched_futures: !around.may_be_spawned,
            };
            nest.found.laps.extend(timing.map(|timing| (label, lap(timing))));
            if let Some(Loop { kind: LoopKind::ForAwait(..), keyword, .. }) = rust_loop {
                nest.found.places.insert(keyword.position, Place::Operand);
            }
        }
        around.is_under_total |= timing == Some(Timing::BetweenLaps);
        lap.iter().for_each(|&part| self.part(part, around, nest.as_deref_mut()));
        opened.into_iter().for_each(|nest| self.close(nest));
    }

    fn close(&mut self, Nest { found }: Nest) {
        if found.laps.values().any(|lap| self.wanted.contains(&lap.timing)) {
            let (is_alone, laps) = (found.laps.len() == 1, found.laps.into_iter());
            self.found.laps.extend(laps.map(|(label, lap)| {
                let has_watched_futures = lap.has_watched_futures && !found.watched.is_empty();
                (label, Lap { is_alone, has_watched_futures, ..lap })
            }));
            self.found.watched.extend(found.watched);
            self.found.places.extend(found.places);
            self.found.arguments.extend(found.arguments);
        }
    }
}

impl Nest {
    fn size(&self) -> usize {
        self.found.places.len() + self.found.laps.len()
    }

    /// Tells the macros that stand as statements from those in expressions.
    fn mark_statements(&mut self, block: &Block<'_>) {
        for (index, statement) in block.statements.iter().enumerate() {
            // Another macro's arguments are parsed as statements too, and so are the commas between them.
            let next = block.statements.get(index + 1);
            let ends_itself = next.is_some_and(|next| !next.lone_node().is_some_and(is_comma));
            if let Some(Node::Macro(call)) = statement.lone_node()
                && (statement.semicolon.is_some()
                    || (ends_itself && call.delimiters.is_group(Delimiter::Brace)))
                && matches!(call.arguments, Arguments::Unknown(_, defined) if defined.to_suspend)
                && let Some(place) = self.found.places.get_mut(&call.name.position)
            {
                *place = Place::Statement;
            }
        }
    }

    fn add_macro(&mut self, call: &Macro<'_>, around: Around) {
        let awaits = match &call.arguments {
            Arguments::Select(_, arms) => combinators::may_wait(arms),
            Arguments::Unknown(_, defined) => {
                defined.to_suspend
                    || combinators::is_join(call)
                    || combinators::is_select_in_template(call)
            }
            Arguments::Expressions(_) | Arguments::Definition(_) => false,
        };
        if !awaits {
            return;
        }
        let mut place = Place::Expression;
        if let Some(combinator) = Combinator::of(call) {
            let mut futures = 0..combinator.futures.len();
            if !around.may_be_spawned
                && futures.any(|index| combinator.watched_part(index).is_some())
            {
                self.found.watched.insert(call.name.position);
            }
            self.found.arguments.push(call.delimiters.position);
            if combinator.last_made().is_some() {
                place = Place::Futures;
            }
        }
        self.found.places.insert(call.name.position, place);
    }
}

fn is_driven_by_input(looped: &Loop<'_>) -> bool {
    match &looped.kind {
        LoopKind::ForAwait(..) => true,
        LoopKind::While(condition) => surely_awaits(condition),
        LoopKind::Loop | LoopKind::For(..) => false,
    }
}

fn starts_by_awaiting(lap: &Block<'_>) -> bool {
    let first = lap.statements.first().filter(|first| first.attributes.0.is_empty());
    first.is_some_and(|first| match &first.kind {
        StatementKind::Code(code) => surely_awaits(code),
        StatementKind::Let(binding) => {
            binding.value.as_ref().is_some_and(|(_, value)| surely_awaits(value))
        }
    })
}

/// Whether this code has an await outside all its branches.
fn surely_awaits(code: &[Node<'_>]) -> bool {
    code.iter().any(|node| match node {
        Node::Await(..) => true,
        Node::Group(_, inside) | Node::Fragment(_, inside) => surely_awaits(inside),
        Node::Logic(operands) => operands.first().is_some_and(|(_, first)| surely_awaits(first)),
        Node::If(chain) => {
            chain.branches.first().is_some_and(|first| surely_awaits(&first.condition))
        }
        Node::Match(matched) => surely_awaits(&matched.scrutinee),
        Node::Effect(effect) => {
            matches!(&**effect, Effect::Try(tried) if surely_awaits(&tried.operand))
        }
        _ => false,
    })
}
