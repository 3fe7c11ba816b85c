//! `--message-format`.

use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum FormatName {
    Human,
    Short,
    Json,
    JsonDiagnosticShort,
    JsonDiagnosticRenderedAnsi,
    JsonRenderDiagnostics,
    Github,
    Sarif,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text {
        is_short: bool,
    },
    Json {
        is_short: bool,
        is_styled: bool,
    },
    /// Text on stderr, and the rest of cargo's JSON on stdout.
    JsonAndText {
        is_short: bool,
    },
    Github,
    Sarif,
}

impl Format {
    /// As in cargo, the names that start with `json` can be given together.
    pub fn of(names: &[FormatName]) -> Result<Self, &'static str> {
        use FormatName::*;

        let only = |name| names.iter().all(|given| *given == name);
        let is_short = names.contains(&JsonDiagnosticShort);
        Ok(match names.iter().find(|name| matches!(name, Human | Short | Github | Sarif)) {
            Some(&name) if !only(name) => {
                return Err("only the `json` kinds of `--message-format` can be given together");
            }
            Some(Github) => Format::Github,
            Some(Sarif) => Format::Sarif,
            Some(&name) => Format::Text { is_short: name == Short },
            None if names.contains(&JsonRenderDiagnostics) => Format::JsonAndText { is_short },
            None => {
                Format::Json { is_short, is_styled: names.contains(&JsonDiagnosticRenderedAnsi) }
            }
        })
    }

    pub fn is_cargos_json(self) -> bool {
        matches!(self, Format::Json { .. } | Format::JsonAndText { .. })
    }
}
