//! Which code among Rust items is checked.

use gml_syntax::Options;
use gml_syntax::attributes::is_test;
use gml_syntax::file::check_file;

const SPIN: &str = "loop { let _ = rx.changed().await; }";

/// How many findings a file has, where each `@` is a spinning loop.
fn findings(file: &str, options: &Options<'_>) -> usize {
    check_file(file.replace('@', SPIN).parse().unwrap(), options).unwrap().findings.len()
}

#[test]
fn every_async_function_block_and_closure_is_checked() {
    for file in [
        "pub(crate) async unsafe fn f<T: A<{ 1 }>>(x: T) -> R where T: B { @ }",
        "impl<T> S<T> { const N: u8 = 1; async fn f(&self) { @ } }",
        "trait T { async fn f(); async fn g() { @ } }",
        "mod a { mod b { fn f() { spawn(async move { @ }); } } }",
        "fn f() { let g = async |x| @; }",
        "fn f() { let g = async move |x: u8| -> u8 { @ }; }",
        "async fn f() { fn g() { impl S { async fn h() { @ } } } }",
        "async fn f() { items.map(|x| async { @ }); }",
        "static S: L = L::new(|| Box::pin(async { @ }));",
        "fn f() { tokio::join!(async { @ }, g()); }",
        "async fn f() { select! { _ = async { @ } => {} } }",
        "async fn f() { wrap!(@) }",
        "cfg_net! { async fn f() { @ } }",
        "fn f() { stream! { @ } }",
        "fn f() { try_stream! { let inner = async_stream::stream! { @ }; } }",
        "async fn f() { stream! { spawn(async { @ }); loop { yield 1 } } }",
        "fn f() { gml! { loop { f().await?; } } }",
    ] {
        assert_eq!(findings(file, &Options::default()), 1, "{file}");
    }
}

#[test]
fn other_code_is_left_alone() {
    for file in [
        "fn f() { loop {} }",
        "async fn f() { thread::spawn(|| loop {}); const { while a {} }; }",
        "macro_rules! m { () => { async fn f() { @ } } }",
        "fn f() { quote! { async fn g() { @ } } }",
        "async fn f() { let (run, guard, ret) = (1, 2, 3); ret(1); if run <-1 {} handle.await; }",
        "#[strict] #[total] struct S; fn f() { other::stream! { not => rust; handle it } }",
        "async fn f() { #[total] @ }",
        "async fn f() { #![total] @ }",
    ] {
        assert_eq!(findings(file, &Options::default()), 0, "{file}");
    }
}

#[test]
fn tests_can_be_skipped() {
    let skipping = Options { skips: &is_test, ..Options::default() };
    for (file, left) in [
        ("#[tokio::test(start_paused = true)] async fn t() { @ } async fn f() { @ }", 1),
        ("#[cfg(test)] mod tests { async fn t() { @ } fn s() { stream! { @ } } }", 0),
        ("#[cfg(all(unix, test))] async fn t() { @ }", 0),
        ("#![cfg(test)] async fn t() { @ } async fn u() { @ }", 0),
        ("#[cfg(any(unix, test))] async fn f() { @ } #[cfg(not(test))] async fn g() { @ }", 2),
    ] {
        assert_eq!(findings(file, &skipping), left, "{file}");
        assert_eq!(findings(file, &Options::default()), file.matches('@').count(), "{file}");
    }
}

#[test]
fn a_comment_accepts_its_own_loop_only() {
    let on_line_two = |span: proc_macro2::Span| span.start().line == 2;
    let options = Options { comment_accepts: Some(&on_line_two), ..Options::default() };
    assert_eq!(findings("async fn f() {\n'a: @ }", &options), 0);
    assert_eq!(findings("async fn f() {\nfor x in 0.. { yield_now().await } }", &options), 0);
    assert_eq!(findings("async fn f() { loop {\nwhile a { yield_now().await } } }", &options), 1);
}
