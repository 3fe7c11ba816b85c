//! What the check asks the expansion to do for each loop.

use super::with_verdict;
use gml_syntax::check::Defence;

/// Each loop's defence and slot, in source order.
fn plans(body: &str) -> String {
    let describe = |plan: &gml_syntax::check::Plan| {
        let defence = match plan.defence {
            Defence::None => "plain",
            Defence::Witness => "witness",
            Defence::WitnessAndTick => "witness and tick",
            Defence::Tick => "tick",
            Defence::MustEnd => "must end",
        };
        let unless = if plan.unless_finite { " unless finite" } else { "" };
        format!("{}: {defence}{unless}", plan.slot)
    };
    with_verdict(body, |verdict| {
        verdict.loops.values().map(describe).collect::<Vec<_>>().join(", ")
    })
}

#[test]
fn a_plainly_guarded_loop_has_a_witness_under_any_rule() {
    for body in [
        "loop { yield 1 }",
        "#![total] loop { yield 1 }",
        "for x in a { yield x }",
        "#![total] for x in a { println!(); yield x }",
        "wrap!(); for await x in a { yield x }",
    ] {
        assert_eq!(plans(body), "0: witness", "{body}");
    }
}

#[test]
fn a_loop_that_can_spin_ticks_or_must_end() {
    assert_eq!(
        plans("#[total] loop { for x in a {} #[total] for y in b {} }"),
        "0: tick, 1: must end, 1: tick"
    );
    assert_eq!(plans("#![total] for x in a {} while b {}"), "0: tick unless finite, 0: tick");
    assert_eq!(plans("#![total] html!(for x in a { break })"), "0: must end");
    assert_eq!(plans("#![total] wrap!(for x in a { if b { yield x } })"), "0: tick unless finite");
}

#[test]
fn a_loop_in_a_macro_definition_has_a_slot_of_its_own() {
    let body = "macro_rules! a { () => { loop { yield 1; loop { yield 2 } } } } loop { a!(); loop { a!() } }";
    assert_eq!(plans(body), "3: witness, 2: witness, 0: witness, 1: witness");
}

#[test]
fn what_is_taken_on_trust_keeps_its_excuse() {
    for doubt in [
        "wrap!(); yield 1",
        "#[cfg(a)] yield 1;",
        "debug!(\"{}\", yield 1)",
        "select! { a = f(yield 1) => {} }",
        "bail!()",
        "exit(1)",
    ] {
        assert_eq!(
            plans(&format!("for x in a {{ {doubt} }}")),
            "0: witness unless finite",
            "{doubt}"
        );
        assert_eq!(plans(&format!("#[total] loop {{ {doubt} }}")), "0: tick", "{doubt}");
    }
}

#[test]
fn only_the_ways_back_without_a_guard_need_a_tick() {
    let ticks = |body| with_verdict(body, |verdict| verdict.needs_tick.len());
    assert_eq!(ticks("#![total] loop { if a { continue } if b { yield 1; continue } }"), 2);
    assert_eq!(
        ticks(
            "#![total] raises [guarded e, k]; if a { raise k } if b { raise e } yield 1; raise e"
        ),
        1
    );
}

#[test]
fn what_a_lap_may_hide_decides_whether_it_ticks() {
    for (lap, expected) in [
        ("println!(\"{}\", f().await);", "0: witness"),
        ("println!(\"{}\", { a && f().await });", "0: witness"),
        ("println!(\"{}\", { a && { yield 1; b } });", "0: tick"),
        ("if a { Err(e)? }", "0: witness"),
        ("if a { io::Result::Err(e)? }", "0: witness"),
        ("if a { Own::Err(e)? }", "0: tick"),
    ] {
        assert_eq!(plans(&format!("#[total] loop {{ {lap} yield 1 }}")), expected, "{lap}");
    }
    assert_eq!(plans("loop { if a { Own::Err(e)? } else { yield 1 } }"), "0: witness");
    let is_refused = |body| with_verdict(body, |verdict| !verdict.faults.is_empty());
    assert!(is_refused("monad M; loop { if a { Own::Err(e)? } else { yield 1 } }"));
    assert!(is_refused("#![inferred] monad M; while a { work() }"));
}

#[test]
fn in_the_inferred_mode_a_loop_is_plain_only_if_nothing_in_it_suspends() {
    for (lap, expected) in [
        ("if a { yield 1 }", "0: tick unless finite"),
        ("yield 1", "0: witness"),
        ("run f();", "0: tick unless finite"),
        ("gcase f() of { inl _ => {}, inr _ => {} }", "0: tick unless finite"),
        ("for await y in s {}", "0: tick unless finite, 1: tick"),
        ("#[total] while b {}", "0: tick unless finite, 1: tick"),
        ("work(x)", "0: plain"),
    ] {
        assert_eq!(plans(&format!("#![inferred] for x in a {{ {lap} }}")), expected, "{lap}");
    }
    assert_eq!(plans("#![inferred] wrap!(for x in a { f().await; })"), "0: must end");
    assert_eq!(plans("#![inferred] wrap!(for x in 0.. { f().await; })"), "0: tick");
    assert_eq!(plans("#![total] wrap!(for x in 0.. { f().await; })"), "0: must end");
    assert_eq!(
        plans("#![total] wrap!(for x in a { gcase f() of { inl _ => {}, inr _ => {} } })"),
        "0: tick unless finite"
    );
}

#[test]
fn loops_that_ask_for_the_same_guards_share_a_set() {
    let body = "loop { yield 1 } #[guarded_by(a)] loop { guard a() } #[guarded_by(b)] loop { guard b() } #[guarded_by(a)] loop { guard a() }";
    with_verdict(body, |verdict| {
        assert_eq!(Vec::from_iter(verdict.loops.values().map(|plan| plan.guard_set)), [0, 1, 2, 1]);
    });
}

#[test]
fn inferred_guards_count_for_no_other_plan() {
    assert_eq!(plans("#![inferred] loop { if false { continue } yield 1 }"), "0: tick");
    assert_eq!(
        plans("#![inferred] 'a: loop { loop { continue 'a } break }").matches("plain").count(),
        2
    );
}
