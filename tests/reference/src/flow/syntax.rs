//! Statements with no data: every choice is a roll of dice that the program is given.

pub type Name = &'static str;
pub type Block = Vec<Statement>;

/// A body with `raises [guarded late, early]`. It gives 0 unless it returns or raises.
#[derive(Debug)]
pub struct Program(pub Block);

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
    Raise(Name),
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
    Not(Box<Condition>),
    And(Box<Condition>, Box<Condition>),
    Or(Box<Condition>, Box<Condition>),
}
