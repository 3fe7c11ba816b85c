//! Inputs that would take for ever, or the whole stack, without a limit.

use crate::examine;

fn lap(code: &str) -> String {
    format!("async fn run(mut rx: Receiver<u8>) {{ loop {{ {code} }} }}")
}

#[test]
fn branches_that_change_nothing_do_not_multiply() {
    let branches: String = (0..40).map(|n| format!("if is_on({n}) {{ info!(\"on\"); }}")).collect();
    let waiting =
        examine(&lap(&format!("let _ = rx.recv().await; {branches} sleep(PAUSE).await;")));
    assert_eq!((waiting.exhausted, waiting.spins.len()), (0, 0));
    let spinning = examine(&lap(&format!("let _ = rx.recv().await; {branches}")));
    assert_eq!((spinning.exhausted, spinning.spins.len()), (0, 1));
}

#[test]
fn a_loop_with_too_many_states_is_counted_and_not_reported() {
    let branches: String =
        (0..60).map(|n| format!("let v{n} = if is_on({n}) {{ 1 }} else {{ 2 }};")).collect();
    let report = examine(&lap(&format!("{branches} sleep(PAUSE).await;")));
    assert_eq!((report.loops, report.exhausted, report.spins.len()), (1, 1, 0));
}

#[test]
fn recursion_in_calls_types_and_values_ends() {
    let doubling: String = (0..200).map(|_| "let a = (a.clone(), Some(a), a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a);").collect();
    let programs = [
        "async fn a(x: Option<u8>) { b(x).await } async fn b(x: Option<u8>) { a(x).await; a(x).await }".to_owned() + &lap("a(rx.recv().await).await; sleep(PAUSE).await;"),
        "type A = B; type B = Box<A>; struct S { s: S, a: A } pub use self::f as g; pub use self::g as f;
         async fn run(s: S) { loop { s.s.a.recv().await; g(); sleep(PAUSE).await } }".to_owned(),
        lap(&format!("let a = rx.recv().await; {doubling} if a == a {{ a.go(); }} sleep(PAUSE).await;")),
        lap("let f = |g| g(g); f(f); sleep(PAUSE).await;"),
        lap("let mut a = 1; a = &mut a; *a = Some(a); if a == a { go(a) } sleep(PAUSE).await;"),
    ];
    for program in programs {
        let report = examine(&program);
        assert_eq!((report.loops, report.spins.len()), (1, 0), "{program}");
    }
}

/// Each program is a fixture with some of its words swapped for others, so that it parses but makes no sense.
#[test]
fn nonsense_does_not_make_it_panic() {
    let fixtures: Vec<_> =
        ["spins", "quiet"].into_iter().flat_map(crate::fixtures::files_in).collect();
    let is_word = |it: &&str| it.starts_with(|first: char| first.is_ascii_alphabetic());
    let pieces = |text: &str| -> Vec<String> {
        let split = text.as_bytes().chunk_by(|a, b| {
            (a.is_ascii_alphanumeric() || *a == b'_') == (b.is_ascii_alphanumeric() || *b == b'_')
        });
        split.map(|it| String::from_utf8_lossy(it).into_owned()).collect()
    };
    let (mut random, mut examined) = (fastrand::Rng::with_seed(7), 0);
    let scale = std::env::var("GML_SCALE").map_or(1, |it| it.parse().unwrap());
    for _ in 0..600 * scale {
        let [mut program, donor] = [(); 2].map(|()| pieces(&random.choice(&fixtures).unwrap().1));
        let words: Vec<_> = donor
            .iter()
            .chain(&program)
            .map(String::as_str)
            .filter(is_word)
            .map(str::to_owned)
            .collect();
        for _ in 0..random.usize(1..5) {
            let at = random.usize(..program.len());
            if is_word(&&*program[at]) {
                program[at] = random.choice(&words).unwrap().clone();
            }
        }
        let text = program.concat();
        if syn::parse_file(&text).is_ok() {
            let report = examine(&text);
            assert!(
                report
                    .spins
                    .iter()
                    .all(|spin| text.get(spin.finding.place.bytes.clone()).is_some()),
                "{text}"
            );
            examined += 1;
        }
    }
    assert!(examined > 200);
}
