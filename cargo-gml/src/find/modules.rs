//! The files that a file brings in, with `mod name;` or `include!`.
//!
//! This reads tokens and not items, so that it sees into macros such as `cfg_if!`.

use std::path::{Path, PathBuf};

use gml_syntax::attributes::is_test;
use gml_syntax::tokens::MAX_DEPTH;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::LitStr;
use syn::ext::IdentExt;

use super::real_path;
use crate::check::attributes;
use crate::parse;
use crate::source::Source;

pub struct Module {
    pub path: PathBuf,
    /// Its path as the declaration gives it, which may be through a link.
    pub written_path: PathBuf,
    /// Whether it is declared under `#[cfg(test)]`, or in a test.
    pub is_for_tests: bool,
}

#[derive(Default)]
pub struct Declarations {
    pub modules: Vec<Module>,
    /// The folders in which a macro declares modules whose names are not known.
    pub open_folders: Vec<PathBuf>,
}

/// A file that cannot be read has none. It is reported when it is checked.
pub fn declared_in(file: &Path) -> Declarations {
    let (Ok(source), Some(folder)) = (Source::read(file), file.parent()) else {
        return Declarations::default();
    };
    // A crate's root has its modules beside it, as has a `mod.rs` or a file named by `#[path]`. Any other
    // has them in a folder of its own name. A file does not say which it is, so both places are tried.
    let mut folders = vec![file.with_extension(""), folder.to_owned()];
    if ["lib.rs", "main.rs", "mod.rs"].iter().any(|name| file.ends_with(name)) {
        folders.reverse();
    }
    let scope = Scope { folders, path_bases: vec![folder.to_owned()] };
    let search = |text: &str| {
        parse::with_tokens(text, |lexed| {
            // A text that is cut off inside brackets is no use.
            let is_usable = lexed.skipped.is_empty() || text.len() == source.text.len();
            let mut search = Search { folder, depth: 0, found: Declarations::default() };
            search.tokens(lexed.tokens, &scope, false);
            Ok(is_usable.then_some(search.found))
        })
    };
    let texts = [declaring_part(&source.text), &source.text];
    texts.into_iter().find_map(|text| search(text).ok()?).unwrap_or_default()
}

/// The text up to the last thing that may be a declaration. Most files have none, or have them at the
/// top, so this spares lexing them twice.
fn declaring_part(text: &str) -> &str {
    if text.contains("include!") {
        return text;
    }
    let ends_with_mod = |statement: &&str| {
        statement.split_whitespace().nth_back(1).is_some_and(|word| word.ends_with("mod"))
    };
    let after = text.rsplit(';').take_while(|statement| !ends_with_mod(statement));
    let length = after.map(|statement| statement.len() + 1).sum::<usize>();
    &text[..(text.len() + 1 - length).min(text.len())]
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
    depth: usize,
    found: Declarations,
}

impl Search<'_> {
    fn tokens(&mut self, tokens: TokenStream, scope: &Scope, mut in_tests: bool) {
        use TokenTree::{Group, Ident, Punct};

        if self.depth > MAX_DEPTH {
            return;
        }
        self.depth += 1;
        let tokens = Vec::from_iter(tokens);
        let mut attributes = Attributes::default();
        for end in 0..tokens.len() {
            let is_for_tests = in_tests || attributes.is_test;
            match &tokens[..=end] {
                [.., Punct(hash), Group(brackets)] if hash.as_char() == '#' => {
                    attributes.is_test |= attributes::is(brackets.stream(), is_test);
                    attributes.paths.extend(paths_in(brackets.stream()));
                    continue;
                }
                [.., Punct(hash), Punct(_), Group(brackets)] if hash.as_char() == '#' => {
                    in_tests |= attributes::is(brackets.stream(), is_test);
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
                // A macro's `mod $name;` may be any file nearby.
                [.., Ident(keyword), Punct(_), Ident(_), Punct(end)]
                    if keyword == "mod" && end.as_char() == ';' =>
                {
                    self.found
                        .open_folders
                        .extend(scope.folders.iter().find(|it| it.is_dir()).cloned());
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
        self.depth -= 1;
    }

    /// Adds the first of these that exists.
    fn add(&mut self, candidates: impl IntoIterator<Item = PathBuf>, is_for_tests: bool) {
        let file = candidates.into_iter().find(|path| path.is_file());
        let module =
            |file: PathBuf| Module { path: real_path(&file), written_path: file, is_for_tests };
        self.found.modules.extend(file.map(module));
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

/// The value in `path = ".."`, also inside `cfg_attr(..)`.
fn paths_in(attribute: TokenStream) -> Vec<String> {
    let mut tokens = Vec::from_iter(attribute);
    while let [TokenTree::Ident(name), TokenTree::Group(arguments)] = &tokens[..]
        && name == "cfg_attr"
    {
        tokens = Vec::from_iter(arguments.stream());
    }
    let paths = tokens.windows(3).filter_map(|window| match window {
        [TokenTree::Ident(key), _, value] if key == "path" => {
            syn::parse2::<LitStr>(value.clone().into()).ok()
        }
        _ => None,
    });
    paths.map(|path| path.value()).collect()
}
