//! The loops inside a lap. Each is examined by itself too, so here it only has to be got through.

use gml_syntax::known::Kind;

use super::machine::{Machine, Run, Stop};
use super::value::{Value, mix};
use crate::index::Target;
use crate::tree::*;

/// After two laps, an inner loop has nothing new to show.
const LAPS: usize = 2;

impl Machine<'_, '_> {
    pub fn inner_loop(&mut self, at: ExprId, looped: &Loop) -> Run {
        if self.parses_empty_buffer(looped) {
            return Ok(self.fresh(at).tainted_if(true));
        }
        let outer = self.context;
        let result = match &looped.head {
            Head::For(pattern, items) => self.for_loop(at, pattern, *items, looped),
            Head::While(condition) => self.until_it_ends(at, Some(*condition), looped),
            Head::Loop => self.until_it_ends(at, None, looped),
        };
        self.context = outer;
        match result {
            Err(Stop::Break(label, value)) if label == looped.label => Ok(value),
            other => other,
        }
    }

    /// Runs once, unless there is known to be nothing to run on: to guess that would skip its waits.
    fn for_loop(&mut self, at: ExprId, pattern: &Pattern, items: ExprId, looped: &Loop) -> Run {
        let is_endless = matches!(self.function()[items], Expr::Range(_, None));
        let items = self.eval(items)?;
        let items = self.operand_of(items);
        if items.value.as_literal() == Some(Literal::Empty) {
            return Ok(Value::UNIT);
        }
        if items.is_mutable {
            self.touch(at, &items);
        }
        self.state.effects.works = true;
        self.bind(pattern, self.fresh(at).tainted_if(items.value.is_from_cause))?;
        self.inner_lap(looped)?;
        if is_endless { Err(Stop::Waits) } else { Ok(Value::UNIT) }
    }

    fn until_it_ends(&mut self, at: ExprId, condition: Option<ExprId>, looped: &Loop) -> Run {
        for lap in 0..LAPS {
            self.context = mix((self.site(at), lap));
            if !condition.map_or(Ok(true), |it| self.condition(it))? {
                return Ok(Value::UNIT);
            }
            self.inner_lap(looped)?;
        }
        Err(Stop::Impossible)
    }

    fn inner_lap(&mut self, looped: &Loop) -> Run<()> {
        match self.eval(looped.body) {
            Err(Stop::Continue(label)) if label == looped.label => Ok(()),
            other => other.map(drop),
        }
    }

    /// Whether this loop works on the buffer that a read has just added nothing to. It does nothing then.
    fn parses_empty_buffer(&self, looped: &Loop) -> bool {
        let Some(buffer) = self.met().and_then(|met| met.buffer.as_ref()) else { return false };
        let code = || self.function().running(looped.first, looped.body);
        let reads = |(at, expr): (ExprId, &Expr)| {
            matches!(expr, Expr::Call(_))
                && matches!(
                    self.index.callee(self.function_id(), at).target,
                    Target::Known(Kind::Read(_))
                )
        };
        code()
            .any(|(_, expr)| matches!(expr, Expr::Local(local) if self.slot(*local) == buffer.slot))
            && !code().any(reads)
    }
}
