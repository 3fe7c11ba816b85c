//! What the emitters pass on as it is written.

use super::expand;

#[test]
fn an_error_under_a_cfg_is_under_that_cfg() {
    let expansion = expand("#[cfg(a)] loop { #[cfg(b)] continue; yield 1 }").to_string();
    assert!(expansion.contains("# [cfg (a)] # [cfg (b)] :: core :: compile_error"), "{expansion}");
}

#[test]
fn another_macros_language_is_left_alone() {
    for call in [
        "sql!(select run from jobs where guard is null)",
        "dsl!(run fast now, raise hand, handle it, init x y, case closed)",
        "mdo! { x <- f(); do { g() } while x }",
        "matches!(x, Some(n) if n > 1)",
        "html! { <input type=\"text\" for=name /> }",
        "comprehend![x for x in xs if x > 1]",
        "dsl!(if a, else if b, match c, break, #[total] x)",
        "info!(?x, %y, z = ?w)",
    ] {
        let printed = expand(call).to_string();
        let call = call.parse::<proc_macro2::TokenStream>().unwrap().to_string();
        assert!(printed.contains(&call), "{call} became {printed}");
    }
}

#[test]
fn a_stream_leaves_more_words_to_other_macros() {
    let expand = |body: &str| {
        super::expand_tokens(gml_syntax::syntax::Flavour::Stream, body.parse().unwrap()).to_string()
    };
    assert!(
        expand("dsl!(run example, init table, ret x); ret(1)")
            .contains("dsl ! (run example , init table , ret x) ; ret (1)")
    );
    assert!(!expand("dsl!(guard wait(f))").contains("dsl ! (guard"));
}

#[test]
#[cfg(feature = "monads")]
fn a_monadic_body_may_change_what_crosses_no_bind() {
    let bodies = [
        "monad M; yield 1; let mut n = 0; n += 1; yield n",
        "monad M; fn f(mut n: u8) { n += 1 } f(|mut m| m += 1); println!(\"{a}\", a = 1);",
        "monad M; let mut n = 0; yield n; if let Some(mut n) = a && b { n += 1 } match a { mut n => n = 1 }",
        "monad M; declare!(n); n = 1;",
        "monad M; let mut v = a; yield 1; if let Some(mut v) = b && v.pop().is_some() {}",
        // These guards are newer than the oldest Rust that must compile the tests.
        "monad M; match a { _ if let Some(mut n) = b => n += 1 }",
        "monad M; match a { _ if let Some(mut n) = b && c => { n += 1; yield n } }",
    ];
    for body in bodies {
        assert_eq!(super::errors(body), [""; 0], "{body}");
    }
}

#[test]
#[cfg(feature = "monads")]
fn a_monadic_body_may_build_a_future() {
    for body in ["monad M; async { f().await }", "monad M; async { select! { a = f() => a } }"] {
        assert_eq!(super::errors(body), [""; 0], "{body}");
    }
}
