//! `--explain`, and the manual's page of rules.

use std::path::Path;

use crate::project::Project;

const OWN_RULES: [&str; 3] = ["unguarded", "skipped-file", "unused-allow"];

const INTRODUCTION: &str = "\
# The rules of `cargo gml`

`cargo gml --explain RULE` prints one section of this page. [The command's page](cargo-gml.md) says how to set a rule's
level, and how to accept one loop.
";

fn explanation(rule: &str) -> String {
    let run = Project::new(&[]).run(&["--explain", rule]);
    assert_eq!(run.code, Some(0), "{run:?}");
    run.stdout
}

#[test]
fn the_page_is_what_explain_prints() {
    let names = gml_lint::RULES.iter().map(|rule| rule.name).chain(OWN_RULES);
    let parts = [INTRODUCTION.to_owned()].into_iter().chain(names.map(explanation));
    let expected = Vec::from_iter(parts).join("\n");
    let page = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/rules.md");
    if std::env::var_os("GML_OVERWRITE").is_some() {
        std::fs::write(&page, &expected).unwrap();
    }
    let is_same = std::fs::read_to_string(page).unwrap().replace("\r\n", "\n") == expected;
    assert!(is_same, "docs/rules.md is out of date: run this test with GML_OVERWRITE=1");
}

/// The finder's own tests run the examples of its rules.
#[test]
fn each_bug_is_found_and_each_fix_is_clean_and_compiles() {
    let (project, mut fixes) = (Project::new(&[]), String::new());
    for (index, rule) in OWN_RULES.into_iter().enumerate() {
        let text = explanation(rule);
        let blocks = text.split("```rust").skip(1).map(|rest| rest.split("```").next().unwrap());
        let [bug, fix] = Vec::from_iter(blocks)[..] else { panic!("{text}") };
        project.write("bug.rs", format!("struct Other;{bug}"));
        project.write("fix.rs", fix);
        let found = project.found(&["bug.rs", "-D", rule]);
        assert!(
            matches!(&found[..], [one] if one.ends_with(&format!("error {rule}"))),
            "{found:?}"
        );
        assert_eq!(project.found(&["fix.rs", "-D", rule]), [""; 0]);
        fixes += &format!("mod fix_{index} {{ {fix} }}");
        if rule != "skipped-file" {
            fixes += &format!("mod bug_{index} {{ {bug} }}");
        }
    }
    project.write("all.rs", fixes);
    let mut rustc = std::process::Command::new("rustc");
    rustc.args(["--edition=2024", "--crate-type=lib", "--emit=metadata", "all.rs"]);
    let run = crate::project::Run::of(rustc.current_dir(project.path()));
    assert_eq!(run.code, Some(0), "{}", run.stderr);
}

#[test]
fn the_advice_for_a_comment_promises_no_pause() {
    let project = Project::for_check(&[("a.rs", "async fn f() { loop { work(); } }")]);
    let advice = project.run(&["a.rs"]).stdout;
    assert!(advice.contains("`// gml: total`"), "{advice}");
    assert!(!advice.contains("other tasks") && !advice.contains("pause"), "{advice}");
}
