//! Random laps that keep results in variables, and test them late and in branches.

use fastrand::Rng;

/// The type of a value, by the await that gives one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    /// `rx.recv().await`
    Message,
    /// `socket.read(&mut buffer).await?`
    Length,
    /// `fetch().await`
    Reply,
    /// `is_up().await`
    Flag,
}

/// Every value is good (`Some`, not zero, `Ok` or `true`) or bad.
pub enum Value {
    Await(Type),
    Constant(Type, bool),
    Variable(usize),
    Condition(Box<Condition>),
    If(Box<Condition>, Box<[Value; 2]>),
}

pub enum Condition {
    /// Nothing is known of it.
    Coin,
    /// The counter has reached its limit.
    Limit,
    /// With a number that picks one of the ways to ask.
    IsGood(Type, Value, u8),
    Not(Box<Condition>),
    And(Box<[Condition; 2]>),
    Or(Box<[Condition; 2]>),
}

pub enum Statement {
    Let(usize, Value),
    Assign(usize, Value),
    If(Condition, [Vec<Statement>; 2]),
    /// The arm for a good value, and that for a bad one.
    Match(Type, Value, [Vec<Statement>; 2]),
    Sleep,
    Count,
    Break,
    Continue,
}

pub struct Generator {
    rng: Rng,
    /// Those in scope.
    variables: Vec<(usize, Type)>,
    declared: usize,
    assigns: bool,
}

/// A lap. Unless it `assigns`, each variable keeps its first value.
pub fn lap(seed: u64, assigns: bool) -> Vec<Statement> {
    let mut generator =
        Generator { rng: Rng::with_seed(seed), variables: Vec::new(), declared: 0, assigns };
    let mut lap = vec![generator.binding(1)];
    lap.extend(generator.block(2, 3));
    lap
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound as u32) as usize
    }

    fn any_type(&mut self) -> Type {
        [Type::Message, Type::Message, Type::Length, Type::Reply, Type::Flag][self.below(5)]
    }

    fn variable(&mut self) -> Option<(usize, Type)> {
        let index = self.below(self.variables.len().max(1));
        self.variables.get(index).copied()
    }

    fn binding(&mut self, depth: u32) -> Statement {
        let kind = if self.variables.is_empty() || self.below(3) > 0 {
            self.any_type()
        } else {
            Type::Flag
        };
        let value = self.value(kind, depth);
        self.declared += 1;
        self.variables.push((self.declared, kind));
        Statement::Let(self.declared, value)
    }

    fn block(&mut self, depth: u32, most: usize) -> Vec<Statement> {
        let scope = self.variables.len();
        let count = most / 2 + self.below(most);
        let mut block: Vec<_> = (0..count).map(|_| self.statement(depth)).collect();
        if depth < 2 {
            block.extend(
                [
                    Some(Statement::Break),
                    Some(Statement::Break),
                    Some(Statement::Continue),
                    None,
                    None,
                ]
                .into_iter()
                .nth(self.below(5))
                .flatten(),
            );
        }
        self.variables.truncate(scope);
        block
    }

    fn statement(&mut self, depth: u32) -> Statement {
        match (self.below(if depth == 0 { 6 } else { 16 }), self.variable()) {
            (0, _) => Statement::Sleep,
            (1, _) => Statement::Count,
            (2 | 3, Some((variable, kind))) if self.assigns => {
                Statement::Assign(variable, self.value(kind, depth))
            }
            (2..=5, _) => self.binding(depth),
            (6..=12, _) => Statement::If(
                self.condition(2),
                [(); 2].map(|()| self.block(depth - 1, 1 + depth as usize / 2)),
            ),
            _ => {
                let (kind, value) = self.tested();
                Statement::Match(
                    kind,
                    value,
                    [(); 2].map(|()| self.block(depth - 1, 1 + depth as usize / 2)),
                )
            }
        }
    }

    /// Most often a variable.
    fn tested(&mut self) -> (Type, Value) {
        match self.variable().filter(|_| self.below(6) > 0) {
            Some((variable, kind)) => (kind, Value::Variable(variable)),
            None => {
                let kind = self.any_type();
                (kind, Value::Await(kind))
            }
        }
    }

    fn value(&mut self, kind: Type, depth: u32) -> Value {
        match (self.below(8), self.variable()) {
            (0 | 1, _) if depth > 0 => {
                let condition = self.condition(0);
                Value::If(
                    Box::new(condition),
                    Box::new([(); 2].map(|()| self.value(kind, depth - 1))),
                )
            }
            (2, _) => Value::Constant(kind, self.rng.bool()),
            (3, Some((variable, same))) if same == kind => Value::Variable(variable),
            (..=5, _) if kind == Type::Flag && depth > 0 => {
                Value::Condition(Box::new(self.condition(1)))
            }
            _ => Value::Await(kind),
        }
    }

    fn condition(&mut self, depth: u32) -> Condition {
        match self.below(if depth == 0 { 8 } else { 12 }) {
            0 | 1 => Condition::Coin,
            2 => Condition::Limit,
            3..=7 => {
                let (kind, value) = self.tested();
                Condition::IsGood(kind, value, self.rng.u8(..3))
            }
            8 | 9 => Condition::Not(Box::new(self.condition(depth - 1))),
            10 => Condition::And(Box::new([(); 2].map(|()| self.condition(depth - 1)))),
            _ => Condition::Or(Box::new([(); 2].map(|()| self.condition(depth - 1)))),
        }
    }
}
