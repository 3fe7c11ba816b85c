//! What the flags and the manifests say about one package.

mod levels;
mod manifest;

use std::path::Path;

use ignore::gitignore::Gitignore;

pub use levels::{Level, Origin, Setting, Subject};

#[derive(Clone, Default)]
pub struct Settings {
    /// The workspace's, the package's, and then the flags. The last one wins.
    levels: Vec<Setting>,
    /// The globs of each manifest.
    exclusions: Vec<Gitignore>,
    /// The project's own names for calls that always wait.
    pub waits: Vec<String>,
}

impl Settings {
    pub fn with_flags(mut self, flags: &[Setting]) -> Self {
        self.levels.extend(flags);
        self
    }

    pub fn excludes(&self, file: &Path) -> bool {
        self.exclusions.iter().any(|globs| {
            let inside = file.strip_prefix(globs.path());
            inside.is_ok_and(|inside| globs.matched_path_or_any_parents(inside, false).is_ignore())
        })
    }
}
