//! A body as the parser leaves it: its control flow in full, and the rest of its Rust as tokens.
//!
//! The tree keeps every token in source order, so printing it gives the user's code back.

use proc_macro2::{Delimiter, Span};

use crate::attributes::Attributes;
use crate::mistake::Mistake;
use crate::tokens::Token;

/// What the tokens are: the body of one of the macros, or Rust items.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flavour {
    Gml,
    Stream,
    TryStream,
    /// Items of plain Rust, of which the `async` functions, blocks and closures are checked.
    Items,
}

impl Flavour {
    /// The flavour of the macro of this name.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "gml" => Some(Flavour::Gml),
            "stream" => Some(Flavour::Stream),
            "try_stream" => Some(Flavour::TryStream),
            _ => None,
        }
    }
}

/// What counts as a guard. Each mode accepts all that the one before it does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    Strict,
    Explicit,
    Inferred,
    Total,
}

pub struct Body<'t> {
    pub flavour: Flavour,
    pub header: Header<'t>,
    pub block: Block<'t>,
    /// How many [`Label`]s the body has.
    pub labels: usize,
    /// Among items: the arguments of each `gml!`, `stream!` and `try_stream!`.
    pub inner_bodies: Vec<(Flavour, &'t Token)>,
}

impl Body<'_> {
    /// The mode that is written, or else that of the flavour.
    pub fn mode(&self) -> Mode {
        let default = if self.flavour == Flavour::Gml { Mode::Explicit } else { Mode::Inferred };
        self.header.mode.unwrap_or(default)
    }
}

#[derive(Default)]
pub struct Header<'t> {
    pub mode: Option<Mode>,
    /// The bracketed parts of `#![allow(..)]` and its kin.
    pub lints: Vec<&'t Token>,
    pub asks: Option<Asks<'t>>,
    pub yields: Option<&'t [Token]>,
    pub returns: Option<&'t [Token]>,
    pub raises: Vec<Declared<'t>>,
    pub monad: Option<&'t [Token]>,
    /// Its mistakes, and those of the body that have no node to stand at.
    pub errors: Vec<Mistake>,
}

/// The header `asks Question => Answer;`. A type that could not be read is absent.
#[derive(Clone, Copy)]
pub struct Asks<'t> {
    pub keyword: &'t Token,
    pub question: Option<&'t [Token]>,
    pub answer: Option<&'t [Token]>,
}

/// An exception of the `raises` header.
pub struct Declared<'t> {
    pub guarded: bool,
    pub binder: Binder<'t>,
}

/// Something to jump to: an exception, a loop or a labelled block. Numbered in source order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
    /// A variable or any other path, or a `macro_rules!` variable.
    Path(&'t [Token]),
    /// A field or a method's name, from its `.` on.
    Member(&'t [Token]),
    /// A binary operator that is no assignment, `&&` or `||`.
    Operator(&'t [Token]),
    /// `=` or its kin. The place has been read as the nodes before this one.
    Assign {
        place: &'t [Token],
        operator: &'t [Token],
    },
    Pattern(&'t [Token]),
    /// A future, and its `.await`.
    Await(Code<'t>, &'t [Token]),
    /// Parentheses, brackets or a struct literal's braces.
    Group(&'t Token, Code<'t>),
    /// Code that needs parentheses to keep its meaning, such as a `macro_rules!` fragment.
    Fragment(&'t Token, Code<'t>),
    Block(Block<'t>),
    /// A closure, or an `async` or `const` block: no part of this body's control flow.
    Plain(Code<'t>),
    /// What is written as a closure in another macro's arguments, but takes steps of this body.
    Inline(Code<'t>),
    Item(Code<'t>),
    /// Among items: the body of an `async` function, block or closure, with the mode that it starts with.
    Async(Option<(Mode, &'t Token)>, Code<'t>),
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
    System(System<'t>),
    Loop(Loop<'t>),
    /// `'label: { .. }`.
    Labelled(Label, &'t [Token], Block<'t>),
    Jump(Jump<'t>),
    Return(&'t Token, Code<'t>),
    Try(Try<'t>),
    /// A call that is taken never to return, such as `panic!(..)`.
    Ends(&'t Token, Code<'t>),
}

pub struct Block<'t> {
    /// Braces, but for a macro's arguments and rules. Absent where the source has none.
    pub brackets: Option<&'t Token>,
    pub span: Span,
    pub statements: Vec<Statement<'t>>,
}

pub struct Statement<'t> {
    pub attributes: Attributes<'t>,
    pub kind: StatementKind<'t>,
    pub semicolon: Option<&'t Token>,
}

impl<'t> Block<'t> {
    /// A block that the source has no brackets for.
    pub fn of(code: Code<'t>, span: Span) -> Self {
        Block { brackets: None, span, statements: vec![Statement::of(code)] }
    }
}

impl<'t> Statement<'t> {
    pub fn of(code: Code<'t>) -> Self {
        Statement {
            attributes: Attributes::default(),
            kind: StatementKind::Code(code),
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
    pub name: &'t Token,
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
    Unknown(Block<'t>, Defined),
    /// The rules of a `macro_rules!`.
    Definition(Code<'t>),
}

/// What the body's own `macro_rules!` of some name holds, if it has one.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Defined {
    pub to_guard: bool,
    /// An `.await` or a `run`.
    pub to_suspend: bool,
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
    pub attribute: Option<LoopAttribute<'t>>,
    pub binder: Binder<'t>,
    pub start: Code<'t>,
    pub body: Block<'t>,
}

/// `handleit e(v) of { e(x) => .., k => .. }`.
pub struct System<'t> {
    pub label: Label,
    pub keyword: &'t Token,
    pub attribute: Option<LoopAttribute<'t>>,
    /// The raise of the equation that runs first.
    pub start: Raise<'t>,
    pub equations: Vec<Equation<'t>>,
}

pub struct Equation<'t> {
    pub label: Label,
    pub name: &'t Token,
    /// Each pattern, with its type if that is written.
    pub parameters: Vec<(&'t [Token], Option<&'t [Token]>)>,
    pub body: Block<'t>,
}

pub struct Loop<'t> {
    pub label: Label,
    /// The user's `'label:`, if any.
    pub written_label: &'t [Token],
    pub keyword: &'t Token,
    pub attribute: Option<LoopAttribute<'t>>,
    /// Whether it stands in a `macro_rules!`, or in the arguments of a macro that gml does not know.
    pub is_in_macro: bool,
    pub kind: LoopKind<'t>,
    /// It has no brackets if it is a variable of a `macro_rules!`.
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

#[derive(Clone)]
pub enum LoopAttribute<'t> {
    /// `#[total]`, with its brackets. Those are absent where it stands in for a bad attribute.
    Total(Option<&'t Token>),
    /// `#[guarded_by(..)]`. The names are sorted, so that equal lists are equal.
    GuardedBy(Vec<String>),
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
}

impl<'t> Try<'t> {
    /// The path and the arguments of `Err(e)?`, which is written so by any path that ends in `Err`.
    pub fn written_err(&self) -> Option<(&'t [Token], &Node<'t>)> {
        let (path, arguments) = as_call(&self.operand)?;
        last_name(path)?.is_word("Err").then_some((path, arguments))
    }
}

/// The path and the arguments, if this code is one call such as `f(x)`.
pub fn as_call<'a, 't>(code: &'a [Node<'t>]) -> Option<(&'t [Token], &'a Node<'t>)> {
    match code {
        [Node::Path(path), arguments] if arguments.is_parenthesised() => Some((path, arguments)),
        _ => None,
    }
}

impl Node<'_> {
    pub fn is_parenthesised(&self) -> bool {
        matches!(self, Node::Group(group, _) if group.is_group(Delimiter::Parenthesis))
    }
}

/// The last name in a path or a chain of calls, outside any brackets and generics.
pub fn last_name(tokens: &[Token]) -> Option<&Token> {
    let (mut name, mut open_angles) = (None, 0_usize);
    for (index, token) in tokens.iter().enumerate() {
        if token.is_punct('<') {
            open_angles += 1;
        } else if token.is_punct('>') && !tokens[..index].last().is_some_and(|t| t.is_punct('-')) {
            open_angles = open_angles.saturating_sub(1);
        } else if open_angles == 0 && token.is_name() {
            name = Some(token);
        } else if open_angles == 0 && token.is_group(Delimiter::None) {
            name = last_name(token.inside()).or(name);
        }
    }
    name
}
