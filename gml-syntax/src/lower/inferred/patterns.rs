//! A pattern as a condition on a value, and what it binds.

use syn::{Expr, Lit, Pat};

use super::Inference;
use super::conditions::{Split, Subject};
use super::state::Property;
use super::values::{Value, is_same_variant, is_variant_name};
use crate::flow::Flows;
use crate::rust;
use crate::syntax::Node;
use crate::tokens::{Token, trees};

pub type Bindings<'t> = Vec<(String, Value<'t>)>;

impl<'t> Inference<'t> {
    /// Tests a subject by a pattern.
    pub fn match_pattern(&mut self, subject: Subject<'t>, tokens: &[Token]) -> Split<'t> {
        // syn is slow, and most patterns are matched against nothing that is known.
        let says_something = |value: &Value| match value {
            Value::Unknown => false,
            Value::Place(_) => tokens
                .first()
                .is_some_and(|first| matches!(first.text(), "Some" | "None" | "true" | "false")),
            _ => true,
        };
        let is_needed = subject.0.iter().any(|each| says_something(&each.value));
        let pattern = is_needed.then(|| rust::pattern(trees(tokens))).flatten();
        let (mut conditions, mut all_bindings) = (Vec::new(), Vec::new());
        for each in &subject.0 {
            let mut bindings = Vec::new();
            let condition =
                pattern.as_ref().map(|pattern| self.condition(pattern, &each.value, &mut bindings));
            conditions.push(condition.unwrap_or_default());
            all_bindings.push(bindings);
        }
        Split { bindings: all_bindings, ..self.split_by(subject, &conditions) }
    }

    /// `matches!(value, pattern)`
    pub fn matches(
        &mut self,
        value: Value<'t>,
        tokens: &[Token],
        out: &mut Flows<'t>,
    ) -> Value<'t> {
        let Some(pattern) = rust::pattern(trees(tokens)) else { return Value::Unknown };
        self.for_each(value, out, &mut |this, value, _, _| {
            this.condition(&pattern, &value, &mut Vec::new())
        })
    }

    /// Declares the variables of a pattern that has been matched. Their scope is `deeper` branches further in.
    pub fn bind_pattern(&mut self, pattern: &'t [Token], split: &Split<'t>, deeper: usize) {
        let mut bound = Bindings::new();
        for (name, _) in split.bindings.iter().flatten() {
            if bound.iter().all(|(earlier, _)| earlier != name) {
                let values = split.bindings.iter().map(|bindings| value_for(name, bindings));
                bound.push((name.clone(), self.gather(&split.yes, values.collect())));
            }
        }
        self.depth += deeper;
        self.declare_all(pattern, &mut |name| value_for(name, &bound));
        self.depth -= deeper;
    }

    /// The same, for a pattern that is matched against this code.
    pub fn bind_pattern_to(
        &mut self,
        pattern: &'t [Token],
        split: &Split<'t>,
        deeper: usize,
        code: &[Node<'t>],
    ) {
        let first = self.variables.len();
        self.bind_pattern(pattern, split, deeper);
        self.note_origins(first, code);
    }

    /// Whether `value` matches `pattern`.
    fn condition(
        &mut self,
        pattern: &Pat,
        value: &Value<'t>,
        bindings: &mut Bindings<'t>,
    ) -> Value<'t> {
        let measured = if let Value::Length(measured) = value { measured } else { value };
        match (pattern, measured) {
            (_, Value::Outcome(of)) => self.cases_of(pattern, *of, of.layer, bindings).as_test(*of),
            (_, Value::LockOrResult(of)) if is_of_result(pattern) => {
                self.cases_of(pattern, *of, of.layer, bindings).as_test(*of)
            }
            (_, Value::OneOf(all)) => {
                let (mut conditions, mut each) = (Vec::new(), Vec::new());
                for (then, value) in all {
                    let mut bindings = Vec::new();
                    conditions.push((then.clone(), self.condition(pattern, value, &mut bindings)));
                    each.push(bindings);
                }
                for (name, _) in each.iter().flatten() {
                    let values = all
                        .iter()
                        .zip(&each)
                        .map(|((then, _), each)| (then.clone(), value_for(name, each)));
                    if bindings.iter().all(|(earlier, _)| earlier != name) {
                        bindings.push((name.clone(), self.one_of(values.collect())));
                    }
                }
                Value::OneOf(conditions)
            }

            (
                Pat::Paren(syn::PatParen { pat, .. })
                | Pat::Reference(syn::PatReference { pat, .. }),
                _,
            ) => self.condition(pat, value, bindings),
            (Pat::Ident(named), _) if is_variable(named) => {
                bindings.push((named.ident.to_string(), value.clone().indirect()));
                named
                    .subpat
                    .as_ref()
                    .map_or(Value::Bool(true), |(_, inner)| self.condition(inner, value, bindings))
            }
            (Pat::Or(any), _) => {
                // Which of them binds a variable is not known.
                let fails = any
                    .cases
                    .iter()
                    .map(|case| self.condition(case, value, &mut Vec::new()).negated());
                Value::All(fails.collect()).negated()
            }
            (Pat::Tuple(tuple), Value::Tuple(_)) => {
                self.fields(&Vec::from_iter(&tuple.elems), value, bindings)
            }
            (Pat::Range(range), Value::Number(number)) if range.end.is_none() => {
                match range.start.as_deref() {
                    Some(Expr::Lit(syn::ExprLit { lit: Lit::Int(start), .. })) => start
                        .base10_parse()
                        .map_or(Value::Unknown, |start: u128| Value::Bool(start <= *number)),
                    _ => Value::Unknown,
                }
            }
            (Pat::Lit(literal), _) => match (&literal.lit, value) {
                (Lit::Int(number), Value::Number(value)) => number
                    .base10_parse()
                    .map_or(Value::Unknown, |number: u128| Value::Bool(number == *value)),
                (Lit::Bool(wanted), _) if wanted.value => self.as_condition(value.clone()),
                (Lit::Bool(_), _) => self.as_condition(value.clone()).negated(),
                _ => Value::Unknown,
            },
            _ => match (variant_of(pattern), value) {
                (Some((name, _)), _) if !is_variant_name(&name) => Value::Unknown,
                (Some((name, _)), Value::Variant(other, _)) if !is_same_variant(&name, other) => {
                    Value::Bool(false)
                }
                (Some(_), Value::Variant(..))
                    if matches!(pattern, Pat::Struct(_)) && !is_irrefutable(pattern) =>
                {
                    Value::Unknown
                }
                (Some((_, fields)), Value::Variant(_, value)) => match fields[..] {
                    [field] => self.condition(field, value, bindings),
                    _ => self.fields(&fields, value, bindings),
                },
                (Some((name, fields)), Value::Place(place))
                    if (name == "Some" || name == "None")
                        && fields.iter().all(|field| is_irrefutable(field)) =>
                {
                    let is_set = Value::Has(place.clone(), Property::Set);
                    if name == "None" { is_set.negated() } else { is_set }
                }
                _ if is_irrefutable(pattern) && !matches!(pattern, Pat::Struct(_)) => {
                    Value::Bool(true)
                }
                _ => Value::Unknown,
            },
        }
    }

    /// Whether the fields of a tuple or a variant match these patterns, of which one may be `..`.
    fn fields(
        &mut self,
        patterns: &[&Pat],
        value: &Value<'t>,
        bindings: &mut Bindings<'t>,
    ) -> Value<'t> {
        let fields = if let Value::Tuple(fields) = value { &fields[..] } else { &[] };
        let rest = patterns.iter().position(|pattern| matches!(pattern, Pat::Rest(_)));
        let mut conditions = Vec::new();
        for (index, pattern) in
            patterns.iter().enumerate().filter(|&(index, _)| Some(index) != rest)
        {
            let is_after_rest = rest.is_some_and(|rest| index > rest);
            let index = if is_after_rest {
                (fields.len() + index).checked_sub(patterns.len())
            } else {
                Some(index)
            };
            let field = index.and_then(|index| fields.get(index)).unwrap_or(&Value::Unknown);
            conditions.push(self.condition(pattern, field, bindings));
        }
        Value::All(conditions)
    }
}

fn value_for<'t>(name: &str, bindings: &Bindings<'t>) -> Value<'t> {
    bindings
        .iter()
        .find(|(bound, _)| bound == name)
        .map(|(_, value)| value.clone())
        .unwrap_or_default()
}

/// The last name of a pattern that is a variant, a struct or a constant, and its unnamed fields.
pub(super) fn variant_of(pattern: &Pat) -> Option<(String, Vec<&Pat>)> {
    let (path, fields) = match pattern {
        Pat::Ident(named) if !is_variable(named) => {
            return Some((named.ident.to_string(), Vec::new()));
        }
        Pat::Path(variant) => (&variant.path, Vec::new()),
        Pat::Struct(variant) => (&variant.path, Vec::new()),
        Pat::TupleStruct(variant) => (&variant.path, Vec::from_iter(&variant.elems)),
        _ => return None,
    };
    Some((path.segments.last()?.ident.to_string(), fields))
}

fn is_of_result(pattern: &Pat) -> bool {
    match pattern {
        Pat::Or(any) => any.cases.iter().any(is_of_result),
        _ => variant_of(pattern).is_some_and(|(name, _)| name == "Ok" || name == "Err"),
    }
}

fn is_variable(named: &syn::PatIdent) -> bool {
    !named.ident.to_string().starts_with(char::is_uppercase)
}

pub(super) fn is_irrefutable(pattern: &Pat) -> bool {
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
