//! The finder, through its public interface.

mod budget;
mod fixtures;
mod index;
mod rules;

use gml_lint::{File, Report, Workspace, read};

/// A workspace of (package, path, text).
fn workspace(files: &[(&str, &str, &str)]) -> Workspace {
    let file = |&(package, path, text): &(&str, &str, &str)| File {
        tree: read(&syn::parse_file(text).unwrap_or_else(|error| panic!("{path}: {error}")), false),
        package: package.into(),
        path: path.into(),
        waits: Vec::new(),
    };
    Workspace::new(files.iter().map(file).collect())
}

fn examine(text: &str) -> Report {
    workspace(&[("demo", "src/lib.rs", text)]).examine(0)
}
