//! The guardedness check: which ways back lack a guard, and what is to be done about each.

mod explain;
mod explain_inferred;
mod pass;
mod trail;
mod wording;

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::finding::Finding;
use crate::flow::{Derivation, Flow, GuardSet, Program, Rule, Site, SiteKind};
use crate::mistake::Mistake;
use crate::options::Options;
use crate::syntax::{Body, Flavour, Label, Mode};
use crate::tokens::Token;
use pass::Found;
use trail::WayBack;
use wording::Setting;

/// Whether a body is accepted, and what its expansion has to do.
pub struct Verdict<'t> {
    pub faults: Vec<Fault<'t>>,
    /// Spins that do not stop a build.
    pub warnings: Vec<Fault<'t>>,
    /// The faults that stand only if an iterator is as endless as its name. rustc decides those.
    pub faults_unless_finite: Vec<Fault<'t>>,
    pub loops: BTreeMap<Label, Plan<'t>>,
    /// The sets of guards that some loop's witness needs. The first is all steps.
    pub guard_sets: Vec<GuardSet>,
    /// The positions of the jumps, and of the loops' own keywords, that go back with no guard
    /// where that is allowed.
    pub needs_tick: HashSet<usize>,
    pub systems: HashMap<Label, Derivation>,
}

pub struct Fault<'t> {
    pub finding: Finding<Site<'t>>,
    /// The finding as text.
    pub error: Mistake,
    /// The `#[cfg]`s under which the path exists.
    pub conditions: Vec<&'t [Token]>,
    /// The keyword of the loop that can go round, if the fault is such.
    pub in_loop: Option<&'t Token>,
}

impl<'t> Fault<'t> {
    fn new(finding: Finding<Site<'t>>, conditions: Vec<&'t [Token]>) -> Self {
        let (error, in_loop) = (Mistake::from(&finding), finding.in_loop.map(|site| site.first));
        Fault { finding, error, conditions, in_loop }
    }
}

/// What the expansion does to keep one loop from spinning.
#[derive(Clone, Copy)]
pub struct Plan<'t> {
    pub keyword: &'t Token,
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
    /// The loop is plain Rust.
    None,
    /// rustc proves again that each way back has a guard.
    Witness,
    /// A lap that had no step ends with a tick.
    Tick,
    /// Both, where the guards are awaits and so need not be steps.
    WitnessAndTick,
    /// rustc proves that the iterator ends.
    MustEnd,
}

/// Checks the program that `body` has been lowered to.
pub fn check<'t>(program: &Program<'t>, body: &Body<'t>, options: &Options<'_>) -> Verdict<'t> {
    let unplaced = |finding: &Finding<Site<'t>>| Fault::new(finding.clone(), Vec::new());
    let mut judge = Judge {
        program,
        setting: Setting::new(body, program.mode, options),
        other_passes: Vec::new(),
        blamed: HashSet::new(),
        verdict: Verdict {
            faults: program.mistakes.iter().map(unplaced).collect(),
            warnings: Vec::new(),
            faults_unless_finite: Vec::new(),
            loops: BTreeMap::new(),
            guard_sets: vec![GuardSet::Steps],
            needs_tick: HashSet::new(),
            systems: program.systems.clone(),
        },
    };
    let findings = pass::run(&program.flows, &program.guarded, &GuardSet::Steps, program.mode);
    let depths = findings.loops.iter().filter_map(|found| found.depth);
    let mut free_slots = depths.max().map_or(0, |depth| depth + 1)..;
    for found in findings.loops {
        let slot = found.depth.or_else(|| free_slots.next()).unwrap_or_default();
        judge.plan(found, slot);
    }
    for (name, raise) in findings.early_raises {
        if program.mode == Mode::Total {
            judge.allow(&[raise]);
        } else {
            let finding = explain::unguarded_raise(name, &raise, &judge.setting);
            judge.verdict.faults.push(Fault::new(finding, raise.conditions));
        }
    }
    judge.verdict
}

/// The raises of these exceptions that `flows` can reach from its start with no guard.
pub fn unguarded_raises<'t>(
    flows: &[Flow<'t>],
    exceptions: &[(Label, &'t Token)],
    guards: &GuardSet,
    mode: Mode,
) -> Vec<(&'t Token, Site<'t>)> {
    let raises = pass::run(flows, exceptions, guards, mode).early_raises;
    raises.into_iter().map(|(name, raise)| (name, raise.site)).collect()
}

struct Judge<'a, 'p, 't> {
    program: &'p Program<'t>,
    setting: Setting<'a>,
    /// What the pass finds when other guards than steps count. Each set is run once, if needed.
    other_passes: Vec<(GuardSet, HashMap<Label, Found<'p, 't>>)>,
    /// One missing guard can starve several loops, and is still one mistake.
    blamed: HashSet<(usize, SiteKind)>,
    verdict: Verdict<'t>,
}

impl<'p, 't> Judge<'_, 'p, 't> {
    /// Decides on one loop, from its ways back that have no step.
    fn plan(&mut self, found: Found<'p, 't>, slot: usize) {
        let iteration = found.iteration;
        let can_spin = !found.ways_back.is_empty();
        let may_spin = can_spin || iteration.has_unseen_paths;
        let mut guard_set = 0;
        // A loop that is plainly guarded gets the witness under any rule, since that costs nothing.
        let (defence, unless_finite) = match &iteration.rule {
            Rule::Plain => (Defence::None, false),
            Rule::Finite => (Defence::MustEnd, false),
            Rule::GuardedUnlessFinite if can_spin => (Defence::MustEnd, false),
            Rule::TicksUnlessFinite if can_spin => (Defence::Tick, true),
            Rule::InferredUnlessFinite if can_spin => match self.inferred_fault(iteration.label) {
                None => (Defence::Tick, true),
                Some(fault) if self.setting.flavour == Flavour::Items => {
                    self.report(fault);
                    (Defence::Tick, true)
                }
                Some(fault) => {
                    self.verdict.faults_unless_finite.push(fault.1);
                    (Defence::MustEnd, false)
                }
            },
            Rule::GuardedUnlessFinite | Rule::TicksUnlessFinite | Rule::InferredUnlessFinite => {
                (Defence::Witness, may_spin)
            }
            Rule::Inferred if can_spin => {
                if let Some(fault) = self.inferred_fault(iteration.label) {
                    self.report(fault);
                }
                (Defence::Tick, false)
            }
            Rule::NeverEnds if can_spin => {
                let keyword = iteration.keyword;
                let finding = explain_inferred::never_ends(keyword, &self.setting);
                let conditions = found.ways_back[0].conditions.clone();
                self.verdict.faults.push(Fault::new(finding, conditions));
                (Defence::Tick, false)
            }
            Rule::Total if may_spin => (Defence::Tick, false),
            Rule::TotalUnlessFinite if may_spin => (Defence::Tick, true),
            Rule::GuardedBy(names) => {
                let set = self.guarded_by(iteration.label, names);
                let relies_on_awaits = matches!(set, GuardSet::NamedOrAwaited(_));
                guard_set = self.index_of(set);
                (
                    if relies_on_awaits && may_spin {
                        Defence::WitnessAndTick
                    } else {
                        Defence::Witness
                    },
                    false,
                )
            }
            Rule::Guarded
            | Rule::NeverEnds
            | Rule::Inferred
            | Rule::Total
            | Rule::TotalUnlessFinite => {
                self.refuse_ways_back(&found);
                (Defence::Witness, false)
            }
        };
        if defence == Defence::Tick {
            self.allow(&found.ways_back);
        }
        let plan = Plan { keyword: iteration.keyword, defence, unless_finite, slot, guard_set };
        self.verdict.loops.insert(iteration.label, plan);
    }

    /// The loop as the pass finds it for these guards, if it then has a way back without one.
    fn unguarded(&mut self, label: Label, guards: &GuardSet) -> Option<Found<'p, 't>> {
        let known = self.other_passes.iter().position(|(set, _)| set == guards);
        let index = known.unwrap_or_else(|| {
            let loops = pass::run(&self.program.flows, &[], guards, self.program.mode).loops;
            let by_label = loops.into_iter().map(|found| (found.iteration.label, found));
            self.other_passes.push((guards.clone(), by_label.collect()));
            self.other_passes.len() - 1
        });
        self.other_passes[index].1.remove(&label).filter(|found| !found.ways_back.is_empty())
    }

    /// Checks a `#[guarded_by]` loop, and gives the smaller set of guards that will do for it.
    fn guarded_by(&mut self, label: Label, names: &[String]) -> GuardSet {
        let steps = GuardSet::Named(names.to_vec());
        if self.unguarded(label, &steps).is_none() {
            return steps;
        }
        let with_awaits = GuardSet::NamedOrAwaited(names.to_vec());
        if let Some(found) = self.unguarded(label, &with_awaits) {
            self.refuse_ways_back(&found);
        }
        with_awaits
    }

    /// The one fault of a loop that not even the inferred guards cover, with where it points.
    fn inferred_fault(&mut self, label: Label) -> Option<(Site<'t>, Fault<'t>)> {
        let found = self.unguarded(label, &GuardSet::StepsAndInferred)?;
        let (culprit, finding) = explain_inferred::unguarded_loop(&found, &self.setting)?;
        Some((culprit.site, Fault::new(finding, culprit.conditions)))
    }

    fn refuse_ways_back(&mut self, found: &Found<'p, 't>) {
        for culprit in found.culprits() {
            let finding = explain::unguarded_loop(&culprit, found, &self.setting);
            self.report((culprit.site, Fault::new(finding, culprit.conditions)));
        }
    }

    fn report(&mut self, (site, fault): (Site<'t>, Fault<'t>)) {
        if self.blamed.insert(site.key()) {
            self.verdict.faults.push(fault);
        }
    }

    fn allow(&mut self, ways_back: &[WayBack<'_>]) {
        self.verdict.needs_tick.extend(ways_back.iter().map(|way| way.site.first.position));
    }

    fn index_of(&mut self, set: GuardSet) -> usize {
        let sets = &mut self.verdict.guard_sets;
        sets.iter().position(|known| *known == set).unwrap_or_else(|| {
            sets.push(set);
            sets.len() - 1
        })
    }
}
