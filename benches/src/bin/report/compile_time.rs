//! The crates in `samples`, compiled with gml and with async-stream under the same name.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use crate::page::markdown;
use crate::shell::{benches, cargo, output, scratch};

const ROUNDS: usize = 3;

pub fn table() -> String {
    let gml = format!("package = 'gml-lang', path = '{}'", benches().join("..").display());
    let projects = [
        project("with-gml", &gml),
        project("with-async-stream", "package = 'async-stream', version = '0.3'"),
    ];
    let build = least(&projects, |project| {
        output(&mut cargo(project, &["clean"]));
        timed(project, &["build", "--package", "small"])
    });
    let check = least(&projects, |project| {
        let check = ["check", "--package", "bodies"];
        output(&mut cargo(project, &check));
        output(&mut cargo(project, &["clean", "--package", "bodies"]));
        timed(project, &check)
    });
    let row = |name: &str, [gml, peer]: [f64; 2]| {
        vec![name.into(), format!("{gml:.2}"), format!("{peer:.2}"), format!("{:.2}", gml / peer)]
    };
    let rows = [
        row("clean build of a small crate, CPU", build.map(|seconds| seconds.cpu)),
        row("clean build of a small crate, wall", build.map(|seconds| seconds.wall)),
        row("`cargo check` of 200 bodies, CPU", check.map(|seconds| seconds.cpu)),
    ];
    markdown(&["seconds", "gml", "async-stream", "ratio"], rows)
}

/// Writes a workspace with the packages `small` and `bodies`.
fn project(name: &str, generator: &str) -> PathBuf {
    let root = scratch().join(name);
    let write = |path: &str, text: &str| {
        let path = root.join(path);
        fs::create_dir_all(path.parent().expect("a file is in a directory"))
            .and_then(|()| fs::write(path, text))
            .expect("the target directory is writable");
    };
    write("Cargo.toml", "[workspace]\nmembers = ['small', 'bodies']\nresolver = '3'");
    write("Cargo.lock", include_str!("../../../Cargo.lock"));
    for package in ["small", "bodies"] {
        let manifest = format!(
            "[package]\nname = '{package}'\nedition = '2024'\n\
             [dependencies]\nfutures-core = '0.3'\ngenerator = {{ {generator} }}"
        );
        write(&format!("{package}/Cargo.toml"), &manifest);
    }
    write("small/src/main.rs", include_str!("../../../samples/small.rs"));
    let bodies = include_str!("../../../samples/bodies.rs");
    let copies: String = (0..10).map(|n| format!("pub mod copy_{n} {{\n{bodies}}}\n")).collect();
    write("bodies/src/lib.rs", &copies);
    output(&mut cargo(&root, &["fetch"]));
    root
}

#[derive(Clone, Copy)]
struct Seconds {
    cpu: f64,
    wall: f64,
}

/// The projects take turns, so that a change in the machine's load hits both.
fn least(projects: &[PathBuf; 2], measure: impl Fn(&Path) -> Seconds) -> [Seconds; 2] {
    let mut least = [Seconds { cpu: f64::INFINITY, wall: f64::INFINITY }; 2];
    for _ in 0..ROUNDS {
        for (project, least) in projects.iter().zip(&mut least) {
            let Seconds { cpu, wall } = measure(project);
            *least = Seconds { cpu: cpu.min(least.cpu), wall: wall.min(least.wall) };
        }
    }
    least
}

fn timed(project: &Path, arguments: &[&str]) -> Seconds {
    let (cpu, start) = (cpu_of_children(), Instant::now());
    output(&mut cargo(project, arguments));
    Seconds { cpu: cpu_of_children() - cpu, wall: start.elapsed().as_secs_f64() }
}

/// `cutime` and `cstime` of proc(5), which are in hundredths of a second.
fn cpu_of_children() -> f64 {
    let stat = fs::read_to_string("/proc/self/stat").expect("this is Linux");
    let fields = stat.split(' ').skip(15).take(2);
    fields.map(|field| field.parse::<f64>().expect("a count of ticks") / 100.0).sum()
}
