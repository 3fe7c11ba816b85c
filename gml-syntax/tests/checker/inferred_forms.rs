//! Each form of pattern, method, operator and future that the inferred mode reads.

use super::Level::{Error, Passes, Warning};
use super::each_is;

const LOOP: &str = "loop { @ }";

/// Whether a condition on a constant is known to be false.
const NEVER: &str = "loop { @ { continue } sleep(d).await; }";

#[test]
fn patterns_on_a_result() {
    let template = "loop { match s.read(b).await { @ => {} _ => break } }";
    each_is(
        Passes,
        template,
        &["Ok(4)", "(Ok(1..=4))", "&Ok(1..)", "Ok(n @ 1..)", "Ok(Frame { id })"],
    );
    each_is(
        Error,
        template,
        &[
            "Ok(0)",
            "Ok(0..)",
            "Ok(..9)",
            "Err(Fault { code })",
            "Err(Fault::Busy)",
            "Err((a, 1))",
            "Err(0)",
        ],
    );
    let template = "loop { match f().await { @ => break, _ => {} } }";
    each_is(
        Passes,
        template,
        &[
            "Err(_) | Ok([])",
            "Err(&e) | Ok(0)",
            "Err((e))",
            "Err(..)",
            "false",
            "None",
            "Ok(true) | Err(_)",
        ],
    );
    each_is(
        Error,
        template,
        &["Ok([]) | Ok(0)", "true", "Err(Fault::Busy)", "Err(_) | Ok(1..)", "Err(_) | Ok(4)"],
    );
    each_is(
        Passes,
        "loop { match f().await? { @ => continue, _ => break } }",
        &["[a]", "false", "[a, ..]"],
    );
    each_is(Error, "loop { match f().await? { @ => continue, _ => break } }", &["[]", "0"]);
    each_is(
        Passes,
        "loop { match f().await { @ => continue, _ => break } }",
        &["true", "Reply { id }", "(1, b)"],
    );
    each_is(Passes, "loop { match rx.recv().await? { @ => continue, _ => {} } }", &["0", "[]"]);
    each_is(
        Passes,
        LOOP,
        &[
            "match rx.recv().await { Some(None) => continue, Some(_) => {} None => break }",
            "match timeout(d, f()).await { 0 => continue, _ => break }",
            "let Ok(n) = f().await else { break }; if a { let m = n; if m == 0 { continue } }",
            "let n = f().await?; if a { match n { m => if m == 0 { continue } } }",
            "let page = f().await?; if a && page.is_empty() { continue }",
            "let page = f().await?; if a {} else if page.is_empty() { continue }",
            "let n = f().await?; if n > 9 { continue }",
            "match f().await { 0 => break, _ => {} }",
        ],
    );
    each_is(
        Error,
        LOOP,
        &[
            "match f().await { Some(0) => continue, Some(_) => {} None => break }",
            "if let Ok(n) = f().await { if n == 0 { continue } } else { break }",
            "if let Some(x) = cached {} if a {} let n = f().await?; if n == 0 { continue }",
            "let n = f().await?; if let Some(x) = cached {} if a {} if n > 0 {}",
            "let r = f().await; if a { let n = r?; if n == 0 { continue } } else { break }",
            "let found = f().await; match found { Ok(n) => {} _ => continue }",
        ],
    );
}

/// An arm that is sure to match leaves nothing for `_`, where only a failure could then go.
#[test]
fn irrefutable_patterns() {
    let template =
        "loop { match s.read(b).await { Ok(0) => break, Err(_) => break, Ok(@) => {} } }";
    each_is(Passes, template, &["_", "n"]);
    let template = "loop { let r = if a { sleep(d).await; None } else { Some(job) }; match r { Some(@) => break, _ => {} } }";
    each_is(
        Passes,
        template,
        &["_", "job", "(a, _)", "(a, ..)", "&(a)", "&a", "(&a, (b))", "..", "a, b"],
    );
    each_is(Error, template, &["Job", "(a, 1)", "Job { id }", "a @ 1", "1, b"]);
    let template = "loop { match job { Some(@) => sleep(d).await, _ => job = Some(make()) } }";
    each_is(Passes, template, &["_", "(a)", "&a", "Job { id, .. }"]);
    each_is(Error, template, &["1", "Job { id: 1 }", "Job::Run { id }"]);
    each_is(
        Error,
        LOOP,
        &[
            "match (job, a) { (Ok(_), _) => sleep(d).await, (x, _) => if let Ok(_) = job { job = None } }",
        ],
    );
}

#[test]
fn patterns_and_operators_on_a_constant() {
    each_is(
        Passes,
        NEVER,
        &[
            "if 1 < 1",
            "if 2 <= 1",
            "if 1 > 1",
            "if true == false",
            "if false == true",
            "if On == Off",
            "if let 2.. = 1",
            "if let true = false",
            "if let false = true",
            "if let (true) = false",
            "if let &true = &false",
            "if let On = Off",
            "if let Some(false) = Some(true)",
            "if let (_, .., 2) = (1, 1, 1)",
            "if !matches!(1, _)",
            "if Err(e).is_ok_and(f)",
            "if Some(1).is_none()",
            "if None.and_then(f).is_some()",
            "if Ok(1).is_err_and(f)",
            "let r = None; let copy = r; if copy.is_some()",
            "let on = false; other.change(); if on",
            "let mut on = false; other.change(); if on",
            "let (on, _) = (if a { false } else { 1 > 2 }, 1); if on",
            "if let (true, _) = (if a { false } else { 1 > 2 }, 1)",
        ],
    );
    each_is(
        Error,
        NEVER,
        &[
            "if 1 <= 1",
            "if 0 < 1",
            "if Some(1) != Some(2)",
            "if Some(1) != Some(n)",
            "if let 0..=1 = 2 {} else",
            "if 1 + 1 == 2",
            "if Some(1).filter(f).is_none()",
            "if None.transpose().is_ok()",
            "if Some(1).is_some_and(f) {} else",
            "if Err(true).map_err(f) != Err(true)",
            "if let Err(false) = Err(true).map_err(f)",
            "if let [true] = [false] {} else",
            "if ![true][0] {} else",
            "if !1 as u8 == 1 {} else",
            "if let (true, _) = (if a { false } else { true }, 1)",
            "let on = false; { let on = true; } let again = more(); if again",
        ],
    );
}

#[test]
fn comparisons_of_a_result() {
    each_is(
        Passes,
        LOOP,
        &[
            "if s.read(b).await? <= 0 { break }",
            "if s.fill_buf().await?.len() == 0 { break }",
            "if s.try_next().await == Ok(None) { break } sleep(d).await",
            "if rx.recv().await == Some(0) { continue } break",
            "if rx.recv().await == Reply::Done { break } sleep(d).await",
            "if s.next().await == 0 { continue }",
            "if f().await == true { continue } break",
            "let n = s.read(b).await?; assert_ne!(0, n as u64);",
        ],
    );
    each_is(
        Warning,
        LOOP,
        &["if f().await == false { continue }", "if f().await == true { break }"],
    );
    each_is(
        Error,
        LOOP,
        &[
            "if s.read(b).await? < 0 { break }",
            "if rx.recv().await == other { break }",
            "if rx.recv().await == Reply::Done {} else { continue }",
            "if let Err(e) = s.read(b).await { if e.len() == 0 { continue } } break",
            "let n = f().await?; let _ = g().await; if n.len() > 0 {}",
            "let r = s.read(b).await; assert!(r.is_ok() && k > 0, \"\", r, 0);",
            "let n = f().await?; if n == 0 { assert!(k > 0, \"\", n, 0); }",
        ],
    );
    each_is(
        Error,
        "loop { if @ { sleep(d).await; continue } for x in list { sleep(d).await } }",
        &["list.len() < 9 && a", "!(list.len() > 9 || a)", "list.len() > 9"],
    );
    each_is(
        Error,
        "loop { if list.len() < 9 { for x in list { sleep(d).await } } else { sleep(d).await } @ }",
        &[""],
    );
}

#[test]
fn methods_of_a_result() {
    each_is(
        Passes,
        LOOP,
        &[
            "let Some(x) = timeout(d, rx.recv()).await.ok().flatten() else { break };",
            "if s.next().await.is_closed() { continue }",
            "if s.read(b).await?.is_final() { continue }",
            "rx.recv().await.log_err()?;",
            "let Some(job) = f().await?.pop() else { break };",
            "let page = f().await?; if page.is_err() { continue }",
            "let line = lines.next_line().await.map_or(None, f); let Some(x) = line else { break };",
            "if f().await.is_err_and(is_fatal) { break } sleep(d).await",
            "let Ok(x) = link.read().await.map_err(f) else { break };",
            "match link.read().await { Ok(1..) | Ok(0) => sleep(d).await, Err(_) => break }",
            "match link.read().await { Ok(A) | Ok(_) => {} Err(_) => break }",
            "let n = timeout(d, s.read(b)).await???; if n == 0 { break }",
            "let x = s.try_next().await??;",
            "let Some(x) = m.lock().await.take() else { break };",
            "let n = s.peek(buf).await??; if n == 0 { break }",
        ],
    );
    each_is(
        Warning,
        LOOP,
        &[
            "let line = lines.next_line().await?.take();",
            "let g = m.lock_arc().await;",
            "let Ok(Some(x)) = m.lock_arc().await else { break };",
            "s.peek(buf).await??;",
            "let r = (f().await, 1); let (r, _) = r; if r.is_err_and(is_fatal) { break }",
        ],
    );
    each_is(
        Error,
        LOOP,
        &[
            "let x = timeout(d, rx.recv()).await.flatten();",
            "if timeout(d, f()).await.flatten().is_none() { continue }",
            "if f().await.is_err_and(is_fatal) { break }",
            "s.read(b).await??;",
            "s.read(b).await?.show();",
            "if let Err(e) = f().await { e.unwrap(); }",
            "if let Err(e) = f().await { if e.is_fatal() { break } }",
            "if let Err(e) = f().await { let e = e; if a { continue } }",
            "let Ok(Some(x)) = m.lock().await else { break };",
            "timeout(d, m.lock()).await?.show();",
            "let x = permits.acquire().await??;",
            "match link.read().await { A | B => {} }",
            "let item = rx.recv().await?; if item.is_none() { item.show(); Ok(item); }",
            "let r = s.read(b).await; Ok(r);",
        ],
    );
}

#[test]
fn futures() {
    each_is(
        Passes,
        "@",
        &[
            "loop { select! { _ = &mut timeout, if armed => {} } }",
            "loop { let _ = next_tick.await; next_tick = make(); }",
            "loop { let _ = interval.tick(period).await; }",
            "loop { let _ = Timer::after(d).await; }",
            "loop { let _ = Box::pin(sleep(d)).await; }",
            "loop { let _ = pin!(sleep(d)).await; }",
            "loop { let x = recv.await; }",
            "loop { let x = write().await; }",
            "loop { let x = rx.recv().timeout(d).await??; }",
            "loop { let x = f().timeout(pause_delay).await?; }",
            "loop { work().await?; select! { _ = timeout(d, rx.recv()) => {} } }",
            "loop { work().await?; select! { _ = m.lock() => {} } }",
            "loop { let r = rx.recv().await; let Some(task) = r else { break }; task.await; }",
            "let race = select(a.next(), f()); loop { match race.await { Left((Some(x), _)) => {} _ => break } }",
            "loop { match select(a.next()).await { Left((None, _)) => {} _ => {} } }",
            "loop { match f().await { Left((None, _)) => {} _ => {} } }",
            "loop { if let Some(x) = tick_source().next().await {} else { break } }",
            "loop { spawn(async { f().await }); sleep(d).await; }",
        ],
    );
    each_is(
        Warning,
        "@",
        &[
            "let race = select(a.next(), f()); loop { match race.await { Left((None, _)) => {} _ => break } }",
            "loop { let delay = s.message(); let _ = delay.await; }",
            "while !token.is_idle() { f().await.ok(); other.run_until_cancelled(work()).await; }",
        ],
    );
    each_is(
        Error,
        "@",
        &[
            "loop { let _ = Timer::recv(d).await; }",
            "loop { let _ = Box::new(sleep(d)).await; }",
            "loop { let _ = own!(sleep(d)).await; }",
            "loop { let x = lock().await; }",
            "loop { let n = s.read(a, b).await?; }",
            "loop { let g = m.lock(key).await; }",
            "loop { let _ = f().timeout(pause_delay).await; }",
            "loop { let m = s.message(); let _ = m.await; }",
            "loop { let delay = rx.recv(); delay.await; }",
            "loop { let next = rx.recv_direct(); next.await; }",
            "loop { let n = s.read(&mut b); n.await; }",
            "loop { if let Err(e) = link.recv_from(peer).await {} }",
            "while !s.is_closed() { s.accept().await; }",
            "loop { let (tx, mut rx) = channel(1); rx.recv().await; tx.send(x); }",
            "loop { spawn(async { f().await }); let _ = f().await; }",
        ],
    );
    each_is(Passes, LOOP, &["let r = rx.recv().await; spawn(async { loop { f().await; } }); r?;"]);
    each_is(Passes, LOOP, &["s.readable().await?; let _ = s.try_write(b);"]);
}

#[test]
fn changes() {
    each_is(
        Error,
        LOOP,
        &[
            "if on { on[0] = false } else { sleep(d).await }",
            "if on { on ^= false } else { sleep(d).await }",
            "if on { on = more(); on = false } else { sleep(d).await }",
            "let mut copy = on; if more() { update(&mut copy) } if copy { on = false } else { sleep(d).await }",
            "let _ = f().await; if plan.is_done() { break } skip(&*plan);",
            "let permit = permits.acquire().await?; show(permit);",
            "let permit = permits.acquire().await; own!(permit);",
            "let _ = f().await; let done = if a { tries > 3 } else { b }; if done { break } tries += 1;",
            "let _ = f().await; let done = own!(tries); if done { break } tries += 1;",
            "let r = rx.recv().await; held.push(r);",
        ],
    );
    each_is(
        Passes,
        LOOP,
        &[
            "let copy = on; if copy { on = false } else { sleep(d).await }",
            "let _ = f().await; let size = q.len(); let first = q.pop(); if size > 9 && first { break }",
            "let _ = f().await; let job = q.pop(); if job.is_none() && q.len() > 9 { break }",
        ],
    );
    each_is(
        Passes,
        "while !b.is_empty() { yield_now().await; @ }",
        &["skip(&mut b);", "if step(&mut b).is_err() { log() }"],
    );
    each_is(Passes, "while t < 9 { let r = s.read(b).await; @ }", &["t += cost(&r);"]);
}

#[test]
fn an_inner_loop_hands_its_values_to_the_outer_one() {
    each_is(
        Passes,
        LOOP,
        &[
            "let r = rx.recv().await; for x in items {} if r.is_none() { break }",
            "let mut r = rx.recv().await; for x in items { f(x).await?; } if r.is_none() { break }",
            "let r; loop { r = rx.recv().await; break } if r.is_none() { break }",
            "let done = loop { if rx.recv().await.is_none() { break true } break false }; if done { break }",
            "let on = false; for x in items {} if on { continue } sleep(d).await;",
        ],
    );
    each_is(
        Error,
        LOOP,
        &[
            "let mut on = false; for x in items { on = true; } if on { continue } sleep(d).await;",
            "for x in items { let on = false; break } let again = more(); if again { continue } sleep(d).await;",
            "for x in 0 + 8 { sleep(d).await }",
            "for x in -[a] { sleep(d).await }",
        ],
    );
}

#[test]
fn a_value_is_narrowed_with_the_paths_that_gave_it() {
    each_is(
        Passes,
        LOOP,
        &[
            "let r = rx.recv().await; let ended = if r.is_some() { false } else { true }; if r.is_some() {} else if !ended { continue } else { break }",
            "let r = if a { rx.recv().await } else { other.recv().await }; match (r, b) { (None, _) => break, _ => {} }",
            "let n = if a { s.read(b).await? } else { t.read(b).await? }; match (n, b) { (m, k) => if m == 0 { break } }",
            "let r = f().await; if false { r.is_ok(); }",
            "let go = !list.is_empty() && more(); if !go { break } for x in list { sleep(d).await }",
            "#[cfg(a)] return; let r = rx.recv().await; r?;",
            "let r = rx.recv().await; own!(return); r?;",
            "let r = rx.recv().await; if matches!({ return }, 1) {} r?;",
            "let page = f().await?; if a { continue } if page.is_empty() { break }",
            "let item = s.try_next().await?; if item.is_none() { break } if a { continue }",
        ],
    );
    each_is(
        Error,
        LOOP,
        &[
            "let r = if a { f().await } else { g().await }; if r.is_err() { log() }",
            "let r = if a { f().await } else { Ok(()) }; if r.is_err() { log() } else { sleep(d).await }",
            "let r = rx.recv().await; let mut on = true; own!(on = false); if !on { continue } r?;",
        ],
    );
    each_is(Warning, LOOP, &["let item = s.try_next().await?; if a { continue } item?;"]);
}

#[test]
fn a_step_is_progress_that_a_value_carries() {
    let body = "loop { let sent = if a { yield 1; true } else { false }; if !sent { break } }";
    assert!(super::mistakes(gml_syntax::syntax::Flavour::Stream, body).is_empty());
}

#[test]
fn a_method_is_a_results_own_or_else_its_payloads() {
    each_is(
        Error,
        LOOP,
        &[
            "if f().await.take().is_none() { continue }",
            "if f().await?.take().is_none() { continue }",
            "if f().await.logged(&mut errors).is_err() { continue }",
            "if let Err(e) = s.read(b).await { if e.as_ref() == Interrupted { continue } } break",
            "let item = rx.recv().await.unwrap_or(stop); item.show(); if item.is_none() {}",
            "match link.read().await { Err(_) | Ok(0) => {} _ => break } if let Some(x) = *m.read().await { break }",
        ],
    );
    each_is(
        Passes,
        LOOP,
        &[
            "let Some(job) = s.read(b).await?.pop() else { break };",
            "match link.read().await { Err(_) | Ok(0) => break, _ => {} }",
            "let x = f().await.flatten()?;",
            "let line = lines.next_line().await.map(f)?;",
            "if timeout(d, m.lock()).await.is_ok() { break }",
            "let (r, _) = (rx.recv().await, 1); or_break!(r);",
            "match s.read(b).await { Ok((0)) | Err(_) => break, _ => {} }",
            "let line = lines.next_line().await; match line { Ok(Some(x)) => {} _ => break }",
        ],
    );
    each_is(Passes, "while t < 9 { let page = f().await?; @ }", &["t += page.len();"]);
    each_is(Error, "while t < 9 { t += @; }", &["s.fill_buf().await?.len()"]);
}

#[test]
fn a_name_in_other_code_is_forgotten() {
    each_is(
        Error,
        LOOP,
        &[
            "let mut again = false; items.for_each(|_| stringify!(again)); if again { continue } sleep(d).await;",
            "if on { on = more(); if on {} else { sleep(d).await } } else { sleep(d).await }",
            "if on { let mut on = more(); } else { sleep(d).await }",
            "if list.is_empty() { break } let list = other(); for x in list { sleep(d).await }",
            "if list.is_empty() { break } let mut copy = list; copy.clear(); if copy.is_empty() { continue } sleep(d).await",
            "if [true][0] { sleep(d).await }",
            "if let Some(x) = [None] { continue } sleep(d).await",
        ],
    );
    each_is(
        Passes,
        LOOP,
        &[
            "let r = match rx.recv().await { Some(x) => Some(x), None => None }; if r.ok_or(E) == Err(E) { break } r?;",
            "let r = match rx.recv().await { Some(x) => Some(x), None => None }; let Ok(x) = r.ok_or(E) else { break };",
            "let r = if a { rx.recv().await } else { t.recv().await }; let (x, _) = (r, 1); match (x, b) { (y, _) => y? }",
            "match (job, a) { (None, _) => job = Some(make()), _ => sleep(d).await }",
        ],
    );
}

#[test]
fn a_precondition_or_a_word_of_select_is_not_imagined() {
    each_is(Warning, LOOP, &["select! { _ = token.cancelled(), => {} }"]);
    each_is(
        Error,
        LOOP,
        &["select! { x = s.next() => {} else => break }", "select! { default = s.next() => {} }"],
    );
    each_is(
        Passes,
        LOOP,
        &["if tick.await { break }; tick = next();", "let _ = timeout.await; timeout = next();"],
    );
    each_is(Passes, "while !token.is_done() { @ }", &["token.run_until_cancelled(f()).await;"]);
    each_is(Passes, LOOP, &["token.run_until_cancelled(f()).await; token = renewed();"]);
}
