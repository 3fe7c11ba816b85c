//! The tick that a loop takes by itself, and the pause that it leads to.
//!
//! Most such ticks are *lazy*: they suspend the body only for `.steps()`. Otherwise one that finds the fuel
//! spent sets `_gml_pause_is_due`, for the next await. That pause needs no port, so it can stand in any macro.

use gml_syntax::Analysis;
use gml_syntax::check::Defence;
use gml_syntax::flow::Guard;
use gml_syntax::syntax::{Label, LoopAttribute, Mode};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

use super::Coroutine;
use crate::emit::pauses::{Lap, Looping, Places, PrintPauses, Timing};

pub fn places(analysis: &Analysis<'_>) -> Places {
    let Analysis { body, verdict } = analysis;
    let has_guarded_raise = body.header.raises.iter().any(|declared| declared.guarded);
    Places::of(&body.block, body.mode(), &[Timing::AtAwait], &|looping| {
        let defence = verdict.loops.get(&looping.label)?.defence;
        let ticks = matches!(defence, Defence::Tick | Defence::WitnessAndTick);
        ticks.then(|| {
            if is_lazy(looping, has_guarded_raise) { Timing::AtAwait } else { Timing::BetweenLaps }
        })
    })
}

fn is_lazy(looping: &Looping<'_, '_>, has_guarded_raise: bool) -> bool {
    // Code that this body cannot see may rely on the tick: a loop round the macro, or round the `run`.
    // A loop that is driven by its input awaits straight after each tick, so it is safe even then.
    let is_relied_on = looping.is_in_template || (looping.is_system && has_guarded_raise);
    match (looping.attribute, looping.mode) {
        (Some(LoopAttribute::Total(_)), _) => false,
        _ if looping.is_driven_by_input => true,
        (_, Mode::Inferred) => !is_relied_on,
        // Here only a `while let` that awaits late in its condition ticks with no attribute.
        (None, Mode::Explicit) => !is_relied_on,
        _ => false,
    }
}

impl Coroutine<'_, '_> {
    /// Declares the variables of a nest of loops, if this loop opens one.
    pub(super) fn open_nest(&self, label: Label, span: Span) -> Option<TokenStream> {
        self.places.lap(label).filter(|lap| lap.opens_nest)?;
        Some(
            quote_spanned!(span=> let (mut _gml_pause_is_due, mut _gml_has_awaited) = (false, false);),
        )
    }

    /// The tick of a lap that had no step, which `is_idle` tells.
    pub(super) fn tick_if(
        &mut self,
        is_idle: &TokenStream,
        label: Label,
        span: Span,
    ) -> TokenStream {
        let Some(lap @ Lap { timing: Timing::AtAwait, .. }) = self.places.lap(label) else {
            let tick = self.tick(span);
            return quote_spanned!(span=> if #is_idle { #tick; });
        };
        let is_due = self.lazy_tick(quote_spanned!(span=> lazy_tick), span);
        // No earlier pause can be due. Assigned on every path, the flag need not be kept in memory.
        if lap.surely_awaits && lap.is_alone {
            return quote_spanned!(span=> _gml_pause_is_due = #is_idle && #is_due;);
        }
        let mut tick = quote_spanned!(span=> if #is_due { _gml_pause_is_due = true; });
        // Under `#[total]`, this tick stands in for that of the outer loop, which counts every lap.
        if !lap.surely_awaits && !lap.is_under_total {
            let shown = self.lazy_tick(quote_spanned!(span=> free_tick), span);
            tick = quote_spanned!(span=> if _gml_has_awaited { _gml_has_awaited = false; #tick } else { #shown; });
        }
        quote_spanned!(span=> if #is_idle { #tick })
    }

    /// At the head of a `#[total]` loop, the pause that a loop inside it has left due.
    pub(super) fn pause_between_laps(&self, label: Label, span: Span) -> Option<TokenStream> {
        self.places.lap(label).filter(|lap| lap.timing == Timing::BetweenLaps)?;
        Some(self.pause_if_due(span))
    }

    fn lazy_tick(&mut self, method: TokenStream, span: Span) -> TokenStream {
        let step = |port: &_, _: &_| quote_spanned!(span=> #port.0.#method().await);
        let (guard, value) =
            (Guard::Step { name: "", waits_for: None }, quote_spanned!(span=> _gml_outcome));
        self.guard_with(guard, span, TokenStream::new(), step, Some(value))
    }
}

impl<'t> PrintPauses<'t> for Coroutine<'_, 't> {
    fn places(&self) -> &Places {
        &self.places
    }

    fn is_due(&self, span: Span) -> TokenStream {
        quote_spanned!(span=> _gml_has_awaited = true; _gml_pause_is_due)
    }

    fn pause(&self, span: Span) -> TokenStream {
        let rt = self.shared.runtime.at(span);
        quote_spanned!(span=> _gml_pause_is_due = false; #rt::pause().await;)
    }
}
