//! Types and values. Every type made here has a closed value.

use std::rc::Rc;

use super::{EXCEPTIONS, Generator, Scope, VARIABLES};
use crate::paper::{Body, Exception, Lambda, Signature, Tag, Type, Value};

impl Generator {
    pub(super) fn tag(&mut self) -> Tag {
        self.one_of(&[Tag::Guarded, Tag::Unguarded])
    }

    pub(super) fn data_type(&mut self, depth: usize) -> Type {
        match self.below(if depth == 0 { 10 } else { 16 }) {
            0..3 => Type::Unit,
            3..10 => Type::Nat,
            10..13 => Type::sum(self.data_type(depth - 1), self.data_type(depth - 1)),
            13..15 => Type::product(self.data_type(depth - 1), self.data_type(depth - 1)),
            _ => Type::sum(Type::Empty, self.data_type(depth - 1)),
        }
    }

    pub(super) fn any_type(&mut self, scope: &Scope, depth: usize) -> Type {
        match self.below(20) {
            0..4 if depth > 0 => {
                let result = self.any_type(scope, depth - 1);
                self.function_type(scope, result, depth)
            }
            4 if depth > 0 => Type::product(self.any_type(scope, depth), Type::Nat),
            5..7 if depth > 1 => {
                let curried = self.function_type(scope, Type::Nat, 1);
                self.function_type(scope, curried, 1)
            }
            _ => self.data_type(1),
        }
    }

    /// Most payloads are those of exceptions in scope, so that an application can pass them on.
    pub(super) fn function_type(&mut self, scope: &Scope, result: Type, depth: usize) -> Type {
        let argument = self.any_type(scope, depth - 1);
        let raises = (0..self.below(3))
            .map(|_| match self.recent(&scope.exceptions) {
                Some(exception) if self.percent(85) => (exception.payload, self.tag()),
                _ => (self.data_type(0), self.tag()),
            })
            .collect();
        Type::Function(Rc::new(Signature { argument, raises, result }))
    }

    /// `size` is for the lambdas in it.
    pub(super) fn value(&mut self, scope: &Scope, of: &Type, size: usize) -> Value {
        match self.recent(&scope.variables_where(|found| found == of)) {
            Some((name, _)) if self.percent(70) => return Value::Variable(name),
            _ => {}
        }
        match of {
            Type::Empty => unreachable!("0 is only ever a left summand"),
            Type::Unit => Value::Unit,
            Type::Nat if self.percent(40) => Value::Succ(self.value(scope, of, 0).into()),
            Type::Nat => Value::numeral(self.rng.u64(..7)),
            Type::Sum(a, b) if **a != Type::Empty && self.percent(50) => {
                Value::Inl(self.value(scope, a, size).into(), (**b).clone())
            }
            Type::Sum(a, b) => Value::Inr((**a).clone(), self.value(scope, b, size).into()),
            Type::Product(a, b) => {
                Value::Pair(self.value(scope, a, size).into(), self.value(scope, b, size).into())
            }
            Type::Function(signature) => {
                let Signature { argument, raises, result } = &**signature;
                let parameter = self.one_of(&VARIABLES);
                let scope = scope.in_lambda(parameter, argument);
                let body = self.body(&scope, raises, result, size);
                Value::Lambda(Rc::new(Lambda { parameter, argument: argument.clone(), body }))
            }
        }
    }

    pub(super) fn body(
        &mut self,
        scope: &Scope,
        raises: &[(Type, Tag)],
        result: &Type,
        size: usize,
    ) -> Body {
        let names = EXCEPTIONS.iter().cycle().skip(self.below(EXCEPTIONS.len()));
        let raises: Vec<_> = names
            .zip(raises)
            .map(|(name, (payload, tag))| Exception { name, payload: payload.clone(), tag: *tag })
            .collect();
        let scope = Scope { exceptions: raises.clone(), ..scope.clone() };
        let term = self.term(&scope, result, size);
        Body { raises, result: result.clone(), term }
    }
}
