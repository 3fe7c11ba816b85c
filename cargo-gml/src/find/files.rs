//! A package's files, and which of them are only for tests.
//!
//! Following `mod` from the targets would miss the modules that a macro declares. So every Rust file in
//! the package's folder counts, and `mod` only adds files from elsewhere, and shows which are tests.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::modules::{self, Module};
use super::{Package, real_path, walk};

pub struct File {
    pub path: PathBuf,
    /// The first of the package's targets that is seen to use it.
    pub target: Option<usize>,
}

pub struct Files {
    /// In the order of their paths.
    pub to_check: Vec<File>,
    /// How many are left out as tests.
    pub left_out: usize,
}

impl Files {
    /// The files in this part of a package. A file that is asked for by name is never left out.
    pub fn of(package: &Package, part: &Path, with_tests: bool) -> Self {
        if !part.is_dir() {
            let file = File { path: part.to_owned(), target: None };
            return Files { to_check: vec![file], left_out: 0 };
        }
        // The `#[cfg(test)] mod` that a file hangs on may be outside the part.
        let wanted = (part != package.folder).then(|| walk::rust_files(part));
        let roots = package.targets.iter().map(|target| real_path(target.src_path.as_std_path()));
        let roots: Vec<_> = roots.collect();
        let known = walk::rust_files(&package.folder).into_iter().chain(roots.iter().cloned());
        let graph = Graph::explore(known.chain(wanted.iter().flatten().cloned()).collect());

        let tests = if with_tests { BTreeSet::new() } else { graph.only_in_tests(package, &roots) };
        let mut targets = BTreeMap::new();
        for (index, root) in roots.iter().enumerate() {
            for path in graph.reach([root], |module| !targets.contains_key(&module.path)) {
                targets.entry(path).or_insert(index);
            }
        }
        let is_wanted = |path: &&PathBuf| wanted.as_ref().is_none_or(|it| it.contains(*path));
        let (left_out, to_check): (Vec<_>, Vec<_>) =
            graph.0.keys().filter(is_wanted).partition(|path| tests.contains(path));
        let file = |path: &PathBuf| File { path: path.clone(), target: targets.get(path).copied() };
        Files { to_check: to_check.into_iter().map(file).collect(), left_out: left_out.len() }
    }
}

/// Each file, with the modules that it declares.
struct Graph(BTreeMap<PathBuf, Vec<Module>>);

impl Graph {
    fn explore(mut unread: Vec<PathBuf>) -> Self {
        let mut files = BTreeMap::new();
        while let Some(path) = unread.pop() {
            files.entry(path).or_insert_with_key(|path| {
                let modules = modules::declared_in(path);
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
