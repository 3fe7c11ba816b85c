//! Rust's attributes, as far as they bear on the check.

use syn::punctuated::Punctuated;
use syn::{Meta, Token as Punct};

use crate::tokens::Token;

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

/// Whether an attribute's path ends with this name.
pub fn ends_with(meta: &Meta, name: &str) -> bool {
    meta.path().segments.last().is_some_and(|last| last.ident == name)
}

/// Whether this is `#[test]` by any path, or a `#[cfg]` that holds only in tests.
pub fn is_test(meta: &Meta) -> bool {
    if meta.path().is_ident("cfg") {
        return arguments(meta).first().is_some_and(holds_only_in_tests);
    }
    let name = meta.path().segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
    matches!(&*name, "test" | "bench" | "rstest" | "test_case") || name.ends_with("_test")
}

fn holds_only_in_tests(condition: &Meta) -> bool {
    let (path, parts) = (condition.path(), arguments(condition));
    path.is_ident("test")
        || (path.is_ident("all") && parts.iter().any(holds_only_in_tests))
        || (path.is_ident("any") && !parts.is_empty() && parts.iter().all(holds_only_in_tests))
}

/// What is in an attribute's brackets, such as the conditions of `all(..)`.
pub fn arguments(meta: &Meta) -> Punctuated<Meta, Punct![,]> {
    let list = meta.require_list();
    list.and_then(|list| list.parse_args_with(Punctuated::parse_terminated)).unwrap_or_default()
}
