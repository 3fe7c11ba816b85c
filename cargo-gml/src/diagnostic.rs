//! What is said about a file, in a form that outlives the file's tokens.

use std::ops::Range;

#[derive(Clone, PartialEq, Eq)]
pub struct Diagnostic {
    pub level: Level,
    pub headline: String,
    /// Bytes of the source's text. A file that cannot be read has no place to point at.
    pub place: Option<Range<usize>>,
    /// The keyword of the loop at fault, unless the place starts there.
    pub in_loop: Option<Range<usize>>,
    /// Notes and help.
    pub children: Vec<(Level, String)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Error,
    Warning,
    Note,
    Help,
}

/// The label of [`Diagnostic::in_loop`].
pub const LOOP_LABEL: &str = "in this loop";

impl Diagnostic {
    /// Takes apart one of the checker's messages: a headline, and then `note:` and `help:` lines.
    pub fn finding(message: &str, place: Range<usize>, in_loop: Option<Range<usize>>) -> Self {
        let mut lines = message.lines();
        let headline = lines.next().unwrap_or_default().to_owned();
        let mut children: Vec<(Level, String)> = Vec::new();
        for line in lines {
            match (line.split_once(": "), children.last_mut()) {
                (Some(("note", text)), _) => children.push((Level::Note, text.to_owned())),
                (Some(("help", text)), _) => children.push((Level::Help, text.to_owned())),
                (_, Some((_, text))) => text.extend(["\n", line]),
                (_, None) => children.push((Level::Note, line.to_owned())),
            }
        }
        let in_loop = in_loop.filter(|keyword| keyword.start != place.start);
        Diagnostic { level: Level::Error, headline, place: Some(place), in_loop, children }
    }

    /// The warning for a file that is not checked. The reason follows "it".
    pub fn skipped(reason: impl std::fmt::Display, place: Option<Range<usize>>) -> Self {
        let headline = format!("this file is skipped, as it {reason}");
        Diagnostic { level: Level::Warning, headline, place, in_loop: None, children: Vec::new() }
    }
}

impl Level {
    pub fn name(self) -> &'static str {
        match self {
            Level::Error => "error",
            Level::Warning => "warning",
            Level::Note => "note",
            Level::Help => "help",
        }
    }
}
