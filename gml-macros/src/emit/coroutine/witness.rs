//! The variables through which rustc checks the loops again, and total loops know when to tick.
//!
//! There is one tuple of witnesses for each set of guards, with a field for each depth of loop. A
//! loop's head moves its field, and a guard assigns the whole tuple. So a guard costs the same at
//! any depth, and works from inside a macro that is called at several depths.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote_spanned};

use crate::emit::{Runtime, whole_span};
use gml_syntax::check::{Defence, Plan, Verdict, counts};
use gml_syntax::syntax::{Body, Mode};

pub struct Witnesses<'a, 't> {
    runtime: Runtime,
    span: Span,
    sets: Vec<GuardSet<'a, 't>>,
    /// How many flags say that a total loop has had no guard since its head.
    idle_flags: usize,
    /// How the raise of a `guarded` exception is made sure to follow a step.
    pub start: Option<Defence>,
}

struct GuardSet<'a, 't> {
    /// The operations that count, if not all.
    names: Option<&'a [&'t str]>,
    fields: usize,
    tuple: Ident,
    /// A closure that makes a new tuple.
    fresh: Ident,
}

impl<'a, 't> Witnesses<'a, 't> {
    pub fn new(runtime: Runtime, body: &Body<'t>, verdict: &'a Verdict<'t>) -> Self {
        let span = whole_span(body);
        let guard_set = |(index, names): (usize, &'a Option<Vec<&'t str>>)| GuardSet {
            names: names.as_deref(),
            fields: 0,
            // rustc names a variable in the first line of an error only if it has a user's span.
            tuple: format_ident!(
                "unguarded_loop{}",
                if index == 0 { String::new() } else { format!("_{index}") },
                span = body.block.span
            ),
            fresh: format_ident!("gml_fresh_{index}", span = span),
        };
        let mut sets: Vec<_> = verdict.guard_sets.iter().enumerate().map(guard_set).collect();
        let mut idle_flags = 0;
        for plan in verdict.loops.values() {
            let length = match plan.defence {
                Defence::Witness => &mut sets[plan.guard_set].fields,
                Defence::Tick => &mut idle_flags,
                Defence::MustEnd => continue,
            };
            *length = (*length).max(plan.slot + 1);
        }
        let start = body.header.raises.iter().any(|declared| declared.guarded).then_some(
            match body.header.mode {
                Mode::Total => Defence::Tick,
                _ => Defence::Witness,
            },
        );
        Witnesses { runtime, span, sets, idle_flags, start }
    }

    fn used_sets(&self) -> impl Iterator<Item = &GuardSet<'a, 't>> {
        self.sets.iter().filter(|set| set.fields > 0)
    }

    fn of_loop(&self, span: Span) -> TokenStream {
        let rt = self.runtime.at(span);
        quote_spanned!(span=> #rt::AMacroOrCfgHidesAWayRoundThisLoopWithoutAStep)
    }

    /// The value of `started` once there has been a step.
    fn of_start(&self, defence: Defence, span: Span) -> TokenStream {
        let rt = self.runtime.at(span);
        match defence {
            Defence::Tick => quote_spanned!(span=> true),
            _ => quote_spanned!(span=> #rt::AMacroOrCfgHidesAnUnguardedRaiseOfThisException),
        }
    }

    pub fn declare(&self) -> TokenStream {
        let (span, mut out) = (self.span, TokenStream::new());
        for GuardSet { fields, tuple, fresh, .. } in self.used_sets() {
            let fields = (0..*fields).map(|_| self.of_loop(span));
            let binding = quote_spanned!(tuple.span()=> mut #tuple);
            out.extend(quote_spanned! {span=>
                let #fresh = || (#(#fields,)*);
                #[allow(unused)] let #binding = #fresh();
            });
        }
        out.extend(
            self.no_flag_idle(span)
                .map(|flags| quote_spanned!(span=> #[allow(unused)] let mut #flags)),
        );
        out.extend(self.start.map(|defence| match defence {
            Defence::Tick => quote_spanned!(span=> #[allow(unused)] let mut gml_started = false;),
            _ => {
                let witness = self.of_start(defence, span);
                quote_spanned! {span=>
                    #[allow(unused)] let mut gml_started = #witness; let _ = (gml_started,);
                }
            }
        }));
        out
    }

    fn no_flag_idle(&self, span: Span) -> Option<TokenStream> {
        let flags = self.idle_flags;
        (flags > 0).then(|| quote_spanned!(span=> gml_idle = [false; #flags];))
    }

    /// Records a guard by the operation `name`. With no name, it counts for every loop.
    pub fn renew(&self, name: Option<&str>, span: Span) -> TokenStream {
        let mut out = TokenStream::new();
        for GuardSet { names, tuple, fresh, .. } in self.used_sets() {
            if counts(*names, name) {
                out.extend(quote_spanned!(span=> (#tuple) = #fresh();));
            }
        }
        out.extend(self.no_flag_idle(span));
        let started = self.start.map(|defence| self.of_start(defence, span));
        out.extend(started.map(|started| quote_spanned!(span=> gml_started = #started;)));
        if out.is_empty() {
            out
        } else {
            quote_spanned!(span=> #[allow(unused_assignments)] { #out })
        }
    }

    /// The code before a loop that has a witness, and the code at its head.
    pub fn spend(&self, plan: Plan, span: Span) -> (TokenStream, TokenStream) {
        let (tuple, field) = (&self.sets[plan.guard_set].tuple, index(plan, span));
        let witness = self.of_loop(span);
        (
            quote_spanned!(span=> (#tuple).#field = #witness;),
            quote_spanned!(span=> let _ = ((#tuple).#field,);),
        )
    }
}

/// The code before a total loop, and the code at its head.
pub fn tick_if_idle(plan: Plan, tick: &TokenStream, span: Span) -> (TokenStream, TokenStream) {
    let index = index(plan, span);
    let head = quote_spanned!(span=> if gml_idle[#index] { #tick; } gml_idle[#index] = true;);
    (quote_spanned!(span=> gml_idle[#index] = false;), head)
}

fn index(plan: Plan, span: Span) -> Literal {
    let mut slot = Literal::usize_unsuffixed(plan.slot);
    slot.set_span(span);
    slot
}
