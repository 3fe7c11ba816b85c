//! A seeded generator of programs that rustc accepts, guardedness aside.

mod awaits;
mod systems;

use fastrand::Rng;

use super::syntax::Name;
use super::{Block, Condition, MatchArm, Program, Raise, Statement};
use crate::sampling::{below, percent, pick, weighted};

// One name is in both lists, since labels and exceptions must not be confused.
const LABELS: [Name; 3] = ["a", "b", "e"];
const EXCEPTIONS: [Name; 3] = ["e", "k", Program::GUARDED_EXCEPTION];

/// Which forms a program may have, beside Rust's branches and jumps.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// Steps, loops, `handle` and `handleit`.
    Steps,
    /// Those, and systems of equations.
    Systems,
    /// Those that `monad Outputs` takes too: no `while`, `for`, match guard or tick.
    Monadic,
    /// All of them, awaits and counters.
    Awaits,
    /// The same, with a system in each program.
    AwaitingSystems,
    /// Plain Rust: loops, awaits and counters.
    AsyncFn,
}

impl Dialect {
    fn has_forms(self) -> bool {
        self != Dialect::AsyncFn
    }

    fn has_awaits(self) -> bool {
        matches!(self, Dialect::Awaits | Dialect::AwaitingSystems | Dialect::AsyncFn)
    }

    fn needs_system(self) -> bool {
        matches!(self, Dialect::Systems | Dialect::Monadic | Dialect::AwaitingSystems)
    }
}

/// The program of a seed. It has a loop near the top, since most verdicts turn on one.
pub fn generate(dialect: Dialect, seed: u64) -> Program {
    let mut generator = Generator { dialect, rng: Rng::with_seed(seed), last_number: 0 };
    let scope = Scope {
        labels: Vec::new(),
        exceptions: vec![(Program::UNGUARDED_EXCEPTION, 0), (Program::GUARDED_EXCEPTION, 0)],
        allows_bare_jumps: false,
        has_counter: false,
    };
    let needs_system = dialect.needs_system();
    if !needs_system && generator.percent(15) {
        return Program { body: vec![generator.loop_on_condition(&scope)], seed };
    }
    loop {
        let size = 2 + generator.below(if dialect == Dialect::Steps { 14 } else { 9 });
        let (before, after) = (generator.below(3), generator.below(3));
        let mut body = generator.open_block(&scope, before);
        body.push(match needs_system && generator.percent(40) {
            true => generator.system_in_loop(&scope, size),
            false => generator.any_loop(&scope, size),
        });
        body.extend(generator.block(&scope, after));
        let program = Program { body, seed };
        if !needs_system || program.contains(&|found| matches!(found, Statement::System(..))) {
            return program;
        }
    }
}

#[derive(Clone)]
struct Scope {
    /// Each with whether it labels a loop. Shadowed ones are left out.
    labels: Vec<(Name, bool)>,
    /// Each with how many numbers its payload has. Shadowed ones are left out.
    exceptions: Vec<(Name, usize)>,
    /// Rust wants a label on a jump out of a labelled block or a `while`'s condition.
    allows_bare_jumps: bool,
    /// Whether the innermost loop tests a counter.
    has_counter: bool,
}

impl Scope {
    fn labelled(&self, label: Option<Name>, is_loop: bool) -> Scope {
        let has_counter = self.has_counter && !is_loop;
        let mut scope = Scope { allows_bare_jumps: is_loop, has_counter, ..self.clone() };
        scope.labels.retain(|entry| Some(entry.0) != label);
        scope.labels.extend(label.map(|label| (label, is_loop)));
        scope
    }

    fn declaring(&self, exception: Name, parameters: usize) -> Scope {
        let mut scope = self.clone();
        scope.exceptions.retain(|entry| entry.0 != exception);
        scope.exceptions.push((exception, parameters));
        scope
    }
}

struct Generator {
    dialect: Dialect,
    rng: Rng,
    last_number: u64,
}

type Form = fn(&mut Generator, &Scope, usize) -> Statement;

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        below(&mut self.rng, bound)
    }

    fn percent(&mut self, chance: u32) -> bool {
        percent(&mut self.rng, chance)
    }

    fn name(&mut self, names: &[Name]) -> Name {
        pick(&mut self.rng, names).expect("a name")
    }

    /// No two are alike, so that a trace shows the path taken.
    fn number(&mut self) -> u64 {
        self.last_number += 1;
        self.last_number
    }

    fn block(&mut self, scope: &Scope, size: usize) -> Block {
        let mut block = self.open_block(scope, size);
        if self.percent(35) {
            block.push(self.jump(scope));
            if self.percent(10) {
                block.extend(self.block(scope, size.min(2)));
            }
        }
        block
    }

    /// A block with no jump at its top level.
    fn open_block(&mut self, scope: &Scope, mut size: usize) -> Block {
        let mut block = Vec::new();
        while size > 0 {
            let inner = self.below(size);
            size -= inner + 1;
            let (has_forms, has_awaits) = (self.dialect.has_forms(), self.dialect.has_awaits());
            let forms: [(u32, Form); 9] = [
                (if inner == 0 { 30 } else { 3 }, |generator, scope, _| generator.leaf(scope)),
                (10 * u32::from(has_awaits), Self::tested_await),
                (12 * u32::from(scope.has_counter), |_, _, _| Statement::Count),
                (if inner == 0 { 1 } else { 5 }, Self::any_loop),
                (6, Self::branch),
                (2, Self::matching),
                (2, Self::let_else),
                (2, Self::labelled),
                (2 * u32::from(has_forms), Self::handle),
            ];
            block.push(weighted(&mut self.rng, &forms)(self, scope, inner));
        }
        block
    }

    fn leaf(&mut self, scope: &Scope) -> Statement {
        if !self.dialect.has_forms() || (self.dialect.has_awaits() && self.percent(60)) {
            return self.untested_await();
        }
        match self.below(8) {
            0 if self.dialect != Dialect::Monadic => Statement::Tick,
            2 | 3 if self.dialect != Dialect::Steps => self.fork(scope),
            1 => Statement::RunPut(self.number()),
            _ => Statement::Yield(self.number()),
        }
    }

    fn jump(&mut self, scope: &Scope) -> Statement {
        match (self.below(12), pick(&mut self.rng, &scope.labels)) {
            (0..2, _) if scope.allows_bare_jumps => Statement::Break(None),
            (2..4, _) if scope.allows_bare_jumps => Statement::Continue(None),
            (4..6, Some(&(label, true))) => Statement::Continue(Some(label)),
            (0..8, Some(&(label, _))) => Statement::Break(Some(label)),
            (8, _) => Statement::Return(self.number()),
            _ if self.dialect.has_forms() => Statement::Raise(self.raise(scope)),
            _ if scope.allows_bare_jumps => Statement::Continue(None),
            _ => Statement::Return(self.number()),
        }
    }

    /// A raise of any exception, but most often of the innermost.
    fn raise(&mut self, scope: &Scope) -> Raise {
        let innermost = &scope.exceptions[scope.exceptions.len() - 1..];
        let choices = if self.percent(40) { &scope.exceptions[..] } else { innermost };
        self.raise_one_of(choices)
    }

    fn raise_one_of(&mut self, exceptions: &[(Name, usize)]) -> Raise {
        let &(name, parameters) = pick(&mut self.rng, exceptions).expect("an exception");
        Raise { name, payload: (0..parameters).map(|_| self.number()).collect() }
    }

    fn any_loop(&mut self, scope: &Scope, size: usize) -> Statement {
        let label = self.percent(50).then(|| self.name(&LABELS));
        let inside = scope.labelled(label, true);
        let systems = match self.dialect {
            Dialect::Systems | Dialect::Monadic | Dialect::AwaitingSystems => 55,
            Dialect::Awaits => 15,
            Dialect::Steps | Dialect::AsyncFn => 0,
        };
        if self.percent(systems) {
            return self.system(scope, size);
        }
        match self.below(if self.dialect.has_awaits() { 11 } else { 8 }) {
            0..3 => Statement::Loop(label, self.block(&inside, size)),
            3..6 if self.dialect == Dialect::Monadic => {
                Statement::Loop(label, self.block(&inside, size))
            }
            3..5 => {
                let test = self.condition(&Scope { allows_bare_jumps: false, ..inside.clone() }, 2);
                Statement::While(label, test, self.block(&inside, size))
            }
            5 => Statement::For(label, self.rng.u64(..4), self.block(&inside, size)),
            6..8 if self.dialect.has_forms() => {
                let name = self.name(&EXCEPTIONS);
                let inside = Scope { has_counter: false, ..scope.declaring(name, 0) };
                Statement::HandleIt(name, self.block(&inside, size))
            }
            6..9 => Statement::WhileLet(label, self.call(), self.block(&inside, size)),
            _ => self.counted(label, size),
        }
    }

    /// A loop that only its condition can guard. In larger programs that seldom decides the verdict.
    fn loop_on_condition(&mut self, scope: &Scope) -> Statement {
        let test = self.condition(scope, 3);
        let leave = vec![Statement::Break(None)];
        match self.below(3) {
            0 => Statement::While(None, test, Vec::new()),
            1 => Statement::Loop(None, vec![Statement::If(test, leave, None)]),
            _ => {
                let again = MatchArm { condition: Some(test), body: Vec::new() };
                Statement::Loop(None, vec![Statement::Match(vec![again], leave)])
            }
        }
    }

    fn branch(&mut self, scope: &Scope, size: usize) -> Statement {
        let test = self.condition(scope, 2);
        if self.percent(45) {
            return Statement::If(test, self.block(scope, size), None);
        }
        let then = self.below(size + 1);
        Statement::If(test, self.block(scope, then), Some(self.block(scope, size - then)))
    }

    fn matching(&mut self, scope: &Scope, size: usize) -> Statement {
        let count = 1 + self.below(2);
        let share = size.div_ceil(count + 1);
        let arms = (0..count)
            .map(|_| MatchArm {
                condition: (self.dialect != Dialect::Monadic && self.percent(30))
                    .then(|| self.condition(scope, 1)),
                body: self.block(scope, share),
            })
            .collect();
        Statement::Match(arms, self.block(scope, share))
    }

    fn let_else(&mut self, scope: &Scope, size: usize) -> Statement {
        Statement::LetElse(self.closed_block(scope, size))
    }

    /// A block that ends with a jump.
    fn closed_block(&mut self, scope: &Scope, size: usize) -> Block {
        let mut block = self.open_block(scope, size);
        block.push(self.jump(scope));
        block
    }

    fn labelled(&mut self, scope: &Scope, size: usize) -> Statement {
        let label = self.name(&LABELS);
        Statement::Labelled(label, self.block(&scope.labelled(Some(label), false), size))
    }

    fn handle(&mut self, scope: &Scope, size: usize) -> Statement {
        let (name, handler) = (self.name(&EXCEPTIONS), self.below(size / 2 + 1));
        let body = self.block(&scope.declaring(name, 0), size - handler);
        Statement::Handle(name, body, self.block(scope, handler))
    }

    fn condition(&mut self, scope: &Scope, depth: usize) -> Condition {
        let form = self.below(if depth == 0 { 6 } else { 11 });
        if form < 6 && self.dialect.has_awaits() && self.percent(35) {
            return Condition::Succeeds(self.call());
        }
        let mut operand = || Box::new(self.condition(scope, depth - 1));
        match form {
            0..4 => Condition::Flip(Vec::new()),
            4..6 => {
                let mut block = vec![self.leaf(scope)];
                if self.percent(25) {
                    let flip = Condition::Flip(Vec::new());
                    let escape = Statement::If(flip, vec![self.jump(scope)], None);
                    block.insert(self.below(2), escape);
                }
                Condition::Flip(block)
            }
            6 => Condition::Not(operand()),
            7..9 => Condition::And(operand(), operand()),
            _ => Condition::Or(operand(), operand()),
        }
    }
}
