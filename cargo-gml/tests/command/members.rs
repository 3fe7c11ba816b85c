//! The flags and variables that cargo's users expect.

use crate::project::{CLEAN, Project, Run, SPIN, manifest};

fn workspace() -> Project {
    let project = Project::for_check(&[("Cargo.toml", "[workspace]\nmembers = [\"*\"]")]);
    for name in ["app", "net-tcp", "net-udp"] {
        project.write(&format!("{name}/Cargo.toml"), manifest(name));
        project.write(&format!("{name}/src/lib.rs"), SPIN);
    }
    project.write("app/tests/slow.rs", SPIN);
    project
}

#[test]
fn members_are_chosen_as_in_cargo() {
    let project = workspace();
    let id = project.json(&[]).remove(0).package_id.repr;
    let cases: [(&[&str], &str); 8] = [
        (&["-p", "app"], "app"),
        (&["-p", "net-udp@0.1", "--package=app"], "app net-udp"),
        (&["-p", "net-*"], "net-tcp net-udp"),
        (&["-p", &id], "app"),
        (&["-p", "app", "--workspace"], "app net-tcp net-udp"),
        (&["--workspace", "--exclude", "net-tcp"], "app net-udp"),
        (&["-p", "app", "--all-targets"], "app app"),
        (&["--exclude=net-*", "--locked", "--offline", "--keep-going", "--all-features"], "app"),
    ];
    for (arguments, expected) in cases {
        let flagged = project.flagged(arguments);
        let members = flagged.iter().map(|name| name.split('/').next().unwrap());
        assert_eq!(Vec::from_iter(members).join(" "), expected, "{arguments:?}");
    }
    assert_eq!(
        project.run(&["-p", "net-tcp"]).summary(),
        "gml: 1 finding; checked 1 loop in 1 file"
    );
}

#[test]
fn a_member_that_is_not_there_is_named() {
    let project = workspace();
    for (argument, code, words) in [
        ("-pnet-tpc", 2, "did you mean `net-tcp`?"),
        ("-papp@0.10", 2, "app@0.10"),
        ("--exclude=ap", 1, "warning: there is no workspace member `ap`"),
        ("--exclude=*", 2, "no member to check"),
    ] {
        let run = project.run(&[argument]);
        assert!(run.code == Some(code) && run.stderr.contains(words), "{run:?}");
    }
}

#[test]
fn an_empty_colour_variable_is_not_set() {
    let project = Project::for_check(&[("a.rs", SPIN)]);
    let run = |value, arguments| Run::of(project.command(arguments).env("CARGO_TERM_COLOR", value));
    assert_eq!(run("", &["a.rs"]).stdout, project.run(&["a.rs"]).stdout);
    assert!(run("always", &["a.rs"]).stdout.contains('\x1b'));
    assert!(!run("always", &["a.rs", "--color=never"]).stdout.contains('\x1b'));
    let wrong = run("blue", &["a.rs"]);
    assert!(wrong.code == Some(2) && wrong.stderr.contains("CARGO_TERM_COLOR"), "{wrong:?}");
}

#[test]
fn progress_is_wiped_out_and_quiet_leaves_only_findings() {
    let project = Project::for_check(&[("a.rs", CLEAN), ("b.rs", SPIN)]);
    let run =
        |arguments| Run::of(project.command(arguments).env("CARGO_TERM_PROGRESS_WHEN", "always"));
    let shown = run(&["."]);
    let lines = Vec::from_iter(shown.stderr.split_terminator('\r'));
    assert_eq!((lines[0].trim(), lines[lines.len() - 1].trim()), ("Listing 1/1", ""));
    assert_eq!(shown.stdout, project.run(&["."]).stdout);

    let quiet = run(&["a.rs", "-q"]);
    assert_eq!((quiet.code, &*quiet.stdout, &*quiet.stderr), (Some(0), "", ""));
    assert_eq!(run(&[".", "-q", "--message-format=short"]).stdout.lines().count(), 1);
}
