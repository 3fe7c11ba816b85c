//! The forms that take steps, and so hold the port.

use gml_syntax::check::Defence;
use gml_syntax::flow::Guard;
use gml_syntax::lower::calls;
use gml_syntax::syntax::{
    Arm, CaseArm, Effect, Flavour, Node, Operation, Routes, Statement, as_call, last_name,
};
use gml_syntax::tokens::Token;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::Coroutine;
use super::jumps::raise_label;
use super::names::no_item_named;
use crate::emit::exceptions::route;
use crate::emit::pauses::PrintPauses;
use crate::emit::print::{Print, pattern};
use crate::emit::snippets::{at, parenthesise};

/// Runs a computation, and gives its outcome. An error about its type points at `span`.
fn outcome_of(runner: &TokenStream, computation: &TokenStream, span: Span) -> TokenStream {
    quote_spanned!(span=> (match #computation { gml_computation => #runner.run(gml_computation) }).await)
}

impl<'t> Coroutine<'_, 't> {
    /// The port, and code that has to stand beside each use of it. rustc refuses that code in any closure
    /// or `async` block that a macro has moved the step into, and where an item hides the port.
    fn port(&self, span: Span) -> (Ident, TokenStream) {
        let (rt, port) = (self.shared.runtime.at(span), self.names.port(span));
        let is_ours = no_item_named(&port.to_string(), span);
        let stay = quote_spanned! {span=>
            if let #rt::Some(gml_result) = #rt::None { #is_ours break 'a_step_cannot_leave_its_body gml_result; }
        };
        (port, stay)
    }

    /// The port that runs computations. A dialogue has a second one for that, which runs dialogues too.
    fn runner(&self, span: Span) -> TokenStream {
        let port = self.names.port(span);
        if self.is_dialogue {
            quote_spanned!(span=> #port.1)
        } else {
            quote_spanned!(span=> #port.0)
        }
    }

    /// Builds a step round the user's `parts`, each of which is one token tree.
    ///
    /// In another macro's arguments, the step is a call to a macro of its own. The other macro can
    /// then move or drop it, but cannot take it apart to get at the port or a witness.
    pub(super) fn sealed(
        &mut self,
        span: Span,
        parts: &[TokenStream],
        build: impl FnOnce(&[TokenStream]) -> TokenStream,
    ) -> TokenStream {
        if !self.in_macro {
            return parenthesise(span, build(parts));
        }
        let name = self.names.step_macro(self.hoisted.len(), span);
        let holes = (0..parts.len()).map(|index| format_ident!("part_{index}", span = span));
        let holes: Vec<_> = holes.map(|hole| quote_spanned!(span=> $#hole)).collect();
        let step = build(&holes);
        self.hoisted
            .push(quote_spanned!(span=> macro_rules! #name { (#(#holes:tt)*) => { #step } }));
        quote_spanned!(span=> #name!(#(#parts)*))
    }

    /// Awaits `step`, records the guard, and gives `value`. As a `match`, it keeps the operand's
    /// temporaries as long as a call does.
    pub(super) fn guard_with(
        &mut self,
        guard: Guard<'_>,
        span: Span,
        operand: TokenStream,
        step: impl FnOnce(&Ident, &TokenStream) -> TokenStream,
        value: Option<TokenStream>,
    ) -> TokenStream {
        let ((port, stay), renew) = (self.port(span), self.witnesses.renew(guard, span));
        self.sealed(span, &[parenthesise(span, operand)], |parts| {
            let step = step(&port, &parts[0]);
            quote_spanned!(span=> match #step { _gml_outcome => { #stay #renew #value } })
        })
    }

    pub(super) fn output(&mut self, keyword: &Token, value: &[Node<'t>]) -> TokenStream {
        let span = at(keyword);
        let mut value = self.value(value, span);
        if self.flavour == Flavour::TryStream {
            let rt = self.shared.runtime.at(span);
            value = quote_spanned!(span=> #rt::Ok(#value));
        }
        let is_fast = self.has_fast_outputs;
        let step = |port: &_, value: &_| {
            if is_fast {
                quote_spanned!(span=> #port.0.put(#value).await.await)
            } else {
                quote_spanned!(span=> #port.0.run_put(#value).await)
            }
        };
        self.guard_with(Guard::Step { name: "yield", waits_for: None }, span, value, step, None)
    }

    /// Prints the computation that a form runs.
    fn operand(&mut self, operation: &Operation<'t>) -> TokenStream {
        let code = &operation.code;
        let Some(mut call) = self.wait_after_await(code) else { return self.code(code) };
        self.append(&code[2..], &mut call);
        call
    }

    /// The same as one token tree, for a form that may take no step. Like an await, that can take a pause.
    fn pausing_operand(&mut self, operation: &Operation<'t>) -> TokenStream {
        let span = at(operation.name);
        let code = parenthesise(span, self.operand(operation));
        if self.places.at(operation.name).is_some() { self.after_pause(&code, span) } else { code }
    }

    /// Prints `wait(future.await)` with a check that the result is a future too, if `wait` is gml's.
    fn wait_after_await(&mut self, code: &[Node<'t>]) -> Option<TokenStream> {
        let (path, Node::Group(_, argument)) = as_call(code.get(..2)?)? else { return None };
        let is_awaited = |code: &[Node]| matches!(code, [Node::Await(..)]);
        let is_tried =
            |effect: &Effect| matches!(effect, Effect::Try(tried) if is_awaited(&tried.operand));
        let is_result = is_awaited(argument)
            || matches!(&argument[..], [Node::Effect(effect)] if is_tried(effect));
        let name = last_name(path).filter(|name| name.is_word("wait"));
        let span = at(name.filter(|_| is_result && !self.in_macro)?);
        let (rt, argument) = (self.shared.runtime.at(span), self.code(argument));
        Some(quote_spanned! {span=>
            (match #(#path)* { gml_callee => match #rt::compare_with_wait(&gml_callee, #rt::wait).argument_for_gml() {
                gml_check => gml_callee(gml_check.pass(#argument))
            }})
        })
    }

    /// Runs an operation as a guard, and gives what `reader` makes of its outcome.
    fn guarding(&mut self, operation: &Operation<'t>, reader: &str) -> TokenStream {
        let (name, span, code) =
            (operation.name.text(), at(operation.name), self.operand(operation));
        let rt = self.shared.runtime.at(span);
        let runner = self.runner(span);
        let may_be_put = name == "put" && self.has_fast_outputs && !self.is_dialogue;
        self.uses.any_operand |= may_be_put;
        let step = |port: &_, code: &_| {
            if may_be_put {
                quote_spanned!(span=> #port.0.start(#rt::Operand(#code).choose_for_gml()).await.await)
            } else {
                outcome_of(&runner, code, span)
            }
        };
        self.guard_with(
            calls::step(operation),
            span,
            code,
            step,
            Some(self.shared.runtime.read_outcome(reader, span)),
        )
    }

    pub(super) fn guard(&mut self, operation: &Operation<'t>) -> TokenStream {
        self.guarding(operation, "guarded_exit")
    }

    pub(super) fn then(&mut self, operations: &[Operation<'t>], rest: &[Node<'t>]) -> TokenStream {
        let span = operations.first().map_or_else(Span::mixed_site, |first| at(first.name));
        let guards: Vec<_> =
            operations.iter().map(|operation| self.guarding(operation, "unit_exit")).collect();
        let rest = self.code(rest);
        quote_spanned!(span=> { #(#guards;)* (#rest) })
    }

    pub(super) fn tick(&mut self, span: Span) -> TokenStream {
        let rt = self.shared.runtime.at(span);
        // The operation is no part, or a macro could swap it. No `#[guarded_by]` can name it.
        let step = |port: &_, _: &_| quote_spanned!(span=> #port.0.run(#rt::tick()).await);
        self.guard_with(
            Guard::Step { name: "", waits_for: None },
            span,
            TokenStream::new(),
            step,
            None,
        )
    }

    /// Stands where a `guarded` exception leaves the body, out of any macro's reach.
    pub(super) fn before_guarded_raise(&mut self, name: &Token) -> TokenStream {
        let span = at(name);
        if self.witnesses.start == Some(Defence::Tick) {
            let tick = self.tick(span);
            quote_spanned!(span=> if !_gml_started { #tick; })
        } else {
            quote_spanned!(span=> let _ = (_gml_started,);)
        }
    }

    pub(super) fn run(&mut self, operation: &Operation<'t>) -> TokenStream {
        let span = at(operation.name);
        let (runner, (_, stay)) = (self.runner(span), self.port(span));
        let value = self.shared.runtime.read_outcome("value", span);
        let code = self.pausing_operand(operation);
        self.sealed(span, &[code], |parts| {
            let outcome = outcome_of(&runner, &parts[0], span);
            quote_spanned! {span=>
                match #outcome { _gml_outcome => { #stay #value } }
            }
        })
    }

    pub(super) fn apply(&mut self, operation: &Operation<'t>, routes: &Routes<'t>) -> TokenStream {
        let span = at(operation.name);
        let (rt, runner, (_, stay)) =
            (self.shared.runtime.at(span), self.runner(span), self.port(span));
        let renew = self.witnesses.renew(calls::step(operation), span);
        let mut parts = vec![self.pausing_operand(operation)];
        let runtime = self.shared.runtime.clone();
        let mut payloads = Vec::new();
        for route in &routes.routes {
            let payload = quote_spanned!(at(route.name)=> gml_payload);
            let (target, payload) =
                self.shared.systems.redirect(&runtime, route.target, payload, span);
            parts.push(raise_label(target, span));
            payloads.push(payload);
        }

        self.sealed(span, &parts, |parts| {
            let (outcome, mut jumps) =
                (outcome_of(&runner, &parts[0], span), parts[1..].iter().zip(&payloads));
            let routed = route(&runtime, routes, |route| {
                let (renew, (label, payload)) =
                    (route.guarded.then_some(&renew), jumps.next().unzip());
                quote_spanned!(at(route.name)=> #renew break #label #payload)
            });
            quote_spanned! {span=>
                match #outcome {
                    #rt::Outcome::Ret(gml_result) => { #stay gml_result }
                    #rt::Outcome::Raise(gml_rest) => { #routed }
                }
            }
        })
    }

    pub(super) fn gcase(&mut self, operation: &Operation<'t>, arms: &[CaseArm<'t>]) -> TokenStream {
        let span = at(operation.name);
        let (rt, runner, (_, stay)) =
            (self.shared.runtime.at(span), self.runner(span), self.port(span));
        let renew = self.witnesses.renew(calls::step(operation), span);
        let mut parts = vec![self.pausing_operand(operation)];
        for arm in arms {
            let pattern = pattern(arm.pattern);
            parts.push(if arm.pattern.len() == 1 { pattern } else { parenthesise(span, pattern) });
            parts.push(parenthesise(span, self.code(&arm.body)));
        }

        let exit = self.shared.runtime.read_outcome("either_exit", span);
        let step = self.sealed(span, &parts, |parts| {
            let outcome = outcome_of(&runner, &parts[0], span);
            let arms = arms.iter().zip(parts[1..].chunks(2)).map(|(arm, parts)| {
                let (pattern, body) = (&parts[0], &parts[1]);
                if arm.is_right() {
                    quote_spanned!(span=> #rt::Sum::Inr(#pattern) => { #renew #body })
                } else {
                    quote_spanned!(span=> #rt::Sum::Inl(#pattern) => #body,)
                }
            });
            quote_spanned! {span=>
                match match #outcome { _gml_outcome => { #stay #exit } } { #(#arms)* }
            }
        });
        quote_spanned!(span=> { #step })
    }

    /// Records an await that some loop's `#[guarded_by]` names.
    fn record_await(&mut self, future: &[Node<'t>], span: Span) -> TokenStream {
        let renew = calls::awaited(future).map(|guard| self.witnesses.renew(guard, span));
        self.sealed(span, &[], |_| quote_spanned!(span=> { #renew }))
    }

    pub(super) fn await_future(&mut self, future: &[Node<'t>], tokens: &[Token]) -> TokenStream {
        let (keyword, span, mut code) = (&tokens[1], at(&tokens[1]), self.code(future));
        let pauses = self.places.at(keyword).is_some();
        if pauses || self.checked_awaits.contains(&keyword.position) {
            let rt = self.shared.runtime.at(span);
            // The inner parentheses keep `unused_parens` off the user's, as in `(&mut future).await`.
            code = quote_spanned!(span=> #rt::into_future((#code)));
        }
        if pauses {
            code = self.after_pause(&code, span);
        }
        let awaited = quote!(#code #(#tokens)*);
        if !self.witnesses.is_renewed_by(keyword) {
            return awaited;
        }
        let record = self.record_await(future, span);
        quote_spanned!(span=> (match (#awaited) { gml_value => { #record; gml_value } }))
    }

    pub(super) fn arm_after_await(&mut self, arm: &Arm<'t>) -> TokenStream {
        let body = self.code(&arm.body);
        let Some(arrow) = arm.arrow.first().filter(|arrow| self.witnesses.is_renewed_by(arrow))
        else {
            return body;
        };
        let record = self.record_await(calls::select_head(arm).0, at(arrow));
        quote_spanned!(at(arrow)=> { #record; #body })
    }
}

pub fn is_guard(node: &Node<'_>) -> bool {
    matches!(node, Node::Effect(effect)
        if matches!(**effect, Effect::Yield(..) | Effect::Guard(_) | Effect::Then(..) | Effect::Gcase(..)))
}

/// Whether a `yield` stands here that gives the body its output type for certain.
pub fn surely_yields(statement: &Statement<'_>) -> bool {
    fn yields(node: &Node<'_>) -> bool {
        match node {
            Node::Effect(effect) => match &**effect {
                Effect::Yield(..) => true,
                Effect::Loop(looped) => looped.body.statements.iter().any(surely_yields),
                _ => false,
            },
            _ => false,
        }
    }
    statement.attributes.0.is_empty() && statement.nodes().into_iter().any(yields)
}
