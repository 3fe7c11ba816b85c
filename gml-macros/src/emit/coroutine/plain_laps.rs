//! A faster place for the tick of a simple loop. The steps are the same.
//!
//! The problem: a `continue` can come from anywhere, so in general a loop ticks at its head, if a flag says
//! that the lap before took no step. That flag lives across every `.await`, so it is kept in memory, and
//! costs more than the tick.
//!
//! The trick: a *plain* lap, with no `continue` and no macro to hide one, goes round only by its end. So
//! the tick can stand there, and its flag need not be set until the first statement that may take a step.
//! The optimiser then turns the flag into the branches that the lap has anyway.

use std::slice;

use gml_syntax::check::Defence;
use gml_syntax::syntax::{Effect, Loop, LoopKind, Node, Statement};
use gml_syntax::tokens::{Token, visit};
use proc_macro2::{Delimiter, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::Coroutine;
use crate::emit::print::Print;
use crate::emit::snippets::{at, delimit};

impl<'t> Coroutine<'_, 't> {
    /// Whether the loop's only defence is a tick, and that can stand at the end of its lap.
    pub(super) fn has_plain_lap(&self, looped: &Loop<'t>) -> bool {
        let plan = self.shared.verdict.loops.get(&looped.label);
        let is_invalid =
            |statement: &Statement| matches!(statement.lone_node(), Some(Node::Invalid(..)));
        let condition_is_plain = match &looped.kind {
            LoopKind::While(code) => !code.iter().any(|node| node.contains(&may_step_or_jump)),
            _ => true,
        };
        plan.is_some_and(|plan| plan.defence == Defence::Tick)
            && !self.in_macro
            && condition_is_plain
            && looped.body.brackets.is_some_and(is_plain)
            && !looped.body.statements.iter().any(is_invalid)
    }

    /// The body of a plain lap, and the tick that follows it.
    pub(super) fn plain_lap(&mut self, looped: &Loop<'t>) -> (TokenStream, TokenStream) {
        let (span, block) = (at(looped.keyword), &looped.body);
        let steps = |statement: &Statement<'t>| {
            statement.nodes().into_iter().any(|node| node.contains(&may_step))
        };
        let Some(first) = block.statements.iter().position(steps) else {
            let tick = self.tick_if(&quote_spanned!(span=> true), looped.label, span);
            return (self.form_block(block).into_token_stream(), tick);
        };
        let (before, rest) = block.statements.split_at(first);
        let (before, rest) = (self.statements(before), self.statements(rest));
        let set_flag = quote_spanned!(span=> _gml_lap_is_idle = true;);
        let body = delimit(Delimiter::Brace, block.span, quote!(#before #set_flag #rest));
        let tick = self.tick_if(&quote_spanned!(span=> _gml_lap_is_idle), looped.label, span);
        (body.into_token_stream(), tick)
    }

    /// One lap and then its tick, which does not look unreachable even if the lap never ends.
    pub(super) fn then_tick(
        &self,
        lap: &TokenStream,
        tick: &TokenStream,
        span: Span,
    ) -> TokenStream {
        let runtime = &self.shared.runtime;
        let (rt, lap) = (runtime.at(span), runtime.never_diverging(lap, span));
        quote_spanned!(span=> let gml_gate = #rt::gate(); #lap #tick)
    }
}

/// Reads the tokens, so that it does not depend on what the parser has understood. All plain laps share one
/// flag, so none may hold another loop.
fn is_plain(braces: &Token) -> bool {
    let mut is_plain = true;
    visit(slice::from_ref(braces), &mut |_, rest| {
        is_plain &= match rest {
            [bang, arguments, ..] if bang.is_punct('!') => arguments.delimiter().is_none(),
            _ => !rest[0].is_word("continue") && !rest[0].is_loop_keyword(),
        };
    });
    is_plain
}

fn may_step(node: &Node<'_>) -> bool {
    matches!(node, Node::Effect(effect) if !matches!(**effect,
        Effect::Jump(_) | Effect::Return(..) | Effect::Try(_) | Effect::Ends(..) | Effect::Labelled(..)))
}

fn may_step_or_jump(node: &Node<'_>) -> bool {
    match node {
        Node::Effect(effect) => !matches!(**effect, Effect::Try(_)),
        _ => matches!(node, Node::Macro(_)),
    }
}
