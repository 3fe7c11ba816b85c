//! The crates in `samples`, compiled with gml and with async-stream under the same name.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use crate::page::markdown;
use gml_benches::shell::{benches, cargo, output, scratch};

const ROUNDS: usize = 3;

/// What is measured, and the seconds with gml and with async-stream.
pub type Row = (&'static str, [f64; 2]);

pub fn measure() -> Vec<Row> {
    let gml = format!("package = 'gml-lang', path = '{}'", benches().join("..").display());
    let projects = [
        project("with-gml", &gml),
        project("with-async-stream", "package = 'async-stream', version = '0.3'"),
    ];
    let build = |package| {
        least(&projects, |project| {
            output(&mut cargo(project, &["clean"]));
            timed(project, &["build", "--package", package])
        })
    };
    let (with_tokio, alone) = (build("service"), build("small"));
    let check = least(&projects, |project| {
        let check = ["check", "--package", "bodies"];
        output(&mut cargo(project, &check));
        output(&mut cargo(project, &["clean", "--package", "bodies"]));
        timed(project, &check)
    });
    vec![
        ("clean build with tokio's macros, CPU", with_tokio.map(|seconds| seconds.cpu)),
        ("clean build with tokio's macros, wall", with_tokio.map(|seconds| seconds.wall)),
        ("clean build without tokio, CPU", alone.map(|seconds| seconds.cpu)),
        ("clean build without tokio, wall", alone.map(|seconds| seconds.wall)),
        ("`cargo check` of 200 bodies, CPU", check.map(|seconds| seconds.cpu)),
    ]
}

pub fn table(rows: &[Row]) -> String {
    let cells = |&(name, [gml, peer]): &Row| {
        vec![name.into(), format!("{gml:.2}"), format!("{peer:.2}"), format!("{:.2}", gml / peer)]
    };
    markdown(&["seconds", "gml", "async-stream", "ratio"], rows.iter().map(cells))
}

/// Writes a workspace with the packages `service`, `small` and `bodies`.
fn project(name: &str, generator: &str) -> PathBuf {
    let root = scratch().join(name);
    let write = |path: &str, text: &str| {
        let path = root.join(path);
        fs::create_dir_all(path.parent().expect("a file is in a directory"))
            .and_then(|()| fs::write(path, text))
            .expect("the target directory is writable");
    };
    write("Cargo.toml", "[workspace]\nmembers = ['service', 'small', 'bodies']\nresolver = '3'");
    write("Cargo.lock", include_str!("../../../Cargo.lock"));
    let tokio = "tokio = { version = '1', features = ['macros', 'rt'] }";
    for (package, more) in [("service", tokio), ("small", ""), ("bodies", "")] {
        let manifest = format!(
            "[package]\nname = '{package}'\nedition = '2024'\n\
             [dependencies]\nfutures-core = '0.3'\ngenerator = {{ {generator} }}\n{more}"
        );
        write(&format!("{package}/Cargo.toml"), &manifest);
    }
    write("service/src/main.rs", include_str!("../../../samples/service.rs"));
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
