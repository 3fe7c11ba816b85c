//! Prints a measurement's counts, and the rows behind them.

use std::collections::BTreeSet;
use std::io::{Result, Write};

use crate::finder::{Finding, Totals};
use crate::measure::{Judged, Measurement, Outcome};
use crate::tables::{Label, Site, Verdict};

const VERDICTS: [Verdict; 3] = [Verdict::Real, Verdict::Theoretical, Verdict::Sound];

pub fn print(measurement: &Measurement, out: &mut impl Write) -> Result<()> {
    print_rules(measurement, out)?;
    for verdict in VERDICTS {
        let labels = measurement.labels.iter().filter(|(label, _)| label.verdict == verdict);
        let reported = labels.clone().filter(|(_, is_reported)| *is_reported).count();
        let name = Verdict::name(Some(verdict));
        writeln!(out, "{name} loops reported: {}", share(reported, labels.count()))?;
    }
    for chosen in BTreeSet::from_iter(measurement.fixes.iter().map(|it| &it.fix.chosen)) {
        let outcomes = measurement.fixes.iter().filter(|it| it.fix.chosen == *chosen);
        writeln!(out, "bugs chosen {chosen}: {}", found_and_silenced(outcomes))?;
    }
    writeln!(out, "all bugs: {}", found_and_silenced(measurement.fixes.iter()))?;
    let Totals { loops, exhausted, skipped_files, skipped_items } = measurement.totals;
    writeln!(out, "loops that exhaust the budget: {}", share(exhausted, loops))?;
    writeln!(out, "files skipped: {skipped_files}; items skipped: {skipped_items}\n")
}

/// A Markdown table, with a row for each rule that has found anything.
fn print_rules(measurement: &Measurement, out: &mut impl Write) -> Result<()> {
    let Measurement { findings, fixes, .. } = measurement;
    let all = findings.iter().map(|it| &it.finding).chain(fixes.iter().flat_map(|it| &it.before));
    let rules = BTreeSet::from_iter(all.map(|finding| finding.rule.as_str()));
    let titles =
        ["findings", "real", "theoretical", "sound", "unlabelled", "bugs found", "fixes silent"];
    writeln!(out, "| {:14} | {} |", "rule", titles.join(" | "))?;
    let dashes = titles.map(|title| "-".repeat(title.len() + 1) + ":");
    writeln!(out, "|{:-<16}|{}|", "", dashes.join("|"))?;
    for rule in rules.into_iter().map(Some).chain([None]) {
        let fits = |finding: &Finding| rule.is_none_or(|rule| finding.rule == rule);
        let findings = findings.iter().filter(|judged| fits(&judged.finding));
        let count = |verdict| findings.clone().filter(|judged| judged.verdict == verdict).count();
        let [real, theoretical, sound] = VERDICTS.map(Some).map(count);
        let bugs = fixes.iter().filter(|outcome| outcome.before.iter().any(fits));
        let silenced = bugs.clone().filter(|outcome| outcome.is_silenced()).count();
        let unlabelled = count(None);
        let counts =
            [findings.count(), real, theoretical, sound, unlabelled, bugs.count(), silenced];
        write!(out, "| {:14} |", rule.unwrap_or("all"))?;
        for (count, title) in counts.into_iter().zip(titles) {
            write!(out, " {count:width$} |", width = title.len())?;
        }
        writeln!(out)?;
    }
    writeln!(out)
}

fn found_and_silenced<'a>(outcomes: impl Iterator<Item = &'a Outcome<'a>> + Clone) -> String {
    let found = outcomes.clone().filter(|outcome| outcome.is_found()).count();
    let silenced = outcomes.clone().filter(|outcome| outcome.is_silenced()).count();
    format!("{} found; fixes silent: {}", share(found, outcomes.count()), share(silenced, found))
}

fn share(part: usize, whole: usize) -> String {
    match whole {
        0 => "0 of 0".to_owned(),
        _ => format!("{part} of {whole} ({:.1}%)", 100.0 * part as f64 / whole as f64),
    }
}

/// One line for each finding, each real loop that is missed, and each fix.
pub fn list(measurement: &Measurement, out: &mut impl Write) -> Result<()> {
    for Judged { repo, finding, verdict } in &measurement.findings {
        writeln!(out, "{}: {repo} {}", Verdict::name(*verdict), describe(finding))?;
    }
    for (Label { repo, path, line_in_loop, verdict, reason }, is_reported) in &measurement.labels {
        if *verdict == Verdict::Real && !is_reported {
            writeln!(out, "real loop missed: {repo} {path}:{line_in_loop}: {reason}")?;
        }
    }
    for outcome @ Outcome { fix, before, after } in &measurement.fixes {
        let result = if outcome.is_found() { "found" } else { "missed" };
        let (repo, commit, Site { path, function, .. }) =
            (&fix.repo, &fix.fix_commit, fix.before());
        writeln!(out, "bug {result}: {repo} {commit:.10} {path} `{function}`: {}", fix.cause)?;
        for (side, findings) in [("before", before), ("after", after)] {
            findings.iter().try_for_each(|it| writeln!(out, "    {side}: {}", describe(it)))?;
        }
    }
    writeln!(out)
}

fn describe(Finding { in_loop, rule, headline, .. }: &Finding) -> String {
    format!("{}:{} {rule}: {headline}", in_loop.path, in_loop.position.line)
}
