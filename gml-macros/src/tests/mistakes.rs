//! Bad input gets one error, at the user's own tokens, in an expansion that is still Rust.

use super::{expand, expand_tokens, pointed};
use gml_syntax::syntax::Flavour;

#[track_caller]
fn each_gets_one_error(flavour: Flavour, cases: &[(&str, &str, &str)]) {
    for (body, place, cause) in cases {
        let found = pointed(flavour, body);
        assert!(
            matches!(&found[..], [(text, line)] if text == place && line.contains(cause)),
            "{body}: {found:?}"
        );
        let expansion = expand_tokens(flavour, body.parse().unwrap());
        assert!(syn::parse2::<syn::Expr>(expansion.clone()).is_ok(), "{body}: {expansion}");
    }
}

#[test]
fn in_modes_and_headers() {
    each_gets_one_error(
        Flavour::Gml,
        &[
            ("#![lax] yield 1", "[lax]", "unknown mode"),
            ("#![total] #![strict] loop {}", "[strict]", "second mode"),
            ("yield 1; #![total] yield 2", "[total]", "very start"),
            ("#[strict] yield 1", "[strict]", "very start"),
            ("yields u8; yields u16;", "yields", "second `yields`"),
            ("yields u8 yield 1;", "u8", "expected `;`"),
            ("returns in;", "returns", "expected a type"),
            ("asks u8; yield 1", "asks", "expected two types"),
            ("asks u8 -> u8; yield 1", "asks", "expected two types"),
            ("asks () -> u8; yield 1", "asks", "expected two types"),
            ("asks u8, u8; yield 1", "asks", "expected two types"),
            ("asks () => ; yield 1", "asks", "expected two types"),
            ("asks u8 => u8 yield 1;", "u8", "expected `;`"),
            ("asks u8 => u8; asks () => ();", "asks", "second `asks`"),
            ("yield 1; asks u8 => u8;", "asks", "is a header"),
            ("yield 1; asks &str => u8;", "asks", "is a header"),
            ("asks u8 => String; guard ask(1).len()", "len", "applies to the operation `ask(..)`"),
            ("asks u8 => (u8,); guard ask(1).0", "0", "`.0` applies to the operation"),
            ("raises e; yield 1", "raises", "in brackets"),
            ("raises [e] yield 1", "[e]", "expected `;`"),
            ("raises [e, e];", "e", "declared twice"),
            ("raises [e k];", "e", "expected an exception"),
            ("raises [e(x)];", "e", "expected an exception"),
            ("raises [e: ];", "e", "expected an exception"),
            ("yield 1; yields u8;", "yields", "is a header"),
            ("yield 1; raises [guarded e];", "raises", "is a header"),
        ],
    );
    each_gets_one_error(
        Flavour::Stream,
        &[
            ("returns u8;", "returns", "use `gml!`"),
            ("monad M;", "monad", "use `gml!`"),
            ("asks () => u8;", "asks", "use `gml!`"),
        ],
    );
}

#[test]
fn in_loop_attributes() {
    each_gets_one_error(
        Flavour::Gml,
        &[
            ("#[total] let x = 1;", "[total]", "right before a `loop`"),
            ("let x = #[total] 1;", "[total]", "right before a `loop`"),
            ("match x { #[total] _ => () }", "[total]", "right before a `loop`"),
            ("let f = || { #[total] loop {} };", "[total]", "plain Rust"),
            ("#[guarded_by()] loop {}", "[guarded_by()]", "name the calls"),
            ("#[guarded_by] loop {}", "[guarded_by]", "name the calls"),
            ("#[guarded_by(a b)] loop {}", "[guarded_by(a b)]", "name the calls"),
            ("#[total] #[guarded_by(a)] loop {}", "[guarded_by(a)]", "keep one"),
            ("#![strict] #[total] loop {}", "[total]", "exempts no loop"),
        ],
    );
}

#[test]
fn in_the_papers_forms() {
    each_gets_one_error(
        Flavour::Gml,
        &[
            ("raise e", "e", "no exception is in scope"),
            (
                "raises [a]; handle b in { handle a in { raise c } with {} } with {}",
                "c",
                "in scope: `a`, `b`",
            ),
            ("handle e in {} with { raise e }", "e", "unknown exception"),
            ("raises [e]; raise e 1", "e", "in parentheses"),
            ("raises [e]; raise e x", "e", "in parentheses"),
            ("handle e in { raise e }", "handle", "no `with`"),
            ("handle e in { raise e } else { 1 }", "handle", "no `with`"),
            ("handle e { raise e } with {}", "e", "expected `in`"),
            ("handle e in raise e;", "in", "a block after `in`"),
            ("handle e in {} with 1;", "with", "a block after `with`"),
            ("handle e: 1 in {} with {}", "1", "an exception, as"),
            ("handleit e in { raise e }", "e", "a first value"),
            ("handleit e = 0 { raise e }", "0", "expected `in`"),
            ("handleit e = 0 in raise e;", "in", "a block after `in`"),
            ("run f() raises [e]", "e", "unknown exception"),
            ("raises [e]; run f() raises e", "raises", "in brackets"),
            ("raises [e]; run f() raises [e: u8]", "e", "expected an exception"),
            ("case x { inl a => a }", "case", "needs `of`"),
            ("gcase f() of { (a, b) => a }", "(a, b)", "expected `inl x"),
            ("case x of { inl a => a, b => b }", "b", "or one arm"),
            ("case x of { inl a => }", "inl", "expected `inl x"),
            ("case x of {}", "{}", "expected arms"),
        ],
    );
}

#[test]
fn in_rusts_forms() {
    each_gets_one_error(
        Flavour::Gml,
        &[
            ("loop { if a; }", "if", "has no block"),
            ("loop { if a { yield 1 } else if let Some(b) = c; }", "if", "has no block"),
            ("loop { n += 1 yield n; }", "1", "expected `;`"),
            ("let n = f() guard g(n);", "()", "expected `;`"),
            ("ret if a { 1 } else { 2 }", "ret", "in parentheses"),
            ("ret !a", "ret", "in parentheses"),
            ("match a;", "match", "has no block"),
            ("while a;", "while", "has no block"),
            ("for x;", "for", "has no `in`"),
            ("handleit e = () in { break }", "break", "outside a loop"),
        ],
    );
}

#[test]
fn in_plain_rust() {
    each_gets_one_error(
        Flavour::Gml,
        &[
            ("loop { f(|| yield 1) }", "yield", "a closure"),
            ("f(async move |x| { guard g(x) })", "guard", "a closure"),
            ("f(|| -> u8 { run g() })", "run", "a closure"),
            ("f(|| put(1) & ret 1)", "&", "a closure"),
            ("raises [e]; async move { raise e }", "raise", "an `async` block"),
            ("const { handle e in {} with {} }", "handle", "a `const` block"),
            ("pub async fn f() { println!(\"{:?}\", yield 1) }", "yield", "a nested function"),
            ("each!(|| handleit e = () in { raise e })", "handleit", "given to a macro"),
        ],
    );
}

#[test]
#[cfg(feature = "monads")]
fn under_a_monad_header() {
    each_gets_one_error(
        Flavour::Gml,
        &[
            ("monad M; f().await", "await", "`.await` has no meaning"),
            ("monad M; for x in [1] { yield x }", "for", "`for` has no meaning"),
            ("monad M; while a { yield 1 }", "while", "`while` has no meaning"),
            ("monad M; let mut n = 0; yield n; n += 1;", "n", "across a bind"),
            ("monad M; let (a, mut b) = c; x <- f(); (_, b.0) = x;", "b", "across a bind"),
            ("monad M; let (mut v, _) = c; yield 1; v.push_back(1);", "v", "a change to `v`"),
            ("monad M; let mut v = c; yield 1; f(&mut v);", "v", "a change to `v`"),
            (
                "monad M; let mut n = 0; loop { matches!(n, 0); n += 1; yield n }",
                "n",
                "across a bind",
            ),
            (
                "monad M; let mut n = 0; loop { f(|n| n); { let n = 0; } n += 1; yield n }",
                "n",
                "across a bind",
            ),
            (
                "monad M; let mut n = 0; loop { let S { n: k } = s; n += k; yield n }",
                "n",
                "across a bind",
            ),
            (
                "monad M; let mut n = 0; loop { if let Some(n) = a {} match b { n => {} } n = 1; yield n }",
                "n",
                "across a bind",
            ),
            ("monad M; captured = 1;", "captured", "across a bind"),
            ("monad M; select! { a = f() => a }", "select", "`select!` has no meaning"),
            ("monad M; wrap!(yield 1);", "wrap", "inside another macro"),
            ("monad M; #[cfg(a)] yield 1;", "#", "`#[cfg]` on a computation"),
            ("monad M; match a { _ if run f() => 1, _ => 2 }", "if", "match guard"),
            ("monad M; if let Some(a) = b && run f(a) {}", "if", "`let` chain"),
            ("monad M; bail!(\"no\")", "bail", "`bail!` has no meaning"),
            ("monad M; break 'outer", "break", "outside the body"),
            ("monad M; raise e", "e", "unknown exception"),
            ("monad M; raise e(run f())", "e", "unknown exception"),
            (
                "monad M; let mut n = 0; yield n; if let Some(n) = a && b {} else { n = 1 }",
                "n",
                "across a bind",
            ),
        ],
    );
}

#[test]
#[cfg(feature = "monads")]
fn an_await_under_a_monad_header_hides_no_other_mistake() {
    let found = pointed(Flavour::Gml, "monad M; f().await; raise e");
    assert!(found.iter().map(|(text, _)| text).eq(["await", "e"]), "{found:?}");
}

#[test]
fn half_typed_code_stays_in_the_expansion() {
    for (body, kept) in [
        ("loop { let n = text.; yield n }", "let n = text .;"),
        ("loop { text.\n yield 1 }", "text . (match gml_port . 0 . put"),
        ("loop { yield text.le }", "text . le"),
        ("loop { yield 1; if text. }", "text ."),
        ("handle e in { text.le }", "text . le"),
        ("f(|| yield text.le)", "text . le"),
        ("raise unknown(text.le)", "text . le"),
    ] {
        let expansion = expand(body).to_string();
        assert!(
            expansion.contains(kept) && !expansion.contains("unguarded loop"),
            "{body}: {expansion}"
        );
    }
}
