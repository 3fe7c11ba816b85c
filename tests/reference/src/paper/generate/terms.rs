//! Computations of a given type, with about `size` forms in them.

use super::{EXCEPTIONS, Generator, Scope, VARIABLES};
use crate::paper::{Arm, Operation, Route, Signature, Spelling, Tag, Term, Type, Value};
use crate::sampling::weighted;

type Form = fn(&mut Generator, &Scope, &Type, usize) -> Term;

impl Generator {
    pub(super) fn term(&mut self, scope: &Scope, result: &Type, size: usize) -> Term {
        if size == 0 {
            return self.leaf(scope, result);
        }
        let can_call = !scope.functions().is_empty();
        let forms: [(u32, Form); 13] = [
            (4, Self::bind),
            (2, Self::bind_call),
            (3, Self::bind_after_guard),
            (2, Self::case_on_sum),
            (1, Self::case_on_product),
            (4, Self::gcase),
            (4, Self::guard),
            (3, Self::handle),
            (1, Self::handle_after_guard),
            (4, Self::handleit),
            (1, Self::counted_loop),
            (2, Self::apply_lambda),
            (if can_call { 12 } else { 0 }, Self::apply_variable),
        ];
        weighted(&mut self.rng, &forms)(self, scope, result, size)
    }

    fn leaf(&mut self, scope: &Scope, result: &Type) -> Term {
        match scope.variables_where(|of| *of == Type::Empty).last() {
            Some((name, _)) if self.percent(60) => return Term::Init(Value::Variable(name)),
            _ => {}
        }
        let is_reckless = self.percent(self.recklessness);
        let mut raisable = scope.exceptions.clone();
        raisable.retain(|exception| is_reckless || exception.tag == Tag::Unguarded);
        match self.recent(&raisable) {
            Some(e) if self.percent(60) => Term::Raise(e.name, self.value(scope, &e.payload, 0)),
            _ => Term::Ret(self.value(scope, result, 0)),
        }
    }

    fn arm(&mut self, scope: &Scope, bound: &Type, result: &Type, size: usize) -> Arm {
        let name = self.one_of(&VARIABLES);
        Arm::new(name, self.term(&scope.with(name, bound), result, size))
    }

    /// One of these, or in a dialogue just as often `ask`.
    fn operation(&mut self, others: &[Operation]) -> Operation {
        if self.asks && self.percent(50) { Operation::Ask } else { self.one_of(others) }
    }

    fn number(&mut self, scope: &Scope) -> Value {
        self.value(scope, &Type::Nat, 0)
    }

    fn bind(&mut self, scope: &Scope, result: &Type, size: usize) -> Term {
        let (first_size, rest_size) = self.split(size);
        let bound = self.any_type(scope, 2);
        let first = if bound.holds_function() && self.percent(70) {
            Term::Ret(self.value(scope, &bound, first_size))
        } else {
            self.term(scope, &bound, first_size)
        };
        Term::Do { first: first.into(), rest: self.arm(scope, &bound, result, rest_size), bound }
    }

    fn bind_call(&mut self, scope: &Scope, result: &Type, size: usize) -> Term {
        let operation = self.operation(&Operation::ALL_BUT_ASK);
        let spelling = self.one_of(&[Spelling::Run, Spelling::Call]);
        let first = Term::call(operation, self.number(scope), spelling).into();
        let bound = operation.call_type();
        Term::Do { first, rest: self.arm(scope, &bound, result, size - 1), bound }
    }

    /// The rest relies on a guard that it does not stand under, as only the default mode allows.
    fn bind_after_guard(&mut self, scope: &Scope, result: &Type, size: usize) -> Term {
        let (first_size, rest_size) = self.split(size);
        let bound = self.data_type(1);
        let first = self.likely_guard(scope, &bound, first_size + 1).into();
        Term::Do { first, rest: self.arm(&scope.after_guard(), &bound, result, rest_size), bound }
    }

    /// Likewise for a handler.
    fn handle_after_guard(&mut self, scope: &Scope, result: &Type, size: usize) -> Term {
        let (body_size, handler_size) = self.split(size);
        let (name, payload) = (self.one_of(&EXCEPTIONS), self.data_type(1));
        let inside = scope.declaring(name, &payload, Tag::Guarded);
        let body = self.term(&inside, result, body_size + 1).into();
        let handler = self.term(&scope.after_guard().with(name, &payload), result, handler_size);
        Term::Handle { payload, body, handler: Arm::new(name, handler) }
    }

    /// A computation that returns only after a guard, or one that just fails to.
    fn likely_guard(&mut self, scope: &Scope, result: &Type, size: usize) -> Term {
        if self.percent(self.recklessness / 2) {
            let near_misses: [Form; 3] = [Self::gcase, Self::bind_call, Self::case_on_sum];
            return self.one_of(&near_misses)(self, scope, result, size);
        }
        if size < 2 || self.percent(60) {
            return self.guard(scope, result, size);
        }
        let scrutinee = self.value(scope, &Type::sum(Type::Unit, Type::Unit), 0);
        let mut branch = || Arm::new("_", self.likely_guard(scope, result, size / 2));
        Term::Case { scrutinee, left: branch(), right: branch() }
    }

    /// A variable of the wanted shape if there is one, and otherwise a value of type `fallback`.
    fn scrutinee(&mut self, scope: &Scope, fallback: Type) -> (Value, Type, Type) {
        let has_shape = |of: &Type| std::mem::discriminant(of) == std::mem::discriminant(&fallback);
        let (value, of) = match self.recent(&scope.variables_where(has_shape)) {
            Some((name, of)) => (Value::Variable(name), of),
            None => (self.value(scope, &fallback, 1), fallback),
        };
        let (Type::Sum(a, b) | Type::Product(a, b)) = of else { unreachable!("{of} has no parts") };
        (value, (*a).clone(), (*b).clone())
    }

    fn case_on_sum(&mut self, scope: &Scope, result: &Type, size: usize) -> Term {
        let (left_size, right_size) = self.split(size);
        let fallback = Type::sum(self.any_type(scope, 1), self.data_type(1));
        let (scrutinee, a, b) = self.scrutinee(scope, fallback);
        let left = self.arm(scope, &a, result, left_size);
        Term::Case { scrutinee, left, right: self.arm(scope, &b, result, right_size) }
    }

    fn case_on_product(&mut self, scope: &Scope, result: &Type, size: usize) -> Term {
        let fallback = Type::product(self.any_type(scope, 1), self.data_type(1));
        let (pair, a, b) = self.scrutinee(scope, fallback);
        let names = self.one_of(&[("x", "y"), ("y", "x"), ("z", "w")]);
        let rest = self.term(&scope.with(names.0, &a).with(names.1, &b), result, size - 1).into();
        Term::Split { pair, names, rest }
    }

    fn gcase(&mut self, scope: &Scope, result: &Type, size: usize) -> Term {
        let operation = self.operation(&Operation::ALL_BUT_ASK);
        let (plain, guarded) = operation.exits();
        // An arm for 0 never runs, so it gets little.
        let dead = self.below(size.min(2));
        let (left_size, right_size) = match (&plain, &guarded) {
            (Type::Empty, _) => (dead, size - 1 - dead),
            (_, Type::Empty) => (size - 1 - dead, dead),
            _ => self.split(size),
        };
        Term::Gcase {
            operation,
            argument: self.number(scope),
            left: self.arm(scope, &plain, result, left_size),
            right: self.arm(&scope.after_guard(), &guarded, result, right_size),
            spelling: Spelling::Gcase,
        }
    }

    fn guard(&mut self, scope: &Scope, result: &Type, size: usize) -> Term {
        use Spelling::{Ampersand, BindGuard, LetGuard, Yield};
        let spelling = self.one_of(&[Ampersand, Ampersand, Yield, BindGuard, LetGuard]);
        let (argument, scope) = (self.number(scope), scope.after_guard());
        if let Ampersand | Yield = spelling {
            let rest = Arm::new("_", self.term(&scope, result, size - 1));
            return Term::guard(Operation::Put, argument, rest, spelling);
        }
        let operation = self.operation(&[Operation::Put, Operation::Echo]);
        let rest = self.arm(&scope, &operation.exits().1, result, size - 1);
        Term::guard(operation, argument, rest, spelling)
    }

    fn handle(&mut self, scope: &Scope, result: &Type, size: usize) -> Term {
        let (body_size, handler_size) = self.split(size);
        let (name, payload) = (self.one_of(&EXCEPTIONS), self.any_type(scope, 1));
        let body = self.term(&scope.declaring(name, &payload, Tag::Unguarded), result, body_size);
        let handler = Arm::new(name, self.term(&scope.with(name, &payload), result, handler_size));
        Term::Handle { payload, body: body.into(), handler }
    }

    fn handleit(&mut self, scope: &Scope, result: &Type, size: usize) -> Term {
        let (name, payload) = (self.one_of(&EXCEPTIONS), self.any_type(scope, 1));
        let start = self.value(scope, &payload, size.min(3) - 1);
        let lap = Arm::new(name, self.term(&scope.in_loop(name, &payload), result, size - 1));
        Term::HandleIt { payload, start, lap }
    }

    /// A loop that counts down. Left to chance, few loops go round and then end.
    fn counted_loop(&mut self, scope: &Scope, result: &Type, size: usize) -> Term {
        let (exit_size, lap_size) = self.split(size);
        let (name, next) = (self.one_of(&EXCEPTIONS), self.one_of(&VARIABLES));
        let inside = scope.in_loop(name, &Type::Nat);
        let work = self.term(&inside.after_guard().with(next, &Type::Nat), &Type::Unit, lap_size);
        let again = Arm::new("_", Term::Raise(name, Value::Variable(next)));
        let lap = Term::Gcase {
            operation: Operation::Countdown,
            argument: Value::Variable(name),
            left: self.arm(&inside, &Type::Unit, result, exit_size),
            right: Arm::new(next, Term::Do { first: work.into(), bound: Type::Unit, rest: again }),
            spelling: Spelling::Gcase,
        };
        Term::HandleIt { payload: Type::Nat, start: self.number(scope), lap: Arm::new(name, lap) }
    }

    fn apply_lambda(&mut self, scope: &Scope, result: &Type, size: usize) -> Term {
        let of = self.function_type(scope, result.clone(), 2);
        let function = self.value(scope, &of, size - 1);
        self.apply(scope, function, signature(&of), size.min(3) - 1)
    }

    fn apply_variable(&mut self, scope: &Scope, result: &Type, size: usize) -> Term {
        let (name, of) = self.recent(&scope.functions()).expect("a function in scope");
        let first = self.apply(scope, Value::Variable(name), signature(&of), size.min(3) - 1);
        let bound = signature(&of).result.clone();
        Term::Do { first: first.into(), rest: self.arm(scope, &bound, result, size - 1), bound }
    }

    /// An application, inside a new handler for each exception that has nowhere to go.
    fn apply(&mut self, scope: &Scope, function: Value, of: &Signature, size: usize) -> Term {
        let argument = self.value(scope, &of.argument, size);
        let mut handlers = Vec::new();
        let mut routes = Vec::new();
        // These names shadow nothing, which would capture an earlier route.
        for ((payload, tag), spare) in of.raises.iter().zip(["first", "second"]) {
            let claim = if self.percent(80) { *tag } else { Tag::Unguarded };
            let is_free = claim == Tag::Guarded || self.percent(self.recklessness);
            let mut targets = scope.exceptions.clone();
            targets.retain(|e| e.payload == *payload && (is_free || e.tag == Tag::Unguarded));
            let target = match self.recent(&targets) {
                Some(exception) if self.percent(85) => exception.name,
                _ => {
                    handlers.push((spare, payload.clone(), claim));
                    spare
                }
            };
            routes.push(Route { target, claim });
        }
        let application = Term::Apply { function, argument, routes };
        handlers.into_iter().fold(application, |body, (name, payload, claim)| {
            let scope = if claim == Tag::Guarded { scope.after_guard() } else { scope.clone() };
            let handler = Arm::new(name, self.leaf(&scope.with(name, &payload), &of.result));
            Term::Handle { payload, body: body.into(), handler }
        })
    }
}

fn signature(of: &Type) -> &Signature {
    let Type::Function(signature) = of else { unreachable!("{of} is no function type") };
    signature
}
