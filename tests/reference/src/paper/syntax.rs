//! Types, values and computations (fig:lang.full, fig:expo).
//!
//! Binders carry types, so that checking needs no inference. Unlike the paper's, a name may be
//! bound again, and then means the innermost binding.

use std::rc::Rc;

use super::Operation;

pub type Name = &'static str;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Type {
    Empty,
    Unit,
    Nat,
    Sum(Rc<Type>, Rc<Type>),
    Product(Rc<Type>, Rc<Type>),
    Function(Rc<Signature>),
}

/// A →_Δ B. As in its denotation, Δ's exceptions are told apart by position alone.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Signature {
    pub argument: Type,
    pub raises: Vec<(Type, Tag)>,
    pub result: Type,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tag {
    Guarded,
    Unguarded,
}

/// An entry of an exception context Δ.
#[derive(Debug, Clone)]
pub struct Exception {
    pub name: Name,
    pub payload: Type,
    pub tag: Tag,
}

#[derive(Debug, Clone)]
pub enum Value {
    Variable(Name),
    Unit,
    Zero,
    Succ(Rc<Value>),
    /// The value, and the type of the other summand.
    Inl(Rc<Value>, Type),
    /// The type of the other summand, and the value.
    Inr(Type, Rc<Value>),
    Pair(Rc<Value>, Rc<Value>),
    Lambda(Rc<Lambda>),
}

#[derive(Debug, Clone)]
pub struct Lambda {
    pub parameter: Name,
    pub argument: Type,
    pub body: Body,
}

/// A computation with its Δ and its type: a program, or a lambda's body. Each is one `gml!` call.
#[derive(Debug, Clone)]
pub struct Body {
    pub raises: Vec<Exception>,
    pub result: Type,
    pub term: Term,
}

/// A computation.
#[derive(Debug, Clone)]
pub enum Term {
    Ret(Value),
    Do {
        first: Box<Term>,
        bound: Type,
        rest: Arm,
    },
    Case {
        scrutinee: Value,
        left: Arm,
        right: Arm,
    },
    Split {
        pair: Value,
        names: (Name, Name),
        rest: Box<Term>,
    },
    Init(Value),
    Gcase {
        operation: Operation,
        argument: Value,
        left: Arm,
        right: Arm,
        spelling: Spelling,
    },
    Raise(Name, Value),
    /// The handler's variable is the exception's name.
    Handle {
        payload: Type,
        body: Box<Term>,
        handler: Arm,
    },
    /// The lap's variable is the exception's name.
    HandleIt {
        payload: Type,
        start: Value,
        lap: Arm,
    },
    Apply {
        function: Value,
        argument: Value,
        routes: Vec<Route>,
    },
}

/// A computation under a binder.
#[derive(Debug, Clone)]
pub struct Arm {
    pub name: Name,
    pub term: Box<Term>,
}

/// Where an application sends one of the function's exceptions, and the tag that it relies on.
#[derive(Debug, Clone, Copy)]
pub struct Route {
    pub target: Name,
    pub claim: Tag,
}

/// How a `gcase` is printed. All else sees only the expansion, which puts each shorthand to the test.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spelling {
    Gcase,
    /// `f(v) & p`
    Ampersand,
    /// `yield v; p`
    Yield,
    /// `x <- guard f(v); p`
    BindGuard,
    /// `let x = guard f(v); p`
    LetGuard,
    /// `run f(v)`
    Run,
    /// `f(v)` after `<-`, and `run f(v)` elsewhere.
    Call,
}

impl Type {
    pub fn sum(left: Type, right: Type) -> Type {
        Type::Sum(left.into(), right.into())
    }

    pub fn product(left: Type, right: Type) -> Type {
        Type::Product(left.into(), right.into())
    }

    pub fn holds_function(&self) -> bool {
        match self {
            Type::Empty | Type::Unit | Type::Nat => false,
            Type::Sum(left, right) | Type::Product(left, right) => {
                left.holds_function() || right.holds_function()
            }
            Type::Function(_) => true,
        }
    }
}

impl Value {
    pub fn numeral(number: u64) -> Value {
        (0..number).fold(Value::Zero, |value, _| Value::Succ(value.into()))
    }

    pub fn as_number(&self) -> Option<u64> {
        match self {
            Value::Zero => Some(0),
            Value::Succ(inner) => Some(inner.as_number()? + 1),
            _ => None,
        }
    }
}

impl Lambda {
    pub fn signature(&self) -> Signature {
        Signature {
            argument: self.argument.clone(),
            raises: self.body.raises.iter().map(|e| (e.payload.clone(), e.tag)).collect(),
            result: self.body.result.clone(),
        }
    }
}

impl Arm {
    pub fn new(name: Name, term: Term) -> Arm {
        Arm { name, term: term.into() }
    }
}

impl Term {
    /// The paper's `f(v) & p`, for any f : A → 0\[C\].
    pub fn guard(operation: Operation, argument: Value, rest: Arm, spelling: Spelling) -> Term {
        let left = Arm::new("x", Term::Init(Value::Variable("x")));
        Term::Gcase { operation, argument, left, right: rest, spelling }
    }

    /// The paper's `f(v)`, whose type is [`Operation::call_type`].
    pub fn call(operation: Operation, argument: Value, spelling: Spelling) -> Term {
        let x = Value::Variable("x");
        let (left, right) = match operation.exits() {
            (_, Type::Empty) => (Term::Ret(x.clone()), Term::Init(x)),
            (plain, guarded) => (
                Term::Ret(Value::Inl(x.clone().into(), guarded)),
                Term::Ret(Value::Inr(plain, x.into())),
            ),
        };
        let (left, right) = (Arm::new("x", left), Arm::new("x", right));
        Term::Gcase { operation, argument, left, right, spelling }
    }
}
