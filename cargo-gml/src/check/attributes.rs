//! Which code an attribute stands on. This reads tokens, so it sees into macros and broken items.

use std::ops::Range;

use gml_syntax::tokens::MAX_DEPTH;
use proc_macro2::{TokenStream, TokenTree};
use syn::Meta;

use crate::parse::{self, trees};

/// The bytes of each item or statement that has such an attribute.
pub fn code_under(file: &TokenStream, is_wanted: fn(&Meta) -> bool) -> Vec<Range<usize>> {
    let mut search = Search { is_wanted, found: Vec::new() };
    search.tokens(file.clone(), 0..usize::MAX, 0);
    search.found
}

/// Whether what stands in an attribute's brackets passes the test.
pub fn is(attribute: TokenStream, is_wanted: fn(&Meta) -> bool) -> bool {
    // Most attributes are lines of documentation, which are not worth parsing.
    let is_doc =
        attribute.clone().into_iter().next().is_some_and(|it| trees::is_word(&it, &["doc"]));
    !is_doc && parse::syntax(attribute).is_ok_and(|meta| is_wanted(&meta))
}

struct Search {
    is_wanted: fn(&Meta) -> bool,
    found: Vec<Range<usize>>,
}

impl Search {
    fn tokens(&mut self, tokens: TokenStream, around: Range<usize>, depth: usize) {
        let tokens = Vec::from_iter(tokens);
        let mut rest = &tokens[..];
        while let [first, ..] = rest {
            let attribute = trees::attribute_length(rest);
            let mut length = attribute.unwrap_or(1);
            match (attribute, &rest[length - 1]) {
                (Some(_), TokenTree::Group(brackets)) if is(brackets.stream(), self.is_wanted) => {
                    let is_inner = length == 3;
                    if is_inner {
                        return self.found.push(around);
                    }
                    length = trees::item_length(rest);
                    self.found.push(trees::bytes(&rest[..length]));
                }
                (None, TokenTree::Group(group)) if depth < MAX_DEPTH => {
                    self.tokens(group.stream(), first.span().byte_range(), depth + 1);
                }
                _ => {}
            }
            rest = &rest[length..];
        }
    }
}
