//! Expressions and patterns.

use gml_syntax::known::Form;

use super::{Name, Path};

/// An index into a function's expressions.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ExprId(pub u32);

/// An index into a function's variables, which are in the order of their declarations.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LocalId(pub u32);

/// What a `break` or `continue` jumps to. It is unique in its function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Label(pub u32);

/// A range of the file's bytes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub struct Bytes {
    pub start: u32,
    pub end: u32,
}

pub enum Expr {
    /// Code that is not understood, and so may wait or leave. A `yield` is that too.
    Opaque,
    /// Code that a `#[cfg]` turns off, from this expression on.
    Disabled(ExprId),
    Literal(Literal),
    Local(LocalId),
    /// A constant, a static, a function or a variant with no fields.
    Path(Path),
    Field(ExprId, Name),
    Index(ExprId, ExprId),
    Deref(ExprId),
    Borrow {
        place: ExprId,
        is_mutable: bool,
    },
    Not(ExprId),
    Binary(Operator, ExprId, ExprId),
    Assign(ExprId, ExprId),
    /// `place += value` and the like.
    Update(Operator, ExprId, ExprId),
    Range(Option<ExprId>, Option<ExprId>),
    /// A tuple, a struct or a variant, with its fields.
    Build(Name, Box<[(Name, ExprId)]>),
    /// Some value that is made of these, such as an array or a formatted string.
    Combine(Box<[ExprId]>),
    Call(Box<Call>),
    /// A macro that is not known, with the arguments that are expressions.
    Macro(Name, Box<[ExprId]>),
    Await(ExprId),
    Try(ExprId),
    /// `ready!(poll)`.
    Ready(ExprId),
    /// `let pattern = value` as a condition.
    Matches(Box<Pattern>, ExprId),
    Let(Box<Let>),
    Block(Box<Block>),
    If(Box<If>),
    Match(ExprId, Box<[Arm]>),
    Select(Box<Select>),
    Loop(Box<Loop>),
    Break(Label, Option<ExprId>),
    Continue(Label, Bytes),
    Return(Option<ExprId>),
    Panic,
    /// A closure or an `async` block.
    Closure(Box<Closure>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Literal {
    Unit,
    Bool(bool),
    Int(i64),
    /// `""`, `[]` or a new collection.
    Empty,
    /// Any other literal, by a hash of its text.
    Other(u64),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operator {
    And,
    Or,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    BitOr,
    Other,
}

pub struct Call {
    pub name: Name,
    /// The segments before the name, if it is called by a path.
    pub qualifier: Path,
    pub receiver: Option<ExprId>,
    /// The variable that is called, if it is one.
    pub variable: Option<LocalId>,
    pub arguments: Box<[ExprId]>,
    pub form: Form,
    /// Whether it is written in async code, where a call that is not awaited should not block.
    pub is_in_async: bool,
    /// Whether a pattern or an `is_ok` tests its result at once, as it would a system call's.
    pub is_matched: bool,
    /// Its name.
    pub at: Bytes,
}

pub struct Let {
    pub pattern: Pattern,
    pub value: ExprId,
    /// The `else` block, and its keyword.
    pub otherwise: Option<(ExprId, Bytes)>,
}

pub struct Block {
    pub label: Option<Label>,
    pub statements: Box<[ExprId]>,
    pub tail: Option<ExprId>,
}

pub struct If {
    pub condition: ExprId,
    pub then: ExprId,
    /// The `else` branch, and its keyword.
    pub otherwise: Option<(ExprId, Bytes)>,
    /// The keyword.
    pub at: Bytes,
}

pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<ExprId>,
    pub body: ExprId,
    /// The first expression of its guard and body.
    pub first: ExprId,
    /// Its pattern. The arms of `matches!` have no place.
    pub at: Option<Bytes>,
}

pub struct Select {
    /// Each with its future. The guard is the precondition, and comes before the future.
    pub arms: Box<[(ExprId, Arm)]>,
    /// tokio's `else`, and futures' `complete`.
    pub when_all_are_off: Option<Arm>,
    /// A `default` with no timeout.
    pub when_none_is_ready: Option<Arm>,
    /// Whether it passes over the streams that have ended, as that of futures does.
    pub is_fused: bool,
    pub is_biased: bool,
}

pub struct Loop {
    pub label: Label,
    pub head: Head,
    pub body: ExprId,
    /// The first expression of its head.
    pub first: ExprId,
    /// The first variable that it declares.
    pub first_local: LocalId,
    pub is_in_async: bool,
    /// Whether `#[total]` accepts it.
    pub is_accepted: bool,
    pub keyword: Bytes,
    /// The byte of its label, or of its keyword.
    pub start: u32,
}

pub enum Head {
    Loop,
    While(ExprId),
    For(Pattern, ExprId),
}

pub struct Closure {
    pub parameters: Box<[Pattern]>,
    pub body: ExprId,
    /// The first expression of its body.
    pub first: ExprId,
    /// The first variable that it declares.
    pub first_local: LocalId,
    pub is_async: bool,
    pub is_move: bool,
    /// Whether it is spawned, or is a future that this function does not await.
    pub runs_elsewhere: bool,
}

pub enum Pattern {
    Any,
    /// A variable, and what follows its `@`.
    Bind(LocalId, Option<Box<Pattern>>),
    Literal(Literal),
    /// The integers from one to the other, both included.
    Range(i64, i64),
    /// A tuple, a struct, a variant or a constant, with the fields that it looks at.
    Variant(Name, Box<[(Name, Pattern)]>),
    Or(Box<[Pattern]>),
    /// One that is not followed, such as a slice's, with the variables that it binds.
    Other(Box<[Pattern]>),
}

impl Call {
    /// Whether it is called as `Type::name(..)`.
    pub fn is_of_type(&self) -> bool {
        self.qualifier.last().is_some_and(|last| crate::words::is_capitalised(last))
    }
}
