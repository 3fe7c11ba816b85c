//! From checked code to Rust. No emitter can fail: a mistake becomes a `compile_error!` in an expansion
//! that is otherwise whole, so no errors follow from it and editors keep working.
//!
//! An expansion allows no lint of rustc's, since its user may have forbidden that lint. So a variable that may
//! go unused starts with `_`, and `snippets` has the ways round `unreachable_code`.

mod attribute;
mod coroutine;
mod exceptions;
mod fields;
mod forms;
#[cfg(feature = "monads")]
mod monadic;
mod pauses;
mod print;
mod rewrites;
mod snippets;
mod system;
mod tails;
mod unplanned;
mod warnings;

use gml_syntax::Analysis;
use gml_syntax::tokens::Token;
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

pub use attribute::{Pauses, emit as item};
pub use snippets::Runtime;

/// The expansion of a body that has been read from `tokens`.
pub fn body<'t>(runtime: Runtime, tokens: &'t [Token], analysis: &Analysis<'t>) -> TokenStream {
    let expansion = back_end(runtime, tokens, analysis);
    // A header decides the body's type. An error as the value fits any type that is wanted in its place.
    match &analysis.body.header.errors[..] {
        [] => expansion,
        errors => quote_spanned!(Span::mixed_site()=> { let _ = #expansion; #(#errors)* }),
    }
}

fn back_end<'t>(runtime: Runtime, tokens: &'t [Token], analysis: &Analysis<'t>) -> TokenStream {
    match analysis.body.header.monad {
        None => coroutine::emit(runtime, tokens, analysis),
        #[cfg(feature = "monads")]
        Some(monad) => monadic::emit(runtime, monad, analysis),
        // A stream's own error says that it takes no such header.
        #[cfg(not(feature = "monads"))]
        Some(_) if analysis.body.flavour != gml_syntax::syntax::Flavour::Gml => quote::quote!(()),
        #[cfg(not(feature = "monads"))]
        Some(monad) => {
            let message = "`monad` needs gml's `monads` feature: turn it on in Cargo.toml";
            let span = monad.first().map_or_else(Span::call_site, Token::span);
            quote::ToTokens::into_token_stream(gml_syntax::mistake::Mistake::new(span, message))
        }
    }
}
