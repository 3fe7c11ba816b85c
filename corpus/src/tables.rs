//! A set's tables: which code is measured, and what is known about it.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde::de::DeserializeOwned;

const REPOSITORIES: &str = "repositories.tsv";

/// The rows of one folder of tables.
pub struct Set {
    pub folder: PathBuf,
    pub repositories: Vec<Repository>,
    pub labels: Vec<Label>,
    pub fixes: Vec<Fix>,
}

#[derive(Deserialize)]
pub struct Repository {
    /// `OWNER/NAME`.
    pub repo: String,
    pub commit: String,
}

/// A verdict on the innermost loop around a line.
#[derive(Deserialize)]
pub struct Label {
    pub repo: String,
    pub path: String,
    pub line_in_loop: usize,
    #[serde(rename = "label")]
    pub verdict: Verdict,
    pub reason: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// A plausible failure makes the loop spin.
    Real,
    /// Only an implausible one does.
    Theoretical,
    Sound,
}

impl Verdict {
    pub fn name(verdict: Option<Self>) -> &'static str {
        match verdict {
            Some(Verdict::Real) => "real",
            Some(Verdict::Theoretical) => "theoretical",
            Some(Verdict::Sound) => "sound",
            None => "unlabelled",
        }
    }
}

/// A commit that fixed a spin.
#[derive(Deserialize)]
pub struct Fix {
    pub repo: String,
    pub fix_commit: String,
    /// This and the function are `old -> new` if the fix changes them.
    path: String,
    function: String,
    pub in_tests: bool,
    pub cause: String,
    /// How it came to be in the table.
    pub chosen: String,
}

/// A function on one side of a fix.
pub struct Site<'fix> {
    pub revision: String,
    pub path: &'fix str,
    pub function: &'fix str,
}

impl Fix {
    /// The function that holds the spin.
    pub fn before(&self) -> Site<'_> {
        let revision = format!("{}^", self.fix_commit);
        Site { revision, path: old_and_new(&self.path).0, function: old_and_new(&self.function).0 }
    }

    /// The function that does its work once it is fixed.
    pub fn after(&self) -> Site<'_> {
        let revision = self.fix_commit.clone();
        Site { revision, path: old_and_new(&self.path).1, function: old_and_new(&self.function).1 }
    }
}

fn old_and_new(cell: &str) -> (&str, &str) {
    cell.split_once(" -> ").unwrap_or((cell, cell))
}

impl Set {
    /// The subfolders that hold tables, by name.
    pub fn folders_in(parent: &Path) -> Result<Vec<PathBuf>> {
        let entries = fs::read_dir(parent)?.map(|entry| Ok(entry?.path()));
        let mut folders = entries.collect::<Result<Vec<_>>>()?;
        folders.retain(|folder| folder.join(REPOSITORIES).is_file());
        folders.sort();
        Ok(folders)
    }

    /// Keeps only the rows of the repositories that [`is_chosen`] accepts.
    pub fn read(folder: &Path, only: &[String]) -> Result<Self> {
        let mut repositories: Vec<Repository> = read(&folder.join(REPOSITORIES))?;
        let mut labels: Vec<Label> = read(&folder.join("findings.tsv"))?;
        let mut fixes: Vec<Fix> = read(&folder.join("spin-fixes.tsv"))?;
        for Label { repo, .. } in &labels {
            let is_pinned = repositories.iter().any(|pinned| pinned.repo == *repo);
            ensure!(is_pinned, "{repo} has a label, but is not in {REPOSITORIES}");
        }
        repositories.retain(|row| is_chosen(&row.repo, only));
        labels.retain(|row| is_chosen(&row.repo, only));
        fixes.retain(|row| is_chosen(&row.repo, only));
        Ok(Set { folder: folder.to_owned(), repositories, labels, fixes })
    }

    pub fn name(&self) -> String {
        self.folder.file_name().unwrap_or(self.folder.as_os_str()).to_string_lossy().into_owned()
    }

    /// Each repository that it needs a clone of, perhaps more than once.
    pub fn repos(&self) -> impl Iterator<Item = &str> {
        let pinned = self.repositories.iter().map(|row| row.repo.as_str());
        pinned.chain(self.fixes.iter().map(|row| row.repo.as_str()))
    }
}

/// Whether a repository's name contains one of these texts, if there are any.
pub fn is_chosen(repo: &str, only: &[String]) -> bool {
    only.is_empty() || only.iter().any(|text| repo.contains(text))
}

/// Reads tab-separated values under a header.
pub fn read<Row: DeserializeOwned>(path: &Path) -> Result<Vec<Row>> {
    let reader = csv::ReaderBuilder::new().delimiter(b'\t').quoting(false).from_path(path);
    let rows = reader.and_then(|mut reader| reader.deserialize().collect());
    rows.with_context(|| format!("cannot read {}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_projects_sets_are_readable_and_share_no_repository() {
        let folders = Set::folders_in(Path::new(crate::CORPUS)).unwrap();
        let sets = Vec::from_iter(folders.iter().map(|folder| Set::read(folder, &[]).unwrap()));
        assert!(sets.iter().any(|set| set.name() == "tuning"));
        for (index, set) in sets.iter().enumerate() {
            let earlier = Vec::from_iter(sets[..index].iter().flat_map(Set::repos));
            assert_eq!(set.repos().find(|repo| earlier.contains(repo)), None);
        }
    }
}
