//! Runs the command on a tiny repository. A stand-in for `cargo-gml` prints the messages that the sources spell out.
#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::json;
use tempfile::TempDir;

/// Prints the lines that start with `//>`, and with `--tests` those that start with `//t`.
const STAND_IN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stand-in");

const SOURCE: &str = "\
fn serve() {
    loop {
        accept();
        while busy() {
            work();
        }
    }
}
fn helper() {}
fn other() {
    loop {}
}
";
const FILE: &str = "server/src/lib.rs";

/// A line for the stand-in: a finding about the loop at this line and column, that points at another line.
fn finding(rule: &str, in_loop: (usize, usize), line: usize) -> String {
    let span = |(line, column), label: Option<&str>| {
        json!({
            "file_name": FILE, "byte_start": 0, "byte_end": 0, "text": [],
            "line_start": line, "line_end": line, "column_start": column, "column_end": column,
            "is_primary": label.is_none(), "label": label,
        })
    };
    let message = json!({
        "reason": "compiler-message", "package_id": "server",
        "target": { "name": "server", "kind": ["lib"], "src_path": FILE },
        "message": {
            "message": "it spins", "code": { "code": rule }, "level": "error", "children": [],
            "spans": [span((line, 9), None), span(in_loop, Some("in this loop"))],
        },
    });
    format!("//> {message}\n")
}

/// A folder with `clones/a+b`, and a set whose tables are empty.
struct Corpus(TempDir);

impl Corpus {
    fn new() -> Self {
        let corpus = Corpus(TempDir::new().unwrap());
        corpus.write("clones/a+b/server/Cargo.toml", "");
        corpus.git(&["init"]);
        corpus.tables("", "", "");
        corpus
    }

    fn write(&self, path: impl AsRef<Path>, text: &str) {
        let path = self.0.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn git(&self, arguments: &[&str]) -> String {
        let mut git = Command::new("git");
        git.current_dir(self.0.path().join("clones/a+b")).env("GIT_CONFIG_GLOBAL", "/dev/null");
        git.args(["-c", "user.name=test", "-c", "user.email=test@example.invalid"]);
        let output = git.args(arguments).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap().trim().to_owned()
    }

    fn commit(&self, findings: &[String]) -> String {
        self.write(Path::new("clones/a+b").join(FILE), &(SOURCE.to_owned() + &findings.concat()));
        self.git(&["add", "."]);
        self.git(&["commit", "--allow-empty", "-m", "change"]);
        self.git(&["rev-parse", "HEAD"])
    }

    fn tables(&self, repositories: &str, labels: &str, fixes: &str) {
        self.write("set/repositories.tsv", &format!("repo\tcommit\n{repositories}"));
        self.write(
            "set/findings.tsv",
            &format!("repo\tpath\tline_in_loop\tlabel\treason\n{labels}"),
        );
        let header = "repo\tfix_commit\tpath\tfunction\tin_tests\tcause\tchosen";
        self.write("set/spin-fixes.tsv", &format!("{header}\n{fixes}"));
    }

    /// What it prints, with single spaces, or its error.
    fn run(&self, flags: &[&str]) -> Result<String, String> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gml-corpus"));
        command.current_dir(&self.0).args(["clones", "--set", "set", "--cargo-gml", STAND_IN]);
        let output = command.args(flags).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        match output.status.success() {
            true => Ok(Vec::from_iter(text(output.stdout).split(' ').filter(|it| !it.is_empty()))
                .join(" ")),
            false => Err(text(output.stderr)),
        }
    }
}

fn pin(commit: &str) -> String {
    format!("a/b\t{commit}\n")
}

fn label(line: usize, verdict: &str) -> String {
    format!("a/b\t{FILE}\t{line}\t{verdict}\twhy\n")
}

fn fix(commit: &str, function: &str, in_tests: bool) -> String {
    format!("a/b\t{commit}\t{FILE}\t{function}\t{in_tests}\twhy\tas they came\n")
}

#[track_caller]
fn assert_has(output: &str, parts: &[&str]) {
    for part in parts {
        assert!(output.contains(part), "no `{part}` in:\n{output}");
    }
}

#[test]
fn a_label_judges_the_findings_of_its_innermost_loop() {
    let corpus = Corpus::new();
    let commit = corpus.commit(&[
        finding("failed-accept", (2, 5), 3),
        finding("hot-retry", (2, 5), 5),
        finding("busy-poll", (11, 5), 11),
        finding("skipped-file", (1, 1), 1),
    ]);
    corpus.commit(&[]);
    corpus.tables(&pin(&commit), &(label(3, "sound") + &label(5, "real")), "");
    let expected = [
        "| busy-poll | 1 | 0 | 0 | 0 | 1 |",
        "| hot-retry | 1 | 0 | 0 | 1 | 0 |",
        "| all | 3 | 0 | 0 | 2 | 1 |",
        "real loops reported: 0 of 1",
        "sound loops reported: 1 of 1",
        "real loop missed: a/b server/src/lib.rs:5",
        "exhaust the budget: 1 of 40 (2.5%)",
        "files skipped: 3; items skipped: 5",
    ];
    assert_has(&corpus.run(&["--list"]).unwrap(), &expected);
}

#[test]
fn a_bug_is_found_by_a_finding_that_points_into_its_function() {
    let corpus = Corpus::new();
    corpus.commit(&[finding("zero-read", (2, 5), 9), finding("busy-poll", (11, 5), 11)]);
    corpus.write("clones/a+b/server/src/moved.rs", SOURCE);
    let first = corpus.commit(&[finding("busy-poll", (11, 5), 11)]);
    let second = corpus.commit(&[]);
    let fixes = [
        fix(&first, "serve", false),
        fix(&first, "helper", false),
        fix(&first, "other", false),
        fix(&first, "serve -> other", false),
        fix(&first, "other", false).replace(FILE, &format!("{FILE} -> server/src/moved.rs")),
        fix(&second, "serve", false),
    ];
    corpus.tables("", "", &fixes.concat());
    let expected = [
        "all bugs: 5 of 6 (83.3%) found; fixes silent: 3 of 5",
        "| zero-read | 0 | 0 | 0 | 0 | 0 | 3 | 2 |",
        "| busy-poll | 0 | 0 | 0 | 0 | 0 | 2 | 1 |",
    ];
    assert_has(&corpus.run(&[]).unwrap(), &expected);
}

#[test]
fn a_fix_is_measured_on_its_whole_package_and_no_other() {
    let corpus = Corpus::new();
    let in_serve = |rule| finding(rule, (2, 5), 3);
    corpus.write("clones/a+b/server/src/more.rs", &in_serve("same-package"));
    corpus.write("clones/a+b/server/tests/it.rs", &in_serve("test-code").replace("//>", "//t"));
    corpus.write("clones/a+b/server/notes.txt", &in_serve("stranger"));
    corpus.write("clones/a+b/server/inner/Cargo.toml", "");
    corpus.write("clones/a+b/server/inner/lib.rs", &in_serve("stranger"));
    corpus.write("clones/a+b/outer.rs", &in_serve("stranger"));
    corpus.commit(&[]);
    let commit = corpus.commit(&[]);
    for in_tests in [false, true] {
        corpus.tables("", "", &fix(&commit, "serve", in_tests));
        let output = corpus.run(&[]).unwrap();
        let seen = ["same-package", "test-code", "stranger"].map(|rule| output.contains(rule));
        assert_eq!(seen, [true, in_tests, false], "{output}");
    }
}

#[test]
fn changes_are_shown_until_the_snapshot_is_updated() {
    let corpus = Corpus::new();
    let kept = finding("failed-accept", (2, 5), 3);
    let old = corpus.commit(&[kept.clone(), finding("busy-poll", (11, 5), 11)]);
    let new = corpus.commit(&[kept, finding("hot-retry", (4, 9), 5)]);
    corpus.git(&["clone", "--bare", ".", "../c+d"]);
    let other = format!("c/d\t{old}\n");
    corpus.tables(&(pin(&old) + &other), "", "");
    assert_has(&corpus.run(&["--update"]).unwrap(), &["4 new, 0 gone"]);

    corpus.tables(&(pin(&new) + &other), &(label(3, "real") + &label(5, "sound")), "");
    let expected = [
        "+ sound: a/b (pinned) server/src/lib.rs:5, loop on line 4, hot-retry: it spins",
        "- unlabelled: a/b (pinned) server/src/lib.rs:11, loop on line 11, busy-poll",
        "1 new, 1 gone",
    ];
    assert_has(&corpus.run(&[]).unwrap(), &expected);
    assert_has(&corpus.run(&["--only", "a/b", "--update"]).unwrap(), &expected);

    // The cache is all that a second run reads.
    fs::remove_dir_all(corpus.0.path().join("clones/a+b/.git")).unwrap();
    assert_has(&corpus.run(&[]).unwrap(), &["0 new, 0 gone"]);
}

#[test]
fn what_cannot_be_measured_is_an_error() {
    let corpus = Corpus::new();
    corpus.commit(&[]);
    let commit = corpus.commit(&[]);
    let garbled = corpus.commit(&["//> oops\n".to_owned()]);
    let refuses = |repositories: &str, labels: &str, fixes: &str, error| {
        corpus.tables(repositories, labels, fixes);
        assert_has(&corpus.run(&[]).unwrap_err(), &[error]);
    };
    refuses("c/d\tabc\n", "", "", "no clone named c+d");
    refuses(&pin("abc"), "", "", "in a/b at abc: git fails");
    refuses(&pin(&garbled), "", "", "not one of cargo's messages: oops");
    refuses(&pin(&commit), &label(9, "real"), "", "is in no loop");
    refuses(&pin(&commit), &(label(2, "real") + &label(3, "sound")), "", "two labels");
    refuses("", &label(3, "real"), "", "is not in repositories.tsv");
    refuses("", "", &fix(&commit, "serve -> absent", false), "`absent` is not one function");
}
