//! Runs a program, with the ticks or the pauses that its mode adds.
//!
//! A system of equations gets none, since where they fall in one is not specified.

use super::syntax::Name;
use super::{Call, Check, Condition, Failure, Kind, Mode, Program, Raise, Statement};

const LAPS_PER_PAUSE: usize = 128;
/// A `while` can go round from inside its condition, with no lap, so rolls have a limit too.
const ROLLS_PER_LAP: usize = 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Event {
    Output(u64),
    /// A tick that the program asks for.
    Tick,
    /// A tick that stands in for a missing guard.
    AddedTick,
    /// The attribute lets the executor run.
    Pause,
    Roll,
    /// The start of an equation, or of a lap of a loop that awaits or steps and is no `for`.
    Lap,
    /// The start of any other lap.
    PlainLap,
    /// A number that an equation has been given.
    Payload(u64),
    Return(u64),
    /// The end, by a `?`.
    Failed,
    Raise(Name),
}

/// The events up to the end, or up to lap number `laps`. `roll(n)` gives a number below n.
pub fn interpret(
    program: &Program,
    mode: Mode,
    roll: impl FnMut(u64) -> u64,
    laps: usize,
) -> Vec<Event> {
    let mut machine = Machine {
        mode,
        roll,
        laps_left: laps,
        rolls_left: laps * ROLLS_PER_LAP,
        events: Vec::new(),
        guards: 0,
        counter: 0,
        pace: None,
    };
    let end = match machine.block(&program.body) {
        Ok(()) => Event::Return(0),
        Err(Jump::Return(result)) => Event::Return(result),
        Err(Jump::Fail) => Event::Failed,
        Err(Jump::Raise(raise)) => {
            if raise.name == Program::GUARDED_EXCEPTION && machine.guards == 0 {
                machine.events.push(Event::AddedTick);
            }
            Event::Raise(raise.name)
        }
        Err(Jump::LimitReached) => return machine.events,
        Err(stray) => panic!("{stray:?} has no target"),
    };
    machine.events.push(end);
    machine.events
}

#[derive(Debug)]
enum Jump<'p> {
    Break(Option<Name>),
    Continue(Option<Name>),
    Return(u64),
    Fail,
    Raise(&'p Raise),
    LimitReached,
}

type Run<'p, T = ()> = Result<T, Jump<'p>>;

#[derive(PartialEq, Eq)]
enum Outcome {
    Full,
    Empty,
    Failed,
}

struct Machine<Roll> {
    mode: Mode,
    roll: Roll,
    laps_left: usize,
    rolls_left: usize,
    events: Vec<Event>,
    /// How many guards have been passed.
    guards: usize,
    /// That of the innermost counted loop.
    counter: u64,
    /// Under the attribute, that of the outermost loop that awaits.
    pace: Option<Pace>,
}

/// A lap is counted at its first await, which is where the pause comes. No future here is ever pending.
#[derive(Default)]
struct Pace {
    laps: usize,
    is_lap_uncounted: bool,
}

impl<'p, Roll: FnMut(u64) -> u64> Machine<Roll> {
    fn block(&mut self, block: &'p [Statement]) -> Run<'p> {
        block.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &'p Statement) -> Run<'p> {
        match statement {
            Statement::Yield(output) => self.guard(Event::Output(*output)),
            Statement::Tick => self.guard(Event::Tick),
            Statement::RunPut(output) => self.events.push(Event::Output(*output)),
            Statement::Loop(label, body) => self.repeat(statement, *label, body, |_| Ok(true))?,
            Statement::While(label, test, body) => {
                self.repeat(statement, *label, body, |machine| machine.condition(test))?
            }
            Statement::For(label, count, body) => {
                let mut items = 0..*count;
                self.repeat(statement, *label, body, |_| Ok(items.next().is_some()))?
            }
            Statement::WhileLet(label, call, body) => {
                self.repeat(statement, *label, body, |machine| {
                    Ok(machine.outcome(*call)? != Outcome::Failed)
                })?
            }
            Statement::Counted(label, count, body) => {
                let outer = std::mem::replace(&mut self.counter, *count);
                let ended = self.repeat(statement, *label, body, |machine| Ok(machine.counter > 0));
                self.counter = outer;
                ended?
            }
            Statement::Count => self.counter = self.counter.saturating_sub(1),
            Statement::Labelled(label, body) => match self.block(body) {
                Err(Jump::Break(Some(target))) if target == *label => {}
                other => other?,
            },
            Statement::Break(label) => return Err(Jump::Break(*label)),
            Statement::Continue(label) => return Err(Jump::Continue(*label)),
            Statement::Return(result) => return Err(Jump::Return(*result)),
            Statement::Raise(raise) => return Err(Jump::Raise(raise)),
            Statement::If(test, then, otherwise) => match self.condition(test)? {
                true => self.block(then)?,
                false => self.block(otherwise.as_deref().unwrap_or_default())?,
            },
            Statement::Match(arms, otherwise) => {
                let Some(arm) = arms.get(self.roll(arms.len() as u64 + 1)? as usize) else {
                    return self.block(otherwise);
                };
                let is_taken = arm.condition.as_ref().map_or(Ok(true), |c| self.condition(c))?;
                self.block(if is_taken { &arm.body } else { otherwise })?
            }
            Statement::LetElse(otherwise) => match self.roll(2)? {
                0 => {}
                _ => self.block(otherwise)?,
            },
            Statement::Handle(name, body, handler) => match self.block(body) {
                Err(Jump::Raise(raised)) if raised.name == *name => self.block(handler)?,
                other => other?,
            },
            Statement::HandleIt(name, lap) => loop {
                let at_head = self.guards;
                self.start(Event::Lap)?;
                match self.block(lap) {
                    Err(Jump::Raise(raised)) if raised.name == *name => self.come_back(at_head),
                    other => return other,
                }
            },
            Statement::System(start, equations) => {
                let mut raised = start;
                while let Some(equation) = equations.iter().find(|each| each.name == raised.name) {
                    self.start(Event::Lap)?;
                    self.events.extend(raised.payload.iter().copied().map(Event::Payload));
                    match self.block(&equation.body) {
                        Err(Jump::Raise(next)) => raised = next,
                        other => return other,
                    }
                }
                return Err(Jump::Raise(raised));
            }
            Statement::Fork(fork) => match self.roll(3)? {
                0 => {
                    self.events.push(Event::Output(fork.output));
                    self.guards += usize::from(fork.is_guard);
                    return Err(Jump::Raise(&fork.after_output));
                }
                1 => return Err(Jump::Raise(&fork.at_once)),
                _ => {}
            },
            Statement::Await(call, check) => self.awaited(*call, check)?,
        }
        Ok(())
    }

    /// One of Rust's loops. `goes_on` is its test.
    fn repeat(
        &mut self,
        looped: &Statement,
        label: Option<Name>,
        body: &'p [Statement],
        mut goes_on: impl FnMut(&mut Self) -> Run<'p, bool>,
    ) -> Run<'p> {
        // A `for` is finite, so it needs no guard and lacks none.
        let (is_finite, suspends) = (matches!(looped, Statement::For(..)), looped.suspends());
        let is_checked = !is_finite && (suspends || !self.mode.infers());
        let lap = if suspends && !is_finite { Event::Lap } else { Event::PlainLap };
        let is_own = |target: Option<Name>| target.is_none() || target == label;
        let is_outermost = self.mode == Mode::Attribute && suspends && self.pace.is_none();
        if is_outermost {
            self.pace = Some(Pace::default());
        }
        let ended = loop {
            let at_head = self.guards;
            if let Some(pace) = &mut self.pace {
                pace.is_lap_uncounted |= is_checked;
            }
            let ended = goes_on(self).and_then(|holds| match holds {
                true => self.start(lap).and_then(|()| self.block(body)),
                false => Err(Jump::Break(None)),
            });
            match ended {
                Err(Jump::Continue(target)) if is_own(target) => {}
                Err(Jump::Break(target)) if is_own(target) => break Ok(()),
                Err(jump) => break Err(jump),
                Ok(()) => {}
            }
            if is_checked && self.mode != Mode::Attribute {
                self.come_back(at_head);
            }
        };
        if is_outermost {
            self.pace = None;
        }
        ended
    }

    fn start(&mut self, lap: Event) -> Run<'p> {
        self.events.push(lap);
        self.laps_left -= 1;
        if self.laps_left > 0 { Ok(()) } else { Err(Jump::LimitReached) }
    }

    fn come_back(&mut self, guards_at_head: usize) {
        if self.guards == guards_at_head {
            self.guard(Event::AddedTick);
        }
    }

    fn awaited(&mut self, call: Call, check: &'p Check) -> Run<'p> {
        let outcome = self.outcome(call)?;
        let Check::Tested { success, empty, failure } = check else { return Ok(()) };
        match (outcome, failure) {
            (Outcome::Full, _) => self.block(success),
            (Outcome::Empty, _) => self.block(empty.as_ref().unwrap_or(success)),
            (Outcome::Failed, Failure::Returned) => Err(Jump::Fail),
            (Outcome::Failed, Failure::LetElse(block) | Failure::Branch(block)) => {
                self.block(block)
            }
        }
    }

    fn outcome(&mut self, call: Call) -> Run<'p, Outcome> {
        // The call rolls, and so makes the future, before the pause.
        let roll = self.roll(if call.kind == Kind::Read { 3 } else { 2 })?;
        if let Some(pace) = self.pace.as_mut().filter(|pace| pace.is_lap_uncounted) {
            *pace = Pace { laps: pace.laps + 1, is_lap_uncounted: false };
            self.events.extend(pace.laps.is_multiple_of(LAPS_PER_PAUSE).then_some(Event::Pause));
        }
        Ok(match roll {
            0 => Outcome::Full,
            1 => Outcome::Failed,
            _ => Outcome::Empty,
        })
    }

    fn condition(&mut self, test: &'p Condition) -> Run<'p, bool> {
        Ok(match test {
            Condition::Flip(block) => {
                self.block(block)?;
                self.roll(2)? == 0
            }
            Condition::Succeeds(call) => self.outcome(*call)? != Outcome::Failed,
            Condition::Not(inner) => !self.condition(inner)?,
            Condition::And(left, right) => self.condition(left)? && self.condition(right)?,
            Condition::Or(left, right) => self.condition(left)? || self.condition(right)?,
        })
    }

    fn roll(&mut self, sides: u64) -> Run<'p, u64> {
        self.events.push(Event::Roll);
        self.rolls_left -= 1;
        if self.rolls_left > 0 { Ok((self.roll)(sides)) } else { Err(Jump::LimitReached) }
    }

    fn guard(&mut self, event: Event) {
        self.guards += 1;
        self.events.push(event);
    }
}
