//! The cases of a call in which its result matches a pattern.

use super::Inference;
use super::futures::Kind;
use super::outcomes::{Cases, Layer, Outcome};
use super::patterns::{Bindings, is_irrefutable, variant_of};
use super::values::Value;
use crate::known::CONSUMING_ERRORS;
use syn::{Expr, Lit, Pat};

/// The cases in which a pattern may match, and those that no later pattern has to think of.
#[derive(Clone, Copy)]
pub(super) struct Matched {
    may: Cases,
    settles: Cases,
}

impl Matched {
    fn exactly(cases: Cases) -> Self {
        Matched { may: cases, settles: cases }
    }

    fn perhaps(cases: Cases) -> Self {
        Matched { may: cases, settles: Cases::NONE }
    }

    fn if_irrefutable(cases: Cases, inside: Option<&Pat>) -> Self {
        if inside.is_none_or(is_irrefutable) {
            Matched::exactly(cases)
        } else {
            Matched::perhaps(cases)
        }
    }

    pub(super) fn as_test<'t>(self, of: Outcome) -> Value<'t> {
        Value::Test { of, holds: self.may, fails: of.layer.cases() - self.settles }
    }
}

/// A pattern of a type that is no `Option`, `Result` or number shows that this layer cannot fail.
fn other_type(layer: Layer) -> Matched {
    match layer {
        Layer::Error => Matched::perhaps(layer.cases()),
        _ => Matched { may: Cases::FULL, settles: layer.cases() - Cases::FULL },
    }
}

impl<'t> Inference<'t> {
    /// Whether an outcome is this variant of `Option` or `Result`.
    pub(super) fn has_variant(&mut self, of: Outcome, name: &str) -> Value<'t> {
        self.cases_of_variant(name, None, of, of.layer, &mut Vec::new()).as_test(of)
    }

    /// The cases in which this layer of an outcome matches a pattern.
    pub(super) fn cases_of(
        &mut self,
        pattern: &Pat,
        of: Outcome,
        layer: Layer,
        bindings: &mut Bindings<'t>,
    ) -> Matched {
        if let Some((name, fields)) = variant_of(pattern) {
            // The only other error of a channel that can lag is `RecvError::Closed`.
            let is_channels = matches!(pattern, Pat::Path(path) if path.path.segments.iter().any(|each| each.ident == "RecvError"));
            if layer == Layer::Error
                && name == "Closed"
                && (is_channels || self.callee(of).kind == Kind::Source)
            {
                return Matched::exactly(Cases::FAILED);
            }
            return self.cases_of_variant(&name, fields.first().copied(), of, layer, bindings);
        }
        match pattern {
            Pat::Wild(_) | Pat::Rest(_) => Matched::exactly(layer.cases()),
            Pat::Paren(syn::PatParen { pat, .. })
            | Pat::Reference(syn::PatReference { pat, .. }) => {
                self.cases_of(pat, of, layer, bindings)
            }
            Pat::Ident(named) => {
                // A part is new where it is bound, which `Inference::store` puts right.
                let depth = if layer == of.layer { of.depth } else { usize::MAX };
                bindings.push((
                    named.ident.to_string(),
                    Value::Outcome(Outcome { depth, ..of.at(layer) }),
                ));
                let inner = named
                    .subpat
                    .as_ref()
                    .map(|(_, inner)| self.cases_of(inner, of, layer, bindings));
                inner.unwrap_or(Matched::exactly(layer.cases()))
            }
            Pat::Or(any) => {
                let each = any.cases.iter().map(|case| self.cases_of(case, of, layer, bindings));
                each.fold(Matched::exactly(Cases::NONE), |all, one| Matched {
                    may: all.may | one.may,
                    settles: all.settles | one.settles,
                })
            }
            Pat::Lit(literal) => match &literal.lit {
                Lit::Int(number) if number.base10_digits() == "0" => {
                    self.length(of, layer, Matched::exactly(Cases::EMPTY))
                }
                Lit::Int(_) => self.length(of, layer, Matched::perhaps(Cases::FULL)),
                Lit::Bool(answer) if layer == Layer::Result => {
                    self.mark_tested(of, layer);
                    self.attempts[of.attempt].gives_bool = true;
                    let success = layer.success().0;
                    Matched::exactly(if answer.value { success } else { layer.cases() - success })
                }
                _ => other_type(layer),
            },
            Pat::Range(range) => match range.start.as_deref() {
                Some(Expr::Lit(start)) if matches!(&start.lit, Lit::Int(n) if n.base10_digits() != "0") =>
                {
                    let settles = if range.end.is_none() { Cases::FULL } else { Cases::NONE };
                    self.length(of, layer, Matched { may: Cases::FULL, settles })
                }
                _ => Matched::perhaps(layer.cases()),
            },
            Pat::Slice(slice) if slice.elems.is_empty() => {
                self.length(of, layer, Matched::exactly(Cases::EMPTY))
            }
            _ if is_irrefutable(pattern) => Matched { settles: layer.cases(), ..other_type(layer) },
            _ => other_type(layer),
        }
    }

    /// A pattern for a number. For a source that is an item, and not a length.
    fn length(&mut self, of: Outcome, layer: Layer, matched: Matched) -> Matched {
        if self.callee(of).gives_items() || !matches!(layer, Layer::Result | Layer::Payload) {
            return other_type(layer);
        }
        self.mark_tested(of, layer);
        Matched { settles: matched.settles | (layer.cases() - Layer::Payload.cases()), ..matched }
    }

    fn cases_of_variant(
        &mut self,
        name: &str,
        inside: Option<&Pat>,
        of: Outcome,
        layer: Layer,
        bindings: &mut Bindings<'t>,
    ) -> Matched {
        let (success, inner) = layer.success();
        let failure = layer.cases() - success;
        let matched = match (layer, name) {
            (Layer::Error, _) if CONSUMING_ERRORS.contains(&name) => {
                return Matched::exactly(Cases::CONSUMED);
            }
            (Layer::Error, _) => return Matched::perhaps(Cases::FAILED),
            // `Some(Err(_))` has used up an item.
            (Layer::Result, "Some") if self.callee(of).gives_items() => {
                // Where the end is inside an `Ok`, the two layers have been made one, as by `transpose`.
                let may = if self.callee(of).ends_inside() { Cases::FULL } else { success };
                Matched { may, ..Matched::if_irrefutable(success, inside) }
            }
            (Layer::Timeout | Layer::Result, "Ok" | "Some") | (Layer::Payload, "Some") => {
                match inner.zip(inside) {
                    Some((inner, inside)) => self.cases_of(inside, of, inner, bindings),
                    None => Matched::if_irrefutable(success, inside),
                }
            }
            (Layer::Result, "Err") => inside.map_or(Matched::exactly(failure), |inside| {
                self.cases_of(inside, of, Layer::Error, bindings)
            }),
            (Layer::Result, "None") => Matched { may: Cases::FAILED, settles: failure },
            (Layer::Timeout, "Err" | "None") | (Layer::Payload, "None") => {
                Matched::exactly(failure)
            }
            _ => return other_type(layer),
        };
        self.mark_tested(of, layer);
        self.attempts[of.attempt].gives_result |=
            layer == Layer::Result && matches!(name, "Ok" | "Err");
        matched
    }
}
