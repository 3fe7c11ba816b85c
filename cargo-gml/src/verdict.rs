//! One file's findings, less those that are accepted or allowed.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use gml_lint::{Place, Rule, Workspace};
use gml_syntax::finding::Finding;

use crate::check::{Allowance, Reading, Refusal};
use crate::diagnostic::Diagnostic;
use crate::parse::Skipped;
use crate::rules::{self, SKIPPED_FILE, UNGUARDED, UNUSED_ALLOW};
use crate::settings::{Level, Settings};

#[derive(Default)]
pub struct Verdict {
    /// In the order of their places.
    pub diagnostics: Vec<Diagnostic>,
    pub is_skipped: bool,
    pub skipped_items: usize,
    pub loops: usize,
    /// The loops that used up the finder's budget.
    pub exhausted: usize,
}

pub fn of(workspace: &Workspace, file: usize, reading: &Reading, settings: &Settings) -> Verdict {
    let mut judge = Judge {
        file,
        settings,
        allowances: &reading.allowances,
        used: reading.allowances.iter().map(|allowance| allowance.is_used).collect(),
        diagnostics: Vec::new(),
    };
    // A bug that one file brings out must not cost the user the verdicts on all the others.
    let Ok(report) = catch_unwind(AssertUnwindSafe(|| workspace.examine(file))) else {
        judge.skipped(&Skipped::for_bug());
        return Verdict { diagnostics: judge.diagnostics, is_skipped: true, ..Verdict::default() };
    };
    judge.loops(report.spins, &reading.refusals);
    reading.skipped.iter().for_each(|skipped| judge.skipped(skipped));
    judge.comments(&reading.bad_comments);

    let mut diagnostics = judge.diagnostics;
    diagnostics.sort_by_key(|diagnostic| diagnostic.finding.place.bytes.start);
    let skipped_items = reading.skipped.iter().filter(|skipped| skipped.item.is_some()).count();
    Verdict {
        diagnostics,
        is_skipped: skipped_items < reading.skipped.len(),
        skipped_items,
        // Only the check reads the loops of `gml!`.
        loops: report.loops.max(reading.checked_loops),
        exhausted: report.exhausted,
    }
}

struct Judge<'a> {
    file: usize,
    settings: &'a Settings,
    allowances: &'a [Allowance],
    /// For each allowance, whether it has accepted a finding.
    used: Vec<bool>,
    diagnostics: Vec<Diagnostic>,
}

/// A level, and the words that say where it comes from.
#[derive(Clone)]
struct Ruling {
    level: Level,
    reason: String,
}

impl Judge<'_> {
    fn loops(&mut self, spins: Vec<gml_lint::Spin>, refusals: &[Refusal]) {
        let mut is_explained = vec![false; refusals.len()];
        for spin in spins {
            let keyword = spin.finding.in_loop.as_ref().map(|keyword| keyword.bytes.start);
            let keyword = keyword.unwrap_or(spin.loop_start);
            let is_accepted = self.accepts(spin.rule, keyword);
            let mut ruling = self.ruling(spin.rule);
            if ruling.level == Level::Allow && !is_accepted {
                continue;
            }
            // A spin takes the place of the check's refusal, but must not turn an error into a warning.
            for (refusal, is_explained) in refusals.iter().zip(&mut is_explained) {
                if refusal.finding.in_loop.as_ref().is_some_and(|it| it.start == keyword) {
                    *is_explained = true;
                    let Ruling { level, reason } = self.ruling_on(refusal);
                    if level > ruling.level {
                        let reason = format!("the check refuses this loop too, and {reason}");
                        ruling = Ruling { level, reason };
                    }
                }
            }
            if !is_accepted {
                self.report(spin.rule, ruling, spin.finding);
            }
        }
        for (refusal, _) in refusals.iter().zip(is_explained).filter(|(_, explained)| !explained) {
            self.report(&UNGUARDED, self.ruling_on(refusal), self.here(refusal.finding.clone()));
        }
    }

    fn skipped(&mut self, skipped: &Skipped) {
        if !self.accepts(&SKIPPED_FILE, skipped.place.start) {
            self.report(&SKIPPED_FILE, self.ruling(&SKIPPED_FILE), self.here(skipped.finding()));
        }
    }

    fn comments(&mut self, bad_comments: &[Finding<Range<usize>>]) {
        let mut findings = bad_comments.to_vec();
        for (index, allowance) in self.allowances.iter().enumerate() {
            let is_for_this_rule = allowance.names(&UNUSED_ALLOW);
            if !self.used[index]
                && !is_for_this_rule
                && !self.accepts(&UNUSED_ALLOW, allowance.target.start)
            {
                findings.push(allowance.unused());
            }
        }
        for finding in findings {
            self.report(&UNUSED_ALLOW, self.ruling(&UNUSED_ALLOW), self.here(finding));
        }
    }

    /// Whether a comment accepts this rule at this byte. Each one that does is then in use.
    fn accepts(&mut self, rule: &Rule, byte: usize) -> bool {
        let mut is_accepted = false;
        for (allowance, is_used) in self.allowances.iter().zip(&mut self.used) {
            if allowance.accepts(rule, byte) {
                (is_accepted, *is_used) = (true, true);
            }
        }
        is_accepted
    }

    fn ruling(&self, rule: &Rule) -> Ruling {
        self.ruling_with_default(rule, rules::default_level(rule), "by default")
    }

    fn ruling_on(&self, refusal: &Refusal) -> Ruling {
        let ruling = match refusal.is_opted_in {
            true => {
                let scope = "by default in stream macros and `gml!`, and under `#[gml::guarded]`";
                self.ruling_with_default(&UNGUARDED, Level::Deny, scope)
            }
            false => self.ruling(&UNGUARDED),
        };
        if !refusal.is_warning {
            return ruling;
        }
        let level = if refusal.is_opted_in { ruling.level.min(Level::Warn) } else { Level::Allow };
        let reason = "a build only warns of this kind of `unguarded` loop".to_owned();
        self.unless_warnings_are_set(Ruling { level, reason })
    }

    fn ruling_with_default(&self, rule: &Rule, default: Level, scope: &str) -> Ruling {
        let (level, origin) = match self.settings.level_of(rule) {
            Some(setting) => (setting.level, format!("by {setting}")),
            None => (default, scope.to_owned()),
        };
        let reason = format!("`{}` is {} {origin}", rule.name, level.described());
        self.unless_warnings_are_set(Ruling { level, reason })
    }

    fn unless_warnings_are_set(&self, ruling: Ruling) -> Ruling {
        match self.settings.level_of_warnings().filter(|_| ruling.level == Level::Warn) {
            Some(setting) => {
                let reason = format!("{}, and {setting} makes it an error", ruling.reason);
                Ruling { level: setting.level, reason }
            }
            None => ruling,
        }
    }

    fn here(&self, finding: Finding<Range<usize>>) -> Finding<Place> {
        finding.map_places(|bytes| Place { file: self.file, bytes })
    }

    fn report(&mut self, rule: &'static Rule, ruling: Ruling, mut finding: Finding<Place>) {
        if ruling.level != Level::Allow {
            finding
                .notes
                .push(format!("{}; see `cargo gml --explain {}`", ruling.reason, rule.name));
            let is_error = ruling.level == Level::Deny;
            self.diagnostics.push(Diagnostic { rule, is_error, finding });
        }
    }
}
