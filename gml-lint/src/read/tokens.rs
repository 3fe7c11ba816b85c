//! What can be told from a macro's tokens, and the rewrites that let syn parse them.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

use super::last_name;
use crate::words;

/// The words that can take control out of a macro, or make it wait.
#[rustfmt::skip]
const CONTROL: &[&str] = &[
    "await", "break", "continue", "return", "yield", "loop", "while", "sleep", "recv", "exit", "unwrap",
    "expect",
];

/// The attribute that stands for the `await` of a `for await`.
pub const FOR_AWAIT: &str = "for_await";

/// Whether one of these words is among the tokens, at any depth.
pub fn mention(tokens: &TokenStream, words: &[&str]) -> bool {
    tokens.clone().into_iter().any(|token| match token {
        TokenTree::Ident(ident) => words.iter().any(|word| ident == word),
        TokenTree::Group(group) => mention(&group.stream(), words),
        _ => false,
    })
}

pub fn affect_control(tokens: &TokenStream) -> bool {
    mention(tokens, CONTROL)
}

/// Whether a `macro_rules!` with these tokens can do no more than log.
pub fn is_inert(tokens: &TokenStream) -> bool {
    !affect_control(tokens) && only_logs(tokens.clone())
}

fn only_logs(tokens: TokenStream) -> bool {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let is = |index: usize, mark: char| matches!(tokens.get(index), Some(TokenTree::Punct(it)) if it.as_char() == mark);
    tokens.iter().enumerate().all(|(index, token)| match token {
        TokenTree::Group(group) => only_logs(group.stream()),
        TokenTree::Ident(name) if is(index + 1, '!') && !is(index + 2, '=') => {
            let name = name.to_string();
            words::logs(&name) || words::FORMATTING_MACROS.contains(&&*name)
        }
        _ => !is(index, '?') || !is(index + 1, ';'),
    })
}

/// The methods in a macro's arguments, as in `paste! { fn [<run_ $name>]() {} }`, if that is what they are.
pub fn methods_in(call: &syn::Macro) -> Vec<syn::ImplItem> {
    let all = |input: ParseStream| {
        std::iter::from_fn(|| (!input.is_empty()).then(|| input.parse())).collect()
    };
    if mention(&call.tokens, &["fn"]) {
        all.parse2(arguments(call)).unwrap_or_default()
    } else {
        Vec::new()
    }
}

/// The Rust in the arguments of a macro that is not known, where that has a loop or a function. It is
/// all of them, or else what is in their brackets, as with `cfg_if!` and `html!`.
pub fn code_in(call: &syn::Macro) -> Vec<Vec<syn::Stmt>> {
    let (mut found, mut unread) = (Vec::new(), vec![arguments(call)]);
    while let Some(tokens) = unread.pop() {
        if !mention(&tokens, &["loop", "while", "fn"]) {
            continue;
        }
        match syn::Block::parse_within.parse2(tokens.clone()) {
            Ok(statements) => found.push(statements),
            Err(_) => unread.extend(tokens.into_iter().filter_map(|token| match token {
                TokenTree::Group(group) => Some(group.stream()),
                _ => None,
            })),
        }
    }
    found
}

/// A macro's arguments, with the names of `paste!` put together.
fn arguments(call: &syn::Macro) -> TokenStream {
    if last_name(&call.path) != "paste" {
        return call.tokens.clone();
    }
    rewrite(call.tokens.clone(), &|tokens| {
        for token in tokens {
            if let TokenTree::Group(group) = token
                && let Some(name) = pasted_name(group)
            {
                *token = name.into();
            }
        }
    })
}

fn pasted_name(group: &Group) -> Option<Ident> {
    let mut parts = group.stream().into_iter();
    let opens = matches!(parts.next(), Some(TokenTree::Punct(it)) if it.as_char() == '<');
    (opens && group.delimiter() == Delimiter::Bracket).then(|| {
        let text: String = parts.map(|part| part.to_string()).collect();
        let kept = text.chars().filter(|it| it.is_ascii_alphanumeric() || *it == '_');
        let name: String = kept.skip_while(char::is_ascii_digit).collect();
        Ident::new(if name.is_empty() { "pasted" } else { &name }, group.span())
    })
}

/// A stream's body, with each `for await` written as a `for` under the attribute [`FOR_AWAIT`].
pub fn without_for_await(body: TokenStream) -> TokenStream {
    rewrite(body, &|tokens| {
        let is =
            |token: &TokenTree, word: &str| matches!(token, TokenTree::Ident(it) if it == word);
        while let Some(at) =
            tokens.windows(2).position(|it| is(&it[0], "for") && is(&it[1], "await"))
        {
            let name = TokenTree::from(Ident::new(FOR_AWAIT, Span::call_site()));
            let hash = proc_macro2::Punct::new('#', proc_macro2::Spacing::Alone);
            let brackets = Group::new(Delimiter::Bracket, name.into());
            let has_label =
                at >= 3 && matches!(&tokens[at - 1], TokenTree::Punct(it) if it.as_char() == ':');
            let start = if has_label { at - 3 } else { at };
            tokens.remove(at + 1);
            tokens.splice(start..start, [hash.into(), brackets.into()]);
        }
    })
}

/// Applies a change to the tokens, and then inside each of their brackets.
fn rewrite(tokens: TokenStream, change: &impl Fn(&mut Vec<TokenTree>)) -> TokenStream {
    let mut tokens: Vec<_> = tokens.into_iter().collect();
    change(&mut tokens);
    let inside = |token| match token {
        TokenTree::Group(group) => {
            let mut changed = Group::new(group.delimiter(), rewrite(group.stream(), change));
            changed.set_span(group.span());
            changed.into()
        }
        other => other,
    };
    tokens.into_iter().map(inside).collect()
}
