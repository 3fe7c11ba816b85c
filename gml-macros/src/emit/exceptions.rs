//! Exception contexts and payloads, which both back ends write alike.

use std::collections::HashMap;

use gml_syntax::syntax::{Binder, Body, Effect, Header, Label, Node, Route, Routes};
use gml_syntax::tokens::Token;
use gml_syntax::walk::Part;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use super::print::pattern;
use super::snippets::{Runtime, at, header_type};

/// The exception context Δ, as a type.
pub fn context_type(runtime: &TokenStream, header: &Header<'_>) -> TokenStream {
    header.raises.iter().rev().fold(quote!(#runtime::Never), |rest, declared| {
        let payload = header_type(declared.binder.payload);
        let tag = tag(declared.guarded, at(declared.binder.name));
        quote!(#runtime::#tag<#payload, #rest>)
    })
}

/// The value of Δ that holds `payload`. The tags run from the raised exception's to the first's.
pub fn inject(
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
pub fn inject_declared(
    runtime: &Runtime,
    header: &Header<'_>,
    index: usize,
    payload: &TokenStream,
) -> TokenStream {
    let tags = header.raises[..=index].iter().rev().map(|declared| declared.guarded);
    inject(runtime, tags, payload, at(header.raises[index].binder.name))
}

/// Sends the exception `gml_rest` of a `run` along its route, where `jump` finds it as `gml_payload`.
pub fn route(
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

fn tag(guarded: bool, span: Span) -> Ident {
    Ident::new(if guarded { "Guarded" } else { "Unguarded" }, span)
}

/// Where each exception is named.
///
/// An exception becomes a label or a variant, so an editor would not know that its names belong together.
/// The expansion therefore uses each name once more, as that of one variable or macro.
pub struct Mentions<'t> {
    /// The raises and routes of each exception.
    uses: HashMap<Label, Vec<&'t Token>>,
    /// The exceptions that have no variable of their name.
    without_variable: Vec<(Label, &'t Token)>,
}

impl<'t> Mentions<'t> {
    pub fn of(body: &Body<'t>) -> Self {
        let declared = body.header.raises.iter().map(|declared| &declared.binder);
        let mut without_variable: Vec<_> =
            declared.map(|binder| (binder.label, binder.name)).collect();
        let mut uses = HashMap::<_, Vec<_>>::new();
        let mut add = |label, name| uses.entry(label).or_default().push(name);
        Part::Block(&body.block).each_node(|node| {
            let Node::Effect(effect) = node else { return };
            let mut declare = |binder: &Binder<'t>| {
                without_variable.extend(binder.patterns.map(|_| (binder.label, binder.name)));
            };
            match &**effect {
                Effect::Raise(raise) => add(raise.target, raise.name),
                Effect::Run(_, Some(routes)) => {
                    routes.routes.iter().for_each(|route| add(route.target, route.name))
                }
                Effect::Handle(handle) => declare(&handle.binder),
                Effect::Handleit(looped) => declare(&looped.binder),
                Effect::System(system) => {
                    add(system.start.target, system.start.name);
                    without_variable
                        .extend(system.equations.iter().map(|each| (each.label, each.name)));
                }
                _ => {}
            }
        });
        Mentions { uses, without_variable }
    }

    /// The declared `name` where it stands, and again at each place that the exception is used.
    fn copies(&self, label: Label, name: &'t Token) -> impl Iterator<Item = TokenStream> {
        let uses = self.uses.get(&label).into_iter().flatten().copied();
        uses.chain([name]).map(move |used| respan(name, name.span().located_at(used.span())))
    }

    /// Statements that tie together the names of the exceptions that have no variable.
    pub fn as_macros(&self) -> TokenStream {
        let can_be_macro = |name: &Token| {
            !matches!(name.text(), "_" | "self" | "Self" | "super" | "crate" | "macro_rules")
        };
        let named = self.without_variable.iter().filter(|(_, name)| can_be_macro(name));
        // A macro's name may be in any case, and clashes with no constant or struct of the user's.
        let tie = |&(label, name): &(Label, &'t Token)| {
            let uses = self.copies(label, name);
            quote_spanned!(Span::mixed_site()=> { macro_rules! #name { () => {} } #(#uses!();)* })
        };
        named.map(tie).collect()
    }

    /// Binds a handler's variable or patterns to `gml_payload`.
    pub fn bind_payload(&self, binder: &Binder<'t>) -> TokenStream {
        let (span, name) = (at(binder.name), binder.name);
        if let Some(patterns) = binder.patterns {
            let pattern = pattern(std::slice::from_ref(patterns));
            return quote_spanned!(span=> let #pattern = gml_payload;);
        }
        // The name is the exception's too, so it is no fault if nothing else uses the variable.
        let uses = self.copies(binder.label, name).filter(|_| !name.is_word("_"));
        quote_spanned!(span=> let #name = gml_payload; #(let _ = #uses;)*)
    }
}

fn respan(name: &Token, span: Span) -> TokenStream {
    let moved = |mut tree: TokenTree| {
        tree.set_span(span);
        tree
    };
    name.to_token_stream().into_iter().map(moved).collect()
}
