//! Statements with next to no data: every choice is a roll of dice.

pub type Name = &'static str;
pub type Block = Vec<Statement>;

/// A body with `raises [guarded late, early]`. It gives 0 unless it returns or raises.
#[derive(Debug)]
pub struct Program {
    pub body: Block,
    /// Picks among the ways to write the same thing.
    pub seed: u64,
}

impl Program {
    pub const GUARDED_EXCEPTION: Name = "late";
    pub const UNGUARDED_EXCEPTION: Name = "early";
}

#[derive(Debug)]
pub enum Statement {
    Yield(u64),
    /// `guard tick()`
    Tick,
    /// `run put(n)`: a step, but no guard.
    RunPut(u64),
    Loop(Option<Name>, Block),
    While(Option<Name>, Condition, Block),
    /// `for _ in 0..count`
    For(Option<Name>, u64, Block),
    Labelled(Name, Block),
    Break(Option<Name>),
    Continue(Option<Name>),
    Return(u64),
    If(Condition, Block, Option<Block>),
    /// A roll picks the arm of that index. The block is the `_` arm.
    Match(Vec<MatchArm>, Block),
    /// The block ends with a jump.
    LetElse(Block),
    Handle(Name, Block, Block),
    HandleIt(Name, Block),
    Raise(Raise),
    /// `handleit a(v) of { .. }`
    System(Raise, Vec<Equation>),
    Fork(Fork),
    Await(Call, Check),
    /// `while let Ok(_) = call.await`
    WhileLet(Option<Name>, Call, Block),
    /// `let mut left = count; while left > 0`
    Counted(Option<Name>, u64, Block),
    /// `left -= 1`, where the innermost loop is [`Statement::Counted`].
    Count,
}

#[derive(Debug)]
pub struct Raise {
    pub name: Name,
    pub payload: Vec<u64>,
}

#[derive(Debug)]
pub struct Equation {
    pub name: Name,
    pub parameters: usize,
    pub body: Block,
}

/// `run fork(..) raises [guarded a, b]`. By a roll, it outputs and raises a, raises b, or returns.
#[derive(Debug)]
pub struct Fork {
    pub output: u64,
    pub after_output: Raise,
    /// Whether the route says `guarded`.
    pub is_guard: bool,
    pub at_once: Raise,
}

/// A future that is always ready, whatever its name says. A roll decides its result.
#[derive(Debug, Clone, Copy)]
pub struct Call {
    pub text: &'static str,
    pub kind: Kind,
    /// Whether it gives an `Option`, and not a `Result`.
    pub is_optional: bool,
}

/// What the name of a call says it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Timer,
    Source,
    /// Its success may have a length of zero.
    Read,
    Lock,
    YieldNow,
    Other,
}

/// What the program does with the result of an await.
#[derive(Debug)]
pub enum Check {
    Never,
    ThrownAway,
    /// A read that has an `empty` block goes there, and not to `success`, with a length of zero.
    Tested {
        success: Block,
        empty: Option<Block>,
        failure: Failure,
    },
}

#[derive(Debug)]
pub enum Failure {
    /// `?`
    Returned,
    /// The block ends with a jump.
    LetElse(Block),
    Branch(Block),
}

#[derive(Debug)]
pub struct MatchArm {
    pub condition: Option<Condition>,
    pub body: Block,
}

#[derive(Debug)]
pub enum Condition {
    /// Runs the block, then flips a coin.
    Flip(Block),
    /// `call.await.is_ok()`
    Succeeds(Call),
    Not(Box<Condition>),
    And(Box<Condition>, Box<Condition>),
    Or(Box<Condition>, Box<Condition>),
}

impl Program {
    /// Whether any statement, at any depth, is `wanted`.
    pub fn contains(&self, wanted: &impl Fn(&Statement) -> bool) -> bool {
        self.body.iter().any(|statement| statement.contains(wanted))
    }
}

impl Statement {
    /// Whether this statement, or any in it, is `wanted`.
    pub fn contains(&self, wanted: &impl Fn(&Statement) -> bool) -> bool {
        wanted(self) || self.blocks().into_iter().flatten().any(|inner| inner.contains(wanted))
    }

    /// Whether it holds an await, a step, or a loop of gml's own. A loop with none is plain Rust.
    pub fn suspends(&self) -> bool {
        use Statement::*;
        self.contains(&|statement| {
            matches!(statement, Yield(_) | Tick | RunPut(_) | Fork(_) | Await(..) | WhileLet(..))
                || matches!(statement, HandleIt(..) | System(..))
                || statement.tests().iter().any(|test| matches!(test, Condition::Succeeds(_)))
        })
    }

    /// The operands of its own conditions.
    fn tests(&self) -> Vec<&Condition> {
        match self {
            Statement::While(_, test, _) | Statement::If(test, ..) => test.operands(),
            Statement::Match(arms, _) => {
                arms.iter().flat_map(|arm| &arm.condition).flat_map(Condition::operands).collect()
            }
            _ => Vec::new(),
        }
    }

    fn blocks(&self) -> Vec<&Block> {
        use Statement::*;
        let mut blocks = match self {
            Loop(_, body) | While(_, _, body) | For(_, _, body) | WhileLet(_, _, body) => {
                vec![body]
            }
            Counted(_, _, body) | Labelled(_, body) | LetElse(body) | HandleIt(_, body) => {
                vec![body]
            }
            If(_, then, otherwise) => otherwise.iter().chain([then]).collect(),
            Match(arms, otherwise) => arms.iter().map(|arm| &arm.body).chain([otherwise]).collect(),
            Handle(_, body, handler) => vec![body, handler],
            System(_, equations) => equations.iter().map(|equation| &equation.body).collect(),
            Await(_, Check::Tested { success, empty, failure }) => {
                empty.iter().chain([success]).chain(failure.block()).collect()
            }
            Yield(_) | Tick | RunPut(_) | Break(_) | Continue(_) | Return(_) => Vec::new(),
            Raise(_) | Fork(_) | Await(..) | Count => Vec::new(),
        };
        for test in self.tests() {
            if let Condition::Flip(block) = test {
                blocks.push(block);
            }
        }
        blocks
    }
}

impl Failure {
    fn block(&self) -> Option<&Block> {
        match self {
            Failure::Returned => None,
            Failure::LetElse(block) | Failure::Branch(block) => Some(block),
        }
    }
}

impl Condition {
    fn operands(&self) -> Vec<&Condition> {
        match self {
            Condition::Flip(_) | Condition::Succeeds(_) => vec![self],
            Condition::Not(inner) => inner.operands(),
            Condition::And(left, right) | Condition::Or(left, right) => {
                [left.operands(), right.operands()].concat()
            }
        }
    }
}

/// What a program is judged and run by.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    Strict,
    Explicit,
    Inferred,
    Total,
    /// `#[gml::guarded]` on an `async fn`.
    Attribute,
}

impl Mode {
    /// The modes of a body. Each accepts all that the one before it does.
    pub const OF_BODY: [Mode; 4] = [Mode::Strict, Mode::Explicit, Mode::Inferred, Mode::Total];

    pub(super) fn infers(self) -> bool {
        matches!(self, Mode::Inferred | Mode::Attribute)
    }
}
