//! Runs `cargo-gml` on a folder, and reads what it says.

use std::ops::AddAssign;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};
use cargo_metadata::Message;
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticSpan};

use crate::outline::Position;

/// The label of a finding's loop. A finding without one starts at its loop.
const LOOP_LABEL: &str = "in this loop";
/// The rules that are not about a loop.
const OTHER_RULES: [&str; 2] = ["skipped-file", "unused-allow"];

pub struct Finder {
    program: PathBuf,
    flags: Vec<String>,
}

pub struct Finding {
    pub rule: String,
    pub headline: String,
    /// The keyword or the label of its loop.
    pub in_loop: Place,
    /// The line of the branch or call at fault.
    pub line: usize,
    /// All that it points at.
    pub places: Vec<Place>,
}

pub struct Place {
    /// From the root of the repository.
    pub path: String,
    pub position: Position,
}

/// The counts of the command's summary.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub loops: usize,
    pub exhausted: usize,
    pub skipped_files: usize,
    pub skipped_items: usize,
}

impl Finder {
    /// With no program, it builds this workspace's.
    pub fn new(program: Option<PathBuf>, flags: Vec<String>) -> Result<Self> {
        let program = program.map_or_else(build, Ok)?;
        // It runs in other folders, where a relative path would lead nowhere.
        let found = program.canonicalize();
        let program = found.with_context(|| format!("cannot find {}", program.display()))?;
        Ok(Finder { program, flags })
    }

    pub fn run(&self, folder: &Path, with_tests: bool) -> Result<(Vec<Finding>, Totals)> {
        let mut command = Command::new(&self.program);
        command.current_dir(folder).args(["--message-format", "json"]).args(&self.flags);
        command.args(with_tests.then_some("--tests")).arg(".");
        let output = command.output().context("cannot run cargo-gml")?;
        let errors = String::from_utf8_lossy(&output.stderr);
        let has_finished = matches!(output.status.code(), Some(0 | 1));
        ensure!(has_finished, "cargo-gml fails ({}): {}", output.status, errors.trim());

        let mut findings = Vec::new();
        for message in Message::parse_stream(&output.stdout[..]) {
            match message? {
                Message::CompilerMessage(it) => findings.extend(Finding::of(it.message)?),
                Message::TextLine(line) => bail!("this is not one of cargo's messages: {line}"),
                _ => {}
            }
        }
        let totals = errors.lines().rev().find_map(Totals::of_summary);
        Ok((findings, totals.with_context(|| format!("cargo-gml gives no summary: {errors}"))?))
    }
}

fn build() -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(crate::CORPUS).args(["build", "--release", "--package", "cargo-gml"]);
    cargo.arg("--message-format=json-render-diagnostics").stderr(Stdio::inherit());
    let output = cargo.output().context("cannot run cargo")?;
    let program = Message::parse_stream(&output.stdout[..]).find_map(|message| match message {
        Ok(Message::CompilerArtifact(artifact)) => artifact.executable,
        _ => None,
    });
    Ok(program.context("cannot build cargo-gml")?.into())
}

impl Finding {
    /// It is `None` if the message is not about a loop.
    fn of(message: Diagnostic) -> Result<Option<Self>> {
        let Diagnostic { code, message: headline, spans, children, .. } = message;
        let rule = code.with_context(|| format!("this names no rule: {headline}"))?.code;
        if OTHER_RULES.contains(&rule.as_str()) {
            return Ok(None);
        }
        let primary = spans.iter().find(|span| span.is_primary);
        let primary = primary.with_context(|| format!("this points at nothing: {headline}"))?;
        let in_loop = spans.iter().find(|span| span.label.as_deref() == Some(LOOP_LABEL));
        let all = spans.iter().chain(children.iter().flat_map(|child| &child.spans));
        Ok(Some(Finding {
            rule,
            headline,
            in_loop: Place::of(in_loop.unwrap_or(primary)),
            line: primary.line_start,
            places: all.map(Place::of).collect(),
        }))
    }
}

impl Place {
    fn of(span: &DiagnosticSpan) -> Self {
        let position = Position { line: span.line_start, column: span.column_start };
        Place { path: span.file_name.replace('\\', "/"), position }
    }
}

impl Totals {
    /// Reads `gml: 1 finding; checked 9 loops in 2 files; 3 loops exhausted the budget; skipped 1 file`.
    fn of_summary(line: &str) -> Option<Self> {
        let parts = line.strip_prefix("gml: ")?.split("; ");
        let number_with = |words: [&str; 2]| {
            let part = parts.clone().find(|part| words.iter().all(|word| part.contains(word)))?;
            part.split(' ').find_map(|word| word.parse().ok())
        };
        Some(Totals {
            loops: number_with(["checked", "loop"])?,
            exhausted: number_with(["exhausted", "loop"]).unwrap_or(0),
            skipped_files: number_with(["skipped", "file"]).unwrap_or(0),
            skipped_items: number_with(["skipped", "item"]).unwrap_or(0),
        })
    }
}

impl AddAssign for Totals {
    fn add_assign(&mut self, other: Self) {
        self.loops += other.loops;
        self.exhausted += other.exhausted;
        self.skipped_files += other.skipped_files;
        self.skipped_items += other.skipped_items;
    }
}
