//! The coroutine back end: a body is one `async` block, with no boxes.

mod jumps;
mod loops;
mod steps;
mod witness;

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use quote::quote_spanned;

use super::print::Print;
use super::{
    Runtime, at, context_type, errors, inject_declared, lints, type_or_inferred, whole_span,
};
use gml_syntax::check::Verdict;
use gml_syntax::syntax::{Body, Effect, Flavour, Label};
use witness::Witnesses;

/// The fastest output takes two `.await`s, and rustc's time grows faster than a block's count of
/// them. In a body with more guards than this, an output takes one.
const MAX_FAST_OUTPUTS: usize = 16;

pub fn emit<'t>(runtime: Runtime, body: &Body<'t>, verdict: &Verdict<'t>) -> TokenStream {
    let span = whole_span(body);
    let rt = runtime.at(span);
    let mut emitter = Coroutine {
        witnesses: Witnesses::new(runtime.clone(), body, verdict),
        runtime,
        flavour: body.flavour,
        verdict,
        in_macro: false,
        has_fast_outputs: body.guards <= MAX_FAST_OUTPUTS,
        hoisted: Vec::new(),
        relabelled: BTreeSet::new(),
        written_labels: BTreeMap::new(),
        uses: Uses::default(),
    };
    let block = emitter.whole(body);
    let Coroutine { witnesses, hoisted, uses, .. } = emitter;

    let header = &body.header;
    let mut outputs = type_or_inferred(header.yields);
    if body.flavour == Flavour::TryStream {
        outputs = quote_spanned!(span=> #rt::Result<#outputs, _>);
    }
    let exceptions = context_type(&rt, header);
    let (errors, lints, witnesses) = (errors(header, verdict), lints(header), witnesses.declare());
    let any_operand = uses.any_operand.then(|| quote_spanned!(span=> use #rt::AnyOperand as _;));
    let surely_yields = body.block.statements.iter().any(steps::surely_yields);
    // A diverging value lets a type that nothing constrains fall back, and constrains nothing.
    let output_fallback = (!surely_yields).then(|| match body.flavour {
        Flavour::TryStream => quote_spanned!(span=> if false { gml_port.put(#rt::Ok(loop {})); }),
        _ => quote_spanned!(span=> if false { gml_port.put(loop {}); }),
    });
    let result = match body.flavour {
        Flavour::Gml => header.returns.map(gml_syntax::tokens::stream),
        _ => Some(quote_spanned!(span=> ())),
    };
    let result = result.map(|result| {
        quote_spanned! {span=>
            if false { let gml_result: #result = loop {}; return gml_result; }
        }
    });
    let hints = (output_fallback.is_some() || result.is_some())
        .then(|| quote_spanned!(span=> #[allow(unreachable_code)] { #output_fallback #result }));

    quote_spanned! {span=> {
        // The expansion keeps the obligations of the runtime's `frame` module.
        let gml_body = #rt::Unchecked;
        let (gml_port, gml_seal) =
            unsafe { gml_body.vouch_for_gml_body() }.open::<#outputs, #exceptions>();
        gml_seal.close(0, #lints #[inline(always)] async move {
            #errors
            #any_operand
            #hints
            #witnesses
            'a_step_cannot_leave_its_body: {
                #(#hoisted)*
                #block
            }
        })
    }}
}

struct Coroutine<'a, 't> {
    runtime: Runtime,
    flavour: Flavour,
    verdict: &'a Verdict<'t>,
    witnesses: Witnesses<'a, 't>,
    in_macro: bool,
    has_fast_outputs: bool,
    /// The `macro_rules!` that hide the steps which stand in other macros.
    hoisted: Vec<TokenStream>,
    /// The loops that a jump needs a label for.
    relabelled: BTreeSet<Label>,
    written_labels: BTreeMap<Label, TokenStream>,
    uses: Uses,
}

/// What the code emitted so far needs around it.
#[derive(Default)]
struct Uses {
    any_operand: bool,
    /// A `?` in `stream!` or `try_stream!`.
    failure: bool,
}

impl<'t> Coroutine<'_, 't> {
    /// The body, inside the blocks that its exceptions and its errors leave it by.
    fn whole(&mut self, body: &Body<'t>) -> TokenStream {
        let span = whole_span(body);
        let rt = self.runtime.at(span);
        let block = self.form_block(&body.block);
        if body.header.raises.is_empty() && !self.uses.failure {
            return quote_spanned!(span=> #block);
        }

        let result = type_or_inferred(body.header.returns);
        let mut code = quote_spanned! {span=>
            let gml_result: #result = #block;
            #[allow(unreachable_code)] { return gml_result; }
        };
        for (index, declared) in body.header.raises.iter().enumerate() {
            let span = at(declared.binder.name);
            let label = jumps::raise_label(declared.binder.label, span);
            let payload = type_or_inferred(declared.binder.payload);
            let exception = inject_declared(
                &self.runtime,
                &body.header,
                index,
                &quote_spanned!(span=> gml_payload),
            );
            let step = declared.guarded.then(|| self.before_guarded_raise(declared.binder.name));
            code = quote_spanned! {span=>
                let gml_payload: #payload = #label: { #code };
                #[allow(unreachable_code)] { #step match gml_port.raise(#exception).await {} }
            };
        }
        if self.uses.failure {
            // The body's locals are gone before the error is output, so they need not be `Send`.
            code = quote_spanned! {span=>
                let gml_failure = 'failure: { #code };
                #[allow(unreachable_code)] { gml_port.put(#rt::Err(gml_failure)).await.await; }
            };
        }
        code
    }
}

impl<'t> Print<'t> for Coroutine<'_, 't> {
    fn runtime(&self) -> &Runtime {
        &self.runtime
    }

    fn in_macro(&mut self) -> &mut bool {
        &mut self.in_macro
    }

    fn effect(&mut self, effect: &Effect<'t>) -> TokenStream {
        match effect {
            Effect::Yield(keyword, value) => self.output(keyword, value),
            Effect::Guard(operation) => self.guard(operation),
            Effect::Then(operations, rest) => self.then(operations, rest),
            Effect::Run(operation, None) => self.run(operation),
            Effect::Run(operation, Some(routes)) => self.apply(operation, routes),
            Effect::Gcase(operation, arms) => self.gcase(operation, arms),
            Effect::Bare(name, call) => self.bare(name, call, self.verdict),
            Effect::Raise(raise) => self.raise(raise),
            Effect::Handle(handle) => self.handle(handle),
            Effect::Jump(jump) => self.jump(jump),
            Effect::Try(tried) => self.question_mark(tried),
            Effect::Handleit(looped) => self.handleit(looped),
            Effect::Loop(looped) => self.rust_loop(looped),
            Effect::Ends(_, call) => self.code(call),
            Effect::Return(keyword, value) => {
                let value = self.code(value);
                quote::quote!(#keyword #value)
            }
            Effect::Labelled(_, label, block) => {
                let block = self.block(block);
                quote::quote!(#(#label)* #block)
            }
        }
    }
}
