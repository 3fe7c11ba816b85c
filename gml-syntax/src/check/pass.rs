//! One forward pass over the core calculus. Read it beside the paper's typing rules.
//!
//! The paper tags each exception in scope as guarded or not. Here the start of the body has level
//! 0, a loop has the level of its nesting, and one number stands for all the tags: a guard since a
//! loop's head is also a guard since the head of every loop around it.

use super::trail::{Culprit, Trail, WayBack, blame, culprits};
use crate::flow::{
    Branch, Certainty, Flow, Guard, GuardSet, Iteration, Site, SiteKind, Stall, Unseen,
};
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

impl<'t> Found<'_, 't> {
    /// What to point at, once for each mistake.
    pub fn culprits(&self) -> Vec<Culprit<'t>> {
        match (self.iteration.raises().last(), self.ways_back.first()) {
            (Some(&site), Some(way)) => vec![Culprit { site, conditions: way.conditions.clone() }],
            _ => culprits(&self.ways_back, self.has_guard),
        }
    }
}

#[derive(Clone)]
struct State<'t> {
    /// Each level below this one has had a guard since its head, on every path to here.
    guarded_below: usize,
    /// The same, if [`Guard::Work`] is left out.
    without_work: usize,
    is_reachable: bool,
    trail: Trail<'t>,
    stall: Option<Stall<'t>>,
}

const ALL_LEVELS: usize = usize::MAX;

impl State<'_> {
    fn guard_below(&mut self, level: usize) {
        self.guarded_below = self.guarded_below.max(level);
        self.without_work = self.without_work.max(level);
    }

    /// Sets both levels, as strict mode does, where there is no work.
    fn reset(&mut self, level: usize) {
        (self.guarded_below, self.without_work) = (level, level);
    }
}

/// Where a raise goes. An exception that leaves the body unguarded has no entry.
enum Target<'t> {
    Guarded { name: &'t Token },
    Head { level: usize, since: usize, start: usize, unseen: usize, ways_back: Vec<WayBack<'t>> },
    Handler { unseen: usize, arrivals: Vec<(State<'t>, Option<Site<'t>>)> },
}

/// A point where control parts, to meet again later.
struct Fork<'t> {
    before: State<'t>,
    time: usize,
    guards: usize,
    outer_time: usize,
}

struct Pass<'a, 'p, 't> {
    counted: &'a GuardSet,
    is_strict: bool,
    state: State<'t>,
    level: usize,
    /// The position of the innermost loop's keyword.
    loop_start: usize,
    /// Those in scope, innermost last.
    targets: Vec<(Label, Target<'t>)>,
    /// The unseen code that the pass is inside. A target records how much of it is around the target.
    unseen: Vec<&'p Unseen<'t>>,
    /// How many guards have been passed.
    guards: usize,
    /// How many trails have been made, which tells those since a fork from those before it.
    clock: usize,
    fork_time: usize,
    findings: Findings<'p, 't>,
}

/// Follows `flows` with the `counted` guards. The `guarded` exceptions need one before each raise.
pub fn run<'p, 't>(
    flows: &'p [Flow<'t>],
    guarded: &[(Label, &'t Token)],
    counted: &GuardSet,
    mode: Mode,
) -> Findings<'p, 't> {
    let mut pass = Pass {
        counted,
        is_strict: mode == Mode::Strict,
        state: State {
            guarded_below: 0,
            without_work: 0,
            is_reachable: true,
            trail: Trail::default(),
            stall: None,
        },
        level: 0,
        loop_start: 0,
        targets: guarded.iter().map(|&(label, name)| (label, Target::Guarded { name })).collect(),
        unseen: Vec::new(),
        guards: 0,
        clock: 0,
        fork_time: 0,
        findings: Findings::default(),
    };
    pass.sequence(flows);
    pass.findings
}

impl<'p, 't> Pass<'_, 'p, 't> {
    fn sequence(&mut self, flows: &'p [Flow<'t>]) {
        for flow in flows {
            let before = self.state.guarded_below;
            match flow {
                Flow::Guard(guard) => {
                    self.guard(*guard);
                    continue;
                }
                Flow::LaterLap
                    if *self.counted == GuardSet::Steps || self.counted.has_inferred() =>
                {
                    self.state.guard_below(self.level);
                }
                Flow::Impossible if self.counted.has_inferred() => {
                    self.state.guard_below(ALL_LEVELS)
                }
                Flow::DoubtWork if *self.counted == GuardSet::StepsAndInferred => {
                    self.state.guarded_below = self.state.without_work;
                }
                Flow::LaterLap | Flow::Impossible | Flow::DoubtWork | Flow::Undecided(_) => {}
                Flow::DiscountWork => self.state.guarded_below = self.state.without_work,
                Flow::Stall(stall) => self.note_stall(*stall),
                Flow::Choice(branches) => self.choice(branches),
                Flow::Raise(label, site) => self.raise(*label, *site),
                Flow::Handle(label, body, handler) => self.handle(*label, body, handler),
                Flow::Handleit(iteration, lap) => self.handleit(iteration, lap),
                Flow::Stop => self.stop(),
                Flow::Scope(flows) => self.sequence(flows),
                Flow::Unseen(kind, flows) => {
                    self.unseen(kind, flows);
                    if matches!(kind, Unseen::Cfg(_)) {
                        continue;
                    }
                }
            }
            // The paper's `do` types both sides under one context. The other modes add (cmp).
            if self.is_strict {
                self.state.reset(before);
            }
        }
    }

    /// The rule for `gcase`: under its `inr`, any exception may be raised.
    fn guard(&mut self, guard: Guard<'t>) {
        if self.counted.contains(guard) {
            self.guards += 1;
            self.state.guarded_below = ALL_LEVELS;
            if !matches!(guard, Guard::Work) {
                self.state.without_work = ALL_LEVELS;
            }
            self.state.stall = None;
        }
    }

    /// Keeps the stall of this lap that explains most. Of two failures, the first led to the second.
    fn note_stall(&mut self, stall: Stall<'t>) {
        let earlier = self.state.stall.filter(|earlier| earlier.call.position > self.loop_start);
        let explains_more = |earlier: Stall| {
            let is_refined = earlier.call.position == stall.call.position;
            let came_first =
                earlier.weight() == stall.weight() && earlier.certainty == Certainty::Certain;
            !is_refined && (earlier.weight() > stall.weight() || came_first)
        };
        if self.state.guarded_below <= self.level && !earlier.is_some_and(explains_more) {
            self.state.stall = Some(stall);
        }
    }

    /// Where no path leads, every path is guarded.
    fn stop(&mut self) {
        self.state.guard_below(ALL_LEVELS);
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
        self.targets
            .push((label, Target::Handler { unseen: self.unseen.len(), arrivals: Vec::new() }));
        let body_end = self.branch(fork.before.clone(), body);

        let arrivals = match self.targets.pop() {
            Some((_, Target::Handler { arrivals, .. })) => arrivals,
            _ => Vec::new(),
        };
        let mut start = self.join(&fork, arrivals);
        if self.is_strict {
            start.reset(fork.before.guarded_below);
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
        self.state.without_work = self.state.without_work.min(self.level);
        self.state.is_reachable = true;
        let (level, since, unseen) = (self.level, self.clock, self.unseen.len());
        let start = iteration.keyword.position;
        let head = Target::Head { level, since, start, unseen, ways_back: Vec::new() };
        self.targets.push((iteration.label, head));
        let outer_start = std::mem::replace(&mut self.loop_start, start);

        self.sequence(lap);

        (self.level, self.loop_start) = (depth, outer_start);
        if let Some((_, Target::Head { ways_back, .. })) = self.targets.pop() {
            let has_guard = self.guards > guards;
            let is_in_template = self.unseen.iter().any(|kind| matches!(kind, Unseen::MacroRules));
            let depth = (!is_in_template).then_some(depth);
            self.findings.loops.push(Found { iteration, depth, has_guard, ways_back });
        }
    }

    /// The rule for `raise`: its exception must be unguarded here.
    fn raise(&mut self, label: Label, site: Option<Site<'t>>) {
        let Pass { state, unseen: all_unseen, fork_time, .. } = self;
        let way_back = |level: usize, since: usize, start: usize, unseen: usize| {
            // No one writes the raise at the end of a lap, so even strict mode asks if it is reached.
            let site = site.filter(|site| state.is_reachable || site.kind != SiteKind::EndOfLap)?;
            let is_hidden = all_unseen[unseen..].iter().any(|kind| !matches!(kind, Unseen::Cfg(_)));
            (state.guarded_below <= level && !is_hidden).then(|| WayBack {
                site,
                skipped_at: state.trail.since(since).to_vec(),
                is_later_choice: state.trail.since(*fork_time).is_empty(),
                stall: state.stall.filter(|stall| stall.call.position > start),
                conditions: conditions(all_unseen),
            })
        };
        match self.targets.iter_mut().rfind(|(own, _)| *own == label).map(|(_, target)| target) {
            None => {}
            Some(Target::Guarded { name }) => {
                self.findings.early_raises.extend(way_back(0, 0, 0, 0).map(|way| (*name, way)));
            }
            Some(Target::Head { level, since, start, unseen, ways_back }) => {
                ways_back.extend(way_back(*level, *since, *start, *unseen));
            }
            // A jump out of unseen code may not be there at all. If it is, rustc follows it.
            Some(Target::Handler { unseen, .. }) if *unseen < all_unseen.len() => {}
            Some(Target::Handler { arrivals, .. }) => arrivals.push((state.clone(), site)),
        }
        self.stop();
    }

    /// Assumes the best: that the code is there if that helps, and that a macro runs its guards.
    fn unseen(&mut self, kind: &'p Unseen<'t>, flows: &'p [Flow<'t>]) {
        let (before, guards) = (self.state.clone(), self.guards);
        self.unseen.push(kind);
        self.sequence(flows);
        self.unseen.pop();
        if !matches!(kind, Unseen::Cfg(_)) {
            self.state = before;
            if self.guards > guards {
                self.state.guard_below(ALL_LEVELS);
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
        let mut joined = State {
            guarded_below: ALL_LEVELS,
            without_work: ALL_LEVELS,
            is_reachable: false,
            stall: None,
            trail: fork.before.trail.clone(),
        };
        let (mut unguarded, mut guarded_path_goes_on) = (Vec::new(), false);
        let rank = |stall: Stall| (stall.call.position > self.loop_start, stall.weight());
        for (end, site) in &ends {
            joined.guarded_below = joined.guarded_below.min(end.guarded_below);
            joined.without_work = joined.without_work.min(end.without_work);
            joined.is_reachable |= end.is_reachable;
            if end.guarded_below > self.level {
                guarded_path_goes_on |= end.is_reachable;
                continue;
            }
            unguarded.push((&end.trail, *site));
            // Of equally good stalls, the first is kept.
            if end.stall.map(rank) > joined.stall.map(rank) {
                joined.stall = end.stall;
            }
        }
        if self.guards > fork.guards && !self.is_strict {
            self.clock += 1;
            for (_, site) in &mut unguarded {
                site.take_if(|site| site.kind == SiteKind::InitialiserArm && !guarded_path_goes_on);
            }
            joined.trail = blame(&unguarded, fork.time, self.clock).unwrap_or(joined.trail);
        }
        joined
    }
}

fn conditions<'t>(unseen: &[&Unseen<'t>]) -> Vec<&'t [Token]> {
    let mut all = Vec::new();
    for kind in unseen {
        if let Unseen::Cfg(conditions) = kind {
            all.extend_from_slice(conditions);
        }
    }
    all
}
