//! Which files to check. They are listed one package at a time, so that no list is ever long.

mod cargo;
mod files;
mod modules;
mod walk;

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::Failure;
pub use cargo::Package;
use cargo::{Manifests, Workspace};
pub use files::{File, Files};

/// What the user has asked for.
pub struct Selection {
    /// It is known if the user has asked for a workspace, and not for paths.
    pub workspace_root: Option<PathBuf>,
    /// Each package with the part of it that is asked for: its whole folder, a folder in that, or a file.
    parts: Vec<(Rc<Package>, PathBuf)>,
}

impl Selection {
    /// The members of a workspace. With no manifest, it is that of the current directory.
    pub fn of_workspace(manifest: Option<&Path>) -> Result<Self, Failure> {
        let Workspace { root, members } = Workspace::load(manifest).map_err(|error| {
            let help = "to check files without cargo, name them or their folder: `cargo gml .`";
            format!("cannot read the workspace: {error}\n\nhelp: {help}")
        })?;
        let parts = members.into_iter().map(|member| {
            let folder = member.folder.clone();
            (Rc::new(member), folder)
        });
        Ok(Selection { workspace_root: Some(root), parts: parts.collect() })
    }

    /// These files, and all that are in these folders.
    pub fn of_paths(paths: &[PathBuf]) -> Result<Self, Failure> {
        let mut starts = BTreeSet::new();
        for path in paths {
            let found = path.canonicalize();
            let mut found =
                found.map_err(|error| format!("cannot read `{}`: {error}", path.display()))?;
            if found.ends_with(cargo::MANIFEST) {
                found.pop();
            }
            starts.extend(walk::package_folders(&found));
            starts.insert(found);
        }
        let mut manifests = Manifests::default();
        let parts = starts.into_iter().map(|start| (manifests.package_around(&start), start));
        Ok(Selection { workspace_root: None, parts: parts.collect() })
    }

    /// Gives each file once, however many paths or packages lead to it.
    pub fn each_package(
        &self,
        with_tests: bool,
        mut visit: impl FnMut(&Package, &Files) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        // A hash takes a tenth of the room of a path.
        let mut seen = BTreeSet::new();
        for (package, part) in &self.parts {
            let mut files = Files::of(package, part, with_tests);
            files.to_check.retain(|file| seen.insert(hash(&file.path)));
            visit(package, &files)?;
        }
        Ok(())
    }
}

fn hash(path: &Path) -> u64 {
    let mut hasher = DefaultHasher::new();
    path.hash(&mut hasher);
    hasher.finish()
}

/// The one name of a file that has many, through `..` or links.
fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
