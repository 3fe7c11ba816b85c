//! The counts, and the line that sums them up.

use std::fmt;

use crate::check::Outcome;

#[derive(Default)]
pub struct Totals {
    pub findings: usize,
    /// Those that were checked.
    pub files: usize,
    /// Those that were left out.
    pub test_files: usize,
    loops: usize,
    skipped: usize,
}

impl Totals {
    pub fn add(&mut self, outcome: &Outcome) {
        match &outcome.verdict {
            Ok(verdict) => {
                self.files += 1;
                self.findings += verdict.findings.len();
                self.loops += verdict.loops;
            }
            Err(_) => self.skipped += 1,
        }
    }

    pub fn why_nothing_is_checked(&self) -> Option<String> {
        (self.files == 0).then(|| match (self.skipped, self.test_files) {
            (0, 0) => "found no Rust files to check".to_owned(),
            (0, _) => "found only tests: add `--tests` to check them".to_owned(),
            (skipped, _) => format!("nothing was checked: {} skipped", count(skipped, "file")),
        })
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (loops, files) = (count(self.loops, "loop"), count(self.files, "file"));
        write!(f, "gml: {}; checked {loops} in {files}", count(self.findings, "finding"))?;
        if self.skipped > 0 {
            write!(f, "; skipped {}", count(self.skipped, "file"))?;
        }
        if self.test_files > 0 {
            write!(f, "; left out {}", count(self.test_files, "test file"))?;
        }
        Ok(())
    }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
