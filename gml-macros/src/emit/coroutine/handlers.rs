//! `handle` and `handleit` as labelled blocks, and a system of equations as those two.

use gml_syntax::syntax::{Handle, Handleit, Label, System};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};

use super::Coroutine;
use super::jumps::{end_label, raise_label};
use super::loops::Defended;
use crate::emit::print::Print;
use crate::emit::snippets::{at, type_or_inferred};
use crate::emit::system::{Arranged, bind_parameters, payload_type};

impl<'t> Coroutine<'_, 't> {
    /// Runs `body`, and gives the payload if it raises. If it returns, that ends the whole form.
    /// `typed` is a value of the payload's type, so that a wrong payload is an error at its `raise`.
    fn catch(
        &self,
        label: Label,
        typed: &TokenStream,
        body: &TokenStream,
        span: Span,
    ) -> TokenStream {
        let runtime = &self.shared.runtime;
        let (rt, body) = (runtime.at(span), runtime.never_diverging(body, span));
        let (raised, end) = (raise_label(label, span), end_label(label, span));
        quote_spanned! {span=>
            #raised: {
                let gml_gate = #rt::gate();
                if false { gml_gate.enter(); break #raised #typed; }
                break #end #body
            }
        }
    }

    /// The rule (handle). The handler reads `gml_payload`.
    fn handler(
        &self,
        label: Label,
        payload: &TokenStream,
        body: &TokenStream,
        handler: &TokenStream,
        span: Span,
    ) -> TokenStream {
        let caught = self.catch(label, &self.shared.runtime.any_value(span), body, span);
        let end = end_label(label, span);
        quote_spanned!(span=> #end: { let gml_payload: #payload = #caught; #handler })
    }

    /// The rule (iter). The lap reads `gml_payload`.
    fn iterate(
        &mut self,
        label: Label,
        state: &TokenStream,
        start: &TokenStream,
        lap: &TokenStream,
        span: Span,
    ) -> TokenStream {
        let Defended { entry, head } = self.defend(label, span);
        let caught = self.catch(label, &quote_spanned!(span=> gml_payload), lap, span);
        let end = end_label(label, span);
        quote_spanned! {span=> {
            let mut gml_payload: #state = #start;
            #entry
            #end: loop { #head gml_payload = #caught; }
        }}
    }

    pub(super) fn handle(&mut self, handle: &Handle<'t>) -> TokenStream {
        let (span, binder) = (at(handle.keyword), &handle.binder);
        let body = self.form_block(&handle.body).into_token_stream();
        let mut handler = self.shared.mentions.bind_payload(binder);
        self.form_block(&handle.handler).to_tokens(&mut handler);
        self.handler(binder.label, &type_or_inferred(binder.payload), &body, &handler, span)
    }

    pub(super) fn handleit(&mut self, looped: &Handleit<'t>) -> TokenStream {
        let (span, binder) = (at(looped.keyword), &looped.binder);
        let start = self.code(&looped.start);
        let mut lap = self.shared.mentions.bind_payload(binder);
        self.form_block(&looped.body).to_tokens(&mut lap);
        self.iterate(binder.label, &type_or_inferred(binder.payload), &start, &lap, span)
    }

    pub(super) fn system(&mut self, system: &System<'t>) -> TokenStream {
        let (span, runtime) = (at(system.keyword), self.shared.runtime.clone());
        let arranged = Arranged::new(system, self.shared.verdict);
        let start = self.code(&system.start.payload);
        let start = self.shared.systems.open(&runtime, system, &arranged, &start);

        // Whether it has a witness or ticks, a later lap follows a step.
        let plan = self.shared.verdict.loops.get(&system.label);
        let later_lap = plan.map(|plan| self.witnesses.later_lap(plan, self.in_macro, span));
        let mut lap = arranged.dispatch(&runtime, span, |index, entry| {
            let (later_lap, raised) =
                (later_lap.as_ref().filter(|_| index > 0), raise_label(entry.label, span));
            quote_spanned!(span=> #later_lap break #raised gml_payload)
        });
        for equation in &arranged.order {
            self.shared.systems.reach(equation);
            let mut handler = bind_parameters(equation);
            self.form_block(&equation.body).to_tokens(&mut handler);
            lap = self.handler(
                equation.label,
                &payload_type(equation),
                &lap,
                &handler,
                at(equation.name),
            );
        }
        self.shared.systems.close();
        self.iterate(system.label, &arranged.state(&runtime, span), &start, &lap, span)
    }
}
