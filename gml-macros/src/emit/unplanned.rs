//! Code that the parser has read and the check has not. That is a fault of gml's, and becomes an error,
//! since any default would let a loop spin or a raise go astray.

use gml_syntax::Analysis;
use gml_syntax::mistake::Mistake;
use gml_syntax::syntax::{Effect, Node};
use gml_syntax::walk::Part;
use proc_macro2::Span;

const HELP: &str = "note: this is a bug in gml, which is worth reporting\n\
                    help: compute the value in a `let` of its own, outside any macro's arguments";

/// The error for the first loop that has no plan. A loop inside a mistake needs none.
pub fn first(analysis: &Analysis<'_>) -> Option<Mistake> {
    let mut unplanned = None;
    let is_valid = |node: &Node| !matches!(node, Node::Invalid(..));
    Part::Block(&analysis.body.block).visit_where(&is_valid, &mut |part| {
        for node in part.code() {
            let Node::Effect(effect) = node else { continue };
            let (label, keyword) = match &**effect {
                Effect::Loop(looped) => (looped.label, looped.keyword),
                Effect::Handleit(looped) => (looped.binder.label, looped.keyword),
                Effect::System(system) => (system.label, system.keyword),
                _ => continue,
            };
            if !analysis.verdict.loops.contains_key(&label) {
                unplanned.get_or_insert(keyword);
            }
        }
    });
    let keyword = unplanned?;
    Some(Mistake::at(keyword, format!("gml has not checked this `{}`\n{HELP}", keyword.text())))
}

/// The error for a raise of an equation that no lap can start with.
pub fn raise(span: Span) -> Mistake {
    Mistake::new(span, format!("gml has not followed this raise to its equation\n{HELP}"))
}
