//! Systems of equations: their verdicts, and their errors.

use gml_syntax::syntax::Flavour;

use super::{errors, pointed};

#[test]
fn a_system_is_accepted_if_its_unguarded_raises_form_no_cycle() {
    for equations in [
        "a => raise b, b => raise c, c => { yield 1; raise a }",
        "a => { yield 1; raise c }, b => raise a, c => raise b",
        "c => { yield 1; raise a }, b => if x { raise c } else { ret () }, a => if y { raise b } else { raise c }",
        "a => run f() raises [b, guarded a], b => tick() & raise a",
    ] {
        for mode in ["#![strict]", "", "#![inferred]"] {
            assert_eq!(
                errors(&format!("{mode} handleit a of {{ {equations} }}")),
                [""; 0],
                "{equations}"
            );
        }
    }
}

#[test]
fn the_error_shows_the_cycle() {
    for (equations, place, cycle) in [
        ("a => raise a", "raise a", "`a` → `a`"),
        ("a => raise b, b => { if x { yield 1 } raise a }", "raise a", "`a` → `b` → `a`"),
        (
            "a => { yield 1; raise b }, b => raise c, c => raise d, d => raise b",
            "raise d",
            "`d` → `b` → `c` → `d`",
        ),
        ("a => ret (), b => run f() raises [b]", "b", "`b` → `b`"),
    ] {
        let found = pointed(Flavour::Gml, &format!("handleit a of {{ {equations} }}"));
        assert!(
            matches!(&found[..], [(text, line)] if text == place && line.contains(cycle)),
            "{found:?}"
        );
    }
}

#[test]
fn each_mode_and_attribute_has_its_own_guards() {
    let count = |before, lap| {
        errors(&format!("{before} handleit a of {{ a => raise b, b => {{ {lap}; raise a }} }}"))
            .len()
    };
    assert_eq!(
        ["", "#![inferred]", "#![total]", "#[total]"].map(|before| count(before, "sleep(d).await")),
        [1, 0, 0, 0]
    );
    assert_eq!(
        ["#![inferred]", "#![total]"].map(|before| count(before, "let _ = f().await")),
        [1, 0]
    );
    assert_eq!(["yield 1", "sleep(d).await"].map(|lap| count("#[guarded_by(sleep)]", lap)), [1, 0]);
}

#[test]
fn a_step_on_every_way_through_a_system_guards_what_is_around_it() {
    let stepping =
        "handleit a of { a => { yield 1; raise b }, b => if x { yield 2; raise b } else { @ } }";
    assert_eq!(errors(&format!("loop {{ {} }}", stepping.replace('@', ""))), [""; 0]);
    assert_eq!(
        errors(&format!("raises [guarded e]; {}", stepping.replace('@', "raise e"))),
        [""; 0]
    );
    assert_eq!(
        errors("loop { handleit a of { a => raise b, b => if x { yield 2; raise b } } }").len(),
        1
    );
}

#[test]
fn a_badly_written_system_gets_one_error() {
    for (body, place, cause) in [
        ("handleit a of;", "of", "expected equations"),
        ("handleit z of { a => () }", "z", "no equation is called `z`"),
        ("handleit a of { a => (), a => () }", "a", "two equations"),
        ("handleit a of { a => raise z }", "z", "in scope: `a`"),
        ("handleit a of { a => (), _ => () }", "_", "no catch-all"),
        ("handleit a(1) in { a(n) => () }", "(1)", "`handleit e(v) of"),
        ("handleit a = 1 of { a(n) => () }", "1", "`handleit e(v) of"),
        ("handleit a of { a => }", "a", "no body"),
        ("handleit a of { a(x: 1) => () }", "x", "expected a parameter"),
        ("handleit a of { a => (), 1 => () }", "1", "expected an equation"),
        ("handleit a of { a => (), b }", "b", "expected an equation"),
    ] {
        let found = pointed(Flavour::Gml, body);
        assert!(
            matches!(&found[..], [(text, line)] if text == place && line.contains(cause)),
            "{body}: {found:?}"
        );
    }
}
