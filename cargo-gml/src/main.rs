//! `cargo gml`: finds the loops that spin, without building anything.
//!
//! [`find`] says which files there are. [`check`] reads each once, with [`parse`], and keeps only the
//! finder's tree and a few places. When all are read, [`verdict`] puts each file's spins together with
//! its comments and [`settings`], and [`report`] prints the result.
#![forbid(unsafe_code)]

mod arguments;
mod check;
mod diagnostic;
mod find;
mod parse;
mod report;
mod rules;
mod settings;
mod source;
mod spelling;
mod threads;
mod verdict;

use std::mem::ManuallyDrop;
use std::process::ExitCode;

use arguments::Arguments;
use find::{Input, Selection};
use report::{Progress, Reporter};

/// Why the command cannot run. The text is for the user.
type Failure = Box<dyn std::error::Error + Send + Sync>;

fn main() -> ExitCode {
    let arguments = Arguments::from_command_line();
    match threads::with_large_stack(|| run(&arguments)) {
        Ok(code) => code,
        Err(failure) => {
            report::fail(&failure.to_string());
            ExitCode::from(2)
        }
    }
}

fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    arguments.color()?.write_global();
    if let Some(rule) = arguments.explain {
        report::print_line(&rules::explain(rule))?;
        return Ok(ExitCode::SUCCESS);
    }
    let format = report::Format::of(&arguments.message_format)?;
    let with_tests = arguments.tests || arguments.all_targets;
    let mut progress = Progress::new(arguments.quiet);

    let selection = Selection::new(arguments)?;
    selection.warnings.iter().for_each(|warning| report::warn(warning));
    let listing = selection.list(with_tests, &mut progress)?;
    let inputs = &listing.inputs;

    let (mut trees, mut readings) = (Vec::new(), Vec::new());
    threads::map_in_order(
        inputs,
        |_, input| check::file(input, with_tests),
        |input, (tree, reading)| {
            trees.push(for_finder(input, tree));
            readings.push(reading);
            progress.show("Reading", readings.len(), inputs.len());
            Ok(())
        },
    )?;
    // Freeing every tree just before the process ends would only cost time.
    let workspace = ManuallyDrop::new(gml_lint::Workspace::new(trees));

    let checked = &inputs[..listing.checked];
    let mut reporter = Reporter::new(format, &selection, &listing, &readings);
    let mut done = 0;
    threads::map_in_order(
        checked,
        |file, input| verdict::of(&workspace, file, &readings[file], &input.package.settings),
        |input, verdict| {
            if !verdict.diagnostics.is_empty() {
                progress.clear();
            }
            reporter.file(input, verdict)?;
            done += 1;
            progress.show("Checking", done, checked.len());
            Ok(())
        },
    )?;
    progress.clear();
    let totals = reporter.finish(arguments.quiet)?;
    Ok(ExitCode::from(u8::from(totals.errors > 0)))
}

fn for_finder(input: &Input, tree: gml_lint::Tree) -> gml_lint::File {
    let package = &input.package;
    let (path, waits) = (input.path.clone(), package.settings.waits.clone());
    gml_lint::File { tree, package: package.name.clone(), path, waits }
}
