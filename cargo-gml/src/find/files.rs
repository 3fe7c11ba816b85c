//! A package's files, and which of them are only for tests.
//!
//! Following `mod` from the targets would miss the modules that a macro declares. So every Rust file in
//! the package's folder counts, and `mod` only adds files from elsewhere, and shows which are tests.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::modules::{self, Declarations, Module};
use super::{Package, real_path, walk};

pub struct File {
    pub path: PathBuf,
    /// The first of the package's targets that is seen to use it.
    pub target: Option<usize>,
    /// Whether it is left out as a test.
    pub is_for_tests: bool,
}

/// The files in this part of a package, and those that they bring in, in the order of their paths.
pub fn of(package: &Package, part: &Path, with_tests: bool) -> Vec<File> {
    if !part.is_dir() {
        return vec![File { path: part.to_owned(), target: None, is_for_tests: false }];
    }
    let written_roots = package.targets.iter().map(|target| target.src_path.as_std_path());
    let roots = Vec::from_iter(written_roots.clone().map(real_path));
    // The `#[cfg(test)] mod` that a file hangs on may be outside the part.
    let mut in_part = walk::rust_files(part);
    let mut known = Vec::from_iter(in_part.iter().chain(&roots).cloned());
    if part != package.folder {
        known.extend(walk::rust_files(&package.folder));
    }
    let graph = Graph::explore(known);

    // The search misses a file that is hidden, ignored or behind a link.
    let modules = graph.0.values().flatten().map(|it| (it.written_path.as_path(), &it.path));
    let others = graph.0.keys().map(|path| (path.as_path(), path));
    for (written, path) in written_roots.zip(&roots).chain(modules).chain(others) {
        if part == package.folder || written.starts_with(part) {
            in_part.insert(path.clone());
        }
    }

    let tests = if with_tests { BTreeSet::new() } else { graph.only_in_tests(package, &roots) };
    let mut targets = BTreeMap::new();
    for (index, root) in roots.iter().enumerate() {
        for path in graph.reach([root], |module| !targets.contains_key(&module.path)) {
            targets.entry(path).or_insert(index);
        }
    }
    let file = |path: &PathBuf| File {
        path: path.clone(),
        target: targets.get(path).copied(),
        is_for_tests: tests.contains(path),
    };
    graph.reach(&in_part, |_| true).into_iter().map(file).collect()
}

/// Each file, with the modules that it declares.
struct Graph(BTreeMap<PathBuf, Vec<Module>>);

impl Graph {
    fn explore(mut unread: Vec<PathBuf>) -> Self {
        let (mut files, mut searched) = (BTreeMap::new(), BTreeSet::new());
        while let Some(path) = unread.pop() {
            files.entry(path).or_insert_with_key(|path| {
                let Declarations { modules, open_folders } = modules::declared_in(path);
                for folder in open_folders.into_iter().filter(|it| searched.insert(it.clone())) {
                    unread.extend(walk::all_rust_files(&folder));
                }
                unread.extend(modules.iter().map(|module| module.path.clone()));
                modules
            });
        }
        Graph(files)
    }

    /// The files that tests lead to, less those that anything else leads to.
    fn only_in_tests<'g>(
        &'g self,
        package: &Package,
        roots: &'g [PathBuf],
    ) -> BTreeSet<&'g PathBuf> {
        let roots_of = |tests: bool| {
            let targets = package.targets.iter().zip(roots);
            let targets = targets.filter(move |(it, _)| (it.is_test() || it.is_bench()) == tests);
            targets.map(|(_, root)| root)
        };
        let in_test_folders = self.0.keys().filter(|path| is_in_test_folder(package, path));
        let test_modules = self.0.values().flatten().filter(|module| module.is_for_tests);
        let test_roots = roots_of(true).chain(in_test_folders);
        let tested = self.reach(test_roots.chain(test_modules.map(|it| &it.path)), |_| true);

        let others = self.0.keys().filter(|path| !tested.contains(path));
        let used = self.reach(roots_of(false).chain(others), |module| !module.is_for_tests);
        &tested - &used
    }

    /// These files, and those that they lead to through the modules that are followed.
    fn reach<'g>(
        &'g self,
        starts: impl IntoIterator<Item = &'g PathBuf>,
        follows: impl Fn(&Module) -> bool,
    ) -> BTreeSet<&'g PathBuf> {
        let (mut reached, mut next) = (BTreeSet::new(), Vec::from_iter(starts));
        while let Some(path) = next.pop() {
            if reached.insert(path) {
                next.extend(self.0[path].iter().filter(|it| follows(it)).map(|it| &it.path));
            }
        }
        reached
    }
}

/// This finds what no target names, such as fixtures, and the tests of a folder with no manifest.
fn is_in_test_folder(package: &Package, path: &Path) -> bool {
    let inside = path.strip_prefix(&package.folder);
    inside.is_ok_and(|inside| inside.iter().any(|name| name == "tests" || name == "benches"))
}
