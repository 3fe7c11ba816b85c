//! `cargo gml`: finds the `async` loops that can spin, without building anything.
//!
//! [`find`] says which files there are, [`check`] turns each into diagnostics, and [`report`] prints those.
#![forbid(unsafe_code)]

mod arguments;
mod check;
mod diagnostic;
mod find;
mod nesting;
mod report;
mod source;
mod threads;

use std::io::Write;
use std::process::ExitCode;

use arguments::Arguments;
use find::Selection;
use report::{Reporter, Totals};

/// Why the command cannot run. The text is for the user.
type Failure = Box<dyn std::error::Error + Send + Sync>;

fn main() -> ExitCode {
    let arguments = Arguments::from_command_line();
    anstream::ColorChoice::from(arguments.color).write_global();
    match threads::with_large_stack(|| run(&arguments)) {
        Ok(totals) if totals.findings == 0 => ExitCode::SUCCESS,
        Ok(_) => ExitCode::from(1),
        Err(failure) => {
            let style = annotate_snippets::renderer::DEFAULT_ERROR_STYLE;
            // If stderr is closed, the exit code is all that is left to say it.
            let _ = writeln!(anstream::stderr(), "{style}error{style:#}: {failure}");
            ExitCode::from(2)
        }
    }
}

fn run(arguments: &Arguments) -> Result<Totals, Failure> {
    let selection = match &arguments.paths[..] {
        [] => Selection::of_workspace(arguments.manifest_path.as_deref())?,
        paths => Selection::of_paths(paths)?,
    };
    let mut reporter = Reporter::new(arguments.message_format, selection.workspace_root.clone());
    selection.each_package(arguments.tests, |package, files| {
        reporter.totals.test_files += files.left_out;
        threads::map_in_order(
            &files.to_check,
            |file| check::file(&file.path, arguments.tests),
            |file, outcome| Ok(reporter.file(package, file, &outcome)?),
        )
    })?;
    reporter.finish()
}
