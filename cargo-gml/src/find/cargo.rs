//! What cargo knows: a workspace's packages, and their targets.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_metadata::{Error, MetadataCommand, PackageId, Target};

use super::real_path;

pub const MANIFEST: &str = "Cargo.toml";

/// A package, or a folder that cargo knows nothing about, which has no id and no targets.
pub struct Package {
    pub folder: PathBuf,
    pub id: Option<PackageId>,
    pub targets: Vec<Target>,
}

pub struct Workspace {
    pub root: PathBuf,
    /// In the order of their folders.
    pub members: Vec<Package>,
}

impl Workspace {
    /// Reads manifests only: nothing is resolved, fetched, built or written.
    pub fn load(manifest: Option<&Path>) -> Result<Self, String> {
        let mut command = MetadataCommand::new();
        command.no_deps().other_options(["--offline", "--color=never"].map(String::from));
        // Or rustup would download the toolchain that a `rust-toolchain.toml` names.
        command.env("RUSTUP_AUTO_INSTALL", "0");
        if let Some(manifest) = manifest {
            command.manifest_path(manifest);
        }
        let metadata = command.exec().map_err(|error| match error {
            Error::CargoMetadata { stderr } => stderr.trim().trim_start_matches("error: ").into(),
            other => other.to_string(),
        })?;
        let members = metadata.packages.into_iter().map(|package| Package {
            folder: real_path(package.manifest_path.with_file_name("").as_std_path()),
            id: Some(package.id),
            targets: package.targets,
        });
        let mut members: Vec<_> = members.collect();
        members.sort_by(|a, b| a.folder.cmp(&b.folder));
        Ok(Workspace { root: real_path(metadata.workspace_root.as_std_path()), members })
    }
}

/// Cargo's answers so far, so that it is run once for a workspace and not once for each member.
#[derive(Default)]
pub struct Manifests {
    packages: BTreeMap<PathBuf, Rc<Package>>,
    /// The folders whose manifests cargo refused. It would refuse their members' too.
    refused: Vec<PathBuf>,
}

impl Manifests {
    /// The package of the nearest manifest at or above this path. If there is none, the path stands alone.
    pub fn package_around(&mut self, path: &Path) -> Rc<Package> {
        let nearest = path.ancestors().find(|folder| folder.join(MANIFEST).is_file());
        if let Some(folder) = nearest
            && !self.packages.contains_key(folder)
            && !self.refused.iter().any(|refused| folder.starts_with(refused))
        {
            match Workspace::load(Some(&folder.join(MANIFEST))) {
                Ok(Workspace { members, .. }) => {
                    let members = members.into_iter();
                    self.packages.extend(members.map(|it| (it.folder.clone(), Rc::new(it))));
                }
                Err(_) => self.refused.push(folder.to_owned()),
            }
        }
        let folder = nearest.unwrap_or(path);
        let unknown = || Package { folder: folder.to_owned(), id: None, targets: Vec::new() };
        self.packages.entry(folder.to_owned()).or_insert_with(|| Rc::new(unknown())).clone()
    }
}
