//! The forms that take steps, and so hold the port.

use proc_macro2::{Delimiter, Span, TokenStream};
use quote::{ToTokens, format_ident, quote_spanned};

use super::Coroutine;
use super::jumps::raise_label;
use crate::emit::print::{Print, delimit, pattern};
use crate::emit::{at, read_outcome, route};
use gml_syntax::check::Defence;
use gml_syntax::syntax::{CaseArm, Effect, Flavour, Node, Operation, Routes, Statement};
use gml_syntax::tokens::Token;

/// rustc refuses this in any closure or `async` block that a macro may have moved a step into.
fn stay_in_body(span: Span) -> TokenStream {
    quote_spanned! {span=>
        #[allow(unreachable_code)] if false { break 'a_step_cannot_leave_its_body (loop {}); }
    }
}

/// The variable gives the bounds of `run` and of `.await` one span, so they fail as one error.
fn outcome_of(computation: &TokenStream, span: Span) -> TokenStream {
    quote_spanned! {span=>
        (match #computation {
            #[allow(unreachable_code)] gml_computation => gml_port.run(gml_computation)
        }).await
    }
}

fn parenthesise(span: Span, code: TokenStream) -> TokenStream {
    delimit(Delimiter::Parenthesis, span, code).into_token_stream()
}

impl<'t> Coroutine<'_, 't> {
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
        let name = format_ident!("__gml_step_{}", self.hoisted.len(), span = span);
        let holes = (0..parts.len()).map(|index| format_ident!("part_{index}", span = span));
        let holes: Vec<_> = holes.map(|hole| quote_spanned!(span=> $#hole)).collect();
        let step = build(&holes);
        self.hoisted
            .push(quote_spanned!(span=> macro_rules! #name { (#(#holes:tt)*) => { #step } }));
        quote_spanned!(span=> #name!(#(#parts)*))
    }

    /// Awaits `step`, records the guard, and gives `value`. As a `match`, it keeps the operand's
    /// temporaries as long as a call does.
    fn guard_with(
        &mut self,
        name: &str,
        span: Span,
        operand: TokenStream,
        step: impl FnOnce(&TokenStream) -> TokenStream,
        value: Option<TokenStream>,
    ) -> TokenStream {
        let (stay, renew) = (stay_in_body(span), self.witnesses.renew(Some(name), span));
        self.sealed(span, &[parenthesise(span, operand)], |parts| {
            let step = step(&parts[0]);
            quote_spanned! {span=>
                match #step {
                    #[allow(unreachable_code, unused_variables)]
                    gml_outcome => { #stay #renew #value }
                }
            }
        })
    }

    pub(super) fn output(&mut self, keyword: &Token, value: &[Node<'t>]) -> TokenStream {
        let span = at(keyword);
        let mut value = self.value(value, span);
        if self.flavour == Flavour::TryStream {
            let rt = self.runtime.at(span);
            value = quote_spanned!(span=> #rt::Ok(#value));
        }
        let is_fast = self.has_fast_outputs;
        let step = |value: &_| {
            if is_fast {
                quote_spanned!(span=> gml_port.put(#value).await.await)
            } else {
                quote_spanned!(span=> gml_port.run_put(#value).await)
            }
        };
        self.guard_with("yield", span, value, step, None)
    }

    /// Runs an operation as a guard, and gives what `reader` makes of its outcome.
    fn guarding(&mut self, operation: &Operation<'t>, reader: &str) -> TokenStream {
        let (name, span, code) =
            (operation.name.text(), at(operation.name), self.code(&operation.code));
        let rt = self.runtime.at(span);
        let may_be_put = name == "put" && self.has_fast_outputs;
        self.uses.any_operand |= may_be_put;
        let step = |code: &_| {
            if may_be_put {
                quote_spanned!(span=> gml_port.start(#rt::Operand(#code).choose_for_gml()).await.await)
            } else {
                outcome_of(code, span)
            }
        };
        self.guard_with(name, span, code, step, Some(read_outcome(&self.runtime, reader, span)))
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
        let rt = self.runtime.at(span);
        // The operation is no part, or a macro could swap it. No `#[guarded_by]` can name it.
        let step = |_: &_| quote_spanned!(span=> gml_port.run(#rt::tick()).await);
        self.guard_with("", span, TokenStream::new(), step, None)
    }

    /// Stands where a `guarded` exception leaves the body, out of any macro's reach.
    pub(super) fn before_guarded_raise(&mut self, name: &Token) -> TokenStream {
        let span = at(name);
        if self.witnesses.start == Some(Defence::Tick) {
            let tick = self.tick(span);
            quote_spanned!(span=> if !gml_started { #tick; })
        } else {
            quote_spanned!(span=> let _ = (gml_started,);)
        }
    }

    pub(super) fn run(&mut self, operation: &Operation<'t>) -> TokenStream {
        let span = at(operation.name);
        let (stay, value) = (stay_in_body(span), read_outcome(&self.runtime, "value", span));
        let code = parenthesise(span, self.code(&operation.code));
        self.sealed(span, &[code], |parts| {
            let outcome = outcome_of(&parts[0], span);
            quote_spanned! {span=>
                match #outcome { #[allow(unreachable_code)] gml_outcome => { #stay #value } }
            }
        })
    }

    pub(super) fn apply(&mut self, operation: &Operation<'t>, routes: &Routes<'t>) -> TokenStream {
        let span = at(operation.name);
        let (rt, stay) = (self.runtime.at(span), stay_in_body(span));
        let renew = self.witnesses.renew(Some(operation.name.text()), span);
        let mut parts = vec![parenthesise(span, self.code(&operation.code))];
        parts.extend(routes.routes.iter().map(|route| raise_label(route.target, span)));
        let runtime = self.runtime.clone();

        self.sealed(span, &parts, |parts| {
            let (outcome, mut labels) = (outcome_of(&parts[0], span), parts[1..].iter());
            let routed = route(&runtime, routes, |route| {
                let (renew, label) = (route.guarded.then_some(&renew), labels.next());
                quote_spanned!(at(route.name)=> #renew break #label gml_payload)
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
        let (rt, stay) = (self.runtime.at(span), stay_in_body(span));
        let renew = self.witnesses.renew(Some(operation.name.text()), span);
        let mut parts = vec![parenthesise(span, self.code(&operation.code))];
        for arm in arms {
            let pattern = pattern(arm.pattern);
            parts.push(if arm.pattern.len() == 1 { pattern } else { parenthesise(span, pattern) });
            parts.push(parenthesise(span, self.code(&arm.body)));
        }

        let exit = read_outcome(&self.runtime, "either_exit", span);
        let step = self.sealed(span, &parts, |parts| {
            let outcome = outcome_of(&parts[0], span);
            let arms = arms.iter().zip(parts[1..].chunks(2)).map(|(arm, parts)| {
                let (pattern, body) = (&parts[0], &parts[1]);
                if arm.is_right() {
                    quote_spanned!(span=> #rt::Sum::Inr(#pattern) => { #renew #body })
                } else {
                    quote_spanned!(span=> #rt::Sum::Inl(#pattern) => #body,)
                }
            });
            quote_spanned! {span=>
                match match #outcome { gml_outcome => { #stay #exit } } { #(#arms)* }
            }
        });
        quote_spanned!(span=> { #step })
    }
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
    statement.attributes.0.is_empty() && statement.kind.nodes().into_iter().any(yields)
}
