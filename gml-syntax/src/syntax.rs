//! A body as the parser leaves it: its control flow in full, and the rest of its Rust as tokens.
//!
//! The tree keeps every token in source order, so printing it gives the user's code back.

use proc_macro2::{Delimiter, Span};

use crate::mistake::Mistake;
use crate::tokens::Token;

/// Which macro was called.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flavour {
    Gml,
    Stream,
    TryStream,
}

impl Flavour {
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "gml" => Some(Flavour::Gml),
            "stream" => Some(Flavour::Stream),
            "try_stream" => Some(Flavour::TryStream),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub enum Mode {
    #[default]
    Default,
    Strict,
    Total,
}

pub struct Body<'t> {
    pub flavour: Flavour,
    pub header: Header<'t>,
    pub block: Block<'t>,
    /// How many [`Label`]s the body has.
    pub labels: usize,
    /// How many guards are written in it.
    pub guards: usize,
}

#[derive(Default)]
pub struct Header<'t> {
    pub mode: Mode,
    /// The bracketed parts of `#![allow(..)]` and its kin.
    pub lints: Vec<&'t Token>,
    pub yields: Option<&'t [Token]>,
    pub returns: Option<&'t [Token]>,
    pub raises: Vec<Declared<'t>>,
    pub monad: Option<&'t [Token]>,
    pub errors: Vec<Mistake>,
}

/// An exception of the `raises` header.
pub struct Declared<'t> {
    pub guarded: bool,
    pub binder: Binder<'t>,
}

/// Something to jump to: an exception, a loop or a labelled block. Numbered in source order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label(pub usize);

/// `e`, `e: T` or `e(a, b)`.
pub struct Binder<'t> {
    pub label: Label,
    pub name: &'t Token,
    /// The parenthesised patterns.
    pub patterns: Option<&'t Token>,
    pub payload: Option<&'t [Token]>,
}

/// A run of source text, usually one expression.
pub type Code<'t> = Vec<Node<'t>>;

/// Operands with the `&&` or `||` before each; the first has none.
pub type Operands<'t> = [(&'t [Token], Code<'t>)];

pub fn is_or(connective: &[Token]) -> bool {
    connective.first().is_some_and(|mark| mark.is_punct('|'))
}

pub enum Node<'t> {
    /// A token with no control flow in it.
    Rust(&'t Token),
    Pattern(&'t [Token]),
    Mark(Mark<'t>),
    /// Parentheses, brackets or a struct literal's braces.
    Group(&'t Token, Code<'t>),
    /// Code that needs parentheses to keep its meaning, such as a `macro_rules!` fragment.
    Fragment(&'t Token, Code<'t>),
    Block(Block<'t>),
    /// A closure, or an `async` or `const` block: no part of this body's control flow.
    Plain(Code<'t>),
    Item(Code<'t>),
    Logic(Box<Operands<'t>>),
    If(Box<If<'t>>),
    Match(Box<Match<'t>>),
    Macro(Box<Macro<'t>>),
    /// `do { .. }`.
    Do(Block<'t>),
    Ret(&'t Token, Code<'t>),
    Init(&'t Token, Code<'t>),
    Case(Box<Case<'t>>),
    Effect(Box<Effect<'t>>),
    /// A mistake, with the pieces of it that an editor can still work in.
    Invalid(Mistake, Vec<Code<'t>>),
}

/// A note on the tokens around it. It prints as nothing.
#[cfg_attr(not(feature = "monads"), allow(dead_code, reason = "read by the monadic emitter"))]
pub enum Mark<'t> {
    Await(&'t Token),
    /// `put(v) &` before something that is no form, where `&` is Rust's.
    RustAnd,
    /// The place that is assigned to.
    Assignment(&'t [Token]),
    /// A variable that a method call, `&mut` or `*` may change.
    Borrow {
        variable: &'t Token,
        looks_mutable: bool,
    },
}

/// What each emitter gives its own meaning to.
pub enum Effect<'t> {
    Yield(&'t Token, Code<'t>),
    Guard(Operation<'t>),
    /// `f(v) & g(w) & p`.
    Then(Vec<Operation<'t>>, Code<'t>),
    Run(Operation<'t>, Option<Routes<'t>>),
    Gcase(Operation<'t>, Vec<CaseArm<'t>>),
    Raise(Raise<'t>),
    Handle(Handle<'t>),
    Handleit(Handleit<'t>),
    Loop(Loop<'t>),
    /// `'label: { .. }`.
    Labelled(Label, &'t [Token], Block<'t>),
    Jump(Jump<'t>),
    Return(&'t Token, Code<'t>),
    Try(Try<'t>),
    /// A call that is taken never to return, such as `panic!(..)`.
    Ends(&'t Token, Code<'t>),
    /// A statement such as `put(x);`, which drops an operation unless `put` is the user's own.
    Bare(&'t Token, Code<'t>),
}

pub struct Block<'t> {
    /// Braces, but for a macro's arguments and rules.
    pub delimiter: Delimiter,
    pub span: Span,
    pub statements: Vec<Statement<'t>>,
}

pub struct Statement<'t> {
    pub attributes: Attributes<'t>,
    pub kind: StatementKind<'t>,
    pub semicolon: Option<&'t Token>,
}

impl<'t> Block<'t> {
    pub fn of(node: Node<'t>, span: Span) -> Self {
        Block { delimiter: Delimiter::Brace, span, statements: vec![Statement::of(node)] }
    }
}

impl<'t> Statement<'t> {
    pub fn of(node: Node<'t>) -> Self {
        Statement {
            attributes: Attributes::default(),
            kind: StatementKind::Code(vec![node]),
            semicolon: None,
        }
    }

    /// Its code, if that is one node.
    pub fn lone_node(&self) -> Option<&Node<'t>> {
        match &self.kind {
            StatementKind::Code(code) if code.len() == 1 => code.first(),
            _ => None,
        }
    }
}

pub enum StatementKind<'t> {
    Let(Box<Let<'t>>),
    Code(Code<'t>),
}

/// `let x: T = v else { .. }`, or `x: T <- p`.
pub struct Let<'t> {
    /// Absent for `<-`.
    pub keyword: Option<&'t Token>,
    pub pattern: &'t [Token],
    /// The colon and the type, if any.
    pub annotation: &'t [Token],
    /// The `=` or `<`, and the value.
    pub value: Option<(&'t Token, Code<'t>)>,
    pub otherwise: Option<(&'t Token, Block<'t>)>,
}

/// Each attribute's tokens, from its `#` on.
#[derive(Default)]
pub struct Attributes<'t>(pub Vec<&'t [Token]>);

impl<'t> Attributes<'t> {
    /// The attributes that may take their code out of the program.
    pub fn conditions(&self) -> impl Iterator<Item = &'t [Token]> {
        let is_cfg =
            |brackets: &Token| brackets.inside().first().is_some_and(|name| name.is_word("cfg"));
        self.0
            .iter()
            .copied()
            .filter(move |attribute| matches!(attribute, [_, brackets] if is_cfg(brackets)))
    }
}

pub struct If<'t> {
    pub branches: Vec<IfBranch<'t>>,
    pub otherwise: Option<(&'t Token, Block<'t>)>,
}

pub struct IfBranch<'t> {
    pub after_else: Option<&'t Token>,
    pub keyword: &'t Token,
    pub condition: Code<'t>,
    pub block: Block<'t>,
}

pub struct Match<'t> {
    pub keyword: &'t Token,
    pub scrutinee: Code<'t>,
    pub braces: &'t Token,
    pub arms: Vec<Arm<'t>>,
}

/// An arm of a `match` or a `select!`.
pub struct Arm<'t> {
    pub attributes: Attributes<'t>,
    pub pattern: &'t [Token],
    /// A match guard or a select arm's future, with the `if` or `=` before it.
    pub head: Code<'t>,
    pub arrow: &'t [Token],
    pub body: Code<'t>,
    pub comma: Option<&'t Token>,
}

pub struct Macro<'t> {
    /// Everything before the arguments.
    pub path: &'t [Token],
    pub delimiters: &'t Token,
    pub arguments: Arguments<'t>,
}

pub enum Arguments<'t> {
    /// Of a well-known macro that evaluates them in place.
    Expressions(Code<'t>),
    /// `biased;`, if there, and the arms.
    Select(&'t [Token], Vec<Arm<'t>>),
    /// Of any other macro, which may do anything with them.
    Unknown { block: Block<'t>, defined_to_step: bool },
    /// The rules of a `macro_rules!`.
    Definition(Code<'t>),
}

pub struct Case<'t> {
    pub keyword: &'t Token,
    pub scrutinee: Code<'t>,
    pub arms: Vec<CaseArm<'t>>,
}

pub struct CaseArm<'t> {
    /// The `inl` or `inr`, which a product's arm lacks.
    pub side: Option<&'t Token>,
    /// Never empty.
    pub pattern: &'t [Token],
    pub body: Code<'t>,
}

impl CaseArm<'_> {
    pub fn is_right(&self) -> bool {
        self.side.is_some_and(|side| side.is_word("inr"))
    }
}

/// The computation that a form runs.
pub struct Operation<'t> {
    /// The last path segment or method, as `#[guarded_by]` names it.
    pub name: &'t Token,
    pub code: Code<'t>,
}

/// The `raises [..]` of a `run`.
pub struct Routes<'t> {
    pub brackets: &'t Token,
    pub routes: Vec<Route<'t>>,
}

pub struct Route<'t> {
    pub guarded: bool,
    pub name: &'t Token,
    pub target: Label,
}

pub struct Raise<'t> {
    pub keyword: &'t Token,
    pub name: &'t Token,
    pub target: Label,
    /// One value or, with commas, a tuple's.
    pub payload: Code<'t>,
}

pub struct Handle<'t> {
    pub keyword: &'t Token,
    pub binder: Binder<'t>,
    pub body: Block<'t>,
    pub with: &'t Token,
    pub handler: Block<'t>,
}

pub struct Handleit<'t> {
    pub keyword: &'t Token,
    pub rule: Rule<'t>,
    pub binder: Binder<'t>,
    pub start: Code<'t>,
    pub body: Block<'t>,
}

pub struct Loop<'t> {
    pub label: Label,
    /// The user's `'label:`, if any.
    pub written_label: &'t [Token],
    pub keyword: &'t Token,
    pub rule: Rule<'t>,
    pub kind: LoopKind<'t>,
    pub body: Block<'t>,
}

pub enum LoopKind<'t> {
    Loop,
    While(Code<'t>),
    For(&'t [Token], Code<'t>),
    ForAwait(&'t [Token], Code<'t>),
}

impl<'t> LoopKind<'t> {
    /// The condition, or what the items come from.
    pub fn operand(&self) -> &[Node<'t>] {
        match self {
            LoopKind::Loop => &[],
            LoopKind::While(code) | LoopKind::For(_, code) | LoopKind::ForAwait(_, code) => code,
        }
    }
}

/// What a loop's attributes, its shape and the body's mode ask of its ways back.
#[derive(Clone)]
pub enum Rule<'t> {
    Guarded,
    GuardedUnlessFinite,
    /// For a `for` that may be another macro's own syntax, and so has to keep its shape.
    Finite,
    /// The names are sorted, so that equal lists are equal.
    GuardedBy(Vec<&'t str>),
    Total,
    TotalUnlessFinite,
}

/// `break` or `continue`.
pub struct Jump<'t> {
    pub keyword: &'t Token,
    pub written_label: &'t [Token],
    /// Absent where only rustc can tell.
    pub target: Option<Label>,
    /// Whether it leaves a `handle` or `handleit`, whose expansion would catch it without a label.
    pub needs_label: bool,
    pub value: Code<'t>,
}

pub struct Try<'t> {
    pub operand: Code<'t>,
    pub question_mark: &'t Token,
    /// Whether it is `Err(e)?`.
    pub always_fails: bool,
}
