//! The command and the macros say the same of the same files.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use cargo_metadata::CompilerMessage;

use crate::project::{Project, Run, manifest};

const SAMPLES: [(&str, &str); 3] = [
    ("src/lib.rs", include_str!("../samples/lib.rs")),
    ("src/attribute.rs", include_str!("../samples/attribute.rs")),
    ("src/bodies.rs", include_str!("../samples/bodies.rs")),
];

/// A file, the first and last line, column and byte of a place in it, and a headline.
type Said = (String, [usize; 6], String);

fn said(messages: &[CompilerMessage]) -> BTreeSet<Said> {
    let errors = messages.iter().filter_map(|CompilerMessage { message, .. }| {
        let at = message.spans.iter().find(|span| span.is_primary)?;
        let (start, end) = (at.byte_start as usize, at.byte_end as usize);
        let place = [at.line_start, at.column_start, start, at.line_end, at.column_end, end];
        Some((at.file_name.replace('\\', "/"), place, message.message.lines().next()?.to_owned()))
    });
    errors.collect()
}

/// Makes the project a package that depends on gml, and checks it with rustc.
///
/// Each test needs its own `name`. They share a target folder, where cargo would take one's result for another's.
fn compile(project: &Project, name: &str) -> Run {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let gml = format!("gml-lang = {{ path = {repository:?}, default-features = false }}");
    project.write("Cargo.toml", format!("{}[dependencies]\n{gml}", manifest(name)));
    // With the workspace's versions, there is nothing to download.
    project.write("Cargo.lock", std::fs::read(repository.join("Cargo.lock")).unwrap());
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["check", "--offline", "--message-format=json"]).current_dir(project.path());
    cargo.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("agreement"));
    Run::of(cargo.env("CARGO_INCREMENTAL", "0"))
}

#[test]
fn the_same_headlines_come_at_the_same_places() {
    let project = Project::for_check(&SAMPLES);
    // The copy is saved as Windows may save it, so that rustc judges the offsets too.
    let windows = format!("\u{feff}{}", SAMPLES[1].1.replace('\n', "\r\n"));
    project.write("src/windows.rs", &windows);

    let by_macros = said(&compile(&project, "samples").messages());
    let by_command = said(&project.json(&[]));
    assert_eq!(by_command, by_macros);

    let mut marked = BTreeSet::new();
    for (name, text) in SAMPLES.into_iter().chain([("src/windows.rs", &*windows)]) {
        let lines = (1..).zip(text.lines()).filter(|(_, line)| line.ends_with("// refused"));
        marked.extend(lines.map(|(number, _)| (name, number)));
    }
    let refused = by_command.iter().map(|(name, place, _)| (&**name, place[0]));
    assert_eq!(BTreeSet::from_iter(refused), marked);
}

#[test]
fn the_manuals_example_compiles_and_needs_its_comment() {
    let page = include_str!("../../../docs/cargo-gml.md");
    let blocks = page.split("```rust").skip(1).map(|rest| rest.split("```").next().unwrap());
    let code = String::from_iter(blocks);
    let project = Project::new(&[("src/lib.rs", &code)]);
    let compiled = compile(&project, "manual");
    assert_eq!(compiled.code, Some(0), "{compiled:?}");
    assert_eq!(project.run(&["-Dwarnings"]).code, Some(0));

    project.write("src/lib.rs", code.replace("// gml:", "//"));
    assert_eq!(project.run(&["-Dwarnings"]).code, Some(1));
}
