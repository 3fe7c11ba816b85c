//! The counts, and the line that sums them up.

use std::fmt;

use crate::find::Listing;
use crate::rules::SKIPPED_FILE;
use crate::verdict::Verdict;

#[derive(Default)]
pub struct Totals {
    pub errors: usize,
    /// Less those for skipped code, which has its own counts.
    warnings: usize,
    loops: usize,
    exhausted_loops: usize,
    checked_files: usize,
    skipped_files: usize,
    skipped_items: usize,
    excluded_files: usize,
    test_files: usize,
    /// The names of the path dependencies that are left out.
    outsiders: Vec<String>,
}

impl Totals {
    pub fn new(listing: &Listing, outsiders: Vec<String>) -> Self {
        Totals {
            excluded_files: listing.excluded,
            test_files: listing.test_files,
            outsiders,
            ..Totals::default()
        }
    }

    pub fn add(&mut self, verdict: &Verdict) {
        for diagnostic in &verdict.diagnostics {
            self.errors += usize::from(diagnostic.is_error);
            self.warnings +=
                usize::from(!diagnostic.is_error && diagnostic.rule.name != SKIPPED_FILE.name);
        }
        self.loops += verdict.loops;
        self.exhausted_loops += verdict.exhausted;
        self.checked_files += usize::from(!verdict.is_skipped);
        self.skipped_files += usize::from(verdict.is_skipped);
        self.skipped_items += verdict.skipped_items;
    }

    pub fn why_nothing_is_checked(&self) -> Option<String> {
        let reason = || match (self.skipped_files, self.excluded_files, self.test_files) {
            (0, 0, 0) => "found no Rust files to check".to_owned(),
            (0, 0, _) => "found only tests: add `--tests` to check them".to_owned(),
            (0, excluded, _) => {
                format!("nothing was checked: a manifest excludes {}", count(excluded, "file"))
            }
            (skipped, ..) => format!("nothing was checked: {} skipped", count(skipped, "file")),
        };
        (self.checked_files == 0).then(reason)
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "gml: {}", count(self.errors, "finding"))?;
        if self.warnings > 0 {
            write!(f, ", {}", count(self.warnings, "warning"))?;
        }
        let (loops, files) = (count(self.loops, "loop"), count(self.checked_files, "file"));
        write!(f, "; checked {loops} in {files}")?;
        if self.exhausted_loops > 0 {
            write!(f, "; {} exhausted the budget", count(self.exhausted_loops, "loop"))?;
        }
        let others = [
            ("skipped", self.skipped_items, "item"),
            ("skipped", self.skipped_files, "file"),
            ("excluded", self.excluded_files, "file"),
            ("left out", self.test_files, "test file"),
        ];
        let mut others = others.into_iter().filter(|(_, number, _)| *number > 0);
        others
            .try_for_each(|(verb, number, noun)| write!(f, "; {verb} {}", count(number, noun)))?;
        if !self.outsiders.is_empty() {
            write!(
                f,
                "; left out path dependencies that are not members: {}",
                self.outsiders.join(", ")
            )?;
        }
        Ok(())
    }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
