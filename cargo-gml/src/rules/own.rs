//! The rules that are not the finder's.

use gml_lint::Rule;

pub static UNGUARDED: Rule = Rule {
    name: "unguarded",
    is_denied_by_default: false,
    finds: "Finds an async loop that the macros' check refuses: some path round it has no guard.",
    why: "\
The other rules speak when they can show a spin. This one speaks unless it can show that there is none, as `stream!`
and `#[gml::guarded]` do at compile time. So it is denied in the bodies of stream macros and `gml!`, and under
`#[gml::guarded]`. `-D unguarded` holds all async code to it.",
    bug: "\
async fn report_even_rounds(mut report: impl AsyncFnMut(u64)) {
    let mut round = 0;
    loop {
        round += 1;
        if round % 2 == 1 {
            continue;
        }
        report(round).await;
    }
}",
    fix: "\
async fn report_even_rounds(mut report: impl AsyncFnMut(u64)) {
    let mut round = 0;
    loop {
        round += 2;
        report(round).await;
    }
}",
    limits: "\
It reads one function at a time and does no arithmetic, so it refuses many sound loops, the one above among them. It does
not read threads. A loop that another rule reports is not reported again. A spin that a build only warns of is a warning
here, and is shown only where the rule is denied by default. The macros cannot see comments, so in code that they
compile, accept a loop with `#[total]`. That may pause it between laps, where it can be cancelled, keeps its locks and
can miss a wake-up.",
};

pub static SKIPPED_FILE: Rule = Rule {
    name: "skipped-file",
    is_denied_by_default: false,
    finds: "Finds a file, or an item of one, that could not be read.",
    why: "\
Its loops are not checked, and calls to it are not followed, so a clean result says nothing about it. It is only a
warning, because a template or a fixture that is not Rust should not fail a project's CI. Put those under `exclude`.",
    bug: "\
async fn greet(name: &str) {
    let greeting = ;
    println!(\"{greeting}, {name}\");
}",
    fix: "\
async fn greet(name: &str) {
    let greeting = \"Hello\";
    println!(\"{greeting}, {name}\");
}",
    limits: "\
Some code that compiles is skipped too: most unstable syntax, and a file for `include!` that holds one expression. So is
a file in UTF-16, and an item that nests too deep: more than 128 brackets, or an expression of about 10,000 tokens.",
};

pub static UNUSED_ALLOW: Rule = Rule {
    name: "unused-allow",
    is_denied_by_default: false,
    finds: "Finds a `// gml:` comment that is misspelt, is misplaced, or accepts nothing.",
    why: "\
A misspelt or misplaced comment does not do what its author thinks. One that has outlived its finding would hide the
next spin in that loop.",
    bug: "\
async fn print_all(mut next_line: impl AsyncFnMut() -> Option<String>) {
    // gml: allow(ended-stream) the input never ends
    while let Some(line) = next_line().await {
        println!(\"{line}\");
    }
}",
    fix: "\
async fn print_all(mut next_line: impl AsyncFnMut() -> Option<String>) {
    while let Some(line) = next_line().await {
        println!(\"{line}\");
    }
}",
    limits: "\
A comment is in use if its rule finds something, whatever that rule's level. Comments in code that is left out or
skipped are not judged. A spin that depends on a callee is found only if the callee's file is read, so a run on a few
paths may call a comment unused that the whole workspace needs.",
};
