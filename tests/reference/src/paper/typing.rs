//! The typing rules of fig:lang.full and fig:expo, which are strict mode's specification.

use std::rc::Rc;

use super::{Arm, Body, Exception, Name, Route, Tag, Term, Type, Value};

/// The program has no type, even with guardedness set aside.
#[derive(Debug, PartialEq, Eq)]
pub struct IllTyped(pub String);

/// Whether the paper's rules allow every raise of one body. Its lambdas are judged apart.
#[derive(Debug)]
pub struct Judgement<'a> {
    pub body: &'a Body,
    pub is_guarded: bool,
}

/// Judges a closed program and each lambda in it. The program itself comes last.
pub fn judge(program: &Body) -> Result<Vec<Judgement<'_>>, IllTyped> {
    let mut checker = Checker { judgements: Vec::new(), is_guarded: true };
    checker.body(&[], program)?;
    Ok(checker.judgements)
}

type Variables = [(Name, Type)];

struct Checker<'a> {
    judgements: Vec<Judgement<'a>>,
    /// Of the body being checked.
    is_guarded: bool,
}

impl<'a> Checker<'a> {
    fn body(&mut self, gamma: &Variables, body: &'a Body) -> Result<(), IllTyped> {
        let outer = std::mem::replace(&mut self.is_guarded, true);
        self.term(&body.raises, gamma, &body.term, &body.result)?;
        let is_guarded = std::mem::replace(&mut self.is_guarded, outer);
        self.judgements.push(Judgement { body, is_guarded });
        Ok(())
    }

    /// Γ ⊢ v : A
    fn value(&mut self, gamma: &Variables, value: &'a Value) -> Result<Type, IllTyped> {
        Ok(match value {
            Value::Variable(name) => match gamma.iter().rfind(|entry| entry.0 == *name) {
                Some((_, found)) => found.clone(),
                None => return Err(IllTyped(format!("no variable {name}"))),
            },
            Value::Unit => Type::Unit,
            Value::Zero => Type::Nat,
            Value::Succ(inner) => {
                self.value_has(gamma, inner, &Type::Nat)?;
                Type::Nat
            }
            Value::Inl(inner, right) => Type::sum(self.value(gamma, inner)?, right.clone()),
            Value::Inr(left, inner) => Type::sum(left.clone(), self.value(gamma, inner)?),
            Value::Pair(left, right) => {
                Type::product(self.value(gamma, left)?, self.value(gamma, right)?)
            }
            Value::Lambda(lambda) => {
                let gamma = extended(gamma, (lambda.parameter, lambda.argument.clone()));
                self.body(&gamma, &lambda.body)?;
                Type::Function(Rc::new(lambda.signature()))
            }
        })
    }

    fn value_has(
        &mut self,
        gamma: &Variables,
        value: &'a Value,
        expected: &Type,
    ) -> Result<(), IllTyped> {
        same(&self.value(gamma, value)?, expected)
    }

    /// Δ | Γ ⊢ p : A
    fn term(
        &mut self,
        delta: &[Exception],
        gamma: &Variables,
        term: &'a Term,
        result: &Type,
    ) -> Result<(), IllTyped> {
        match term {
            Term::Ret(value) => self.value_has(gamma, value, result),
            Term::Do { first, bound, rest } => {
                self.term(delta, gamma, first, bound)?;
                self.arm(delta, gamma, rest, bound, result)
            }
            Term::Case { scrutinee, left, right } => {
                let Type::Sum(a, b) = self.value(gamma, scrutinee)? else {
                    return Err(IllTyped("case needs a sum".into()));
                };
                self.arm(delta, gamma, left, &a, result)?;
                self.arm(delta, gamma, right, &b, result)
            }
            Term::Split { pair, names, rest } => {
                let Type::Product(a, b) = self.value(gamma, pair)? else {
                    return Err(IllTyped("case needs a product".into()));
                };
                let bound = [(names.0, (*a).clone()), (names.1, (*b).clone())];
                self.term(delta, &[gamma, &bound].concat(), rest, result)
            }
            Term::Init(value) => self.value_has(gamma, value, &Type::Empty),
            Term::Gcase { operation, argument, left, right, .. } => {
                let (plain, guarded) = operation.exits();
                self.value_has(gamma, argument, &Type::Nat)?;
                self.arm(delta, gamma, left, &plain, result)?;
                // Any Δ' with |Δ'| = |Δ| will do, and this one allows the most.
                let untag = |e: &Exception| Exception { tag: Tag::Unguarded, ..e.clone() };
                let relaxed: Vec<_> = delta.iter().map(untag).collect();
                self.arm(&relaxed, gamma, right, &guarded, result)
            }
            Term::Raise(name, payload) => {
                let exception = find(delta, name)?;
                self.is_guarded &= exception.tag == Tag::Unguarded;
                self.value_has(gamma, payload, &exception.payload)
            }
            Term::Handle { payload, body, handler } => {
                let exception =
                    Exception { name: handler.name, payload: payload.clone(), tag: Tag::Unguarded };
                self.term(&extended(delta, exception), gamma, body, result)?;
                self.arm(delta, gamma, handler, payload, result)
            }
            Term::HandleIt { payload, start, lap } => {
                let exception =
                    Exception { name: lap.name, payload: payload.clone(), tag: Tag::Guarded };
                self.value_has(gamma, start, payload)?;
                self.arm(&extended(delta, exception), gamma, lap, payload, result)
            }
            Term::Apply { function, argument, routes } => {
                let Type::Function(signature) = self.value(gamma, function)? else {
                    return Err(IllTyped("application needs a function".into()));
                };
                self.value_has(gamma, argument, &signature.argument)?;
                self.routes(delta, routes, &signature.raises)?;
                same(&signature.result, result)
            }
        }
    }

    fn arm(
        &mut self,
        delta: &[Exception],
        gamma: &Variables,
        arm: &'a Arm,
        bound: &Type,
        result: &Type,
    ) -> Result<(), IllTyped> {
        self.term(delta, &extended(gamma, (arm.name, bound.clone())), &arm.term, result)
    }

    /// The paper's rule wants the function's Δ to be the caller's. This is that rule up to
    /// renaming, unused exceptions and (wkn), by which a guarded exception is also an unguarded one.
    fn routes(
        &mut self,
        delta: &[Exception],
        routes: &[Route],
        raises: &[(Type, Tag)],
    ) -> Result<(), IllTyped> {
        if routes.len() != raises.len() {
            return Err(IllTyped("each exception needs one route".into()));
        }
        for (route, (payload, tag)) in routes.iter().zip(raises) {
            let target = find(delta, route.target)?;
            same(payload, &target.payload)?;
            if route.claim == Tag::Guarded && *tag == Tag::Unguarded {
                return Err(IllTyped(format!("the function does not guard {}", route.target)));
            }
            self.is_guarded &= route.claim == Tag::Guarded || target.tag == Tag::Unguarded;
        }
        Ok(())
    }
}

fn extended<T: Clone>(context: &[T], entry: T) -> Vec<T> {
    [context, &[entry]].concat()
}

fn find(delta: &[Exception], name: Name) -> Result<&Exception, IllTyped> {
    let found = delta.iter().rfind(|exception| exception.name == name);
    found.ok_or_else(|| IllTyped(format!("no exception {name}")))
}

fn same(found: &Type, expected: &Type) -> Result<(), IllTyped> {
    if found == expected {
        Ok(())
    } else {
        Err(IllTyped(format!("expected {expected}, found {found}")))
    }
}
