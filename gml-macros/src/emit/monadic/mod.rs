//! The generic back end: each computation is a term of the runtime's `semantics`, which follows
//! the paper's denotational semantics rule for rule.

mod changes;
mod forms;
mod rust;
mod survey;
mod values;
mod variables;

use gml_syntax::Analysis;
use gml_syntax::mistake::Mistake;
use gml_syntax::syntax::{Label, Node};
use gml_syntax::tokens::Token;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote_spanned};

use super::exceptions::{context_type, inject_declared};
use super::forms::Shared;
use super::print::Print;
use super::snippets::{Runtime, asked_types, at, errors, header_type, lints, whole_span};
use super::tails;
use survey::{Survey, diverges};
use variables::Variables;

/// rustc stops instantiating a function inside itself at a depth of 128.
const MAX_BINDS: usize = 100;

pub fn emit<'t>(runtime: Runtime, monad: &[Token], analysis: &Analysis<'t>) -> TokenStream {
    let body = &analysis.body;
    let (span, header) = (whole_span(body), &body.header);
    let rt = runtime.at(span);
    let declared = header.raises.iter().rev();
    let mut emitter = Monadic {
        shared: Shared::new(runtime, analysis, |_| false),
        survey: Survey::of(&body.block),
        context: declared
            .map(|declared| (Exception::Named(declared.binder.label), declared.guarded))
            .collect(),
        variables: Variables::default(),
        hoisted: Vec::new(),
        moved_unsafe: None,
        binds: 0,
        in_plain_rust: false,
        in_macro: false,
        awaits: false,
        outputs: header_type(header.yields),
        too_many_binds: None,
        mistakes: Vec::new(),
    };
    let mut term = emitter.closure(span, |emitter| emitter.whole(&body.block));
    emitter.mistakes.extend(emitter.too_many_binds.map(|span| {
        Mistake::new(
            span,
            format!(
                "more than {MAX_BINDS} binds are open here: move part of the body into a function"
            ),
        )
    }));
    if emitter.awaits {
        // rustc would report each `.await` again.
        term = emitter.placeholder();
    }

    let (monad, result) = (header_type(Some(monad)), header_type(header.returns));
    let (exceptions, lints, errors) = (context_type(&rt, header), lints(header), errors(analysis));
    let Monadic { shared, mistakes, .. } = emitter;
    let (any, mentions) = (shared.runtime.any_value(span), shared.mentions.as_macros());
    let unraised =
        (0..header.raises.len()).map(|index| inject_declared(&shared.runtime, header, index, &any));
    let asks = header.asks.map(|asks| {
        let types = asked_types(&asks);
        quote_spanned!(at(asks.keyword)=> gml_monad.asks::<#types>();)
    });
    let of_result = quote_spanned!(span=> #rt::ask_denoted(&gml_whole));
    let lost = tails::doubtful_result(&body.block)
        .map(|token| shared.warn_if_computation(&of_result, token));
    quote_spanned! {span=> {
        // The body has passed the check, which is all that a denotation's type claims.
        let gml_body = #rt::Unchecked;
        let (gml_monad, gml_seal) = unsafe { gml_body.vouch_for_gml_body() }.open_in::<#monad>();
        #asks
        let gml_whole = gml_seal.close::<#result, #exceptions, _>(#lints move || {
            #errors
            #(#mistakes)*
            #mentions
            // These let the types that nothing constrains fall back.
            if false { return gml_monad.ret(#any); }
            #(if false { return gml_monad.raise(#unraised); })*
            #term
        });
        #lost
        gml_whole
    }}
}

/// An entry of Δ. Rust's jumps are exceptions too.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Exception {
    /// The user's own, or a loop's `continue`.
    Named(Label),
    Break(Label),
    Return,
}

struct Monadic<'a, 't> {
    shared: Shared<'a, 't>,
    survey: Survey,
    /// Δ, innermost last, with whether each is guarded.
    context: Vec<(Exception, bool)>,
    variables: Variables<'t>,
    /// The computations taken out of the value being printed, each with its stand-in.
    hoisted: Vec<(Ident, TokenStream)>,
    /// The `unsafe` of the block that is hoisted next, which must go with it.
    moved_unsafe: Option<&'t Token>,
    /// How many closures are around the code being printed.
    binds: usize,
    in_plain_rust: bool,
    in_macro: bool,
    awaits: bool,
    /// The type of the `yields` header.
    outputs: TokenStream,
    /// Where [`MAX_BINDS`] was first passed.
    too_many_binds: Option<Span>,
    mistakes: Vec<Mistake>,
}

impl<'t> Monadic<'_, 't> {
    /// Reports what this back end cannot take, and gives code of any type in its place.
    fn refuse(&mut self, token: &Token, what: &str, fix: &str) -> TokenStream {
        let message = format!("{what} has no meaning under a `monad` header\nhelp: {fix}");
        self.mistakes.push(Mistake::at(token, message));
        self.placeholder()
    }

    fn placeholder(&self) -> TokenStream {
        let rt = self.shared.runtime.at(Span::mixed_site());
        quote_spanned!(Span::mixed_site()=> #rt::after_error())
    }

    /// Prints the code of a closure, which runs later and perhaps many times.
    fn closure(&mut self, span: Span, print: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        if self.binds >= MAX_BINDS || self.too_many_binds.is_some() {
            self.too_many_binds.get_or_insert(span);
            return self.placeholder();
        }
        let outer = self.variables.enter_closure();
        self.binds += 1;
        let code = print(self);
        self.binds -= 1;
        let freeze = self.variables.leave_closure(outer);
        // The term may diverge, which must not make the call around it a warning.
        quote_spanned!(span=> if false { gml_monad.any() } else { #freeze #code })
    }

    /// The rule (do).
    fn bind(
        &self,
        span: Span,
        first: &TokenStream,
        value: &TokenStream,
        rest: &TokenStream,
    ) -> TokenStream {
        let rt = self.shared.runtime.at(span);
        let any = self.shared.runtime.any_value(span);
        let valueless = quote_spanned!(span=> #rt::Sum::Inl(gml_monad.ret(#any)));
        let stages = self.stages(span, &valueless, first, value, rest);
        quote_spanned!(span=> gml_monad.bind(#stages))
    }

    /// Two terms as one closure, which is cloned for each run of either. So they can share
    /// variables, and the macro need not know what those are. `fallback` settles open types.
    fn stages(
        &self,
        span: Span,
        fallback: &TokenStream,
        first: &TokenStream,
        value: &TokenStream,
        second: &TokenStream,
    ) -> TokenStream {
        let rt = self.shared.runtime.at(span);
        quote_spanned! {span=>
            move |gml_stage| {
                if false { return #fallback; }
                match gml_stage {
                    #rt::None => #rt::Sum::Inl(#first),
                    #rt::Some(#value) => #rt::Sum::Inr(#second),
                }
            }
        }
    }

    /// A value that may diverge, which must not make the term around it a warning.
    fn never_diverging(&self, value: &TokenStream) -> TokenStream {
        // It spans what the value does, so that an error about its type points there.
        let mut spans =
            value.clone().into_iter().map(|tree| Span::mixed_site().located_at(tree.span()));
        let first = spans.next().unwrap_or_else(Span::mixed_site);
        let (last, any) = (spans.last().unwrap_or(first), self.shared.runtime.any_value(first));
        let otherwise = quote_spanned!(last=> { (#value) });
        quote_spanned!(first=> if false { #any } else #otherwise)
    }

    /// Builds a term from a form's operand, which may be a `todo!()`.
    fn with_value(
        &mut self,
        code: &[Node<'t>],
        build: impl FnOnce(&mut Self, TokenStream) -> TokenStream,
    ) -> TokenStream {
        self.after_hoisting(code, |emitter, value| {
            let value = if diverges(code) { emitter.never_diverging(&value) } else { value };
            build(emitter, value)
        })
    }

    /// Builds a term from the value of `code`, after binding the computations that stand in it.
    fn after_hoisting(
        &mut self,
        code: &[Node<'t>],
        build: impl FnOnce(&mut Self, TokenStream) -> TokenStream,
    ) -> TokenStream {
        let span = Span::mixed_site();
        let print = |emitter: &mut Self| {
            let value = emitter.code(code);
            build(emitter, value)
        };
        if !self.survey.any_effect(code) {
            return print(self);
        }
        let (outer, binds) = (std::mem::take(&mut self.hoisted), self.binds);
        let rest = self.closure(span, print);
        self.binds = binds;
        let hoisted = std::mem::replace(&mut self.hoisted, outer);
        if self.too_many_binds.is_some() {
            return self.placeholder();
        }
        hoisted.iter().rev().fold(rest, |rest, (value, first)| {
            self.bind(span, first, &value.to_token_stream(), &rest)
        })
    }

    fn hoist(&mut self, node: &Node<'t>) -> TokenStream {
        let span = Span::mixed_site();
        let value = format_ident!("gml_value_{}_{}", self.binds, self.hoisted.len(), span = span);
        let keyword = self.moved_unsafe.take();
        let term = self.closure(span, |emitter| {
            let term = emitter.node_term(node);
            quote_spanned!(span=> #keyword #term)
        });
        self.binds += usize::from(!self.hoisted.is_empty());
        self.hoisted.push((value.clone(), term));
        // A temporary, as what it stands for is, and so free to be changed.
        quote_spanned!(span=> ({ #value }))
    }
}
