//! The search for a lap that repeats.
//!
//! A [`Machine`] runs one path through a lap on abstract values. The first lap may choose its
//! branches and its cause. For each first lap that comes round, every path of a second lap must come
//! round as well: it keeps the first one's choices, but cannot know a value that has changed.

mod branches;
mod buffers;
mod callees;
mod calls;
mod cause;
mod choices;
mod comparisons;
mod expressions;
mod facts;
mod futures;
mod inner_loops;
mod machine;
mod memory;
mod options;
mod patterns;
mod sources;
mod standard;
mod state;
mod subject;
mod unseen;
mod value;

use crate::rules::{DETECTORS, Detector};
pub use cause::{Cause, Gives, Met, Site};
use choices::Search;
use machine::{Machine, Round, Stop};
pub use state::{Branch, BranchKind, State};
pub use subject::Subject;

/// How many expressions may be evaluated for one loop, on all its paths together.
const BUDGET: usize = 100_000;

const MOST_ASSUMPTIONS: usize = 3;

/// A loop whose flags have not settled by then is not reported.
const MOST_LATER_LAPS: usize = 8;

/// A path that has come round to the loop's head.
pub struct Lap<'a, 'w> {
    pub subject: &'a Subject<'w>,
    pub state: &'a State,
}

/// What the search has shown of one loop.
pub struct Outcome {
    /// For each cause: its rule, and the first lap that repeats under it.
    pub spins: Vec<(&'static Detector, State)>,
    pub is_exhausted: bool,
}

pub fn search(subject: &Subject<'_>) -> Outcome {
    let (mut spins, mut search) = (Vec::new(), Search::new(BUDGET));
    loop {
        let mut machine =
            Machine::new(subject, &mut search, State::default(), Round::First, &spins);
        if machine.lap().is_ok() {
            let state = machine.state;
            if let Some(detector) = detector_for(&Lap { subject, state: &state }, &spins)
                && repeats(subject, detector, &state, &mut search.steps_left)
            {
                spins.push((detector, state));
            }
        }
        if search.steps_left == 0 || !search.next_path() {
            return Outcome { spins, is_exhausted: search.steps_left == 0 };
        }
    }
}

/// The rule that this lap would break, unless that has been shown already.
fn detector_for(
    lap: &Lap<'_, '_>,
    shown: &[(&'static Detector, State)],
) -> Option<&'static Detector> {
    let detector = match &lap.state.cause {
        Some(met) => Some(met.detector).filter(|detector| (detector.applies)(lap)),
        // With no cause to lead the way, a path that needs many assumptions is likely to be one that no run takes.
        None if lap.state.assumptions() > MOST_ASSUMPTIONS => None,
        None => DETECTORS.iter().copied().find(|detector| (detector.applies)(lap)),
    };
    let is_shown = |(_, other): &(_, State)| match (&lap.state.cause, &other.cause) {
        (Some(met), Some(other)) => met.is_about_the_same_as(other),
        (Some(met), None) => met.cause.is_idle,
        (None, other) => other.as_ref().is_none_or(|other| other.cause.is_idle),
    };
    detector.filter(|_| !shown.iter().any(is_shown))
}

/// Whether every path of the laps after this one comes round too, under the same cause.
///
/// One more lap is mostly enough. But a path of that lap may set a flag that the first did not, and
/// the lap after it may then leave. So each new setting of flags gets a lap of its own.
fn repeats(
    subject: &Subject<'_>,
    detector: &Detector,
    first: &State,
    steps_left: &mut usize,
) -> bool {
    let mut starts = vec![first.at_next_lap()];
    for number in 0..MOST_LATER_LAPS {
        let Some(start) = starts.get(number).cloned() else { return true };
        let Some(ends) = come_round(subject, detector, &start, Round::Later(number), steps_left)
        else {
            return false;
        };
        for end in ends {
            if starts.iter().all(|start| start.flags() != end.flags()) {
                starts.push(end.at_next_lap());
            }
        }
    }
    false
}

/// The states in which a later lap ends, if it has a path and all its paths are spins.
fn come_round(
    subject: &Subject<'_>,
    detector: &Detector,
    start: &State,
    round: Round,
    steps_left: &mut usize,
) -> Option<Vec<State>> {
    let (mut ends, mut search) = (Vec::new(), Search::new(*steps_left));
    loop {
        let mut machine = Machine::new(subject, &mut search, start.clone(), round, &[]);
        let (result, state) = (machine.lap(), machine.state);
        *steps_left = search.steps_left;
        let has_cause = state.cause.as_ref().is_none_or(|met| met.is_in_this_lap);
        match result {
            Ok(()) if has_cause && (detector.applies)(&Lap { subject, state: &state }) => {
                ends.push(state)
            }
            Err(Stop::Impossible | Stop::Known) => {}
            _ => return None,
        }
        if !search.next_path() {
            return (!ends.is_empty()).then_some(ends);
        }
    }
}
