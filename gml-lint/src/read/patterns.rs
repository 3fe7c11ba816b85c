//! Patterns, and the variables that they declare.

use proc_macro2::Span;
use syn::{Pat, RangeLimits};

use super::body::BodyReader;
use super::expressions::literal;
use super::types::is_mutable_reference;
use super::{bytes, last_name, name};
use crate::tree::*;
use crate::words;

/// What a pattern is matched with, for its variables to remember.
#[derive(Clone, Default)]
pub struct Source {
    pub declared: Option<Type>,
    pub value: Option<ExprId>,
    pub steps: Vec<(Name, Name)>,
    pub is_mutable_reference: bool,
    /// In an alternative after the first: the first variable of the whole `|` pattern.
    pub alternatives_from: Option<LocalId>,
}

impl BodyReader<'_> {
    pub fn source(&self, value: ExprId) -> Source {
        let is_mutable_reference = match &self.exprs[value.0 as usize] {
            Expr::Borrow { is_mutable, .. } => *is_mutable,
            Expr::Local(local) => self.locals[local.0 as usize].is_mutable_reference,
            Expr::Call(call) => call.name.ends_with("_mut") || call.name == "project",
            _ => false,
        };
        Source { value: Some(value), is_mutable_reference, ..Source::default() }
    }

    /// Reads a value that is matched. A `ref mut` in a pattern borrows it.
    pub fn scrutinee<'p>(
        &mut self,
        value: &syn::Expr,
        patterns: impl IntoIterator<Item = &'p Pat>,
    ) -> ExprId {
        let place = self.expr(value);
        match patterns.into_iter().any(has_ref_mut) {
            true => self.push(Expr::Borrow { place, is_mutable: true }),
            false => place,
        }
    }

    pub fn declare(&mut self, name: Name, is_mutable: bool, source: &Source) -> LocalId {
        if let Some(first) = source.alternatives_from
            && let Some(same) = self.variable(name).filter(|local| *local >= first)
        {
            return same;
        }
        let (id, here) = (self.next_local(), self.next_expr());
        self.locals.push(Local {
            name,
            is_mutable,
            is_mutable_reference: source.is_mutable_reference,
            is_assigned_later: false,
            is_awaited: false,
            origin: Origin {
                declared: source.declared.clone().map(Box::new),
                value: source.value,
                steps: source.steps[..].into(),
            },
            scope: here..here,
        });
        self.visible.push(id);
        id
    }

    pub fn typed_pattern(&mut self, typed: &syn::PatType, mut source: Source) -> Pattern {
        source.declared = Some(self.items.context.bounds.read(&typed.ty));
        source.is_mutable_reference |= is_mutable_reference(&typed.ty);
        self.pattern(&typed.pat, source)
    }

    pub fn pattern(&mut self, pattern: &Pat, mut source: Source) -> Pattern {
        match pattern {
            Pat::Wild(_) | Pat::Rest(_) => Pattern::Any,
            Pat::Ident(it) if words::is_capitalised(&name(&it.ident)) => {
                Pattern::Variant(name(&it.ident), Box::new([]))
            }
            Pat::Ident(it) => {
                let local = self.declare(name(&it.ident), it.mutability.is_some(), &source);
                Pattern::Bind(
                    local,
                    it.subpat.as_ref().map(|(_, it)| Box::new(self.pattern(it, source))),
                )
            }
            Pat::Type(typed) => self.typed_pattern(typed, source),
            Pat::Paren(inner) => self.pattern(&inner.pat, source),
            Pat::Reference(inner) => self.pattern(&inner.pat, source),
            Pat::Lit(it) => Pattern::Literal(literal(&it.lit)),
            Pat::Range(range) => integers(range).unwrap_or(Pattern::Other(Box::new([]))),
            Pat::Path(it) => Pattern::Variant(last_name(&it.path), Box::new([])),
            Pat::Tuple(it) => self.positional(TUPLE.into(), it.elems.iter(), &source),
            Pat::TupleStruct(it) => self.positional(last_name(&it.path), it.elems.iter(), &source),
            Pat::Struct(it) => {
                let fields = it.fields.iter().map(|field| (member(&field.member), &*field.pat));
                self.fields(last_name(&it.path), fields, &source)
            }
            Pat::Or(it) => {
                source.alternatives_from.get_or_insert(self.next_local());
                Pattern::Or(
                    it.cases.iter().map(|case| self.pattern(case, source.clone())).collect(),
                )
            }
            Pat::Slice(it) => Pattern::Other(
                it.elems.iter().map(|it| self.pattern(it, Source::default())).collect(),
            ),
            _ => Pattern::Other(Box::new([])),
        }
    }

    fn positional<'p>(
        &mut self,
        variant: Name,
        parts: impl Iterator<Item = &'p Pat>,
        source: &Source,
    ) -> Pattern {
        // After a `..` the positions are not known, so those fields get names that no value has.
        let mut offset = 0;
        let fields = parts.enumerate().map(|(index, part)| {
            offset += if matches!(part, Pat::Rest(_)) { 100 } else { 0 };
            (position(index + offset), part)
        });
        self.fields(variant, fields, source)
    }

    fn fields<'p>(
        &mut self,
        variant: Name,
        fields: impl Iterator<Item = (Name, &'p Pat)>,
        source: &Source,
    ) -> Pattern {
        let fields = fields.map(|(field, pattern)| {
            let mut source = source.clone();
            source.steps.push((variant, field));
            (field, self.pattern(pattern, source))
        });
        Pattern::Variant(variant, fields.collect())
    }
}

pub fn member(member: &syn::Member) -> Name {
    match member {
        syn::Member::Named(ident) => name(ident),
        syn::Member::Unnamed(index) => position(index.index as usize),
    }
}

fn integers(range: &syn::PatRange) -> Option<Pattern> {
    let bound = |bound: &Option<Box<syn::Expr>>, open| match bound.as_deref() {
        None => Some(open),
        Some(syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(it), .. })) => it.base10_parse().ok(),
        Some(_) => None,
    };
    let is_half_open = matches!(range.limits, RangeLimits::HalfOpen(_)) && range.end.is_some();
    let end = bound(&range.end, i64::MAX)?.saturating_sub(i64::from(is_half_open));
    Some(Pattern::Range(bound(&range.start, i64::MIN)?, end))
}

fn has_ref_mut(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(it) => it.by_ref.is_some() && it.mutability.is_some(),
        Pat::Guard(it) => has_ref_mut(&it.pat),
        Pat::Tuple(it) => it.elems.iter().any(has_ref_mut),
        Pat::TupleStruct(it) => it.elems.iter().any(has_ref_mut),
        Pat::Struct(it) => it.fields.iter().any(|field| has_ref_mut(&field.pat)),
        Pat::Or(it) => it.cases.iter().any(has_ref_mut),
        _ => false,
    }
}

/// The bytes of a pattern, or of its first alternative. `fallback` stands for the rare kinds.
pub fn extent(pattern: &Pat, fallback: Span) -> Bytes {
    let start = |path: &syn::Path| path.segments.first().map_or(fallback, |it| it.ident.span());
    let (first, last) = match pattern {
        Pat::Guard(it) => return extent(&it.pat, fallback),
        Pat::Reference(it) => return extent(&it.pat, fallback),
        Pat::Or(it) if !it.cases.is_empty() => return extent(&it.cases[0], fallback),
        Pat::Wild(it) => (it.underscore_token.span, it.underscore_token.span),
        Pat::Ident(it) => (it.ident.span(), it.ident.span()),
        Pat::Lit(it) => (it.lit.span(), it.lit.span()),
        Pat::Path(it) => {
            (start(&it.path), it.path.segments.last().map_or(fallback, |it| it.ident.span()))
        }
        Pat::Tuple(it) => (it.paren_token.span.open(), it.paren_token.span.close()),
        Pat::TupleStruct(it) => (start(&it.path), it.paren_token.span.close()),
        Pat::Struct(it) => (start(&it.path), it.brace_token.span.close()),
        _ => (fallback, fallback),
    };
    Bytes { start: bytes(first).start, end: bytes(last).end }
}
