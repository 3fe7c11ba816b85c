//! Every loop among a body's tokens is checked, unless it is plain Rust for a reason that the language gives.

use gml_reference::hidden_loops::{Context, Hidden, generate};
use gml_reference::{Tally, seeds};
use gml_syntax::check::{Defence, Plan};
use gml_syntax::syntax::Flavour;
use gml_syntax::{Options, analyse, tokens};
use proc_macro2::{Delimiter, Group, LineColumn, TokenStream, TokenTree};

/// Turns each `fragment(..)` into the invisible brackets that no source text can hold.
fn with_fragments(tokens: TokenStream) -> TokenStream {
    let mut trees = Vec::new();
    for tree in tokens {
        let TokenTree::Group(group) = tree else {
            trees.push(tree);
            continue;
        };
        let marker =
            trees.pop_if(|last| matches!(last, TokenTree::Ident(name) if name == "fragment"));
        let delimiter = if marker.is_some() { Delimiter::None } else { group.delimiter() };
        trees.push(Group::new(delimiter, with_fragments(group.stream())).into());
    }
    trees.into_iter().collect()
}

/// What becomes of the loop whose keyword starts the second line.
fn fate(flavour: Flavour, source: &str) -> &'static str {
    let tokens = tokens::read(with_fragments(source.parse().unwrap())).unwrap();
    let analysis = analyse(flavour, &tokens, &Options::default()).unwrap();
    let defends_it = |plan: &Plan| {
        plan.keyword.span().start() == LineColumn { line: 2, column: 0 }
            && plan.defence != Defence::None
    };
    if analysis.verdict.loops.values().any(defends_it) {
        "checked"
    } else if analysis.mistakes().is_empty() {
        "passed over"
    } else {
        "refused"
    }
}

#[test]
fn a_loop_is_checked_or_refused_unless_it_is_plain_rust() {
    let (mut fates, mut checked_in) = (Tally::default(), Tally::default());
    for seed in seeds(3000) {
        let Hidden { source, contexts, is_plain } = generate(seed);
        let (flavour, mode) =
            [(Flavour::Gml, ""), (Flavour::Gml, "#![total]"), (Flavour::Stream, "")]
                [seed as usize % 3];
        let fate = fate(flavour, &format!("{mode} {source}"));
        assert!(is_plain || fate != "passed over", "seed {seed}: {source}");
        fates.count(fate);
        if fate == "checked" {
            contexts.into_iter().for_each(|context| checked_in.count(context));
        }
    }
    fates.require(200, ["checked", "refused", "passed over"]);
    // To refuse every one of them would keep the promise too, but would be of no use.
    use Context::*;
    checked_in
        .require(100, [Rust, Attribute, Fragment, Macro, ClosureInMacro, OwnMacro, Assembled]);
}
