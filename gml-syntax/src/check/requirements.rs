//! What each loop is required to have, and the errors and warnings of those that lack it.

use super::pass::{self, Found};
use super::wording::Setting;
use super::{Fault, Verdict, explain, explain_inferred};
use crate::flow::{Flow, Flows, GuardSet, Program, Rule, SiteKind, Unseen, retain_flows};
use crate::syntax::{Flavour, Label};
use crate::tokens::Token;

/// What the defence of a loop has to know of its requirement.
pub enum Met {
    /// Nothing.
    Plainly,
    /// It is a `#[guarded_by]` loop, and these guards are those that it relies on.
    By(GuardSet),
    /// It is met only if the iterator ends, which rustc is to decide.
    IfFinite,
}

pub struct Judge<'a, 'p, 't> {
    program: &'p Program<'t>,
    setting: &'a Setting<'a>,
    /// What the pass finds when other guards than steps count. Each set is run once, if needed.
    other_passes: Vec<(GuardSet, Vec<Found<'p, 't>>)>,
    /// For each loop with a `#[cfg]` in it, its warning where all such code is left out.
    cfg_warnings: Option<Vec<Fault<'t>>>,
    /// One missing guard can starve several loops, and is still one mistake. With each: whether it is an error.
    blamed: Vec<((usize, SiteKind), bool)>,
}

impl<'a, 'p, 't> Judge<'a, 'p, 't> {
    pub fn new(program: &'p Program<'t>, setting: &'a Setting<'a>) -> Self {
        Judge { program, setting, other_passes: Vec::new(), cfg_warnings: None, blamed: Vec::new() }
    }

    /// Holds a loop to its rule. `found` has its ways back that have no step.
    pub fn judge(&mut self, found: &Found<'p, 't>, verdict: &mut Verdict<'t>) -> Met {
        let iteration = found.iteration;
        match &iteration.rule {
            Rule::GuardedBy(names) => {
                return Met::By(self.require_named(iteration.label, names, verdict));
            }
            _ if found.ways_back.is_empty() => {}
            Rule::Guarded => self.refuse_ways_back(found, verdict),
            Rule::NeverEnds => {
                let finding = explain_inferred::never_ends(iteration.keyword, self.setting);
                verdict.faults.push(Fault::new(finding, found.ways_back[0].conditions.clone()));
            }
            Rule::InferredUnlessFinite if self.setting.flavour != Flavour::Items => {
                if let Some(fault) =
                    self.inferred_fault(iteration.label, &GuardSet::StepsAndPresumed)
                {
                    verdict.faults_unless_finite.push(fault);
                    return Met::IfFinite;
                }
            }
            Rule::Inferred | Rule::InferredUnlessFinite => {
                self.require_inferred(found, true, verdict)
            }
            Rule::TotalWithWarning => self.require_inferred(found, false, verdict),
            Rule::Plain
            | Rule::Finite
            | Rule::GuardedUnlessFinite
            | Rule::TicksUnlessFinite
            | Rule::Total
            | Rule::TotalUnlessFinite => {}
        }
        Met::Plainly
    }

    /// A lap with no guard is refused, if it `may_refuse`, and one with only a presumed guard is warned of.
    fn require_inferred(
        &mut self,
        found: &Found<'p, 't>,
        may_refuse: bool,
        verdict: &mut Verdict<'t>,
    ) {
        let label = found.iteration.label;
        let Some(warning) = self.inferred_fault(label, &GuardSet::StepsAndInferred) else {
            if found.iteration.has_unseen_paths && found.iteration.cycle.is_none() {
                let all = self
                    .cfg_warnings
                    .get_or_insert_with(|| warnings_without_cfg(self.program, self.setting));
                let is_here = |keyword: &Token| std::ptr::eq(keyword, found.iteration.keyword);
                if let Some(index) =
                    all.iter().position(|warning| warning.in_loop.is_some_and(is_here))
                {
                    verdict.warnings.push(all.swap_remove(index));
                }
            }
            return;
        };
        match may_refuse.then(|| self.inferred_fault(label, &GuardSet::StepsAndPresumed)).flatten()
        {
            Some(error) => self.report(error, true, verdict),
            // A system goes round for ever only by a cycle.
            None if found.iteration.cycle.as_ref().is_some_and(Vec::is_empty) => {}
            None => self.report(warning, false, verdict),
        }
    }

    /// Checks a `#[guarded_by]` loop, and gives the smaller set of guards that will do for it.
    fn require_named(
        &mut self,
        label: Label,
        names: &[String],
        verdict: &mut Verdict<'t>,
    ) -> GuardSet {
        let steps = GuardSet::Named(names.to_vec());
        if self.unguarded(label, &steps).is_none() {
            return steps;
        }
        let with_awaits = GuardSet::NamedOrAwaited(names.to_vec());
        if let Some(found) = self.unguarded(label, &with_awaits) {
            self.refuse_ways_back(&found, verdict);
        }
        with_awaits
    }

    /// The loop as the pass finds it for these guards, if it then has a way back without one.
    fn unguarded(&mut self, label: Label, guards: &GuardSet) -> Option<Found<'p, 't>> {
        let known = self.other_passes.iter().position(|(set, _)| set == guards);
        let index = known.unwrap_or_else(|| {
            let loops = pass::run(&self.program.flows, &[], guards, self.program.mode).loops;
            self.other_passes.push((guards.clone(), loops));
            self.other_passes.len() - 1
        });
        let loops = &mut self.other_passes[index].1;
        let found = loops.remove(loops.iter().position(|found| found.iteration.label == label)?);
        (!found.ways_back.is_empty()).then_some(found)
    }

    /// The one fault of a loop that these guards do not cover.
    fn inferred_fault(&mut self, label: Label, guards: &GuardSet) -> Option<Fault<'t>> {
        explain_inferred::unguarded_loop(&self.unguarded(label, guards)?, self.setting)
    }

    fn refuse_ways_back(&mut self, found: &Found<'p, 't>, verdict: &mut Verdict<'t>) {
        for culprit in found.culprits() {
            let finding = explain::unguarded_loop(&culprit, found, self.setting);
            self.report(Fault::new(finding, culprit.conditions), true, verdict);
        }
    }

    fn report(&mut self, fault: Fault<'t>, is_error: bool, verdict: &mut Verdict<'t>) {
        let place = fault.finding.place.key();
        if !self.blamed.contains(&(place, true)) && !self.blamed.contains(&(place, is_error)) {
            self.blamed.push((place, is_error));
            if is_error { &mut verdict.faults } else { &mut verdict.warnings }.push(fault);
        }
    }
}

/// The pass takes the code under a `#[cfg]` to be there. This is what it finds where none of that code is.
fn warnings_without_cfg<'t>(program: &Program<'t>, setting: &Setting<'_>) -> Vec<Fault<'t>> {
    let (mut flows, mut left_out, mut warnings) = (program.flows.clone(), Vec::new(), Vec::new());
    retain_flows(&mut flows, &mut |flow| {
        if let Flow::Handleit(iteration, lap) = flow {
            left_out.push((iteration.label, cfgs(lap)));
        }
        !matches!(flow, Flow::Unseen(Unseen::Cfg(_), _))
    });
    for found in pass::run(&flows, &[], &GuardSet::StepsAndInferred, program.mode).loops {
        if let Some((_, unless)) =
            left_out.iter().find(|(label, _)| *label == found.iteration.label)
            && !unless.is_empty()
            && let Some(mut fault) = explain_inferred::unguarded_loop(&found, setting)
        {
            fault
                .finding
                .notes
                .push("that is in a build whose `#[cfg]`s leave out some of its code".to_owned());
            warnings.push(Fault { unless: unless.clone(), ..fault });
        }
    }
    warnings
}

/// The `#[cfg]`s in these flows.
fn cfgs<'t>(flows: &mut Flows<'t>) -> Vec<&'t [Token]> {
    let mut found = Vec::new();
    retain_flows(flows, &mut |flow| {
        if let Flow::Unseen(Unseen::Cfg(conditions), _) = flow {
            found.extend(conditions.iter());
        }
        true
    });
    found
}
