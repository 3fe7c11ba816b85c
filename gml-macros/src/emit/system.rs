//! What both back ends need to write a system of equations with `handleit` and `handle`.
//! `gml_syntax`'s `lower::system` has the derivation.

use gml_syntax::check::Verdict;
use gml_syntax::syntax::{Equation, Label, System};
use gml_syntax::tokens::stream;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};

use super::snippets::{Runtime, at, type_or_inferred};
use super::unplanned;

/// A system's equations, as its derivation arranges them.
pub struct Arranged<'a, 't> {
    /// The first is the innermost handler.
    pub order: Vec<&'a Equation<'t>>,
    /// Those that a lap can start with. The loop's state is the sum of their payloads.
    pub entries: Vec<&'a Equation<'t>>,
}

impl<'a, 't> Arranged<'a, 't> {
    pub fn new(system: &'a System<'t>, verdict: &Verdict<'t>) -> Self {
        let pick =
            |indices: &[usize]| indices.iter().map(|&index| &system.equations[index]).collect();
        // A system with no derivation is an error (see `unplanned`), and any order does for that.
        let all = || system.equations.iter().collect();
        let derivation = verdict.systems.get(&system.label);
        Arranged {
            order: derivation.map_or_else(all, |derivation| pick(&derivation.order)),
            entries: derivation.map_or_else(all, |derivation| pick(&derivation.entries)),
        }
    }

    /// The type of the loop's state.
    pub fn state(&self, runtime: &Runtime, span: Span) -> TokenStream {
        fn sum(rt: &TokenStream, entries: &[&Equation<'_>], span: Span) -> TokenStream {
            if let [only] = entries {
                return payload_type(only);
            }
            let (left, right) = entries.split_at(entries.len() / 2);
            let (left, right) = (sum(rt, left, span), sum(rt, right, span));
            quote_spanned!(span=> #rt::Sum<#left, #right>)
        }
        sum(&runtime.at(span), &self.entries, span)
    }

    /// A `match` on the state `gml_payload`, where `enter` finds an entry's own payload under that name.
    pub fn dispatch(
        &self,
        runtime: &Runtime,
        span: Span,
        mut enter: impl FnMut(usize, &Equation<'t>) -> TokenStream,
    ) -> TokenStream {
        let payload = quote_spanned!(span=> gml_payload);
        let arms = self.entries.iter().enumerate().map(|(index, entry)| {
            let (pattern, arm) =
                (inject(runtime, index, self.entries.len(), &payload, span), enter(index, entry));
            quote_spanned!(span=> #pattern => { #arm })
        });
        quote_spanned!(span=> match gml_payload { #(#arms)* })
    }
}

/// The systems that are being written, innermost last.
pub struct OpenSystems {
    open: Vec<Open>,
    has_mistake: bool,
}

struct Open {
    label: Label,
    entries: Vec<Label>,
    /// The equations that can now be raised only by going round the loop.
    passed: Vec<Label>,
    /// Whether the body has a mistake, inside which the check follows no raise.
    has_mistake: bool,
}

impl Open {
    /// The state that starts a lap at the equation `target`.
    fn state(
        &self,
        runtime: &Runtime,
        target: Label,
        payload: &TokenStream,
        span: Span,
    ) -> TokenStream {
        match self.entries.iter().position(|&entry| entry == target) {
            Some(index) => inject(runtime, index, self.entries.len(), payload, span),
            None if self.has_mistake => runtime.any_value(span),
            None => unplanned::raise(span).into_token_stream(),
        }
    }
}

impl OpenSystems {
    pub fn new(has_mistake: bool) -> Self {
        OpenSystems { open: Vec::new(), has_mistake }
    }

    /// Starts on a system, and gives its first state.
    pub fn open(
        &mut self,
        runtime: &Runtime,
        system: &System<'_>,
        arranged: &Arranged<'_, '_>,
        start: &TokenStream,
    ) -> TokenStream {
        let entries: Vec<_> = arranged.entries.iter().map(|entry| entry.label).collect();
        let open = Open {
            label: system.label,
            entries,
            passed: Vec::new(),
            has_mistake: self.has_mistake,
        };
        let span = at(system.start.name);
        let state =
            open.state(runtime, system.start.target, &quote_spanned!(span=> (#start)), span);
        self.open.push(open);
        state
    }

    /// Notes that the body of this equation comes next.
    pub fn reach(&mut self, equation: &Equation<'_>) {
        self.open.last_mut().into_iter().for_each(|open| open.passed.push(equation.label));
    }

    pub fn close(&mut self) {
        self.open.pop();
    }

    /// The exception and the payload that a raise of `target` comes to.
    pub fn redirect(
        &self,
        runtime: &Runtime,
        target: Label,
        payload: TokenStream,
        span: Span,
    ) -> (Label, TokenStream) {
        let Some(open) = self.open.iter().find(|open| open.passed.contains(&target)) else {
            return (target, payload);
        };
        (open.label, open.state(runtime, target, &payload, span))
    }
}

/// `payload` as the `index`th of `count` summands. The sums are balanced, so that they nest little.
fn inject(
    runtime: &Runtime,
    index: usize,
    count: usize,
    payload: &TokenStream,
    span: Span,
) -> TokenStream {
    let (rt, half) = (runtime.at(span), count / 2);
    if count <= 1 {
        payload.clone()
    } else if index < half {
        let left = inject(runtime, index, half, payload, span);
        quote_spanned!(span=> #rt::Sum::Inl(#left))
    } else {
        let right = inject(runtime, index - half, count - half, payload, span);
        quote_spanned!(span=> #rt::Sum::Inr(#right))
    }
}

pub fn payload_type(equation: &Equation<'_>) -> TokenStream {
    let types = equation.parameters.iter().map(|&(_, written)| type_or_inferred(written));
    tuple(types.collect(), at(equation.name))
}

/// Binds an equation's parameters to `gml_payload`.
pub fn bind_parameters(equation: &Equation<'_>) -> TokenStream {
    let patterns = equation.parameters.iter().map(|&(pattern, _)| stream(pattern));
    let pattern = tuple(patterns.collect(), at(equation.name));
    quote_spanned!(at(equation.name)=> let #pattern = gml_payload;)
}

/// One part is itself, as in `raise e(v)`.
fn tuple(parts: Vec<TokenStream>, span: Span) -> TokenStream {
    if let [only] = &parts[..] { only.clone() } else { quote_spanned!(span=> (#(#parts),*)) }
}
