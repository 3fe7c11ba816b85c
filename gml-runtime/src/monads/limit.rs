//! The bound on how much a reader explores.

use core::{error::Error, fmt};

/// The limit of a denotation, unless [`with_limit`](super::Denotation::with_limit) sets another.
pub const DEFAULT_LIMIT: usize = 1 << 20;

/// The work allowed outside loops, for each unit of the limit.
const WORK_PER_LIMIT: usize = 4;

/// The work that each lap adds to that allowance. Counting laps apart lets a long loop with an
/// ordinary body finish, while an endless recursion or choice is still stopped early.
const WORK_PER_LAP: usize = 64;

/// A reader gave up before it had the whole answer.
///
/// See [`Denotation::with_limit`](super::Denotation::with_limit).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct LimitExceeded {
    limit: usize,
    reader: Reader,
    met_unrecognised_state: bool,
}

/// The kinds of reader, which differ in what their caller can do about the limit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Reader {
    Search,
    ToDepth,
    Difference,
    Trace,
    Out,
}

impl LimitExceeded {
    /// The limit that was in force.
    pub fn limit(&self) -> usize {
        self.limit
    }
}

impl fmt::Display for LimitExceeded {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "exploration limit of {} exceeded: ", self.limit)?;
        if self.met_unrecognised_state {
            // A generic state looks like any other by now, so the advice must hold for both.
            formatter.write_str(
                "a loop's state type is not `Ord`, nor `Hash` and `Eq`, so repeated states cannot \
                 be recognised; if the type is generic where the loop is written, add the bound \
                 `Ord` there, and otherwise use a type that is `Ord`, such as a float's \
                 `to_bits()`. Failing that, ",
            )?;
        }
        formatter.write_str(match self.reader {
            Reader::Search => {
                "a loop's states, a choice or a recursion may be endless; \
                 if not, raise the limit with `with_limit`"
            }
            Reader::ToDepth => {
                "a loop's states, a choice or a recursion may be endless; \
                 if not, raise the limit with `with_limit`, or ask for fewer moves"
            }
            Reader::Difference => {
                "a loop's states, a choice or a recursion may be endless; \
                 if not, raise the limit with `with_limit`. \
                 Where outputs lead to ever new states, `bisimilar` compares to a given depth"
            }
            Reader::Trace => {
                "a recursion with no output may be endless; \
                 if not, raise the limit with `with_limit`"
            }
            Reader::Out => {
                "a recursion with no output may be endless; \
                 if not, give it a `yield`, since the limit of `out` is fixed"
            }
        })
    }
}

impl Error for LimitExceeded {}

/// What one reading may still spend.
pub(super) struct Budget {
    laps: usize,
    work: usize,
    exceeded: LimitExceeded,
}

impl Budget {
    pub(super) fn new(limit: usize, reader: Reader) -> Self {
        Self {
            laps: limit,
            work: limit.saturating_mul(WORK_PER_LIMIT),
            exceeded: LimitExceeded { limit, reader, met_unrecognised_state: false },
        }
    }

    pub(super) fn spend_work(&mut self, amount: usize) -> Result<(), LimitExceeded> {
        if self.work < amount {
            return Err(self.exceeded);
        }
        self.work -= amount;
        Ok(())
    }

    /// Whether half of the first allowance is gone, beyond what laps have earned.
    pub(super) fn is_short_of_work(&self) -> bool {
        self.work < self.exceeded.limit.saturating_mul(WORK_PER_LIMIT) / 2
    }

    pub(super) fn spend_lap(&mut self) -> Result<(), LimitExceeded> {
        if self.laps == 0 {
            return Err(self.exceeded);
        }
        self.laps -= 1;
        self.work = self.work.saturating_add(WORK_PER_LAP);
        Ok(())
    }

    pub(super) fn note_unrecognised_state(&mut self) {
        self.exceeded.met_unrecognised_state = true;
    }
}

/// For the readers whose type has no room for an error.
#[track_caller]
pub(super) fn within_limit<T>(answer: Result<T, LimitExceeded>) -> T {
    match answer {
        Ok(answer) => answer,
        Err(exceeded) => panic!("{exceeded}"),
    }
}
