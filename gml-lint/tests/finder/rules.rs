//! What each rule says of its own example. `tests/examples.rs` runs the same code.

use gml_lint::{Place, RULES};

use crate::{examine, workspace};

#[test]
fn each_example_breaks_its_rule_and_its_fix_breaks_none() {
    for rule in RULES {
        let found: Vec<_> = examine(rule.bug).spins.iter().map(|spin| spin.rule.name).collect();
        assert_eq!(found, [rule.name]);
        let fixed = examine(rule.fix);
        assert!(fixed.loops > 0 && fixed.spins.is_empty(), "{}", rule.name);
    }
}

#[test]
fn a_finding_says_what_lasts_and_points_at_the_branch_and_the_cause() {
    let said = RULES.iter().map(|rule| {
        let finding = examine(rule.bug).spins.remove(0).finding;
        let text = |place: &Place| &rule.bug[place.bytes.clone()];
        assert_eq!(finding.in_loop.as_ref().map(text), Some("loop"));
        let labels: Vec<_> = finding.labels.iter().map(|(place, _)| text(place)).collect();
        format!("{} | {} | {}", finding.headline, text(&finding.place), labels.join(", "))
    });
    let expected = [
        "this loop spins while accepting fails: this arm goes round at once | Err(error) | accept",
        "this loop spins once `jobs` has closed: this arm goes round at once | None | recv",
        "this loop spins while `tasks` is empty: this arm goes round at once | finished | join_next",
        "this loop spins at the end of `peer`: it goes round at once | read_buf | read_buf",
        "this loop spins while `open` fails: this arm goes round at once | Err(error) | open",
        "this loop spins while `jobs` is empty: this arm goes round at once | Err(TryRecvError::Empty) | try_recv",
        "this loop spins while this `continue` is taken: it passes by the sleep | continue | sleep",
        "this loop spins once this timer has run out: this arm goes round at once | () | sleep",
    ];
    assert_eq!(said.collect::<Vec<_>>(), expected);
}

#[test]
fn a_finding_points_into_a_callee_in_another_file() {
    let caller =
        "async fn run(mut rx: Receiver<u8>) { loop { crate::inbox::take(&mut rx).await; } }";
    let callee = "async fn take(rx: &mut Receiver<u8>) { match rx.recv().await { Some(_) => {} None => {} } }";
    let report =
        workspace(&[("demo", "src/lib.rs", caller), ("demo", "src/inbox.rs", callee)]).examine(0);
    let finding = &report.spins[0].finding;
    let text = |place: &Place| (place.file, &[caller, callee][place.file][place.bytes.clone()]);
    assert_eq!(text(&finding.place), (0, "take"));
    assert_eq!(
        finding.labels.iter().map(|(place, _)| text(place)).collect::<Vec<_>>(),
        [(1, "recv"), (1, "None")]
    );
}

#[test]
fn what_is_not_known_to_be_a_listener_or_a_channel_is_only_said_to_fail() {
    let report = examine(
        "async fn f(listener: Door) { let d = open(); loop { if let Ok(it) = d.accept().await { go(it) } } }",
    );
    assert_eq!(report.spins[0].rule.name, "hot-retry");
    assert!(report.spins[0].finding.headline.starts_with("this loop spins while `accept` fails"));
}

#[test]
fn total_accepts_a_loop_under_every_rule() {
    for rule in RULES {
        assert!(
            examine(&rule.bug.replace("    loop {", "    #[total] loop {")).spins.is_empty(),
            "{}",
            rule.name
        );
        assert!(
            examine(&rule.bug.replacen(" {\n", " { #![total]\n", 1)).spins.is_empty(),
            "{}",
            rule.name
        );
    }
}

#[test]
fn advice_fits_the_cause() {
    let cases = [
        ("fn f(tx: T) { while tx.try_send(1).is_err() {} }", "`tx` is full", "room with `send`"),
        ("fn f(tx: T) { while tx.try_acquire().is_err() {} }", "`tx` has no permit", "`acquire`"),
        (
            "fn f(tx: T) { while tx.try_write(b).is_err() {} }",
            "`tx` is not ready",
            "until it is ready",
        ),
        ("fn poll(cx: C) { while tx.poll_x(cx).is_pending() {} }", "pending", "`Poll::Pending`"),
        ("async fn f() { loop { interval(D).tick().await; } }", "new interval", "before the loop"),
        (
            "fn f(tx: TcpListener) { for _ in tx.incoming().flatten() {} }",
            "accepting",
            "`incoming()` itself",
        ),
    ];
    for (code, cause, advice) in cases {
        let finding = examine(code).spins.remove(0).finding;
        assert!(finding.headline.contains(cause), "{code}: {}", finding.headline);
        assert!(finding.help.is_some_and(|help| help.contains(advice)), "{code}");
    }
}
