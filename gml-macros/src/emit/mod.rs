//! From a checked body to Rust. Neither emitter can fail: a mistake becomes a `compile_error!` in
//! an expansion that is otherwise whole, so no errors follow from it and editors keep working.
//!
//! Hygiene does not hide a user's constant or unit struct from a pattern, so every variable of an
//! expansion starts with `gml_`.

mod coroutine;
#[cfg(feature = "monads")]
mod monadic;
mod print;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use gml_syntax::check::Verdict;
use gml_syntax::syntax::{Binder, Body, Header, Route, Routes};
use gml_syntax::tokens::{Token, stream};

pub fn emit<'t>(runtime: Runtime, body: &Body<'t>, verdict: &Verdict<'t>) -> TokenStream {
    #[cfg(feature = "monads")]
    if let Some(monad) = body.header.monad {
        return monadic::emit(runtime, monad, body, verdict);
    }
    coroutine::emit(runtime, body, verdict)
}

/// The way to `gml_runtime::expansion`, from the `$crate` that the front passes in.
#[derive(Clone)]
pub struct Runtime(pub Ident);

impl Runtime {
    /// Placed at `span`, so that an error about a call points at the user's code.
    fn at(&self, span: Span) -> TokenStream {
        let mut root = self.0.clone();
        root.set_span(root.span().located_at(span));
        quote_spanned!(span=> #root::__private)
    }
}

/// A span for generated code: at the user's token, but private to the expansion and free of lints.
fn at(token: &Token) -> Span {
    Span::mixed_site().located_at(token.span())
}

/// Where rustc says that the body's `async` block or closure is.
fn whole_span(body: &Body<'_>) -> Span {
    Span::mixed_site().located_at(body.block.span)
}

/// The errors that have no node of their own to stand at.
fn errors(header: &Header<'_>, verdict: &Verdict<'_>) -> TokenStream {
    let mut out: TokenStream = header.errors.iter().map(ToTokens::to_token_stream).collect();
    for fault in &verdict.faults {
        out.extend(fault.conditions.iter().copied().map(stream));
        fault.error.to_tokens(&mut out);
    }
    out
}

/// The lint attributes for the whole body.
fn lints(header: &Header<'_>) -> TokenStream {
    let lints = &header.lints;
    // These two judge the user's blocks by what the expansion has put in and around them.
    quote! {
        #[allow(clippy::semicolon_if_nothing_returned, clippy::diverging_sub_expression)]
        #(# #lints)*
    }
}

/// A type that the user wrote, or `_`.
fn type_or_inferred(written: Option<&[Token]>) -> TokenStream {
    written.map_or_else(|| quote!(_), stream)
}

/// The exception context Δ, as a type.
fn context_type(runtime: &TokenStream, header: &Header<'_>) -> TokenStream {
    header.raises.iter().rev().fold(quote!(#runtime::Never), |rest, declared| {
        let payload = type_or_inferred(declared.binder.payload);
        let tag = tag(declared.guarded, at(declared.binder.name));
        quote!(#runtime::#tag<#payload, #rest>)
    })
}

/// The value of Δ that holds `payload`. The tags run from the raised exception's to the first's.
fn inject(
    runtime: &Runtime,
    tags: impl IntoIterator<Item = bool>,
    payload: &TokenStream,
    span: Span,
) -> TokenStream {
    let rt = runtime.at(span);
    tags.into_iter().enumerate().fold(payload.clone(), |inside, (index, guarded)| {
        let (tag, variant) =
            (tag(guarded, span), Ident::new(if index == 0 { "Here" } else { "Next" }, span));
        quote_spanned!(span=> #rt::#tag::#variant(#inside))
    })
}

/// The same for the header's exception at `index`.
fn inject_declared(
    runtime: &Runtime,
    header: &Header<'_>,
    index: usize,
    payload: &TokenStream,
) -> TokenStream {
    let tags = header.raises[..=index].iter().rev().map(|declared| declared.guarded);
    inject(runtime, tags, payload, at(header.raises[index].binder.name))
}

/// Sends the exception `rest` of a `run` along its route, where `jump` finds it as `payload`.
fn route(
    runtime: &Runtime,
    routes: &Routes<'_>,
    mut jump: impl FnMut(&Route<'_>) -> TokenStream,
) -> TokenStream {
    let mut out = TokenStream::new();
    for route in &routes.routes {
        let span = at(route.name);
        let (rt, jump) = (runtime.at(span), jump(route));
        let split = Ident::new(if route.guarded { "first_guarded" } else { "first" }, span);
        out.extend(quote_spanned! {span=>
            let gml_rest = match (#rt::Raised(gml_rest)).#split() {
                #rt::Sum::Inl(gml_payload) => { #jump }
                #rt::Sum::Inr(gml_rest) => gml_rest,
            };
        });
    }
    let span = at(routes.brackets);
    let rt = runtime.at(span);
    quote_spanned!(span=> #out (#rt::Raised(gml_rest)).no_more())
}

/// Reads `outcome` by a method of the runtime's `Ended`. The parentheses keep the span of `$crate`
/// from spreading to the call.
fn read_outcome(runtime: &Runtime, reader: &str, span: Span) -> TokenStream {
    let (rt, reader) = (runtime.at(span), Ident::new(reader, span));
    quote_spanned!(span=> (#rt::Ended(gml_outcome)).#reader())
}

fn tag(guarded: bool, span: Span) -> Ident {
    Ident::new(if guarded { "Guarded" } else { "Unguarded" }, span)
}

/// Binds a handler's variable or patterns to `payload`.
fn bind_payload(binder: &Binder<'_>) -> TokenStream {
    let span = at(binder.name);
    let name = binder.name;
    match binder.patterns {
        Some(patterns) => {
            let pattern = print::pattern(std::slice::from_ref(patterns));
            quote_spanned!(span=> #[allow(unreachable_code)] let #pattern = gml_payload;)
        }
        // The name is the exception's too, so the variable may well go unused.
        None => quote_spanned! {span=>
            #[allow(unreachable_code, unused_variables)] let #name = gml_payload;
        },
    }
}
