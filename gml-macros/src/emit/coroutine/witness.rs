//! The variables through which rustc checks the loops again, and a loop knows when to tick.
//!
//! There is one tuple of witnesses for each set of guards, with a field for each depth of loop. A
//! loop's head moves its field, and a guard assigns the whole tuple. So a guard costs the same at
//! any depth, and works from inside a macro that is called at several depths.

use std::collections::HashSet;

use gml_syntax::Analysis;
use gml_syntax::check::{Defence, Plan};
use gml_syntax::flow::{Guard, GuardSet};
use gml_syntax::lower::calls;
use gml_syntax::syntax::{Arguments, Mode, Node};
use gml_syntax::tokens::Token;
use gml_syntax::walk::Part;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote_spanned};

use super::names::{Names, no_item_named};
use crate::emit::snippets::{Runtime, whole_span};

pub struct Witnesses<'a> {
    runtime: Runtime,
    span: Span,
    tuples: Vec<Tuple<'a>>,
    /// How many flags say that a loop has had no step since its head.
    idle_flags: usize,
    /// How the raise of a `guarded` exception is made sure to follow a step.
    pub start: Option<Defence>,
    /// The positions of the `await`s, and of the `=>`s of `select!` arms, that renew a witness.
    pub renewing_awaits: HashSet<usize>,
}

struct Tuple<'a> {
    guards: &'a GuardSet,
    fields: usize,
    name: Ident,
    /// A closure that makes a new tuple.
    fresh: Ident,
}

impl<'a> Witnesses<'a> {
    pub fn new(runtime: Runtime, names: &Names, analysis: &'a Analysis<'_>) -> Self {
        let Analysis { body, verdict } = analysis;
        let span = whole_span(body);
        let tuple = |(index, guards): (usize, &'a GuardSet)| Tuple {
            guards,
            fields: 0,
            // rustc names a variable in the first line of an error only if it has a user's span.
            name: format_ident!(
                "{}{}",
                names.witness,
                if index == 0 { String::new() } else { format!("_{index}") },
                span = body.block.span
            ),
            fresh: format_ident!("gml_fresh_{index}", span = span),
        };
        let mut tuples: Vec<_> = verdict.guard_sets.iter().enumerate().map(tuple).collect();
        let mut idle_flags = 0;
        for plan in verdict.loops.values() {
            if matches!(plan.defence, Defence::Witness | Defence::WitnessAndTick) {
                let fields = &mut tuples[plan.guard_set].fields;
                *fields = (*fields).max(plan.slot + 1);
            }
            if matches!(plan.defence, Defence::Tick | Defence::WitnessAndTick) {
                idle_flags = idle_flags.max(plan.slot + 1);
            }
        }
        let defence = if body.mode() == Mode::Total { Defence::Tick } else { Defence::Witness };
        let start = body.header.raises.iter().any(|declared| declared.guarded).then_some(defence);
        let mut witnesses =
            Witnesses { runtime, span, tuples, idle_flags, start, renewing_awaits: HashSet::new() };
        witnesses.find_renewing_awaits(Part::Block(&body.block));
        witnesses
    }

    fn find_renewing_awaits(&mut self, body: Part<'_, '_>) {
        let tuples = &self.tuples;
        let renews = |future: &[Node]| {
            calls::awaited(future)
                .is_some_and(|guard| tuples.iter().any(|tuple| tuple.guards.contains(guard)))
        };
        let mut found = HashSet::new();
        body.visit_own(&mut |part| {
            for node in part.code() {
                match node {
                    Node::Await(future, [_, keyword]) if renews(future) => {
                        found.extend([keyword.position])
                    }
                    Node::Macro(call) => {
                        let Arguments::Select(_, arms) = &call.arguments else { continue };
                        let arms = arms.iter().filter(|arm| renews(calls::select_head(arm).0));
                        found.extend(arms.filter_map(|arm| Some(arm.arrow.first()?.position)));
                    }
                    _ => {}
                }
            }
        });
        self.renewing_awaits = found;
    }

    pub fn is_renewed_by(&self, token: &Token) -> bool {
        self.renewing_awaits.contains(&token.position)
    }

    fn used_tuples(&self) -> impl Iterator<Item = &Tuple<'a>> {
        self.tuples.iter().filter(|tuple| tuple.fields > 0)
    }

    fn of_loop(&self, span: Span) -> TokenStream {
        let rt = self.runtime.at(span);
        quote_spanned!(span=> #rt::AMacroOrCfgHidesAWayRoundThisLoopWithoutAStep)
    }

    /// The value of `_gml_started` once there has been a step.
    fn of_start(&self, defence: Defence, span: Span) -> TokenStream {
        let rt = self.runtime.at(span);
        match defence {
            Defence::Tick => quote_spanned!(span=> true),
            _ => quote_spanned!(span=> #rt::AMacroOrCfgHidesAnUnguardedRaiseOfThisException),
        }
    }

    pub fn declare(&self) -> TokenStream {
        let (span, mut out) = (self.span, TokenStream::new());
        for Tuple { fields, name, fresh, .. } in self.used_tuples() {
            let fields = (0..*fields).map(|_| self.of_loop(span));
            let binding = quote_spanned!(name.span()=> mut #name);
            // The borrow is a use, without which the user's span would draw lints.
            out.extend(quote_spanned! {span=>
                let #fresh = || (#(#fields,)*);
                let #binding = #fresh();
                let _ = &mut #name;
            });
        }
        out.extend(self.no_flag_idle(span).map(|flag| quote_spanned!(span=> let mut #flag)));
        out.extend(self.start.map(|defence| match defence {
            Defence::Tick => quote_spanned!(span=> let mut _gml_started = false;),
            _ => {
                let witness = self.of_start(defence, span);
                quote_spanned!(span=> let mut _gml_started = #witness; let _ = (_gml_started,);)
            }
        }));
        out
    }

    /// Clears the flags of loops that tick at their head, and the one of `plain_laps`.
    fn no_flag_idle(&self, span: Span) -> impl Iterator<Item = TokenStream> {
        let flags = self.idle_flags;
        let assignments = (flags > 0).then(|| {
            [
                quote_spanned!(span=> _gml_idle = [false; #flags];),
                quote_spanned!(span=> _gml_lap_is_idle = false;),
            ]
        });
        assignments.into_iter().flatten()
    }

    fn renew_start(&self, span: Span) -> Option<TokenStream> {
        let started = self.of_start(self.start?, span);
        Some(quote_spanned!(span=> _gml_started = #started;))
    }

    /// Records a guard. The borrow keeps `unused_assignments` off the last one.
    pub fn renew(&self, guard: Guard<'_>, span: Span) -> TokenStream {
        let counting = self.used_tuples().filter(|tuple| tuple.guards.contains(guard));
        let mut out: TokenStream = counting
            .map(|Tuple { name, fresh, .. }| quote_spanned!(span=> (#name) = #fresh(); let _ = &(#name);))
            .collect();
        if GuardSet::Steps.contains(guard) {
            out.extend(self.no_flag_idle(span));
            out.extend(self.renew_start(span));
        }
        out
    }

    /// Records that a lap before this one has taken a step, which counts for the loops around this one.
    /// A macro that sees the loop could make a first lap look like a later one, so there it does not count
    /// toward a `guarded` raise.
    pub fn later_lap(&self, plan: &Plan<'_>, in_macro: bool, span: Span) -> TokenStream {
        let Tuple { name, fields, .. } = &self.tuples[0];
        let others: Vec<_> = (0..*fields)
            .filter(|&field| field != plan.slot)
            .map(Literal::usize_unsuffixed)
            .collect();
        let witness = self.of_loop(span);
        let started = self.renew_start(span).filter(|_| !in_macro);
        quote_spanned!(span=> #((#name).#others = #witness; let _ = &(#name).#others;)* #started)
    }

    /// The code before a loop that has a witness, and the code at its head.
    pub fn spend(&self, plan: &Plan<'_>, span: Span) -> (TokenStream, TokenStream) {
        let (name, field) = (&self.tuples[plan.guard_set].name, index(plan, span));
        let (witness, is_ours) = (self.of_loop(span), no_item_named(&name.to_string(), span));
        (
            quote_spanned!(span=> { #is_ours } (#name).#field = #witness;),
            quote_spanned!(span=> let _ = ((#name).#field,);),
        )
    }
}

/// The flag that says that a loop which ticks at its head has had no step since then.
pub fn idle_flag(plan: &Plan<'_>, span: Span) -> TokenStream {
    let index = index(plan, span);
    quote_spanned!(span=> _gml_idle[#index])
}

fn index(plan: &Plan<'_>, span: Span) -> Literal {
    let mut slot = Literal::usize_unsuffixed(plan.slot);
    slot.set_span(span);
    slot
}
