//! Where the inferred mode's errors point, and what they say.

use gml_syntax::syntax::Flavour;

use super::{is_fix, mistakes, pointed};

/// Each shape comes from the public bug fix that is named. `tests/inferred.rs` compiles the fixes.
#[test]
fn a_bug_is_refused_at_its_failing_branch() {
    for (report, bug, place, words) in [
        (
            "getsentry/relay 4071",
            "loop { let _ = rx.changed().await; refresh(); }",
            "changed",
            "nothing checks whether `changed` has failed",
        ),
        (
            "near/mpc 1228",
            "loop { match fetch().await { Ok(x) => keep(x), Err(e) => log(e) } }",
            "Err(e)",
            "`fetch` has failed, and this arm goes round",
        ),
        (
            "salvo-rs/salvo",
            "loop { select! { r = l.accept() => match r { Ok(c) => serve(c), Err(e) => log(e) } } }",
            "Err(e)",
            "`accept` has failed",
        ),
        (
            "XRPLF/xrpl-rust 191",
            "loop { match s.next().await { Some(x) => keep(x), None => continue } }",
            "None",
            "an ended stream is always ready",
        ),
        (
            "freenet/freenet-core 2336",
            "loop { match rx.try_recv() { Ok(x) => return, Err(_) => yield_now().await } }",
            "Err(_)",
            "`try_recv` has found nothing",
        ),
        (
            "narrowlink/ipstack",
            "loop { select! { Ok(n) = d.read(&mut b) => if let Err(e) = route(n).await { log(e) } } }",
            "Ok(n)",
            "`read` may have given a length of zero",
        ),
        (
            "Eugeny/russh",
            "loop { match rx.recv().await { Some(Done) => return, _ => {} } }",
            "_",
            "`recv` may have ended",
        ),
        (
            "ZcashFoundation/zebra",
            "loop { if early() { continue } report(); sleep(d).await; }",
            "continue",
            "nothing is waited for before this `continue`",
        ),
        (
            "HaseebKhalid1507/Myx 13",
            "loop { select! { m = rx.recv_async() => { if let Ok(m) = m { keep(m) } } } }",
            "if",
            "a closed channel is always ready",
        ),
        (
            "",
            "loop { match rx.recv().await { Some(x) => keep(x), None => log() } }",
            "None",
            "`recv` has ended, and this arm goes round: a closed channel is always ready",
        ),
        ("", "loop { if *m.lock().await { break } }", "lock", "a free lock is always ready"),
        ("", "while !done() { yield_now().await }", "yield_now", "ready again at once"),
        ("", "while !connected().await {}", "while", "`connected` has given `false`"),
        (
            "",
            "loop { while let Some(x) = rx.recv().await {} }",
            "while",
            "the loop around this one goes round",
        ),
        (
            "",
            "loop { let Some(x) = find().await? else { continue }; }",
            "else",
            "`find` has found nothing",
        ),
        ("", "loop { work() }", "loop", "has no await and no way out"),
    ] {
        for found in [
            pointed(Flavour::Stream, bug),
            pointed(Flavour::Items, &format!("async fn f() {{ {bug} }}")),
        ] {
            assert!(
                matches!(&found[..], [(text, line)] if text == place && line.contains(words)),
                "{report} {bug}: {found:?}"
            );
        }
    }
}

#[test]
fn a_loop_gets_one_error_however_many_paths_its_mistake_has() {
    let body = "loop { let x = rx.recv().await; match x { Some(A) => {} Some(B) => {} _ => log() }
        if a { continue } if b { yield 1 } match c { 0 => continue, 1 => yield 2, _ => {} } }";
    assert_eq!(pointed(Flavour::Stream, body).len(), 1);
    assert!(!mistakes(Flavour::Stream, body)[0].message.contains("more path"));
}

#[test]
fn a_second_mistake_in_the_loop_is_mentioned() {
    let body = "loop { let Ok(a) = f().await else { continue }; }";
    assert!(!mistakes(Flavour::Stream, body)[0].message.contains("more path"));
    let body = "loop { if c { let Ok(a) = f().await else { continue }; } else { let Ok(b) = g().await else { continue }; } }";
    let found = mistakes(Flavour::Stream, body);
    assert!(
        matches!(&found[..], [only] if only.message.contains("one more path goes round")),
        "{found:?}"
    );
}

#[test]
fn the_fixes_fit_the_case_and_total_comes_last() {
    for (lap, words) in [
        ("if let None = rx.recv().await {}", &["`break`", "sleep("][..]),
        ("if let Err(_) = f().await {}", &["sleep(", "`break`"]),
        ("s.read(&mut b).await?;", &["compare the length with zero"]),
        ("select! { _ = rx.recv() => {} }", &["`break`", "`Some(x)`", "sleep("]),
        ("if let Err(_) = rx.try_recv() { yield_now().await }", &["`recv().await`", "sleep("]),
    ] {
        let message = mistakes(Flavour::Items, &format!("async fn f() {{ loop {{ {lap} }} }}"))
            .remove(0)
            .message;
        let fixes: Vec<_> = message.lines().filter(|line| is_fix(line)).collect();
        assert_eq!(fixes.len(), words.len() + 1, "{message}");
        assert!(
            fixes
                .iter()
                .zip(words.iter().chain(&["#[total]"]))
                .all(|(fix, word)| fix.contains(word)),
            "{message}"
        );
        assert!(!message.contains("guard wait") && !message.contains("`yield value"), "{message}");
    }
}

#[test]
fn an_await_that_failed_is_blamed_before_a_take_that_found_nothing() {
    let body = "loop { if let Some(s) = old.take() { break } else if let Ok(s) = connect().await { break } }";
    let message = &mistakes(Flavour::Stream, body)[0].message;
    assert!(message.contains("`connect` has failed"), "{message}");
}

#[test]
fn a_message_says_only_what_is_known() {
    for (lap, words) in [
        (
            "if let Err(e) = rx.recv().await {}",
            "`recv` has failed, and this branch goes round: it may fail again at once",
        ),
        ("if s.next().await.is_err() {}", "`next` has failed"),
        (
            "if let Err(e) = link.recv(limit).await {}",
            "`recv` has failed, and this branch goes round: it may fail again at once",
        ),
        (
            "if rx.changed().await.is_err() {}",
            "`changed` has failed, and this branch goes round: a closed channel",
        ),
        (
            "if tasks.join_next().await.is_none() {}",
            "`join_next` has found nothing, and this branch goes round: an empty set",
        ),
        (
            "match s.try_next().await { Ok(Some(x)) => {} Ok(None) => break, Err(e) => {} }",
            "`try_next` has failed",
        ),
        ("if s.try_next().await?.is_none() {}", "`try_next` has ended"),
        ("if s.read(b).await? == 0 {}", "`read` has given a length of zero"),
        ("match s.read(b).await { Ok(0) => break, Ok(n) => {} Err(e) => {} }", "`read` has failed"),
        ("match *state.read().await { On => {} Off => {} }", "a free lock"),
    ] {
        let found = pointed(Flavour::Stream, &format!("loop {{ {lap} }}"));
        assert!(matches!(&found[..], [(_, line)] if line.contains(words)), "{lap}: {found:?}");
    }
}
