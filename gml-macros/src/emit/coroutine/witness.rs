//! The variables through which rustc checks the loops again, and total loops know when to tick.
//!
//! There is one tuple of witnesses for each set of guards, with a field for each depth of loop. A
//! loop's head moves its field, and a guard assigns the whole tuple. So a guard costs the same at
//! any depth, and works from inside a macro that is called at several depths.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote_spanned};

use crate::check::{Defence, Plan, Verdict};
use crate::syntax::{Header, Mode};

pub struct Witnesses<'a, 't> {
    /// The operations of each set of guards, and how many fields its tuple has.
    sets: Vec<(Option<&'a [&'t str]>, usize)>,
    /// How many flags say that a total loop has had no guard since its head.
    idle_flags: usize,
    /// How the raise of a `guarded` exception is made sure to follow a step.
    pub start: Option<Defence>,
}

impl<'a, 't> Witnesses<'a, 't> {
    pub fn new(header: &Header<'t>, verdict: &'a Verdict<'t>) -> Self {
        let mut sets: Vec<_> =
            verdict.guard_sets.iter().map(|names| (names.as_deref(), 0)).collect();
        let mut idle_flags = 0;
        for plan in verdict.loops.values() {
            let length = match plan.defence {
                Defence::Witness => &mut sets[plan.guard_set].1,
                Defence::Tick => &mut idle_flags,
                Defence::MustEnd => continue,
            };
            *length = (*length).max(plan.depth + 1);
        }
        let start =
            header.raises.iter().any(|declared| declared.guarded).then_some(match header.mode {
                Mode::Total => Defence::Tick,
                _ => Defence::Witness,
            });
        Witnesses { sets, idle_flags, start }
    }

    fn used_sets(&self) -> impl Iterator<Item = (usize, Option<&'a [&'t str]>, usize)> {
        let sets = self.sets.iter().enumerate();
        sets.filter(|(_, (_, fields))| *fields > 0)
            .map(|(set, &(names, fields))| (set, names, fields))
    }

    pub fn declare(&self, rt: &TokenStream) -> TokenStream {
        let span = Span::mixed_site();
        let mut out = TokenStream::new();
        for (set, _, fields) in self.used_sets() {
            let (tuple, fresh) = (tuple(set, span), fresh(set, span));
            let fields = (0..fields).map(|_| quote_spanned!(span=> #rt::Witness));
            out.extend(
                quote_spanned!(span=> let #fresh = || (#(#fields,)*); let mut #tuple = #fresh();),
            );
        }
        if self.idle_flags > 0 {
            let flags = self.idle_flags;
            out.extend(quote_spanned!(span=> let mut idle = [false; #flags];));
        }
        let started = started(span);
        out.extend(self.start.map(|defence| match defence {
            Defence::Tick => quote_spanned!(span=> let mut #started = false;),
            _ => quote_spanned!(span=> let mut #started: bool;),
        }));
        out
    }

    /// Records a guard by the operation `name`. With no name, it counts for every loop.
    pub fn renew(&self, name: Option<&str>, span: Span) -> TokenStream {
        let mut out = TokenStream::new();
        for (set, names, _) in self.used_sets() {
            if names.zip(name).is_none_or(|(names, name)| names.contains(&name)) {
                let (tuple, fresh) = (tuple(set, span), fresh(set, span));
                out.extend(quote_spanned!(span=> #tuple = #fresh();));
            }
        }
        if self.idle_flags > 0 {
            let flags = self.idle_flags;
            out.extend(quote_spanned!(span=> idle = [false; #flags];));
        }
        let started = started(span);
        out.extend(self.start.map(|_| quote_spanned!(span=> #started = true;)));
        out
    }
}

/// The names show in rustc's errors, whose first line then has the word "unguarded".
fn tuple(set: usize, span: Span) -> Ident {
    match set {
        0 => Ident::new("unguarded_loop", span),
        _ => format_ident!("unguarded_loop_{set}", span = span),
    }
}

fn fresh(set: usize, span: Span) -> Ident {
    format_ident!("fresh_{set}", span = span)
}

pub fn started(span: Span) -> Ident {
    Ident::new("unguarded_raise_that_a_macro_or_cfg_hides", span)
}

/// A loop's own witness or flag.
pub fn place(plan: Plan, span: Span) -> TokenStream {
    let mut depth = Literal::usize_unsuffixed(plan.depth);
    depth.set_span(span);
    let tuple = tuple(plan.guard_set, span);
    match plan.defence {
        Defence::Tick => quote_spanned!(span=> idle[#depth]),
        _ => quote_spanned!(span=> #tuple.#depth),
    }
}
