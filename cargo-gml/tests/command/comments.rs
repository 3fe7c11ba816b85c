//! `// gml: total` and `// gml: allow(..)`.

use crate::project::{CLEAN, Project, SPIN};

/// How many findings each of these bodies has. `LOOP` stands for a loop with one.
fn findings(bodies: &[&str]) -> Vec<usize> {
    let project = Project::for_check(&[]);
    for (index, body) in bodies.iter().enumerate() {
        let body = body.replace("LOOP", "loop { if a() { continue; } sleep(d).await; }");
        project.write(&format!("{index}.rs"), format!("async fn é() {{\n{body}\n}}"));
    }
    let run = project.run(&["."]);
    assert!(!run.summary().contains("skipped"), "{run:?}");
    let flagged = project.flagged(&[".", "-Aunused-allow"]);
    let count = |index| flagged.iter().filter(|name| **name == format!("{index}.rs")).count();
    (0..bodies.len()).map(count).collect()
}

#[test]
fn it_accepts_the_loop_under_it() {
    let bodies = [
        "// gml: total\nLOOP",
        "\t//gml:total\r\n\tLOOP",
        "// gml: total, as `a` is true at most twice\nLOOP",
        "// gml: total\n// More words.\n/* And\nmore. */\n\nLOOP",
        "// gml: total\n#[allow(\n    unused,\n)]\n/// Docs.\nLOOP",
        "#[allow(unused)]\n// gml: total\nLOOP",
        "// gml: total\n'outer: LOOP",
        "// gml: allow(unguarded) `a` is true at most twice\nLOOP",
        "// gml: allow ( skipped-file , unguarded, )\nLOOP",
        "// gml: total\nlet x = LOOP;",
        "let x =\n// gml: total\nLOOP;",
        "// gml: total\nspawn(async move { LOOP });",
        "// gml: total\nwhile b() { if a() { continue; } sleep(d).await; }",
        "// gml: total\nfor _ in 0.. { if a() { continue; } sleep(d).await; }",
        "stream! {\n// gml: total\nLOOP\n};",
        "gml! {\n// gml: total\nloop { if a() { yield 1; } }\n};",
        "gml! {\n// gml: total\nhandleit again = 0 in { raise again(1) }\n};",
    ];
    assert_eq!(findings(&bodies), bodies.map(|_| 0));
}

#[test]
fn nothing_else_does() {
    let bodies = [
        "LOOP",
        "let s = \"\n// gml: total\n\"; LOOP",
        "let s = r#\"\n// gml: total\"#;\nLOOP",
        "let s = (\"\n// gml: total\n#[\", LOOP);",
        "/* /* nested */\n// gml: total\n*/\nLOOP",
        "/// gml: total\nLOOP",
        "// gml: totally wrong\nLOOP",
        "// gml: allow(skipped-file)\nLOOP",
        "// gml: allow(ungarded)\nLOOP",
        "// gml: total\nfn g() {}\nLOOP",
        "// gml: total\nimpl A for B {\nasync fn g() { LOOP } }",
        "// not gml: total\nLOOP",
        "b(); // gml: total\nLOOP",
        "// gml: total\nb();\nLOOP",
        "// gml: total\nLOOP\nLOOP",
        "// gml: total\nloop { b().await; LOOP }",
        "// gml: total\nloop {\nLOOP\n}",
    ];
    assert_eq!(findings(&bodies), bodies.map(|_| 1));
}

#[test]
fn it_may_end_the_loops_first_line_or_stand_above_a_function() {
    let bodies = [
        "LOOP // gml: total",
        "'a: loop { // gml: allow(unguarded) why\nif a() { continue; } sleep(d).await; }",
        "let x = loop { /* first */ // gml: total\r\nif a() { continue; } sleep(d).await; };",
        "// gml: total\nasync fn g() {\nLOOP\nLOOP\n}",
        "// gml: total\n/// Docs.\n#[inline]\npub(crate) async unsafe fn g<T: A<{ 1 }>>() {\nLOOP\n}",
        "impl S {\n// gml: allow(unguarded)\nfn g() {\nspawn(async { LOOP });\n}\n}",
    ];
    assert_eq!(findings(&bodies), bodies.map(|_| 0));

    let project = Project::for_check(&[("a.rs", &format!("// gml: total\n{SPIN}{SPIN}"))]);
    assert_eq!(project.found(&["a.rs"]), ["3 error unguarded"]);
}

#[test]
fn one_that_does_nothing_gets_a_warning_that_says_why() {
    let cases = [
        ("// gml: alow(unguarded)", "// gml: alow(unguarded)", "did you mean `allow`?"),
        ("// gml: totl ", "// gml: totl", "did you mean `total`?"),
        ("// gml:", "// gml:", "neither `allow` nor `total`"),
        ("// gml: allow unguarded", "// gml: allow unguarded", "in parentheses"),
        ("// gml: allow( )", "// gml: allow( )", "names no rule"),
        ("// gml: allow( ungarded ) é", "ungarded", "did you mean `unguarded`?"),
        ("// gml: allow(unguarded)", "unguarded", "finds nothing here"),
        ("// gml: total", "// gml: total", "no rule finds anything here"),
        ("// gml: total\nstruct S;", "// gml: total", "not on a loop or a function"),
        ("// gml: total\nimpl A for B {}", "// gml: total", "not on a loop or a function"),
        ("struct S; // gml: total", "// gml: total", "not on a loop or a function"),
    ];
    let project = Project::new(&[]);
    for (index, (comment, ..)) in (10..).zip(cases) {
        project.write(&format!("{index}.rs"), format!("{comment}\n{CLEAN}"));
    }
    project.write("99.rs", format!("{CLEAN}// gml: total"));
    let run = project.run(&[".", "--message-format=json"]);
    assert!(run.code == Some(0) && run.stderr.contains("0 findings, 12 warnings"), "{run:?}");
    for (found, (comment, marked, words)) in run.messages().iter().zip(cases) {
        let (message, span) = (&found.message, &found.message.spans[0]);
        assert_eq!(message.code.as_ref().unwrap().code, "unused-allow");
        assert_eq!(&comment[span.byte_start as usize..span.byte_end as usize], marked);
        assert!(message.message.contains(words), "{message}");
    }
}

#[test]
fn one_that_is_or_may_be_needed_gets_none() {
    let nested = "async fn f() {\n// gml: total\nloop {\n// gml: total\n\
                  while b() { if a() { continue; } sleep(d).await; }\n}\n}";
    let project = Project::new(&[
        ("allowed.rs", &format!("// gml: total\n{SPIN}// gml: allow(unguarded)\n{SPIN}")),
        ("nested.rs", nested),
        ("wanted.rs", &format!("// gml: allow(unguarded, unused-allow)\n{CLEAN}")),
        ("broken.rs", &format!("{CLEAN}// gml: allow(skipped-file, unguarded)\nfn g() {{ let }}")),
        ("tested.rs", &format!("#[cfg(test)] mod tests {{\n// gml: total\n{CLEAN}}}")),
    ]);
    assert_eq!(project.flagged(&["."]), [""; 0]);
    assert_eq!(project.flagged(&[".", "--tests"]), ["tested.rs"]);
}
