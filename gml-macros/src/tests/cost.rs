//! Choices of the coroutine emitter that change only what a body costs.

use super::expand;

fn awaits(body: &str) -> usize {
    expand(body).to_string().matches(". await").count()
}

#[test]
fn an_output_takes_two_awaits_unless_the_body_has_many() {
    assert_eq!(["yield 1", "guard put(1)", "guard tick()"].map(awaits), [2, 2, 1]);
    assert_eq!([16, 17].map(|count| awaits(&"yield 1;".repeat(count))), [32, 17]);
    assert_eq!([16, 17].map(|count| awaits(&"guard put(1);".repeat(count))), [32, 17]);
}

#[test]
fn the_output_type_gets_a_fallback_only_where_no_yield_is_sure_to_settle_it() {
    let falls_back =
        |body| expand(body).to_string().contains("put ((match gml :: __private :: None");
    assert!(!["yield 1", "f(); loop { let _ = yield 1; }"].into_iter().any(falls_back));
    assert!(["", "run f()", "#[cfg(a)] yield 1;", "wrap!(yield 1)"].into_iter().all(falls_back));
}

#[test]
fn a_body_declares_only_the_witnesses_that_it_uses() {
    let declares = |body, name| expand(body).to_string().contains(name);
    assert!(!declares("yield 1", "unguarded_loop") && !declares("loop { yield 1 }", "_gml_idle"));
}

#[test]
fn only_a_lap_that_goes_round_by_its_end_alone_ticks_there() {
    let ticks_at_end = |lap| {
        let expansion = expand(&format!("#[total] loop {{ f().await; if a {{ yield 1 }} {lap} }}"));
        expansion.to_string().contains("if _gml_lap_is_idle")
    };
    assert!(["", "if a != (b) { break }", "if !a { return }"].into_iter().all(ticks_at_end));
    assert!(!["if b { continue }", "m!();", "for _ in [1] {}"].into_iter().any(ticks_at_end));
}
