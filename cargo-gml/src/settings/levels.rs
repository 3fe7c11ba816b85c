//! Whether a rule's findings are errors, warnings or nothing.

use std::fmt;

use gml_lint::Rule;

use super::Settings;
use crate::{rules, spelling};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Allow,
    Warn,
    Deny,
}

/// What a level is set for: a rule's name, or [`Subject::WARNINGS`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Subject(&'static str);

/// One flag, or one entry of a manifest's list.
#[derive(Clone, Copy)]
pub struct Setting {
    pub subject: Subject,
    pub level: Level,
    pub origin: Origin,
}

#[derive(Clone, Copy)]
pub enum Origin {
    Flag,
    Workspace,
    Package,
}

impl Settings {
    /// What the user has set for this rule.
    pub fn level_of(&self, rule: &Rule) -> Option<&Setting> {
        self.last_for(Subject(rule.name))
    }

    /// What the user has set for all that would be a warning.
    pub fn level_of_warnings(&self) -> Option<&Setting> {
        self.last_for(Subject::WARNINGS).filter(|setting| setting.level != Level::Warn)
    }

    fn last_for(&self, subject: Subject) -> Option<&Setting> {
        self.levels.iter().rfind(|setting| setting.subject == subject)
    }
}

impl Subject {
    const WARNINGS: Subject = Subject("warnings");

    pub fn named(name: &str) -> Result<Self, String> {
        let names = || rules::all().map(|rule| rule.name).chain([Subject::WARNINGS.0]);
        let found = names().find(|known| *known == name);
        found.map(Subject).ok_or_else(|| spelling::unknown("rule", name, names()))
    }
}

impl Level {
    /// Its key in a manifest, which is also its long flag.
    pub fn key(self) -> &'static str {
        match self {
            Level::Allow => "allow",
            Level::Warn => "warn",
            Level::Deny => "deny",
        }
    }

    /// What a rule at this level "is".
    pub fn described(self) -> &'static str {
        match self {
            Level::Allow => "allowed",
            Level::Warn => "a warning",
            Level::Deny => "denied",
        }
    }
}

impl Origin {
    pub fn name(self) -> &'static str {
        match self {
            Origin::Flag => "the command line",
            Origin::Workspace => "`[workspace.metadata.gml]`",
            Origin::Package => "`[package.metadata.gml]`",
        }
    }
}

/// As the user wrote it.
impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Subject(name), key) = (self.subject, self.level.key());
        match self.origin {
            Origin::Flag => write!(f, "`-{} {name}`", key[..1].to_uppercase()),
            table => write!(f, "`{key} = [\"{name}\"]` in {}", table.name()),
        }
    }
}
