//! The back end of `#[gml::guarded]`: the item as it is written, with a count of the laps in each checked loop.
//!
//! The expansion names nothing but `core`, so it works under whatever name gml is imported.

mod laps;

use gml_syntax::Analysis;
use gml_syntax::check::{Fault, Verdict};
use gml_syntax::syntax::{Arm, Effect, Loop, Macro, Node, Statement};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::pauses::{Places, PrintPauses, Timing};
use super::print::Print;
use super::rewrites::Rewrites;
use super::snippets::{at, error};
use super::unplanned;
use super::warnings::warning;

/// Whether the checked loops get a pause. Under `check_only` they do not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pauses {
    Added,
    LeftOut,
}

pub fn emit(analysis: &Analysis<'_>, pauses: Pauses) -> TokenStream {
    let Analysis { body, verdict } = analysis;
    let places = match pauses {
        Pauses::Added => {
            let wanted = [Timing::AtAwait, Timing::BetweenLaps];
            Places::of(&body.block, body.mode(), &wanted, &|looping| laps::timing(looping, verdict))
        }
        Pauses::LeftOut => Places::default(),
    };
    let mut rewrites = Rewrites::of(&body.block, |effect| match effect {
        Effect::Loop(looped) => {
            places.lap(looped.label).is_none()
                && looped.attribute.is_none()
                && errors_in(looped, verdict).is_empty()
        }
        _ => true,
    });
    places.add_to(&mut rewrites);
    let mut emitter = Attribute { places, verdict, rewrites, in_lone_for: false };
    let (item, errors) = (emitter.statements(&body.block.statements), &body.header.errors);
    let unplanned = unplanned::first(analysis);
    quote!(#item #(#errors)* #unplanned)
}

/// The errors and warnings of one loop. They stand at the loop, and so under the `#[cfg]`s of its function.
fn errors_in(looped: &Loop<'_>, verdict: &Verdict<'_>) -> TokenStream {
    let is_here =
        |fault: &&Fault| fault.in_loop.is_some_and(|at| at.position == looped.keyword.position);
    let errors = verdict.faults.iter().filter(is_here).map(error);
    errors.chain(verdict.warnings.iter().filter(is_here).map(warning)).collect()
}

struct Attribute<'a, 't> {
    places: Places,
    verdict: &'a Verdict<'t>,
    rewrites: Rewrites,
    /// Whether the lap being printed is of a `for` that shares its count with no other loop. It can count
    /// every lap, and ask whether its iterator ends only when a pause is due.
    in_lone_for: bool,
}

impl<'t> Print<'t> for Attribute<'_, 't> {
    fn rewrites(&self) -> &Rewrites {
        &self.rewrites
    }

    fn select_head(&mut self, call: &Macro<'t>, index: usize, arm: &Arm<'t>) -> TokenStream {
        self.pausing_head(call, index, arm)
    }

    fn before(&self, statement: &Statement<'t>) -> TokenStream {
        self.pause_before(statement)
    }

    fn node(&mut self, node: &Node<'t>, out: &mut TokenStream) {
        match node {
            Node::Await(future, tokens) if self.places.at(&tokens[1]).is_some() => {
                out.extend(self.counting_await(future, tokens));
            }
            Node::Macro(call) => self.pausing_macro(call, out),
            _ => self.as_written(node, out),
        }
    }

    fn effect(&mut self, effect: &Effect<'t>) -> TokenStream {
        let Effect::Loop(looped) = effect else { return self.effect_as_written(effect) };
        let code = match self.places.lap(looped.label) {
            Some(lap) => self.counting_loop(looped, lap),
            None => self.effect_as_written(effect),
        };
        let errors = errors_in(looped, self.verdict);
        if errors.is_empty() {
            code
        } else {
            quote_spanned!(at(looped.keyword)=> { #errors #code })
        }
    }
}
