//! Long bodies and deep ones.

use proc_macro2::{TokenStream, TokenTree};

use super::{errors, expand};
use gml_syntax::tokens::MAX_DEPTH;

/// Each nests its `@` one level deeper.
const NESTINGS: &[&str] = &[
    "{ @ }",
    "f(@)",
    "loop { yield 1; @ }",
    "#[total] while a { if b { yield 1 } @ }",
    "if a { @ } else { yield 1 }",
    "match a { _ => @ }",
    "handle e in { @ } with { yield e }",
    "handleit e = () in { yield 1; @; raise e }",
    "handleit a of { a => @, b => raise a }",
    "gcase f() of { inr _ => @ }",
    "wrap!(yield @)",
    "put(1) & do { @ }",
    "yield @",
    "|| @",
    "return @",
    "match @ {}",
    "fn f() { @ }",
    "let a = b else { @ };",
    "Err(@)?",
];

const REPETITIONS: &[&str] = &[
    "yield 1;",
    "loop { if a { yield 1 } else { break } }",
    "handleit a of { a => raise b(1), b(n) => { yield n; raise a } }",
    "x <- f(); put(x) & ret ();",
    "select! { a = f() => yield a }",
    "if a { yield 1 } else",
    "put(1) &",
    "a + f(b) & c && !-*",
];

fn nested(template: &str, depth: usize) -> String {
    let (before, after) = template.split_once('@').unwrap();
    format!("{}x{}", before.repeat(depth), after.repeat(depth))
}

fn repeated(part: &str, length: usize) -> String {
    let end = if part.ends_with("else") { "{}" } else { "ret x" };
    format!("{} {end}", format!("{part} ").repeat(length))
}

fn size(tokens: TokenStream) -> usize {
    let of = |tree| if let TokenTree::Group(group) = tree { 1 + size(group.stream()) } else { 1 };
    tokens.into_iter().map(of).sum()
}

/// With half the stack that rustc gives a macro.
fn on_a_compilers_stack(test: fn()) {
    std::thread::Builder::new().stack_size(4 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn nesting_is_refused_past_the_limit_and_not_before() {
    on_a_compilers_stack(|| {
        for template in NESTINGS {
            assert_eq!(errors(&nested(template, MAX_DEPTH - 1)), [""; 0], "{template}");
            for depth in [3 * MAX_DEPTH, 3000] {
                let errors = errors(&nested(template, depth));
                assert!(
                    matches!(&errors[..], [error] if error.contains("nests more than")),
                    "{template}"
                );
            }
        }
    });
}

#[test]
fn the_limit_is_exact_for_brackets() {
    on_a_compilers_stack(|| {
        let errors = |depth| errors(&nested("loop { yield 1; @ }", depth)).len();
        assert_eq!((errors(MAX_DEPTH), errors(MAX_DEPTH + 1)), (0, 1));
    });
}

#[test]
fn ten_times_the_body_is_ten_times_the_expansion() {
    on_a_compilers_stack(|| {
        let deep = NESTINGS.iter().map(|template| (nested(template, 12), nested(template, 120)));
        let long = REPETITIONS.iter().map(|part| (repeated(part, 100), repeated(part, 1000)));
        for (small, large) in deep.chain(long) {
            assert_eq!(errors(&large), [""; 0], "{small}");
            assert!(size(expand(&large)) <= 11 * size(expand(&small)), "{small}");
        }
    });
}

#[test]
#[cfg(feature = "monads")]
fn a_monadic_body_may_be_long_but_keeps_few_binds_open() {
    on_a_compilers_stack(|| {
        assert_eq!(errors(&format!("monad M; {}", "yield 1;".repeat(2000))), [""; 0]);
        assert_eq!(errors(&format!("monad M; {}", "x <- f(x);".repeat(90))), [""; 0]);
        for part in ["x <- f(x);", "put(1) &", "run f() +", "run f() &&", "if run f() {} else"] {
            let errors = errors(&format!("monad M; {}", repeated(part, 3000)));
            assert!(
                matches!(&errors[..], [error] if error.contains("binds are open")),
                "{part}: {errors:?}"
            );
        }
    });
}
