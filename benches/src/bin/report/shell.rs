//! Running other programs, and where their files go.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub fn benches() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn scratch() -> PathBuf {
    let directory = benches().join("target/report");
    fs::create_dir_all(&directory).expect("the target directory is writable");
    directory
}

pub fn cargo(directory: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(directory).arg("--quiet").args(arguments);
    command
}

/// What the command prints. It must succeed.
pub fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(output.status.success(), "{command:?}:\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}
