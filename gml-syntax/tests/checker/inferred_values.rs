//! How the inferred mode follows values: each sound loop stands beside its twin that can spin.

use super::Level::{Error, Passes, Warning};
use super::each_is;

const LOOP: &str = "loop { @ }";

#[test]
fn an_end_is_followed_through_a_value() {
    let templates = [
        "let done = match rx.recv().await { Some(_) => false, None => true }; if done { @ }",
        "let mut more = true; if rx.recv().await.is_none() { more = false } if !more { @ }",
        "let n = match rx.recv().await { Some(_) => 1, None => 0 }; if n == 0 { @ }",
        "let n = match rx.recv().await { Some(_) => 2, None => 1 }; match n { 2.. => {} _ => { @ } }",
        "let n = match rx.recv().await { Some(_) => 2, None => 1 }; match n { 1 => { @ } _ => {} }",
        "let next = select! { m = rx.recv() => match m { Some(m) => Event::Job(m), None => Event::Closed },
            _ = sleep(d) => Event::Idle }; match next { Event::Closed => { @ } _ => {} }",
        "let next = if let Some(_) = rx.recv().await { State::On } else { State::Off }; if next == State::Off { @ }",
        "let job = match rx.recv().await { Some(job) => Some(job), None => None }; if job.is_none() { @ }",
        "let job = match rx.recv().await { Some(job) => Some(job), None => None }; if job == None { @ }",
        "let job = match rx.recv().await { Some(job) => Some(job), None => None }; if job.map(f).ok_or(E).is_err() { @ }",
        "let end = match rx.recv().await { Some(_) => Ok(false), None => Ok(true) }; if end.context(c)? { @ }",
        "let end = match rx.recv().await { Some(_) => Ok(()), None => Err(E) }; if !end.is_ok_and(f) { @ }",
        "let r = rx.recv().await; let done = stop || r.is_none(); if done { @ }",
        "let r = rx.recv().await; let go = on && r.is_some(); if !go { @ }",
        "let r = 'found: { if a { break 'found None } rx.recv().await }; if r.is_none() { @ }",
        "let (r, _) = (rx.recv().await, 1); let Some(x) = r else { @ };",
        "let r = rx.recv().await; match (r, state) { (None, _) => { @ } _ => {} }",
        "let r = rx.recv().await; match (state, mode, r) { (.., Some(_)) => {} _ => { @ } }",
        "let r = rx.recv().await; match (r, state, mode) { (Some(_), ..) => {} _ => { @ } }",
        "let r = rx.recv().await; match (r, a) { (None, true) | (None, false) | (None, _) => { @ } _ => {} }",
        "let r = if a { rx.recv().await } else { None }; match (r, a) { (ref r, _) => if r.is_none() { @ } }",
        "let r = rx.recv().await; if r == None { @ }",
        "if rx.recv().await.map_or(true, is_last) { @ }",
        "if !rx.recv().await.map(has_more).unwrap_or(false) { @ }",
        "let flow = match rx.recv().await { Some(_) => Continue(()), None => Break(()) }; if flow.is_break() { @ }",
        "if None != rx.recv().await {} else { @ }",
        "if rx.changed().await != Ok(()) { @ }",
        "let n = s.read(b).await?; if n as u64 == 0 { @ }",
        "let r = s.read(b).await; if r.is_err() { return } if r == Ok(0) { @ }",
        "let window = s.fill_buf().await?; let (used, dry) = (window.len(), window.is_empty()); if used == 0 && dry { @ }",
        "let n = s.read(b).await.unwrap_or(0); if 1 > n { @ }",
        "let n = s.read(b).await?; if 0 >= n { @ }",
        "let n = s.read(b).await?; if 1 <= n {} else { @ }",
        "let mut r = rx.recv().await; while is_stale(&r) { r = rx.recv().await } if r.is_none() { @ }",
    ];
    for template in templates {
        let template = LOOP.replace('@', template);
        each_is(Passes, &template, &["break", "return"]);
        assert_ne!(super::level(&template.replace('@', "continue")), Passes, "{template}");
    }
}

#[test]
fn an_end_is_followed_through_a_question_mark() {
    let template = "loop { select! { m = rx.recv() => match m { Some(_) => Ok(()), None => @ }, _ = sleep(d) => Ok(()) }?; }";
    each_is(Passes, template, &["Err(Closed)", "ControlFlow::Break(())"]);
    each_is(Error, template, &["Ok(())", "report()"]);
}

#[test]
fn a_constant_is_forgotten_where_other_code_may_change_it() {
    let template = "loop { let mut again = false; @ if again { continue } sleep(d).await; }";
    each_is(
        Passes,
        template,
        &[
            "",
            "show(again);",
            "let f = || other;",
            "again = false;",
            "own!();",
            "#[cfg(a)] log();",
            "for x in items { update(&mut other) }",
            "macro_rules! own { () => { other = true } } own!();",
        ],
    );
    each_is(
        Error,
        template,
        &[
            "update(&mut again);",
            "again.toggle();",
            "again |= more();",
            "again = again || more();",
            "(again, x) = step();",
            "items.for_each(|_| again = true);",
            "own!(again);",
            "macro_rules! own { () => { again = true } } again = false; own!();",
            "#[cfg(a)] let again = true; #[cfg(not(a))] let again = false;",
            "for x in items { again = true }",
            "for x in items { update(&mut again) }",
            "for x in items { for y in x { update(&mut again) } }",
            "while more() { if again { break } again = true }",
            "let again = other;",
        ],
    );
    each_is(
        Error,
        "let mut again = false; loop { if again { continue } again = @; sleep(d).await; }",
        &["true"],
    );
    each_is(
        Error,
        "loop { let n = 1; if @ { continue } sleep(d).await; }",
        &["-n < 0", "[n] == 1 || c", "n == LIMIT", "n as i8 > c"],
    );
    each_is(
        Error,
        "loop { let s = State::On; match s { @ => continue, _ => sleep(d).await } }",
        &["DEFAULT", "State::On"],
    );
    each_is(
        Error,
        "loop { let s = State::On { a }; match s { @ => sleep(d).await, _ => {} } }",
        &["State::On { a: 1 }"],
    );
}

#[test]
fn a_default_may_stand_for_a_failure() {
    each_is(
        Error,
        LOOP,
        &[
            "let r = s.read(b).await; if r.is_err() { if r.unwrap_or(0) == 0 { continue } } break",
            "let line = lines.next_line().await.unwrap_or_default(); for word in line.iter() {}",
        ],
    );
}

#[test]
fn an_empty_default_for_an_inner_none_is_an_end_only_of_a_source() {
    let template =
        "loop { let text = @.await?.unwrap_or_default(); if text.is_empty() { continue } }";
    each_is(Passes, template, &["f()"]);
    each_is(Warning, template, &["lines.next_line()"]);
}

#[test]
fn an_assertion_is_a_test() {
    let template = "loop { let n = s.read(b).await?; @; }";
    each_is(
        Passes,
        template,
        &[
            "assert!(n >= 1)",
            "assert!(0 < n, \"ended\")",
            "assert_eq!(n, 4)",
            "ensure!(n > 0 && ok, Ended)",
        ],
    );
    each_is(Warning, template, &["assert!(n >= 0)", "assert!(n > 0 || ok)", "ensure!(n == 0)"]);
    each_is(
        Error,
        template,
        &["assert!(n < 9)", "assert_eq!(n, 0)", "debug_assert!(n >= 1)", "assert!(other > 0)"],
    );
    each_is(
        Passes,
        "loop { @; if f().await.is_err() { tries += 1 } }",
        &["ensure!(tries < 3, Failed)", "assert!(tries < 3)"],
    );
    each_is(
        Error,
        "loop { @; if f().await.is_err() { tries += 1 } }",
        &["ensure!(ok, tries)", "assert!(ok, \"{}\", tries)"],
    );
}

#[test]
fn a_flag_may_turn_its_own_branch_off() {
    let template =
        "loop { if open { if rx.recv().await.is_none() { @ } } else { sleep(d).await } }";
    each_is(Passes, template, &["open = false"]);
    each_is(
        Error,
        template,
        &["open = true", "other = false", "open = more()", "open &= false; open = true"],
    );
    each_is(
        Passes,
        LOOP,
        &[
            "if closing { f().await? } else { select! { _ = rx.changed() => closing = true, r = f() => r? } }",
            "if let Some(rx) = &mut self.rx { if rx.recv().await.is_none() { self.rx = None } } else { sleep(d).await }",
            "match self.rx.as_mut() { None => sleep(d).await, Some(rx) => if rx.recv().await.is_none() { self.rx = None } }",
            "if self.job.is_some() { self.job = None } else { sleep(d).await }",
            "if self.job.is_none() { self.job = Some(make()) } else { sleep(d).await }",
            "if job != None { job = None; other = true } else { sleep(d).await }",
        ],
    );
    each_is(
        Error,
        LOOP,
        &[
            "yield_now().await; if on { on = false } else { on = true }",
            "if self.job.is_some() { self.job = None; self.job.replace(next) } else { sleep(d).await }",
            "let mut on = more(); if on { on = false } else { sleep(d).await }",
            "if on { let mut on = more(); on = false } else { sleep(d).await }",
            "if on {} else { sleep(d).await } on = false;",
        ],
    );
}

#[test]
fn a_flag_is_not_off_for_good_if_other_code_may_set_it() {
    let template = "let mut on = true; loop { @ if on { on = false; continue } sleep(d).await }";
    each_is(Passes, template, &["", "on.show();", "show(on);", "update(&mut other);"]);
    each_is(
        Error,
        template,
        &["if c { update(&mut on) }", "items.for_each(|_| on = true);", "set!(on);"],
    );
    let template = "loop { @ if self.on { self.on = false; continue } sleep(d).await }";
    each_is(
        Passes,
        template,
        &[
            "self.jobs.sort();",
            "if c { self.show(); update(&mut self); break }",
            "let _ = self.f().await;",
        ],
    );
    each_is(Error, template, &["self.refresh();", "refresh(self);"]);
}

#[test]
fn a_flag_that_one_branch_assigns_keeps_what_is_known_of_it_on_the_other() {
    let template =
        "let mut done = false; while @ { if c { done = f().await } if !done { sleep(d).await } }";
    each_is(Passes, template, &["!done"]);
    each_is(Warning, template, &["done", "more()"]);
    let template =
        "loop { let mut on = more(); if on { on = false } else { @ } if !on { sleep(d).await } }";
    each_is(Passes, template, &[""]);
    each_is(Error, template, &["update(&mut on)"]);
}

#[test]
fn a_flag_that_an_inner_lap_sets_shows_that_the_lap_was_made() {
    let template =
        "loop { let mut any = false; for job in due() { @ } if !any { sleep(d).await } }";
    each_is(
        Passes,
        template,
        &["run(job).await?; any = true;", "if job.is_due { any = true; run(job).await? }"],
    );
    each_is(
        Error,
        template,
        &[
            "any = true;",
            "any = true; if job.is_due { run(job).await? }",
            "if job.is_due { run(job).await?; any = true } else { any = other }",
            "if job.is_due { run(job).await?; any = true } else { update(&mut any) }",
        ],
    );
}

#[test]
fn a_variable_keeps_its_value_until_all_operands_of_its_assignment_are_read() {
    let template = "loop { let mut go = rx.recv().await.is_some(); go = @; if !go { break } }";
    each_is(Passes, template, &["more() && go"]);
    each_is(Warning, template, &["more() || go"]);
}

#[test]
fn a_counter_is_tested_beside_an_await_in_a_tuple() {
    let template =
        "loop { match (f().await, @) { (Ok(_), _) | (_, 0) => break, _ => tries -= 1 } }";
    each_is(Passes, template, &["tries"]);
    each_is(Warning, template, &["other"]);
}

#[test]
fn what_async_code_captures_outlives_the_laps_of_its_own_loop() {
    let retries = "while tries < 3 { let _ = f().await; tries += 1 }";
    let template = "loop { let mut tries = 0; sleep(d).await; @ }";
    each_is(Passes, template, &[&format!("spawn(async move {{ {retries} }});")]);
    each_is(
        Error,
        "loop { let mut tries = 0; @ if tries > 3 { break } let _ = f().await; tries += 1 }",
        &["spawn(async {});"],
    );
}

#[test]
fn a_variable_stands_for_what_it_was_computed_from() {
    let template = "loop { @ if f().await.is_err() { tries += 1 } }";
    each_is(
        Passes,
        template,
        &[
            "let done = tries > 3; if done { break }",
            "let left = limit(tries)?; let done = ok && (left == 0); if done { break }",
            "let done = matches!(tries, 3); if done { break }",
        ],
    );
    each_is(Error, template, &["let done = other > 3; if done { break }", "let done = tries > 3;"]);
}

#[test]
fn a_mutable_reference_is_lent_by_its_name() {
    let template = "async fn copy(@) { loop { let _ = f().await; if plan.is_done() { break } skip(file, plan); } }";
    each_is(Passes, template, &["plan: &mut Plan", "file: &mut File<A, B>, plan: &'a mut Plan"]);
    each_is(Error, &template.replace("skip", "report"), &["plan: &mut Plan"]);
    each_is(Error, template, &["plan: &Plan", "mut plan: Plan", "plan: &Plan, file: &mut File"]);
}

#[test]
fn a_for_that_is_sure_to_have_an_item_has_a_lap() {
    let template = "loop { for x in @ { sleep(d).await } }";
    each_is(
        Passes,
        template,
        &[
            "0..8",
            "1..=1",
            "(0..8).chain(more).rev()",
            "[a, b]",
            "&[a]",
            "[a].iter()",
            "[a; 1]",
            "vec![a]",
        ],
    );
    each_is(
        Error,
        template,
        &[
            "0..n",
            "1..1",
            "2..=1",
            "[]",
            "[a; N]",
            "[a; 0]",
            "[a; N - 1]",
            "vec![]",
            "own![a]",
            "(0..8).skip(n)",
            "0..[a].iter()",
            "items",
        ],
    );
    each_is(
        Error,
        "loop { for x in 0..8 { @ } }",
        &["if a { sleep(d).await }", "if a { break } sleep(d).await"],
    );

    let template =
        "loop { let mut list = today(); @ for chore in &list { perform(chore).await; } }";
    let waits = |test| format!("if {test} {{ sleep(d).await; continue }}");
    each_is(
        Passes,
        template,
        &[&waits("list.is_empty()"), &waits("list.len() == 0"), &waits("!(list.len() > 0)")],
    );
    each_is(
        Error,
        template,
        &[
            &waits("other.is_empty()"),
            &waits("list.len() == 1"),
            &(waits("list.is_empty()") + "list.retain(f);"),
            &(waits("list.is_empty()") + "list = other();"),
            &(waits("list.is_empty()") + "prune!(list);"),
            &format!("let none = list.is_empty(); list.clear(); {}", waits("none")),
            &format!("let some = !list.is_empty(); list.clear(); {}", waits("!some")),
            &format!("let size = list.len(); list.clear(); {}", waits("size == 0")),
        ],
    );
}

#[test]
fn an_inner_loop_that_drains_what_the_outer_one_counts_guards_it() {
    let template = "while @ { while let Some(x) = jobs.pop() { f(x).await? } }";
    each_is(Passes, template, &["!jobs.is_empty()", "jobs.len() > 0"]);
    each_is(Error, template, &["!jobs.is_closed()", "!others.is_empty()"]);
    let template_of_set = "while !set.@() { while let Some(x) = set.join_next().await {} }";
    each_is(Passes, template_of_set, &["is_empty"]);
    each_is(Error, template_of_set, &["is_closed"]);
    each_is(Error, &template.replace("pop()", "pop_if(is_due)"), &["!jobs.is_empty()"]);
    each_is(
        Error,
        LOOP,
        &["while let Some(x) = jobs.pop() { f(x).await? } if stop && jobs.is_empty() { break }"],
    );
}

#[test]
fn the_select_of_futures_leaves_out_a_stream_that_has_ended() {
    each_is(
        Passes,
        LOOP,
        &[
            "futures::select! { x = s.next() => keep(x), _ = sleep(d).fuse() => {} }",
            "select_biased! { x = s.next() => keep(x) }",
            "select! { x = s.next() => keep(x), complete => break }",
        ],
    );
    each_is(
        Error,
        LOOP,
        &[
            "futures::select! { x = s.next().fuse() => keep(x) }",
            "select! { x = s.next() => keep(x), complete => {} }",
            "select! { x = s.next() => keep(x), _ = sleep(d).fuse() => {} }",
        ],
    );
    let template =
        "let mut s = s.fuse(); loop { select! { x = s.next() => keep(x), _ = @ => {} } }";
    each_is(Passes, template, &["sleep(d).fuse()"]);
    each_is(Error, template, &["sleep(d)"]);
}

#[test]
fn a_source_is_known_to_be_endless_by_its_type_or_its_maker() {
    each_is(
        Passes,
        "@",
        &[
            "let mut sig = signal(SignalKind::hangup())?; loop { sig.recv().await; }",
            "let mut sig = unix::signal(SignalKind::hangup()).expect(\"a signal\"); loop { sig.recv().await; }",
            "let mut t = Timer::interval(d).fuse(); loop { t.next().await; }",
            "let mut t: IntervalStream = make(); loop { if let Some(_) = t.next().await {} }",
            "let mut ticker = interval(d); loop { if let Some(_) = ticker.next().await {} }",
            "async fn g<F: Fn(u8)>(f: F, mut user: Signal) { loop { work().await?; select! { _ = user.recv() => {} } } }",
            "async fn g(tap: &embassy_sync::pipe::Reader<'_, M, 16>) { loop { tap.read(b).await; } }",
            "loop { sigusr1.recv().await; }",
            "let Ok(mut sig) = signal(SignalKind::hangup()) else { return }; loop { sig.recv().await; }",
            "let other = 1; if let Ok(mut sig) = signal(SignalKind::hangup()) { loop { sig.recv().await; } }",
            "let mut sig = match signal(SignalKind::hangup()) { Ok(s) => s, Err(_) => return }; loop { sig.recv().await; }",
            "let (mut rx, mut sig) = (make(), signal(SignalKind::hangup())?); loop { sig.recv().await; }",
            "fn g() { let mut sig = signal(SignalKind::hangup())?; spawn(async move { loop { sig.recv().await; } }); }",
            "let mut t = Box::pin(IntervalStream::new(i).map(f)); loop { t.next().await; }",
            "let link = UdpSocket::bind(a).await?; loop { link.recv(&mut space).await; }",
        ],
    );
    each_is(
        Error,
        "@",
        &[
            "let mut sig = signal(kind)?; loop { sig.recv().await; }",
            "let mut sig = listen(SignalKind::hangup())?; loop { sig.recv().await; }",
            "let mut t = interval(d).take(3); loop { t.next().await; }",
            "let mut t = Vec::<Interval>::new(); loop { t.next().await; }",
            "async fn g(mut rx: Receiver<Signal>) { loop { rx.recv().await; } }",
            "async fn g(mut rx: Signal) { let mut rx = other(); loop { rx.recv().await; } }",
            "let mut t = Ticker::subscribe(url); loop { t.next().await; }",
            "let mut t = interval::events(url); loop { t.next().await; }",
            "let mut t = connect(interval(d)).await; loop { t.next().await; }",
            "let (mut rx, mut sig) = (make(), signal(SignalKind::hangup())?); loop { rx.recv().await; }",
            "let ((a, mut rx), b) = (make(), signal(SignalKind::hangup())?); loop { rx.recv().await; }",
            "async fn g(rx: Signal) { run(|rx| async { loop { rx.recv().await; } }); }",
            "fn g(rx: Signal) { let rx = other(); spawn(async { loop { rx.recv().await; } }); }",
            "loop { link.recv(&mut context).await; }",
            "async fn g(rx: Signal) {} loop { rx.recv().await; }",
        ],
    );
}

#[test]
fn a_channel_stays_open_while_the_loop_uses_its_sender() {
    let template =
        "let (tx, mut rx) = mpsc::channel(8); loop { if let Some(x) = rx.recv().await { @ } }";
    each_is(Passes, template, &["spawn(work(tx.clone()))", "for y in x { tx.send(y); }"]);
    each_is(
        Error,
        template,
        &[
            "",
            "other.send(x)",
            "let tx = make(); tx.send(x)",
            "tx.send(x); rx.close()",
            "tx.disconnect()",
            "tx.send(x); tx = make()",
            "tx.send(x); rx = make()",
        ],
    );
    let template = "let (tx, mut rx) = channel(8); @ loop { rx.recv().await; tx.send(x); }";
    each_is(Passes, template, &["other = make();", "tx.send(x);"]);
    each_is(Error, template, &["tx = make();", "rx = make();", "rx.close();"]);
    each_is(
        Error,
        "let (tx, mut rx) = @; loop { rx.recv().await; tx.send(x); }",
        &["socket.split()", "connect()", "remote.channel()"],
    );
    let template = "async fn g(tx: @) { let mut rx = tx.subscribe(); loop { if let Ok(x) = rx.recv().await { tx.send(x); } } }";
    each_is(Passes, template, &["Sender<u8>"]);
    each_is(Error, template, &["Client"]);
}

#[test]
fn a_permit_that_outlives_its_lap_guards() {
    let template = "loop { let permit = permits.acquire_owned().await?; @; }";
    each_is(
        Passes,
        template,
        &[
            "spawn(async move { drop(permit) })",
            "permit.forget()",
            "let job = async move { drop(permit) }; spawn(job)",
            "held.push(permit)",
            "spawn_job(job, permit)",
            "let mut tasks = make(); tasks.spawn(job(permit))",
        ],
    );
    each_is(
        Error,
        template,
        &[
            "drop(permit)",
            "spawn(async move { job })",
            "run_with(|| &permit)",
            "run_with(move || drop(permit))",
            "let job = async { &permit }",
            "own!(permit)",
            "held.push(job)",
            "let mut held = Vec::new(); held.push(permit)",
        ],
    );
    each_is(
        Error,
        LOOP,
        &["let permit = permits.acquire_owned().await; spawn(async move { drop(permit) });"],
    );
    each_is(
        Passes,
        LOOP,
        &["let permit = permits.acquire_arc().await; spawn(async move { drop(permit) });"],
    );
}

#[test]
fn a_call_is_not_taken_for_another_of_its_name() {
    each_is(
        Passes,
        LOOP,
        &[
            "service.ready().await?;",
            "link.recv_from(peer).await;",
            "socket.ready(Interest::READABLE).await?; read_all(&socket);",
            "if let Err(e) = udp.recv(&mut space).await { log(e) }",
            "if let Err(e) = udp.recv(buffer).await { log(e) }",
            "let Ok(_) = udp.recv_from(&mut space).await else { continue };",
            "turns += wheel.read().await;",
            "if let Ok(chat) = room.event().await.try_into_chat() { return }",
            "match radio.listen_once().await { Ok(x) => {} Err(RecvError::Closed) => break, Err(lag) => {} }",
            "draw(&*model.lock().await); if !event::poll(Duration::from_millis(50))? { continue }",
            "match mode { 1 => f().await?, _ => unsafe { unreachable_unchecked() } }",
        ],
    );
    each_is(
        Error,
        LOOP,
        &[
            "if let Err(e) = service.ready().await { log(e) }",
            "if let Err(e) = link.recv(limit).await { log(e) }",
            "if let Err(e) = link.recv(&limit).await { log(e) }",
            "turns += *total.read().await;",
            "last = total.read().await;",
            "if let Ok(chat) = room.event().await.log_err() { return }",
            "match link.send(x).await { Ok(x) => {} Err(Closed) => break, Err(other) => {} }",
            "draw(&*model.lock().await); if !event::poll(Duration::ZERO)? { continue }",
            "draw(&*model.lock().await); if !event::poll(Duration::from_millis(0))? { continue }",
            "draw(&*model.lock().await); if !queue::poll(d)? { continue }",
        ],
    );
}

#[test]
fn a_future_that_is_made_in_a_lap_is_known_when_it_is_awaited() {
    let template = "loop { let next = @; if let Some(x) = next.await {} }";
    each_is(Error, template, &["rx.recv()", "rx.recv_direct()", "poll_next(&mut s)"]);
    each_is(Passes, template, &["wait_with_backoff(&mut s)"]);
    each_is(Warning, template, &["ticker.next()"]);
    each_is(Warning, LOOP, &["let next = lines.next_line(); let line = next.await?;"]);
    each_is(
        Passes,
        LOOP,
        &[
            "let next = rx.recv(); pin!(next); loop { select! { x = &mut next => if a { break } } }",
            "let next = timeout(rx.recv(), &mut limit); next.await?;",
        ],
    );
}

#[test]
fn values_stay_small_however_they_are_combined() {
    for line in
        ["let r = (r, r);", "let r = if a { r } else { Some(r) };", "if a { r = rx.recv().await }"]
    {
        let lap = format!("loop {{ let mut r = rx.recv().await; {} @ }}", line.repeat(120));
        each_is(Passes, &lap, &["sleep(d).await"]);
    }
    let arms = "r = rx.recv() => r, ".repeat(210);
    each_is(
        Passes,
        &format!("loop {{ let r = select! {{ {arms} }}; if r.is_none() {{ @ }} }}"),
        &["break"],
    );
}

#[test]
fn a_default_of_zero_is_the_end_of_a_source_that_only_warns() {
    let template = "loop { let byte = r.read_u8().await.unwrap_or(0); if byte == 0 { @ } }";
    each_is(Passes, template, &["break"]);
    each_is(Error, template, &["continue"]);
}
