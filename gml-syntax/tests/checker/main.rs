//! Verdicts and messages, which need no compiler run.

mod blame;
mod hidden_loops;
mod inferred;
mod inferred_errors;
mod inferred_forms;
mod inferred_values;
mod inferred_warnings;
mod items;
mod laps;
mod manual;
mod plans;
mod rules;
mod systems;
mod verdicts;
mod words;

use gml_syntax::check::Verdict;
use gml_syntax::mistake::Mistake;
use gml_syntax::syntax::Flavour;
use gml_syntax::{Analysis, Options, analyse, tokens};

fn analysed<T>(flavour: Flavour, source: &str, read: impl FnOnce(&Analysis<'_>) -> T) -> T {
    let tokens = tokens::read(source.parse().expect("the source should lex")).unwrap();
    read(&analyse(flavour, &tokens, &Options::default()).unwrap())
}

/// Checks a `gml!` body that has no other mistake.
fn with_verdict<T>(source: &str, read: impl FnOnce(&Verdict<'_>) -> T) -> T {
    analysed(Flavour::Gml, source, |analysis| {
        assert!(analysis.syntax_mistakes().is_empty(), "{source}");
        read(&analysis.verdict)
    })
}

fn mistakes(flavour: Flavour, source: &str) -> Vec<Mistake> {
    analysed(flavour, source, |analysis| analysis.mistakes())
}

/// The messages that `gml! { body }` reports.
fn errors(body: &str) -> Vec<String> {
    mistakes(Flavour::Gml, body).into_iter().map(|mistake| mistake.message).collect()
}

/// For each error, the text that it points at and its first line.
fn pointed(flavour: Flavour, source: &str) -> Vec<(String, String)> {
    let point = |Mistake { first, last, message }| {
        let text = first.join(last).and_then(|span| span.source_text()).unwrap_or_default();
        (text, message.lines().next().unwrap_or_default().to_owned())
    };
    mistakes(flavour, source).into_iter().map(point).collect()
}

/// What the check makes of some code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
enum Level {
    Passes,
    Warning,
    Error,
}

/// Of Rust items, or of the statements of an `async fn`.
fn level(code: &str) -> Level {
    analysed(Flavour::Items, &format!("async fn f() {{ {code} }}"), |analysis| {
        assert!(analysis.syntax_mistakes().is_empty(), "{code}");
        match (&analysis.verdict.faults[..], &analysis.verdict.warnings[..]) {
            ([], []) => Level::Passes,
            ([], _) => Level::Warning,
            _ => Level::Error,
        }
    })
}

/// Tries each part in the place of the template's `@`.
#[track_caller]
fn each_is(expected: Level, template: &str, parts: &[&str]) {
    let programs = parts.iter().map(|part| template.replace('@', part));
    let wrong: Vec<_> =
        programs.map(|code| (level(&code), code)).filter(|(found, _)| *found != expected).collect();
    assert!(wrong.is_empty(), "these should be {expected:?}: {wrong:#?}");
}

/// Whether a line of a message starts a numbered fix.
fn is_fix(line: &str) -> bool {
    line.trim_start().starts_with(|first: char| first.is_ascii_digit())
}
