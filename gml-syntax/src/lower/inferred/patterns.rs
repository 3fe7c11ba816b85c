//! What a pattern finds out about the result of an await.

use syn::{Expr, Lit, Pat};

use super::facts::{Cases, Layer, Outcome};
use super::names::{CONSUMING_ERRORS, Kind};

/// What is learnt in reading a pattern, beside its cases.
pub struct Reading<'a, 't> {
    outcome: &'a Outcome<'t>,
    /// The layers whose success and failure the pattern tells apart.
    pub tested: Vec<Layer>,
    pub bindings: Vec<(String, Layer)>,
}

/// The cases in which a pattern may match, and those that no later pattern has to think of.
#[derive(Clone, Copy)]
pub struct Matched {
    pub may: Cases,
    pub settles: Cases,
}

impl Matched {
    fn exactly(cases: Cases) -> Self {
        Matched { may: cases, settles: cases }
    }

    fn if_irrefutable(cases: Cases, inside: Option<&Pat>) -> Self {
        Matched {
            may: cases,
            settles: if inside.is_none_or(is_irrefutable) { cases } else { Cases::NONE },
        }
    }
}

impl<'a, 't> Reading<'a, 't> {
    pub fn new(outcome: &'a Outcome<'t>) -> Self {
        Reading { outcome, tested: Vec::new(), bindings: Vec::new() }
    }

    pub fn pattern(&mut self, pattern: &Pat, layer: Layer) -> Matched {
        let last = |path: &syn::Path| {
            path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default()
        };
        match pattern {
            Pat::Wild(_) | Pat::Rest(_) => Matched::exactly(layer.cases()),
            Pat::Paren(inner) => self.pattern(&inner.pat, layer),
            Pat::Reference(inner) => self.pattern(&inner.pat, layer),
            Pat::Ident(named) if is_variable(named) => {
                self.bindings.push((named.ident.to_string(), layer));
                let inner = named.subpat.as_ref().map(|(_, inner)| self.pattern(inner, layer));
                inner.unwrap_or(Matched::exactly(layer.cases()))
            }
            Pat::Or(alternatives) => {
                let each = alternatives.cases.iter().map(|case| self.pattern(case, layer));
                each.fold(Matched::exactly(Cases::NONE), |all, one| Matched {
                    may: all.may | one.may,
                    settles: all.settles | one.settles,
                })
            }
            Pat::Ident(named) => self.variant(&named.ident.to_string(), None, layer),
            Pat::Path(variant) => self.variant(&last(&variant.path), None, layer),
            Pat::TupleStruct(variant) => {
                self.variant(&last(&variant.path), variant.elems.first(), layer)
            }
            Pat::Struct(variant) => self.variant(&last(&variant.path), None, layer),
            Pat::Lit(literal) => match &literal.lit {
                Lit::Int(number) if number.base10_digits() == "0" => {
                    self.length(layer, Matched::exactly(Cases::EMPTY))
                }
                Lit::Bool(answer) if layer == Layer::Result => {
                    self.tested.push(layer);
                    let success = layer.success().0;
                    Matched::exactly(if answer.value { success } else { layer.cases() - success })
                }
                Lit::Int(_) => {
                    self.length(layer, Matched { may: Cases::FULL, settles: Cases::NONE })
                }
                _ => other_type(layer),
            },
            Pat::Range(range) => match range.start.as_deref() {
                Some(Expr::Lit(start)) if matches!(&start.lit, Lit::Int(n) if n.base10_digits() != "0") =>
                {
                    let settles = if range.end.is_none() { Cases::FULL } else { Cases::NONE };
                    self.length(layer, Matched { may: Cases::FULL, settles })
                }
                _ => Matched { may: layer.cases(), settles: Cases::NONE },
            },
            Pat::Slice(slice) if slice.elems.is_empty() => {
                self.length(layer, Matched::exactly(Cases::EMPTY))
            }
            _ if is_irrefutable(pattern) => Matched { settles: layer.cases(), ..other_type(layer) },
            _ => other_type(layer),
        }
    }

    /// A pattern for a number. For a source that is an item, and not a length.
    fn length(&mut self, layer: Layer, matched: Matched) -> Matched {
        if self.outcome.gives_items() || !matches!(layer, Layer::Result | Layer::Payload) {
            return other_type(layer);
        }
        self.tested.push(layer);
        Matched { settles: matched.settles | (layer.cases() - Layer::Payload.cases()), ..matched }
    }

    fn variant(&mut self, name: &str, inside: Option<&Pat>, layer: Layer) -> Matched {
        let (success, inner) = layer.success();
        let failure = layer.cases() - success;
        let matched = match (layer, name) {
            (Layer::Error, _) if CONSUMING_ERRORS.contains(&name) => {
                return Matched::exactly(Cases::CONSUMED);
            }
            // A channel that can lag has no third error.
            (Layer::Error, "Closed") if self.outcome.kind == Kind::Source => {
                return Matched::exactly(Cases::FAILED);
            }
            (Layer::Error, _) => return Matched { may: Cases::FAILED, settles: Cases::NONE },
            // `Some(Err(_))` has used up an item.
            (Layer::Result, "Some") if self.outcome.gives_items() => {
                Matched::if_irrefutable(success, inside)
            }
            (Layer::Timeout | Layer::Result, "Ok" | "Some") | (Layer::Payload, "Some") => {
                match inner.zip(inside) {
                    Some((inner, inside)) => self.pattern(inside, inner),
                    None => Matched::if_irrefutable(success, inside),
                }
            }
            (Layer::Result, "Err") => match inside {
                Some(inside) => self.pattern(inside, Layer::Error),
                None => Matched::exactly(failure),
            },
            (Layer::Result, "None") => Matched { may: Cases::FAILED, settles: failure },
            (Layer::Timeout, "Err" | "None") | (Layer::Payload, "None") => {
                Matched::exactly(failure)
            }
            _ => return other_type(layer),
        };
        self.tested.push(layer);
        matched
    }
}

/// A pattern of a type that is no `Option`, `Result` or number shows that this layer cannot fail.
fn other_type(layer: Layer) -> Matched {
    match layer {
        Layer::Error => Matched { may: layer.cases(), settles: Cases::NONE },
        _ => Matched { may: Cases::FULL, settles: layer.cases() - Cases::FULL },
    }
}

fn is_variable(named: &syn::PatIdent) -> bool {
    !named.ident.to_string().starts_with(char::is_uppercase)
}

fn is_irrefutable(pattern: &Pat) -> bool {
    match pattern {
        Pat::Wild(_) | Pat::Rest(_) => true,
        Pat::Ident(named) => is_variable(named) && named.subpat.is_none(),
        Pat::Paren(inner) => is_irrefutable(&inner.pat),
        Pat::Reference(inner) => is_irrefutable(&inner.pat),
        Pat::Tuple(tuple) => tuple.elems.iter().all(is_irrefutable),
        Pat::Struct(fields) => {
            fields.path.segments.len() == 1
                && fields.fields.iter().all(|field| is_irrefutable(&field.pat))
        }
        _ => false,
    }
}
