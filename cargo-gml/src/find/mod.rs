//! Which files to read, and which of those to check.

mod cargo;
mod files;
mod members;
mod modules;
mod walk;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::arguments::Arguments;
use crate::report::Progress;
use crate::{Failure, threads};
pub use cargo::Package;
use cargo::{Manifests, Workspace};
use files::File;

/// What the user has asked for.
pub struct Selection {
    /// It is known if the user has asked for a workspace, and not for paths.
    pub workspace_root: Option<PathBuf>,
    pub warnings: Vec<String>,
    /// The folders of the path dependencies that are not members, and so are not checked.
    pub outsiders: BTreeSet<PathBuf>,
    parts: Vec<Part>,
}

/// A package's whole folder, a folder in that, or a file.
struct Part {
    package: Arc<Package>,
    path: PathBuf,
    /// If not, it is a member that `-p` or `--exclude` leaves out.
    is_chosen: bool,
}

/// Each file once, however many paths or packages lead to it.
pub struct Listing {
    /// Those to check come first, in the order of their packages and paths.
    pub inputs: Vec<Input>,
    /// How many are to be checked.
    pub checked: usize,
    /// How many a manifest excludes.
    pub excluded: usize,
    /// How many are left out as tests, and so are not among the inputs.
    pub test_files: usize,
}

pub struct Input {
    pub path: PathBuf,
    pub package: Arc<Package>,
    /// The first of the package's targets that is seen to use it.
    pub target: Option<usize>,
    /// If not, it is read only for its functions, so that leaving it out changes no other file's findings.
    pub is_checked: bool,
}

impl Selection {
    pub fn new(arguments: &Arguments) -> Result<Self, Failure> {
        match arguments.paths.is_empty() {
            true => Selection::of_workspace(arguments),
            false => Selection::of_paths(arguments),
        }
    }

    /// The members of a workspace. With no manifest, it is that of the current directory.
    fn of_workspace(arguments: &Arguments) -> Result<Self, Failure> {
        let metadata = cargo::metadata(arguments.manifest_path.as_deref()).map_err(|error| {
            let help = "to check files without cargo, name them or their folder: `cargo gml .`";
            format!("cannot read the workspace: {error}\n\nhelp: {help}")
        })?;
        let Workspace { root, members, .. } = Workspace::new(metadata, &arguments.levels)?;
        let mut warnings = Vec::new();
        let chosen = members::chosen(&members, arguments, &mut warnings)?;
        let part = |(package, is_chosen): (Arc<Package>, _)| Part {
            path: package.folder.clone(),
            package,
            is_chosen,
        };
        let parts = Vec::from_iter(members.into_iter().zip(chosen).map(part));
        let needed = parts.iter().filter(|it| it.is_chosen).flat_map(|it| &it.package.dependencies);
        let mut outsiders = BTreeSet::from_iter(needed.map(|folder| real_path(folder)));
        outsiders.retain(|folder| parts.iter().all(|part| part.path != *folder));
        Ok(Selection { workspace_root: Some(root), warnings, outsiders, parts })
    }

    /// These files, and all that are in these folders.
    fn of_paths(arguments: &Arguments) -> Result<Self, Failure> {
        let (mut manifests, mut starts) = (Manifests::new(&arguments.levels), BTreeMap::new());
        for path in &arguments.paths {
            let found = path.canonicalize();
            let mut found =
                found.map_err(|error| format!("cannot read `{}`: {error}", path.display()))?;
            if found.ends_with(cargo::MANIFEST) {
                found.pop();
            }
            // In this order, a workspace's root is met before its members.
            let mut new = BTreeSet::from_iter(walk::package_folders(&found).chain([found.clone()]));
            while !new.is_empty() {
                for start in new {
                    starts.insert(start.clone(), manifests.package_around(&start)?);
                }
                // The search misses a package that is hidden, ignored or behind a link.
                new = manifests
                    .package_folders(&found)
                    .filter(|it| !starts.contains_key(it))
                    .collect();
            }
        }
        let parts =
            starts.into_iter().map(|(path, package)| Part { package, path, is_chosen: true });
        Ok(Selection {
            workspace_root: None,
            warnings: manifests.warnings,
            outsiders: BTreeSet::new(),
            parts: parts.collect(),
        })
    }

    pub fn list(&self, with_tests: bool, progress: &mut Progress) -> Result<Listing, Failure> {
        let (mut inputs, mut excluded, mut tests) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
        let mut done = 0;
        threads::map_in_order(
            &self.parts,
            |_, part| files::of(&part.package, &part.path, with_tests),
            |part, files| {
                for File { path, target, is_for_tests } in files {
                    // A file that is asked for by name is never left out.
                    let is_excluded = path != part.path && part.package.settings.excludes(&path);
                    if part.is_chosen && (is_excluded || is_for_tests) {
                        if is_for_tests { &mut tests } else { &mut excluded }.insert(path.clone());
                    }
                    if !is_for_tests {
                        let is_checked = part.is_chosen && !is_excluded;
                        inputs.push(Input {
                            path,
                            package: part.package.clone(),
                            target,
                            is_checked,
                        });
                    }
                }
                done += 1;
                progress.show("Listing", done, self.parts.len());
                Ok(())
            },
        )?;
        inputs.sort_by_key(|input| !input.is_checked);
        let mut seen = BTreeSet::new();
        inputs.retain(|input| seen.insert(input.path.clone()));
        let checked = inputs.partition_point(|input| input.is_checked);
        for input in &inputs[..checked] {
            excluded.remove(&input.path);
            tests.remove(&input.path);
        }
        Ok(Listing { inputs, checked, excluded: excluded.len(), test_files: tests.len() })
    }
}

/// The one name of a file that has many, through `..` or links.
fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
