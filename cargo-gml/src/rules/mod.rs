//! Every rule: the finder's, and then the command's own.

mod own;

use gml_lint::Rule;

use crate::settings::Level;
use crate::spelling;
pub use own::{SKIPPED_FILE, UNGUARDED, UNUSED_ALLOW};

pub fn all() -> impl Iterator<Item = &'static Rule> {
    gml_lint::RULES.iter().copied().chain([&UNGUARDED, &SKIPPED_FILE, &UNUSED_ALLOW])
}

pub fn named(name: &str) -> Result<&'static Rule, String> {
    let unknown = || spelling::unknown("rule", name, all().map(|rule| rule.name));
    all().find(|rule| rule.name == name).ok_or_else(unknown)
}

/// Whether the rule's findings are about a loop, and not about a file or a comment.
pub fn is_about_loops(rule: &Rule) -> bool {
    ![SKIPPED_FILE.name, UNUSED_ALLOW.name].contains(&rule.name)
}

/// The level in plain code, if the user sets none.
pub fn default_level(rule: &Rule) -> Level {
    match rule.is_denied_by_default {
        _ if rule.name == UNGUARDED.name => Level::Allow,
        true => Level::Deny,
        false => Level::Warn,
    }
}

/// The rule's section of the manual, in Markdown.
pub fn explain(rule: &Rule) -> String {
    let Rule { name, finds, why, bug, fix, limits, .. } = rule;
    let [finds, why, bug, fix, limits] = [finds, why, bug, fix, limits].map(|text| text.trim());
    let level = match default_level(rule) {
        Level::Allow => "Allowed by default, except where a build would refuse the loop",
        Level::Warn => "A warning by default",
        Level::Deny => "Denied by default",
    };
    format!(
        "## {name}\n\n{finds}\n\n{level}.\n\n\
         ### Why it is bad\n\n{why}\n\n\
         ### Bug\n\n```rust\n{bug}\n```\n\n\
         ### Fix\n\n```rust\n{fix}\n```\n\n\
         ### Known limits\n\n{limits}"
    )
}
