//! The paper's forms as terms, and Rust's jumps as the forms that they amount to.

use gml_syntax::lower::calls::is_stds_err;
use gml_syntax::syntax::{
    Binder, Block, Effect, Equation, Handleit, Jump, Loop, LoopKind, Node, Operation, Routes,
    System, Try,
};
use gml_syntax::tokens::Token;
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

use super::{Exception, Monadic};
use crate::emit::exceptions::{inject, route};
use crate::emit::forms::PrintForms;
use crate::emit::print::Print;
use crate::emit::snippets::{at, type_or_inferred};
use crate::emit::system::{Arranged, bind_parameters, payload_type};

impl<'t> Monadic<'_, 't> {
    pub(super) fn whole(&mut self, block: &Block<'t>) -> TokenStream {
        let term = |emitter: &mut Self| emitter.block_term(block);
        if self.survey.has_return {
            self.escapable(Exception::Return, Span::mixed_site(), term)
        } else {
            term(self)
        }
    }

    pub(super) fn effect_term(&mut self, effect: &Effect<'t>) -> TokenStream {
        match effect {
            Effect::Yield(..) | Effect::Guard(_) | Effect::Run(_, None) => {
                self.perform(effect, |_, value| {
                    let span = Span::mixed_site();
                    quote_spanned!(span=> gml_monad.ret(#value))
                })
            }
            Effect::Run(operation, Some(routes)) => self.apply(operation, routes),
            Effect::Then(operations, rest) => self.then(operations, rest),
            Effect::Gcase(operation, arms) => self.gcase(operation, |emitter, span| {
                let exit = emitter.shared.runtime.read_outcome("either_exit", span);
                let arms = emitter.case_arms(arms, |emitter, arm| emitter.term(&arm.body));
                quote_spanned!(span=> match #exit { #arms })
            }),
            Effect::Raise(raise) => {
                self.raise_value(Exception::Named(raise.target), raise.keyword, &raise.payload)
            }
            Effect::Handle(handle) => {
                let (binder, span) = (&handle.binder, at(handle.keyword));
                let body = self.under(Exception::Named(binder.label), false, span, |emitter| {
                    emitter.block_term(&handle.body)
                });
                let handler =
                    self.closure(span, |emitter| emitter.with_payload(binder, &handle.handler));
                self.handle(span, &type_or_inferred(binder.payload), &body, &handler)
            }
            Effect::Handleit(looped) => self.handleit(looped),
            Effect::System(system) => self.system(system),
            Effect::Loop(looped) => self.rust_loop(looped),
            Effect::Labelled(label, written, block) => {
                self.escapable(Exception::Break(*label), at(&written[0]), |emitter| {
                    emitter.block_term(block)
                })
            }
            Effect::Jump(jump) => self.jump(jump),
            Effect::Return(keyword, value) => self.raise_value(Exception::Return, keyword, value),
            Effect::Try(tried) => self.question_mark(tried),
            Effect::Ends(..) => self.placeholder(),
        }
    }

    /// Runs a `yield`, a `guard` or a plain `run`, and then the term that `rest` makes of its value.
    pub(super) fn perform(
        &mut self,
        effect: &Effect<'t>,
        rest: impl FnOnce(&mut Self, TokenStream) -> TokenStream,
    ) -> TokenStream {
        let read = |reader| {
            move |emitter: &mut Self, span| {
                let value = emitter.shared.runtime.read_outcome(reader, span);
                rest(emitter, value)
            }
        };
        match effect {
            Effect::Guard(operation) => self.gcase(operation, read("guarded_exit")),
            Effect::Run(operation, _) => self.gcase(operation, read("value")),
            Effect::Yield(keyword, value) => self.with_value(value, |emitter, value| {
                let (span, outputs) = (at(keyword), &emitter.outputs);
                let put = quote_spanned!(span=> gml_monad.put::<#outputs>((#value)));
                emitter.after(&put, span, read("unit_exit"))
            }),
            _ => self.placeholder(),
        }
    }

    fn gcase(
        &mut self,
        operation: &Operation<'t>,
        rest: impl FnOnce(&mut Self, Span) -> TokenStream,
    ) -> TokenStream {
        let span = at(operation.name);
        self.with_value(&operation.code, |emitter, operation| emitter.after(&operation, span, rest))
    }

    /// The rules (gcase) and (app): runs an operation, then a term that reads its outcome.
    fn after(
        &mut self,
        operation: &TokenStream,
        span: Span,
        rest: impl FnOnce(&mut Self, Span) -> TokenStream,
    ) -> TokenStream {
        let rest = self.closure(span, |emitter| rest(emitter, span));
        quote_spanned!(span=> gml_monad.gcase(#operation, move |_gml_outcome| #rest))
    }

    fn then(&mut self, operations: &[Operation<'t>], rest: &[Node<'t>]) -> TokenStream {
        let Some((first, others)) = operations.split_first() else { return self.term(rest) };
        self.gcase(first, |emitter, span| {
            let unit = emitter.shared.runtime.read_outcome("unit_exit", span);
            let rest = emitter.then(others, rest);
            quote_spanned!(span=> #unit; #rest)
        })
    }

    fn apply(&mut self, operation: &Operation<'t>, routes: &Routes<'t>) -> TokenStream {
        self.gcase(operation, |emitter, span| {
            let rt = emitter.shared.runtime.at(span);
            let routed = route(&emitter.shared.runtime, routes, |route| {
                let raise = emitter.raise(Exception::Named(route.target), route.name);
                quote_spanned!(at(route.name)=> return #raise)
            });
            quote_spanned! {span=>
                match _gml_outcome {
                    #rt::Outcome::Ret(gml_result) => gml_monad.ret(gml_result),
                    #rt::Outcome::Raise(gml_rest) => { #routed }
                }
            }
        })
    }

    /// The rule (raise), on the variable `payload`. `at_token` is where the checker saw the jump.
    fn raise(&self, exception: Exception, at_token: &Token) -> TokenStream {
        self.raise_with(exception, at_token, &quote_spanned!(at(at_token)=> gml_payload))
    }

    fn raise_with(
        &self,
        exception: Exception,
        at_token: &Token,
        payload: &TokenStream,
    ) -> TokenStream {
        let span = at(at_token);
        let rt = self.shared.runtime.at(span);
        let (exception, payload) = match exception {
            Exception::Named(target) => {
                let (target, payload) = self.shared.systems.redirect(
                    &self.shared.runtime,
                    target,
                    payload.clone(),
                    span,
                );
                (Exception::Named(target), payload)
            }
            _ => (exception, payload.clone()),
        };
        let Some(index) = self.context.iter().rposition(|&(entry, _)| entry == exception) else {
            return self.placeholder();
        };
        let tags = self.context[index..].iter().map(|&(_, guarded)| guarded);
        let injected = inject(&self.shared.runtime, tags, &payload, span);
        if self.shared.verdict.needs_tick.contains(&at_token.position) {
            quote_spanned!(span=> gml_monad.raise_after(#rt::tick(), #injected))
        } else {
            quote_spanned!(span=> gml_monad.raise(#injected))
        }
    }

    fn raise_value(
        &mut self,
        exception: Exception,
        keyword: &Token,
        value: &[Node<'t>],
    ) -> TokenStream {
        self.with_value(value, |emitter, value| {
            emitter.raise_with(exception, keyword, &quote_spanned!(at(keyword)=> (#value)))
        })
    }

    /// Prints a closure's code with one more exception in scope.
    fn under(
        &mut self,
        exception: Exception,
        guarded: bool,
        span: Span,
        print: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        self.context.push((exception, guarded));
        let term = self.closure(span, print);
        self.context.pop();
        term
    }

    fn with_payload(&mut self, binder: &Binder<'t>, block: &Block<'t>) -> TokenStream {
        self.bound(std::slice::from_ref(binder.patterns.unwrap_or(binder.name)));
        let mut code = self.shared.mentions.bind_payload(binder);
        code.extend(self.block_term(block));
        code
    }

    /// The rule (handle). The handler reads `payload`. Both are one closure, as in a bind.
    fn handle(
        &self,
        span: Span,
        payload: &TokenStream,
        body: &TokenStream,
        handler: &TokenStream,
    ) -> TokenStream {
        let (rt, any) = (self.shared.runtime.at(span), self.shared.runtime.any_value(span));
        let unraised =
            quote_spanned!(span=> #rt::Sum::Inl(gml_monad.raise(#rt::Unguarded::Here(#any))));
        let stages =
            self.stages(span, &unraised, body, &quote_spanned!(span=> gml_payload), handler);
        quote_spanned!(span=> gml_monad.handle::<#payload, _, _, _>(#stages))
    }

    /// A term whose value is the payload if it raises `exception`.
    fn escapable(
        &mut self,
        exception: Exception,
        span: Span,
        print: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let body = self.under(exception, false, span, print);
        self.handle(
            span,
            &type_or_inferred(None),
            &body,
            &quote_spanned!(span=> gml_monad.ret(gml_payload)),
        )
    }

    /// The rule (iter). The lap reads `payload`.
    fn iterate(
        &self,
        span: Span,
        state: &TokenStream,
        start: &TokenStream,
        lap: &TokenStream,
    ) -> TokenStream {
        let rt = self.shared.runtime.at(span);
        quote_spanned! {span=> {
            let gml_start: #state = #start;
            let gml_lap = gml_monad.lap(&gml_start, move |gml_payload| #lap);
            gml_monad.handleit(#rt::ask(&gml_start).recognise_for_gml(), gml_start, gml_lap)
        }}
    }

    fn handleit(&mut self, looped: &Handleit<'t>) -> TokenStream {
        let (span, binder) = (at(looped.keyword), &looped.binder);
        self.with_value(&looped.start, |emitter, start| {
            let lap = emitter.under(Exception::Named(binder.label), true, span, |emitter| {
                emitter.with_payload(binder, &looped.body)
            });
            emitter.iterate(span, &type_or_inferred(binder.payload), &start, &lap)
        })
    }

    fn system(&mut self, system: &System<'t>) -> TokenStream {
        let (span, runtime) = (at(system.keyword), self.shared.runtime.clone());
        let arranged = Arranged::new(system, self.shared.verdict);
        self.with_value(&system.start.payload, |emitter, start| {
            let start = emitter.shared.systems.open(&runtime, system, &arranged, &start);
            let lap = emitter.under(Exception::Named(system.label), true, span, |emitter| {
                emitter.equations(&arranged, &arranged.order, span)
            });
            emitter.shared.systems.close();
            emitter.iterate(span, &arranged.state(&runtime, span), &start, &lap)
        })
    }

    /// The `handle` of the last of these equations, round those of the others.
    fn equations(
        &mut self,
        arranged: &Arranged<'_, 't>,
        equations: &[&Equation<'t>],
        span: Span,
    ) -> TokenStream {
        let Some((last, inner)) = equations.split_last() else {
            return arranged.dispatch(&self.shared.runtime, span, |_, entry| {
                self.raise(Exception::Named(entry.label), entry.name)
            });
        };
        let body = self.under(Exception::Named(last.label), false, span, |emitter| {
            emitter.equations(arranged, inner, span)
        });
        self.shared.systems.reach(last);
        let handler = self.closure(span, |emitter| {
            last.parameters.iter().for_each(|(pattern, _)| emitter.bound(pattern));
            let mut code = bind_parameters(last);
            code.extend(emitter.block_term(&last.body));
            code
        });
        self.handle(at(last.name), &payload_type(last), &body, &handler)
    }

    fn rust_loop(&mut self, looped: &Loop<'t>) -> TokenStream {
        let (keyword, span) = (looped.keyword, at(looped.keyword));
        if !matches!(looped.kind, LoopKind::Loop) {
            let fix = "carry the state in a `handleit`, or move a loop that only computes into a function";
            return self.refuse(keyword, &format!("`{}`", keyword.text()), fix);
        }
        let (again, unit) = (Exception::Named(looped.label), quote_spanned!(span=> ()));
        self.escapable(Exception::Break(looped.label), span, |emitter| {
            let lap = emitter.under(again, true, span, |emitter| {
                let body = emitter.closure(span, |emitter| emitter.block_term(&looped.body));
                emitter.bind(span, &body, &unit, &emitter.raise_with(again, keyword, &unit))
            });
            emitter.iterate(span, &type_or_inferred(None), &unit, &lap)
        })
    }

    fn jump(&mut self, jump: &Jump<'t>) -> TokenStream {
        match jump.target {
            Some(label) if jump.keyword.is_word("break") => {
                self.raise_value(Exception::Break(label), jump.keyword, &jump.value)
            }
            Some(label) => self.raise_value(Exception::Named(label), jump.keyword, &[]),
            None => self.refuse(
                jump.keyword,
                "a jump to a label outside the body",
                "label a `loop` or a block in the body",
            ),
        }
    }

    fn question_mark(&mut self, tried: &Try<'t>) -> TokenStream {
        let span = at(tried.question_mark);
        let rt = self.shared.runtime.at(span);
        let term = |emitter: &mut Self, operand: TokenStream| {
            let early = emitter.raise(Exception::Return, tried.question_mark);
            quote_spanned! {span=>
                match #rt::Question::branch(#operand) {
                    #rt::Sum::Inl(gml_value) => gml_monad.ret(gml_value),
                    #rt::Sum::Inr(gml_payload) => #early,
                }
            }
        };
        let Some((path, arguments)) = tried.written_err().filter(|(path, _)| is_stds_err(path))
        else {
            return self.with_value(&tried.operand, term);
        };
        // The check has taken this for the end of the path. There is no second check, so its type must agree.
        let is_err = self.shared.runtime.is_err(span);
        self.with_value(std::slice::from_ref(arguments), |emitter, arguments| {
            let term = term(emitter, quote_spanned!(span=> gml_callee #arguments));
            quote_spanned! {span=> {
                let gml_callee = #(#path)*;
                let #rt::Answer::<true> = #is_err;
                #term
            }}
        })
    }
}
