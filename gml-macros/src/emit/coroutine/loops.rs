//! Loops, each with the defence that the check has planned for it.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::jumps::{end_label, raise_label};
use super::{Coroutine, witness};
use crate::emit::print::Print;
use crate::emit::{at, bind_payload, type_or_inferred};
use gml_syntax::check::Defence;
use gml_syntax::syntax::{Flavour, Handleit, Label, Loop, LoopKind};
use gml_syntax::tokens::stream;

/// The code that keeps a loop from spinning.
#[derive(Default)]
struct Defended {
    /// Once, before the loop. That of a `for` may read the variable `gml_iterator`.
    entry: TokenStream,
    /// At the start of each lap.
    head: TokenStream,
}

impl<'t> Coroutine<'_, 't> {
    fn defend(&mut self, label: Label, span: Span) -> Defended {
        // Only a loop that stands inside a mistake has no plan.
        let Some(&plan) = self.verdict.loops.get(&label) else { return Defended::default() };
        let rt = self.runtime.at(span);
        let (mut entry, mut head) = match plan.defence {
            Defence::Witness => self.witnesses.spend(plan, span),
            Defence::Tick => witness::tick_if_idle(plan, &self.tick(span), span),
            Defence::MustEnd => return Defended::default(),
        };
        if plan.unless_finite {
            entry.extend(quote_spanned!(span=> let gml_bound = #rt::ask(&gml_iterator).bound();));
            head = quote_spanned! {span=>
                #[allow(unreachable_code)]
                if gml_bound.is_unknown() { gml_bound.may_go_on(); #head }
            };
        }
        Defended { entry, head }
    }

    pub(super) fn handleit(&mut self, looped: &Handleit<'t>) -> TokenStream {
        let (span, binder) = (at(looped.keyword), &looped.binder);
        let start = self.code(&looped.start);
        let Defended { entry, head } = self.defend(binder.label, span);
        let (end, caught) =
            (end_label(binder.label, span), self.catch(binder.label, &looped.body, span));
        let (payload, bind) = (type_or_inferred(binder.payload), bind_payload(binder));
        let raised = raise_label(binder.label, span);
        quote_spanned! {span=> {
            let mut gml_payload: #payload = #start;
            #entry
            #end: loop {
                #head
                #bind
                let gml_next = #raised: {
                    // Gives the block its type, so that a wrong payload is an error at its `raise`.
                    #[allow(unreachable_code)] if false { loop {} break #raised gml_payload; }
                    #caught
                };
                #[allow(unreachable_code)] { gml_payload = gml_next; }
            }
        }}
    }

    pub(super) fn rust_loop(&mut self, looped: &Loop<'t>) -> TokenStream {
        let (span, keyword) = (at(looped.keyword), looped.keyword);
        let rt = self.runtime.at(span);
        if let [quote, name, _] = looped.written_label {
            self.written_labels.insert(looped.label, quote!(#quote #name));
        }
        let operand = self.code(looped.kind.operand());
        let Defended { entry, head } = self.defend(looped.label, span);
        let defence = self.verdict.loops.get(&looped.label).map(|plan| plan.defence);
        let must_end = defence == Some(Defence::MustEnd);
        let body = if must_end { self.block(&looped.body) } else { self.form_block(&looped.body) };
        let mut label = stream(looped.written_label);
        if label.is_empty() && self.relabelled.contains(&looped.label) {
            end_label(looped.label, span).to_tokens(&mut label);
            label.extend(quote_spanned!(span=> :));
        }

        match &looped.kind {
            LoopKind::Loop => quote_spanned!(span=> { #entry #label #keyword { #head #body } }),
            LoopKind::While(_) => {
                // With the user's span, `if let` keeps the rules of the user's edition.
                let test = quote_spanned!(keyword.span()=> if #operand #body);
                quote_spanned!(span=> { #entry #label loop { #head #test else { break; } } })
            }
            LoopKind::ForAwait(pattern, _) => {
                let pattern = stream(pattern);
                let laps = |stream| {
                    quote_spanned! {span=> {
                        let gml_stream = #stream;
                        let mut gml_stream = #rt::pin!(gml_stream);
                        #entry
                        #label loop {
                            #head
                            let #rt::Some(gml_item) = #rt::next(gml_stream.as_mut()).await else {
                                break;
                            };
                            let #pattern = { gml_item };
                            #body
                        }
                    }}
                };
                // The operand's temporaries last as in a `for`, but async-stream drops them first.
                if self.flavour != Flavour::Gml {
                    return laps(operand);
                }
                let laps = laps(quote_spanned!(span=> gml_stream));
                quote_spanned!(span=> { match (#operand) { gml_stream => #laps }; })
            }
            // Only the iterator changes, so this also works where a template macro reads the `for`.
            LoopKind::For(pattern, _) if must_end => {
                let pattern = stream(pattern);
                quote_spanned! {span=>
                    #label for #pattern in (match #rt::iterate(#operand) {
                        gml_iterator => { #rt::ask(&gml_iterator).must_end(); gml_iterator }
                    }) #body
                }
            }
            LoopKind::For(pattern, _) => {
                let pattern = stream(pattern);
                let laps = if defence == Some(Defence::Tick) {
                    // Written out, so that the tick comes before the next item is taken.
                    quote_spanned! {span=>
                        let mut gml_iterator = gml_iterator;
                        #label loop {
                            #head
                            match #rt::Iterator::next(&mut gml_iterator) {
                                #rt::Some(#pattern) => #body,
                                #rt::None => break,
                            }
                        }
                    }
                } else {
                    quote_spanned!(span=> #label for #pattern in gml_iterator { #head #body })
                };
                quote_spanned! {span=> {
                    match #rt::iterate(#operand) { gml_iterator => { #entry #laps } };
                }}
            }
        }
    }
}
