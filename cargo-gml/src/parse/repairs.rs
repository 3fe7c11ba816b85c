//! Rewrites Rust that syn does not read as Rust that it does, with the same loops and calls.
//!
//! Only an item that has failed to parse is repaired, so a wrong guess costs nothing more.

use proc_macro2::{Delimiter, Ident, TokenTree};

use super::nesting;
use super::trees::{Edit, is_group, is_joint, is_mark, is_word, mark_at, refilled, word_at};

/// Each is applied on top of those before it, until the item parses.
pub const REPAIRS: [Edit; 6] = [
    thin_long_macros,
    name_parameters,
    add_dyn,
    replace_generators,
    drop_pub_of_impl,
    escape_new_keywords,
];

/// Markup, as in `html!`, looks like one endless expression. Its Rust is in its brackets, so those stay.
fn thin_long_macros(mut tokens: Vec<TokenTree>) -> Vec<TokenTree> {
    for index in 2..tokens.len() {
        if let [TokenTree::Ident(_), bang, TokenTree::Group(arguments)] = &tokens[index - 2..=index]
            && is_mark(bang, '!')
            && nesting::check(&arguments.stream()).is_err()
        {
            let inside = Vec::from_iter(arguments.stream());
            let is_control_flow = |pair: &[TokenTree]| {
                (is_word(&pair[0], &["loop"]) && is_group(&pair[1], Delimiter::Brace))
                    || is_word(&pair[0], &["while", "yield", "await", "async"])
            };
            if !inside.windows(2).any(is_control_flow) {
                let groups = inside.into_iter().filter(|it| matches!(it, TokenTree::Group(_)));
                let statements = groups.flat_map(|group| [group.clone(), mark_at(';', &group)]);
                tokens[index] = refilled(arguments, statements);
            }
        }
    }
    tokens
}

/// In the 2015 edition, a trait's `fn write(&self, &[u8])` need not name its parameters.
fn name_parameters(mut tokens: Vec<TokenTree>) -> Vec<TokenTree> {
    let (mut is_in_head, mut angles) = (false, Angles::default());
    for index in 1..tokens.len() {
        let (before, token) = (&tokens[index - 1], &tokens[index]);
        match token {
            TokenTree::Ident(_) if is_word(before, &["fn"]) => {
                (is_in_head, angles) = (true, Angles::default());
            }
            TokenTree::Group(parameters) if is_in_head && angles.open == 0 => {
                is_in_head = false;
                tokens[index] = refilled(parameters, named(parameters.stream()));
            }
            _ => angles.pass(token),
        }
    }
    tokens
}

fn named(parameters: impl IntoIterator<Item = TokenTree>) -> Vec<TokenTree> {
    let (parameters, mut angles) = (Vec::from_iter(parameters), Angles::default());
    let parameters = parameters.split_inclusive(|token| {
        angles.pass(token);
        angles.open == 0 && is_mark(token, ',')
    });
    let mut named = Vec::new();
    for parameter in parameters {
        let colons = parameter.iter().filter(|token| is_mark(token, ':')).count();
        let in_paths =
            parameter.windows(2).filter(|it| is_joint(&it[0], ':') && is_mark(&it[1], ':'));
        if colons == 2 * in_paths.count() && !parameter.iter().any(|it| is_word(it, &["self"])) {
            named.extend([word_at("_", &parameter[0]), mark_at(':', &parameter[0])]);
        }
        named.extend_from_slice(parameter);
    }
    named
}

/// Counts the `<` that are open in a signature.
#[derive(Default)]
struct Angles {
    open: usize,
    is_after_dash: bool,
}

impl Angles {
    fn pass(&mut self, token: &TokenTree) {
        if is_mark(token, '<') {
            self.open += 1;
        } else if is_mark(token, '>') && !self.is_after_dash {
            self.open = self.open.saturating_sub(1);
        }
        self.is_after_dash = is_joint(token, '-');
    }
}

/// Before the 2021 edition, `Box<Fn(u8)>` needs no `dyn`.
fn add_dyn(tokens: Vec<TokenTree>) -> Vec<TokenTree> {
    let mut repaired: Vec<TokenTree> = Vec::new();
    for token in tokens {
        if is_group(&token, Delimiter::Parenthesis)
            && let [before @ .., name] = &repaired[..]
            && is_word(name, &["Fn", "FnMut", "FnOnce"])
            && let Some(start) = start_of_bare_type(before)
        {
            repaired.insert(start, word_at("dyn", &repaired[start]));
        }
        repaired.push(token);
    }
    repaired
}

/// Where the path of an `Fn` that follows these tokens starts, if it is a type there and not a bound.
fn start_of_bare_type(mut before: &[TokenTree]) -> Option<usize> {
    while let [rest @ .., first, second] = before
        && is_joint(first, ':')
        && is_mark(second, ':')
    {
        before = match rest {
            [rest @ .., module] if is_word(module, &["std", "core", "ops"]) => rest,
            _ => rest,
        };
    }
    // The `dyn` goes before a `for<'a>`.
    if let [rest @ .., close] = before
        && is_mark(close, '>')
        && let Some(open) = rest.iter().rposition(|token| is_mark(token, '<'))
        && let [rest @ .., keyword] = &rest[..open]
        && is_word(keyword, &["for"])
    {
        before = rest;
    }
    let is_type = match before {
        [] => true,
        [.., quote, _] if is_mark(quote, '\'') => true,
        [.., last] => {
            is_word(last, &["mut", "const", "for", "as"])
                || "<&=,".chars().any(|mark| is_mark(last, mark))
        }
    };
    is_type.then_some(before.len())
}

/// A `gen` block becomes a closure, and `async gen` or `gen fn` loses the word. Their `yield`s stay.
fn replace_generators(tokens: Vec<TokenTree>) -> Vec<TokenTree> {
    let mut repaired: Vec<TokenTree> = Vec::new();
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let is_after = |words| repaired.last().is_some_and(|last| is_word(last, words));
        match tokens.peek().filter(|_| is_word(&token, &["gen"])) {
            Some(next) if is_after(&["async"]) || is_word(next, &["fn", "unsafe"]) => {}
            Some(next)
                if (is_word(next, &["move"]) || is_group(next, Delimiter::Brace))
                    && !is_after(&["if", "match", "while", "mod", "struct"]) =>
            {
                repaired.extend(tokens.next_if(|next| is_word(next, &["move"])));
                repaired.extend([mark_at('|', &token), mark_at('|', &token)]);
            }
            _ => repaired.push(token),
        }
    }
    repaired
}

/// The attributes that make an extension trait take its visibility from a `pub impl`.
fn drop_pub_of_impl(tokens: Vec<TokenTree>) -> Vec<TokenTree> {
    let mut repaired: Vec<TokenTree> = Vec::new();
    for token in tokens {
        if is_word(&token, &["impl"]) {
            let length = match &repaired[..] {
                [.., last] if is_word(last, &["pub"]) => 1,
                [.., word, scope]
                    if is_word(word, &["pub"]) && is_group(scope, Delimiter::Parenthesis) =>
                {
                    2
                }
                _ => 0,
            };
            repaired.truncate(repaired.len() - length);
        }
        repaired.push(token);
    }
    repaired
}

/// In the 2015 edition `async`, `await` and `try` are names, and so is `dyn` unless a trait follows.
fn escape_new_keywords(mut tokens: Vec<TokenTree>) -> Vec<TokenTree> {
    for index in 0..tokens.len() {
        let is_before_trait = match &tokens[index + 1..] {
            [next @ TokenTree::Ident(_), ..] => !is_word(next, &["as", "in", "else"]),
            [first, second, ..] => is_joint(first, ':') && is_mark(second, ':'),
            _ => false,
        };
        let token = &tokens[index];
        if is_word(token, &["async", "await", "try", "gen"])
            || (is_word(token, &["dyn"]) && !is_before_trait)
        {
            tokens[index] = Ident::new_raw(&token.to_string(), token.span()).into();
        }
    }
    tokens
}
