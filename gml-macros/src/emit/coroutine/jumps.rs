//! Exceptions as labelled blocks, and Rust's own jumps across them.

use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::Coroutine;
use crate::emit::print::Print;
use crate::emit::{at, bind_payload, type_or_inferred};
use gml_syntax::syntax::{Block, Flavour, Handle, Jump, Label, Raise, Try};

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
        let (label, payload) = (raise_label(raise.target, span), self.code(&raise.payload));
        quote_spanned!(span=> (break #label (#payload)))
    }

    /// Runs `body`, and gives the payload if it raises. If it returns, that ends the whole form.
    pub(super) fn catch(&mut self, label: Label, body: &Block<'t>, span: Span) -> TokenStream {
        let (end, body) = (end_label(label, span), self.form_block(body));
        quote_spanned! {span=>
            match #body { #[allow(unreachable_code)] gml_result => break #end gml_result }
        }
    }

    pub(super) fn handle(&mut self, handle: &Handle<'t>) -> TokenStream {
        let (span, binder) = (at(handle.keyword), &handle.binder);
        let (end, caught) =
            (end_label(binder.label, span), self.catch(binder.label, &handle.body, span));
        let (payload, bind) = (type_or_inferred(binder.payload), bind_payload(binder));
        let handler = self.form_block(&handle.handler);
        let raised = raise_label(binder.label, span);
        quote_spanned! {span=>
            #end: { let gml_payload: #payload = #raised: { #caught }; #bind #handler }
        }
    }

    pub(super) fn jump(&mut self, jump: &Jump<'t>) -> TokenStream {
        let Jump { keyword, written_label, .. } = jump;
        let value = self.code(&jump.value);
        let Some(target) = jump.target.filter(|_| jump.needs_label) else {
            return quote!(#keyword #(#written_label)* #value);
        };
        self.relabelled.insert(target);
        let label = self.written_labels.get(&target).cloned();
        let label = label.unwrap_or_else(|| end_label(target, at(keyword)));
        quote!(#keyword #label #value)
    }

    pub(super) fn question_mark(&mut self, tried: &Try<'t>) -> TokenStream {
        let question_mark = tried.question_mark;
        let (span, operand) = (at(question_mark), self.code(&tried.operand));
        let rt = self.runtime.at(span);
        let value = if self.flavour == Flavour::Gml {
            quote!(#operand #question_mark)
        } else {
            self.uses.failure = true;
            quote_spanned! {span=> (match (#operand) {
                #rt::Ok(gml_value) => gml_value,
                #rt::Err(gml_error) => break 'failure #rt::Into::into(gml_error),
            })}
        };
        let renew = self.witnesses.renew(None, span);
        if !tried.always_fails || renew.is_empty() {
            return value;
        }
        // rustc cannot see that `Err(e)?` ends the path, so the dead side gets fresh witnesses.
        self.sealed(span, &[quote_spanned!(span=> (#value))], |parts| {
            let value = &parts[0];
            quote_spanned! {span=>
                match #value {
                    #[allow(unreachable_code)]
                    gml_value => { #rt::path_has_ended(); #renew gml_value }
                }
            }
        })
    }
}
