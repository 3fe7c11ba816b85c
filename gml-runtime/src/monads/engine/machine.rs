//! Runs one branch of a term up to its next operation, in constant stack.

use alloc::rc::Rc;

use super::loops::Activation;
use super::options::Options;
use super::{Continuation, Erased, Term};
use crate::Sum;
use crate::monads::LimitExceeded;
use crate::monads::limit::Budget;

/// How many calls a thread makes before it pauses, so that an endless one starves no other.
const CALLS_PER_TURN: usize = 64;

/// One branch of a computation.
pub(crate) struct Thread {
    term: Term,
    context: Context,
}

/// A thread that waits for a term.
#[derive(Clone)]
pub(crate) struct Context {
    pub(crate) next: Continuation,
    /// How many of the innermost loops have made no output in their current lap.
    silent_loops: usize,
}

/// A thread at the head of a loop.
pub(crate) struct Head {
    pub(crate) activation: Rc<Activation>,
    pub(crate) state: Erased,
    /// Whether it came round from the same head without an output.
    pub(super) after_silent_lap: bool,
    silent_loops: usize,
}

/// Why a thread stopped.
pub(crate) enum Event {
    Done(Erased),
    Failed,
    Paused(Thread),
    Put(Erased, Continuation),
    Choose(Options, Context),
    Lift(Erased, Context),
    Head(Head),
}

impl Context {
    pub(super) fn run(self, term: Term) -> Thread {
        Thread { term, context: self }
    }
}

impl Head {
    /// The number that this head was given before, or else `fresh`, which it keeps.
    pub(crate) fn number(&self, fresh: usize, budget: &mut Budget) -> usize {
        self.activation.number(&self.state, fresh).unwrap_or_else(|| {
            budget.note_unrecognised_state();
            fresh
        })
    }

    pub(crate) fn start_lap(self, budget: &mut Budget) -> Result<Thread, LimitExceeded> {
        budget.spend_lap()?;
        Ok(self.lap())
    }

    pub(super) fn lap(self) -> Thread {
        Thread {
            term: self.activation.body.lap(self.state),
            context: Context {
                next: Continuation::EndLap(self.activation),
                silent_loops: self.silent_loops,
            },
        }
    }
}

impl Thread {
    pub(crate) fn new(term: Term) -> Self {
        Self::resume(term, Continuation::Halt)
    }

    /// The thread that goes on after an output.
    pub(crate) fn after_put(next: Continuation) -> Self {
        Self::resume(Term::Unit(Rc::new(())), next)
    }

    fn resume(term: Term, next: Continuation) -> Self {
        let silent_loops = 0;
        Context { next, silent_loops }.run(term)
    }

    // Handing a thread and an event through memory costs about as much as the work does.
    #[inline(always)]
    pub(crate) fn advance(self, budget: &mut Budget) -> Result<Event, LimitExceeded> {
        let Self { mut term, mut context } = self;
        let mut calls = 0;
        loop {
            if calls == CALLS_PER_TURN {
                return Ok(Event::Paused(context.run(term)));
            }
            let value = match term {
                Term::Unit(value) => value,
                Term::Bind(bind) => {
                    term = match bind.into_parts() {
                        // The commonest bind need not touch the stack.
                        (Term::Unit(value), Continuation::Call(next)) => {
                            budget.spend_work(1)?;
                            calls += 1;
                            next(value)
                        }
                        (first, next) => {
                            context.next = next.then(context.next);
                            first
                        }
                    };
                    continue;
                }
                Term::Fail => return Ok(Event::Failed),
                Term::Put(output) => return Ok(Event::Put(output, context.next)),
                Term::Choose(options) => return Ok(Event::Choose(options, context)),
                Term::Lift(base) => return Ok(Event::Lift(base, context)),
                Term::Iterate(body, state) => {
                    return Ok(Event::Head(Head {
                        activation: Rc::new(Activation::new(body, context.next)),
                        state,
                        after_silent_lap: false,
                        silent_loops: context.silent_loops + 1,
                    }));
                }
            };
            let frame;
            (frame, context.next) = pop(context.next);
            term = match frame {
                Frame::Halt => return Ok(Event::Done(value)),
                Frame::Call(next) => {
                    budget.spend_work(1)?;
                    calls += 1;
                    next(value)
                }
                Frame::EndLap(activation) => match activation.body.split(value) {
                    Sum::Inl(result) => {
                        context.next = activation.exit.clone();
                        context.silent_loops = context.silent_loops.saturating_sub(1);
                        Term::Unit(result)
                    }
                    Sum::Inr(state) => {
                        return Ok(Event::Head(Head {
                            activation,
                            state,
                            after_silent_lap: context.silent_loops > 0,
                            silent_loops: context.silent_loops.max(1),
                        }));
                    }
                },
            };
        }
    }
}

enum Frame {
    Halt,
    Call(Rc<dyn Fn(Erased) -> Term>),
    EndLap(Rc<Activation>),
}

/// Splits off the first thing to do.
#[inline(always)]
fn pop(mut first: Continuation) -> (Frame, Continuation) {
    let mut rest = Continuation::Halt;
    loop {
        match first {
            Continuation::Halt => return (Frame::Halt, rest),
            Continuation::Call(next) => return (Frame::Call(next), rest),
            Continuation::EndLap(activation) => return (Frame::EndLap(activation), rest),
            Continuation::Join(join) => {
                let second;
                (first, second) = join.into_parts();
                rest = second.then(rest);
            }
        }
    }
}
