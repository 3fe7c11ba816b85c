//! What the finder keeps of a file.
//!
//! syn's tree is large, and is tied to the thread that parsed it. This one has only what a lap can
//! depend on, with names interned and variables and labels resolved, so a whole workspace fits in memory.

mod code;

use std::ops::{Index, Range};

pub use code::*;

/// An interned identifier.
pub type Name = ustr::Ustr;

/// A path such as `tokio::time::sleep`, without its type arguments.
pub type Path = Box<[Name]>;

/// What the finder keeps of one file. It holds no tokens, so it can go to another thread.
#[derive(Default)]
pub struct Tree {
    pub(crate) functions: Vec<Function>,
    pub(crate) types: Vec<TypeDefinition>,
    pub(crate) imports: Vec<Import>,
    /// The modules of `use module::*`.
    pub(crate) globs: Vec<Path>,
    pub(crate) macros: Vec<MacroDefinition>,
    pub(crate) is_no_std: bool,
}

pub struct Function {
    pub name: Name,
    /// The type of its `impl`, or the trait that it is a default of.
    pub owner: Option<Name>,
    /// The trait that its `impl` is of.
    pub implements: Option<Name>,
    /// The innermost inline module around it.
    pub module: Option<Name>,
    /// `self` is the first, if it has one.
    pub parameters: Box<[Pattern]>,
    pub has_self: bool,
    pub output: Type,
    pub is_async: bool,
    /// Whether its `#[cfg]`s hold in the usual setting.
    pub is_enabled: bool,
    pub body: ExprId,
    /// Each comes after its parts, so an expression and all that is in it are one range.
    pub exprs: Box<[Expr]>,
    pub locals: Box<[Local]>,
}

/// A parameter, or a variable that a pattern binds.
pub struct Local {
    pub name: Name,
    /// Whether it is declared `mut`.
    pub is_mutable: bool,
    pub is_mutable_reference: bool,
    /// Whether it is declared with no value, so that its origin says nothing.
    pub is_assigned_later: bool,
    /// Whether it holds a future that this function awaits.
    pub is_awaited: bool,
    pub origin: Origin,
    /// The expressions that can see it.
    pub scope: Range<ExprId>,
}

/// Where a variable's first value comes from.
#[derive(Default)]
pub struct Origin {
    /// The type that is written for the whole pattern.
    pub declared: Option<Box<Type>>,
    /// The value that is matched with the whole pattern.
    pub value: Option<ExprId>,
    /// The way from the whole to this variable, as (variant, field).
    pub steps: Box<[(Name, Name)]>,
}

/// A type as it is written, less its references. `impl Trait` and `dyn Trait` are the trait.
#[derive(Clone, Default)]
pub struct Type {
    /// It is empty if the type is not known.
    pub path: Path,
    pub arguments: Box<[Type]>,
}

/// The name of tuples, as types, values and patterns.
pub const TUPLE: &str = "()";

/// The name of the type `!`.
pub const NEVER: &str = "!";

pub struct TypeDefinition {
    pub name: Name,
    pub module: Option<Name>,
    pub is_enabled: bool,
    pub parameters: Box<[Name]>,
    pub shape: TypeShape,
}

pub enum TypeShape {
    /// A struct or an enum, with each field as (variant, field, type). A struct is its own variant.
    Data(Box<[(Name, Name, Type)]>),
    Alias(Type),
    /// With the names and result types of its methods.
    Trait(Box<[(Name, Type)]>),
}

/// A name that a `use` brings into the file.
pub struct Import {
    pub name: Name,
    pub path: Path,
    pub is_public: bool,
}

pub struct MacroDefinition {
    pub name: Name,
    /// Whether nothing in it can wait, jump or assign.
    pub is_inert: bool,
}

impl Function {
    /// The expressions from `first` up to and with `last`.
    pub fn between(
        &self,
        first: ExprId,
        last: ExprId,
    ) -> impl DoubleEndedIterator<Item = (ExprId, &Expr)> {
        (first.0..last.0 + 1).map(|id| (ExprId(id), &self[ExprId(id)]))
    }

    /// All of its expressions.
    pub fn all(&self) -> impl DoubleEndedIterator<Item = (ExprId, &Expr)> {
        self.between(ExprId(0), self.body)
    }

    /// Those of [`between`](Self::between) that run there and then, last first. That leaves out
    /// code that is spawned, and code that a `#[cfg]` turns off.
    pub fn running(&self, first: ExprId, last: ExprId) -> impl Iterator<Item = (ExprId, &Expr)> {
        let mut skipped_from = ExprId(u32::MAX);
        self.between(first, last).rev().filter(move |&(id, expr)| {
            if id >= skipped_from {
                return false;
            }
            match expr {
                Expr::Closure(closure) if closure.runs_elsewhere => skipped_from = closure.first,
                Expr::Disabled(first) => skipped_from = *first,
                _ => return true,
            }
            false
        })
    }

    /// Whether an arm has a `break` or a `return` in it.
    pub fn can_leave(&self, arm: &Arm) -> bool {
        self.running(arm.first, arm.body)
            .any(|(_, expr)| matches!(expr, Expr::Break(..) | Expr::Return(_)))
    }

    /// Each use that a closure makes of a variable from outside it.
    pub fn captures(&self, closure: &Closure) -> impl Iterator<Item = (ExprId, LocalId)> {
        self.between(closure.first, closure.body).filter_map(|(at, expr)| match expr {
            Expr::Local(local) if *local < closure.first_local => Some((at, *local)),
            _ => None,
        })
    }

    /// The expression that is the whole of a variable's first value.
    pub fn value_of(&self, local: LocalId) -> Option<ExprId> {
        let origin = &self[local].origin;
        origin.value.filter(|_| origin.steps.is_empty())
    }

    /// The variable that a place such as `*self.inbox` is part of, with the first field after it.
    pub fn root_of(&self, place: ExprId) -> Option<(LocalId, Option<Name>)> {
        match &self[place] {
            Expr::Local(local) => Some((*local, None)),
            Expr::Field(base, name) => {
                self.root_of(*base).map(|(local, field)| (local, field.or(Some(*name))))
            }
            Expr::Index(base, _) | Expr::Deref(base) | Expr::Borrow { place: base, .. } => {
                self.root_of(*base)
            }
            Expr::Await(inner) | Expr::Try(inner) => self.root_of(*inner),
            Expr::Call(call) if crate::words::gives_its_receiver(&call.name) => {
                self.root_of(call.receiver?)
            }
            _ => None,
        }
    }

    /// A future, less the await, the borrows and the wrappers such as `.fuse()` around it.
    pub fn unwrapped(&self, future: ExprId) -> ExprId {
        match &self[future] {
            Expr::Await(inner) | Expr::Borrow { place: inner, .. } => self.unwrapped(*inner),
            Expr::Call(call) if crate::words::FUTURE_WRAPPERS.contains(&call.name.as_str()) => {
                call.receiver.map_or(future, |inner| self.unwrapped(inner))
            }
            _ => future,
        }
    }

    /// Whether a wait is written with a duration of zero.
    pub fn is_for_no_time(&self, call: &Call) -> bool {
        let is_zero = |at: &ExprId| matches!(self[*at], Expr::Literal(Literal::Int(0)));
        call.arguments.last().is_some_and(|duration| match &self[*duration] {
            Expr::Path(path) => path.ends_with(&["Duration".into(), "ZERO".into()]),
            Expr::Call(maker) => {
                maker.qualifier.ends_with(&["Duration".into()])
                    && maker.arguments.iter().all(is_zero)
            }
            _ => false,
        })
    }

    /// How to quote a variable or a field of one in a message.
    pub fn text_of(&self, place: ExprId) -> Option<String> {
        match &self[place] {
            Expr::Local(local) => Some(self[*local].name.to_string()),
            Expr::Field(base, name) => Some(format!("{}.{name}", self.text_of(*base)?)),
            Expr::Deref(base) | Expr::Borrow { place: base, .. } => self.text_of(*base),
            _ => None,
        }
    }
}

impl Index<ExprId> for Function {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0 as usize]
    }
}

impl Index<LocalId> for Function {
    type Output = Local;

    fn index(&self, id: LocalId) -> &Local {
        &self.locals[id.0 as usize]
    }
}

/// The name of a tuple's field.
pub fn position(index: usize) -> Name {
    match index {
        0 => Name::from("0"),
        _ => Name::from(&index.to_string()),
    }
}
