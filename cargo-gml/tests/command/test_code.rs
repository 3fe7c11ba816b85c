//! Tests are left out unless they are asked for.

use crate::project::{Project, SPIN, manifest};

#[test]
fn test_functions_and_cfg_test_code() {
    let text = format!(
        "#[tokio::test] {SPIN}#[cfg(test)] mod tests {{ {SPIN} }}\n#[cfg(not(test))] {SPIN}"
    );
    let project = Project::for_check(&[("a.rs", &text)]);
    let lines = |arguments| {
        Vec::from_iter(project.json(arguments).iter().map(|it| it.message.spans[0].line_start))
    };
    assert_eq!(lines(&["a.rs"]), [4]);
    assert_eq!(lines(&["a.rs", "--tests"]), [1, 2, 4]);
}

#[test]
fn test_and_bench_targets() {
    let targets = "[[test]]\nname = \"odd\"\npath = \"checks/odd.rs\"\n\
                   [[bin]]\nname = \"tool\"\npath = \"tests/tool/run.rs\"";
    let project = Project::for_check(&[
        ("Cargo.toml", &(manifest("p") + targets)),
        ("src/lib.rs", "mod tests;"),
        ("src/tests/mod.rs", SPIN),
        ("benches/speed.rs", SPIN),
        ("checks/odd.rs", "mod helper;"),
        ("checks/helper.rs", SPIN),
        ("tests/fixtures/unused.rs", SPIN),
        ("tests/plain.rs", SPIN),
        ("tests/tool/run.rs", SPIN),
    ]);
    for arguments in [&[][..], &["."]] {
        assert_eq!(project.flagged(arguments), ["src/tests/mod.rs", "tests/tool/run.rs"]);
    }
    assert!(project.run(&[]).summary().ends_with("left out 5 test files"));
    assert_eq!(project.flagged(&["--tests"]).len(), 6);
    assert_eq!(project.flagged(&["tests/plain.rs"]), ["tests/plain.rs"]);

    let run = project.run(&["benches"]);
    assert!(run.code == Some(2) && run.stderr.contains("--tests"), "{run:?}");
}

#[test]
fn files_that_only_test_modules_reach() {
    let library = r#"
        #[cfg(test)] pub(crate) mod checks;
        mod net;
        #[cfg(all(test, unix))] #[path = "elsewhere/named.rs"] mod renamed;
        #[cfg(test)] #[cfg_attr(unix, path = "on_unix.rs")] mod platform;
        #[cfg(test)] mod inline { mod r#in; include!("included.rs"); }
        #[cfg(test)] #[path = "both.rs"] mod both_in_tests;
        mod both;
        mod inner;
        cfg_if! { if #[cfg(test)] { mod fake; } else { mod real; } }
    "#;
    let project = Project::for_check(&[
        ("Cargo.toml", &manifest("p")),
        ("src/lib.rs", library),
        ("src/checks.rs", "mod deep;"),
        ("src/net.rs", "#[cfg(test)] mod mock; mod wire;"),
        ("src/elsewhere/named.rs", "mod beside;"),
        ("src/inner.rs", "#![cfg(test)] mod child;"),
    ]);
    let used = ["src/both.rs", "src/mock.rs", "src/net/wire.rs", "src/real.rs"];
    let for_tests = [
        "src/checks/deep/mod.rs",
        "src/elsewhere/beside.rs",
        "src/fake.rs",
        "src/included.rs",
        "src/inline/in.rs",
        "src/inner/child.rs",
        "src/net/mock.rs",
        "src/on_unix.rs",
    ];
    used.iter().chain(&for_tests).for_each(|name| project.write(name, SPIN));
    assert_eq!(project.flagged(&[]), used);
    assert_eq!(project.flagged(&["src/net"]), ["src/net/wire.rs"]);
    assert_eq!(project.flagged(&["--tests"]).len(), used.len() + for_tests.len());

    std::fs::remove_file(project.path().join("Cargo.toml")).unwrap();
    assert_eq!(project.flagged(&["."]), used);
}
