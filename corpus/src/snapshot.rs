//! The findings of an earlier run, kept so that a change to the finder shows what it gains and loses.

use std::fmt;
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::finder::Finding;
use crate::measure::{Measurement, Outcome};
use crate::tables::{self, Set, Verdict};

pub struct Snapshot {
    path: PathBuf,
    /// The rows of the repositories that are measured.
    chosen: Vec<Row>,
    others: Vec<Row>,
}

/// A finding without its text, so that new wording is no change.
#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Row {
    repo: String,
    /// `pinned`, or `before` or `after` and the start of a fix's commit.
    at: String,
    path: String,
    loop_line: usize,
    line: usize,
    rule: String,
    /// Its loop's label when the row was written. A new label is no change either.
    label: String,
}

impl Snapshot {
    /// A set that has no snapshot yet has an empty one.
    pub fn read(set: &Set, only: &[String]) -> Result<Self> {
        let path = set.folder.join("snapshot.tsv");
        let rows: Vec<Row> = if path.exists() { tables::read(&path)? } else { Vec::new() };
        let (chosen, others) = rows.into_iter().partition(|row| tables::is_chosen(&row.repo, only));
        Ok(Snapshot { path, chosen, others })
    }

    pub fn print_changes(&self, measurement: &Measurement, out: &mut impl Write) -> Result<()> {
        let mut gone = Vec::from_iter(&self.chosen);
        let mut new = 0;
        for (row, finding) in rows(measurement) {
            if let Some(index) = gone.iter().position(|old| old.key() == row.key()) {
                gone.remove(index);
            } else {
                new += 1;
                writeln!(out, "+ {row}: {}", finding.headline)?;
            }
        }
        gone.iter().try_for_each(|row| writeln!(out, "- {row}"))?;
        Ok(writeln!(out, "against the snapshot: {new} new, {} gone\n", gone.len())?)
    }

    /// Replaces the rows of the repositories that were measured.
    pub fn update(self, measurement: &Measurement) -> Result<()> {
        let mut all = self.others;
        all.extend(rows(measurement).into_iter().map(|(row, _)| row));
        all.sort();
        let mut format = csv::WriterBuilder::new();
        format.delimiter(b'\t').quote_style(csv::QuoteStyle::Never);
        let writer = format.from_path(&self.path);
        let mut writer = writer.with_context(|| format!("cannot write {}", self.path.display()))?;
        all.iter().try_for_each(|row| writer.serialize(row))?;
        Ok(writer.flush()?)
    }
}

fn rows<'a>(measurement: &'a Measurement) -> Vec<(Row, &'a Finding)> {
    let mut rows = Vec::new();
    let mut add = |repo: &str, at: String, label: &str, finding: &'a Finding| {
        let row = Row {
            repo: repo.to_owned(),
            at,
            path: finding.in_loop.path.clone(),
            loop_line: finding.in_loop.position.line,
            line: finding.line,
            rule: finding.rule.clone(),
            label: label.to_owned(),
        };
        rows.push((row, finding));
    };
    for judged in &measurement.findings {
        add(judged.repo, "pinned".to_owned(), Verdict::name(judged.verdict), &judged.finding);
    }
    for Outcome { fix, before, after } in &measurement.fixes {
        for (side, label, findings) in [("before", "bug", before), ("after", "fixed", after)] {
            for finding in findings {
                add(&fix.repo, format!("{side} {:.10}", fix.fix_commit), label, finding);
            }
        }
    }
    rows
}

impl Row {
    fn key(&self) -> impl PartialEq {
        (&self.repo, &self.at, &self.path, self.loop_line, self.line, &self.rule)
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Row { repo, at, path, loop_line, line, rule, label } = self;
        write!(f, "{label}: {repo} ({at}) {path}:{line}, loop on line {loop_line}, {rule}")
    }
}
