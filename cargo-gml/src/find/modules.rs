//! The files that a file brings in, with `mod name;` or `include!`.
//!
//! This reads tokens and not items, so that it sees into macros such as `cfg_if!`.

use std::path::{Path, PathBuf};

use gml_syntax::attributes::is_test;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::{LitStr, Meta};

use super::real_path;
use crate::source::Source;

pub struct Module {
    pub path: PathBuf,
    /// Whether it is declared under `#[cfg(test)]`, or in a test.
    pub is_for_tests: bool,
}

/// A file that cannot be read has none. It is reported when it is checked.
pub fn declared_in(file: &Path) -> Vec<Module> {
    let source = Source::read(file).ok().filter(|source| may_declare(&source.text));
    let (Some(source), Some(folder)) = (source, file.parent()) else { return Vec::new() };
    // A crate's root has its modules beside it, as has a `mod.rs` or a file named by `#[path]`. Any other
    // has them in a folder of its own name. A file does not say which it is, so both places are tried.
    let mut folders = vec![file.with_extension(""), folder.to_owned()];
    if ["lib.rs", "main.rs", "mod.rs"].iter().any(|name| file.ends_with(name)) {
        folders.reverse();
    }
    let mut search = Search { folder, found: Vec::new() };
    let scope = Scope { folders, path_bases: vec![folder.to_owned()] };
    let searched = source.with_tokens(|tokens| {
        search.tokens(tokens, &scope, false);
        Ok(search.found)
    });
    searched.unwrap_or_default()
}

/// Most files declare nothing, and this spares lexing them twice.
fn may_declare(text: &str) -> bool {
    let ends_with_mod = |statement: &str| {
        statement.split_whitespace().nth_back(1).is_some_and(|word| word.ends_with("mod"))
    };
    text.split(';').any(ends_with_mod) || text.contains("include!")
}

/// Where the files of a module's children may be, the likeliest first.
struct Scope {
    folders: Vec<PathBuf>,
    /// What a `#[path]` is relative to.
    path_bases: Vec<PathBuf>,
}

/// What the attributes say about the item that is being read.
#[derive(Default)]
struct Attributes {
    is_test: bool,
    /// Several `#[cfg_attr]`s may each give one.
    paths: Vec<String>,
}

struct Search<'p> {
    folder: &'p Path,
    found: Vec<Module>,
}

impl Search<'_> {
    fn tokens(&mut self, tokens: TokenStream, scope: &Scope, mut in_tests: bool) {
        use TokenTree::{Group, Ident, Punct};

        let tokens = Vec::from_iter(tokens);
        let mut attributes = Attributes::default();
        for end in 0..tokens.len() {
            let is_for_tests = in_tests || attributes.is_test;
            match &tokens[..=end] {
                [.., Punct(hash), Group(brackets)] if hash.as_char() == '#' => {
                    attributes.is_test |= is_test_attribute(brackets.stream());
                    attributes.paths.extend(paths_in(brackets.stream()));
                    continue;
                }
                [.., Punct(hash), Punct(_), Group(brackets)] if hash.as_char() == '#' => {
                    in_tests |= is_test_attribute(brackets.stream());
                }
                [.., Ident(keyword), Ident(name), Punct(_)] if keyword == "mod" => {
                    let name = name.unraw().to_string();
                    for path in &attributes.paths {
                        self.add(joined(&scope.path_bases, path), is_for_tests);
                    }
                    let places = joined(&scope.folders, &name).into_iter();
                    let files = places.flat_map(|it| [it.with_extension("rs"), it.join("mod.rs")]);
                    self.add(files, is_for_tests);
                }
                [.., Ident(keyword), Ident(name), Group(body)] if keyword == "mod" => {
                    let folders = match attributes.paths.first() {
                        Some(path) => joined(&scope.path_bases, path),
                        None => joined(&scope.folders, &name.unraw().to_string()),
                    };
                    let scope = Scope { path_bases: folders.clone(), folders };
                    self.tokens(body.stream(), &scope, is_for_tests);
                }
                [.., Ident(name), Punct(_), Group(arguments)] if name == "include" => {
                    let path = syn::parse2::<LitStr>(arguments.stream());
                    self.add(path.map(|path| self.folder.join(path.value())), is_for_tests);
                }
                [.., Group(group)] => self.tokens(group.stream(), scope, is_for_tests),
                _ => {}
            }
            if ends_item(&tokens[end]) {
                attributes = Attributes::default();
            }
        }
    }

    /// Adds the first of these that exists.
    fn add(&mut self, candidates: impl IntoIterator<Item = PathBuf>, is_for_tests: bool) {
        let file = candidates.into_iter().find(|path| path.is_file());
        self.found.extend(file.map(|file| Module { path: real_path(&file), is_for_tests }));
    }
}

fn joined(folders: &[PathBuf], name: &str) -> Vec<PathBuf> {
    folders.iter().map(|folder| folder.join(name)).collect()
}

fn ends_item(token: &TokenTree) -> bool {
    match token {
        TokenTree::Punct(punct) => punct.as_char() == ';',
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        _ => false,
    }
}

fn is_test_attribute(attribute: TokenStream) -> bool {
    syn::parse2::<Meta>(attribute).is_ok_and(|meta| is_test(&meta))
}

/// The value in `path = ".."`, also inside `cfg_attr(..)`.
fn paths_in(attribute: TokenStream) -> Vec<String> {
    let tokens = Vec::from_iter(attribute);
    if let [TokenTree::Ident(name), TokenTree::Group(arguments)] = &tokens[..]
        && name == "cfg_attr"
    {
        return paths_in(arguments.stream());
    }
    let paths = tokens.windows(3).filter_map(|window| match window {
        [TokenTree::Ident(key), _, value] if key == "path" => {
            syn::parse2::<LitStr>(value.clone().into()).ok()
        }
        _ => None,
    });
    paths.map(|path| path.value()).collect()
}
