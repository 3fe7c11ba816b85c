//! Looking through folders, past what is hidden, ignored by git, or built by cargo.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ignore::{DirEntry, Error, Walk, WalkBuilder};

use super::cargo::MANIFEST;
use super::real_path;

/// The folders at or under this path that have a manifest.
pub fn package_folders(path: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let manifests =
        walk(path, |_| true).build().flatten().filter(|entry| entry.file_name() == MANIFEST);
    manifests.filter_map(|entry| Some(entry.path().parent()?.to_owned()))
}

/// The Rust files under this folder, but for those of the packages under it.
///
/// A folder that cannot be read is listed too, so that it is reported as such a file would be.
pub fn rust_files(folder: &Path) -> BTreeSet<PathBuf> {
    rust_files_in(walk(folder, is_no_package).build())
}

/// The same, with those that are ignored.
pub fn all_rust_files(folder: &Path) -> BTreeSet<PathBuf> {
    rust_files_in(walk(folder, is_no_package).standard_filters(false).hidden(true).build())
}

fn is_no_package(folder: &Path) -> bool {
    !folder.join(MANIFEST).is_file()
}

fn rust_files_in(found: Walk) -> BTreeSet<PathBuf> {
    let files = found.filter_map(|entry| match entry {
        Ok(entry) => is_rust_file(entry.path()).then(|| real_path(entry.path())),
        Err(Error::WithPath { path, .. }) => Some(path),
        Err(_) => None,
    });
    files.collect()
}

fn is_rust_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "rs") && path.is_file()
}

fn walk(path: &Path, enters: fn(&Path) -> bool) -> WalkBuilder {
    let is_wanted = move |entry: &DirEntry| {
        let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
        !is_folder || (!is_build_output(entry.path()) && enters(entry.path()))
    };
    // A user's own ignore rules would make the verdict differ from one machine to the next.
    let mut walk = WalkBuilder::new(path);
    walk.git_global(false).filter_entry(is_wanted);
    walk
}

fn is_build_output(folder: &Path) -> bool {
    folder.join("CACHEDIR.TAG").is_file()
        || (folder.ends_with("target") && folder.with_file_name(MANIFEST).is_file())
}
