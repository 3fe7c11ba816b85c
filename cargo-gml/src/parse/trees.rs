//! Small questions about tokens, and a way to rewrite them that keeps their places.

use std::ops::Range;

use gml_syntax::tokens::MAX_DEPTH;
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, TokenStream, TokenTree};

pub fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

/// Whether it is this mark, and touches the next one.
pub fn is_joint(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(it) if it.as_char() == mark && it.spacing() == Spacing::Joint)
}

pub fn is_word(token: &TokenTree, words: &[&str]) -> bool {
    matches!(token, TokenTree::Ident(ident) if words.iter().any(|word| ident == word))
}

pub fn is_group(token: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == delimiter)
}

/// Whether the first token is a block, and the second starts the next item or statement.
pub fn starts_after_block(before: &TokenTree, token: &TokenTree) -> bool {
    is_group(before, Delimiter::Brace)
        && match token {
            TokenTree::Ident(_) => !is_word(token, &["else", "as", "in"]),
            _ => is_mark(token, '#'),
        }
}

/// How many tokens the attribute at the start has, if one is there.
pub fn attribute_length(tokens: &[TokenTree]) -> Option<usize> {
    let length = if is_mark(tokens.get(1)?, '!') { 3 } else { 2 };
    let has_brackets = is_group(tokens.get(length - 1)?, Delimiter::Bracket);
    (is_mark(&tokens[0], '#') && has_brackets).then_some(length)
}

/// How many tokens the item or statement at the start has. An inner attribute counts as an item.
pub fn item_length(tokens: &[TokenTree]) -> usize {
    if attribute_length(tokens) == Some(3) {
        return 3;
    }
    let ends_item =
        |pair: &[TokenTree]| is_mark(&pair[0], ';') || starts_after_block(&pair[0], &pair[1]);
    tokens.windows(2).position(ends_item).map_or(tokens.len(), |last| last + 1)
}

/// The bytes from the first token to the last.
pub fn bytes(tokens: &[TokenTree]) -> Range<usize> {
    let of = |token: Option<&TokenTree>| token.map_or(0..0, |token| token.span().byte_range());
    of(tokens.first()).start..of(tokens.last()).end
}

pub fn word_at(word: &str, place: &TokenTree) -> TokenTree {
    Ident::new(word, place.span()).into()
}

pub fn mark_at(mark: char, place: &TokenTree) -> TokenTree {
    let mut punct = Punct::new(mark, Spacing::Alone);
    punct.set_span(place.span());
    punct.into()
}

/// These brackets, round other tokens.
pub fn refilled(group: &Group, inside: impl IntoIterator<Item = TokenTree>) -> TokenTree {
    let mut refilled = Group::new(group.delimiter(), inside.into_iter().collect());
    refilled.set_span(group.span());
    refilled.into()
}

/// Changes a run of tokens that are in the same brackets.
pub type Edit = fn(Vec<TokenTree>) -> Vec<TokenTree>;

/// Edits what is in each pair of brackets, from the inside out, and then the whole.
pub fn rewrite(tokens: impl IntoIterator<Item = TokenTree>, edit: Edit) -> Vec<TokenTree> {
    fn at_depth(tokens: TokenStream, edit: Edit, depth: usize) -> Vec<TokenTree> {
        let inner = tokens.into_iter().map(|token| match &token {
            TokenTree::Group(group) if depth < MAX_DEPTH => {
                refilled(group, at_depth(group.stream(), edit, depth + 1))
            }
            _ => token,
        });
        edit(inner.collect())
    }
    at_depth(tokens.into_iter().collect(), edit, 0)
}
