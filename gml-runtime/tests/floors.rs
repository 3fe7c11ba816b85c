//! Holds the floors that the crate's front page lists: a module imports only from those below it,
//! and only `frame` may be unsafe.

use std::fs;
use std::path::{Path, PathBuf};

const FLOORS: [&[&str]; 7] = [
    &["data", "finite"],
    &["frame"],
    &["coroutine", "ops"],
    // The monads are a second way to run a body, so they stand beside the consumers.
    &["consumers", "monads"],
    &["computation"],
    &["dialogue"],
    &["expansion"],
];

fn floor(module: &str) -> Option<usize> {
    FLOORS.iter().position(|modules| modules.contains(&module))
}

fn may_import(importer: &str, imported: &str) -> bool {
    let is_apart = imported == "monads" && importer != "expansion";
    importer == imported || (floor(imported) < floor(importer) && !is_apart)
}

fn files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// A file without its comments, whose links may point anywhere.
fn code(file: &Path) -> String {
    let text = fs::read_to_string(file).unwrap();
    text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The name that follows each `prefix`, or all the names if a `{..}` follows it.
fn names_after<'a>(prefix: &str, code: &'a str) -> Vec<&'a str> {
    let names = |rest: &'a str| match rest.strip_prefix('{') {
        Some(group) => words(group.split(';').next().unwrap()).collect::<Vec<_>>(),
        None => words(rest).take(1).collect(),
    };
    code.split(prefix).skip(1).flat_map(names).collect()
}

/// The module that a name at the crate's root is, or is re-exported from.
fn home<'a>(name: &'a str, root: &'a str) -> Option<&'a str> {
    let exports = root.split("pub use ").skip(1).filter_map(|rest| rest.split(';').next());
    let mut homes = exports.filter(|export| words(export).any(|word| word == name));
    floor(name).map(|_| name).or_else(|| words(homes.next()?).next())
}

#[test]
fn each_module_imports_only_from_floors_below() {
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = code(&sources.join("lib.rs"));
    let mut crossings = 0;
    for file in files(&sources).iter().filter(|file| !file.ends_with("src/lib.rs")) {
        let path = file.strip_prefix(&sources).unwrap().with_extension("");
        let module = path.iter().next().unwrap().to_str().unwrap();
        assert!(floor(module).is_some(), "`{module}` has no floor");

        let depth = path.iter().filter(|part| *part != "mod").count();
        let code = code(file).replace(&"super::".repeat(depth), "crate::");
        for imported in names_after("crate::", &code).iter().filter_map(|name| home(name, &root)) {
            assert!(may_import(module, imported), "{} imports `{imported}`", file.display());
            crossings += usize::from(imported != module);
        }
    }
    assert!(crossings > 20, "only {crossings} imports were found");
}

#[test]
fn only_frame_lifts_the_ban_on_unsafe_code() {
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut lints = Vec::new();
    for file in files(&sources) {
        for line in code(&file).lines().filter(|line| line.contains("unsafe_code")) {
            lints.push((file.strip_prefix(&sources).unwrap().to_owned(), line.to_owned()));
        }
    }
    lints.sort();
    let expected =
        [("frame/mod.rs", "#![allow(unsafe_code)]"), ("lib.rs", "#![deny(unsafe_code)]")];
    assert_eq!(lints, expected.map(|(file, line)| (file.into(), line.to_owned())));
}
