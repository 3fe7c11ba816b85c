//! No nesting crashes the command, and length is not taken for nesting.

use crate::project::{Project, SPIN};

/// What goes before, what opens a level, the innermost part, what closes a level, and the level's tokens.
const SHAPES: [(&str, &str, &str, &str, usize); 24] = [
    ("", "(", "x", ")", 1),
    ("", "{", "x", "}", 1),
    ("", "mod a {", "", "}", 3),
    ("", "!", "x", "", 1),
    ("", "&", "x", "", 1),
    ("", "#[a] -", "x", "", 1),
    ("", "return ", "x", "", 1),
    ("", "|| ", "x", "", 2),
    ("", "|a, b| ", "x", "", 4),
    ("", "x = ", "x", "", 2),
    ("", "if a {} else ", "{}", "", 4),
    ("", "if ", "a", " {}", 2),
    ("", "for S {} in ", "a", " {}", 5),
    ("", "", "x", ".f()", 3),
    ("", "", "x", "?", 1),
    ("", "", "x", ".await", 2),
    ("", "", "x", " + x", 2),
    ("let x: ", "&", "T;", "", 1),
    ("let x: ", "<", "T", ">::A", 5),
    ("let x: ", "<", "T;", "", 1),
    ("let x: ", "A<B<C>, fn() -> D, ", "T", ">", 3),
    ("let x: ", "A<1, ", "T", ">", 3),
    ("let ", "&", "x;", "", 1),
    ("use ", "a::", "b;", "", 3),
];

#[test]
fn absurd_nesting_is_skipped_or_checked() {
    let project = Project::for_check(&[("z.rs", SPIN)]);
    for (index, (before, open, inmost, close, tokens)) in SHAPES.into_iter().enumerate() {
        // The first is about the most that is parsed, so it takes the most stack.
        for levels in [9_950 / tokens, 40_000] {
            let code = [before, &open.repeat(levels), inmost, &close.repeat(levels)].concat();
            let text = format!("async fn f() {{ loop {{ g().await; {code} }} }}");
            project.write(&format!("{index}-{levels}.rs"), text);
        }
    }
    project.write("attribute.rs", format!("#[a = {}1] mod a;", "-".repeat(9_950)));
    let run = project.run(&[".", "--message-format=short"]);
    assert_eq!((run.code, &*run.stderr), (Some(1), ""));
    assert!(run.stdout.contains("z.rs:1:"));
    for index in 0..SHAPES.len() {
        let name = format!("{index}-40000.rs:");
        let is_skipped = |line: &str| line.starts_with(&name) && line.contains("nests too deep");
        assert!(run.stdout.lines().any(is_skipped), "{name}\n{}", run.stdout);
    }
}

#[test]
fn long_flat_code_is_checked() {
    let many = |part: &str| part.repeat(4_000);
    let text = [
        many("//! Docs.\n"),
        many("#[inline] fn f() {}\n"),
        many("struct S {}\n"),
        format!("const A: &[i32] = &[{}];", many("-1, 1 << 2, ")),
        format!("fn f() {{ match x {{ {} }} }}", many("A | B => 1,")),
        format!("fn f() {{ {} }}", many("g(); ")),
        format!("fn f() {{ {} }}", many("if a { g() } ")),
        format!("struct S {{ {} }}", many("a: Vec<u8>, ")),
        SPIN.to_owned(),
    ];
    let run =
        Project::for_check(&[("a.rs", &text.concat())]).run(&["a.rs", "--message-format=short"]);
    assert_eq!(run.code, Some(1), "{run:?}");
}
