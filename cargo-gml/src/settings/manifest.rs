//! `[workspace.metadata.gml]` and `[package.metadata.gml]`.

use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde_json::Value;

use super::{Level, Origin, Setting, Settings, Subject};
use crate::spelling;

const KEYS: [&str; 5] = ["allow", "warn", "deny", "exclude", "waits"];

impl Settings {
    /// These settings, and over them those in the `metadata` of the manifest in this folder.
    pub fn with_metadata(
        mut self,
        metadata: &Value,
        origin: Origin,
        folder: &Path,
    ) -> Result<Self, String> {
        let Some(table) = metadata.get("gml") else { return Ok(self) };
        self.add(table, origin, folder).map_err(|error| {
            format!("in {} of {}: {error}", origin.name(), folder.join("Cargo.toml").display())
        })?;
        Ok(self)
    }

    fn add(&mut self, table: &Value, origin: Origin, folder: &Path) -> Result<(), String> {
        let table = table.as_object().ok_or("`gml` must be a table")?;
        if let Some(key) = table.keys().find(|key| !KEYS.contains(&key.as_str())) {
            return Err(spelling::unknown("key", key, KEYS));
        }
        let list = |key| table.get(key).map_or(Ok(Vec::new()), |value| strings(key, value));

        // A table's keys have no order, so neither of two levels for one rule could be the last.
        let mut levels: Vec<Setting> = Vec::new();
        for level in [Level::Allow, Level::Warn, Level::Deny] {
            for name in list(level.key())? {
                let subject = Subject::named(name)?;
                let other = levels.iter().find(|it| it.subject == subject && it.level != level);
                if let Some(other) = other {
                    let (first, second) = (other.level.key(), level.key());
                    return Err(format!(
                        "`{name}` is under both `{first}` and `{second}`: keep one"
                    ));
                }
                levels.push(Setting { subject, level, origin });
            }
        }
        self.levels.extend(levels);

        let exclusions = globs(&list("exclude")?, folder);
        self.exclusions.push(exclusions.map_err(|error| format!("under `exclude`, {error}"))?);

        for name in list("waits")? {
            if !name.split("::").all(|segment| syn::parse_str::<syn::Ident>(segment).is_ok()) {
                return Err(format!(
                    "under `waits`, `{name}` is not a name: give a function's or a method's, as `\"back_off\"`"
                ));
            }
            self.waits.push(name.to_owned());
        }
        Ok(())
    }
}

fn strings<'v>(key: &str, value: &'v Value) -> Result<Vec<&'v str>, String> {
    let strings = value.as_array().and_then(|list| list.iter().map(Value::as_str).collect());
    let example = value.as_str().unwrap_or("..");
    strings
        .ok_or_else(|| format!("`{key}` must be a list of strings, as `{key} = [\"{example}\"]`"))
}

/// They are read as in a `.gitignore`, like those of cargo's own `exclude`.
fn globs(patterns: &[&str], folder: &Path) -> Result<Gitignore, ignore::Error> {
    let mut builder = GitignoreBuilder::new(folder);
    builder.allow_unclosed_class(false);
    for pattern in patterns {
        let anchored = pattern.strip_prefix('.').filter(|rest| rest.starts_with('/'));
        builder.add_line(None, anchored.unwrap_or(pattern))?;
    }
    builder.build()
}
