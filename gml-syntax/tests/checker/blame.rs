//! Where an unguarded-loop error points, and how many there are.

use super::{errors, is_fix, pointed};
use gml_syntax::syntax::Flavour;

#[track_caller]
fn blames(body: &str, expected: &[(&str, &str)]) {
    let found = pointed(Flavour::Gml, body);
    let agrees = |((text, line), (place, cause)): (&(String, String), &(&str, &str))| {
        text == place && line.starts_with("unguarded") && line.contains(cause)
    };
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(agrees),
        "{body}: {found:#?}"
    );
}

#[test]
fn it_points_at_the_jump_that_skips_the_guard() {
    blames("loop { if a { continue } yield 1 }", &[("continue", "`continue` skips the guard")]);
    blames("loop { let Some(x) = a else { continue }; yield x }", &[("continue", "skips")]);
    blames("loop { if a { yield 1 } if b { continue } yield 2 }", &[("continue", "skips")]);
    blames("loop { loop { if a { break } yield 1 } }", &[("break", "`break` skips")]);
    blames(
        "loop { handle e in { if a { raise e } yield 1 } with {} }",
        &[("raise e", "`raise` skips")],
    );
    blames("handleit e = () in { raise e }", &[("raise e", "no guard comes before")]);
    blames("handleit e = () in { run f() raises [e] }", &[("e", "not marked `guarded`")]);
}

#[test]
fn it_points_at_the_branch_that_lacks_the_guard() {
    blames("loop { if a { yield 1 } }", &[("if", "has no `else`")]);
    blames("loop { if a { yield 1; break } }", &[("if", "has no `else`")]);
    blames("loop { if a { yield 1 } else { b() } }", &[("else", "`else` branch")]);
    blames("loop { if a { b() } else { yield 1 } }", &[("if", "`if` branch")]);
    blames("loop { match a { Ok(0) => {} _ => yield 1 } }", &[("Ok(0)", "this arm")]);
    blames("loop { case a of { inl x => (), inr y => yield y } }", &[("inl x", "this arm")]);
    blames("loop { gcase f() of { inl x => (), inr y => () } }", &[("inl x", "this arm")]);
    blames("loop { select! { a = f() => yield a, _ = g() => {} } }", &[("_", "`select!` arm")]);
    blames("loop { for x in a { yield x } }", &[("for", "zero times")]);
    blames("loop { let _ = a || guard f(); }", &[("||", "may skip")]);
    blames("loop { 'a: { if b { yield 1; break 'a } } }", &[("if", "has no `else`")]);
    blames("loop { handle e in { a() } with { yield 1 } }", &[("handle", "this block")]);
}

#[test]
fn it_prefers_the_innermost_and_latest_branch() {
    blames(
        "loop { match a { 0 => { if b { yield 1 } } _ => yield 2 } }",
        &[("if", "has no `else`")],
    );
    blames("loop { if a { yield 1 } match b { 0 => yield 2, 1 => {} } }", &[("1", "this arm")]);
    blames("loop { match b { 0 => yield 2, 1 => {} } if a { c() } }", &[("1", "this arm")]);
    blames("handleit e = () in { if a { yield 1 } raise e }", &[("if", "has no `else`")]);
    blames("if a { yield 1 } loop { if b { continue } yield 2 }", &[("continue", "skips")]);
}

#[test]
fn an_initialiser_is_blamed_only_beside_a_guarded_arm_that_goes_on() {
    blames(
        "loop { let s = match c { Ok(s) => s, _ => { yield 1; continue } }; }",
        &[("loop", "can go round")],
    );
    blames(
        "loop { let s = match c { Ok(s) => s, _ => { yield 1; d } }; }",
        &[("Ok(s)", "this arm")],
    );
}

#[test]
fn one_fault_gives_one_error() {
    blames("loop { if a { continue } if b { continue } }", &[("loop", "can go round")]);
    blames("loop { if a { yield 1 } if b { continue } }", &[("if", "has no `else`")]);
    blames("loop { loop { if a { yield 1 } if b { break } } }", &[("if", "has no `else`")]);
}

#[test]
fn separate_faults_are_all_reported() {
    blames(
        "loop { if a { continue } if b { continue } yield 1 }",
        &[("continue", ""), ("continue", "")],
    );
    blames("loop { match a { 0 => {} 1 => yield 1, _ => {} } }", &[("0", "arm"), ("_", "arm")]);
    blames("while a {} loop {}", &[("while", "the `while`"), ("loop", "the `loop`")]);
    blames(
        "raises [guarded e]; if a { raise e } loop {}",
        &[("loop", ""), ("raise e", "`e` is declared")],
    );
}

#[test]
fn fixes_come_in_order_and_fit_the_loop() {
    let order = |body: &str, words: &[&str]| {
        let message = errors(body).remove(0);
        let fixes: Vec<_> = message.lines().filter(|line| is_fix(line)).collect();
        assert_eq!(fixes.len(), words.len(), "{message}");
        assert!(fixes.iter().zip(words).all(|(fix, word)| fix.contains(word)), "{message}");
        message
    };
    assert!(
        order("loop {}", &["`break`", "`yield", "wait(", "#[total]"])
            .contains("no cure for a spin")
    );
    assert!(
        !order(
            "#![strict] handleit e = () in { raise e }",
            &["`ret v`", "`yield", "wait(", "tick"]
        )
        .contains("#[total]")
    );
    assert!(
        !order("#[guarded_by(pause, yield)] loop {}", &["`break`", "guard pause(", "`yield"])
            .contains("tick")
    );
}

#[test]
fn it_explains_what_only_looks_like_a_guard() {
    for (body, note) in [
        ("loop { f().await; }", "`.await` is not a step"),
        ("loop { x <- f(); g().await; }", "`run` and `<-` are not guards"),
        ("loop { put(1) & if a { ret () } else { ret () }; }", "`&` guards only before a form"),
        ("loop { for _ in a { put(1); } }", "only describes an operation"),
        ("#![strict] loop { { yield 1 } }", "covers only what stands under it"),
        ("raises [guarded e]; if a { yield 1 } raise e", "a branch skips the guard"),
        ("raises [guarded e]; run f() raises [e]", "write `guarded e` here"),
    ] {
        assert!(errors(body)[0].contains(note), "{body}: {:?}", errors(body));
    }
    assert!(!errors("f().await; loop {}")[0].contains(".await"));
}

#[test]
fn it_says_where_the_fix_goes() {
    for (body, place) in [
        ("loop {}", "help: on each path through it,"),
        ("loop { if a { yield 1 } }", "help: in an `else`,"),
        ("loop { while a { yield 1 } }", "help: before or after the inner loop,"),
        ("loop { continue }", "help: on this path,"),
    ] {
        assert!(errors(body)[0].contains(place), "{body}: {:?}", errors(body));
    }
}

#[test]
fn it_speaks_of_strict_mode_only_where_that_is_the_cause() {
    let mentions = |body| errors(body)[0].contains("under `#![strict]`");
    assert!(mentions("#![strict] raises [guarded e]; { yield 1 } raise e"));
    assert!(
        !["#![strict] loop {}", "loop { if a { yield 1 } }", "raises [guarded e]; raise e"]
            .into_iter()
            .any(mentions)
    );
}
