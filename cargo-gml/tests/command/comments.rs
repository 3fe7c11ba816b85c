//! `// gml: total`.

use crate::project::Project;

/// How many findings each of these bodies has. `LOOP` stands for a loop with one.
fn findings(bodies: &[&str]) -> Vec<usize> {
    let project = Project::new(&[]);
    for (index, body) in bodies.iter().enumerate() {
        let body = body.replace("LOOP", "loop { if a() { continue; } sleep(d).await; }");
        project.write(&format!("{index}.rs"), format!("async fn é() {{\n{body}\n}}"));
    }
    let run = project.run(&["."]);
    assert!(!run.summary().contains("skipped"), "{run:?}");
    let flagged = project.flagged(&["."]);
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
        "// not gml: total\nLOOP",
        "b(); // gml: total\nLOOP",
        "// gml: total\nb();\nLOOP",
        "// gml: total\nLOOP\nLOOP",
        "// gml: total\nloop { b().await; LOOP }",
        "// gml: total\nloop {\nLOOP\n}",
    ];
    assert_eq!(findings(&bodies), bodies.map(|_| 1));
}
