//! The coroutine back end: a body is one `async` block, with no boxes.

mod handlers;
mod jumps;
mod loops;
mod names;
mod plain_laps;
mod steps;
mod ticks;
mod witness;

use std::collections::{HashMap, HashSet};

use gml_syntax::Analysis;
use gml_syntax::check::Defence;
use gml_syntax::syntax::{Arm, Body, Effect, Flavour, Label, Let, Macro, Node, Statement};
use gml_syntax::tokens::Token;
use gml_syntax::walk::Part;
use proc_macro2::TokenStream;
use quote::quote_spanned;

use super::exceptions::{context_type, inject_declared};
use super::forms::{PrintForms, Shared};
use super::pauses::{Places, PrintPauses};
use super::print::Print;
use super::rewrites::Rewrites;
use super::snippets::{Runtime, asked_types, at, errors, header_type, lints, whole_span};
use super::tails::{self, Ending};
use names::Names;
use witness::Witnesses;

/// The fastest output takes two `.await`s, and rustc's time grows faster than a block's count of
/// them. In a body with more guards than this, an output takes one.
const MAX_FAST_OUTPUTS: usize = 16;

pub fn emit<'t>(runtime: Runtime, tokens: &'t [Token], analysis: &Analysis<'t>) -> TokenStream {
    let body = &analysis.body;
    let (span, header) = (whole_span(body), &body.header);
    let rt = runtime.at(span);
    let mut emitter = Coroutine::new(runtime, tokens, analysis);
    let (hints, block) = (emitter.type_hints(body), emitter.whole(body));
    let checks = emitter.result_checks(body);
    let Coroutine { shared, witnesses, names, hoisted, uses, .. } = emitter;

    let mut outputs = header_type(header.yields);
    if body.flavour == Flavour::TryStream {
        outputs = quote_spanned!(span=> #rt::Result<#outputs, _>);
    }
    let (port, exceptions) = (names.port(span), context_type(&rt, header));
    let (errors, lints, witnesses) = (errors(analysis), lints(header), witnesses.declare());
    let any_operand = uses.any_operand.then(|| quote_spanned!(span=> use #rt::AnyOperand as _;));
    let mentions = shared.mentions.as_macros();
    let open = match header.asks.as_ref().map(asked_types) {
        None => quote_spanned!(span=> open::<#outputs, #exceptions>(); let #port = (#port,);),
        Some(asked) => quote_spanned!(span=> open_dialogue::<#asked, #outputs, #exceptions>();),
    };
    let mut whole = quote_spanned! {span=>
        gml_seal.close(0, #lints #[inline(always)] async move {
            #errors
            #any_operand
            #mentions
            #hints
            #witnesses
            'a_step_cannot_leave_its_body: {
                #(#hoisted)*
                #block
            }
        })
    };
    if !checks.is_empty() {
        whole = quote_spanned!(span=> let gml_whole = #whole; #checks gml_whole);
    }
    quote_spanned! {span=> {
        // The expansion keeps the obligations of the runtime's `frame` module.
        let gml_body = #rt::Unchecked;
        let (#port, gml_seal) = unsafe { gml_body.vouch_for_gml_body() }.#open
        #whole
    }}
}

struct Coroutine<'a, 't> {
    shared: Shared<'a, 't>,
    flavour: Flavour,
    /// Whether the body has an `asks` header.
    is_dialogue: bool,
    names: Names,
    witnesses: Witnesses<'a>,
    places: Places,
    /// The positions of the awaits that get gml's error if they are given a computation.
    checked_awaits: HashSet<usize>,
    /// Whether another macro may get to see what is being printed.
    in_macro: bool,
    has_fast_outputs: bool,
    /// What the body's end says of its result, unless a header or the macro has settled that.
    ending: Option<Ending>,
    /// The `macro_rules!` that hide the steps which stand in other macros.
    hoisted: Vec<TokenStream>,
    /// The loops that a jump needs a label for.
    relabelled: HashSet<Label>,
    written_labels: HashMap<Label, TokenStream>,
    uses: Uses<'t>,
}

/// What the code emitted so far needs around it.
#[derive(Default)]
struct Uses<'t> {
    any_operand: bool,
    /// The first `?`.
    question_mark: Option<&'t Token>,
}

impl<'a, 't> Coroutine<'a, 't> {
    fn new(runtime: Runtime, tokens: &'t [Token], analysis: &'a Analysis<'t>) -> Self {
        let Analysis { body, verdict } = analysis;
        let keeps = |effect: &Effect<'t>| match effect {
            Effect::Return(..) | Effect::Ends(..) | Effect::Labelled(..) => true,
            Effect::Jump(jump) => !jump.needs_label,
            Effect::Loop(looped) => {
                verdict.loops.get(&looped.label).is_some_and(|plan| plan.defence == Defence::None)
            }
            _ => false,
        };
        let names = Names::of(tokens);
        let witnesses = Witnesses::new(runtime.clone(), &names, analysis);
        let mut shared = Shared::new(runtime, analysis, keeps);
        let mut guards = 0;
        Part::Block(&body.block).each_node(|node| guards += usize::from(steps::is_guard(node)));
        witnesses.renewing_awaits.iter().for_each(|&position| shared.rewrites.add(position));
        let places = ticks::places(analysis);
        places.add_to(&mut shared.rewrites);
        let checked_awaits = tails::doubtful_awaits(body);
        checked_awaits.iter().for_each(|&position| shared.rewrites.add(position));
        let is_open = body.flavour == Flavour::Gml && body.header.returns.is_none();
        Coroutine {
            shared,
            flavour: body.flavour,
            is_dialogue: body.header.asks.is_some(),
            names,
            witnesses,
            places,
            checked_awaits,
            in_macro: names::has_unseen_macro(tokens),
            has_fast_outputs: guards <= MAX_FAST_OUTPUTS,
            ending: is_open.then(|| tails::ending(&body.block)),
            hoisted: Vec::new(),
            relabelled: HashSet::new(),
            written_labels: HashMap::new(),
            uses: Uses::default(),
        }
    }

    /// Dead code that gives the result its written type, and lets an output type that is open fall back.
    fn type_hints(&self, body: &Body<'t>) -> TokenStream {
        let span = whole_span(body);
        let runtime = &self.shared.runtime;
        let (rt, port, mut output) =
            (runtime.at(span), self.names.port(span), runtime.any_value(span));
        if body.flavour == Flavour::TryStream {
            output = quote_spanned!(span=> #rt::Ok(#output));
        }
        let surely_yields = body.block.statements.iter().any(steps::surely_yields);
        let output =
            (!surely_yields).then(|| quote_spanned!(span=> if false { #port.0.put(#output); }));
        let result = body.header.returns.map(|written| header_type(Some(written)));
        let result =
            result.or_else(|| (body.flavour != Flavour::Gml).then(|| quote_spanned!(span=> ())));
        let result = result.map(|result| {
            quote_spanned!(span=> if let #rt::Some(gml_result) = #rt::None::<#result> { return gml_result; })
        });
        quote_spanned!(span=> #output #result)
    }

    /// The body, inside the blocks that its exceptions and its errors leave it by.
    fn whole(&mut self, body: &Body<'t>) -> TokenStream {
        let span = whole_span(body);
        let block = self.form_block(&body.block);
        let outputs_error = self.flavour != Flavour::Gml && self.uses.question_mark.is_some();
        if body.header.raises.is_empty() && !outputs_error {
            return quote_spanned!(span=> #block);
        }

        let runtime = self.shared.runtime.clone();
        let (rt, port) = (runtime.at(span), self.names.port(span));
        let softened = |code: &TokenStream| {
            let value = runtime.never_diverging(code, span);
            quote_spanned!(span=> { let gml_gate = #rt::gate(); #value })
        };
        let (result, block) =
            (header_type(body.header.returns), softened(&quote_spanned!(span=> #block)));
        let mut code = quote_spanned!(span=> let gml_result: #result = #block; return gml_result;);
        for (index, declared) in body.header.raises.iter().enumerate() {
            let span = at(declared.binder.name);
            let label = jumps::raise_label(declared.binder.label, span);
            let payload = header_type(declared.binder.payload);
            let exception =
                inject_declared(&runtime, &body.header, index, &quote_spanned!(span=> gml_payload));
            let step = declared.guarded.then(|| self.before_guarded_raise(declared.binder.name));
            let inner = softened(&code);
            code = quote_spanned! {span=>
                let gml_payload: #payload = #label: #inner;
                #step
                match #port.0.raise(#exception).await {}
            };
        }
        if outputs_error {
            // The body's locals are gone before the error is output, so they need not be `Send`.
            let inner = softened(&code);
            code = quote_spanned! {span=>
                let gml_failure = 'failure: #inner;
                #port.0.put(#rt::Err(gml_failure)).await.await;
            };
        }
        code
    }

    /// What only the type of the result of `gml_whole` can tell.
    fn result_checks(&self, body: &Body<'t>) -> TokenStream {
        if body.flavour != Flavour::Gml {
            return TokenStream::new();
        }
        let span = whole_span(body);
        let rt = self.shared.runtime.at(span);
        let result = if self.is_dialogue {
            quote_spanned!(span=> #rt::ask_dialogues_result(&gml_whole))
        } else {
            quote_spanned!(span=> #rt::ask_result(&gml_whole))
        };
        let lost = tails::doubtful_result(&body.block)
            .map(|token| self.shared.warn_if_computation(&result, token));
        let may_lack_result = self.ending == Some(Ending::UnitOrNever);
        let question_mark = self.uses.question_mark.filter(|_| may_lack_result);
        let nowhere =
            question_mark.map(|mark| quote_spanned!(at(mark)=> (#result).must_hold_error();));
        quote_spanned!(span=> #lost #nowhere)
    }
}

impl<'a, 't> PrintForms<'a, 't> for Coroutine<'a, 't> {
    fn shared(&self) -> &Shared<'a, 't> {
        &self.shared
    }
}

impl<'t> Print<'t> for Coroutine<'_, 't> {
    fn rewrites(&self) -> &Rewrites {
        &self.shared.rewrites
    }

    fn form(&mut self, node: &Node<'t>) -> TokenStream {
        self.value_form(node)
    }

    fn leading_call(&mut self, code: &[Node<'t>]) -> Option<TokenStream> {
        self.unrun_operation(code)
    }

    fn bound_value(&mut self, binding: &Let<'t>, value: TokenStream) -> TokenStream {
        self.checked_value(binding, value)
    }

    fn select_arm(&mut self, arm: &Arm<'t>) -> TokenStream {
        self.arm_after_await(arm)
    }

    fn select_head(&mut self, call: &Macro<'t>, index: usize, arm: &Arm<'t>) -> TokenStream {
        self.pausing_head(call, index, arm)
    }

    fn before(&self, statement: &Statement<'t>) -> TokenStream {
        self.pause_before(statement)
    }

    fn in_macro<T>(&mut self, print: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.in_macro, true);
        let printed = print(self);
        self.in_macro = outer;
        printed
    }

    fn node(&mut self, node: &Node<'t>, out: &mut TokenStream) {
        match node {
            Node::Await(future, tokens) => out.extend(self.await_future(future, tokens)),
            Node::Macro(call) => self.pausing_macro(call, out),
            _ => self.as_written(node, out),
        }
    }

    fn effect(&mut self, effect: &Effect<'t>) -> TokenStream {
        match effect {
            Effect::Yield(keyword, value) => self.output(keyword, value),
            Effect::Guard(operation) => self.guard(operation),
            Effect::Then(operations, rest) => self.then(operations, rest),
            Effect::Run(operation, None) => self.run(operation),
            Effect::Run(operation, Some(routes)) => self.apply(operation, routes),
            Effect::Gcase(operation, arms) => self.gcase(operation, arms),
            Effect::Raise(raise) => self.raise(raise),
            Effect::Handle(handle) => self.handle(handle),
            Effect::Handleit(looped) => self.handleit(looped),
            Effect::System(system) => self.system(system),
            Effect::Loop(looped) => self.rust_loop(looped),
            Effect::Jump(jump) if jump.needs_label => self.relabelled_jump(jump),
            Effect::Try(tried) => self.question_mark(tried),
            Effect::Jump(_) | Effect::Ends(..) | Effect::Return(..) | Effect::Labelled(..) => {
                self.effect_as_written(effect)
            }
        }
    }
}
