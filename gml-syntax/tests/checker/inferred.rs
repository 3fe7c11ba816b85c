//! What the inferred mode takes for a guard. Each lap is tried in a stream and in an `async fn`.

use gml_syntax::check::Defence;
use gml_syntax::syntax::Flavour;

use super::{Level, analysed, each_is, mistakes};

fn error_counts(code: &str) -> [usize; 2] {
    let function = format!("async fn f() {{ {code} }}");
    [mistakes(Flavour::Stream, code).len(), mistakes(Flavour::Items, &function).len()]
}

#[track_caller]
fn each_has_errors(count: usize, template: &str, parts: &[&str]) {
    for part in parts {
        let code = template.replace('@', part);
        assert_eq!(error_counts(&code), [count; 2], "{code}");
    }
}

#[track_caller]
fn guarded(laps: &[&str]) {
    each_has_errors(0, "loop { @ }", laps);
    each_is(Level::Passes, "loop { @ }", laps);
}

#[track_caller]
fn unguarded(laps: &[&str]) {
    each_has_errors(1, "loop { @ }", laps);
}

#[test]
fn an_await_guards_where_it_is_seen_to_succeed() {
    guarded(&[
        "rx.recv().await?;",
        "rx.recv().await.unwrap();",
        "rx.recv().await.map_err(wrap).context(\"x\").expect(\"open\");",
        "rx.recv().await.unwrap_or_else(|error| panic!(\"{error}\"));",
        "let Some(x) = rx.recv().await else { break };",
        "match rx.recv().await { Some(x) => use_it(x), None => break }",
        "match f().await { Err(_) => return, _ => {} }",
        "if let Some(x) = rx.recv().await { use_it(x) } else { break }",
        "if let Err(e) = f().await { return }",
        "if let Err((a, b)) = f().await { return }",
        "if rx.changed().await.is_err() { break }",
        "if !rx.changed().await.is_ok() { break }",
        "if a || rx.recv().await.is_none() { break }",
        "if matches!(rx.recv().await, None) { break }",
        "let r = rx.recv().await; log(&r); if r.is_none() { break }",
        "let r = rx.recv().await; let done = r.is_none(); if done { break }",
        "let r; r = f().await; match &r { Ok(_) => {} Err(_) => break }",
        "let r = select! { r = a.recv() => r, r = b.recv() => r }; let Some(x) = r else { break };",
        "select! { Some(x) = a.recv() => n += x, Ok(()) = b.changed() => {} else => break }",
        "let next = rx.recv(); pin!(next); select! { Some(x) = &mut next => {} }",
        "if !self.step().await { break }",
    ]);
    unguarded(&[
        "match rx.recv().await { Some(x) => use_it(x), None => {} }",
        "match rx.recv().await { Some(A) => {} _ => {} }",
        "if let Some(x) = rx.recv().await { use_it(x) }",
        "if let Err(e) = f().await { log(e) }",
        "let Ok(x) = f().await else { continue };",
        "if f().await.is_ok() { break }",
        "let r = f().await; if r.is_err() { continue }",
        "let x = rx.recv().await.unwrap_or_default();",
        "select! { x = a.recv() => use_it(x) }",
        "select! { Some(x) = a.recv() => {} else => {} }",
        "let next = rx.recv(); select! { _ = next => {} }",
        "if self.is_ready().await { break }",
    ]);
}

#[test]
fn a_result_from_before_the_lap_or_under_another_name_guards_nothing() {
    each_has_errors(
        1,
        "let r = f().await; loop { yield_now().await; @ }",
        &["if r.is_err() { break }"],
    );
    unguarded(&["let r = rx.recv().await; let r = cached(); if r.is_none() { break }"]);
}

#[test]
fn a_success_that_is_then_found_empty_is_none() {
    guarded(&[
        "match s.try_next().await? { Some(x) => {} None => break }",
        "let page = fetch().await?; if page.is_empty() { break }",
        "let page = fetch().await?; if skip { continue } if page.len() == 0 { break }",
        "let page = fetch().await?; if verbose { if page.is_empty() { log() } }",
        "let page = fetch().await?; sleep(d).await; if page.is_empty() { continue }",
        "let Some(chunk) = s.next().await else { break }; if chunk.is_empty() { continue }",
    ]);
    unguarded(&[
        "match s.try_next().await? { Some(x) => {} None => {} }",
        "match f().await { Ok(None) => continue, Ok(Some(_)) => {} Err(_) => break }",
        "let jobs = fetch().await?; if jobs.is_empty() { continue }",
        "let n = write(b).await?; if n == 0 { continue }",
    ]);
}

#[test]
fn a_read_succeeds_only_with_a_length_that_is_not_zero() {
    guarded(&[
        "let n = s.read(&mut b).await?; if n == 0 { break }",
        "if 0 == s.read_buf(&mut b).await? { break }",
        "let n = s.read_line(&mut b).await?; if n < 1 { break }",
        "let n = s.read(&mut b).await?; if n != 4 { break }",
        "match s.read(&mut b).await { Ok(0) | Err(_) => break, Ok(n) => {} }",
        "match s.read(&mut b).await { Ok(n) if n == 0 => break, Ok(n) => {} Err(_) => break }",
        "match s.read(&mut b).await { Ok(n) if n > 0 => {} _ => break }",
        "match s.read(&mut b).await { Ok(1..) => {} _ => break }",
        "let n = match s.read(&mut b).await { Ok(n) => n, Err(_) => break }; if n == 0 { break }",
        "if s.fill_buf().await?.is_empty() { break }",
        "s.read_exact(&mut b).await?;",
        "let text = fs::read(path).await?;",
    ]);
    unguarded(&[
        "let n = s.read(&mut b).await?;",
        "let n = s.read(&mut b).await?; if n == 0 { continue }",
        "let n = s.read(&mut b).await?; if n > 9 { break }",
        "match s.read(&mut b).await { Ok(n) => {} Err(_) => break }",
        "select! { Ok(n) = s.read(&mut b) => use_it(n) }",
    ]);
}

#[test]
fn an_error_that_used_something_up_is_a_success() {
    guarded(&[
        "match s.next().await { Some(Ok(x)) => {} Some(Err(e)) => log(e), None => break }",
        "match rx.recv().await { Ok(x) => {} Err(Lagged(_)) => continue, Err(Closed) => break }",
        "match rx.recv().await { Ok(x) => {} Err(RecvError::Closed) => break, Err(_) => {} }",
        "match rx.recv().await { Ok(x) => {} Err(e) => match e { Lagged(_) => {} _ => break } }",
    ]);
    unguarded(&["match rx.recv().await { Ok(x) => {} Err(Lagged(_)) => {} _ => {} }"]);
}

#[test]
fn a_timeout_is_a_timer_if_it_elapses_and_otherwise_its_future() {
    guarded(&[
        "match timeout(d, rx.recv()).await { Ok(Some(x)) => {} Ok(None) => break, Err(_) => {} }",
        "let Ok(r) = timeout(self.delay, rx.recv()).await else { continue }; r?;",
        "if timeout(d, f()).await.is_ok() { log() }",
        "let _ = timeout(d, notify.notified()).await;",
        "timeout(d, token.cancelled()).await.ok();",
    ]);
    unguarded(&[
        "match timeout(d, rx.recv()).await { Ok(Some(x)) => {} Ok(None) => {} Err(_) => {} }",
        "if timeout(d, rx.recv()).await.is_ok() { continue }",
        "timeout(rx.recv(), self.delay).await?;",
        "let _ = rx.changed().timeout(d).await;",
        "timeout(d, m.lock()).await?;",
    ]);
}

#[test]
fn a_timer_guards_however_it_ends() {
    guarded(&[
        "sleep(d).await;",
        "let _ = time::sleep_until(next()).await;",
        "interval.tick().await;",
        "self.retry_delay().await.ok();",
        "backoff(n).await;",
        "notify.notified().await;",
        "Timer::after(d).await;",
        "poll_interval.next().await;",
        "let pause = sleep(d); select! { _ = pause.fuse() => {} }",
        "if let Err(_) = f().await { sleep(d).await }",
    ]);
    unguarded(&["sleep(d); yield_now().await;", "if f().await.is_err() { ticket().await.ok(); }"]);
}

#[test]
fn an_await_that_nothing_tests_guards_unless_it_can_end() {
    guarded(&[
        "self.flush().await;",
        "let r = f().await; use_it(r);",
        "let r = f().await; debug!(\"{}\", r.is_ok());",
        "match self.event().await { Event::A => {} _ => {} }",
        "match rx.recv().await { Message::A => {} Message::B(x) => {} }",
        "let size = rx.recv().await.size;",
        "sigterm.recv().await;",
        "join!(a(), b());",
        "or_break!(rx.recv().await);",
        "let r = rx.recv().await; or_break!(r);",
        "let event = select! { m = rx.recv() => Event::Message(m) }; handle(event);",
    ]);
    unguarded(&[
        "rx.recv().await;",
        "use_it(s.next().await);",
        "listener.accept().await;",
        "tasks.join_next().await;",
        "let _ = f().await;",
        "_ = f().await;",
        "drop(f().await);",
        "f().await.ok();",
    ]);
}

#[test]
fn locks_and_yields_never_guard() {
    unguarded(&[
        "let g = m.lock().await;",
        "let g = m.read().await;",
        "m.write().await.clear();",
        "let permit = s.acquire().await?;",
        "yield_now().await;",
        "future::ready(()).await;",
    ]);
}

#[test]
fn a_source_that_has_ended_wins_every_select() {
    unguarded(&["work().await?; select! { _ = sleep(d) => {} _ = rx.changed() => {} }"]);
    guarded(&[
        "work().await?; select! { _ = sleep(d) => {} Ok(()) = rx.changed() => {} }",
        "sleep(d).await; select! { _ = f() => {} _ = rx.changed() => {} }",
        "select! { _ = sleep(d) => {} _ = rx.changed() => {} } work().await?;",
        "let mut s = open().await?; select! { _ = sleep(d) => {} _ = s.next() => {} }",
    ]);
}

#[test]
fn changing_what_the_loop_tests_guards() {
    let failing = "if let Err(_) = f().await { log() }";
    each_has_errors(
        0,
        &format!("while @ {failing} }}"),
        &[
            "i < n { i += 1;",
            "self.left > 0 { self.left -= 1;",
            "!queue.is_empty() { queue.pop_front();",
            "let Some(x) = work.pop() {",
            "let Some(x) = items.next() {",
            "let Some(end) = text.find('\\n') { text.drain(..=end);",
            "let Some(frame) = decode(&mut buffer)? {",
            "!tasks.is_empty() { tasks.join_next().await;",
            "!done { (done, x) = step();",
        ],
    );
    each_has_errors(
        1,
        &format!("while @ {failing} }}"),
        &[
            "i < n { j += 1;",
            "i < n { let mut i = 0; i += 1;",
            "i < n { if a { i += 1 }",
            "self.running { self.errors += 1;",
            "work.pop().is_none() {",
            "let Some(x) = work.iter().next() {",
            "buffer.len() < 4 { s.read_buf(&mut buffer).await?;",
        ],
    );
    guarded(&[
        "select! { x = rx.recv(), if open => if x.is_none() { open = false }, else => break }",
        "select! { x = maybe(&mut self.rx) => if x.is_none() { self.rx = None } }",
        "if f().await.is_ok() { break } tries += 1; if tries == 3 { return }",
        "let Some(x) = stack.pop() else { break }; let _ = f(x).await;",
    ]);
    unguarded(&[
        "if f().await.is_ok() { break } tries += 1;",
        "if self.is_done() { break } if f().await.is_err() { self.errors += 1 }",
        "match rx.try_recv() { Ok(x) => {} Err(_) => yield_now().await }",
    ]);
}

#[test]
fn an_inner_loop_guards_an_outer_one_only_where_it_has_gone_round() {
    unguarded(&["while let Some(x) = rx.recv().await {}", "for x in items { f(x).await? }"]);
    guarded(&["let mut s = connect().await?; while let Some(x) = s.next().await {}"]);
    each_has_errors(
        1,
        "while i < n { @ }",
        &["i += 1; loop { i += 1; yield_now().await; if a { break } }"],
    );
}

fn defences(flavour: Flavour, body: &str) -> Vec<&'static str> {
    let name = |plan: &gml_syntax::check::Plan| match (plan.defence, plan.unless_finite) {
        (Defence::None, _) => "plain",
        (Defence::Witness, _) => "witness",
        (Defence::Tick, false) => "tick",
        (Defence::Tick, true) => "tick unless finite",
        (Defence::WitnessAndTick, _) => "witness and tick",
        (Defence::MustEnd, _) => "must end",
    };
    analysed(flavour, body, |analysis| {
        assert!(analysis.mistakes().is_empty(), "{body}");
        analysis.verdict.loops.values().map(name).collect()
    })
}

#[test]
fn only_a_loop_that_relies_on_an_inferred_guard_gets_a_tick() {
    for (body, expected) in [
        ("loop { f().await?; yield 1 }", "witness"),
        ("loop { wrap!(); f().await?; yield 1 }", "witness"),
        ("loop { f().await?; if a { yield 1 } }", "tick"),
        ("while busy() {}", "plain"),
        ("loop { if a { break } }", "plain"),
        ("loop { a?; }", "plain"),
        ("for x in anything {}", "plain"),
        ("#[total] while busy() {}", "tick"),
        ("for x in anything { yield_now().await }", "tick unless finite"),
        ("for x in 0.. { f().await? }", "tick"),
        ("for x in own.cycle() { yield_now().await }", "must end"),
        ("while let Err(_) = f().await {}", "tick"),
    ] {
        assert_eq!(defences(Flavour::Stream, body), [expected], "{body}");
    }
}

#[test]
fn a_loop_with_no_await_is_refused_only_if_it_has_no_way_out() {
    each_has_errors(
        1,
        "@",
        &[
            "loop {}",
            "loop { work.pop().unwrap(); }",
            "for i in 0.. { work(i) }",
            "loop { for x in a { break } }",
        ],
    );
    each_has_errors(
        0,
        "@",
        &[
            "'a: loop { loop { break 'a } }",
            "loop { if a { panic!() } }",
            "for i in 0.. { return }",
        ],
    );
}

#[test]
fn a_for_over_an_endless_iterator_is_checked_as_a_loop() {
    let refused = |source: &str| {
        mistakes(
            Flavour::Items,
            &format!("async fn f() {{ for x in {source} {{ let _ = f().await; }} }}"),
        )
        .len()
    };
    assert_eq!(
        ["0..", "(1..).step_by(2)", "repeat(1)", "iter::repeat_with(f)", "a.iter().cycle()"]
            .map(refused),
        [1; 5]
    );
    assert_eq!(
        [
            "0..n",
            "(0..).take(3)",
            "a.iter().cycle().zip(b)",
            "\"a\".repeat(2)",
            "[0..]",
            "n..a.iter().cycle()"
        ]
        .map(refused),
        [0; 6]
    );
}

#[test]
fn a_while_let_on_an_await_passes_in_a_body_but_is_judged_in_a_function() {
    assert_eq!(error_counts("while let Err(e) = connect().await {}"), [0, 1]);
    assert_eq!(error_counts("while let Ok(n) = s.read(&mut b).await {}"), [0, 1]);
    assert_eq!(error_counts("while let Some(x) = rx.recv().await {}"), [0, 0]);
}

#[test]
fn any_body_may_choose_its_mode() {
    let errors = |flavour, mode| mistakes(flavour, &format!("{mode} loop {{ f().await?; }}")).len();
    assert_eq!(
        ["", "#![strict]", "#![explicit]", "#![inferred]"].map(|mode| errors(Flavour::Gml, mode)),
        [1, 1, 1, 0]
    );
    assert_eq!(
        ["", "#![strict]", "#![explicit]", "#![total]"]
            .map(|mode| errors(Flavour::TryStream, mode)),
        [0, 1, 1, 0]
    );
}

#[test]
fn guarded_by_counts_an_awaited_call_in_every_mode() {
    for mode in ["#![strict]", "#![explicit]", "#![inferred]", "#![total]"] {
        let body = |lap| format!("{mode} #[guarded_by(sleep)] loop {{ {lap} }}");
        assert_eq!(defences(Flavour::Gml, &body("time::sleep(d).await;")), ["witness and tick"]);
        assert_eq!(defences(Flavour::Gml, &body("guard wait(sleep(d));")), ["witness"]);
        assert_eq!(defences(Flavour::Gml, &body("yield 1; sleep(d).await;")), ["witness"]);
        for lap in ["f().await?; yield 1;", "if a { continue } sleep(d).await;", "sleep(d);"] {
            assert_eq!(mistakes(Flavour::Gml, &body(lap)).len(), 1, "{}", body(lap));
        }
    }
    each_has_errors(
        0,
        "#[guarded_by(sleep)] loop { @ }",
        &["select! { _ = sleep(d) => {} _ = f() => break }"],
    );
    each_has_errors(
        1,
        "#[guarded_by(sleep)] loop { @ }",
        &["select! { _ = sleep(d) => {} _ = f() => {} }"],
    );
}

#[test]
fn an_interrupted_call_may_be_tried_again() {
    let template = "loop { match r.read(b).await { Ok(0) => break, Ok(n) => {} @ } }";
    each_has_errors(
        0,
        template,
        &[
            "Err(ref e) if e.kind() == ErrorKind::Interrupted => continue, Err(e) => return",
            "Err(e) if matches!(e.kind(), io::ErrorKind::Interrupted) => {} Err(e) => return",
            "Err(e) => if e.kind() != ErrorKind::Interrupted { return }",
            "Err(e) => match e.kind() { Interrupted | TimedOut => {} _ => return }",
        ],
    );
    each_has_errors(
        1,
        template,
        &[
            "Err(e) if e.kind() == ErrorKind::WouldBlock => continue, Err(e) => return",
            "Err(e) if e.kind() == ErrorKind::Interrupted => continue, Err(e) => log(e)",
            "Err(e) => if e.kind() == ErrorKind::Interrupted { return }",
            "Err(e) => match e.kind() { Interrupted | WouldBlock => {} _ => return }",
        ],
    );
}

#[test]
fn a_read_that_gives_a_result_is_no_lock() {
    guarded(&[
        "let frame = connection.read().await?;",
        "let frame = connection.read().await.map_err(wrap)?;",
        "let Ok(frame) = connection.read().await else { break };",
    ]);
    unguarded(&[
        "if let Ok(frame) = connection.read().await { handle(frame) }",
        "let Some(x) = *state.read().await else { break };",
        "let x = state.read().await.get(key)?;",
        "let permit = permits.acquire().await?;",
    ]);
}

#[test]
fn a_source_drains_only_what_the_loop_measures() {
    let template = "while @ { s.recv().await; }";
    each_has_errors(0, template, &["!s.is_empty()", "s.len() > 3"]);
    assert_eq!(error_counts(&template.replace('@', "s.read(b).await.is_ok()")), [1, 1]);
}

#[test]
fn a_change_by_the_length_of_a_read_is_none_unless_that_is_not_zero() {
    let loops = [
        "while t < 9 { let n = r.read(&mut b[t..]).await?; @ t += n; }",
        "while t < 9 { let n = r.read(&mut b).await?; @ t = t + n as u64; }",
        "loop { let n = r.read(&mut b).await?; @ left -= n; if left == 0 { break } }",
        "while !b.is_empty() { let n = r.read(b).await?; @ b = &mut b[n..]; }",
        "while all.len() < 9 { let n = r.read(&mut b).await?; @ all.extend_from_slice(&b[..n]); }",
    ];
    for template in loops {
        each_has_errors(1, template, &["", "assert!(n < 9);", "debug_assert!(n > 0);"]);
        each_has_errors(0, template, &["assert_ne!(n, 0);", "ensure!(n != 0, \"ended\");"]);
        each_has_errors(
            0,
            template,
            &["if n == 0 { return }", "assert!(n > 0);", "sleep(d).await;"],
        );
    }
    each_has_errors(1, "while t < 9 { t += @; }", &["r.read(&mut b).await?"]);
    each_has_errors(0, "while t < 9 { total += r.read(&mut b).await?; @ }", &["t += 1;"]);
}
