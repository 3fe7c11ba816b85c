//! The formats for CI, and text that stays text in all of them.

use serde_json::{Value, json};

use crate::project::{CLEAN, Project, Run, SPIN, manifest};

/// A repository whose workspace is in a folder, and a run in that folder.
fn run_in_repository(format: &str) -> Run {
    let project = Project::for_check(&[
        (".git/HEAD", ""),
        ("rust/Cargo.toml", &manifest("p")),
        ("rust/src/lib.rs", &format!("// gml: total\n{CLEAN}")),
        ("rust/src/a, 50%.rs", &format!("/* é */ {SPIN}")),
    ]);
    let mut command = project.command(&["--message-format", format]);
    Run::of(command.current_dir(project.path().join("rust")))
}

#[test]
fn github_gets_one_annotation_for_each() {
    let run = run_in_repository("github");
    let [error, warning, summary] = Vec::from_iter(run.stdout.lines())[..] else {
        panic!("{run:?}")
    };
    let start = "::error file=rust/src/a%2C 50%25.rs,line=1,endLine=1,col=40,endColumn=48,\
                 title=gml%3A unguarded::unguarded loop: ";
    assert!(error.starts_with(start) && error.contains("%0Ahelp: "), "{error}");
    assert!(warning.starts_with("::warning file=rust/src/lib.rs,line=1,"), "{warning}");
    assert!(summary.starts_with("gml: 1 finding, 1 warning") && run.code == Some(1));
}

#[test]
fn sarif_has_one_result_for_each() {
    let run = run_in_repository("sarif");
    assert!(run.code == Some(1) && run.stderr.starts_with("gml: 1 finding"), "{run:?}");
    let log: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(log["version"], "2.1.0");
    let run = &log["runs"][0];
    let [error, warning] = &run["results"].as_array().unwrap()[..] else { panic!("{log}") };
    for (result, rule, level) in
        [(error, "unguarded", "error"), (warning, "unused-allow", "warning")]
    {
        let index = result["ruleIndex"].as_u64().unwrap() as usize;
        assert_eq!(run["tool"]["driver"]["rules"][index]["id"], rule);
        assert_eq!((&result["ruleId"], &result["level"]), (&json!(rule), &json!(level)));
    }
    let place = json!({
        "artifactLocation": { "uri": "rust/src/a%2C%2050%25.rs", "uriBaseId": "%SRCROOT%" },
        "region": { "startLine": 1, "startColumn": 40, "endLine": 1, "endColumn": 48 },
    });
    assert_eq!(error["locations"], json!([{ "physicalLocation": place }]));
    assert_eq!(error["relatedLocations"][0]["message"]["text"], "in this loop");
    let root = run["originalUriBaseIds"]["%SRCROOT%"]["uri"].as_str().unwrap();
    assert!(root.starts_with("file:///") && root.ends_with('/'), "{root}");
}

#[test]
fn the_kinds_of_json_combine_as_in_cargo() {
    let project = Project::for_check(&[("a.rs", SPIN)]);
    let run = |format| project.run(&["a.rs", "--message-format", format]);
    let rendered = run("json-render-diagnostics");
    assert_eq!((rendered.code, rendered.messages().len()), (Some(1), 0));
    assert_eq!(rendered.stderr, run("human").stdout);
    assert_eq!(run("json-render-diagnostics,json-diagnostic-short").stderr, run("short").stdout);

    let short = run("json,json-diagnostic-short").messages().remove(0).message.rendered.unwrap();
    assert!(
        run("short").stdout.starts_with(&short) && short.ends_with(" [unguarded]\n"),
        "{short}"
    );
    assert_eq!(run("json,sarif").code, Some(2));
}

#[cfg(unix)]
#[test]
fn names_and_source_text_cannot_act_on_a_terminal() {
    let name = "a\x1b[2J\u{9b}\n::error::\u{202e}.rs";
    let text =
        format!("/* \u{9b}2J \x1b]0;title\x07 \x7f \r */ {SPIN}// gml: allow(\u{9b}\x1b)\n{CLEAN}");
    let project = Project::for_check(&[(name, &text), (&format!("b{name}"), "\0")]);
    let is_text = |output: &str| {
        output.chars().all(|it| it == '\n' || !(it.is_control() || it == '\u{202e}'))
            && !output.contains("\n::error::")
    };
    for format in ["human", "short", "json", "json-render-diagnostics", "github", "sarif"] {
        let run = project.run(&[".", "--message-format", format]);
        assert!(run.code == Some(1) && is_text(&run.stdout) && is_text(&run.stderr), "{run:?}");
    }
    // With colour, nothing strips escapes on the way out.
    let coloured = project.run(&[".", "--color=always"]).stdout;
    assert!(
        !["\x1b[2J", "\x1b]", "\u{9b}"].iter().any(|raw| coloured.contains(raw)),
        "{coloured:?}"
    );
    let absent = project.run(&["--color=always", "absent\x1b[2J"]).stderr;
    assert!(absent.contains("absent\\u{1b}[2J"), "{absent:?}");

    let found = project.json(&["."]).remove(0).message;
    assert_eq!(found.spans[0].file_name, name);
    let rendered = found.rendered.unwrap();
    let column_of =
        |part| rendered.lines().find_map(|line| line.rfind(part).filter(|_| line.contains(" | ")));
    assert!(is_text(&rendered) && column_of("continue") == column_of("^^^^^^^^"), "{rendered}");
}
