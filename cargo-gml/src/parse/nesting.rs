//! Keeps syn from overflowing the stack, which would end the whole run.
//!
//! syn recurses as deep as the code nests, and code can nest without brackets: `!!!!x`, `A<A<A<..`,
//! `|| || ..`, `a.b().c()..`. But every level takes a token. So we count the tokens that may still be
//! open at each point, refuse an item in which they are too many, and parse on a stack that holds the rest.

use gml_syntax::tokens::{MAX_DEPTH, TooDeep};
use proc_macro2::TokenStream;
use proc_macro2::TokenTree::{self, Group, Literal};

use super::trees::{is_joint, is_mark, starts_after_block};

const MAX_OPEN_TOKENS: usize = 10_000;

/// syn's frames are far larger when it is not optimised. Only the part that is used becomes memory.
pub const STACK_SIZE: usize =
    MAX_OPEN_TOKENS * if cfg!(debug_assertions) { 96 << 10 } else { 16 << 10 };

pub fn check(file: &TokenStream) -> Result<(), TooDeep> {
    check_group(file.clone(), 0, 0)
}

fn check_group(tokens: TokenStream, brackets: usize, open_outside: usize) -> Result<(), TooDeep> {
    let tokens = Vec::from_iter(tokens);
    let mut open = open_outside;
    // A comma closes all that is open, but for the list that it may be in: `<A, B>` or `|a, b|`.
    let mut open_at_lists = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let so_far = &tokens[..=index];
        if closes_all(so_far) {
            open = open_outside;
            open_at_lists.clear();
        }
        // Attributes follow each other without nesting, and each line of documentation is one.
        open += usize::from(!is_in_attribute(so_far));
        if may_open_list(so_far) {
            open_at_lists.push(open);
        } else if is_mark(token, '>') && !matches!(so_far, [.., dash, _] if is_joint(dash, '-')) {
            open_at_lists.pop();
        } else if is_mark(token, ',') {
            open = open_at_lists.last().copied().unwrap_or(open_outside);
        }
        match token {
            _ if open > MAX_OPEN_TOKENS => return Err(TooDeep(token.span())),
            Group(group) if brackets == MAX_DEPTH => return Err(TooDeep(group.span_open())),
            Group(group) => check_group(group.stream(), brackets + 1, open)?,
            _ => {}
        }
    }
    Ok(())
}

/// Whether the last token is a `;`, ends a `=>`, or starts the next item or statement after a block.
fn closes_all(tokens: &[TokenTree]) -> bool {
    match tokens {
        [.., last] if is_mark(last, ';') => true,
        [.., first, last] if is_mark(last, '>') => is_joint(first, '='),
        [.., before, last] => starts_after_block(before, last),
        _ => false,
    }
}

fn is_in_attribute(tokens: &[TokenTree]) -> bool {
    match tokens {
        [.., hash] | [.., hash, _] if is_mark(hash, '#') => true,
        [.., hash, bang, _] => is_mark(hash, '#') && is_mark(bang, '!'),
        _ => false,
    }
}

fn may_open_list(tokens: &[TokenTree]) -> bool {
    match tokens {
        // These are operators, and a long table may have one in each entry.
        [.., Literal(_), _] => false,
        [.., Literal(_), first, last] if is_joint(first, '<') && is_mark(last, '<') => false,
        [.., last] => is_mark(last, '<') || is_mark(last, '|'),
        [] => false,
    }
}
