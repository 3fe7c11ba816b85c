//! Trees in, spins out.

use std::ops::Range;

use gml_syntax::finding::Finding;

use crate::index::{File, Index, ItemId};
use crate::laps::{self, Lap, Subject};
use crate::rules::Rule;

/// The files, with an index of what they define. Threads can share it.
pub struct Workspace(Index);

/// What one file's loops have shown.
#[derive(Default)]
pub struct Report {
    /// In the order of their loops.
    pub spins: Vec<Spin>,
    /// How many loops were examined. A `for` over something that ends is not.
    pub loops: usize,
    /// How many of those used up their budget, and so may hide a spin.
    pub exhausted: usize,
}

/// A cause that lasts, and a lap that repeats under it.
pub struct Spin {
    pub rule: &'static Rule,
    /// Its `place` and `in_loop` are in the examined file. Its labels may be in a callee's.
    pub finding: Finding<Place>,
    /// The byte of the loop's label, or of its keyword if it has none.
    pub loop_start: usize,
}

/// Bytes of a file, as `Span::byte_range` counts them.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Place {
    /// An index into the files of the [`Workspace`].
    pub file: usize,
    pub bytes: Range<usize>,
}

impl Workspace {
    /// The order of the files numbers them, and has no other effect.
    pub fn new(files: Vec<File>) -> Self {
        Workspace(Index::new(files))
    }

    /// Looks for spins in the loops of one file.
    pub fn examine(&self, file: usize) -> Report {
        let mut report = Report::default();
        for (index, function) in self.0.tree(file).functions.iter().enumerate() {
            let id = ItemId { file, index };
            for subject in function.all().filter_map(|(at, _)| Subject::new(&self.0, id, at)) {
                report.add(&subject);
            }
        }
        report.spins.sort_by_key(|spin| (spin.loop_start, spin.finding.place.bytes.start));
        // Two implementations of a trait can have the same cause.
        report.spins.dedup_by(|one, other| {
            (one.loop_start, &one.finding.place, &one.finding.headline)
                == (other.loop_start, &other.finding.place, &other.finding.headline)
        });
        report
    }
}

impl Report {
    fn add(&mut self, subject: &Subject<'_>) {
        self.loops += 1;
        if subject.looped.is_accepted {
            return;
        }
        let outcome = laps::search(subject);
        self.exhausted += usize::from(outcome.is_exhausted);
        self.spins.extend(outcome.spins.iter().map(|(detector, state)| Spin {
            rule: detector.rule,
            finding: (detector.explain)(&Lap { subject, state }),
            loop_start: subject.looped.start as usize,
        }));
    }
}
