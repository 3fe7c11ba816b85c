//! Runs a program as `#![total]` does. Where the default mode accepts it, that adds no tick.

use super::syntax::Name;
use super::{Condition, Program, Statement};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Event {
    Output(u64),
    /// A tick that the program asks for.
    Tick,
    /// A tick that stands in for a missing guard.
    AddedTick,
    Return(u64),
    Raise(Name),
}

/// The first `limit` events. `roll(n)` gives a number below n.
pub fn interpret(program: &Program, roll: impl FnMut(u64) -> u64, limit: usize) -> Vec<Event> {
    let mut machine = Machine { roll, limit, events: Vec::new(), guards: 0 };
    let end = match machine.block(&program.0) {
        Ok(()) => Event::Return(0),
        Err(Jump::Return(result)) => Event::Return(result),
        Err(Jump::Raise(name)) => {
            if name == Program::GUARDED_EXCEPTION && machine.guards == 0 {
                machine.events.push(Event::AddedTick);
            }
            Event::Raise(name)
        }
        Err(Jump::LimitReached) => return machine.events,
        Err(stray) => panic!("{stray:?} has no target"),
    };
    machine.events.push(end);
    machine.events.truncate(limit);
    machine.events
}

#[derive(Debug)]
enum Jump {
    Break(Option<Name>),
    Continue(Option<Name>),
    Return(u64),
    Raise(Name),
    LimitReached,
}

struct Machine<Roll> {
    roll: Roll,
    limit: usize,
    events: Vec<Event>,
    /// How many guards have been passed.
    guards: usize,
}

impl<Roll: FnMut(u64) -> u64> Machine<Roll> {
    fn block(&mut self, block: &[Statement]) -> Result<(), Jump> {
        block.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), Jump> {
        match statement {
            Statement::Yield(output) => self.guard(Event::Output(*output)),
            Statement::Tick => self.guard(Event::Tick),
            Statement::RunPut(output) => self.step(Event::Output(*output)),
            Statement::Loop(label, body) => {
                self.repeat(*label, true, |machine| machine.block(body).map(|()| true))
            }
            Statement::While(label, test, body) => self.repeat(*label, true, |machine| {
                Ok(machine.condition(test)? && machine.block(body).map(|()| true)?)
            }),
            Statement::For(label, count, body) => {
                // It is finite, so it needs no guard and lacks none.
                let mut items = 0..*count;
                self.repeat(*label, false, |machine| {
                    Ok(items.next().is_some() && machine.block(body).map(|()| true)?)
                })
            }
            Statement::Labelled(label, body) => match self.block(body) {
                Err(Jump::Break(Some(target))) if target == *label => Ok(()),
                other => other,
            },
            Statement::Break(label) => Err(Jump::Break(*label)),
            Statement::Continue(label) => Err(Jump::Continue(*label)),
            Statement::Return(result) => Err(Jump::Return(*result)),
            Statement::If(test, then, otherwise) => match self.condition(test)? {
                true => self.block(then),
                false => self.block(otherwise.as_deref().unwrap_or_default()),
            },
            Statement::Match(arms, otherwise) => {
                let Some(arm) = arms.get((self.roll)(arms.len() as u64 + 1) as usize) else {
                    return self.block(otherwise);
                };
                let is_taken = arm.condition.as_ref().map_or(Ok(true), |c| self.condition(c))?;
                self.block(if is_taken { &arm.body } else { otherwise })
            }
            Statement::LetElse(otherwise) => match (self.roll)(2) {
                0 => Ok(()),
                _ => self.block(otherwise),
            },
            Statement::Handle(name, body, handler) => match self.block(body) {
                Err(Jump::Raise(raised)) if raised == *name => self.block(handler),
                other => other,
            },
            Statement::HandleIt(name, lap) => loop {
                let at_head = self.guards;
                match self.block(lap) {
                    Err(Jump::Raise(raised)) if raised == *name => self.come_back(at_head)?,
                    other => return other,
                }
            },
            Statement::Raise(name) => Err(Jump::Raise(name)),
        }
    }

    /// One of Rust's loops. `lap` says whether to go on.
    fn repeat(
        &mut self,
        label: Option<Name>,
        needs_guard: bool,
        mut lap: impl FnMut(&mut Self) -> Result<bool, Jump>,
    ) -> Result<(), Jump> {
        let is_own = |target: Option<Name>| target.is_none() || target == label;
        loop {
            let at_head = self.guards;
            match lap(self) {
                Ok(true) => {}
                Err(Jump::Continue(target)) if is_own(target) => {}
                Ok(false) => return Ok(()),
                Err(Jump::Break(target)) if is_own(target) => return Ok(()),
                Err(other) => return Err(other),
            }
            if needs_guard {
                self.come_back(at_head)?;
            }
        }
    }

    fn come_back(&mut self, guards_at_head: usize) -> Result<(), Jump> {
        if self.guards == guards_at_head { self.guard(Event::AddedTick) } else { Ok(()) }
    }

    fn condition(&mut self, test: &Condition) -> Result<bool, Jump> {
        Ok(match test {
            Condition::Flip(block) => {
                self.block(block)?;
                (self.roll)(2) == 0
            }
            Condition::Not(inner) => !self.condition(inner)?,
            Condition::And(left, right) => self.condition(left)? && self.condition(right)?,
            Condition::Or(left, right) => self.condition(left)? || self.condition(right)?,
        })
    }

    fn guard(&mut self, event: Event) -> Result<(), Jump> {
        self.guards += 1;
        self.step(event)
    }

    fn step(&mut self, event: Event) -> Result<(), Jump> {
        self.events.push(event);
        if self.events.len() < self.limit { Ok(()) } else { Err(Jump::LimitReached) }
    }
}
