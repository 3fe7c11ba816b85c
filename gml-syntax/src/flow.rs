//! The core calculus that the checker reads: the paper's computations, with values left out.

use crate::syntax::{Label, Rule};
use crate::tokens::Token;

/// Computations in sequence: the paper's `do`. The empty one is `ret v`.
pub type Flows<'t> = Vec<Flow<'t>>;

pub enum Flow<'t> {
    /// The `inr` exit of a `gcase` on the operation of this name; of any name if there is none.
    Guard(Option<&'t str>),
    /// `case`.
    Choice(Vec<Branch<'t>>),
    Raise(Label, Option<Site<'t>>),
    Handle(Label, Branch<'t>, Branch<'t>),
    Handleit(Iteration<'t>, Flows<'t>),
    /// `init`, and all else that ends a path.
    Stop,
    /// What stands under a guard, or in one block. In strict mode its guards reach no further.
    Scope(Flows<'t>),
    /// Code that a `#[cfg]` may take out, or that an unknown macro may do anything with.
    Veiled(Veil<'t>, Flows<'t>),
}

pub struct Branch<'t> {
    /// What to point at if this branch lacks a guard that another has.
    pub site: Option<Site<'t>>,
    pub flows: Flows<'t>,
}

pub enum Veil<'t> {
    Cfg(Vec<&'t [Token]>),
    Macro,
    /// The rules of a `macro_rules!`.
    Template,
}

/// A loop of any kind.
pub struct Iteration<'t> {
    pub label: Label,
    pub keyword: &'t Token,
    pub rule: Rule<'t>,
    /// Whether something in it is taken on trust, so that rustc may find a path that gml did not.
    pub is_hopeful: bool,
    /// The likeliest thing in it that looks like a guard and is none.
    pub near_miss: Option<NearMiss>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum NearMiss {
    Await,
    Run,
    RustAnd,
    Bare,
}

/// A jump or a branch, as an error points at it.
#[derive(Clone, Copy)]
pub struct Site<'t> {
    pub kind: SiteKind,
    pub first: &'t Token,
    pub last: &'t Token,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum SiteKind {
    /// The way back from the end of a loop's body.
    EndOfLap,
    /// `continue`, `break` or `raise`.
    Jump,
    /// An exception in `run c raises [..]`.
    Route,
    Then,
    Else,
    MissingElse,
    ShortCircuit,
    MatchArm,
    /// An arm of `let x = match ..`, which has no guard because the lap's work is still to come.
    InitialiserArm,
    SelectArm,
    ZeroLaps,
    /// The end of a labelled block, or of either block of a `handle`.
    EndOfBlock,
}

impl<'t> Site<'t> {
    pub fn at(kind: SiteKind, token: &'t Token) -> Self {
        Site { kind, first: token, last: token }
    }

    pub fn over(kind: SiteKind, tokens: &'t [Token]) -> Option<Self> {
        Some(Site { kind, first: tokens.first()?, last: tokens.last()? })
    }

    /// Tells sites apart, and orders them as the source does.
    pub fn key(&self) -> (usize, SiteKind) {
        (self.first.position, self.kind)
    }
}

/// A whole body.
pub struct Program<'t> {
    pub flows: Flows<'t>,
    /// The exceptions that the header declares `guarded`.
    pub guarded: Vec<(Label, &'t Token)>,
    pub labels: usize,
}
