//! Flags and manifest keys.

use crate::project::{CLEAN, Project, REFUSED, SPIN, manifest};

/// Sound, and yet the check refuses it.
const UNPROVEN: &str = "loop { n += 1; if n % 2 == 0 { continue; } sleep(d).await; }";

#[test]
fn unguarded_is_denied_only_where_the_code_has_opted_in() {
    let lines = [
        "async fn plain() { @ }",
        "fn f() { stream! { spawn(async { @ }); } }",
        "fn f() { async_stream::try_stream! { @ } }",
        "fn f() { gml ! { @ } }",
        "#[gml::guarded] async fn f() { @ }",
        "#[cfg_attr(unix, facade::guarded)] #[inline] impl S { async fn f() { @ } }",
        "async fn after() { @ }",
    ];
    let project = Project::new(&[("a.rs", &lines.join("\n").replace('@', UNPROVEN))]);
    let flagged_lines = |flags: &[&str]| {
        let messages = project.json(&[&["a.rs"], flags].concat());
        let mut lines = Vec::from_iter(messages.iter().map(|it| it.message.spans[0].line_start));
        lines.dedup();
        lines
    };
    assert_eq!(flagged_lines(&[]), [3, 4, 5, 6]);
    assert_eq!(flagged_lines(&["-D", "unguarded"]), [1, 2, 3, 4, 5, 6, 7]);
    assert_eq!(flagged_lines(&["-A", "unguarded"]), [0; 0]);

    // Each is also found with no other to draw attention to its file.
    for line in &lines[2..6] {
        project.write("a.rs", line.replace('@', UNPROVEN));
        assert_eq!(flagged_lines(&[]), [1], "{line}");
    }
}

#[test]
fn the_last_flag_wins_and_a_warning_alone_exits_with_zero() {
    let project = Project::new(&[("a.rs", REFUSED)]);
    let cases = [
        ("", Some("error")),
        ("-W unguarded", Some("warning")),
        ("-D unguarded --allow unguarded", None),
        ("-Aunguarded -Wunguarded -Aunguarded -Dskipped-file,unguarded", Some("error")),
        ("-D warnings -W unguarded", Some("error")),
        ("-W unguarded -D warnings -W warnings", Some("warning")),
        ("-W unguarded -A warnings", None),
        ("-A warnings", Some("error")),
        ("-A unguarded -D warnings", None),
        ("-A unguarded -- -W unguarded", Some("warning")),
    ];
    for (flags, level) in cases {
        let arguments = Vec::from_iter(
            ["a.rs", "--message-format=short"].into_iter().chain(flags.split_whitespace()),
        );
        let run = project.run(&arguments);
        let printed = run.stdout.strip_prefix("a.rs:").and_then(|rest| rest.split(": ").nth(1));
        assert_eq!(
            (printed, run.code),
            (level, Some(i32::from(level == Some("error")))),
            "{flags}"
        );
    }
    let run = project.run(&["a.rs", "-Wunguarded"]);
    assert_eq!(run.summary(), "gml: 0 findings, 1 warning; checked 1 loop in 1 file");
    assert!(
        run.stdout.contains("is a warning by `-W unguarded`; see `cargo gml --explain unguarded`")
    );
}

#[test]
fn skipped_code_can_be_denied_or_allowed() {
    let project = Project::new(&[("a.rs", CLEAN), ("b.rs", "{{ template }}")]);
    assert_eq!(project.found(&["."]), ["1 warning skipped-file"]);
    assert_eq!(project.run(&[".", "-Dwarnings"]).code, Some(1));
    let allowed = project.run(&[".", "-Askipped-file"]);
    assert!(allowed.stdout.starts_with("gml: 0") && allowed.summary().ends_with("skipped 1 file"));
}

#[test]
fn a_package_overrides_its_workspace_and_flags_override_both() {
    let root =
        "[workspace]\nmembers = [\"a\", \"b\"]\n[workspace.metadata.gml]\nwarn = [\"unguarded\"]";
    let project = Project::new(&[
        ("Cargo.toml", root),
        ("a/Cargo.toml", &manifest("a")),
        ("a/src/lib.rs", REFUSED),
        ("b/Cargo.toml", &(manifest("b") + "[package.metadata.gml]\ndeny = [\"unguarded\"]")),
        ("b/src/lib.rs", &format!("\n{REFUSED}")),
        ("script.rs", &format!("\n\n{REFUSED}")),
    ]);
    let both = ["1 warning unguarded", "2 error unguarded"];
    assert_eq!(project.found(&[]), both);
    assert_eq!(project.found(&["a/src/lib.rs", "b"]), both);
    assert_eq!(project.found(&["script.rs"]), ["3 warning unguarded"]);
    assert_eq!(project.found(&["-Aunguarded"]), [""; 0]);
    assert!(
        project.run(&[]).stdout.contains("`deny = [\"unguarded\"]` in `[package.metadata.gml]`")
    );
}

#[test]
fn excluded_files_are_counted_and_can_still_be_named() {
    let root =
        "[workspace]\nmembers = [\"p\"]\n[workspace.metadata.gml]\nexclude = [\"./p/examples\"]";
    let own = "[package.metadata.gml]\nexclude = [\"*_pb.rs\", \"src/old/**\", \"!kept_pb.rs\"]";
    let project =
        Project::for_check(&[("Cargo.toml", root), ("p/Cargo.toml", &(manifest("p") + own))]);
    for name in ["examples/a", "src/lib", "src/kept_pb", "src/net/a_pb", "src/old/deep/a"] {
        project.write(&format!("p/{name}.rs"), SPIN);
    }
    project.write("p/src/broken_pb.rs", "{{ template");
    for arguments in [&[][..], &["."]] {
        assert_eq!(project.flagged(arguments), ["p/src/kept_pb.rs", "p/src/lib.rs"]);
        assert!(project.run(arguments).summary().ends_with("in 2 files; excluded 4 files"));
    }
    assert_eq!(project.flagged(&["p/examples/a.rs"]), ["p/examples/a.rs"]);
    let run = project.run(&["p/examples"]);
    assert!(run.code == Some(2) && run.stderr.contains("excludes 1 file"), "{run:?}");
}

#[test]
fn a_wrong_setting_is_an_error_that_says_what_is_meant() {
    let project = Project::new(&[("src/lib.rs", CLEAN)]);
    let cases = [
        ("alow = []", "no key `alow`: did you mean `allow`?"),
        ("deny = [\"skipped_file\"]", "no rule `skipped_file`: did you mean `skipped-file`?"),
        ("deny = [\"unused\"]", "did you mean `unused-allow`?"),
        ("warn = \"unguarded\"", "as `warn = [\"unguarded\"]`"),
        ("allow = [\"unguarded\"]\ndeny = [\"unguarded\"]", "both `allow` and `deny`"),
        ("exclude = [\"src/[a\"]", "src/[a"),
        ("waits = [\"rest()\"]", "`rest()` is not a name"),
    ];
    for (index, (table, words)) in cases.into_iter().enumerate() {
        project.write("Cargo.toml", manifest("p") + "[package.metadata.gml]\n" + table);
        let run = project.run([&[][..], &["src"]][index % 2]);
        assert!(run.code == Some(2) && run.stderr.contains(words), "{run:?}");
        assert!(run.stderr.contains("Cargo.toml"), "{run:?}");
    }
    for flag in ["-D", "--explain"] {
        let run = project.run(&[flag, "ungarded"]);
        assert!(run.code == Some(2) && run.stderr.contains("did you mean `unguarded`?"), "{run:?}");
    }
}

#[test]
fn settings_that_cargo_cannot_read_are_not_dropped_in_silence() {
    let broken = "[package.metadata.gml]\nallow = [\"unguarded\"]";
    let run = Project::new(&[("Cargo.toml", broken), ("a.rs", REFUSED)]).run(&["."]);
    assert!(run.code == Some(1) && run.stderr.contains("Cargo.toml are not used"), "{run:?}");
}

#[test]
fn the_manuals_settings_are_valid() {
    let page = include_str!("../../../docs/cargo-gml.md");
    let tables = page.split("```toml").skip(1).map(|rest| rest.split("```").next().unwrap());
    let project = Project::new(&[("src/lib.rs", &format!("// gml: total\n{CLEAN}"))]);
    let found = tables.map(|table| {
        project.write("Cargo.toml", manifest("p") + table);
        project.found(&[])
    });
    assert_eq!(Vec::from_iter(found), [["1 error unused-allow"]; 2]);
}

#[test]
fn what_a_build_only_warns_of_is_a_warning_where_the_code_has_opted_in() {
    let function = "async fn f() { loop { token.cancelled().await; } }\n";
    let text =
        format!("{function}#[gml::guarded] {function}// gml: total\n#[gml::guarded] {function}");
    let project = Project::for_check(&[("a.rs", &text)]);
    assert_eq!(project.found(&["a.rs"]), ["2 warning unguarded"]);
    assert_eq!(project.found(&["a.rs", "-Dwarnings"]), ["2 error unguarded"]);
    assert_eq!(project.found(&["a.rs", "-Aunguarded"]), [""; 0]);
}
