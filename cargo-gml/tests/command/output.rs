//! Exit codes and formats.

use std::process::Stdio;

use cargo_metadata::diagnostic::DiagnosticLevel;

use crate::project::{CLEAN, Project, SPIN, manifest};

#[test]
fn a_clean_run_is_one_line() {
    let run = Project::for_check(&[("a.rs", CLEAN)]).run(&["a.rs"]);
    assert_eq!((run.code, &*run.stderr), (Some(0), ""));
    assert_eq!(run.stdout, "gml: 0 findings; checked 1 loop in 1 file\n");
}

#[test]
fn a_finding_has_a_snippet_and_help() {
    let project = Project::for_check(&[("a.rs", SPIN)]);
    let run = project.run(&["a.rs"]);
    assert_eq!(run.code, Some(1));
    for part in ["error: ", "--> a.rs:1:32", SPIN, "^^^^^^^^", "= help: ", "`// gml: total`"] {
        assert!(run.stdout.contains(part), "no {part:?} in {}", run.stdout);
    }
    assert_eq!(run.summary(), "gml: 1 finding; checked 1 loop in 1 file");
    assert!(!run.stdout.contains('\x1b'));
    assert!(project.run(&["a.rs", "--color=always"]).stdout.contains('\x1b'));

    let short = project.run(&["a.rs", "--message-format=short"]).stdout;
    assert!(short.starts_with("a.rs:1:32: error: ") && short.lines().count() == 2, "{short}");
}

#[test]
fn what_cannot_run_exits_with_two() {
    let project = Project::for_check(&[]);
    let cases: [(&[&str], &str); 6] = [
        (&[], "`cargo gml .`"),
        (&["."], "no Rust files"),
        (&["absent.rs"], "absent.rs"),
        (&["--manifest-path", "absent/Cargo.toml"], "absent"),
        (&["--manifest-path", "Cargo.toml", "."], "cannot be used with"),
        (&["--message-format=xml"], "xml"),
    ];
    for (arguments, words) in cases {
        let run = project.run(arguments);
        assert!(run.code == Some(2) && run.stderr.contains(words), "{run:?}");
        assert_eq!(run.stdout, "");
    }
}

#[test]
fn json_is_cargos() {
    let project = Project::for_check(&[
        ("Cargo.toml", &manifest("service")),
        ("src/lib.rs", CLEAN),
        ("src/bin/tool/main.rs", "mod part;"),
        ("src/bin/tool/part.rs", SPIN),
    ]);
    let run = project.run(&["--message-format", "json"]);
    assert_eq!(run.code, Some(1));
    assert_eq!(run.stderr, "gml: 1 finding; checked 2 loops in 3 files\n");
    assert!(run.summary().contains("\"success\":false"));

    let [found] = &run.messages()[..] else { panic!("{run:?}") };
    assert!(found.package_id.repr.contains("service"));
    assert_eq!(found.target.name, "tool");
    let message = &found.message;
    assert_eq!((message.level, message.message.lines().count()), (DiagnosticLevel::Error, 1));
    let spans = message.spans.iter();
    let spans =
        spans.map(|it| (it.is_primary, &SPIN[it.byte_start as usize..it.byte_end as usize]));
    assert_eq!(Vec::from_iter(spans), [(true, "continue"), (false, "loop")]);
    let help = message.children.last().unwrap();
    assert!(help.level == DiagnosticLevel::Help && help.message.contains("// gml: total"));
    assert!(project.run(&[]).stdout.starts_with(message.rendered.as_ref().unwrap()));

    let coloured = project.run(&["--message-format=json-diagnostic-rendered-ansi"]).messages();
    assert!(coloured[0].message.rendered.as_ref().unwrap().contains('\x1b'));
}

#[test]
fn findings_come_in_the_order_of_files_and_lines() {
    let in_stream = "fn s() { stream! { loop { if a() { yield 1; } } } }\n";
    let project = Project::for_check(&[]);
    let mut expected = Vec::new();
    for index in 10..60 {
        let name = format!("{index}.rs");
        project.write(&name, [in_stream, SPIN, &CLEAN.repeat(index % 2 * 50)].concat());
        expected.extend([(name.clone(), 1), (name, 2)]);
    }
    let spans = project.json(&["."]).into_iter().map(|mut it| it.message.spans.remove(0));
    assert_eq!(Vec::from_iter(spans.map(|it| (it.file_name, it.line_start))), expected);
}

#[test]
fn a_closed_pipe_changes_nothing_else() {
    // More than a pipe holds, so some write must find it closed.
    let project = Project::for_check(&[("a.rs", &SPIN.repeat(400))]);
    let mut command = project.command(&["a.rs"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(1), &b""[..]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_report_that_cannot_be_written_is_a_failure() {
    let project = Project::for_check(&[("a.rs", CLEAN)]);
    let full = std::fs::File::create("/dev/full").unwrap();
    let run = crate::project::Run::of(project.command(&["a.rs"]).stdout(full));
    assert!(run.code == Some(2) && run.stderr.contains("cannot write"), "{run:?}");
}
