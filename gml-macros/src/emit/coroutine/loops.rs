//! Rust's loops, each with the defence that the check has planned for it.

use gml_syntax::check::{Defence, Plan};
use gml_syntax::syntax::{Flavour, Label, Loop, LoopKind};
use gml_syntax::tokens::{Token, stream};
use proc_macro2::{Delimiter, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::jumps::end_label;
use super::{Coroutine, witness};
use crate::emit::pauses::PrintPauses;
use crate::emit::print::{self, Print};
use crate::emit::snippets::at;

/// The code that keeps a loop from spinning.
///
/// A loop in a `macro_rules!` can be nested in itself, and then shares its witness and its flag. So no
/// user's code runs between `entry`, which resets them, and the first `head`, which uses them up.
#[derive(Default)]
pub(super) struct Defended {
    /// Once, before the loop. That of a `for` may read the variable `gml_iterator`.
    pub entry: TokenStream,
    /// At the start of each lap.
    pub head: TokenStream,
}

impl<'t> Coroutine<'_, 't> {
    pub(super) fn defend(&mut self, label: Label, span: Span) -> Defended {
        // A loop with no plan is an error: see `unplanned`.
        let Some(plan) = self.shared.verdict.loops.get(&label) else { return Defended::default() };
        let (mut entry, mut head) = (TokenStream::new(), TokenStream::new());
        let mut add = |(before, at_head)| {
            entry.extend::<TokenStream>(before);
            head.extend::<TokenStream>(at_head);
        };
        if matches!(plan.defence, Defence::Tick | Defence::WitnessAndTick) {
            let is_idle = witness::idle_flag(plan, span);
            let (tick, pause) =
                (self.tick_if(&is_idle, label, span), self.pause_between_laps(label, span));
            add((
                quote_spanned!(span=> #is_idle = false;),
                quote_spanned!(span=> #tick #is_idle = true; #pause),
            ));
        }
        if matches!(plan.defence, Defence::Witness | Defence::WitnessAndTick) {
            add(self.witnesses.spend(plan, span));
        }
        let (entry, head) = self.unless_finite(plan, entry, head, span);
        let variables = self.open_nest(label, span);
        Defended { entry: quote!(#variables #entry), head }
    }

    /// The code for before a loop and for each lap, which does nothing if the plan excuses an iterator
    /// that ends, and this one does.
    fn unless_finite(
        &self,
        plan: &Plan<'t>,
        entry: TokenStream,
        each_lap: TokenStream,
        span: Span,
    ) -> (TokenStream, TokenStream) {
        if !plan.unless_finite {
            return (entry, each_lap);
        }
        let runtime = &self.shared.runtime;
        let (rt, ends) = (runtime.at(span), quote_spanned!(span=> gml_ends));
        let [entry, each_lap] = [entry, each_lap]
            .map(|code| runtime.by_answer(&ends, &TokenStream::new(), &code, span));
        let ask =
            quote_spanned!(span=> #rt::ends(&gml_iterator, #rt::ask(&gml_iterator).ends_for_gml()));
        (quote_spanned!(span=> let #ends = #ask; #entry), each_lap)
    }

    pub(super) fn rust_loop(&mut self, looped: &Loop<'t>) -> TokenStream {
        let (span, keyword) = (at(looped.keyword), looped.keyword);
        let rt = self.shared.runtime.at(span);
        if let [quote, name, _] = looped.written_label {
            self.written_labels.insert(looped.label, quote!(#quote #name));
        }
        let plan = self.shared.verdict.loops.get(&looped.label);
        let defence = plan.map(|plan| plan.defence);
        if defence == Some(Defence::None) {
            let rest = self.loop_as_written(looped);
            let label = self.label_of(looped);
            return quote!(#label #rest);
        }
        let operand = self.code(looped.kind.operand());
        let must_end = defence == Some(Defence::MustEnd);
        let plain = plan.filter(|_| self.has_plain_lap(looped));
        let (entry, each_lap, body) = if let Some(plan) = plain {
            let (body, tick) = self.plain_lap(looped);
            let (entry, tick) = self.unless_finite(plan, TokenStream::new(), tick, span);
            let variables = self.open_nest(looped.label, span);
            (quote!(#variables #entry), tick, body)
        } else {
            let Defended { entry, head } = self.defend(looped.label, span);
            let body = if must_end {
                self.block(&looped.body)
            } else {
                self.form_block(&looped.body).into_token_stream()
            };
            (entry, head, body)
        };
        let defended = |lap: &TokenStream| match plain {
            Some(_) => self.then_tick(lap, &each_lap, span),
            None => quote!(#each_lap #lap),
        };
        let label = self.label_of(looped);

        match &looped.kind {
            LoopKind::Loop => {
                let lap = defended(&body);
                quote_spanned!(span=> { #entry #label #keyword { #lap } })
            }
            LoopKind::While(_) => {
                // With the user's span, `if let` keeps the rules of the user's edition.
                let test = quote_spanned!(keyword.span()=> if #operand #body);
                let lap = defended(&quote_spanned!(span=> #test else { break; }));
                quote_spanned!(span=> { #entry #label loop { #lap } })
            }
            LoopKind::ForAwait(pattern, _) => {
                let lap = defended(&self.stream_lap(keyword, pattern, &body));
                let laps = |stream| {
                    quote_spanned! {span=> {
                        let gml_stream = #stream;
                        let mut gml_stream = #rt::pin!(gml_stream);
                        #entry
                        #label loop { #lap }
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
            LoopKind::For(pattern, _) if must_end => quote_spanned! {span=>
                #label for #(#pattern)* in (match #rt::iterate(#operand) {
                    gml_iterator => {
                        #rt::must_end(&gml_iterator, #rt::ask(&gml_iterator).must_end_for_gml());
                        gml_iterator
                    }
                }) #body
            },
            LoopKind::For(pattern, _) => {
                // Written out, so that the head comes before the next item is taken, even if there is none.
                let laps = if defence != Some(Defence::Witness) || self.in_macro {
                    let lap = defended(&quote_spanned! {span=>
                        match #rt::Iterator::next(&mut gml_iterator) {
                            #rt::Some(#(#pattern)*) => #body,
                            #rt::None => break,
                        }
                    });
                    quote_spanned!(span=> let mut gml_iterator = gml_iterator; #label loop { #lap })
                } else {
                    quote_spanned!(span=> #label for #(#pattern)* in gml_iterator { #each_lap #body })
                };
                quote_spanned! {span=> {
                    match #rt::iterate(#operand) { gml_iterator => { #entry #laps } };
                }}
            }
        }
    }

    /// The label of a loop whose body has been printed, and so has asked for one if it needs it.
    fn label_of(&self, looped: &Loop<'t>) -> TokenStream {
        if looped.written_label.is_empty() && self.relabelled.contains(&looped.label) {
            let span = at(looped.keyword);
            let label = end_label(looped.label, span);
            return quote_spanned!(span=> #label:);
        }
        stream(looped.written_label)
    }

    /// Takes the next item of `gml_stream`, and runs `body` on it.
    fn stream_lap(&self, keyword: &Token, pattern: &[Token], body: &TokenStream) -> TokenStream {
        let span = at(keyword);
        let rt = self.shared.runtime.at(span);
        let pause = self.places.at(keyword).map(|_| self.pause_if_due(span));
        let next = quote_spanned!(span=> #rt::next(#rt::Pin::as_mut(&mut gml_stream)).await);
        // What the pattern does not bind lasts through the lap, as in a `for`. async-stream drops it first.
        // Keeping the item costs `Send` if it is not, so that is done only where a part may be left.
        if self.flavour == Flavour::Gml && !binds_all(pattern) {
            let pattern = print::pattern(pattern);
            return quote_spanned! {span=>
                #pause
                match { let gml_next = #next; gml_next } { #rt::Some(#pattern) => #body, #rt::None => break }
            };
        }
        quote_spanned! {span=>
            #pause
            let #rt::Some(gml_item) = #next else { break };
            let #(#pattern)* = { gml_item };
            #body
        }
    }
}

/// Whether a pattern is only variables, in any of std's tuples and variants, which have no `Drop` of their own.
fn binds_all(pattern: &[Token]) -> bool {
    pattern.iter().all(|token| match token.word() {
        Some("Ok" | "Err" | "Some") => true,
        Some(word) => word != "_" && word != "ref" && !word.starts_with(char::is_uppercase),
        None if token.is_group(Delimiter::Brace) => false,
        None if token.delimiter().is_some() => binds_all(token.inside()),
        None => matches!(token.punct(), Some(',' | '|')),
    })
}
