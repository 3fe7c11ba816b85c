//! The guardedness check: which ways back lack a guard, and what is to be done about each.

mod explain;
mod pass;
mod trail;

use std::collections::{BTreeMap, BTreeSet};

use crate::flow::{Iteration, Program};
use crate::mistake::Mistake;
use crate::syntax::{Header, Label, Mode, Rule};
use crate::tokens::Token;
use pass::{Findings, WayBack};

#[derive(Default)]
pub struct Verdict<'t> {
    pub faults: Vec<Fault<'t>>,
    pub loops: BTreeMap<Label, Plan>,
    /// The sets of operations that guard some loop. The first, `None`, is all of them.
    pub guard_sets: Vec<Option<Vec<&'t str>>>,
    /// The positions of the jumps, and of the loops' own keywords, that go back with no guard
    /// where that is allowed.
    pub needs_tick: BTreeSet<usize>,
}

pub struct Fault<'t> {
    pub error: Mistake,
    /// The `#[cfg]`s under which the path exists.
    pub conditions: Vec<&'t [Token]>,
}

/// What the expansion does to keep one loop from spinning.
#[derive(Clone, Copy)]
pub struct Plan {
    pub defence: Defence,
    /// Whether the defence is dropped for an iterator that ends.
    pub unless_finite: bool,
    /// Its witness or flag. Loops share one only if neither can be inside the other.
    pub slot: usize,
    /// An index into [`Verdict::guard_sets`].
    pub guard_set: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Defence {
    /// rustc proves again that each way back has a guard.
    Witness,
    /// A lap that had no guard ends with a tick.
    Tick,
    /// rustc proves that the iterator ends.
    MustEnd,
}

pub fn check<'t>(program: &Program<'t>, header: &Header<'t>) -> Verdict<'t> {
    let mut verdict = Verdict { guard_sets: vec![None], ..Verdict::default() };
    let mut blamed = BTreeSet::new();
    // The first pass finds the other sets of guards. Each has a pass of its own.
    let mut guard_set = 0;
    while let Some(names) = verdict.guard_sets.get(guard_set).cloned() {
        let Findings { loops, early_raises } = pass::run(program, names.as_deref(), header.mode);
        let mut free_slot =
            loops.iter().filter_map(|found| found.depth).max().map_or(0, |depth| depth + 1);
        for mut found in loops {
            let own_names = match &found.iteration.rule {
                Rule::GuardedBy(names) => Some(names.clone()),
                _ => None,
            };
            if own_names != names {
                if !verdict.guard_sets.contains(&own_names) {
                    verdict.guard_sets.push(own_names);
                }
                continue;
            }
            let (defence, unless_finite) = defend(found.iteration, !found.ways_back.is_empty());
            let slot = found.depth.unwrap_or(free_slot);
            free_slot = free_slot.max(slot + 1);
            let plan = Plan { defence, unless_finite, slot, guard_set };
            verdict.loops.insert(found.iteration.label, plan);
            if defence != Defence::Witness {
                verdict.allow(&found.ways_back);
                continue;
            }
            for culprit in trail::culprits(std::mem::take(&mut found.ways_back), found.has_guard) {
                // One missing guard can starve several loops, and is still one mistake.
                if blamed.insert(culprit.site.key()) {
                    let error = explain::unguarded_loop(&culprit, &found, header);
                    verdict.faults.push(Fault { error, conditions: culprit.conditions });
                }
            }
        }
        for (name, raise) in early_raises.into_iter().filter(|_| guard_set == 0) {
            if header.mode == Mode::Total {
                verdict.allow(&[raise]);
            } else {
                let error = explain::unguarded_raise(name, &raise, header);
                verdict.faults.push(Fault { error, conditions: raise.conditions });
            }
        }
        guard_set += 1;
    }
    verdict
}

impl Verdict<'_> {
    fn allow(&mut self, ways_back: &[WayBack<'_>]) {
        self.needs_tick.extend(ways_back.iter().map(|way| way.site.first.position));
    }
}

/// A loop that is plainly guarded gets the witness under any rule, since that costs nothing.
fn defend(iteration: &Iteration<'_>, can_spin: bool) -> (Defence, bool) {
    let may_spin = can_spin || iteration.is_hopeful;
    match iteration.rule {
        Rule::Finite => (Defence::MustEnd, false),
        Rule::GuardedUnlessFinite if can_spin => (Defence::MustEnd, false),
        Rule::GuardedUnlessFinite => (Defence::Witness, may_spin),
        Rule::Total if may_spin => (Defence::Tick, false),
        Rule::TotalUnlessFinite if may_spin => (Defence::Tick, true),
        _ => (Defence::Witness, false),
    }
}

/// Whether a guard by the operation `name` counts for a set of guards. No set is all operations,
/// and no name is any.
pub fn counts(names: Option<&[&str]>, name: Option<&str>) -> bool {
    names.zip(name).is_none_or(|(names, name)| names.contains(&name))
}
