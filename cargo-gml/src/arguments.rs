//! The command line.

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

const AFTER_HELP: &str = "\
To accept a loop, write `// gml: total` on the line above it. A reason may follow.

Exit code: 0 if nothing is found, 1 if something is, and 2 if nothing could be checked.
A file that is skipped gets a warning, and does not change the code.";

/// Finds the async loops that can spin, without building anything
#[derive(Parser)]
#[command(bin_name = "cargo gml", version, after_help = AFTER_HELP)]
pub struct Arguments {
    /// Files or folders to check [default: the workspace of the current directory]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// Check the workspace of this Cargo.toml
    #[arg(long, value_name = "PATH", conflicts_with = "paths")]
    pub manifest_path: Option<PathBuf>,

    /// Also check test and bench targets, `#[test]` functions and `#[cfg(test)]` code
    #[arg(long)]
    pub tests: bool,

    /// How to print what is found
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    pub message_format: Format,

    /// When to use colour
    #[arg(long, value_name = "WHEN", default_value = "auto", env = "CARGO_TERM_COLOR")]
    pub color: Color,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Human,
    Short,
    Json,
    JsonDiagnosticRenderedAnsi,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Color {
    Auto,
    Always,
    Never,
}

impl Arguments {
    /// Exits with code 2 if they are wrong.
    pub fn from_command_line() -> Self {
        let mut words: Vec<_> = std::env::args_os().collect();
        // Cargo runs `cargo gml ..` as `cargo-gml gml ..`.
        if words.get(1).is_some_and(|word| word == "gml") {
            words.remove(1);
        }
        Arguments::parse_from(words)
    }
}

impl Format {
    pub fn is_json(self) -> bool {
        matches!(self, Format::Json | Format::JsonDiagnosticRenderedAnsi)
    }
}

impl From<Color> for anstream::ColorChoice {
    fn from(color: Color) -> Self {
        match color {
            Color::Auto => Self::Auto,
            Color::Always => Self::Always,
            Color::Never => Self::Never,
        }
    }
}
