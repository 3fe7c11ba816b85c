//! A system of equations, as the `handleit` and `handle`s that it is derived from.
//!
//! The equations are put in an order in which every raise that lacks a guard goes forward. There is such
//! an order exactly when those raises form no cycle. With the order a, b, the system is then:
//!
//! ```text
//! handleit state = inl v in {
//!     handle b in {
//!         handle a in { case state of { inl x => raise a(x), inr y => raise b(y) } }
//!         with { the body of a, where `raise a(x)` is `raise state(inl x)` }
//!     } with { the body of b, where `raise a(x)` and `raise b(y)` both raise `state` }
//! }
//! ```
//!
//! A forward raise is caught by a `handle`, which needs no guard. Any other goes round the loop, and is
//! checked as every way back is. The `case` would let the code round the system reach any equation at once,
//! so each of its arms is marked with the guards that every way to that equation has.

use super::inferred::Value;
use super::loops::Lap;
use super::{Lowering, branch};
use crate::check::unguarded_raises;
use crate::flow::{
    Derivation, Flow, Flows, Guard, GuardSet, Iteration, Rule, Site, SiteKind, Unseen, retain_flows,
};
use crate::syntax::{Mode, System};

/// For each equation, the equations that it raises, with where.
type Raises<'t> = Vec<Vec<(usize, Site<'t>)>>;

impl<'t> Lowering<'_, 't> {
    pub(super) fn system(&mut self, system: &System<'t>, out: &mut Flows<'t>) {
        let System { label, keyword, equations, .. } = system;
        self.code(&system.start.payload, out);
        let mut bodies = Vec::new();
        let Lap { has_unseen_paths, near_miss, .. } = self.lap(*label, |lowering| {
            let (head, mut ends) = (lowering.inference.fork(), Vec::new());
            for equation in equations {
                bodies.push(lowering.block(&equation.body).0);
                ends.push(lowering.inference.end_branch(&head, Value::Unknown));
            }
            lowering.inference.join(ends);
            Vec::new()
        });
        let labels: Vec<_> = equations.iter().map(|equation| equation.label).collect();
        let after = self.inference.close_loop(&labels, &mut Vec::from_iter(&mut bodies));
        let rule = self.papers_rule(keyword, system.attribute.as_ref());
        let start =
            labels.iter().position(|&label| label == system.start.target).unwrap_or_default();

        let (order, cycle) = self.arrange(system, &bodies, start, &rule, has_unseen_paths);
        let reached_without =
            |guards, mode| reached(start, &raises(system, &bodies, &guards, mode));
        let is_live = reached_without(GuardSet::Named(Vec::new()), Mode::Explicit);
        let may_lack_step = reached_without(GuardSet::Steps, self.mode);
        let may_lack_guard = reached_without(GuardSet::StepsAndPresumed, self.mode);
        let may_lack_sure_guard = reached_without(GuardSet::StepsAndInferred, self.mode);
        // The order suits the presumed guards. So it is a cycle without them that calls for a warning, and not
        // any way back.
        let doubted =
            sort(start, &raises(system, &bodies, &GuardSet::StepsAndInferred, self.mode)).1;

        let (mut entries, mut passed, mut handlers) = (vec![start], Vec::new(), Vec::new());
        for &index in &order {
            passed.push(index);
            let mut body = std::mem::take(&mut bodies[index]);
            each_flow(&mut body, &mut |flow| {
                if let Flow::Raise(target, _) = flow
                    && let Some(&back) = passed.iter().find(|&&earlier| labels[earlier] == *target)
                {
                    entries.extend((!entries.contains(&back)).then_some(back));
                    *target = *label;
                }
            });
            let end = Site::at(SiteKind::EndOfBlock, equations[index].name);
            handlers.push((labels[index], branch(Some(end), body)));
        }
        let enter = |&index: &usize| {
            let on_the_way = if self.mode == Mode::Strict && !is_live[index] {
                // Strict mode takes no guard from here, but does ask whether a lap's end is reached.
                Some(Flow::Stop)
            } else if !may_lack_step[index] {
                Some(Flow::LaterLap)
            } else {
                // It would count for the system's own loop too, and so could hide a cycle.
                let is_sure = !may_lack_sure_guard[index] && doubted.is_empty();
                let guard = if is_sure { Guard::Inferred } else { Guard::Presumed };
                (!may_lack_guard[index] && cycle.is_empty()).then_some(Flow::Guard(guard))
            };
            let mut flows = Vec::from_iter(on_the_way);
            flows.push(Flow::Raise(labels[index], None));
            branch(None, flows)
        };
        let dispatch = Flow::Choice(entries.iter().map(enter).collect());
        let lap = handlers.into_iter().fold(dispatch, |inner, (label, handler)| {
            Flow::Handle(label, branch(None, vec![inner]), handler)
        });
        self.systems.insert(*label, Derivation { order, entries });
        let cycle =
            Some(if cycle.is_empty() && matches!(rule, Rule::Inferred) { doubted } else { cycle });
        let iteration =
            Iteration { label: *label, keyword, rule, has_unseen_paths, near_miss, cycle };
        out.push(Flow::Handleit(iteration, vec![lap]));
        out.extend(after);
    }

    /// The order of the equations, and a cycle if one is in the way. The first set of guards that leaves no
    /// cycle decides. If none does, the last.
    fn arrange(
        &self,
        system: &System<'t>,
        bodies: &[Flows<'t>],
        start: usize,
        rule: &Rule,
        has_unseen_paths: bool,
    ) -> (Vec<usize>, Vec<Site<'t>>) {
        let mut arranged = Default::default();
        for guards in guard_sets(rule) {
            let mut unguarded = raises(system, bodies, &guards, self.mode);
            arranged = sort(start, &unguarded);
            if !arranged.1.is_empty() {
                continue;
            }
            // The checker hopes for the best of a macro, but rustc will see what it does. Most run their
            // arguments as written, so an order that suits that too is better.
            if has_unseen_paths {
                let written: Vec<_> = bodies.iter().map(as_written).collect();
                let more = raises(system, &written, &guards, self.mode);
                unguarded.iter_mut().zip(more).for_each(|(known, more)| known.extend(more));
                if let (order, cycle) = sort(start, &unguarded)
                    && cycle.is_empty()
                {
                    return (order, cycle);
                }
            }
            break;
        }
        arranged
    }
}

/// The raises that have none of these guards since the start of their equation.
fn raises<'t>(
    system: &System<'t>,
    bodies: &[Flows<'t>],
    guards: &GuardSet,
    mode: Mode,
) -> Raises<'t> {
    let equations: Vec<_> = system.equations.iter().map(|each| (each.label, each.name)).collect();
    let index = |position| equations.iter().position(|(_, name)| name.position == position);
    let mut all = Vec::new();
    for body in bodies {
        let mut raises = Vec::new();
        for (name, site) in unguarded_raises(body, &equations, guards, mode) {
            if let Some(index) = index(name.position) {
                raises.push((index, site));
            }
        }
        all.push(raises);
    }
    all
}

/// For each equation, whether these raises lead to it from the start.
fn reached(start: usize, raises: &Raises<'_>) -> Vec<bool> {
    let (mut reached, mut pending) = (vec![false; raises.len()], vec![start]);
    while let Some(equation) = pending.pop() {
        if !std::mem::replace(&mut reached[equation], true) {
            pending.extend(raises[equation].iter().map(|&(next, _)| next));
        }
    }
    reached
}

/// What may count as a guard under a rule, the strictest first.
fn guard_sets(rule: &Rule) -> Vec<GuardSet> {
    match rule {
        Rule::GuardedBy(names) => {
            vec![GuardSet::Named(names.clone()), GuardSet::NamedOrAwaited(names.clone())]
        }
        Rule::Inferred => vec![GuardSet::Steps, GuardSet::StepsAndPresumed],
        _ => vec![GuardSet::Steps],
    }
}

/// An order in which as many of these raises as can go forward, and a cycle if one is in the way.
fn sort<'t>(start: usize, raises: &Raises<'t>) -> (Vec<usize>, Vec<Site<'t>>) {
    struct Search<'a, 't> {
        raises: &'a Raises<'t>,
        finished: Vec<usize>,
        /// The equations being searched, each with the raise that the search has left it by.
        path: Vec<(usize, Site<'t>)>,
        cycle: Vec<Site<'t>>,
    }

    impl Search<'_, '_> {
        fn visit(&mut self, equation: usize) {
            if let Some(first) = self.path.iter().position(|&(open, _)| open == equation) {
                if self.cycle.is_empty() {
                    self.cycle = self.path[first..].iter().map(|&(_, site)| site).collect();
                }
            } else if !self.finished.contains(&equation) {
                for &(next, site) in &self.raises[equation] {
                    self.path.push((equation, site));
                    self.visit(next);
                    self.path.pop();
                }
                self.finished.push(equation);
            }
        }
    }

    let mut search = Search { raises, finished: Vec::new(), path: Vec::new(), cycle: Vec::new() };
    search.visit(start);
    for equation in (0..raises.len()).rev() {
        search.visit(equation);
    }
    search.finished.reverse();
    (search.finished, search.cycle)
}

/// These flows, if each macro runs its arguments in place.
fn as_written<'t>(flows: &Flows<'t>) -> Flows<'t> {
    let mut flows = flows.clone();
    each_flow(&mut flows, &mut |flow| {
        if let Flow::Unseen(Unseen::MacroArguments, inner) = flow {
            *flow = Flow::Scope(std::mem::take(inner));
        }
    });
    flows
}

fn each_flow<'t>(flows: &mut Flows<'t>, each: &mut dyn FnMut(&mut Flow<'t>)) {
    retain_flows(flows, &mut |flow| {
        each(flow);
        true
    });
}
