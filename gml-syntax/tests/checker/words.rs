//! The parts of a message that depend on its case.

use gml_syntax::syntax::Flavour::{self, Gml, Items, Stream};
use gml_syntax::{Options, analyse, tokens};

use super::{analysed, pointed};

/// The one error of some code, whose lines are known.
fn message(flavour: Flavour, source: &str, reads_comments: bool) -> String {
    let options = Options {
        line_of: &|span| Some(span.start().line),
        comment_accepts: reads_comments.then_some(&|_| false),
        ..Options::default()
    };
    let tokens = tokens::read(source.parse().unwrap()).unwrap();
    let mut mistakes = analyse(flavour, &tokens, &options).unwrap().mistakes();
    assert_eq!(mistakes.len(), 1, "{source}: {mistakes:?}");
    mistakes.remove(0).message
}

#[test]
fn each_case_has_its_words_and_not_those_of_another() {
    #[rustfmt::skip]
    let cases = [
        (Gml, "\nloop {}", "the `loop` on line 2", "line 1"),
        (Gml, "#[guarded_by(yield)] loop {}", "output something", "take the guard"),
        (Gml, "#[guarded_by(wait)] loop {}", ": `guard wait(..);`", "for a future"),
        (Gml, "#[guarded_by(nap)] loop {}", "`nap(..).await;` for a future", "tick"),
        (Gml, "monad M; #[guarded_by(nap)] loop {}", ": `guard nap(..);`", "await"),
        (Items, "async fn f() { #[guarded_by(nap)] loop {} }", "`nap(..).await;`", "`guard nap"),
        (Gml, "asks u8 => u8; #[guarded_by(ask)] loop {}", ": `guard ask(..);`", "for a future"),
        (Gml, "asks u8 => u8; #[guarded_by(nap)] loop {}", "for a future", "ask("),
        (Gml, "#[guarded_by(ask)] loop {}", "for a future", "tick"),
        (Stream, "loop { let _ = rx.changed().await; loop { if a { let _ = f().await; } if b { break } } sleep(d).await }", "whether `f`", "changed"),
        (Gml, "loop {}", "can be cancelled, keeps its locks", "gml: total"),
        (Gml, "monad NonEmptyPowerset; loop {}", "make an attempt", "tick"),
        (Gml, "monad Maybe; loop {}", "tick: `guard tick();`, or `#[total]` on the loop", "loop\n"),
        (Gml, "monad Outputs; loop {}", "output something: ", "tick"),
        (Gml, "monad FiniteTraces; loop {}", "3. tick: ", "if the monad"),
        (Gml, "monad Own; loop {}", "any other guard that the monad has", "cancelled"),
        (Stream, "loop {}", "to let other tasks run", "hold its thread"),
        (Stream, "loop { if let Some(x) = rx.recv().await {} }", "this `if` has no `else` to stop the loop", "look at"),
        (Stream, "loop { if s.read(b).await? == 0 {} }", "1. leave the loop", "compare the length"),
        (Stream, "loop { let _ = f().await; }", "help: here, do the first of these that fits:\n  1. look at the result of `f`", "more path"),
        (Stream, "loop { if q.pop().is_none() { yield_now().await } }", "1. wait before the next lap", "wait for a message"),
        (Stream, "loop { let _ = rx.wait_for(|on| *on).await; }", "whether `wait_for` has failed", "stays ready"),
        (Stream, "loop { if rx.wait_for(|on| *on).await.is_err() {} }", "`wait_for` has failed", "stays ready"),
        (Stream, "loop { if w.write(b).await.is_err() {} }", "`write` has failed", "written nothing"),
        (Stream, "loop { s.read(b).await; }", "whether `read` has given a length of zero", "failed"),
        (Stream, "loop { s.try_next().await; }", "whether `try_next` has failed", "ended"),
        (Stream, "loop { match s.try_next().await { Ok(Some(x)) => {} _ => {} } }", "has ended or failed, and", "may have"),
        (Stream, "loop { match s.read(b).await { Ok(1..) => {} _ => {} } }", "has given a length of zero or failed", "may have"),
        (Stream, "loop { match f().await { Ok(Some(x)) => {} _ => {} } }", "has failed or found nothing", "may have"),
        (Stream, "loop { match s.try_next().await? { Some(x) => {} None => {} } }", "has ended, and", "failed"),
        (Stream, "loop { let permit = permits.acquire().await?; }", "1. keep the permit", "lock is"),
        (Stream, "loop { timeout(d, yield_now()).await?; }", "ready again at once", "lock is"),
        (Stream, "loop { m.lock().await; if a { sleep(d).await } }", "this `if` has no `else`, so", "lock is"),
        (Stream, "loop { if a { m.lock().await; continue } if f().await.is_err() {} }", "`f` has failed", "more path"),
        (Stream, "loop { if f().await.is_err() { if g().await.is_err() {} } }", "`f` has failed", "`g`"),
        (Stream, "loop { match a { A => { let _ = f().await; } B => { let _ = g().await; } } }", "whether `f`", "`g`"),
        (Stream, "loop { let _ = f().await; let _ = g().await; }", "whether `g`", "`f`"),
        (Stream, "loop { if a { if f().await.is_err() { continue } }\nelse if b { if g().await.is_err() { continue } }\nelse if h().await.is_err() { continue } }", "2 more paths go round without waiting, on lines 2, 3", "line 2"),
        (Stream, "while a { let x = $input; }", "the `while` on line 1 can go round without waiting", "this block"),
        (Gml, "for x in iter::repeat(v).filter(|v| f(v)).take(n) { yield x }", "given the same value for ever", "can go round"),
    ];
    for (flavour, source, has, lacks) in cases {
        let message = message(flavour, source, false);
        assert!(message.contains(has) && !message.contains(lacks), "{source}: {message}");
    }
    assert!(message(Stream, "loop {}", true).contains("hold its thread, say so: `// gml: total`"));
}

#[test]
fn a_failure_before_an_else_if_is_blamed_on_that_else() {
    let found = pointed(Stream, "loop { if f().await.is_ok() {} else if a {} }");
    assert_eq!(found[0].0, "else");
}

#[test]
fn only_a_filter_of_one_value_is_refused() {
    for source in [
        "own::repeat(v).filter(|v| f(v)).take(n)",
        "iter::once(v).filter(|v| f(v)).take(n)",
        "iter::repeat(v).map(|v| f(v)).take(n)",
        "iter::repeat(v).filter(|v| f(v)).skip(n)",
        "iter::repeat(v).filter(|_| f()).take(n)",
    ] {
        assert_eq!(pointed(Gml, &format!("for x in {source} {{ yield x }}")), [], "{source}");
    }
}

#[test]
fn an_error_stands_under_the_cfgs_of_its_path() {
    analysed(Gml, "loop { #[cfg(a)] continue; yield 1 }", |analysis| {
        let conditions = &analysis.verdict.faults[0].conditions;
        assert_eq!(
            Vec::from_iter(conditions.iter().map(|cfg| tokens::stream(cfg).to_string())),
            ["# [cfg (a)]"]
        );
    });
}
