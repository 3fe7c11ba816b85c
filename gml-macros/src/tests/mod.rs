//! Tests of the expansion that need no compiler run.

mod cost;
mod fuzz;
mod limits;
mod mistakes;
mod passing;
mod plans;
mod rust_grammar;

use gml_syntax::syntax::Flavour;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};

use crate::emit::Runtime;

fn expand_tokens(flavour: Flavour, body: TokenStream) -> TokenStream {
    let runtime = Runtime(Ident::new("gml", Span::call_site()));
    crate::expand_body(runtime, flavour, body).unwrap_or_else(crate::too_deep)
}

fn expand(body: &str) -> TokenStream {
    expand_tokens(Flavour::Gml, body.parse().expect("the body should lex"))
}

/// The messages that `gml! { body }` reports. A loop is checked even where nothing reaches it.
fn errors(body: &str) -> Vec<String> {
    reports(expand(body)).into_iter().map(|(message, _)| message).collect()
}

/// For each error, the text that it points at and its first line.
fn pointed(flavour: Flavour, body: &str) -> Vec<(String, String)> {
    let expansion = expand_tokens(flavour, body.parse().expect("the body should lex"));
    let point = |(message, span): (String, Span)| {
        let first_line = message.lines().next().unwrap_or_default();
        (span.source_text().unwrap_or_default(), first_line.to_owned())
    };
    reports(expansion).into_iter().map(point).collect()
}

/// Each `compile_error!` in an expansion, with the span that it covers.
fn reports(expansion: TokenStream) -> Vec<(String, Span)> {
    let trees: Vec<_> = expansion.into_iter().collect();
    let mut found = Vec::new();
    for (index, tree) in trees.iter().enumerate() {
        let TokenTree::Group(group) = tree else { continue };
        match &trees[..index] {
            [.., TokenTree::Ident(name), _] if name == "compile_error" => {
                let message: syn::LitStr = syn::parse2(group.stream()).expect("a message");
                found
                    .push((message.value(), name.span().join(group.span()).unwrap_or(name.span())));
            }
            _ => found.extend(reports(group.stream())),
        }
    }
    found
}
