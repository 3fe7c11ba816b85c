//! The back end of `#[gml::guarded]`: the item as it is written, with a pause in each checked loop.
//!
//! The expansion names nothing but `core`, so it works under whatever name gml is imported.

use gml_syntax::Analysis;
use gml_syntax::check::{Defence, Plan, Verdict};
use gml_syntax::syntax::{Effect, Loop, LoopKind};
use gml_syntax::tokens::Token;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use super::print::Print;
use super::rewrites::Rewrites;
use super::snippets::{at, error};
use super::unplanned;

/// Whether the checked loops get a pause. Under `check_only` they do not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pauses {
    Added,
    LeftOut,
}

pub fn emit(analysis: &Analysis<'_>, pauses: Pauses) -> TokenStream {
    let Analysis { body, verdict } = analysis;
    let keeps = |effect: &Effect| match effect {
        Effect::Loop(looped) if pauses == Pauses::Added => pausing(looped, verdict).is_none(),
        Effect::Loop(looped) => looped.attribute.is_none() && errors_in(looped, verdict).is_empty(),
        _ => true,
    };
    let mut emitter = Attribute { pauses, verdict, rewrites: Rewrites::of(&body.block, keeps) };
    let (item, errors) = (emitter.statements(&body.block.statements), &body.header.errors);
    let unplanned = unplanned::first(analysis);
    quote!(#item #(#errors)* #unplanned)
}

/// The errors of one loop. They stand at the loop, and so under the `#[cfg]`s of its function.
fn errors_in(looped: &Loop<'_>, verdict: &Verdict<'_>) -> TokenStream {
    let is_here = |keyword: &Token| keyword.position == looped.keyword.position;
    verdict.faults.iter().filter(|fault| fault.in_loop.is_some_and(is_here)).map(error).collect()
}

struct Attribute<'a, 't> {
    pauses: Pauses,
    verdict: &'a Verdict<'t>,
    rewrites: Rewrites,
}

/// The plan of a loop that gets a pause. A `for` that may be another macro's syntax keeps its shape.
fn pausing<'a, 't>(looped: &Loop<'t>, verdict: &'a Verdict<'t>) -> Option<&'a Plan<'t>> {
    let plan = verdict.loops.get(&looped.label);
    plan.filter(|plan| !matches!(plan.defence, Defence::None | Defence::MustEnd))
}

/// Counts a lap in `gml_laps`. On every 128th, it lets the executor run, and asks to be polled again.
///
/// The count is in the top 7 bits, so it wraps by itself. A byte would do, but is slower to load after a store.
fn pause(also_if: &TokenStream, span: Span) -> TokenStream {
    quote_spanned! {span=>
        gml_laps = gml_laps.wrapping_add(1 << 25);
        if gml_laps == 0 #also_if {
            let mut gml_has_paused = false;
            ::core::future::poll_fn(move |gml_context| {
                if ::core::mem::replace(&mut gml_has_paused, true) {
                    return ::core::task::Poll::Ready(());
                }
                ::core::task::Waker::wake_by_ref(::core::task::Context::waker(gml_context));
                ::core::task::Poll::Pending
            })
            .await;
        }
    }
}

impl<'t> Attribute<'_, 't> {
    /// The pause comes before the condition and the next item, where the lap holds no value yet. So only
    /// a value from before the lap can keep the future from being `Send`.
    fn pausing_loop(&mut self, looped: &Loop<'t>, plan: &Plan<'t>) -> TokenStream {
        let Loop { keyword, written_label: label, .. } = looped;
        let span = at(keyword);
        // Asked only when a pause is due, so the other laps do not pay for it.
        let is_endless = match looped.kind {
            LoopKind::For(..) => quote_spanned!(span=> && !gml_ends),
            _ => TokenStream::new(),
        };
        let pause = pause(&is_endless, span);
        let (operand, body) = (self.code(looped.kind.operand()), self.form_block(&looped.body));
        let laps = match &looped.kind {
            LoopKind::Loop => quote_spanned!(span=> #(#label)* #keyword { #pause #body }),
            LoopKind::While(_) => {
                // With the user's span, `if let` keeps the rules of the user's edition.
                let test = quote_spanned!(keyword.span()=> if #operand #body);
                quote_spanned!(span=> #(#label)* loop { #pause #test else { break; } })
            }
            LoopKind::ForAwait(pattern, _) => {
                quote_spanned!(span=> #(#label)* #keyword await #(#pattern)* in #operand { #pause #body })
            }
            LoopKind::For(pattern, _) => {
                let is_excused = plan.unless_finite;
                quote_spanned! {span=>
                    match ::core::iter::IntoIterator::into_iter(#operand) {
                        mut gml_iterator => {
                            let gml_ends =
                                #is_excused && ::core::iter::Iterator::size_hint(&gml_iterator).1.is_some();
                            #(#label)* loop {
                                #pause
                                match ::core::iter::Iterator::next(&mut gml_iterator) {
                                    ::core::option::Option::Some(#(#pattern)*) => #body,
                                    ::core::option::Option::None => break,
                                }
                            }
                        }
                    };
                }
            }
        };
        // If the optimiser knows the first count, it loads, adds and stores on each lap. With that hidden,
        // it adds in place.
        let start = quote_spanned!(span=> let mut gml_laps = 0_u32; ::core::hint::black_box(()););
        quote_spanned!(span=> { #start #laps })
    }
}

impl<'t> Print<'t> for Attribute<'_, 't> {
    fn rewrites(&self) -> &Rewrites {
        &self.rewrites
    }

    fn effect(&mut self, effect: &Effect<'t>) -> TokenStream {
        let Effect::Loop(looped) = effect else { return self.effect_as_written(effect) };
        let code = match pausing(looped, self.verdict) {
            Some(plan) if self.pauses == Pauses::Added => self.pausing_loop(looped, plan),
            _ => self.effect_as_written(effect),
        };
        let errors = errors_in(looped, self.verdict);
        if errors.is_empty() {
            code
        } else {
            quote_spanned!(at(looped.keyword)=> { #errors #code })
        }
    }
}
