//! Code that syn alone does not read.

use crate::project::{CLEAN, Project, SPIN};

const LOOP: &str = "loop { if a() { continue; } sleep(d).await; }";

#[test]
fn old_and_new_syntax_is_read_whole() {
    let markup = "<li class=\"row\" for=\"a\" loop=true>{ name }<br/></li>".repeat(700);
    let texts = [
        "fn f(a: Box<Fn(u8) -> u8 + Send>, b: &mut FnMut(), c: &'a ::std::ops::Fn()) {}",
        "type F = for<'a> Fn(&'a u8); impl T for Box<FnOnce()> { fn f<G: Fn()>(g: G, h: &Fn()) {} }",
        "fn async(await: u8, dyn: &dyn T) -> R { let try = try!(dyn.async()); await }",
        "#[ext] pub impl A for B { fn f() {} } #[ext] pub(crate) impl C {}",
        "mod async; struct S { async: bool }",
        "trait T { fn f<F: Fn(u8) -> u8>(&self, u8, &[u8], a::B<C, D>, named: F) {} fn g(u8); }",
        "fn f() { let a = gen { yield 1; }; g(gen move { yield 1; }, async gen { yield 1; }); }",
        "gen fn f() -> u8 { yield 1; } async gen fn g() -> u8 { yield 1; }",
        "#!/usr/bin/env cargo\n---\n[dependencies]\na = '1'\n---",
        "\n----cargo\n---\n----",
        &format!("fn view() -> Html {{ html! {{ <ul>{markup}</ul> }} }}"),
        &format!("fn view() -> Html {{ html! {{ <ul>{}</ul> }} }}", &markup[..markup.len() / 4]),
    ];
    let project = Project::for_check(&[]);
    for (index, text) in (10..).zip(texts) {
        project.write(&format!("{index}.rs"), format!("{text}\n{SPIN}"));
    }
    let expected = texts.map(|text| format!("{} error unguarded", text.lines().count() + 1));
    assert_eq!(project.found(&["."]), expected);
}

#[test]
fn the_loops_of_a_repaired_item_keep_their_places() {
    let markup = "<p>{ name }</p>".repeat(2_000);
    let texts = [
        format!("impl S {{ async fn f(a: Box<Fn(u8)>) {{ {LOOP} }} }}").into_bytes(),
        format!("async fn f() {{ let a = gen {{ yield 1; }}; {LOOP} }}").into_bytes(),
        format!("fn f() {{ html! {{ {markup} {{ async {{ {LOOP} }} }} }} }}").into_bytes(),
        [b"// caf\xe9\n/* \xe9\xe8 */ ", SPIN.as_bytes()].concat(),
        format!("fn f() -> TextStream![&'static str] {{ TextStream! {{ {LOOP} }} }}").into_bytes(),
        format!("paste! {{ impl [<A B>] {{ async fn [<get_ a:snake>]() {{ {LOOP} }} }} }}")
            .into_bytes(),
    ];
    let project = Project::for_check(&[]);
    for (index, text) in texts.iter().enumerate() {
        project.write(&format!("{index}.rs"), text);
    }
    let messages = project.json(&["."]);
    assert_eq!(messages.len(), texts.len(), "{:?}", project.flagged(&["."]));
    for (found, text) in messages.iter().zip(texts) {
        let span = &found.message.spans[0];
        assert_eq!(
            &text[span.byte_start as usize..span.byte_end as usize],
            b"continue",
            "{span:?}"
        );
    }
}

#[test]
fn a_broken_item_costs_only_itself() {
    let deep = format!("fn g() {{ {}x }}", "!".repeat(20_000));
    let too_deep_to_check = format!("async fn g() {{ {}x }}", "|| ".repeat(400));
    let broken =
        ["fn g() { let = 1; }", "fn g(a: Box<Fn()>) -> {}", "struct;", &deep, &too_deep_to_check];
    let in_file = broken
        .into_iter()
        .chain(["fn g() { ( }", "fn g() { § }"])
        .map(|item| format!("{SPIN}{item}\n{SPIN}"));
    let nested =
        broken.map(|item| format!("mod m {{ #![a] impl<T> S<T> {{ {SPIN}{item}\n{SPIN} }} }}"));
    for text in in_file.chain(nested) {
        let project = Project::for_check(&[("a.rs", &text)]);
        let expected = ["1 error unguarded", "2 warning skipped-file", "3 error unguarded"];
        assert_eq!(project.found(&["a.rs"]), expected, "{text:.200}");
        assert!(project.run(&["a.rs"]).summary().ends_with("in 1 file; skipped 1 item"));
    }
}

#[test]
fn the_warning_is_about_what_no_repair_helps() {
    let project = Project::new(&[("a.rs", &format!("{CLEAN}fn g(a: Box<Fn()>) {{\nlet = 1;\n}}"))]);
    assert_eq!(project.found(&["a.rs"]), ["3 warning skipped-file"]);
}

#[test]
fn a_broken_test_matters_only_with_tests() {
    let project = Project::new(&[("a.rs", &format!("{CLEAN}#[test] fn g() {{ let }}"))]);
    assert_eq!(project.found(&["a.rs"]), [""; 0]);
    assert_eq!(project.found(&["a.rs", "--tests"]), ["2 warning skipped-file"]);
}
