//! What cargo knows: a workspace's packages, their targets and their settings.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cargo_metadata::{Error, Metadata, MetadataCommand, PackageId, Target};

use super::real_path;
use crate::settings::{Origin, Setting, Settings};

pub const MANIFEST: &str = "Cargo.toml";

/// A package, or a folder that cargo knows nothing about, which has no id and no targets.
pub struct Package {
    pub name: String,
    pub version: String,
    pub folder: PathBuf,
    /// Its folder as the workspace names it, which may be through a link.
    written_folder: PathBuf,
    pub id: Option<PackageId>,
    pub targets: Vec<Target>,
    /// The folders of its path dependencies, as it names them.
    pub dependencies: Vec<PathBuf>,
    pub settings: Settings,
}

pub struct Workspace {
    pub root: PathBuf,
    /// For the files that are in no member.
    settings: Settings,
    /// In the order of their folders.
    pub members: Vec<Arc<Package>>,
}

/// Reads manifests only: nothing is resolved, fetched, built or written.
pub fn metadata(manifest: Option<&Path>) -> Result<Metadata, String> {
    let mut command = MetadataCommand::new();
    command.no_deps().other_options(["--offline", "--color=never"].map(String::from));
    // Or rustup would download the toolchain that a `rust-toolchain.toml` names.
    command.env("RUSTUP_AUTO_INSTALL", "0");
    if let Some(manifest) = manifest {
        command.manifest_path(manifest);
    }
    command.exec().map_err(|error| match error {
        Error::CargoMetadata { stderr } => stderr.trim().trim_start_matches("error: ").into(),
        other => other.to_string(),
    })
}

impl Workspace {
    /// It is an error if a manifest's settings are wrong.
    pub fn new(metadata: Metadata, flags: &[Setting]) -> Result<Self, String> {
        let root = real_path(metadata.workspace_root.as_std_path());
        let table = &metadata.workspace_metadata;
        let shared = Settings::default().with_metadata(table, Origin::Workspace, &root)?;
        let mut members = Vec::new();
        for package in metadata.packages {
            let written_folder = package.manifest_path.with_file_name("").into_std_path_buf();
            let folder = real_path(&written_folder);
            let own = shared.clone().with_metadata(&package.metadata, Origin::Package, &folder)?;
            let dependencies = package.dependencies.into_iter().filter_map(|it| it.path);
            members.push(Arc::new(Package {
                name: package.name.to_string(),
                version: package.version.to_string(),
                folder,
                written_folder,
                id: Some(package.id),
                targets: package.targets,
                dependencies: dependencies.map(PathBuf::from).collect(),
                settings: own.with_flags(flags),
            }));
        }
        members.sort_by(|a, b| a.folder.cmp(&b.folder));
        Ok(Workspace { root, settings: shared.with_flags(flags), members })
    }
}

impl Package {
    fn unknown(folder: &Path, settings: Settings) -> Arc<Self> {
        Arc::new(Package {
            name: folder.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            version: String::new(),
            folder: folder.to_owned(),
            written_folder: folder.to_owned(),
            id: None,
            targets: Vec::new(),
            dependencies: Vec::new(),
            settings,
        })
    }
}

/// Cargo's answers so far, so that it is run once for a workspace and not once for each member.
#[derive(Default)]
pub struct Manifests<'f> {
    flags: &'f [Setting],
    pub warnings: Vec<String>,
    packages: BTreeMap<PathBuf, Arc<Package>>,
    /// The folders whose manifests cargo refused. It would refuse their members' too.
    refused: Vec<PathBuf>,
}

impl<'f> Manifests<'f> {
    pub fn new(flags: &'f [Setting]) -> Self {
        Manifests { flags, ..Manifests::default() }
    }

    /// The package of the nearest manifest at or above this path. If there is none, the path stands alone.
    pub fn package_around(&mut self, path: &Path) -> Result<Arc<Package>, String> {
        let nearest = path.ancestors().find(|folder| folder.join(MANIFEST).is_file());
        if let Some(folder) = nearest.filter(|folder| !self.packages.contains_key(*folder)) {
            self.load(folder)?;
        }
        let folder = nearest.or(path.parent().filter(|_| !path.is_dir())).unwrap_or(path);
        let unknown = || Package::unknown(folder, Settings::default().with_flags(self.flags));
        Ok(self.packages.entry(folder.to_owned()).or_insert_with(unknown).clone())
    }

    /// The members and path dependencies of every workspace that has been met, if they are named as
    /// being in this folder.
    pub fn package_folders(&self, folder: &Path) -> impl Iterator<Item = PathBuf> {
        let members = self.packages.values().filter(|package| package.id.is_some());
        let named = members.flat_map(|it| it.dependencies.iter().chain([&it.written_folder]));
        let inside = BTreeSet::from_iter(named.filter(move |named| named.starts_with(folder)));
        inside.into_iter().filter_map(|named| named.canonicalize().ok())
    }

    fn load(&mut self, folder: &Path) -> Result<(), String> {
        let manifest = folder.join(MANIFEST);
        let has_settings =
            std::fs::read_to_string(&manifest).is_ok_and(|text| text.contains("metadata.gml"));
        if !has_settings && self.refused.iter().any(|refused| folder.starts_with(refused)) {
            return Ok(());
        }
        match metadata(Some(&manifest)) {
            Ok(metadata) => {
                let Workspace { root, settings, members } = Workspace::new(metadata, self.flags)?;
                self.packages.insert(root.clone(), Package::unknown(&root, settings));
                self.packages.extend(members.into_iter().map(|it| (it.folder.clone(), it)));
            }
            Err(error) => {
                self.refused.push(folder.to_owned());
                self.warnings.extend(has_settings.then(|| {
                    let manifest = manifest.display();
                    format!(
                        "the settings in {manifest} are not used, as cargo cannot read it: {error}"
                    )
                }));
            }
        }
        Ok(())
    }
}
