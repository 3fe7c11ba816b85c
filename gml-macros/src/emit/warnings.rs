//! Warnings. Stable Rust gives a macro one way to warn, which is to use something deprecated.

use gml_syntax::check::Fault;
use gml_syntax::mistake::Mistake;
use gml_syntax::tokens::stream;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::snippets::at;

/// An item that warns at the fault's first token, under the `#[cfg]`s that its path is under.
pub fn warning(fault: &Fault<'_>) -> TokenStream {
    let conditions = fault.conditions.iter().copied().map(stream);
    let unless = fault.unless.iter().filter_map(|cfg| cfg.last()?.inside().last());
    let message = Mistake::from(&fault.finding).message;
    let name = quote_spanned!(at(fault.finding.place.first)=> GML_WARNING);
    // It sets its own level, so that code which compiled under `deny(warnings)` still does. The level of
    // `deprecated` cannot be set where that is forbidden, and `since = "TBD"` makes this another lint.
    quote! {
        #(#conditions)*
        #(#[cfg(not #unless)])*
        #[warn(warnings, deprecated_in_future)]
        const _: () = {
            #[deprecated(since = "TBD", note = #message)]
            const #name: () = ();
            #name
        };
    }
}
