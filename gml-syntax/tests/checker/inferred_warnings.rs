//! The spins that get a warning: where it points, what it says, and what silences it.

use gml_syntax::Options;
use gml_syntax::file::check_file;
use gml_syntax::mistake::Mistake;
use gml_syntax::syntax::Flavour;

use super::Level::{Error, Passes, Warning};
use super::{analysed, each_is, level};

const LOOP: &str = "loop { @ }";

/// The text that each warning points at, and its message.
fn warnings(flavour: Flavour, source: &str) -> Vec<(String, String)> {
    analysed(flavour, source, |analysis| {
        assert!(analysis.mistakes().is_empty(), "{source}");
        let point = |Mistake { first, last, message }| {
            (first.join(last).unwrap().source_text().unwrap(), message)
        };
        analysis.verdict.warnings.iter().map(|fault| point((&fault.finding).into())).collect()
    })
}

/// A loop with `@` where its fix goes, that fix, the place of its warning, and words of it.
#[rustfmt::skip]
const SPINS: &[[&str; 4]] = &[
    ["loop { let n = s.read_buf(&mut held).await?; @ while let Some(frame) = cut(&mut held) { show(frame).await; } }",
        "if n == 0 { break }", "read_buf", "whether `read_buf` has given a length of zero"],
    ["loop { if let Some(frame) = cut(&mut held)? { return } let n = s.read_buf(&mut held).await?; @ }",
        "if n == 0 { break }", "read_buf", "whether `read_buf` has given a length of zero"],
    ["while let Ok(line) = lines.next_line().await { show(&line); @ }",
        "if line.is_none() { break }", "while", "`next_line` may have ended"],
    ["loop { let item = s.try_next().await?; @ while let Some(x) = q.pop() {} }",
        "let Some(item) = item else { break };", "try_next", "whether `try_next` has ended"],
    ["loop { select! { _ = token.cancelled() => { @ } Some(job) = rx.recv() => {} } }",
        "break", "_", "`cancelled` stays ready once it has completed, and this arm goes round"],
    ["loop { work().await?; select! { () = tx.closed() => { @ } _ = sleep(d) => {} } }",
        "return", "()", "make what `closed` waits on anew"],
    ["loop { select! { status = child.wait() => { @ } _ = sleep(d) => {} } }",
        "child = start()?", "status", "`wait` stays ready"],
    ["loop { rx.wait_for(|on| *on).await?; @ }", "tx.send(false);", "wait_for", "`wait_for` stays ready"],
    ["loop { let done = token.run_until_cancelled(work()).await; @ }",
        "if done.is_none() { break }", "run_until_cancelled", "with a cancelled token it is always ready"],
    ["loop { select! { () = &mut delay => { @ } Some(x) = rx.recv() => delay.as_mut().reset(later) } }",
        "delay.as_mut().reset(later)", "()", "`delay` stays ready once its time is up, and this arm goes round without resetting it"],
    ["loop { sleep_until(deadline).await; @ }", "deadline += period;", "sleep_until", "reset(deadline)"],
    ["loop { if let Some(x) = delay_queue.next().await {} @ }", "else { break }", "if", "`next` has ended"],
    ["loop { match api.get_tick().await { Ok(x) => {} Err(e) => { @ } } }", "sleep(d).await", "Err(e)", "`get_tick` has failed"],
    ["loop { s.readable().await?; match s.try_read(&mut b) { @ Ok(n) => {} Err(e) if e.kind() == WouldBlock => continue, Err(e) => return } }",
        "Ok(0) => break,", "Ok(n)", "`try_read` may have given a length of zero"],
    ["loop { let n = s.peek(&mut b).await?; @ }", "if n == 0 { break }", "peek", "length of zero"],
    ["while at < b.len() { let n = w.write(&b[at..]).await?; @ at += n; }", "if n == 0 { break }", "write", "1. compare the length with zero"],
    ["loop { let byte = r.read_u8().await @; }", "?", "read_u8", "whether `read_u8` has failed"],
    ["loop { match select(a.next(), b.next()).await { Left((None, _)) => break, Right((None, _)) => { @ } _ => {} } }",
        "break", "Right((None, _))", "`next` has ended"],
    ["loop { select! { m = s.message() => { @ } _ = sleep(d) => {} } }", "let Some(m) = m? else { break };", "m", "`message` may have ended"],
    ["loop { select! { Ok(@ (line)) = lines.next_line() => {} _ = sleep(d) => {} } }", "Some", "Ok( (line))", "with the pattern `Ok(Some(x))`"],
    ["loop { s.read_buf(&mut held).await?; while let Ok(frame) = parse(&mut held) { show(frame).await; } @ }",
        "sleep(d).await", "read_buf", "whether `read_buf` has given a length of zero"],
    ["loop { s.ready(READABLE).await?; @ }", "if s.try_read(b)? == 0 { break }", "ready", "1. read from the socket"],
    ["loop { let line = lines.next_line().await?.unwrap_or_default(); @ }", "if line.is_empty() { break }", "next_line", "`break` on `Ok(None)`"],
    ["loop { let chunk = response.chunk().await?; @ }", "if chunk == None { break }", "chunk", "has ended"],
    ["loop { let frame = body.frame().await; @ }", "frame?;", "frame", "an ended stream"],
    ["loop { let streams = link.accept_bi().await @; }", "?", "accept_bi", "it may fail again at once"],
    ["loop { let m = rx.recv_direct().await @; }", "?", "recv_direct", "a closed channel"],
    ["loop { let m = rx.clone().into_recv_async().await @; }", "?", "into_recv_async", "`break` on `Err`"],
    ["loop { let held = permits.acquire_arc().await; @ }", "sleep(d).await", "acquire_arc", "a free permit"],
    ["loop { let mut r = Some(0); if c { r = rx.recv().await } else { @ } if r.is_none() { break } }",
        "sleep(d).await", "if", "`recv` may have ended"],
    ["while i < 9 { i = i @; yield_now().await; }", "+ 1", "yield_now", "ready again at once"],
    ["loop { let r = f().await; if stale { @ continue } r?; }", "sleep(d).await;", "f", "whether `f` has failed"],
    ["loop { match rx.recv().await { Some(x) => {} None => { #[cfg(test)] break; @ } } }", "break;", "None", "`#[cfg]`s leave out"],
];

#[test]
fn a_warning_points_at_the_spin_and_its_fix_or_total_silences_it() {
    for [template, fix, place, words] in SPINS {
        let spin = template.replace('@', "");
        for found in [
            warnings(Flavour::Stream, &spin),
            warnings(Flavour::Items, &format!("async fn f() {{ {spin} }}")),
        ] {
            assert!(
                matches!(&found[..], [(at, message)] if at == place && message.contains(words)),
                "{spin}: {found:#?}"
            );
        }
        for silenced in
            [template.replace('@', fix), format!("#[total] {spin}"), format!("#![total] {spin}")]
        {
            assert_eq!(warnings(Flavour::Stream, &silenced), [], "{silenced}");
            assert_eq!(level(&silenced), Passes, "{silenced}");
        }
    }
}

#[test]
fn a_call_that_only_warns_is_still_refused_where_any_call_would_be() {
    let calls = [
        "s.message()",
        "s.peek(&mut b)",
        "s.write(b)",
        "s.read_u8()",
        "m.lock_arc()",
        "rx.wait_for(|x| x)",
        "s.readable()",
    ];
    each_is(Error, "loop { if let Err(e) = @.await { log(e) } }", &calls);
    each_is(Error, "loop { let _ = @.await; }", &calls);
    each_is(Error, "loop { if !@.await { continue } }", &calls);
}

#[test]
fn a_spin_that_only_an_indirect_test_shows_is_a_warning() {
    each_is(
        Warning,
        LOOP,
        &[
            "if f().await == None { log() }",
            "match (f().await, state) { (Err(_), _) => log(), _ => {} }",
            "let n = f().await?; if n as u64 == 0 { continue }",
            "let n = f().await?; let least = 0; if n == least { continue }",
            "let mut r = f().await; if c { r = cached() } if r.is_err() { log() }",
            "let r = 'a: { break 'a f().await }; if r.is_err() { log() }",
            "let r = if c { f().await } else { g().await? }; if r.is_none() { log() }",
            "match select! { m = rx.recv() => Event::Message(m) } { Event::Message(Some(m)) => {} _ => {} }",
            "let done = f().await && c; if done { break }",
            "if f().await && c { break }",
        ],
    );
    each_is(Warning, "while t < 9 { let n = r.read(b).await?; @ }", &["let m = n as u64; t += m;"]);
    each_is(Warning, "while t < 9 { @; yield_now().await }", &["t += 0", "t -= 0"]);
    each_is(
        Passes,
        "while t < 9 { @; yield_now().await }",
        &["t *= 0", "t = u", "t = t || u", "t[0] = t"],
    );
    each_is(Passes, LOOP, &["let item = rx.recv().await?; if item == None { continue }"]);
}

#[test]
fn what_released_versions_took_from_another_path_is_a_warning() {
    each_is(
        Warning,
        LOOP,
        &[
            "let mut r = cached(); if c { r = rx.recv().await; r?; } else if r.is_none() { break }",
            "let r = if c { rx.recv().await } else { cached() }; if r.is_none() { break }",
            "let r = futures::select! { r = s.next() => r, default => cached() }; if r.is_none() { break }",
            "if matches!(match rx.recv().await { _ => a, None => b }, 1) { break }",
            "let r = if c { f().await } else { cached() }; continue; r?;",
            "rx.recv().await; wrap!(break; q.pop().unwrap());",
            "let m = if c { rx.recv_direct().await? } else { cached() }; if m.len() == 0 { break }",
            "let r = if false { rx.recv().await } else { cached() }; if r.is_none() { break }",
            "let mut r = cached(); if c { r = rx.recv().await; return } or_break!(r);",
            "let r = rx.recv().await; let done; done = r.is_none() && c; if done { break }",
            "let a = f().await; let r = if a.is_ok() { g().await } else { a }; if c { continue } sleep(d).await;",
        ],
    );
}

#[test]
fn a_variable_that_a_branch_assigns_to_gives_a_warning_in_either_order() {
    for [start, first, second, end] in [
        ["let r;", "r = rx.recv().await", "r = cached()", "if r.is_none() { log() }"],
        ["let mut r = f().await;", "r = g().await", "if r.is_err() { log() }", ""],
        ["let mut r = f().await;", "r = cached()", "r?;", ""],
        ["let mut n = 1;", "n = s.read(b).await?", "n = 0", "n.count_ones();"],
        ["let mut r = cached();", "r = f().await; break", "", "if a { continue } r?; break"],
        ["let r;", "r = rx.recv().await", "r = cached()", "show(r.id);"],
    ] {
        let arms = [
            format!("c {{ {first} }} else {{ {second} }}"),
            format!("!c {{ {second} }} else {{ {first} }}"),
        ];
        each_is(Warning, &format!("loop {{ {start} if @ {end} }}"), &[&arms[0], &arms[1]]);
    }
    let (waits, replaces) = ("_ = &mut next => {}", "r = f() => { r?; next = rx.recv() }");
    each_is(
        Warning,
        "let mut next = sleep(d); loop { select! { @ } }",
        &[&format!("{waits} {replaces}"), &format!("{replaces} {waits}")],
    );
}

#[test]
fn an_assignment_that_no_order_could_hide_leaves_a_spin_an_error() {
    each_is(
        Error,
        "let mut r = None; let mut alarm = sleep(d); loop { @ }",
        &[
            "r = rx.recv().await; if r.is_none() { log() }",
            "select! { m = rx.recv() => r = m }",
            "r = f().await.is_ok() && c;",
            "let both = f().await.is_ok() && c; r = both;",
            "if c { let mut r = None; r = rx.recv().await; if r.is_none() { log() } } else { break }",
            "match connect().await { Ok(link) => r = link, Err(_) => r.close() }",
            "if c { r = cached() } if r.is_none() { yield_now().await }",
            "select! { _ = &mut alarm => alarm = sleep(d), _ = rx.recv() => {} }",
        ],
    );
}

#[test]
fn a_call_that_can_end_the_loop_is_trusted_with_an_end_that_only_warns() {
    let event =
        "let it = select! { _ = token.cancelled() => Event::Stop, _ = sleep(d) => Event::Idle };";
    for given in [event, "let it = s.try_next().await?;"] {
        let template = format!("loop {{ {given} @ }}");
        each_is(
            Passes,
            &template,
            &["handle(it)?;", "self.handle(a, &it)?;", "if !handle(it) { break }"],
        );
        each_is(
            Warning,
            &template,
            &["handle(it);", "handle(it); other()?;", "if handle(it) { log() }"],
        );
    }
    each_is(Error, LOOP, &["let it = rx.recv().await; handle(it)?;"]);
    each_is(
        Warning,
        "async fn g(b: &mut [u8]) { loop { @ } }",
        &["let it = s.peek(b).await?; handle(it)?;"],
    );
}

#[test]
fn a_loop_may_ask_in_other_words_what_its_arm_has_been_told() {
    let template = "loop { select! { _ = token.cancelled() => {} _ = sleep(d) => {} } @ }";
    each_is(Passes, template, &["if node.should_stop() { break }", "check(&token)?;"]);
    each_is(
        Warning,
        template,
        &["if jobs.is_empty() { break }", "spawn(job(token.child_token()));"],
    );
    let template = "loop { select! { _ = sleep_until(end.into()) => {} r = f() => r? } @ }";
    each_is(Passes, template, &["if start.elapsed() > limit { break }"]);
    each_is(Warning, template, &["if node.should_stop() { break }"]);
    each_is(
        Warning,
        "loop { select! { _ = token.clone().cancelled_owned() => {} @ } }",
        &[
            "_ = sleep(d) => if node.should_stop() { break }",
            "_ = sleep(d), if node.is_running() => {}",
            "_ = sleep(d) => check(&token)?",
            "_ = sleep(d) => rx.close()",
        ],
    );
    let template = "loop { select! { _ = token.cancelled() => rx.@(), m = rx.recv() => m? } }";
    each_is(Passes, template, &["close"]);
    each_is(Warning, template, &["resubscribe"]);
    each_is(Warning, LOOP, &["token.cancelled().await; file.close();"]);
}

#[test]
fn a_timer_is_renewed_by_any_code_that_is_lent_it() {
    let template = "let alarm = sleep(d); pin!(alarm); loop { select! { _ = &mut alarm => { @ } r = f() => r? } }";
    each_is(
        Passes,
        template,
        &[
            "rearm(alarm.as_mut())",
            "Pin::new(&mut alarm).reset(d)",
            "rearm!(alarm)",
            "run(|| alarm.as_mut().reset(d))",
        ],
    );
    each_is(
        Warning,
        template,
        &["rearm(other.as_mut())", "show(alarm.deadline())", "rearm!(other)", "run(|| other)"],
    );
    each_is(Passes, LOOP, &["(&mut self.delay).await; Self::rearm(self);"]);
    each_is(Passes, "let mut delay = Timer::interval(d); loop { @ }", &["(&mut delay).await;"]);
    each_is(
        Warning,
        "async fn g(token: Token) { loop { token.cancelled().await; @ } }",
        &["count!(token);"],
    );
}

#[test]
fn a_future_that_stays_ready_is_sound_if_the_loop_renews_it_or_tests_it() {
    each_is(
        Passes,
        "@",
        &[
            "while !token.is_cancelled() { select! { _ = token.cancelled() => {} _ = sleep(d) => {} } }",
            "while !token.is_cancelled() { token.run_until_cancelled(work()).await; }",
            "loop { let link = connect().await?; select! { _ = link.closed() => {} _ = sleep(d) => {} } }",
            "loop { self.connect().await?; select! { _ = self.link.closed() => {} _ = sleep(d) => {} } }",
            "loop { select! { _ = &mut delay => {} Some(x) = rx.recv() => {} } delay.as_mut().reset(later); }",
            "loop { select! { _ = &mut delay => restart(&mut delay), Some(x) = rx.recv() => {} } }",
            "loop { select! { _ = &mut delay => for x in xs { delay.set(sleep(d)) }, Some(x) = rx.recv() => {} } }",
            "loop { select! { _ = &mut delay, if is_armed() => {} Some(x) = rx.recv() => {} } }",
            "loop { futures::select! { _ = delay => {} x = s.next() => {} } }",
            "let alarm = sleep(d).fuse(); pin!(alarm); loop { select! { _ = &mut alarm => {} Some(x) = rx.recv() => {} } }",
            "async fn g(mut delay: Fuse<Sleep>) { loop { select! { _ = &mut delay => {} Some(x) = rx.recv() => {} } } }",
            "loop { let alarm = sleep(d); pin!(alarm); loop { select! { _ = &mut alarm => break, r = rx.recv() => r? } } }",
            "'a: loop { let alarm = sleep(d); loop { select! { _ = &mut alarm => continue 'a, r = rx.recv() => r? } } }",
            "loop { let deadline = next(); sleep_until(deadline).await; }",
            "loop { rx.wait_for(|n| *n > last).await?; last += 1; }",
            "loop { rx.wait_for(|on| *on).await?; rx.wait_for(|on| !*on).await?; }",
            "loop { barrier.wait().await; }",
            "loop { node.wait_for(height).await?; }",
            "loop { token.child_token().cancelled().await; }",
            "loop { timeout(d, tx.closed()).await; }",
        ],
    );
    each_is(
        Warning,
        "@",
        &[
            "let alarm = sleep(d); pin!(alarm); loop { select! { _ = alarm.as_mut() => {} Some(x) = rx.recv() => {} } }",
            "let stop = self.token().cancelled(); loop { select! { _ = &mut stop => {} Some(x) = rx.recv() => {} } }",
            "let alarm = sleep(d); loop { loop { select! { _ = &mut alarm => break, r = rx.recv() => r? } } }",
            "let mut job = Command::new(name).arg(a).spawn()?; loop { job.wait().await?; }",
            "loop { (&mut self.delay).await; self.other.reset(); }",
            "loop { Pin::new(&mut delay).await; }",
            "loop { spawn(token.clone()); token.cancelled().await; token.cancelled().await; }",
            "loop { futures::select! { _ = token.cancelled().fuse() => {} x = s.next() => {} } }",
        ],
    );
}

#[test]
fn a_timers_name_is_trusted_until_the_code_says_otherwise() {
    each_is(
        Passes,
        LOOP,
        &[
            "ticker.next().await;",
            "let _ = poll_interval.next().await;",
            "if self.should_tick().await {}",
            "self.on_tick().await?;",
            "if let Err(e) = clock.tick(period).await {}",
            "if let Some(_) = self.poll_interval.next().await {}",
            "if let Err(e) = self.wait_for_tick().await {}",
        ],
    );
    each_is(
        Warning,
        "@ loop { delay_queue.next().await; }",
        &["let mut delay_queue = DelayQueue::new();"],
    );
    each_is(Warning, "async fn g(interval: @) { loop { interval.next().await; } }", &["Empty<u8>"]);
    each_is(Error, LOOP, &["subinterval.next().await;"]);
}

#[test]
fn an_inner_none_is_trusted_where_the_code_may_handle_it() {
    each_is(
        Passes,
        LOOP,
        &[
            "let Some(line) = lines.next_line().await.ok().flatten() else { break };",
            "let Some(line) = lines.next_line().await.transpose() else { break };",
            "let line = lines.next_line().await.map(f)?;",
            "let line = lines.next_line().await?.ok_or(Ended)?;",
            "let line = lines.next_line().await?; or_break!(line);",
            "let line = lines.next_line().await?; handle(Event::Line(line));",
            "let id = link.message().await?.id;",
            "link.message().await?.dispatch();",
            "let m = self.message().await?;",
            "let data = file.read_chunk().await?;",
            "if s.try_next().await?.map_or(true, is_last) { break }",
            "let job = queue.peek(key).await?;",
        ],
    );
    each_is(Warning, LOOP, &["let line = lines.next_line().await.map_err(f)?.map(f);"]);
    each_is(Passes, "while !body.is_end_stream() { @ }", &["let frame = body.frame().await;"]);
}

#[test]
fn a_write_is_doubted_only_where_its_length_is_the_progress() {
    each_is(
        Passes,
        LOOP,
        &["w.write(b).await?;", "sent += w.write(b).await?;", "tx.reserve().await?.send(x);"],
    );
    each_is(
        Warning,
        "while !b.is_empty() { let n = w.write(b).await?; @; }",
        &["b.advance(n)", "b = &b[n..]"],
    );
    each_is(Passes, "while last < 9 { @ }", &["last = db.write(row).await?;"]);
}

#[test]
fn a_race_is_doubted_only_where_a_source_is_seen_to_end() {
    let template = "loop { match select(f(), @).await { Left(_) => {} Right((Some(x), _)) => {} Right(_) => {} } }";
    each_is(Warning, template, &["s.next()"]);
    each_is(Passes, template, &["g()", "s.next().fuse()"]);
    each_is(
        Passes,
        LOOP,
        &["match select(a.next(), b.next()).await { Left((x, _)) => x?, Right(_) => {} }"],
    );
}

#[test]
fn an_arm_of_a_source_that_only_warns_wins_every_select_too() {
    each_is(
        Warning,
        LOOP,
        &[
            "work().await?; let n = select! { _ = sleep(d) => 1, _ = rx.recv_direct() => 2 }; if n == 1 {}",
        ],
    );
    each_is(
        Error,
        LOOP,
        &[
            "work().await?; let n = if a { 1 } else { 2 }; select! { _ = sleep(d) => {} _ = rx.changed() => {} } if n == 1 {}",
        ],
    );
}

#[test]
fn a_loop_with_an_error_gets_no_warning_beside_it() {
    let source = "loop { select! { _ = token.cancelled() => {} _ = rx.recv() => {} } }";
    analysed(Flavour::Stream, source, |analysis| {
        assert_eq!((analysis.verdict.faults.len(), analysis.verdict.warnings.len()), (1, 0));
    });
}

#[test]
fn a_while_let_in_a_body_is_warned_of_and_never_refused() {
    assert_eq!(warnings(Flavour::Stream, "while let Err(e) = connect().await {}").len(), 1);
    for sound in
        ["while let Err(e) = connect().await { yield e }", "while let Some(x) = rx.recv().await {}"]
    {
        assert_eq!(warnings(Flavour::Stream, sound), []);
    }
    assert_eq!(warnings(Flavour::Gml, "while let Err(e) = connect().await {}"), []);
}

#[test]
fn a_system_is_warned_of_only_for_a_cycle() {
    let system = |first, second| {
        format!(
            "#![inferred] handleit a of {{ a => {{ {first}; raise b }}, b => {{ {second}; raise a }} }}"
        )
    };
    let (doubted, sure) = ("token.cancelled().await", "sleep(d).await");
    for (first, second, count) in
        [(doubted, doubted, 1), (doubted, "", 1), (doubted, sure, 0), (sure, doubted, 0)]
    {
        assert_eq!(
            warnings(Flavour::Gml, &system(first, second)).len(),
            count,
            "{first}, {second}"
        );
    }
}

#[test]
fn a_warning_for_code_that_is_left_out_stands_under_its_cfgs() {
    let source = "async fn f() { loop { #[cfg(@)] sleep(d).await; yield_now().await; } }";
    for (cfg, in_any_build) in [("unix", 0), ("test", 1)] {
        let source = source.replace('@', cfg);
        analysed(Flavour::Items, &source, |analysis| {
            assert_eq!(analysis.verdict.warnings[0].unless.len(), 1)
        });
        let report = check_file(source.parse().unwrap(), &Options::default()).unwrap();
        assert_eq!(report.findings.iter().filter(|found| found.is_warning).count(), in_any_build);
    }
}

#[test]
fn a_future_from_before_the_loop_is_named_by_its_variable() {
    for (source, place) in [
        ("let stop = token.cancelled(); loop { (&mut stop).await; }", "stop"),
        ("loop { let stop = token.cancelled(); stop.await; }", "cancelled"),
    ] {
        assert_eq!(warnings(Flavour::Stream, source)[0].0, place);
    }
}

#[test]
fn work_that_only_a_warning_doubts_keeps_a_loop_from_being_refused() {
    each_is(
        Warning,
        LOOP,
        &["work().await?; select! { r = rx.recv_direct() => if r.is_err() { log() } }"],
    );
}

#[test]
fn one_spin_that_starves_two_loops_is_reported_once() {
    for (call, counts) in [("token.cancelled()", (0, 1)), ("rx.recv()", (1, 0))] {
        let source = format!("loop {{ loop {{ {call}.await; if a {{ break }} }} }}");
        analysed(Flavour::Stream, &source, |analysis| {
            assert_eq!(
                (analysis.verdict.faults.len(), analysis.verdict.warnings.len()),
                counts,
                "{source}"
            );
        });
    }
}
