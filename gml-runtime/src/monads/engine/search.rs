//! Runs all branches of a term in turn.

use alloc::collections::VecDeque;

use super::machine::{Context, Head};
use super::options::Options;
use super::{Continuation, Erased, Event, Term, Thread};
use crate::monads::LimitExceeded;
use crate::monads::limit::Budget;
use crate::monads::monad::unguarded_lap;

/// What differs between the monads when their terms run.
#[derive(Clone, Copy)]
pub(crate) struct Dialect {
    /// Whether a lap may go round without an output.
    pub(crate) total: bool,
    /// Makes a term of a computation in the base monad.
    pub(crate) splice: fn(Erased) -> Term,
}

impl Dialect {
    /// For the monads with least fixpoints, which have no base.
    pub(crate) const LEAST_FIXPOINTS: Self =
        Self { total: true, splice: |_| unreachable!("only a resumption lifts") };
}

/// Where a branch got to. The reader decides whether it goes on.
pub(crate) enum Found {
    Done(Erased),
    Put(Erased, Continuation),
    Head(Head),
}

enum Task {
    Run(Thread),
    /// The options of a choice from this position on.
    Draw(Options, usize, Context),
}

/// A fair search: each branch gets its turn, however many there are and however long they run.
pub(crate) struct Search {
    pub(crate) dialect: Dialect,
    tasks: VecDeque<Task>,
    put_off: VecDeque<Head>,
}

impl Search {
    pub(crate) fn new(dialect: Dialect) -> Self {
        Self { dialect, tasks: VecDeque::new(), put_off: VecDeque::new() }
    }

    pub(crate) fn push(&mut self, thread: Thread) {
        self.tasks.push_back(Task::Run(thread));
    }

    /// Starts a lap only when no other branch is left, for a reader that needs no fairness. A head
    /// that waits is far smaller than a lap under way, and a search may have a million of them.
    pub(crate) fn put_off(&mut self, head: Head, budget: &mut Budget) -> Result<(), LimitExceeded> {
        budget.spend_lap()?;
        self.put_off.push_back(head);
        Ok(())
    }

    fn next_task(&mut self, budget: &Budget) -> Option<Task> {
        // Laps earn work, which one long branch may need.
        if (self.tasks.is_empty() || budget.is_short_of_work())
            && let Some(head) = self.put_off.pop_front()
        {
            self.push(head.lap());
        }
        self.tasks.pop_front()
    }

    /// `None` once no branch is left.
    pub(crate) fn next(&mut self, budget: &mut Budget) -> Result<Option<Found>, LimitExceeded> {
        while let Some(task) = self.next_task(budget) {
            let thread = match task {
                Task::Run(thread) => thread,
                Task::Draw(options, position, context) => {
                    let Some(option) = options.get(position) else {
                        continue;
                    };
                    budget.spend_work(1)?;
                    let others = Task::Draw(options, position + 1, context.clone());
                    self.tasks.push_back(others);
                    context.run(Term::Unit(option))
                }
            };
            match thread.advance(budget)? {
                Event::Failed => {}
                Event::Paused(thread) => self.push(thread),
                Event::Choose(options, context) => {
                    self.tasks.push_back(Task::Draw(options, 0, context));
                }
                Event::Lift(base, context) => self.push(context.run((self.dialect.splice)(base))),
                Event::Done(value) => return Ok(Some(Found::Done(value))),
                Event::Put(output, next) => return Ok(Some(Found::Put(output, next))),
                Event::Head(head) if head.after_silent_lap && !self.dialect.total => {
                    unguarded_lap()
                }
                Event::Head(head) => return Ok(Some(Found::Head(head))),
            }
        }
        Ok(None)
    }
}
