//! Items: functions, types, imports and macros.

use gml_syntax::attributes::is_test;
use rustc_hash::FxHashSet;
use syn::{Attribute, ImplItem, Item, TraitItem, UseTree};

use super::body::BodyReader;
use super::cfg::Setting;
use super::macros::is_a_template;
use super::types::Bounds;
use super::{last_name, name, tokens};
use crate::tree::*;

pub struct ItemReader {
    tree: Tree,
    with_tests: bool,
    /// The types that an `impl` names by a path of several segments.
    foreign: Vec<Name>,
    pub context: Context,
}

/// What an item takes from those around it.
#[derive(Clone)]
pub struct Context {
    pub module: Option<Name>,
    pub owner: Option<Name>,
    pub implements: Option<Name>,
    pub bounds: Bounds,
    pub setting: Setting,
}

impl ItemReader {
    pub fn new(with_tests: bool) -> Self {
        let (bounds, setting) = (Bounds::default(), Setting::USUAL);
        let context = Context { module: None, owner: None, implements: None, bounds, setting };
        ItemReader { tree: Tree::default(), with_tests, foreign: Vec::new(), context }
    }

    pub fn finish(mut self) -> Tree {
        self.define_hidden_types();
        self.tree.functions.shrink_to_fit();
        self.tree.types.shrink_to_fit();
        self.tree.imports.shrink_to_fit();
        self.tree
    }

    /// A type that has an `impl` here, and comes from nowhere else, must be defined by a macro.
    fn define_hidden_types(&mut self) {
        let Tree { functions, types, imports, globs, .. } = &mut self.tree;
        let mut known: FxHashSet<_> =
            types.iter().map(|it| it.name).chain(imports.iter().map(|it| it.name)).collect();
        for function in functions.iter().filter(|_| globs.is_empty()) {
            if let Some(name) = function.owner.filter(|name| {
                !name.is_empty() && !self.foreign.contains(name) && known.insert(*name)
            }) {
                let (parameters, shape) = (Box::default(), TypeShape::Data(Box::default()));
                types.push(TypeDefinition {
                    name,
                    module: function.module,
                    is_enabled: true,
                    parameters,
                    shape,
                });
            }
        }
    }

    pub fn file(&mut self, file: &syn::File) {
        self.tree.is_no_std = is_without_std(file);
        self.under(&file.attrs, |reader| reader.items(&file.items));
    }

    pub fn leaves_out(&self, attributes: &[Attribute]) -> bool {
        !self.with_tests && attributes.iter().any(|attribute| is_test(&attribute.meta))
    }

    /// Whether a path leads into a crate whose name starts like this, by the imports so far.
    pub fn is_from(&self, path: &syn::Path, prefix: &str) -> bool {
        let written = path.segments.first().map(|first| name(&first.ident)).unwrap_or_default();
        let import = self.tree.imports.iter().rfind(|import| import.name == written);
        import.map_or(written, |import| import.path[0]).starts_with(prefix)
    }

    /// Reads what has these attributes, unless it is a test, and then restores the context.
    fn under(&mut self, attributes: &[Attribute], read: impl FnOnce(&mut Self)) {
        if !self.leaves_out(attributes) {
            let outer = self.context.clone();
            self.context.setting = outer.setting.adapted_to(attributes);
            read(self);
            self.context = outer;
        }
    }

    fn items(&mut self, items: &[Item]) {
        items.iter().for_each(|item| self.item(item));
    }

    pub fn item(&mut self, item: &Item) {
        match item {
            Item::Fn(it) => self.under(&it.attrs, |reader| {
                (reader.context.owner, reader.context.implements) = (None, None);
                reader.function(&it.attrs, &it.sig, &it.block);
            }),
            Item::Impl(it) => self.under(&it.attrs, |reader| reader.implementation(it)),
            Item::Trait(it) => self.under(&it.attrs, |reader| reader.declared_trait(it)),
            Item::Mod(it) => self.under(&it.attrs, |reader| {
                reader.context.module = Some(name(&it.ident));
                it.content.iter().for_each(|(_, items)| reader.items(items));
            }),
            Item::Struct(it) => self.under(&it.attrs, |reader| {
                reader.data(&it.ident, &it.generics, [(&it.ident, &it.fields)]);
            }),
            Item::Enum(it) => self.under(&it.attrs, |reader| {
                let variants = it.variants.iter().map(|variant| (&variant.ident, &variant.fields));
                reader.data(&it.ident, &it.generics, variants);
            }),
            Item::Type(it) => self.under(&it.attrs, |reader| {
                let shape = TypeShape::Alias(Bounds::default().read(&it.ty));
                reader.define(&it.ident, &it.generics, shape);
            }),
            Item::Use(it) => self.under(&it.attrs, |reader| {
                let is_public = !matches!(it.vis, syn::Visibility::Inherited);
                reader.import(&it.tree, &mut Vec::new(), is_public);
            }),
            Item::Macro(it) => self.under(&it.attrs, |reader| match &it.ident {
                Some(ident) => reader.macro_definition(name(ident), &it.mac),
                None if is_a_template(last_name(&it.mac.path)) => {}
                None => tokens::code_in(&it.mac)
                    .iter()
                    .for_each(|code| reader.loose_code(|body| body.block(code, None))),
            }),
            Item::Static(syn::ItemStatic { attrs, expr, .. })
            | Item::Const(syn::ItemConst { attrs, expr, .. })
                if matches!(**expr, syn::Expr::Call(_) | syn::Expr::Closure(_)) =>
            {
                self.under(attrs, |reader| reader.loose_code(|body| body.expr(expr)));
            }
            _ => {}
        }
    }

    fn function(
        &mut self,
        attributes: &[Attribute],
        signature: &syn::Signature,
        body: &syn::Block,
    ) {
        self.context.bounds = self.context.bounds.with(&signature.generics);
        let function = BodyReader::function(self, attributes, signature, body);
        self.tree.functions.push(function);
    }

    /// Reads code that is in no function. It is kept as one with no name, if it has a loop.
    fn loose_code(&mut self, read: impl FnOnce(&mut BodyReader<'_>) -> ExprId) {
        (self.context.owner, self.context.implements) = (None, None);
        let mut reader = BodyReader::new(self, false, false);
        let body = reader.scoped(read);
        let function = reader.finish(body);
        if function.all().any(|(_, expr)| matches!(expr, Expr::Loop(_))) {
            self.tree.functions.push(function);
        }
    }

    fn implementation(&mut self, block: &syn::ItemImpl) {
        self.context.bounds = Bounds::default().with(&block.generics);
        let path = Bounds::default().read(&block.self_ty).path;
        self.foreign.extend(path.last().filter(|_| path.len() > 1));
        self.context.owner = Some(path.last().copied().unwrap_or_default());
        self.context.implements = block.trait_.as_ref().map(|(path, _)| last_name(path));
        self.methods(&block.items);
    }

    fn methods(&mut self, items: &[ImplItem]) {
        for item in items {
            match item {
                ImplItem::Fn(it) => {
                    self.under(&it.attrs, |reader| reader.function(&it.attrs, &it.sig, &it.block));
                }
                ImplItem::Macro(it) => {
                    self.under(&it.attrs, |reader| reader.methods(&tokens::methods_in(&it.mac)));
                }
                _ => {}
            }
        }
    }

    fn declared_trait(&mut self, declared: &syn::ItemTrait) {
        self.context.bounds = Bounds::default().with(&declared.generics);
        (self.context.owner, self.context.implements) = (Some(name(&declared.ident)), None);
        let mut methods = Vec::new();
        for item in &declared.items {
            let TraitItem::Fn(method) = item else { continue };
            methods.push((name(&method.sig.ident), self.context.bounds.output(&method.sig)));
            if let Some(body) = &method.default {
                self.under(&method.attrs, |it| it.function(&method.attrs, &method.sig, body));
            }
        }
        self.define(&declared.ident, &declared.generics, TypeShape::Trait(methods.into()));
    }

    fn data<'a>(
        &mut self,
        ident: &syn::Ident,
        generics: &syn::Generics,
        variants: impl IntoIterator<Item = (&'a syn::Ident, &'a syn::Fields)>,
    ) {
        let fields = variants.into_iter().flat_map(|(variant, fields)| {
            fields.iter().enumerate().map(move |(index, field)| {
                let field_name = field.ident.as_ref().map_or_else(|| position(index), name);
                (name(variant), field_name, Bounds::default().read(&field.ty))
            })
        });
        self.define(ident, generics, TypeShape::Data(fields.collect()));
    }

    fn define(&mut self, ident: &syn::Ident, generics: &syn::Generics, shape: TypeShape) {
        self.tree.types.push(TypeDefinition {
            name: name(ident),
            module: self.context.module,
            is_enabled: self.context.setting == Setting::USUAL,
            parameters: generics.type_params().map(|parameter| name(&parameter.ident)).collect(),
            shape,
        });
    }

    fn import(&mut self, tree: &UseTree, prefix: &mut Vec<Name>, is_public: bool) {
        let (last, rename) = match tree {
            UseTree::Path(step) => {
                prefix.push(name(&step.ident));
                self.import(&step.tree, prefix, is_public);
                prefix.pop();
                return;
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.import(tree, prefix, is_public));
            }
            UseTree::Glob(_) => return self.tree.globs.push(prefix[..].into()),
            UseTree::Name(it) => (name(&it.ident), None),
            UseTree::Rename(it) => (name(&it.ident), Some(name(&it.rename))),
        };
        let path: Box<[Name]> =
            prefix.iter().copied().chain((last != "self").then_some(last)).collect();
        if let Some(name) = rename.or(path.last().copied()) {
            self.tree.imports.push(Import { name, path, is_public });
        }
    }

    fn macro_definition(&mut self, name: Name, definition: &syn::Macro) {
        let is_inert = tokens::is_inert(&definition.tokens);
        self.tree.macros.push(MacroDefinition { name, is_inert });
    }
}

/// Whether a crate is `no_std`, and has no feature that brings std back.
fn is_without_std(file: &syn::File) -> bool {
    let is_no_std = |attribute: &Attribute| match &attribute.meta {
        syn::Meta::List(list) => {
            tokens::mention(&list.tokens, &["no_std"])
                && !list.tokens.to_string().contains(r#""std""#)
        }
        other => other.path().is_ident("no_std"),
    };
    let links_std = |item: &Item| match item {
        Item::ExternCrate(it) => it.ident == "std" && Setting::USUAL.enables(&it.attrs),
        _ => false,
    };
    file.attrs.iter().any(is_no_std) && !file.items.iter().any(links_std)
}
