//! The big-step semantics of fig:oper, by substitution.
//!
//! A derivation of an endless trace π is itself endless, so it is followed up to a number of steps.
//! A question goes into the trace as an output does, and takes its answer from a list.

use std::collections::BTreeSet;
use std::slice;

use super::operation::Exit;
use super::substitution::substitute;
use super::{
    Arm, Body, Datum, Ending, Name, Observation, Operation, Route, Step, Term, Type, Value,
};

/// A loop went round with no step, which is what guardedness is there to prevent.
#[derive(Debug, PartialEq, Eq)]
pub struct SilentLap;

/// The rules of fig:oper, named for the form and for how its premises end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    Ret,
    Raise,
    PlainExit,
    GuardedExit,
    GuardedExitEndless,
    Apply,
    CaseInl,
    CaseInr,
    CasePair,
    Do,
    DoRestEndless,
    DoFirstRaises,
    DoFirstEndless,
    HandleReturns,
    HandlePassesOn,
    HandleCatches,
    HandleBodyEndless,
    HandlerEndless,
    LoopEndsAtOnce,
    LoopEndsLater,
    LoopLapEndless,
    LoopEndless,
}

impl Rule {
    pub const ALL: [Rule; 22] = [
        Rule::Ret,
        Rule::Raise,
        Rule::PlainExit,
        Rule::GuardedExit,
        Rule::GuardedExitEndless,
        Rule::Apply,
        Rule::CaseInl,
        Rule::CaseInr,
        Rule::CasePair,
        Rule::Do,
        Rule::DoRestEndless,
        Rule::DoFirstRaises,
        Rule::DoFirstEndless,
        Rule::HandleReturns,
        Rule::HandlePassesOn,
        Rule::HandleCatches,
        Rule::HandleBodyEndless,
        Rule::HandlerEndless,
        Rule::LoopEndsAtOnce,
        Rule::LoopEndsLater,
        Rule::LoopLapEndless,
        Rule::LoopEndless,
    ];
}

/// p ⇓ t, with the rules that it took.
#[derive(Debug)]
pub struct Derivation {
    pub observation: Observation,
    pub rules: BTreeSet<Rule>,
}

/// Evaluates a closed, well-typed program until it ends or has taken `limit` steps.
///
/// Its result and its exceptions must hold no function.
pub fn evaluate(program: &Body, answers: &[u64], limit: usize) -> Result<Derivation, SilentLap> {
    let mut evaluator =
        Evaluator { trace: Vec::new(), answers: answers.iter(), limit, rules: BTreeSet::new() };
    let ending = match evaluator.term(&program.term)? {
        Terminal::Ret(value) => Some(Ending::Ret(datum(&value))),
        Terminal::Raise(name, payload) => {
            Some(Ending::Raise(position(program, name), datum(&payload)))
        }
        Terminal::Endless => None,
    };
    let observation = Observation { steps: evaluator.trace, ending };
    Ok(Derivation { observation, rules: evaluator.rules })
}

enum Terminal {
    Ret(Value),
    Raise(Name, Value),
    Endless,
}

struct Evaluator<'a> {
    /// Every rule joins its premises' traces in order, so one trace serves them all.
    trace: Vec<Step>,
    answers: slice::Iter<'a, u64>,
    limit: usize,
    rules: BTreeSet<Rule>,
}

impl Evaluator<'_> {
    fn term(&mut self, term: &Term) -> Result<Terminal, SilentLap> {
        let (rule, terminal) = match term {
            Term::Ret(value) => (Rule::Ret, Terminal::Ret(value.clone())),
            Term::Raise(name, payload) => (Rule::Raise, Terminal::Raise(name, payload.clone())),
            Term::Do { first, rest, .. } => match self.term(first)? {
                Terminal::Ret(value) => match self.arm(rest, &value)? {
                    Terminal::Endless => (Rule::DoRestEndless, Terminal::Endless),
                    finite => (Rule::Do, finite),
                },
                Terminal::Endless => (Rule::DoFirstEndless, Terminal::Endless),
                raised => (Rule::DoFirstRaises, raised),
            },
            Term::Case { scrutinee: Value::Inl(value, _), left, .. } => {
                (Rule::CaseInl, self.arm(left, value)?)
            }
            Term::Case { scrutinee: Value::Inr(_, value), right, .. } => {
                (Rule::CaseInr, self.arm(right, value)?)
            }
            Term::Split { pair: Value::Pair(v, w), names, rest } => {
                let rest = substitute(&substitute(rest, w, names.1), v, names.0);
                (Rule::CasePair, self.term(&rest)?)
            }
            Term::Gcase { operation, argument, left, right, .. } => {
                let exit = self.perform(*operation, argument.as_number().expect("a numeral"));
                if self.trace.len() >= self.limit {
                    self.trace.truncate(self.limit);
                    return Ok(Terminal::Endless);
                }
                let (plain, guarded) = operation.exits();
                match exit {
                    Exit::Plain(x) => (Rule::PlainExit, self.arm(left, &quote(&x, &plain))?),
                    Exit::Guarded(y) => match self.arm(right, &quote(&y, &guarded))? {
                        Terminal::Endless => (Rule::GuardedExitEndless, Terminal::Endless),
                        finite => (Rule::GuardedExit, finite),
                    },
                }
            }
            Term::Handle { body, handler, .. } => self.handle(body, handler)?,
            Term::HandleIt { start, lap, .. } => self.iterate(start, lap)?,
            Term::Apply { function: Value::Lambda(lambda), argument, routes } => {
                let body = substitute(&lambda.body.term, argument, lambda.parameter);
                (Rule::Apply, reroute(self.term(&body)?, &lambda.body, routes))
            }
            Term::Case { .. } | Term::Split { .. } | Term::Apply { .. } | Term::Init(_) => {
                panic!("no rule applies to {term:?}")
            }
        };
        self.rules.insert(rule);
        Ok(terminal)
    }

    fn perform(&mut self, operation: Operation, argument: u64) -> Exit {
        if operation == Operation::Ask {
            self.trace.push(Step::Question(argument));
            let answer = self.answers.next().expect("an answer for each question");
            return Exit::Guarded(Datum::Nat(*answer));
        }
        let (outputs, exit) = operation.perform(argument);
        self.trace.extend(outputs.into_iter().map(Step::Output));
        exit
    }

    fn arm(&mut self, arm: &Arm, value: &Value) -> Result<Terminal, SilentLap> {
        self.term(&substitute(&arm.term, value, arm.name))
    }

    fn handle(&mut self, body: &Term, handler: &Arm) -> Result<(Rule, Terminal), SilentLap> {
        Ok(match self.term(body)? {
            Terminal::Raise(name, payload) if name == handler.name => {
                match self.arm(handler, &payload)? {
                    Terminal::Endless => (Rule::HandlerEndless, Terminal::Endless),
                    finite => (Rule::HandleCatches, finite),
                }
            }
            raised @ Terminal::Raise(..) => (Rule::HandlePassesOn, raised),
            returned @ Terminal::Ret(_) => (Rule::HandleReturns, returned),
            Terminal::Endless => (Rule::HandleBodyEndless, Terminal::Endless),
        })
    }

    fn iterate(&mut self, start: &Value, lap: &Arm) -> Result<(Rule, Terminal), SilentLap> {
        let mut state = start.clone();
        let mut is_first_lap = true;
        loop {
            let before = self.trace.len();
            let rule_and_terminal = match self.arm(lap, &state)? {
                Terminal::Raise(name, next) if name == lap.name => {
                    if self.trace.len() == before {
                        return Err(SilentLap);
                    }
                    state = next;
                    is_first_lap = false;
                    continue;
                }
                // A prefix cannot tell one endless lap from endless laps, so go by which made most of it.
                Terminal::Endless if before < self.limit / 2 => {
                    (Rule::LoopLapEndless, Terminal::Endless)
                }
                Terminal::Endless => (Rule::LoopEndless, Terminal::Endless),
                finite if is_first_lap => (Rule::LoopEndsAtOnce, finite),
                finite => (Rule::LoopEndsLater, finite),
            };
            return Ok(rule_and_terminal);
        }
    }
}

/// Gives an exception that leaves `callee` the caller's name for it.
fn reroute(terminal: Terminal, callee: &Body, routes: &[Route]) -> Terminal {
    match terminal {
        Terminal::Raise(name, payload) => {
            Terminal::Raise(routes[position(callee, name)].target, payload)
        }
        other => other,
    }
}

fn position(body: &Body, name: Name) -> usize {
    body.raises.iter().rposition(|exception| exception.name == name).expect("a declared exception")
}

fn datum(value: &Value) -> Datum {
    match value {
        Value::Unit => Datum::Unit,
        Value::Zero | Value::Succ(_) => Datum::Nat(value.as_number().expect("a numeral")),
        Value::Inl(inner, _) => Datum::Inl(datum(inner).into()),
        Value::Inr(_, inner) => Datum::Inr(datum(inner).into()),
        Value::Pair(left, right) => Datum::Pair(datum(left).into(), datum(right).into()),
        Value::Variable(_) | Value::Lambda(_) => panic!("{value:?} cannot be observed"),
    }
}

/// The closed value of type `of` that denotes `datum`.
fn quote(datum: &Datum, of: &Type) -> Value {
    match (datum, of) {
        (Datum::Unit, Type::Unit) => Value::Unit,
        (Datum::Nat(number), Type::Nat) => Value::numeral(*number),
        (Datum::Inl(inner), Type::Sum(a, b)) => Value::Inl(quote(inner, a).into(), (**b).clone()),
        (Datum::Inr(inner), Type::Sum(a, b)) => Value::Inr((**a).clone(), quote(inner, b).into()),
        _ => panic!("no operation gives {datum:?} at type {of}"),
    }
}
