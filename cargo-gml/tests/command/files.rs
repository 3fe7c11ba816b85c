//! Which files are checked.

use std::path::Path;

use crate::project::{CLEAN, Project, Run, SPIN, manifest};

fn workspace() -> Project {
    Project::for_check(&[
        ("Cargo.toml", "[workspace]\nmembers = [\"b\", \"a\"]\nexclude = [\"apart\"]\n"),
        ("a/Cargo.toml", &(manifest("a") + "[dependencies]\nabsent = { path = \"../absent\" }")),
        ("a/build.rs", "compile_error!(\"must not be built\");"),
        ("a/src/lib.rs", SPIN),
        ("a/target/debug/out.rs", SPIN),
        ("absent/Cargo.toml", &manifest("absent")),
        ("absent/src/lib.rs", CLEAN),
        ("b/Cargo.toml", &(manifest("b") + "[dependencies]\ntokio = \"1\"")),
        ("b/src/main.rs", SPIN),
        ("b/examples/demo.rs", SPIN),
        ("apart/Cargo.toml", &manifest("apart")),
        ("apart/src/lib.rs", SPIN),
    ])
}

const MEMBERS: [&str; 3] = ["a/src/lib.rs", "b/examples/demo.rs", "b/src/main.rs"];

#[test]
fn a_workspace_is_its_members_and_is_left_untouched() {
    let project = workspace();
    assert_eq!(project.flagged(&[]), MEMBERS);
    assert!(!project.path().join("Cargo.lock").exists());
    assert!(!project.path().join("target").exists());
}

#[test]
fn a_workspace_is_found_from_inside_and_by_its_manifest() {
    let (project, elsewhere) = (workspace(), Project::for_check(&[]));
    let inside =
        |arguments| Run::of(project.command(arguments).current_dir(project.path().join("a")));
    let json = inside(&["--message-format=json"]).messages();
    assert_eq!(Path::new(&json[0].message.spans[0].file_name), Path::new("a/src/lib.rs"));
    let short = inside(&["--message-format=short"]);
    assert!(short.stdout.starts_with("src") && short.summary().contains("3 findings"), "{short:?}");

    let manifest = project.path().join("Cargo.toml");
    assert_eq!(elsewhere.flagged(&["--manifest-path", manifest.to_str().unwrap()]), MEMBERS);
}

#[test]
fn cargo_runs_it_as_a_subcommand() {
    let project = workspace();
    let binary = Path::new(env!("CARGO_BIN_EXE_cargo-gml"));
    let mut cargo = std::process::Command::new(env!("CARGO"));
    // An empty home keeps an installed copy out of it.
    cargo.env("CARGO_HOME", project.path().join(".home"));
    let path = std::env::var_os("PATH").unwrap();
    let folders = [binary.parent().unwrap().to_owned()].into_iter();
    cargo.env("PATH", std::env::join_paths(folders.chain(std::env::split_paths(&path))).unwrap());
    cargo.arg("gml").args(project.command(&["--color=never"]).get_args());
    let run = Run::of(cargo.current_dir(project.path()));
    assert_eq!((run.code, run.stdout), (Some(1), project.run(&[]).stdout));
}

#[test]
fn paths_take_all_that_is_under_them_once() {
    let project = workspace();
    assert_eq!(project.flagged(&["."]), [MEMBERS[0], "apart/src/lib.rs", MEMBERS[1], MEMBERS[2]]);
    assert_eq!(project.flagged(&["b/src"]), ["b/src/main.rs"]);
    assert_eq!(project.flagged(&["b/Cargo.toml"]), MEMBERS[1..]);
    assert_eq!(project.flagged(&["b/src/main.rs", "./b", "a/../b/src", "a"]), MEMBERS);
}

#[test]
fn paths_need_no_working_manifest() {
    let project =
        Project::for_check(&[("one.rs", SPIN), ("sub/two.rs", SPIN), ("notes.txt", SPIN)]);
    assert_eq!(project.flagged(&["."]), ["one.rs", "sub/two.rs"]);
    project.write("Cargo.toml", "not a manifest");
    assert_eq!(project.flagged(&["."]), ["one.rs", "sub/two.rs"]);
}

#[test]
fn ignored_and_outside_files_count_if_they_are_modules() {
    let library = "mod made; #[path = \"../../shared.rs\"] mod shared; declare!(by_macro);";
    let project = Project::for_check(&[
        (".git/HEAD", ""),
        (".gitignore", "made.rs\nscratch.rs\n"),
        ("shared.rs", SPIN),
        ("p/Cargo.toml", &manifest("p")),
        ("p/src/lib.rs", library),
        ("p/src/by_macro.rs", SPIN),
        ("p/src/made.rs", SPIN),
        ("p/src/scratch.rs", SPIN),
    ]);
    assert_eq!(project.flagged(&["p"]), ["p/src/by_macro.rs", "p/src/made.rs", "shared.rs"]);
}

#[cfg(unix)]
#[test]
fn cycles_of_links_and_modules_end() {
    let project =
        Project::for_check(&[("a.rs", &format!("#[path = \"again/a.rs\"] mod a; {SPIN}"))]);
    std::os::unix::fs::symlink(".", project.path().join("again")).unwrap();
    std::os::unix::fs::symlink("a.rs", project.path().join("b.rs")).unwrap();
    assert_eq!(project.flagged(&["."]), ["a.rs"]);
}

#[test]
fn a_folder_has_its_ignored_members_roots_and_modules() {
    let project = Project::for_check(&[
        (".git/HEAD", ""),
        (".ignore", "listed\n"),
        (".gitignore", "main.rs\nmade*\n"),
        ("Cargo.toml", "[workspace]\nmembers = [\"crates/*\", \".hidden\"]"),
        (".hidden/Cargo.toml", &manifest("hidden")),
        (".hidden/src/lib.rs", SPIN),
        ("crates/listed/Cargo.toml", &manifest("listed")),
        ("crates/listed/src/lib.rs", SPIN),
        ("crates/p/Cargo.toml", &manifest("p")),
        ("crates/p/src/lib.rs", "mod made; mod net;"),
        ("crates/p/src/made.rs", SPIN),
        ("crates/p/src/main.rs", SPIN),
        ("crates/p/src/net.rs", "mod made_too;"),
        ("crates/p/src/net/made_too.rs", SPIN),
    ]);
    let all = [
        ".hidden/src/lib.rs",
        "crates/listed/src/lib.rs",
        "crates/p/src/made.rs",
        "crates/p/src/main.rs",
        "crates/p/src/net/made_too.rs",
    ];
    assert_eq!(project.flagged(&[]), all);
    assert_eq!(project.flagged(&["."]), all);
    assert_eq!(project.flagged(&["crates"]), all[1..]);
    assert_eq!(project.flagged(&["crates/p/src"]), all[2..]);
    assert_eq!(project.flagged(&["crates/p/src/net"]), all[4..]);
}

#[test]
fn an_ignored_file_counts_if_a_macro_may_declare_it() {
    let library = "macro_rules! declare { ($name:ident) => { mod $name; } } declare!(made);";
    let project = Project::for_check(&[
        (".git/HEAD", ""),
        (".gitignore", "made.rs\nscratch.rs\n"),
        ("Cargo.toml", &manifest("p")),
        ("src/lib.rs", library),
        ("src/made.rs", SPIN),
        ("scratch.rs", SPIN),
    ]);
    assert_eq!(project.flagged(&[]), ["src/made.rs"]);
    assert_eq!(project.flagged(&["src"]), ["src/made.rs"]);
}

#[cfg(unix)]
#[test]
fn a_folder_has_the_members_and_modules_behind_its_links() {
    let project = Project::for_check(&[
        ("w/Cargo.toml", &(manifest("w") + "[workspace]\nmembers = [\"linked\"]")),
        ("w/src/lib.rs", "mod net; mod single;"),
        ("x/member/Cargo.toml", &manifest("member")),
        ("x/member/src/lib.rs", SPIN),
        ("x/net/mod.rs", "mod wire;"),
        ("x/net/wire.rs", SPIN),
        ("x/single.rs", SPIN),
    ]);
    let links = [("member", "linked"), ("net", "src/net"), ("single.rs", "src/single.rs")];
    for (real, link) in links {
        let (real, link) =
            (project.path().join("x").join(real), project.path().join("w").join(link));
        std::os::unix::fs::symlink(real, link).unwrap();
    }
    let all = ["x/net/wire.rs", "x/single.rs", "x/member/src/lib.rs"];
    assert_eq!(project.flagged(&["w"]), all);
    assert_eq!(project.flagged(&["w/src"]), all[..2]);
}

#[test]
fn a_path_dependency_that_is_no_member_is_checked_or_named() {
    let needs = |name: &str| format!("[dependencies]\n{name} = {{ path = \"{name}\" }}");
    let project = Project::for_check(&[
        (".ignore", "near\nfar\n"),
        ("Cargo.toml", &(manifest("p") + &needs("near"))),
        ("src/lib.rs", CLEAN),
        ("near/Cargo.toml", &(manifest("near") + &needs("far"))),
        ("near/src/lib.rs", SPIN),
        ("near/far/Cargo.toml", &manifest("far")),
        ("near/far/src/lib.rs", SPIN),
    ]);
    assert_eq!(project.flagged(&["."]), ["near/src/lib.rs", "near/far/src/lib.rs"]);
    assert!(project.run(&[]).summary().ends_with("path dependencies that are not members: near"));
}
