//! Runs the command over a set, and matches its findings with the labels and the fixes.

use anyhow::{Context, Result, bail};

use crate::finder::{Finder, Finding, Place, Totals};
use crate::outline::Outline;
use crate::tables::{Fix, Label, Repository, Set, Site, Verdict};
use crate::trees::Trees;

#[derive(Default)]
pub struct Measurement<'set> {
    /// In the pinned commits.
    pub findings: Vec<Judged<'set>>,
    /// Of the pinned commits.
    pub totals: Totals,
    /// Each label, and whether its loop has a finding.
    pub labels: Vec<(&'set Label, bool)>,
    pub fixes: Vec<Outcome<'set>>,
}

/// A finding, with the verdict on its loop if that has a label.
pub struct Judged<'set> {
    pub repo: &'set str,
    pub finding: Finding,
    pub verdict: Option<Verdict>,
}

/// The findings that point into a fix's function.
pub struct Outcome<'set> {
    pub fix: &'set Fix,
    pub before: Vec<Finding>,
    pub after: Vec<Finding>,
}

impl<'set> Measurement<'set> {
    pub fn take(set: &'set Set, trees: &Trees, finder: &Finder) -> Result<Self> {
        let mut measurement = Measurement::default();
        for repository in &set.repositories {
            let added = measurement.add_repository(repository, &set.labels, trees, finder);
            added.with_context(|| format!("in {} at {}", repository.repo, repository.commit))?;
        }
        for fix in &set.fixes {
            let findings = |site: Site| {
                let found = findings_in_function(fix, &site, trees, finder);
                found.with_context(|| format!("in {} at {}", fix.repo, site.revision))
            };
            let (before, after) = (findings(fix.before())?, findings(fix.after())?);
            measurement.fixes.push(Outcome { fix, before, after });
        }
        Ok(measurement)
    }

    fn add_repository(
        &mut self,
        Repository { repo, commit }: &'set Repository,
        labels: &'set [Label],
        trees: &Trees,
        finder: &Finder,
    ) -> Result<()> {
        let folder = trees.whole(repo, commit)?;
        let (findings, totals) = finder.run(&folder, false)?;
        let unjudged = |finding| Judged { repo, finding, verdict: None };
        let mut findings = Vec::from_iter(findings.into_iter().map(unjudged));
        let mut labelled_loops = Vec::new();
        for label @ Label { path, line_in_loop, .. } in labels.iter().filter(|it| it.repo == *repo)
        {
            let outline = Outline::read(&folder, path)?;
            let Some(extent) = outline.loop_on_line(*line_in_loop) else {
                bail!("the label at {path}:{line_in_loop} is in no loop");
            };
            if labelled_loops.contains(&(path, *extent.start())) {
                bail!("the loop around {path}:{line_in_loop} has two labels");
            }
            labelled_loops.push((path, *extent.start()));

            let mut is_reported = false;
            for judged in &mut findings {
                let in_loop = &judged.finding.in_loop;
                if in_loop.path == *path && outline.loop_at(in_loop.position) == Some(extent) {
                    judged.verdict = Some(label.verdict);
                    is_reported = true;
                }
            }
            self.labels.push((label, is_reported));
        }
        self.findings.extend(findings);
        self.totals += totals;
        Ok(())
    }
}

fn findings_in_function(
    fix: &Fix,
    Site { revision, path, function }: &Site,
    trees: &Trees,
    finder: &Finder,
) -> Result<Vec<Finding>> {
    let folder = trees.package(&fix.repo, revision, path)?;
    let outline = Outline::read(&folder, path)?;
    let extent = outline.function(function)?;
    let is_inside = |place: &Place| place.path == *path && extent.contains(&place.position);
    let (mut findings, _) = finder.run(&folder, fix.in_tests)?;
    findings.retain(|finding| finding.places.iter().any(is_inside));
    Ok(findings)
}

impl Outcome<'_> {
    pub fn is_found(&self) -> bool {
        !self.before.is_empty()
    }

    /// Whether the bug is found, and the fix then silences it.
    pub fn is_silenced(&self) -> bool {
        self.is_found() && self.after.is_empty()
    }
}
