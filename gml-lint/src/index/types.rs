//! Types, with their fields and methods.
//!
//! A type here is the thing that methods are called on. So `Arc<Mutex<T>>`, `Option<T>`,
//! `Result<T, E>` and a future of `T` are all just `T`.

use super::names::{Context, Found, Namespace, entries};
use super::{Index, ItemId};
use crate::tree::*;
use crate::words;

/// The types that stand for their first argument.
#[rustfmt::skip]
pub const WRAPPERS: &[&str] = &[
    "Arc", "Box", "Cell", "Fuse", "Mutex", "MutexGuard", "Option", "Peekable", "Pin", "Poll", "Rc", "RefCell",
    "RwLock", "Weak",
];

/// How deep aliases and type arguments are followed.
const NESTING: usize = 6;

#[derive(Clone, Default, PartialEq)]
pub struct Ty {
    /// It is empty if the type is not known.
    pub name: Name,
    /// Its definition, if that is in the workspace.
    pub item: Option<ItemId>,
    pub arguments: Vec<Ty>,
    /// Whether one of the wrappers around it is a `RwLock`.
    pub is_in_lock: bool,
}

impl Ty {
    pub(super) fn outside(name: &str, arguments: Vec<Ty>) -> Ty {
        Ty { name: name.into(), item: None, arguments, is_in_lock: false }
    }

    pub fn is_known(&self) -> bool {
        !self.name.is_empty()
    }

    /// What a container or a channel holds.
    pub fn content(&self) -> Ty {
        self.arguments.first().filter(|_| self.item.is_none()).cloned().unwrap_or_default()
    }
}

/// Where a type is written: what its names and its parameters mean.
#[derive(Clone, Copy)]
struct Scope<'a> {
    context: Context,
    owner: Option<Name>,
    parameters: &'a [Name],
    arguments: &'a [Ty],
}

impl Index {
    fn resolve(&self, written: &Type, scope: Scope<'_>, nesting: usize) -> Ty {
        let (Some(&name), Some(nesting)) = (written.path.last(), nesting.checked_sub(1)) else {
            return Ty::default();
        };
        if let Some(at) = scope.parameters.iter().position(|it| *it == written.path[0]) {
            return scope
                .arguments
                .get(at)
                .filter(|_| written.path.len() == 1)
                .cloned()
                .unwrap_or_default();
        }
        let mut arguments: Vec<_> =
            written.arguments.iter().map(|it| self.resolve(it, scope, nesting)).collect();
        let is_wrapper =
            WRAPPERS.contains(&name.as_str()) || words::has(&name, &["result", "future"]);
        if is_wrapper && !arguments.is_empty() {
            let inner = arguments.swap_remove(0);
            return Ty { is_in_lock: inner.is_in_lock || name == "RwLock", ..inner };
        }
        let found = match (&written.path[..], scope.owner) {
            ([only], Some(owner)) if *only == "Self" => {
                self.find(scope.context, &[owner], Namespace::Types)
            }
            ([first, ..], _) if *first == "Self" => return Ty::default(),
            (path, _) => self.find(scope.context, path, Namespace::Types),
        };
        match found {
            Found::Elsewhere(path) => {
                Ty::outside(&path.last().copied().unwrap_or_default(), arguments)
            }
            Found::Item(item) => match &self.definition(item).shape {
                TypeShape::Alias(target) => {
                    self.resolve(target, self.scope_in(item, &arguments), nesting)
                }
                _ => Ty {
                    name: self.definition(item).name,
                    item: Some(item),
                    arguments,
                    is_in_lock: false,
                },
            },
        }
    }

    fn scope_in<'a>(&'a self, item: ItemId, arguments: &'a [Ty]) -> Scope<'a> {
        let TypeDefinition { module, name, parameters, .. } = self.definition(item);
        Scope {
            context: Context { file: item.file, module: *module },
            owner: Some(*name),
            parameters,
            arguments,
        }
    }

    /// A type that is written in a function or its signature.
    pub fn written_in(&self, function: ItemId, written: &Type) -> Ty {
        let (context, owner) = (self.context_of(function), self.function(function).owner);
        self.resolve(written, Scope { context, owner, parameters: &[], arguments: &[] }, NESTING)
    }

    pub fn field(&self, whole: &Ty, variant: Option<Name>, field: Name) -> Ty {
        let is_of = |it: Name| variant.is_none_or(|variant| variant == it || variant == "Self");
        self.fields(whole, |variant, name| name == field && is_of(variant))
            .pop()
            .unwrap_or_default()
    }

    /// The types of those fields of a struct, a tuple or an enum that are kept, by variant and name.
    pub fn fields(&self, whole: &Ty, keep: impl Fn(Name, Name) -> bool) -> Vec<Ty> {
        match whole.item.map(|item| (item, &self.definition(item).shape)) {
            Some((item, TypeShape::Data(fields))) => {
                let scope = self.scope_in(item, &whole.arguments);
                let kept = fields.iter().filter(|(variant, name, _)| keep(*variant, *name));
                kept.map(|(_, _, written)| self.resolve(written, scope, NESTING)).collect()
            }
            None if whole.name == TUPLE => {
                let kept = whole
                    .arguments
                    .iter()
                    .enumerate()
                    .filter(|(at, _)| keep(whole.name, position(*at)));
                kept.map(|(_, it)| it.clone()).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The workspace's own definition of a method of this type.
    pub fn method(&self, owner: &Ty, name: Name) -> Option<ItemId> {
        let item = owner.item?;
        let candidates = entries(&self.methods, owner.name, name);
        if let TypeShape::Trait(_) = self.definition(item).shape {
            // Any implementation may be meant, so there must be just one.
            return if let [only] = candidates { Some(*only) } else { None };
        }
        let is_its = |method: &ItemId| {
            let owner = self.find(self.context_of(*method), &[owner.name], Namespace::Types);
            matches!(owner, Found::Item(found) if found == item)
        };
        let is_inherent = |method: &ItemId| self.function(*method).implements.is_none();
        let mut methods: Vec<_> = candidates.iter().copied().filter(is_its).collect();
        if methods.is_empty() {
            let traits = self.traits.get(&(self.files[item.file].package, owner.name))?;
            let defaults = traits.iter().flat_map(|it| entries(&self.methods, *it, name));
            methods.extend(defaults.copied().filter(is_inherent));
        } else if methods.iter().any(is_inherent) {
            methods.retain(is_inherent);
        }
        self.best(
            methods.into_iter(),
            Context { file: item.file, module: None },
            Namespace::Functions,
        )
    }

    /// The result of a method that a trait of the workspace declares.
    pub(super) fn declared_output(&self, owner: &Ty, name: Name) -> Option<Ty> {
        let item = owner.item?;
        let TypeShape::Trait(methods) = &self.definition(item).shape else { return None };
        let (_, output) = methods.iter().find(|(method, _)| *method == name)?;
        Some(self.resolve(output, self.scope_in(item, &owner.arguments), NESTING))
    }
}
