//! Prints the diagnostics as they come, and the summary.

mod json;
mod snippet;
mod totals;

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use annotate_snippets::Renderer;

use crate::Failure;
use crate::arguments::Format;
use crate::check::Outcome;
use crate::diagnostic::Diagnostic;
use crate::find::{File, Package};
use crate::source::Source;
pub use totals::Totals;

pub struct Reporter {
    pub totals: Totals,
    format: Format,
    /// The folder that names are relative to. A file outside it gets its full path.
    base: Option<PathBuf>,
}

/// A diagnostic, with the file that it is about.
#[derive(Clone, Copy)]
struct Located<'a> {
    diagnostic: &'a Diagnostic,
    name: &'a str,
    source: &'a Source,
}

impl Reporter {
    pub fn new(format: Format, workspace_root: Option<PathBuf>) -> Self {
        // Tools resolve cargo's names from the workspace's root, and people from where they are.
        let base = workspace_root.filter(|_| format.is_json());
        let base = base.or_else(|| Path::new(".").canonicalize().ok());
        Reporter { totals: Totals::default(), format, base }
    }

    pub fn file(&mut self, package: &Package, file: &File, outcome: &Outcome) -> io::Result<()> {
        self.totals.add(outcome);
        let diagnostics = match &outcome.verdict {
            Ok(verdict) => &verdict.findings[..],
            Err(skipped) => std::slice::from_ref(skipped),
        };
        let relative = self.base.as_ref().and_then(|base| file.path.strip_prefix(base).ok());
        let name = &relative.unwrap_or(&file.path).to_string_lossy();
        for diagnostic in diagnostics {
            let located = Located { diagnostic, name, source: &outcome.source };
            let json = |renderer| json::message(located, package, file, &renderer).to_string();
            print_line(&match self.format {
                Format::Human => snippet::render(located, &Renderer::styled()) + "\n",
                Format::Short => snippet::one_line(located),
                Format::Json => json(Renderer::plain()),
                Format::JsonDiagnosticRenderedAnsi => json(Renderer::styled()),
            })?;
        }
        Ok(())
    }

    /// It is a failure if no file was checked, since that must not pass for a clean result.
    pub fn finish(self) -> Result<Totals, Failure> {
        let totals = self.totals;
        if self.format.is_json() {
            print_line(&json::finished(totals.files > 0 && totals.findings == 0).to_string())?;
        }
        if let Some(reason) = totals.why_nothing_is_checked() {
            return Err(reason.into());
        }
        if self.format.is_json() {
            write_line(io::stderr(), &totals.to_string())?;
        } else {
            print_line(&totals.to_string())?;
        }
        Ok(totals)
    }
}

fn print_line(line: &str) -> io::Result<()> {
    write_line(anstream::stdout(), line)
}

fn write_line(mut stream: impl Write, line: &str) -> io::Result<()> {
    match writeln!(stream, "{line}") {
        // The reader has seen enough, as `head` does. The run goes on, to get its exit code right.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        Err(error) => Err(io::Error::other(format!("cannot write the report: {error}"))),
        Ok(()) => Ok(()),
    }
}
