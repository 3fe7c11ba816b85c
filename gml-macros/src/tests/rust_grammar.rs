//! The parser against syn's, on generated Rust: a loop that it overlooked would go unchecked.

use fastrand::Rng;
use proc_macro2::TokenStream;
use syn::visit::{self, Visit};

use super::{expand_tokens, reports};
use gml_syntax::syntax::Flavour;

/// `E` stands for an expression, `B` for a block, `T` for a type and `P` for a pattern.
#[rustfmt::skip]
const EXPRESSIONS: &[&str] = &[
    "E | E", "E || E", "E && E", "E & E", "E < E", "E << E", "E >> E", "E >= E", "E - E", "E * E",
    "x = E", "x |= E", "x <<= E", "x >>= E", "( E .. E )", "if x ..= E B", "( E .. )", "( .. E )",
    "- E", "! E", "* E",
    "& E", "&& E", "&mut E", "&raw const x", "E as T", "E as T | E", "E ?", "E . await", "E . f",
    "E . 0", "E . f :: < T > ( E )", "E [ E ]", "E ( E , E )", "( E )", "( E , )", "[ E ; E ]",
    "S { a : E , .. E }", "S :: < T > { a }", "< T as U > :: f ( E )", ":: a :: b", "| P | E",
    "| P : T , y | E", "|| E", "move || -> T B", "async move | y | E", "for < 'a > | y : T | -> T B",
    "async B", "async move B", "const B", "unsafe B", "B", "'a : B", "if E B", "if E B else B",
    "if let P = E B else if E && let P = E B", "match E { P => E , P if E => B P | P => E }",
    "( return E )", "( return )", "m ! ( a )", "m ! { a }", "LOOP", "LOOP", "LOOP", "LOOP",
];
#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "E ;", "E ;", "E", "B", "let P = E ;", "let P : T = E ;", "let x : T ;", "let P = ( E ) else B ;",
    "# [ a ] E ;", "fn f < A : Fn ( ) -> T > ( P : T ) -> T where A : U < { 1 } > B", "pub ( crate ) const fn g ( ) B",
    "const C : T = E ;", "static D : T = E ;", "type A = T ;", "struct V ( T ) ;", "use a :: { b , c } ;",
    "unsafe impl < A > U < { 1 } > for T { fn f ( ) B }", "union W { a : T }", "async fn h ( ) B", ";",
];
#[rustfmt::skip]
const TYPES: &[&str] = &[
    "u8", "V < T >", "V < T , T >", "a :: V < 'a , { 1 } >", "& 'a mut T", "* const T", "( T , T )", "[ T ; 2 ]",
    "fn ( T ) -> T", "unsafe extern \"C\" fn ( )", "& dyn for < 'a > Fn ( T ) -> T", "< T as U > :: A", "_", "!", "t ! ( )",
];
const PATTERNS: &[&str] = &[
    "x",
    "_",
    "( P , P )",
    "V :: < T > :: A ( P )",
    "S { a , .. }",
    "& P",
    "y @ 0 ..= 9",
    "( P | P )",
    "[ P , .. ]",
];
const LOOPS: &[&str] =
    &["loop { }", "'a : loop { }", "while x { }", "while let Some ( y ) = x { }"];

fn generate(template: &str, depth: usize, rng: &mut Rng) -> String {
    let pick = |choices: &[&str], leaf: &str, rng: &mut Rng| match depth {
        0 => leaf.to_owned(),
        _ => generate(choices[rng.usize(..choices.len())], depth - 1, rng),
    };
    let word = |word: &str| match word {
        "E" if rng.u8(..4) == 0 => ["x", "1", "handle", "run", "case"][rng.usize(..5)].to_owned(),
        "E" => pick(EXPRESSIONS, "x", rng),
        "T" => pick(TYPES, "u8", rng),
        "P" => pick(PATTERNS, "x", rng),
        "B" => format!("{{ {} {} }}", pick(STATEMENTS, "", rng), pick(STATEMENTS, "", rng)),
        "LOOP" => LOOPS[rng.usize(..LOOPS.len())].to_owned(),
        _ => word.to_owned(),
    };
    template.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

/// Counts the loops that are the body's own.
struct Loops(usize);

impl Visit<'_> for Loops {
    fn visit_expr(&mut self, expression: &syn::Expr) {
        match expression {
            syn::Expr::Closure(_) | syn::Expr::Async(_) | syn::Expr::Const(_) => {}
            syn::Expr::Repeat(repeat) => self.visit_expr(&repeat.expr),
            syn::Expr::Loop(_) | syn::Expr::While(_) => self.0 += 1,
            _ => visit::visit_expr(self, expression),
        }
    }

    fn visit_item(&mut self, _: &syn::Item) {}
}

#[test]
fn it_finds_the_loops_that_syn_finds_and_keeps_all_else() {
    let (mut with_loops, mut without) = (0, 0);
    for seed in gml_reference::seeds(2000) {
        let source = generate("B", 4, &mut Rng::with_seed(seed));
        let tokens: TokenStream = source.parse().unwrap();
        // The templates ignore precedence, so some of what they make is not Rust.
        let Ok(block) = syn::parse2::<syn::Block>(tokens.clone()) else { continue };
        let mut loops = Loops(0);
        loops.visit_block(&block);

        // With a result, the body may hold a `?`.
        let expansion = expand_tokens(Flavour::Gml, quote::quote!(returns R; #tokens));
        let errors = reports(expansion.clone());
        assert!(
            errors.iter().all(|(error, _)| error.starts_with("unguarded loop")),
            "{source}: {errors:?}"
        );
        assert_eq!(errors.len(), loops.0, "{source}");
        if loops.0 == 0 {
            let squeeze =
                |tokens: &TokenStream| tokens.to_string().replace(' ', "").replace("let()=();", "");
            assert!(squeeze(&expansion).contains(&squeeze(&tokens)), "{source}: {expansion}");
            without += 1;
        } else {
            with_loops += 1;
        }
        for flavour in [Flavour::Gml, Flavour::TryStream] {
            let expansion = expand_tokens(flavour, tokens.clone());
            assert!(syn::parse2::<syn::Expr>(expansion.clone()).is_ok(), "{source}: {expansion}");
        }
    }
    assert!(with_loops > 100 && without > 100, "{with_loops} with loops, {without} without");
}
