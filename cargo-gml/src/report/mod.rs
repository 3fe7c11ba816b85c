//! Prints the diagnostics as they come, and the summary.

mod format;
mod github;
mod json;
mod progress;
mod sarif;
mod snippet;
mod sources;
mod text;
mod totals;

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use annotate_snippets::renderer::{DEFAULT_ERROR_STYLE, DEFAULT_WARNING_STYLE, Style};
use serde_json::Value;

use crate::Failure;
use crate::check::Reading;
use crate::find::{Input, Listing, Selection};
use crate::verdict::Verdict;
pub use format::{Format, FormatName};
pub use progress::Progress;
use sources::Sources;
use totals::Totals;

pub struct Reporter<'a> {
    format: Format,
    /// The folder that names are relative to.
    base: Option<PathBuf>,
    inputs: &'a [Input],
    readings: &'a [Reading],
    totals: Totals,
    /// SARIF is one document, so its results wait for the end.
    sarif_results: Vec<Value>,
}

impl<'a> Reporter<'a> {
    pub fn new(
        format: Format,
        selection: &Selection,
        listing: &'a Listing,
        readings: &'a [Reading],
    ) -> Self {
        // People read names from where they are, cargo's tools from the workspace's root, and code
        // hosts from the repository's.
        let here = Path::new(".").canonicalize().ok();
        let base = match format {
            Format::Text { .. } | Format::JsonAndText { .. } => None,
            Format::Json { .. } => selection.workspace_root.clone(),
            Format::Github | Format::Sarif => {
                let mut above = here.iter().flat_map(|here| here.ancestors());
                above.find(|folder| folder.join(".git").exists()).map(Path::to_owned)
            }
        };
        let base = base.or(here);
        let name = |folder: &PathBuf| text::line(&sources::name(folder, base.as_deref()));
        let totals = Totals::new(listing, selection.outsiders.iter().map(name).collect());
        let inputs = &listing.inputs;
        Reporter { format, base, inputs, readings, totals, sarif_results: Vec::new() }
    }

    pub fn file(&mut self, file: &Input, verdict: Verdict) -> Result<(), Failure> {
        self.totals.add(&verdict);
        let base = self.base.as_deref();
        let sources = &Sources::read(&verdict.diagnostics, self.inputs, self.readings, base)?;
        for diagnostic in &verdict.diagnostics {
            let render =
                |is_short, is_styled| snippet::render(diagnostic, sources, is_short, is_styled);
            match self.format {
                Format::Text { is_short } => write(anstream::stdout(), &render(is_short, true))?,
                Format::JsonAndText { is_short } => {
                    write(anstream::stderr(), &render(is_short, true))?
                }
                Format::Json { is_short, is_styled } => {
                    let message =
                        json::message(diagnostic, sources, file, render(is_short, is_styled));
                    print_line(&text::json(&message))?;
                }
                Format::Github => print_line(&github::annotation(diagnostic, sources))?,
                Format::Sarif => self.sarif_results.push(sarif::result(diagnostic, sources)),
            }
        }
        Ok(())
    }

    /// It is a failure if no file was checked, since that must not pass for a clean result.
    pub fn finish(self, is_quiet: bool) -> Result<Totals, Failure> {
        let Reporter { format, totals, .. } = self;
        let failure = totals.why_nothing_is_checked();
        if format.is_cargos_json() {
            print_line(&text::json(&json::finished(failure.is_none() && totals.errors == 0)))?;
        } else if format == Format::Sarif {
            let log = sarif::log(self.sarif_results, self.base.as_deref(), failure.is_none());
            print_line(&text::json(&log))?;
        }
        match (failure, format) {
            (Some(reason), _) => return Err(reason.into()),
            _ if is_quiet => {}
            (None, Format::Text { .. } | Format::Github) => print_line(&totals.to_string())?,
            (None, _) => write(io::stderr(), &format!("{totals}\n"))?,
        }
        Ok(totals)
    }
}

/// Says why the command cannot run.
pub fn fail(message: &str) {
    complain("error", DEFAULT_ERROR_STYLE, message);
}

/// Says what is wrong with the arguments or a manifest, where the command can still run.
pub fn warn(message: &str) {
    complain("warning", DEFAULT_WARNING_STYLE, message);
}

fn complain(level: &str, style: Style, message: &str) {
    // If stderr is closed, the exit code is all that is left to say it.
    let _ = writeln!(anstream::stderr(), "{style}{level}{style:#}: {}", text::lines(message));
}

pub fn print_line(line: &str) -> io::Result<()> {
    write(anstream::stdout(), &format!("{line}\n"))
}

fn write(mut stream: impl Write, text: &str) -> io::Result<()> {
    match stream.write_all(text.as_bytes()) {
        // The reader has seen enough, as `head` does. The run goes on, to get its exit code right.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        Err(error) => Err(io::Error::other(format!("cannot write the report: {error}"))),
        Ok(()) => Ok(()),
    }
}
