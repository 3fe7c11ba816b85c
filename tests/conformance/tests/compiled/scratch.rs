//! Compiles and runs generated code in a scratch package.
//!
//! A build script would be simpler, but `cargo package` refuses a build-dependency that is not
//! published, and every `cargo check` of the workspace would pay for the programs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Programs per run of rustc, so that its memory does not grow with `GML_SCALE`.
const BATCH: usize = 400;

pub struct Case {
    pub seed: u64,
    /// A Rust expression, on one line.
    pub expression: String,
    /// Its value, as `Debug` prints it.
    pub expected: String,
}

/// Asserts that each expression has its expected value, with this crate's module `prelude` in scope.
pub fn assert_all(prelude: &str, cases: &[Case]) {
    let debug = |case: &Case| format!("format!(\"{{:?}}\", {})", case.expression);
    let printed = evaluate(prelude, prelude, &cases.iter().map(debug).collect::<Vec<_>>());
    for (case, found) in cases.iter().zip(printed) {
        assert_eq!(found, case.expected, "seed {}: {}", case.seed, case.expression);
    }
}

/// The value of each expression, which is a `String` of one line. Each test has its own `name`.
pub fn evaluate(name: &str, prelude: &str, expressions: &[String]) -> Vec<String> {
    let package = create_package(name);
    let mut values = Vec::new();
    for batch in expressions.chunks(BATCH) {
        fs::write(package.join("src/main.rs"), program(prelude, batch)).unwrap();
        values.extend(run(&package).lines().map(str::to_owned));
    }
    assert_eq!(values.len(), expressions.len());
    println!("{} programs were compiled and run", values.len());
    values
}

fn create_package(name: &str) -> PathBuf {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let package = Path::new(env!("CARGO_TARGET_TMPDIR")).join("conformance").join(name);
    let manifest = format!(
        r#"
        [workspace]

        [package]
        name = "generated-{name}"
        edition = "2024"

        [dependencies]
        gml-conformance = {{ path = {here:?} }}

        [profile.dev]
        debug = false
        incremental = false
        "#
    );
    fs::create_dir_all(package.join("src")).unwrap();
    fs::write(package.join("Cargo.toml"), manifest).unwrap();
    // The workspace's versions are the ones under test, and they are already downloaded.
    fs::copy(here.join("../../Cargo.lock"), package.join("Cargo.lock")).unwrap();
    package
}

fn program(prelude: &str, expressions: &[String]) -> String {
    // Generated programs are full of dead code and unused names.
    let mut text = format!("#![allow(warnings)]\nuse gml_conformance::{prelude}::*;\n");
    let mut calls = String::new();
    for (index, expression) in expressions.iter().enumerate() {
        text += &format!("fn case_{index}() -> String {{ {expression} }}\n");
        calls += &format!("println!(\"{{}}\", case_{index}());\n");
    }
    format!("{text}fn main() {{\n{calls}}}\n")
}

fn run(package: &Path) -> String {
    let output = Command::new(env!("CARGO"))
        .args(["run", "--offline", "--quiet", "--message-format=short", "--target-dir=../target"])
        .current_dir(package)
        .output()
        .expect("cargo starts");
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "in {}:\n{errors}", package.display());
    String::from_utf8(output.stdout).unwrap()
}
