//! Substitution of a closed value for a variable. A closed value has nothing to capture.

use std::rc::Rc;

use super::{Arm, Body, Lambda, Name, Term, Value};

/// `term[value/name]`
pub fn substitute(term: &Term, value: &Value, name: Name) -> Term {
    Substitution { name, value }.term(term)
}

struct Substitution<'a> {
    name: Name,
    value: &'a Value,
}

impl Substitution<'_> {
    fn value(&self, value: &Value) -> Value {
        let inside = |inner| Rc::new(self.value(inner));
        match value {
            Value::Variable(name) if *name == self.name => self.value.clone(),
            Value::Variable(_) | Value::Unit | Value::Zero => value.clone(),
            Value::Succ(inner) => Value::Succ(inside(inner)),
            Value::Inl(inner, right) => Value::Inl(inside(inner), right.clone()),
            Value::Inr(left, inner) => Value::Inr(left.clone(), inside(inner)),
            Value::Pair(left, right) => Value::Pair(inside(left), inside(right)),
            Value::Lambda(lambda) => Value::Lambda(Rc::new(Lambda {
                parameter: lambda.parameter,
                argument: lambda.argument.clone(),
                body: Body {
                    raises: lambda.body.raises.clone(),
                    result: lambda.body.result.clone(),
                    term: self.under(&[lambda.parameter], &lambda.body.term),
                },
            })),
        }
    }

    fn under(&self, binders: &[Name], term: &Term) -> Term {
        if binders.contains(&self.name) { term.clone() } else { self.term(term) }
    }

    fn arm(&self, arm: &Arm) -> Arm {
        Arm::new(arm.name, self.under(&[arm.name], &arm.term))
    }

    fn term(&self, term: &Term) -> Term {
        match term {
            Term::Ret(value) => Term::Ret(self.value(value)),
            Term::Do { first, bound, rest } => Term::Do {
                first: self.term(first).into(),
                bound: bound.clone(),
                rest: self.arm(rest),
            },
            Term::Case { scrutinee, left, right } => Term::Case {
                scrutinee: self.value(scrutinee),
                left: self.arm(left),
                right: self.arm(right),
            },
            Term::Split { pair, names, rest } => Term::Split {
                pair: self.value(pair),
                names: *names,
                rest: self.under(&[names.0, names.1], rest).into(),
            },
            Term::Init(value) => Term::Init(self.value(value)),
            Term::Gcase { operation, argument, left, right, spelling } => Term::Gcase {
                operation: *operation,
                argument: self.value(argument),
                left: self.arm(left),
                right: self.arm(right),
                spelling: *spelling,
            },
            Term::Raise(name, payload) => Term::Raise(name, self.value(payload)),
            Term::Handle { payload, body, handler } => Term::Handle {
                payload: payload.clone(),
                body: self.term(body).into(),
                handler: self.arm(handler),
            },
            Term::HandleIt { payload, start, lap } => Term::HandleIt {
                payload: payload.clone(),
                start: self.value(start),
                lap: self.arm(lap),
            },
            Term::Apply { function, argument, routes } => Term::Apply {
                function: self.value(function),
                argument: self.value(argument),
                routes: routes.clone(),
            },
        }
    }
}
