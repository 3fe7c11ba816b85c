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
//! checked as every way back is.

use super::loops::Lap;
use super::{Lowering, branch};
use crate::check::unguarded_raises;
use crate::flow::{Derivation, Flow, Flows, GuardSet, Iteration, Rule, Site, SiteKind};
use crate::syntax::{Label, System};

/// For each equation, the equations that it raises, with where.
type Raises<'t> = Vec<Vec<(usize, Site<'t>)>>;

impl<'t> Lowering<'_, 't> {
    pub(super) fn system(&mut self, system: &System<'t>, out: &mut Flows<'t>) {
        let System { label, keyword, equations, .. } = system;
        self.code(&system.start.payload, out);
        let mut bodies = Vec::new();
        let Lap { has_unseen_paths, near_miss, .. } = self.lap(*label, keyword, |lowering| {
            let body = |equation: &crate::syntax::Equation<'t>| lowering.block(&equation.body).0;
            bodies = equations.iter().map(body).collect();
            Vec::new()
        });
        let rule = self.papers_rule(keyword, system.attribute.as_ref());
        let labels: Vec<_> = equations.iter().map(|equation| equation.label).collect();
        let start =
            labels.iter().position(|&label| label == system.start.target).unwrap_or_default();

        // The first set of guards that leaves no cycle decides the order. If none does, the last.
        let (mut order, mut cycle, mut later_laps_follow_a_step) = (Vec::new(), Vec::new(), false);
        for guards in guard_sets(&rule) {
            (order, cycle) = sort(start, &self.raises(system, &bodies, &guards));
            if cycle.is_empty() {
                later_laps_follow_a_step = matches!(guards, GuardSet::Steps | GuardSet::Named(_));
                break;
            }
        }

        let (mut entries, mut passed, mut handlers) = (vec![start], Vec::new(), Vec::new());
        for &index in &order {
            passed.push(index);
            let mut body = std::mem::take(&mut bodies[index]);
            each_raise(&mut body, &mut |target| {
                if let Some(&back) = passed.iter().find(|&&earlier| labels[earlier] == *target) {
                    entries.extend((!entries.contains(&back)).then_some(back));
                    *target = *label;
                }
            });
            let end = Site::at(SiteKind::EndOfBlock, equations[index].name);
            handlers.push((labels[index], branch(Some(end), body)));
        }
        let enter = |&index: &usize| {
            let is_later = index != start && later_laps_follow_a_step;
            let flows = is_later.then_some(Flow::LaterLap).into_iter();
            branch(None, flows.chain([Flow::Raise(labels[index], None)]).collect())
        };
        let dispatch = Flow::Choice(entries.iter().map(enter).collect());
        let lap = handlers.into_iter().fold(dispatch, |inner, (label, handler)| {
            Flow::Handle(label, branch(None, vec![inner]), handler)
        });
        self.systems.insert(*label, Derivation { order, entries, later_laps_follow_a_step });
        let iteration =
            Iteration { label: *label, keyword, rule, has_unseen_paths, near_miss, cycle };
        out.push(Flow::Handleit(iteration, vec![lap]));
    }

    /// The raises that have none of these guards since the start of their equation.
    fn raises(&self, system: &System<'t>, bodies: &[Flows<'t>], guards: &GuardSet) -> Raises<'t> {
        let equations: Vec<_> =
            system.equations.iter().map(|each| (each.label, each.name)).collect();
        let index = |position| equations.iter().position(|(_, name)| name.position == position);
        let of_body = |body: &Flows<'t>| {
            let raises = unguarded_raises(body, &equations, guards, self.mode).into_iter();
            raises.filter_map(|(name, site)| Some((index(name.position)?, site))).collect()
        };
        bodies.iter().map(of_body).collect()
    }
}

/// What may count as a guard under a rule, the strictest first.
fn guard_sets(rule: &Rule) -> Vec<GuardSet> {
    match rule {
        Rule::GuardedBy(names) => {
            vec![GuardSet::Named(names.clone()), GuardSet::NamedOrAwaited(names.clone())]
        }
        Rule::Inferred => vec![GuardSet::Steps, GuardSet::StepsAndInferred],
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
    for equation in [start].into_iter().chain((0..raises.len()).rev()) {
        search.visit(equation);
    }
    search.finished.reverse();
    (search.finished, search.cycle)
}

fn each_raise(flows: &mut Flows<'_>, each: &mut impl FnMut(&mut Label)) {
    for flow in flows {
        match flow {
            Flow::Raise(target, _) => each(target),
            Flow::Choice(branches) => {
                branches.iter_mut().for_each(|branch| each_raise(&mut branch.flows, each))
            }
            Flow::Handle(_, body, handler) => {
                each_raise(&mut body.flows, each);
                each_raise(&mut handler.flows, each);
            }
            Flow::Handleit(_, flows) | Flow::Scope(flows) | Flow::Unseen(_, flows) => {
                each_raise(flows, each)
            }
            Flow::Guard(_) | Flow::Stop | Flow::LaterLap | Flow::DiscountWork | Flow::Remark(_) => {
            }
        }
    }
}
