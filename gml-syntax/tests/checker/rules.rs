//! What each mode and attribute accepts, beyond the generated programs.

use super::errors;

#[track_caller]
fn accepted(bodies: &[&str]) {
    for body in bodies {
        assert_eq!(errors(body), [""; 0], "{body}");
    }
}

#[track_caller]
fn unguarded(bodies: &[&str]) {
    for body in bodies {
        let errors = errors(body);
        assert!(
            matches!(&errors[..], [error] if error.starts_with("unguarded")),
            "{body}: {errors:?}"
        );
    }
}

#[test]
fn some_calls_end_a_path() {
    for end in [
        "panic!()",
        "std::unreachable!()",
        "todo!()",
        "unimplemented!()",
        "anyhow::bail!(\"no\")",
        "std::process::exit(1)",
        "exit(code)",
        "abort()",
        "Err(e)?",
        "Result::<(), _>::Err(e)?",
        "return",
        "init never",
    ] {
        accepted(&[&format!("loop {{ if a {{ yield 1 }} else {{ {end} }} }}")]);
    }
    for goes_on in [
        "task.abort()",
        "Task::abort()",
        "abort(task)",
        "span.exit(1)",
        "exit()",
        "Err(e)",
        "Ok(e)?",
        "Err(e).or(other)?",
        "a.Err(e)?",
        "assert!(false)",
        "wrap!(panic!())",
        "let _ = || panic!();",
    ] {
        unguarded(&[&format!("loop {{ if a {{ yield 1 }} else {{ {goes_on} }} }}")]);
    }
}

#[test]
fn only_a_loop_that_matches_on_an_await_is_driven_by_input() {
    accepted(&[
        "for await x in s {}",
        "while let Some(x) = s.next().await {}",
        "while let Some(x) = s.next().await? {}",
        "while let Some(x) = (s.next().await).transpose()? {}",
        "while open && let Some(x) = s.next().await && x > 0 {}",
    ]);
    unguarded(&[
        "while s.has_next().await {}",
        "while let Some(x) = queue.pop() { x.await }",
        "while let Some(x) = block_on(async { s.next().await }) {}",
        "loop { while let Some(x) = s.next().await { yield x } }",
        "loop { for await x in s { yield x } }",
        "'outer: loop { for await x in s { continue 'outer } yield 1 }",
    ]);
}

#[test]
fn only_guards_guard() {
    accepted(&[
        "loop { guard f(); }",
        "loop { f() & ret () }",
        "loop { x <- guard f(); }",
        "loop { f(yield) }",
    ]);
    unguarded(&[
        "loop { f().await }",
        "loop { run put(1); }",
        "loop { x <- put(1); }",
        "loop { put(1) & { ret () } }",
        "loop { f() & g() }",
        "loop { let _ = gml! { yield 1 }; }",
        "loop { stringify!(yield 1); }",
        "loop { a && guard f(); }",
        "a as _ < loop {} && b > c;",
    ]);
}

#[test]
fn a_guard_in_a_match_guard_covers_its_arm_alone() {
    accepted(&["loop { match x { _ if a && guard f() => {} _ => break } }"]);
    unguarded(&[
        "loop { match x { _ if guard f() => break, _ => {} } }",
        "loop { match x { _ if a || guard f() => {} _ => break } }",
    ]);
}

#[test]
fn a_condition_is_followed_through_not_and_parentheses() {
    accepted(&[
        "while (a && guard f()) {}",
        "while !(a || guard f()) {}",
        "while !!(a && guard f()) {}",
    ]);
    unguarded(&["while !(a && guard f()) {}", "while (a || guard f()) {}"]);
}

#[test]
fn select_evaluates_every_future_and_then_one_arm() {
    accepted(&[
        "loop { select! { biased; a = f(), if ready => yield a, b = g() => { yield b } else => break } }",
        "loop { select_biased! { a = f() => yield a, complete => break, default => yield 0 } }",
        "loop { select! { a = f() => {} b = g(yield 1) => {} } }",
    ]);
    unguarded(&[
        "loop { select! { a = f() => yield a, default => {} } }",
        "loop { select! { complete => {} a = f() => yield a } }",
        "loop { select! { biased; a = f() => yield a, b = g() => continue } }",
        "select! { a = f() => loop {} }",
    ]);
}

#[test]
fn what_a_macro_or_cfg_hides_is_left_to_rustc() {
    accepted(&[
        "loop { wrap!(yield 1) }",
        "loop { wrap!(continue); yield 1 }",
        "loop { loop { wrap!(break); yield 1 } }",
        "macro_rules! emit { ($v:expr) => { yield $v } } loop { emit!(1) }",
        "macro_rules! a { () => { guard f() } } macro_rules! b { () => { a!() } } loop { b!() }",
        "macro_rules! a { () => { f() & ret () } } loop { a!() }",
        "macro_rules! a { () => { gcase f() of { inr _ => () } } } loop { a!() }",
        "macro_rules! a { () => { do { yield 1; continue } } } loop { a!() }",
        "macro_rules! spin { () => { loop {} } }",
        "loop { #[cfg(a)] yield 1; #[cfg(not(a))] yield 2; }",
        "loop { match x { #[cfg(a)] A => {} _ => yield 1 } }",
    ]);
    unguarded(&[
        "wrap!(loop {})",
        "macro_rules! poll { ($c:expr) => { loop { if $c { yield 1 } } } }",
        "macro_rules! a { () => { yield 1 } } macro_rules! b { () => { while c { if d { a!() } } } }",
        "macro_rules! a { () => { handleit e = () in { raise e } } }",
        "loop { macro_rules! emit { () => { yield 1 } } }",
        "wrap! { key = value; if #[cfg(a)] { while busy() {} } }",
        "loop { wrap!(x, return) }",
        "macro_rules! quiet { () => {} } loop { quiet!() }",
        "loop { #[allow(unused)] continue; yield 1 }",
    ]);
}

#[test]
fn guarded_by_counts_only_the_operations_named() {
    accepted(&[
        "#[guarded_by(wait)] loop { yield 1; guard ops::wait::<u8, _>(f); }",
        "#[guarded_by(pause)] loop { self.timer().pause(1) & ret () }",
        "#[guarded_by(wait, yield)] loop { if a { yield 1 } else { guard wait(f); } }",
        "#[guarded_by(f)] handleit e = () in { run f() raises [guarded e] }",
        "#[guarded_by(wait)] 'a: loop { loop { yield 1; if a { break } } guard wait(f); }",
    ]);
    unguarded(&[
        "#[guarded_by(wait)] loop { yield 1 }",
        "#[guarded_by(yield)] loop { guard put(1); }",
        "#[guarded_by(wait)] for x in [1] {}",
        "#[guarded_by(wait)] for await x in s { yield x }",
        "#![total] #[guarded_by(wait)] loop {}",
        "#[guarded_by(wait)] loop { guard wait(f); #[guarded_by(tick)] loop { guard wait(f); } }",
        "raises [guarded e]; #[guarded_by(wait)] loop { if a { raise e } guard wait(f); }",
    ]);
}

#[test]
fn total_excuses_its_own_loop_only() {
    accepted(&[
        "#[total] loop {}",
        "let x = #[total] loop {};",
        "#[total] handleit e = () in { raise e }",
        "#![total] raises [guarded e]; loop { loop { raise e } }",
    ]);
    unguarded(&[
        "#[total] loop { loop {} }",
        "loop { #[total] while a {} }",
        "raises [guarded e]; #[total] loop { raise e }",
    ]);
}

#[test]
fn strict_mode_exempts_no_loop_and_sees_only_what_stands_under_a_guard() {
    let strict = |body: &&str| format!("#![strict] {body}");
    let accepts = [
        "loop { let x = guard f()?; if x { continue } }",
        "loop { if a { yield 1; continue } else { break } }",
        "loop { if guard f() {} }",
        "loop { if a { break } else if guard f() { continue } else { continue } }",
        "loop { #[cfg(a)] yield 1; }",
    ];
    let refuses = [
        "for x in [1] {}",
        "for await x in s {}",
        "while let Some(x) = s.next().await {}",
        "loop { do { yield 1 } }",
        "loop { f() & ret (); }",
        "loop { wrap!(yield 1); }",
        "handleit e = () in { return; raise e }",
        "handleit e = () in { handle k in { yield 1; raise k } with { raise e } }",
    ];
    for body in accepts.iter().map(strict) {
        accepted(&[&body]);
    }
    for body in refuses.iter().map(strict) {
        unguarded(&[&body]);
    }
}

#[test]
fn a_loop_that_nothing_reaches_is_still_checked() {
    unguarded(&["return; loop {}", "#![strict] return; loop {}"]);
}

#[test]
fn a_monadic_body_takes_no_cfg_on_trust() {
    unguarded(&[
        "monad M; loop { #[cfg(a)] panic!(); }",
        "monad M; loop { match x { #[cfg(a)] A => {} _ => yield 1 } }",
    ]);
}
