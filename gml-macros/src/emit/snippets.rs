//! Small pieces of Rust that the expansions are made of.

use gml_syntax::Analysis;
use gml_syntax::check::Fault;
use gml_syntax::mistake::Mistake;
use gml_syntax::syntax::{Asks, Body, Header};
use gml_syntax::tokens::{Token, stream};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::unplanned;
use super::warnings::warning;

/// The way to `gml_runtime::expansion`, from the `$crate` that the front passes in.
#[derive(Clone)]
pub struct Runtime(pub Ident);

impl Runtime {
    /// Placed at `span`, so that an error about a call points at the user's code.
    pub fn at(&self, span: Span) -> TokenStream {
        let mut root = self.0.clone();
        root.set_span(root.span().located_at(span));
        quote_spanned!(span=> #root::__private)
    }

    /// A value of any type, for a branch that is never taken. It constrains nothing, and lets a type that
    /// nothing else constrains fall back. A plain `loop {}` would make the code after it unreachable.
    pub fn any_value(&self, span: Span) -> TokenStream {
        let rt = self.at(span);
        quote_spanned!(span=> (match #rt::None { #rt::Some(gml_any) => gml_any, #rt::None => loop {} }))
    }

    /// The value of `block`, which may diverge without making what follows look unreachable. It needs the
    /// variable `gml_gate`, and shuts that gate: see the runtime's `gates`.
    pub fn never_diverging(&self, block: &impl ToTokens, span: Span) -> TokenStream {
        let any = self.any_value(span);
        quote_spanned!(span=> if false { gml_gate.enter(); #any } else { gml_gate.shut(); #block })
    }

    /// Runs one of two pieces of code, by an answer about a type. To rustc, the other is not there.
    pub fn by_answer(
        &self,
        answer: &TokenStream,
        yes: &TokenStream,
        no: &TokenStream,
        span: Span,
    ) -> TokenStream {
        let rt = self.at(span);
        quote_spanned! {span=> {
            let (gml_yes, gml_no) = (#rt::gate(), #rt::gate());
            if #answer.is_yes() { gml_yes.enter(); #yes } else { gml_no.enter(); #no }
            #answer.settle(gml_yes, gml_no);
        }}
    }

    /// Reads `_gml_outcome` by a method of the runtime's `Ended`. The parentheses keep the span of `$crate`
    /// from spreading to the call.
    pub fn read_outcome(&self, reader: &str, span: Span) -> TokenStream {
        let (rt, reader) = (self.at(span), Ident::new(reader, span));
        quote_spanned!(span=> (#rt::Ended(_gml_outcome)).#reader())
    }

    /// Ends the path at a value of type `Never` or `!`. It is a block, whose value takes any type even in a tuple.
    pub fn absurd(&self, keyword: &Token, value: &TokenStream) -> TokenStream {
        let span = at(keyword);
        let rt = self.at(span);
        quote_spanned! {span=>
            ({ match match #rt::None::<#rt::Never> { #rt::Some(gml_never) => gml_never, #rt::None => (#value) } {} })
        }
    }

    /// Whether the path in `gml_callee` is std's `Err`, as an answer about its type.
    pub fn is_err(&self, span: Span) -> TokenStream {
        let rt = self.at(span);
        quote_spanned!(span=> #rt::compare(&gml_callee, #rt::Err).is_err_for_gml())
    }
}

/// A span for generated code: at the user's token, but private to the expansion and free of lints.
pub fn at(token: &Token) -> Span {
    Span::mixed_site().located_at(token.span())
}

/// Where rustc says that the body's `async` block or closure is.
pub fn whole_span(body: &Body<'_>) -> Span {
    Span::mixed_site().located_at(body.block.span)
}

pub fn delimit(delimiter: Delimiter, span: Span, inside: TokenStream) -> Group {
    let mut group = Group::new(delimiter, inside);
    group.set_span(span);
    group
}

pub fn parenthesise(span: Span, code: TokenStream) -> TokenStream {
    delimit(Delimiter::Parenthesis, span, code).into_token_stream()
}

/// A fault's error, under the `#[cfg]`s that its path is under.
pub fn error(fault: &Fault<'_>) -> TokenStream {
    let (conditions, error) =
        (fault.conditions.iter().copied().map(stream), Mistake::from(&fault.finding));
    quote!(#(#conditions)* #error)
}

/// The check's errors and warnings, which have no node of their own to stand at.
pub fn errors(analysis: &Analysis<'_>) -> TokenStream {
    let faults = analysis.verdict.faults.iter().map(error);
    let warnings = analysis.verdict.warnings.iter().map(warning);
    faults
        .chain(warnings)
        .chain(unplanned::first(analysis).map(ToTokens::into_token_stream))
        .collect()
}

/// The lint attributes for the whole body.
pub fn lints(header: &Header<'_>) -> TokenStream {
    let lints = &header.lints;
    // Where a block ends with a form, this lint of clippy's would ask for a `;` after the whole macro call.
    quote!(#[allow(clippy::semicolon_if_nothing_returned)] #(# #lints)*)
}

/// A type that the user wrote, or `_`.
pub fn type_or_inferred(written: Option<&[Token]>) -> TokenStream {
    written.map_or_else(|| quote!(_), stream)
}

/// The same for a header, whose types stand beside the port. In parentheses, no `>` or `,` in one can
/// reach the code around it.
pub fn header_type(written: Option<&[Token]>) -> TokenStream {
    match written {
        Some([first, ..]) => parenthesise(at(first), type_or_inferred(written)),
        _ => quote!(_),
    }
}

/// The two types of an `asks` header, as generic arguments.
pub fn asked_types(asks: &Asks<'_>) -> TokenStream {
    let (question, answer) = (header_type(asks.question), header_type(asks.answer));
    quote!(#question, #answer)
}
