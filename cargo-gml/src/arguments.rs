//! The command line.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anstream::ColorChoice;
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, ValueEnum};
use gml_lint::Rule;

use crate::report::FormatName;
use crate::rules;
use crate::settings::{Level, Origin, Setting, Subject};

const LEVELS: &str = "Levels (the last flag wins, and `warnings` stands for all that would warn)";
const SELECTION: &str = "What to check";
const AS_CARGO: &str = "Accepted as cargo's, with no effect";

const AFTER_HELP: &str = "\
To accept a loop, write `// gml: allow(RULE) reason` on the line above it.

Exit code: 0 if there is no error, 1 if there is one, and 2 if nothing could be checked.
A warning does not change the code.";

/// Finds the loops that spin, without building anything
#[derive(Parser)]
#[command(bin_name = "cargo gml", version, args_override_self = true)]
pub struct Arguments {
    /// Files or folders to check [default: the workspace of the current directory]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// Say what a rule finds, with a bug and its fix
    #[arg(long, value_name = "RULE", value_parser = rules::named)]
    pub explain: Option<&'static Rule>,

    /// How to print what is found
    #[arg(long, value_name = "FORMAT", default_value = "human", value_delimiter = ',')]
    pub message_format: Vec<FormatName>,

    /// When to use colour [default: CARGO_TERM_COLOR, or else auto]
    #[arg(long, value_name = "WHEN")]
    color: Option<Color>,

    /// Print no summary and no progress
    #[arg(short, long)]
    pub quiet: bool,

    /// Check the workspace of this Cargo.toml
    #[arg(long, value_name = "PATH", conflicts_with = "paths", help_heading = SELECTION)]
    pub manifest_path: Option<PathBuf>,

    /// Check only these members: a name, `name@version` or a glob
    #[arg(short, long, value_name = "SPEC", conflicts_with = "paths", help_heading = SELECTION)]
    pub package: Vec<String>,

    /// Check every member, as is the default
    #[arg(long, alias = "all", conflicts_with = "paths", help_heading = SELECTION)]
    pub workspace: bool,

    /// Leave out these members
    #[arg(long, value_name = "SPEC", conflicts_with = "paths", help_heading = SELECTION)]
    pub exclude: Vec<String>,

    /// Also check test and bench targets, `#[test]` functions and `#[cfg(test)]` code
    #[arg(long, help_heading = SELECTION)]
    pub tests: bool,

    /// The same as --tests, since all other targets are always checked
    #[arg(long, help_heading = SELECTION)]
    pub all_targets: bool,

    #[command(flatten)]
    level_flags: LevelFlags,

    /// The level flags in the order given.
    #[arg(skip)]
    pub levels: Vec<Setting>,

    #[command(flatten)]
    ignored: Ignored,
}

#[derive(clap::Args)]
#[command(next_help_heading = LEVELS)]
struct LevelFlags {
    /// Do not report this rule
    #[arg(short = 'A', long, value_name = "RULE", value_parser = Subject::named, value_delimiter = ',')]
    allow: Vec<Subject>,

    /// Report this rule as a warning
    #[arg(short = 'W', long, value_name = "RULE", value_parser = Subject::named, value_delimiter = ',')]
    warn: Vec<Subject>,

    /// Report this rule as an error
    #[arg(short = 'D', long, value_name = "RULE", value_parser = Subject::named, value_delimiter = ',')]
    deny: Vec<Subject>,
}

/// Scripts and editors pass these to every cargo command.
#[derive(clap::Args)]
#[command(next_help_heading = AS_CARGO)]
struct Ignored {
    /// Cargo.lock is never written
    #[arg(long, visible_alias = "frozen")]
    locked: bool,

    /// Nothing is ever fetched
    #[arg(long)]
    offline: bool,

    /// A finding never stops the run
    #[arg(long)]
    keep_going: bool,

    /// Code is checked whatever its features
    #[arg(long, visible_alias = "no-default-features")]
    all_features: bool,

    /// Code is checked whatever its features
    #[arg(short = 'F', long)]
    features: Vec<String>,

    /// Code is checked whatever its platform
    #[arg(long, value_name = "TRIPLE")]
    target: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Color {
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
        // Clippy takes its levels after `--`, and its users will write them there.
        if let Some(dashes) = words.iter().position(|word| word == "--")
            && words.get(dashes + 1).is_some_and(is_level_flag)
        {
            words.remove(dashes);
        }
        let names = Vec::from_iter(rules::all().map(|rule| rule.name)).join("\n  ");
        let command = Arguments::command().after_help(format!("Rules:\n  {names}\n\n{AFTER_HELP}"));
        let matches = command.get_matches_from(words);
        let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        Arguments { levels: arguments.level_flags.in_order(&matches), ..arguments }
    }

    pub fn color(&self) -> Result<ColorChoice, String> {
        // CI templates often set a variable to nothing, and mean that it is not set.
        let variable = std::env::var("CARGO_TERM_COLOR").ok().filter(|value| !value.is_empty());
        let color = match (self.color, variable) {
            (Some(color), _) => color,
            (None, None) => Color::Auto,
            (None, Some(value)) => Color::from_str(&value, true).map_err(|_| {
                format!("CARGO_TERM_COLOR is `{value}`: set it to `auto`, `always` or `never`")
            })?,
        };
        Ok(match color {
            Color::Auto => ColorChoice::Auto,
            Color::Always => ColorChoice::Always,
            Color::Never => ColorChoice::Never,
        })
    }
}

impl LevelFlags {
    fn in_order(&self, matches: &ArgMatches) -> Vec<Setting> {
        let mut flags = Vec::new();
        for (level, subjects) in
            [(Level::Allow, &self.allow), (Level::Warn, &self.warn), (Level::Deny, &self.deny)]
        {
            let setting = |&subject| Setting { subject, level, origin: Origin::Flag };
            let positions = matches.indices_of(level.key()).into_iter().flatten();
            flags.extend(positions.zip(subjects.iter().map(setting)));
        }
        flags.sort_by_key(|(position, _)| *position);
        flags.into_iter().map(|(_, setting)| setting).collect()
    }
}

fn is_level_flag(word: &OsString) -> bool {
    let starts_with = |flag| word.to_string_lossy().starts_with(flag);
    ["-A", "-W", "-D", "--allow", "--warn", "--deny"].into_iter().any(starts_with)
        && !Path::new(word).exists()
}
