//! The guardedness check: which ways back lack a guard, and what is to be done about each.

mod defence;
mod explain;
mod explain_inferred;
mod pass;
mod requirements;
mod trail;
mod wording;

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::finding::Finding;
use crate::flow::{Derivation, Flow, GuardSet, Program, Site};
use crate::options::Options;
use crate::syntax::{Body, Label, Mode};
use crate::tokens::Token;
use requirements::{Judge, Met};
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
    /// The `#[cfg]`s under which the path exists.
    pub conditions: Vec<&'t [Token]>,
    /// The `#[cfg]`s under which it does not.
    pub unless: Vec<&'t [Token]>,
    /// The keyword of the loop that can go round, if the fault is such.
    pub in_loop: Option<&'t Token>,
}

impl<'t> Fault<'t> {
    fn new(finding: Finding<Site<'t>>, conditions: Vec<&'t [Token]>) -> Self {
        let in_loop = finding.in_loop.map(|site| site.first);
        Fault { finding, conditions, unless: Vec::new(), in_loop }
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
    let setting = Setting::new(body, program.mode, options);
    let unplaced = |finding: &Finding<Site<'t>>| Fault::new(finding.clone(), Vec::new());
    let mut verdict = Verdict {
        faults: program.mistakes.iter().map(unplaced).collect(),
        warnings: Vec::new(),
        faults_unless_finite: Vec::new(),
        loops: BTreeMap::new(),
        guard_sets: vec![GuardSet::Steps],
        needs_tick: HashSet::new(),
        systems: program.systems.clone(),
    };
    let findings = pass::run(&program.flows, &program.guarded, &GuardSet::Steps, program.mode);
    let depths = findings.loops.iter().filter_map(|found| found.depth);
    let mut free_slots = depths.max().map_or(0, |depth| depth + 1)..;
    let mut judge = Judge::new(program, &setting);
    for found in &findings.loops {
        let met = judge.judge(found, &mut verdict);
        let (defence, unless_finite) = defence::choose(found, &met);
        if defence == Defence::Tick {
            verdict.allow(&found.ways_back);
        }
        let guard_set = if let Met::By(guards) = met { verdict.index_of(guards) } else { 0 };
        let slot = found.depth.or_else(|| free_slots.next()).unwrap_or_default();
        let plan =
            Plan { keyword: found.iteration.keyword, defence, unless_finite, slot, guard_set };
        verdict.loops.insert(found.iteration.label, plan);
    }
    for (name, raise) in findings.early_raises {
        if program.mode == Mode::Total {
            verdict.allow(&[raise]);
        } else {
            let finding = explain::unguarded_raise(name, &raise, &setting);
            verdict.faults.push(Fault::new(finding, raise.conditions));
        }
    }
    verdict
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

impl Verdict<'_> {
    fn allow(&mut self, ways_back: &[WayBack<'_>]) {
        self.needs_tick.extend(ways_back.iter().map(|way| way.site.first.position));
    }

    fn index_of(&mut self, set: GuardSet) -> usize {
        let sets = &mut self.guard_sets;
        sets.iter().position(|known| *known == set).unwrap_or_else(|| {
            sets.push(set);
            sets.len() - 1
        })
    }
}
