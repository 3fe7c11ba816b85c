//! Which item a path names.
//!
//! This is not rustc's resolution: modules are known by their last name only. Where two items fit
//! equally well, neither is taken.

use gml_syntax::known;

use super::{Index, ItemId, Table};
use crate::tree::Name;

/// How many `pub use`s a path may go through.
const HOPS: usize = 3;

#[derive(Clone, Copy)]
pub enum Namespace {
    Functions,
    Types,
}

/// Where a path is written.
#[derive(Clone, Copy)]
pub struct Context {
    pub file: usize,
    /// The inline module around it.
    pub module: Option<Name>,
}

/// Where a path leads.
pub enum Found {
    Item(ItemId),
    /// Out of the workspace, or to nothing that can be told. This is the path with its import put in.
    Elsewhere(Vec<Name>),
}

impl Index {
    pub(super) fn find(&self, context: Context, path: &[Name], namespace: Namespace) -> Found {
        self.find_within(HOPS, context, path, namespace)
    }

    pub(super) fn context_of(&self, function: ItemId) -> Context {
        Context { file: function.file, module: self.function(function).module }
    }

    fn find_within(
        &self,
        hops: usize,
        context: Context,
        written: &[Name],
        namespace: Namespace,
    ) -> Found {
        let table = match namespace {
            Namespace::Functions => &self.functions,
            Namespace::Types => &self.types,
        };
        let file = context.file;
        if let [name] = written {
            let defined = entries(table, self.files[file].package, *name).iter().copied();
            if let Some(item) = self.best(defined.filter(|it| it.file == file), context, namespace)
            {
                return Found::Item(item);
            }
        }
        let path = self.with_import(file, written);
        let globs =
            self.tree(file).globs.iter().filter_map(|glob| self.package_of(file, *glob.first()?));
        let (packages, name) = match path[..] {
            [] => return Found::Elsewhere(path),
            [name] => (globs.collect(), name),
            [first, .., name] => (Vec::from_iter(self.package_of(file, first)), name),
        };
        let module = path.len().checked_sub(2).map(|at| path[at]);
        for package in packages {
            let defined = entries(table, package, name).iter().copied();
            let in_module =
                defined.clone().filter(|it| Some(self.module(*it, namespace)) == module);
            if let Some(item) = self.best(in_module, context, namespace) {
                return Found::Item(item);
            }
            let export = entries(&self.exports, package, name).iter().min_by_key(|export| {
                let file = &self.files[export.file];
                (Some(file.module) != module, &file.source.path)
            });
            if let Some(export) = export.filter(|_| hops > 0) {
                let path = &self.tree(export.file).imports[export.index].path;
                return self.find_within(
                    hops - 1,
                    Context { file: export.file, module: None },
                    path,
                    namespace,
                );
            }
            if let Some(item) = self.best(defined, context, namespace) {
                return Found::Item(item);
            }
        }
        Found::Elsewhere(path)
    }

    /// The path with its first segment replaced by what the file imports under that name.
    fn with_import(&self, file: usize, path: &[Name]) -> Vec<Name> {
        let import = self.tree(file).imports.iter().find(|it| path.first() == Some(&it.name));
        import.map_or_else(|| path.to_vec(), |import| [&import.path[..], &path[1..]].concat())
    }

    /// The package that a path with this first segment leads into. A crate that the table of known
    /// calls describes is better known from that, even where the workspace has its source.
    fn package_of(&self, file: usize, first: Name) -> Option<Name> {
        let own = self.files[file].package;
        match first.as_str() {
            "crate" | "self" | "super" => Some(own),
            name if known::CRATES.contains(&name) => None,
            _ if self.packages.contains(&first) => Some(first),
            _ => self.modules.contains(&(own, first)).then_some(own),
        }
    }

    fn module(&self, item: ItemId, namespace: Namespace) -> Name {
        let inline = match namespace {
            Namespace::Functions => self.function(item).module,
            Namespace::Types => self.definition(item).module,
        };
        inline.unwrap_or(self.files[item.file].module)
    }

    /// The one candidate that is nearest, is in the same module, and is compiled in the usual setting.
    pub(super) fn best(
        &self,
        candidates: impl Iterator<Item = ItemId>,
        context: Context,
        namespace: Namespace,
    ) -> Option<ItemId> {
        let candidates: Vec<_> = candidates.collect();
        if let [only] = candidates[..] {
            return Some(only);
        }
        let module = context.module.unwrap_or(self.files[context.file].module);
        let rank = |item: &ItemId| {
            let is_enabled = match namespace {
                Namespace::Functions => self.function(*item).is_enabled,
                Namespace::Types => self.definition(*item).is_enabled,
            };
            let [here, there] =
                [context.file, item.file].map(|it| self.files[it].source.path.components());
            let nearness = here.zip(there).take_while(|(here, there)| here == there).count();
            (nearness, self.module(*item, namespace) == module, is_enabled)
        };
        let top = candidates.iter().map(rank).max()?;
        let mut best = candidates.into_iter().filter(|item| rank(item) == top);
        best.next().filter(|_| best.next().is_none())
    }
}

pub fn entries(table: &Table, scope: Name, name: Name) -> &[ItemId] {
    table.get(&(scope, name)).map_or(&[], Vec::as_slice)
}
