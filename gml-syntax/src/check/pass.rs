//! One forward pass over the core calculus. Read it beside the paper's typing rules.
//!
//! The paper tags each exception in scope as guarded or not. Here the start of the body has level
//! 0, a loop has the level of its nesting, and one number stands for all the tags: a guard since a
//! loop's head is also a guard since the head of every loop around it.

use super::counts;
use super::trail::{Trail, blame};
use crate::flow::{Branch, Flow, Iteration, Program, Site, SiteKind, Veil};
use crate::syntax::{Label, Mode};
use crate::tokens::Token;

#[derive(Default)]
pub struct Findings<'p, 't> {
    /// Inner loops come first.
    pub loops: Vec<Found<'p, 't>>,
    /// The raises of `guarded` exceptions that lack a guard, with each exception's name.
    pub early_raises: Vec<(&'t Token, WayBack<'t>)>,
}

pub struct Found<'p, 't> {
    pub iteration: &'p Iteration<'t>,
    /// How many loops are around it, unless it is in a macro that may be called at any depth.
    pub depth: Option<usize>,
    pub has_guard: bool,
    /// Only those that lack a guard.
    pub ways_back: Vec<WayBack<'t>>,
}

pub struct WayBack<'t> {
    pub site: Site<'t>,
    /// The branches that skipped a guard on the way here.
    pub skipped_at: Vec<Site<'t>>,
    /// Whether control chose this jump after those branches.
    pub is_later_choice: bool,
    pub conditions: Vec<&'t [Token]>,
}

#[derive(Clone)]
pub struct State<'t> {
    /// Each level below this one has had a guard since its head, on every path to here.
    pub guarded_below: usize,
    is_reachable: bool,
    pub trail: Trail<'t>,
}

const ALL_LEVELS: usize = usize::MAX;

enum Target<'t> {
    /// An exception that leaves the body unguarded, or one that is not in scope yet.
    Free,
    Guarded {
        name: &'t Token,
    },
    Head {
        level: usize,
        since: usize,
        veils: usize,
        ways_back: Vec<WayBack<'t>>,
    },
    Handler {
        veils: usize,
        arrivals: Vec<(State<'t>, Option<Site<'t>>)>,
    },
}

/// A point where control parts, to meet again later.
struct Fork<'t> {
    before: State<'t>,
    time: usize,
    guards: usize,
    outer_time: usize,
}

struct Pass<'a, 'p, 't> {
    /// The operations that count as guards, if not all.
    names: Option<&'a [&'t str]>,
    is_strict: bool,
    state: State<'t>,
    level: usize,
    targets: Vec<Target<'t>>,
    veils: Vec<&'p Veil<'t>>,
    /// How many guards have been passed.
    guards: usize,
    /// How many trails have been made, which tells those since a fork from those before it.
    clock: usize,
    fork_time: usize,
    findings: Findings<'p, 't>,
}

pub fn run<'p, 't>(
    program: &'p Program<'t>,
    names: Option<&[&'t str]>,
    mode: Mode,
) -> Findings<'p, 't> {
    let mut pass = Pass {
        names,
        is_strict: mode == Mode::Strict,
        state: State { guarded_below: 0, is_reachable: true, trail: Trail::default() },
        level: 0,
        targets: (0..program.labels).map(|_| Target::Free).collect(),
        veils: Vec::new(),
        guards: 0,
        clock: 0,
        fork_time: 0,
        findings: Findings::default(),
    };
    for &(label, name) in &program.guarded {
        pass.targets[label.0] = Target::Guarded { name };
    }
    pass.sequence(&program.flows);
    pass.findings
}

impl<'p, 't> Pass<'_, 'p, 't> {
    fn sequence(&mut self, flows: &'p [Flow<'t>]) {
        for flow in flows {
            let before = self.state.guarded_below;
            match flow {
                Flow::Guard(name) => {
                    self.guard(*name);
                    continue;
                }
                Flow::Choice(branches) => self.choice(branches),
                Flow::Raise(label, site) => self.raise(*label, *site),
                Flow::Handle(label, body, handler) => self.handle(*label, body, handler),
                Flow::Handleit(iteration, lap) => self.handleit(iteration, lap),
                Flow::Stop => self.stop(),
                Flow::Scope(flows) => self.sequence(flows),
                Flow::Veiled(veil, flows) => {
                    self.veiled(veil, flows);
                    if matches!(veil, Veil::Cfg(_)) {
                        continue;
                    }
                }
            }
            // The paper's `do` types both sides under one context. The default mode adds (cmp).
            if self.is_strict {
                self.state.guarded_below = before;
            }
        }
    }

    /// The rule for `gcase`: under its `inr`, any exception may be raised.
    fn guard(&mut self, name: Option<&str>) {
        if counts(self.names, name) {
            self.guards += 1;
            self.state.guarded_below = ALL_LEVELS;
        }
    }

    /// Where no path leads, every path is guarded.
    fn stop(&mut self) {
        self.state.guarded_below = ALL_LEVELS;
        self.state.is_reachable = false;
    }

    /// The rule for `case`.
    fn choice(&mut self, branches: &'p [Branch<'t>]) {
        let fork = self.fork();
        let ends = branches.iter().map(|branch| self.branch(fork.before.clone(), branch)).collect();
        self.state = self.join(&fork, ends);
        self.fork_time = fork.outer_time;
    }

    /// The rule for `handle`: e is unguarded in the body.
    fn handle(&mut self, label: Label, body: &'p Branch<'t>, handler: &'p Branch<'t>) {
        let fork = self.fork();
        self.targets[label.0] = Target::Handler { veils: self.veils.len(), arrivals: Vec::new() };
        let body_end = self.branch(fork.before.clone(), body);

        let arrivals = match std::mem::replace(&mut self.targets[label.0], Target::Free) {
            Target::Handler { arrivals, .. } => arrivals,
            _ => Vec::new(),
        };
        let mut start = self.join(&fork, arrivals);
        if self.is_strict {
            start.guarded_below = fork.before.guarded_below;
        }
        let handler_end = self.branch(start, handler);
        self.state = self.join(&fork, vec![body_end, handler_end]);
        self.fork_time = fork.outer_time;
    }

    /// The rule for `handleit`: e is guarded in the body.
    fn handleit(&mut self, iteration: &'p Iteration<'t>, lap: &'p [Flow<'t>]) {
        let (depth, guards) = (self.level, self.guards);
        self.level += 1;
        self.state.guarded_below = self.state.guarded_below.min(self.level);
        self.state.is_reachable = true;
        let (level, since, veils) = (self.level, self.clock, self.veils.len());
        self.targets[iteration.label.0] =
            Target::Head { level, since, veils, ways_back: Vec::new() };

        self.sequence(lap);

        self.level = depth;
        if let Target::Head { ways_back, .. } =
            std::mem::replace(&mut self.targets[iteration.label.0], Target::Free)
        {
            let has_guard = self.guards > guards;
            let is_in_template = self.veils.iter().any(|veil| matches!(veil, Veil::Template));
            let depth = (!is_in_template).then_some(depth);
            self.findings.loops.push(Found { iteration, depth, has_guard, ways_back });
        }
    }

    /// The rule for `raise`: its exception must be unguarded here.
    fn raise(&mut self, label: Label, site: Option<Site<'t>>) {
        let Pass { state, veils: all_veils, fork_time, .. } = self;
        let way_back = |level: usize, since: usize, veils: usize| {
            // No one writes the raise at the end of a lap, so even strict mode asks if it is reached.
            let site = site.filter(|site| state.is_reachable || site.kind != SiteKind::EndOfLap)?;
            let is_hidden = all_veils[veils..].iter().any(|veil| !matches!(veil, Veil::Cfg(_)));
            (state.guarded_below <= level && !is_hidden).then(|| WayBack {
                site,
                skipped_at: state.trail.since(since).to_vec(),
                is_later_choice: state.trail.since(*fork_time).is_empty(),
                conditions: conditions(all_veils),
            })
        };
        match &mut self.targets[label.0] {
            Target::Free => {}
            Target::Guarded { name } => {
                self.findings.early_raises.extend(way_back(0, 0, 0).map(|way| (*name, way)));
            }
            Target::Head { level, since, veils, ways_back } => {
                ways_back.extend(way_back(*level, *since, *veils));
            }
            Target::Handler { veils, arrivals } => {
                // A jump out of a veil may not be there at all. If it is, rustc follows it.
                if *veils == all_veils.len() {
                    arrivals.push((state.clone(), site));
                }
            }
        }
        self.stop();
    }

    /// Hopes for the best: that the code is there if that helps, and that a macro runs its guards.
    fn veiled(&mut self, veil: &'p Veil<'t>, flows: &'p [Flow<'t>]) {
        let (before, guards) = (self.state.clone(), self.guards);
        self.veils.push(veil);
        self.sequence(flows);
        self.veils.pop();
        if !matches!(veil, Veil::Cfg(_)) {
            self.state = before;
            if self.guards > guards {
                self.state.guarded_below = ALL_LEVELS;
            }
        }
    }

    fn fork(&mut self) -> Fork<'t> {
        let outer_time = std::mem::replace(&mut self.fork_time, self.clock);
        Fork { before: self.state.clone(), time: self.clock, guards: self.guards, outer_time }
    }

    fn branch(
        &mut self,
        start: State<'t>,
        branch: &'p Branch<'t>,
    ) -> (State<'t>, Option<Site<'t>>) {
        self.state = start;
        self.sequence(&branch.flows);
        (self.state.clone(), branch.site)
    }

    /// What holds where paths meet is what holds on each of them.
    fn join(&mut self, fork: &Fork<'t>, ends: Vec<(State<'t>, Option<Site<'t>>)>) -> State<'t> {
        let guarded_below =
            ends.iter().map(|(end, _)| end.guarded_below).min().unwrap_or(ALL_LEVELS);
        let is_reachable = ends.iter().any(|(end, _)| end.is_reachable);
        let mut trail = None;
        if self.guards > fork.guards && !self.is_strict {
            self.clock += 1;
            let (unguarded, others): (Vec<_>, Vec<_>) =
                ends.iter().partition(|(end, _)| end.guarded_below <= self.level);
            let guarded_path_goes_on = others.iter().any(|(end, _)| end.is_reachable);
            let is_to_blame =
                |site: &Site| guarded_path_goes_on || site.kind != SiteKind::InitialiserArm;
            let paths =
                unguarded.into_iter().map(|(end, site)| (&end.trail, site.filter(is_to_blame)));
            trail = blame(paths, fork.time, self.clock);
        }
        State {
            guarded_below,
            is_reachable,
            trail: trail.unwrap_or_else(|| fork.before.trail.clone()),
        }
    }
}

fn conditions<'t>(veils: &[&Veil<'t>]) -> Vec<&'t [Token]> {
    let of = |veil: &&Veil<'t>| match veil {
        Veil::Cfg(conditions) => conditions.clone(),
        Veil::Macro | Veil::Template => Vec::new(),
    };
    veils.iter().flat_map(of).collect()
}
