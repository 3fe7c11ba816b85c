//! The rule that each loop is held to, by its attribute, its shape and the mode.

use super::Lowering;
use super::calls::Call;
use super::loops::Lap;
use crate::finding::Finding;
use crate::flow::{Rule, Site, SiteKind};
use crate::syntax::{Effect, Flavour, Loop, LoopAttribute, LoopKind, Mode, Node, as_call};
use crate::tokens::Token;

/// Whether the text of an iterator says that it never ends.
#[derive(PartialEq, Eq)]
enum Endless {
    No,
    /// A bare `repeat(..)`, or `.cycle()` on anything, which could be the user's own.
    ByName,
    /// `a..`, `iter::repeat(..)` or `.iter().cycle()`.
    Surely,
}

impl<'t> Lowering<'_, 't> {
    /// The rule of a `handleit`, and of a `loop` that is not plain Rust.
    pub(super) fn papers_rule(
        &mut self,
        keyword: &Token,
        attribute: Option<&LoopAttribute<'t>>,
    ) -> Rule {
        // It may tick, which makes the loops around it more than plain Rust.
        self.seen.suspensions += 1;
        match (attribute, self.mode) {
            (Some(LoopAttribute::GuardedBy(names)), _) => Rule::GuardedBy(names.clone()),
            (Some(LoopAttribute::Total(Some(brackets))), Mode::Strict) => {
                let message = "`#![strict]` exempts no loop: guard this one, or remove the mode";
                self.mistakes.push(Finding::new(Site::at(SiteKind::Call, brackets), message));
                Rule::Total
            }
            (Some(LoopAttribute::Total(_)), _) | (None, Mode::Total) => Rule::Total,
            (None, _) if self.has_accepting_comment(keyword) => Rule::Total,
            (None, Mode::Strict | Mode::Explicit) => Rule::Guarded,
            (None, Mode::Inferred) => Rule::Inferred,
        }
    }

    pub(super) fn rusts_rule(&mut self, looped: &Loop<'t>, lap: &Lap<'t>) -> Rule {
        let first = looped.written_label.first().unwrap_or(looped.keyword);
        if let (LoopKind::For(_, source), None) = (&looped.kind, &looped.attribute)
            && self.mode != Mode::Total
            && self.flavour != Flavour::Items
        {
            self.mistakes.extend(filter_of_one_value(source));
        }
        if looped.attribute.is_some() || self.mode == Mode::Strict {
            return self.papers_rule(first, looped.attribute.as_ref());
        }
        let endless = match &looped.kind {
            LoopKind::Loop => Endless::Surely,
            LoopKind::For(_, source) => endless(source),
            LoopKind::While(_) | LoopKind::ForAwait(..) => Endless::No,
        };
        let can_end = endless == Endless::No || lap.has_way_out;
        if (self.mode == Mode::Inferred || self.flavour == Flavour::Items)
            && !lap.suspends
            && can_end
        {
            return Rule::Plain;
        }
        let is_stuck = self.mode == Mode::Inferred && !lap.suspends && endless == Endless::Surely;
        match &looped.kind {
            _ if is_stuck && !self.has_accepting_comment(first) => Rule::NeverEnds,
            LoopKind::For(..) if self.has_accepting_comment(first) => Rule::TotalUnlessFinite,
            LoopKind::For(..) => self.for_rule(looped, lap, &endless),
            LoopKind::ForAwait(..) => Rule::Total,
            // Among items, the pattern is judged: `while let Err(_) = ….await` can spin.
            LoopKind::While(condition)
                if self.flavour != Flavour::Items && matches_on_input(condition) =>
            {
                let warns = self.mode == Mode::Inferred && !self.has_accepting_comment(first);
                if warns { Rule::TotalWithWarning } else { Rule::Total }
            }
            LoopKind::Loop | LoopKind::While(_) => self.papers_rule(first, None),
        }
    }

    fn for_rule(&self, looped: &Loop<'t>, lap: &Lap<'t>, endless: &Endless) -> Rule {
        let is_checked_as_loop = self.mode == Mode::Inferred && *endless != Endless::No;
        match self.mode {
            _ if looped.is_in_macro && !lap.has_step && !is_checked_as_loop => Rule::Finite,
            Mode::Strict | Mode::Explicit => Rule::GuardedUnlessFinite,
            Mode::Inferred => match endless {
                Endless::No => Rule::TicksUnlessFinite,
                Endless::ByName => Rule::InferredUnlessFinite,
                Endless::Surely => Rule::Inferred,
            },
            Mode::Total => Rule::TotalUnlessFinite,
        }
    }

    fn has_accepting_comment(&self, first: &Token) -> bool {
        self.options.comment_accepts.is_some_and(|accepts| accepts(first.span()))
    }
}

/// Whether a condition is, or chains, `let PATTERN = ….await`.
fn matches_on_input(condition: &[Node<'_>]) -> bool {
    match condition {
        [Node::Logic(operands)] => operands.iter().any(|(_, operand)| matches_on_input(operand)),
        [_, Node::Pattern(_), scrutinee @ ..] => awaits(scrutinee),
        _ => false,
    }
}

fn awaits(code: &[Node<'_>]) -> bool {
    code.iter().any(|node| match node {
        Node::Await(..) => true,
        Node::Group(_, inside) | Node::Fragment(_, inside) => awaits(inside),
        Node::Effect(effect) => matches!(&**effect, Effect::Try(tried) if awaits(&tried.operand)),
        _ => false,
    })
}

fn endless(mut source: &[Node<'_>]) -> Endless {
    /// The adaptors that end only when their input does.
    #[rustfmt::skip]
    const ADAPTORS: &[&str] = &[
        "cloned", "copied", "enumerate", "filter", "filter_map", "inspect", "map", "peekable", "skip",
        "step_by",
    ];
    let by = |is_stds| if is_stds { Endless::Surely } else { Endless::ByName };
    loop {
        source = match source {
            [.., Node::Operator([first, second])]
                if first.is_punct('.') && second.is_punct('.') =>
            {
                return Endless::Surely;
            }
            _ if source.iter().any(|node| matches!(node, Node::Operator(_))) => return Endless::No,
            [Node::Group(_, inside) | Node::Fragment(_, inside)] if !is_array(&source[0]) => inside,
            [receiver @ .., Node::Member([_, method, ..]), Node::Group(..)] => {
                match method.text() {
                    "cycle" => {
                        let made_by = Call::of(receiver).map(|call| call.name.text());
                        return by(matches!(made_by, Some("iter" | "into_iter" | "chars")));
                    }
                    name if ADAPTORS.contains(&name) => receiver,
                    _ => return Endless::No,
                }
            }
            _ => {
                let Some((path, _)) = as_call(source) else { return Endless::No };
                let has = |word| path.iter().any(|segment| segment.is_word(word));
                return if has("repeat") || has("repeat_with") {
                    by(has("iter"))
                } else {
                    Endless::No
                };
            }
        };
    }
}

fn is_array(node: &Node<'_>) -> bool {
    matches!(node, Node::Group(group, _) if group.is_group(proc_macro2::Delimiter::Bracket))
}

/// Refuses `iter::repeat(v).filter(|v| ..).take(n)`, which passes for finite. If the filter refuses `v`
/// once it always will, and the spin is then inside the iterator's `next`, where no tick can reach.
fn filter_of_one_value<'t>(source: &[Node<'t>]) -> Option<Finding<Site<'t>>> {
    let [
        Node::Path([.., module, _, _, repeat]),
        _,
        Node::Member([_, filter]),
        Node::Group(_, test),
        Node::Member([_, take]),
        ..,
    ] = source
    else {
        return None;
    };
    let [Node::Plain(closure)] = &test[..] else { return None };
    let reads_value = closure
        .iter()
        .any(|node| matches!(node, Node::Pattern([.., name]) if !name.text().starts_with('_')));
    let headline = "unguarded loop: this `filter` is given the same value for ever, so once it refuses that value, \
                   the iterator never answers";
    let help = "bound the iterator before the filter, as `repeat_n(v, n).filter(..)`";
    (module.is_word("iter")
        && repeat.is_word("repeat")
        && filter.is_word("filter")
        && take.is_word("take")
        && reads_value)
        .then(|| Finding {
            help: Some(help.to_owned()),
            ..Finding::new(Site::at(SiteKind::Call, filter), headline)
        })
}
