//! The emitters do what the check has planned, and never make up a plan.

use gml_syntax::check::Verdict;
use gml_syntax::syntax::Flavour;
use gml_syntax::{Options, analyse, tokens};
use proc_macro2::{Ident, Span, TokenStream};

use super::{pointed, reports};
use crate::emit::{self, Pauses, Runtime};

/// The headlines of the errors, once `forget` has taken something from the verdict.
fn errors_after(flavour: Flavour, source: &str, forget: impl Fn(&mut Verdict<'_>)) -> Vec<String> {
    let tokens = tokens::read(source.parse().unwrap()).unwrap();
    let mut analysis = analyse(flavour, &tokens, &Options::default()).unwrap();
    forget(&mut analysis.verdict);
    let expansion = match flavour {
        Flavour::Items => emit::item(&analysis, Pauses::Added),
        _ => emit::body(Runtime(Ident::new("gml", Span::call_site())), &tokens, &analysis),
    };
    let headline = |(message, _): (String, _)| message.lines().next().unwrap().to_owned();
    reports(expansion).into_iter().map(headline).collect()
}

#[test]
fn a_loop_with_no_plan_is_an_error() {
    for (flavour, source, keyword) in [
        (Flavour::Gml, "loop { yield 1 }", "loop"),
        (Flavour::Gml, "handleit e = 0 in { yield 1; raise e(0) }", "handleit"),
        (Flavour::Gml, "handleit a of { a => { yield 1; raise a } }", "handleit"),
        #[cfg(feature = "monads")]
        (Flavour::Gml, "monad M; loop { yield 1 }", "loop"),
        (Flavour::Items, "async fn f() { while g().await {} }", "while"),
    ] {
        let errors = errors_after(flavour, source, |verdict| verdict.loops.clear());
        assert_eq!(errors, [format!("gml has not checked this `{keyword}`")]);
    }
}

#[test]
fn a_raise_with_no_target_is_an_error() {
    let source = "handleit a of { a => { raise b }, b => { yield 1; raise b } }";
    let forget = |verdict: &mut Verdict| {
        verdict.systems.values_mut().for_each(|derivation| derivation.entries.truncate(1));
    };
    let errors = errors_after(Flavour::Gml, source, forget);
    assert_eq!(errors, ["gml has not followed this raise to its equation"]);
}

#[test]
fn all_of_an_argument_of_matches_is_checked() {
    let body = "matches!({ 1 } + loop { if let Some(n) = rx.recv().await { break n } }, 2)";
    let errors = pointed(Flavour::Stream, body);
    assert!(matches!(&errors[..], [(_, line)] if line.contains("`recv` has ended")), "{errors:?}");
}

fn guard(arguments: &str, item: &str) -> TokenStream {
    crate::guard_item(arguments.parse().unwrap(), item.parse().unwrap())
}

#[test]
fn check_only_gives_the_item_back_less_gmls_attributes() {
    let item = "mod m {
        async fn f() {
            while let Some(x) = rx.recv().await { for y in x { select! { _ = g(y) => {} } } }
            #[total] 'a: loop { #[allow(unused)] #[guarded_by(sleep)] while p() { sleep().await } }
        }
        fn g() { async { #![total] loop { h().await; } } }
    }";
    let bare = ["#[total]", "#![total]", "#[guarded_by(sleep)]"]
        .iter()
        .fold(item.to_owned(), |item, attribute| item.replace(attribute, ""));
    let text = |tokens: TokenStream| tokens.to_string().replace(' ', "");
    for arguments in ["check_only", "check_only,"] {
        assert_eq!(text(guard(arguments, item)), text(bare.parse().unwrap()));
    }
}

#[test]
fn check_only_still_checks() {
    let spin = "async fn f() { loop { rx.recv().await; } }";
    let errors =
        |arguments| Vec::from_iter(reports(guard(arguments, spin)).into_iter().map(|e| e.0));
    assert_eq!((errors("check_only").len(), errors("check_only")), (1, errors("")));
    assert!(errors("check_only, total")[1].contains("takes no argument but `check_only`"));
}
