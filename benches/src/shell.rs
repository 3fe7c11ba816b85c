//! Running other programs, and where their files go.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, thread};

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
    // `cargo clean` must not reach a target directory that other projects share.
    command.env("CARGO_TARGET_DIR", directory.join("target"));
    // Cargo would build gml, a path dependency here, incrementally. A published crate never is.
    command.env("CARGO_INCREMENTAL", "0");
    command
}

/// What the command prints. It must succeed.
pub fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(output.status.success(), "{command:?}:\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}

pub fn machine() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let model = model.map_or("unknown processor", |(_, model)| model);
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let rustc = output(Command::new("rustc").arg("--version"));
    format!("{model} ({}), {cores} cores, {rustc}", std::env::consts::ARCH)
}
