//! The denotational semantics of fig:sem-trace, by valuations.
//!
//! An exception is an injection into ⟦Δ⟧ here, where the big-step semantics goes by its name.

use std::rc::Rc;

use super::operation::Exit;
use super::trace_monad::{Lap, Trace};
use super::{Arm, Body, Datum, Ending, Name, Observation, Operation, Term, Value};

/// The first `limit` steps of ⟦program⟧ for these answers, and its end if there are fewer.
///
/// The program must be closed, well typed and guarded. Its result and its exceptions must hold no
/// function.
pub fn denote(program: &Body, answers: &[u64], limit: usize) -> Observation {
    let (steps, end) = body(program, Vec::new()).prefix(answers, limit);
    let ending = end.map(|end| match end {
        End::Ret(element) => Ending::Ret(element.into()),
        End::Raise(position, element) => Ending::Raise(position, element.into()),
    });
    Observation { steps, ending }
}

/// An element of ⟦A⟧.
#[derive(Clone)]
enum Element<'a> {
    Unit,
    Nat(u64),
    Inl(Box<Element<'a>>),
    Inr(Box<Element<'a>>),
    Pair(Box<Element<'a>>, Box<Element<'a>>),
    Function(Rc<dyn Fn(Element<'a>) -> Meaning<'a> + 'a>),
}

/// An element of ⟦A⟧ + ⟦Δ⟧.
enum End<'a> {
    Ret(Element<'a>),
    Raise(usize, Element<'a>),
}

type Meaning<'a> = Trace<'a, End<'a>>;
type Valuation<'a> = Vec<(Name, Element<'a>)>;

#[derive(Clone)]
struct Context<'a> {
    delta: Vec<Name>,
    rho: Valuation<'a>,
}

fn body<'a>(body: &'a Body, rho: Valuation<'a>) -> Meaning<'a> {
    let delta = body.raises.iter().map(|exception| exception.name).collect();
    Context { delta, rho }.term(&body.term)
}

impl<'a> Context<'a> {
    fn value(&self, value: &'a Value) -> Element<'a> {
        match value {
            Value::Variable(name) => {
                self.rho.iter().rfind(|entry| entry.0 == *name).expect("a bound variable").1.clone()
            }
            Value::Unit => Element::Unit,
            Value::Zero => Element::Nat(0),
            Value::Succ(inner) => Element::Nat(self.number(inner) + 1),
            Value::Inl(inner, _) => Element::Inl(self.value(inner).into()),
            Value::Inr(_, inner) => Element::Inr(self.value(inner).into()),
            Value::Pair(left, right) => {
                Element::Pair(self.value(left).into(), self.value(right).into())
            }
            Value::Lambda(lambda) => {
                let context = self.clone();
                Element::Function(Rc::new(move |argument| {
                    body(&lambda.body, context.clone().with(lambda.parameter, argument).rho)
                }))
            }
        }
    }

    fn number(&self, value: &'a Value) -> u64 {
        let Element::Nat(number) = self.value(value) else { panic!("{value:?} is no number") };
        number
    }

    fn term(self, term: &'a Term) -> Meaning<'a> {
        match term {
            Term::Ret(value) => Trace::End(End::Ret(self.value(value))),
            Term::Raise(name, payload) => {
                Trace::End(End::Raise(self.injection(name), self.value(payload)))
            }
            Term::Do { first, rest, .. } => self.clone().term(first).bind(move |end| match end {
                End::Ret(element) => self.arm(rest, element),
                raised => Trace::End(raised),
            }),
            Term::Case { scrutinee, left, right } => match self.value(scrutinee) {
                Element::Inl(element) => self.arm(left, *element),
                Element::Inr(element) => self.arm(right, *element),
                _ => panic!("{scrutinee:?} is no sum"),
            },
            Term::Split { pair, names, rest } => {
                let Element::Pair(u, w) = self.value(pair) else { panic!("{pair:?} is no pair") };
                self.with(names.0, *u).with(names.1, *w).term(rest)
            }
            Term::Init(_) => panic!("the empty type has no element"),
            Term::Gcase { operation: Operation::Ask, argument, right, .. } => {
                let asked = Trace::Question(self.number(argument), Box::new(Trace::End));
                asked.bind(move |answer| self.arm(right, Element::Nat(answer)))
            }
            Term::Gcase { operation, argument, left, right, .. } => {
                let (outputs, exit) = operation.perform(self.number(argument));
                Trace::finite(exit, outputs).bind(move |exit| match exit {
                    Exit::Plain(datum) => self.arm(left, datum.into()),
                    Exit::Guarded(datum) => self.arm(right, datum.into()),
                })
            }
            Term::Handle { body, handler, .. } => {
                let own = self.delta.len();
                self.clone().declaring(handler.name).term(body).bind(move |end| match end {
                    End::Raise(position, payload) if position == own => self.arm(handler, payload),
                    other => Trace::End(other),
                })
            }
            Term::HandleIt { start, lap, .. } => {
                let (own, start) = (self.delta.len(), self.value(start));
                let inside = self.declaring(lap.name);
                let associate = move |end| match end {
                    End::Raise(position, state) if position == own => Trace::End(Lap::Again(state)),
                    other => Trace::End(Lap::Leave(other)),
                };
                let lap = move |state| inside.clone().arm(lap, state).bind(associate);
                Trace::iterate(start, Rc::new(lap))
            }
            Term::Apply { function, argument, routes } => {
                let Element::Function(function) = self.value(function) else {
                    panic!("{function:?} is no function")
                };
                function(self.value(argument)).bind(move |end| match end {
                    End::Raise(position, payload) => {
                        Trace::End(End::Raise(self.injection(routes[position].target), payload))
                    }
                    returned => Trace::End(returned),
                })
            }
        }
    }

    fn arm(self, arm: &'a Arm, element: Element<'a>) -> Meaning<'a> {
        self.with(arm.name, element).term(&arm.term)
    }

    /// ρ\[a/x\]
    fn with(mut self, name: Name, element: Element<'a>) -> Self {
        self.rho.push((name, element));
        self
    }

    fn declaring(mut self, exception: Name) -> Self {
        self.delta.push(exception);
        self
    }

    fn injection(&self, exception: Name) -> usize {
        self.delta.iter().rposition(|name| *name == exception).expect("a declared exception")
    }
}

impl From<Datum> for Element<'_> {
    fn from(datum: Datum) -> Self {
        let inside = |inner: Box<Datum>| Box::new(Self::from(*inner));
        match datum {
            Datum::Unit => Element::Unit,
            Datum::Nat(number) => Element::Nat(number),
            Datum::Inl(inner) => Element::Inl(inside(inner)),
            Datum::Inr(inner) => Element::Inr(inside(inner)),
            Datum::Pair(left, right) => Element::Pair(inside(left), inside(right)),
        }
    }
}

impl<'a> From<Element<'a>> for Datum {
    fn from(element: Element<'a>) -> Self {
        let inside = |inner: Box<Element<'a>>| Box::new(Self::from(*inner));
        match element {
            Element::Unit => Datum::Unit,
            Element::Nat(number) => Datum::Nat(number),
            Element::Inl(inner) => Datum::Inl(inside(inner)),
            Element::Inr(inner) => Datum::Inr(inside(inner)),
            Element::Pair(left, right) => Datum::Pair(inside(left), inside(right)),
            Element::Function(_) => panic!("a function cannot be observed"),
        }
    }
}
