//! Measures `cargo gml` on public code.
//!
//! [`tables`] says which code, [`trees`] copies it out of the clones, and [`finder`] runs the command on it.
//! [`measure`] sets the findings against the tables, for [`figures`] to count and [`snapshot`] to compare.
#![forbid(unsafe_code)]

mod figures;
mod finder;
mod measure;
mod outline;
mod snapshot;
mod tables;
mod trees;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use finder::Finder;
use measure::Measurement;
use snapshot::Snapshot;
use tables::Set;
use trees::Trees;

/// The folder that holds the project's own sets.
const CORPUS: &str = env!("CARGO_MANIFEST_DIR");

/// Measures `cargo gml` on public code, and builds none of that code.
#[derive(Parser)]
struct Arguments {
    /// A folder of git clones, bare or not, each named OWNER+NAME
    clones: PathBuf,
    /// The command to measure [default: a release build of this workspace's]
    #[arg(long, value_name = "PATH")]
    cargo_gml: Option<PathBuf>,
    /// A folder of tables; may be repeated [default: each one in corpus/]
    #[arg(long, value_name = "FOLDER")]
    set: Vec<PathBuf>,
    /// Measure only the repositories whose OWNER/NAME contains this; may be repeated
    #[arg(long, value_name = "TEXT")]
    only: Vec<String>,
    /// Where extracted sources are kept, outside any cargo workspace [default: CLONES/extracted]
    #[arg(long, value_name = "FOLDER")]
    cache: Option<PathBuf>,
    /// List each finding, each real loop that is missed, and the outcome of each fix
    #[arg(long)]
    list: bool,
    /// Make these findings the snapshot
    #[arg(long)]
    update: bool,
    /// More flags for the command, such as `-D unguarded`
    #[arg(last = true)]
    flags: Vec<String>,
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}

fn run(arguments: Arguments) -> Result<()> {
    let folders = match arguments.set.is_empty() {
        true => Set::folders_in(Path::new(CORPUS))?,
        false => arguments.set,
    };
    let sets = folders.iter().map(|folder| Set::read(folder, &arguments.only));
    let sets = sets.collect::<Result<Vec<_>>>()?;
    let repos = sets.iter().flat_map(Set::repos).collect();
    let cache = arguments.cache.unwrap_or_else(|| arguments.clones.join("extracted"));
    let trees = Trees::new(arguments.clones, cache, repos)?;
    let finder = Finder::new(arguments.cargo_gml, arguments.flags)?;

    let out = &mut io::stdout();
    for set in sets.iter().filter(|set| set.repos().next().is_some()) {
        let measurement = Measurement::take(set, &trees, &finder)?;
        writeln!(out, "# {}\n", set.name())?;
        if arguments.list {
            figures::list(&measurement, out)?;
        }
        let snapshot = Snapshot::read(set, &arguments.only)?;
        snapshot.print_changes(&measurement, out)?;
        if arguments.update {
            snapshot.update(&measurement)?;
        }
        figures::print(&measurement, out)?;
    }
    Ok(())
}
