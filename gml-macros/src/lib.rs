//! The procedural macro behind `gml-lang`. Depend on that crate, not on this one.
#![forbid(unsafe_code)]

mod emit;
#[cfg(test)]
mod tests;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;

use emit::Runtime;
use gml_syntax::mistake::Mistake;
use gml_syntax::syntax::Flavour;
use gml_syntax::tokens::{MAX_DEPTH, TooDeep};
use gml_syntax::{check, lower, parse, tokens};

/// Takes `$crate`, the name of the front's macro, and the body. Not public API.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut input = TokenStream::from(input).into_iter();
    let call = match (input.next(), input.next()) {
        (Some(TokenTree::Ident(root)), Some(TokenTree::Ident(name))) => {
            Flavour::named(&name.to_string()).map(|flavour| (Runtime(root), flavour))
        }
        _ => None,
    };
    let Some((runtime, flavour)) = call else {
        return Mistake::new(Span::call_site(), "call `gml!` instead").into_token_stream().into();
    };
    expand_body(runtime, flavour, input.collect()).unwrap_or_else(too_deep).into()
}

fn expand_body(
    runtime: Runtime,
    flavour: Flavour,
    input: TokenStream,
) -> Result<TokenStream, TooDeep> {
    let tokens = tokens::read(input)?;
    let body = parse::parse(flavour, &tokens)?;
    let program = lower::lower(&body);
    let verdict = check::check(&program, &body.header);
    Ok(emit::emit(runtime, &body, &verdict))
}

fn too_deep(TooDeep(span): TooDeep) -> TokenStream {
    let message = format!(
        "this body nests more than {MAX_DEPTH} levels deep: move part of it into a function"
    );
    Mistake::new(span, message).into_token_stream()
}
