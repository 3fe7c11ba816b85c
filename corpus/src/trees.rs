//! Copies the Rust files and manifests of a commit out of a clone, once.
//!
//! Nothing else is copied, so no toolchain file or cargo configuration of a clone takes effect.

use std::collections::BTreeSet;
use std::fs;
use std::io::{BufRead, Seek, Write};
use std::path::{Component, Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

const MANIFEST: &str = "Cargo.toml";

pub struct Trees {
    clones: PathBuf,
    cache: PathBuf,
}

/// A file of a commit.
struct Blob {
    path: PathBuf,
    id: String,
}

impl Trees {
    /// Fails unless each of these repositories has a clone, as figures on a part would mislead.
    pub fn new(clones: PathBuf, cache: PathBuf, repos: BTreeSet<&str>) -> Result<Self> {
        ensure!(!repos.is_empty(), "no repository of the tables is chosen");
        let names = repos.into_iter().map(folder_name);
        let missing = Vec::from_iter(names.filter(|name| !clones.join(name).is_dir()));
        ensure!(
            missing.is_empty(),
            "{} has no clone named {}",
            clones.display(),
            missing.join(", ")
        );
        Ok(Trees { clones, cache })
    }

    /// The folder with the whole of a revision.
    pub fn whole(&self, repo: &str, revision: &str) -> Result<PathBuf> {
        self.extract(repo, revision, "whole", |blobs| blobs)
    }

    /// The folder with only the package that holds this file, at its path in the repository.
    pub fn package(&self, repo: &str, revision: &str, file: &str) -> Result<PathBuf> {
        self.extract(repo, revision, &folder_name(file), |mut blobs| {
            let manifests = blobs.iter().filter(|blob| blob.path.ends_with(MANIFEST));
            let packages = BTreeSet::from_iter(manifests.map(|it| it.path.with_file_name("")));
            let package_of = |path: &Path| path.ancestors().find_map(|it| packages.get(it));
            let wanted = package_of(Path::new(file));
            blobs.retain(|blob| package_of(&blob.path) == wanted);
            blobs
        })
    }

    fn extract(
        &self,
        repo: &str,
        revision: &str,
        part: &str,
        choose: impl FnOnce(Vec<Blob>) -> Vec<Blob>,
    ) -> Result<PathBuf> {
        let parent = self.cache.join(folder_name(repo)).join(revision);
        let folder = parent.join(part);
        if !folder.is_dir() {
            let clone = self.clones.join(folder_name(repo));
            let blobs = choose(list(&clone, revision)?);
            fs::create_dir_all(&parent)?;
            // An interrupted run must not leave half a tree for the next to trust.
            let unfinished = tempfile::tempdir_in(&parent)?;
            copy(&clone, &blobs, unfinished.path())?;
            fs::rename(unfinished.keep(), &folder)?;
        }
        Ok(folder)
    }
}

fn folder_name(path: &str) -> String {
    path.replace('/', "+")
}

/// The revision's Rust files and manifests, less symbolic links.
fn list(clone: &Path, revision: &str) -> Result<Vec<Blob>> {
    let listing = git(clone, &["ls-tree", "-r", "-z", revision], Stdio::null())?;
    let listing = String::from_utf8_lossy(&listing);
    let blobs = listing.split('\0').filter_map(|entry| {
        let (head, path) = entry.split_once('\t')?;
        let (mode, id) = head.split_once(" blob ")?;
        let path = PathBuf::from(path);
        let is_source = path.extension().is_some_and(|it| it == "rs") || path.ends_with(MANIFEST);
        let stays_inside = path.components().all(|part| matches!(part, Component::Normal(_)));
        (mode.starts_with("100") && is_source && stays_inside).then(|| Blob { path, id: id.into() })
    });
    Ok(blobs.collect())
}

/// `git archive` would drop the files that a repository marks `export-ignore`.
fn copy(clone: &Path, blobs: &[Blob], folder: &Path) -> Result<()> {
    let mut ids = tempfile::tempfile()?;
    blobs.iter().try_for_each(|blob| writeln!(ids, "{}", blob.id))?;
    ids.rewind()?;
    let output = git(clone, &["cat-file", "--batch=%(objectsize)"], ids.into())?;
    let mut rest = &output[..];
    for blob in blobs {
        let mut size = String::new();
        rest.read_line(&mut size)?;
        let size: usize = size.trim_end().parse().ok().with_context(|| {
            format!("{} lacks the contents of {}", clone.display(), blob.path.display())
        })?;
        let path = folder.join(&blob.path);
        fs::create_dir_all(path.with_file_name(""))?;
        fs::write(path, &rest[..size])?;
        rest = &rest[size + 1..];
    }
    Ok(())
}

fn git(clone: &Path, arguments: &[&str], input: Stdio) -> Result<Vec<u8>> {
    let git_dir = Some(clone.join(".git")).filter(|it| it.exists()).unwrap_or(clone.to_owned());
    let mut command = Command::new("git");
    command.arg("--git-dir").arg(git_dir).args(arguments).stdin(input);
    let output = command.output().context("cannot run git")?;
    let error = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "git fails in {}: {}", clone.display(), error.trim());
    Ok(output.stdout)
}
