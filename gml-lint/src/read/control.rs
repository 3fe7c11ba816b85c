//! Branches, loops and closures.

use proc_macro2::Span;
use syn::{Attribute, Pat};

use super::body::BodyReader;
use super::patterns::{Source, extent};
use super::{bytes, has_attribute};
use crate::tree::*;

impl BodyReader<'_> {
    pub fn conditional(&mut self, written: &syn::ExprIf) -> Expr {
        let (condition, then) = self.scoped(|reader| {
            (reader.expr(&written.cond), reader.block(&written.then_branch.stmts, None))
        });
        let otherwise =
            written.else_branch.as_ref().map(|(word, it)| (self.expr(it), bytes(word.span)));
        Expr::If(Box::new(If { condition, then, otherwise, at: bytes(written.if_token.span) }))
    }

    pub fn mark_matched(&mut self, value: ExprId) {
        if let Expr::Call(call) = &mut self.exprs[value.0 as usize] {
            call.is_matched = true;
        }
    }

    pub fn cases(&mut self, written: &syn::ExprMatch) -> Expr {
        let value = self.scrutinee(&written.expr, written.arms.iter().map(|arm| &arm.pat));
        self.mark_matched(value);
        let mut arms = Vec::new();
        for arm in &written.arms {
            if self.items.context.setting.enables(&arm.attrs) {
                let at = Some(extent(&arm.pat, arm.fat_arrow_token.spans[0]));
                arms.push(
                    self.arm(&arm.pat, self.source(value), at, |reader| reader.expr(&arm.body)),
                );
            } else {
                self.under(&arm.attrs, |reader| reader.expr(&arm.body));
            }
        }
        Expr::Match(value, arms.into())
    }

    pub fn arm(
        &mut self,
        pattern: &Pat,
        source: Source,
        at: Option<Bytes>,
        body: impl FnOnce(&mut Self) -> ExprId,
    ) -> Arm {
        self.scoped(|reader| {
            let (pattern, guard) = match pattern {
                Pat::Guard(guarded) => (&*guarded.pat, Some(&*guarded.guard)),
                plain => (plain, None),
            };
            let (first, pattern) = (reader.next_expr(), reader.pattern(pattern, source));
            let guard = guard.map(|guard| reader.expr(guard));
            Arm { pattern, guard, body: body(reader), first, at }
        })
    }

    pub fn looped(
        &mut self,
        attributes: &[Attribute],
        written_label: &Option<syn::Label>,
        keyword: Span,
        body: &syn::Block,
        head: impl FnOnce(&mut Self) -> Head,
    ) -> Expr {
        let (first, first_local) = (self.next_expr(), self.next_local());
        let (label, head, body) = self.as_target(written_label.as_ref(), true, |reader, label| {
            reader.scoped(|reader| (label, head(reader), reader.block(&body.stmts, None)))
        });
        Expr::Loop(Box::new(Loop {
            label,
            head,
            body,
            first,
            first_local,
            is_in_async: self.is_in_async,
            is_accepted: self.is_total || has_attribute(attributes, "total"),
            keyword: bytes(keyword),
            start: bytes(written_label.as_ref().map_or(keyword, |it| it.name.apostrophe)).start,
        }))
    }

    pub fn closure<'p>(
        &mut self,
        attributes: &[Attribute],
        parameters: impl IntoIterator<Item = &'p Pat>,
        is_async: bool,
        is_move: bool,
        body: impl FnOnce(&mut Self) -> ExprId,
    ) -> Expr {
        let (first, first_local) = (self.next_expr(), self.next_local());
        let outer = (self.is_in_async, self.is_total);
        self.is_in_async = is_async;
        self.is_total |= has_attribute(attributes, "total");
        let (parameters, body) = self.scoped(|reader| {
            let parameters = parameters.into_iter().map(|it| reader.pattern(it, Source::default()));
            (parameters.collect(), body(reader))
        });
        (self.is_in_async, self.is_total) = outer;
        let runs_elsewhere = is_async;
        Expr::Closure(Box::new(Closure {
            parameters,
            body,
            first,
            first_local,
            is_async,
            is_move,
            runs_elsewhere,
        }))
    }
}
