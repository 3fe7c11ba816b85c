//! Types, as far as they say what a value is.

use syn::punctuated::Punctuated;
use syn::{GenericArgument, Generics, PathArguments, Token, TypeParamBound, WherePredicate};

use super::{last_name, name, path};
use crate::tree::{NEVER, Name, TUPLE, Type};

/// The traits that say nothing about what a value does.
const MARKERS: &[&str] = &["Send", "Sync", "Unpin", "Sized", "Clone", "Copy", "Debug", "Default"];

/// The type parameters in scope, each with the trait that it stands for.
#[derive(Clone, Default)]
pub struct Bounds(Vec<(Name, Type)>);

impl Bounds {
    pub fn with(&self, generics: &Generics) -> Bounds {
        let mut all = self.clone();
        for parameter in generics.type_params() {
            all.0.push((name(&parameter.ident), self.main_trait(&parameter.bounds)));
        }
        for predicate in generics.where_clause.iter().flat_map(|clause| &clause.predicates) {
            if let WherePredicate::Type(predicate) = predicate
                && let syn::Type::Path(bounded) = &predicate.bounded_ty
                && let Some(bounded) = bounded.path.get_ident().map(name)
                && let Some((_, bound)) = all.0.iter_mut().rfind(|(name, _)| *name == bounded)
                && bound.path.is_empty()
            {
                *bound = self.main_trait(&predicate.bounds);
            }
        }
        all
    }

    pub fn read(&self, written: &syn::Type) -> Type {
        match written {
            syn::Type::Reference(reference) => self.read(&reference.elem),
            syn::Type::Paren(inner) => self.read(&inner.elem),
            syn::Type::Group(inner) => self.read(&inner.elem),
            syn::Type::ImplTrait(bounded) => self.main_trait(&bounded.bounds),
            syn::Type::TraitObject(bounded) => self.main_trait(&bounded.bounds),
            syn::Type::Never(_) => named(NEVER, []),
            syn::Type::Tuple(tuple) => named(TUPLE, tuple.elems.iter().map(|it| self.read(it))),
            syn::Type::Path(written) if written.qself.is_none() => self.path(&written.path),
            _ => Type::default(),
        }
    }

    pub fn output(&self, signature: &syn::Signature) -> Type {
        match &signature.output {
            syn::ReturnType::Default => named(TUPLE, []),
            syn::ReturnType::Type(_, written) => self.read(written),
        }
    }

    fn path(&self, written: &syn::Path) -> Type {
        let path = path(written);
        if let Some((_, bound)) = self.0.iter().rfind(|(name, _)| path.first() == Some(name)) {
            return if path.len() == 1 { bound.clone() } else { Type::default() };
        }
        let arguments = match written.segments.last().map(|last| &last.arguments) {
            Some(PathArguments::AngleBracketed(list)) => list.args.iter().collect(),
            _ => Vec::new(),
        };
        let arguments = arguments.into_iter().filter_map(|argument| match argument {
            GenericArgument::Type(argument) => Some(self.read(argument)),
            GenericArgument::AssocType(associated) => Some(self.read(&associated.ty)),
            _ => None,
        });
        Type { path, arguments: arguments.collect() }
    }

    fn main_trait(&self, bounds: &Punctuated<TypeParamBound, Token![+]>) -> Type {
        let telling = bounds.iter().find_map(|bound| match bound {
            TypeParamBound::Trait(it) if !MARKERS.contains(&last_name(&it.path).as_str()) => {
                Some(it)
            }
            _ => None,
        });
        telling.map(|bound| self.path(&bound.path)).unwrap_or_default()
    }
}

pub fn named(name: &str, arguments: impl IntoIterator<Item = Type>) -> Type {
    Type { path: Box::new([Name::from(name)]), arguments: arguments.into_iter().collect() }
}

/// Whether this is `&mut T` or `Pin<&mut T>`.
pub fn is_mutable_reference(written: &syn::Type) -> bool {
    match written {
        syn::Type::Reference(reference) => reference.mutability.is_some(),
        syn::Type::Path(written) => last_name(&written.path) == "Pin",
        _ => false,
    }
}
