//! Other crates' macros, rewritten as what the check knows.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::parse::trees::{self, is_group, is_mark, is_word, word_at};

/// Each takes the body of a `stream!`, or else a type, in which the check finds no loop.
pub const ROCKET_STREAMS: [&str; 4] = ["ByteStream", "EventStream", "ReaderStream", "TextStream"];

/// Whether the text may call a macro whose name ends with one of these. It is a quick test that errs
/// towards yes.
pub fn may_call(text: &str, names: &[&str]) -> bool {
    let mut before_bangs = text.match_indices('!').map(|(bang, _)| text[..bang].trim_end());
    before_bangs.any(|before| names.iter().any(|name| before.ends_with(name)))
}

pub fn translate(text: &str, tokens: TokenStream) -> TokenStream {
    if !may_call(text, &ROCKET_STREAMS) && !text.contains("[<") {
        return tokens;
    }
    trees::rewrite(tokens, translate_run).into_iter().collect()
}

fn translate_run(mut tokens: Vec<TokenTree>) -> Vec<TokenTree> {
    for index in 0..tokens.len() {
        let word = match &tokens[index..] {
            [name, bang, ..] if is_word(name, &ROCKET_STREAMS) && is_mark(bang, '!') => "stream",
            [token, ..] if is_pasted_name(token) => "pasted",
            _ => continue,
        };
        tokens[index] = word_at(word, &tokens[index]);
    }
    tokens
}

/// `paste!` makes one name of `[<get_ field>]`. No Rust in brackets starts with `<` and ends with `>`,
/// but for a slice of a type such as `<T as A>::B<C>`.
fn is_pasted_name(token: &TokenTree) -> bool {
    let TokenTree::Group(group) = token else { return false };
    is_group(token, Delimiter::Bracket)
        && matches!(&Vec::from_iter(group.stream())[..], [open, parts @ .., close]
            if is_mark(open, '<') && is_mark(close, '>') && !parts.iter().any(|it| is_mark(it, '>')))
}
