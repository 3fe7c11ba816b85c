//! Prints a body as `gml!` source.
//!
//! The source expects `gml::prelude`, the declared operations, a type `Function<A, B, X>` and its
//! constructor `function::<A, B, X, _>(closure)`. Every use of a variable clones it, since the
//! paper's values can be used any number of times.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

use super::{Arm, Body, Lambda, Name, Route, Signature, Spelling, Tag, Term, Type, Value};

/// The inside of `gml! { }`. `prologue`, a mode or a header, opens this body and each lambda's.
pub fn source(body: &Body, prologue: &str) -> String {
    Printer { prologue, free: BTreeSet::new() }.body(body)
}

struct Printer<'a> {
    prologue: &'a str,
    /// The free variables of what has been printed, which a closure must clone to capture.
    free: BTreeSet<Name>,
}

impl Printer<'_> {
    fn body(&mut self, body: &Body) -> String {
        let mut text = format!("{} yields u64; returns {}; ", self.prologue, body.result);
        if !body.raises.is_empty() {
            let entries =
                body.raises.iter().map(|e| format!("{}{}: {}", keyword(e.tag), e.name, e.payload));
            text += &format!("raises [{}]; ", commas(entries));
        }
        text + &self.statements(&body.term)
    }

    /// The inside of a block.
    fn statements(&mut self, term: &Term) -> String {
        let (first, rest) = match term {
            Term::Do { first, bound, rest } => {
                // Otherwise rustc is left to infer the type.
                let annotation = match **first {
                    Term::Ret(_) | Term::Apply { .. } => String::new(),
                    Term::Gcase { spelling: Spelling::Run | Spelling::Call, .. } => String::new(),
                    _ => format!(": {bound}"),
                };
                let first = match &**first {
                    Term::Gcase { operation, argument, spelling: Spelling::Call, .. } => {
                        format!("{}({})", operation.name(), self.value(argument))
                    }
                    other => self.term(other),
                };
                (format!("{}{annotation} <- {first}", rest.name), rest)
            }
            Term::Gcase { argument, right, spelling: Spelling::Yield, .. } => {
                (format!("yield {}", self.value(argument)), right)
            }
            Term::Gcase { operation, argument, right, spelling: Spelling::BindGuard, .. } => {
                let argument = self.value(argument);
                (format!("{} <- guard {}({argument})", right.name, operation.name()), right)
            }
            Term::Gcase { operation, argument, right, spelling: Spelling::LetGuard, .. } => {
                let argument = self.value(argument);
                (format!("let {} = guard {}({argument})", right.name, operation.name()), right)
            }
            other => return self.term(other),
        };
        format!("{first}; {}", self.block_under(rest))
    }

    fn term(&mut self, term: &Term) -> String {
        match term {
            Term::Ret(value) => format!("ret {}", self.value(value)),
            Term::Do { .. } => format!("do {{ {} }}", self.statements(term)),
            Term::Case { scrutinee, left, right } => {
                format!("case {} of {}", self.value(scrutinee), self.arms(left, right))
            }
            Term::Split { pair, names: (x, y), rest } => {
                let rest = self.under(&[x, y], |printer| printer.term(rest));
                format!("case {} of {{ ({x}, {y}) => {rest} }}", self.value(pair))
            }
            Term::Init(value) => format!("init {}", self.value(value)),
            Term::Gcase { operation, argument, left, right, spelling } => {
                let mut call = || format!("{}({})", operation.name(), self.value(argument));
                match spelling {
                    Spelling::Gcase => format!("gcase {} of {}", call(), self.arms(left, right)),
                    Spelling::Ampersand => format!("{} & {}", call(), self.term(&right.term)),
                    Spelling::Run | Spelling::Call => format!("run {}", call()),
                    Spelling::Yield | Spelling::BindGuard | Spelling::LetGuard => {
                        format!("do {{ {} }}", self.statements(term))
                    }
                }
            }
            Term::Raise(name, Value::Unit) => format!("raise {name}"),
            Term::Raise(name, pair @ Value::Pair(..)) => {
                format!("raise {name}{}", self.value(pair))
            }
            Term::Raise(name, payload) => format!("raise {name}({})", self.value(payload)),
            Term::Handle { payload, body, handler } => {
                let (body, with) = (self.statements(body), self.block_under(handler));
                format!("handle {}: {payload} in {{ {body} }} with {{ {with} }}", handler.name)
            }
            Term::HandleIt { payload, start, lap } => {
                let (start, body) = (self.value(start), self.block_under(lap));
                format!("handleit {}: {payload} = {start} in {{ {body} }}", lap.name)
            }
            Term::Apply { function, argument, routes } => {
                let call = format!("run {}({})", self.value(function), self.value(argument));
                if routes.is_empty() {
                    return call;
                }
                let entry = |route: &Route| format!("{}{}", keyword(route.claim), route.target);
                format!("{call} raises [{}]", commas(routes.iter().map(entry)))
            }
        }
    }

    fn arms(&mut self, left: &Arm, right: &Arm) -> String {
        let p = self.under(&[left.name], |printer| printer.term(&left.term));
        let q = self.under(&[right.name], |printer| printer.term(&right.term));
        format!("{{ inl {} => {p}, inr {} => {q} }}", left.name, right.name)
    }

    fn block_under(&mut self, arm: &Arm) -> String {
        self.under(&[arm.name], |printer| printer.statements(&arm.term))
    }

    fn under(&mut self, binders: &[Name], print: impl FnOnce(&mut Self) -> String) -> String {
        let outside = std::mem::take(&mut self.free);
        let text = print(self);
        self.free.retain(|name| !binders.contains(name));
        self.free.extend(outside);
        text
    }

    fn value(&mut self, value: &Value) -> String {
        match value {
            Value::Variable(name) => {
                self.free.insert(name);
                format!("{name}.clone()")
            }
            Value::Unit => "()".into(),
            Value::Zero => "zero()".into(),
            Value::Succ(inner) => match value.as_number() {
                Some(number) => format!("{number}u64"),
                None => format!("succ({})", self.value(inner)),
            },
            Value::Inl(inner, right) => format!("inl::<_, {right}>({})", self.value(inner)),
            Value::Inr(left, inner) => format!("inr::<{left}, _>({})", self.value(inner)),
            Value::Pair(left, right) => format!("({}, {})", self.value(left), self.value(right)),
            Value::Lambda(lambda) => self.lambda(lambda),
        }
    }

    fn lambda(&mut self, lambda: &Lambda) -> String {
        let mut inner = Printer { prologue: self.prologue, free: BTreeSet::new() };
        let body = inner.under(&[lambda.parameter], |printer| printer.body(&lambda.body));
        // Once for the closure to own, and once for each call's `gml!` to own.
        let clones: String =
            inner.free.iter().map(|x| format!("let {x} = {x}.clone(); ")).collect();
        self.free.extend(inner.free);
        let (types, x) = (type_arguments(&lambda.signature()), lambda.parameter);
        format!("function::<{types}, _>({{ {clones}move |{x}| {{ {clones}gml! {{ {body} }} }} }})")
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Empty => f.write_str("Never"),
            Type::Unit => f.write_str("()"),
            Type::Nat => f.write_str("u64"),
            Type::Sum(left, right) => write!(f, "Sum<{left}, {right}>"),
            Type::Product(left, right) => write!(f, "({left}, {right})"),
            Type::Function(signature) => write!(f, "Function<{}>", type_arguments(signature)),
        }
    }
}

fn type_arguments(signature: &Signature) -> String {
    let nest = |rest, (payload, tag): &(Type, Tag)| match tag {
        Tag::Guarded => format!("Guarded<{payload}, {rest}>"),
        Tag::Unguarded => format!("Unguarded<{payload}, {rest}>"),
    };
    let raises = signature.raises.iter().rfold("Never".to_owned(), nest);
    format!("{}, {}, {raises}", signature.argument, signature.result)
}

fn keyword(tag: Tag) -> &'static str {
    match tag {
        Tag::Guarded => "guarded ",
        Tag::Unguarded => "",
    }
}

fn commas(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
