//! Raises, Rust's own jumps across handlers, and `?`.

use gml_syntax::flow::Guard;
use gml_syntax::mistake::Mistake;
use gml_syntax::syntax::{Flavour, Jump, Label, Raise, Try};
use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::Coroutine;
use crate::emit::print::Print;
use crate::emit::snippets::{at, parenthesise};
use crate::emit::tails::Ending;

const NO_RESULT: &str = "this `?` has nowhere to send its error: the body has no result\n\
    help: to output the error as the stream's last item, use `try_stream!` in place of `gml!`\n\
    help: to end with it, start the body with `returns Result<(), E>;` and finish it with `Ok(())`";

/// The block that a raise leaves, with its payload.
pub fn raise_label(label: Label, span: Span) -> TokenStream {
    rust_label("raise", label, span)
}

/// The block or loop that a whole form ends with.
pub fn end_label(label: Label, span: Span) -> TokenStream {
    rust_label("end", label, span)
}

fn rust_label(role: &str, label: Label, span: Span) -> TokenStream {
    let mut apostrophe = Punct::new('\'', Spacing::Joint);
    apostrophe.set_span(span);
    let name = Ident::new(&format!("{role}_{}", label.0), span);
    quote!(#apostrophe #name)
}

impl<'t> Coroutine<'_, 't> {
    pub(super) fn raise(&mut self, raise: &Raise<'t>) -> TokenStream {
        let span = at(raise.keyword);
        let payload = parenthesise(span, self.code(&raise.payload));
        let (target, payload) =
            self.shared.systems.redirect(&self.shared.runtime, raise.target, payload, span);
        let label = raise_label(target, span);
        quote_spanned!(span=> (break #label #payload))
    }

    /// A jump out of a handler's labelled block has to name its loop.
    pub(super) fn relabelled_jump(&mut self, jump: &Jump<'t>) -> TokenStream {
        let (keyword, value) = (jump.keyword, self.code(&jump.value));
        let label = jump.target.map(|target| {
            self.relabelled.insert(target);
            self.written_labels
                .get(&target)
                .cloned()
                .unwrap_or_else(|| end_label(target, at(keyword)))
        });
        quote!(#keyword #label #value)
    }

    pub(super) fn question_mark(&mut self, tried: &Try<'t>) -> TokenStream {
        let (mark, span) = (tried.question_mark, at(tried.question_mark));
        let (runtime, flavour) = (self.shared.runtime.clone(), self.flavour);
        let rt = runtime.at(span);
        let is_first = self.uses.question_mark.get_or_insert(mark).position == mark.position;
        if self.ending == Some(Ending::Unit) {
            let (operand, any) = (self.code(&tried.operand), runtime.any_value(span));
            let error = is_first.then(|| Mistake::at(mark, NO_RESULT));
            return quote_spanned!(span=> ({ let _ = #operand; let _ = { #error }; #any }));
        }
        let apply = |operand: TokenStream| match flavour {
            Flavour::Gml => quote!(#operand #mark),
            _ => quote_spanned! {span=> (match (#operand) {
                #rt::Ok(gml_value) => gml_value,
                #rt::Err(gml_error) => break 'failure #rt::Into::into(gml_error),
            })},
        };
        let renew = self.witnesses.renew(Guard::AnyStep, span);
        let Some((path, arguments)) = tried.written_err().filter(|_| !renew.is_empty()) else {
            return apply(self.code(&tried.operand));
        };

        // rustc cannot see that `Err(e)?` ends the path, so the side that goes on gets fresh witnesses. But
        // it does only if this `Err` is std's, which its type tells.
        let mut call = quote_spanned!(span=> gml_callee);
        self.node(arguments, &mut call);
        let (value, is_err) = (apply(call), runtime.is_err(span));
        let ended =
            self.sealed(span, &[], |_| quote_spanned!(span=> { #rt::path_has_ended(); #renew }));
        let ended = runtime.by_answer(
            &quote_spanned!(span=> gml_is_err),
            &ended,
            &TokenStream::new(),
            span,
        );
        quote_spanned! {span=>
            (match #(#path)* { gml_callee => match #is_err { gml_is_err => match #value {
                gml_value => { #ended gml_value }
            }}})
        }
    }
}
