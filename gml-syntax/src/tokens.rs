//! The macro's input as a tree that is cheap to look through, and of bounded depth.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt};

use crate::rust;

/// How deep a body's brackets may nest. Every later stage recurses, and rustc's own stack ends at
/// about 150 nested `handleit`s.
pub const MAX_DEPTH: usize = 128;

/// A word, a mark, a literal, or brackets with the tokens in them.
pub struct Token {
    tree: TokenTree,
    kind: Kind,
    /// Its place in the input, which tells it from all other tokens.
    pub position: usize,
}

enum Kind {
    Word(String),
    Punct(char, Spacing),
    Literal,
    Group(Delimiter, Vec<Token>),
}

/// Where the input first goes past [`MAX_DEPTH`].
#[derive(Debug)]
pub struct TooDeep(pub Span);

/// Reads the input, unless it nests too deep.
pub fn read(input: TokenStream) -> Result<Vec<Token>, TooDeep> {
    read_group(input, 0, &mut 0)
}

fn read_group(input: TokenStream, depth: usize, count: &mut usize) -> Result<Vec<Token>, TooDeep> {
    let mut tokens = Vec::new();
    for tree in input {
        *count += 1;
        let position = *count;
        let kind = match &tree {
            TokenTree::Ident(word) => Kind::Word(word.to_string()),
            TokenTree::Punct(punct) => Kind::Punct(punct.as_char(), punct.spacing()),
            TokenTree::Literal(_) => Kind::Literal,
            TokenTree::Group(group) if depth == MAX_DEPTH => {
                return Err(TooDeep(group.span_open()));
            }
            TokenTree::Group(group) => {
                let inside = read_group(group.stream(), depth + 1, count)?;
                if group.delimiter() == Delimiter::None && stands_alone(&inside) {
                    tokens.extend(inside);
                    continue;
                }
                Kind::Group(group.delimiter(), inside)
            }
        };
        tokens.push(Token { tree, kind, position });
    }
    for index in 0..tokens.len() {
        if needs_parentheses(&tokens[index..]) {
            tokens[index].parenthesise();
        }
    }
    Ok(tokens)
}

/// Whether the first token is a fragment from a `macro_rules!` that has to be printed in parentheses.
///
/// rustc honours a fragment's invisible delimiters only inside brackets that a macro hands back
/// untouched. Elsewhere `$e * 2` would lose them, and `1 + 1` would give 3.
fn needs_parentheses(tokens: &[Token]) -> bool {
    let [fragment, after @ ..] = tokens else { return false };
    match fragment.inside() {
        _ if !fragment.is_group(Delimiter::None) => false,
        // A negative number may end a range pattern, which takes no parentheses.
        [minus, number] if minus.is_punct('-') && number.is_literal() => {
            matches!(after, [dot, method, ..] if dot.is_punct('.') && method.is_name())
        }
        inside => rust::has_loose_operator(trees(inside)),
    }
}

/// Whether a fragment from a `macro_rules!` means the same without its invisible delimiters.
/// Without them, a block, a label, a statement or a call parses as if written here.
fn stands_alone(fragment: &[Token]) -> bool {
    match fragment {
        [] | [_] => true,
        [quote, _] if quote.is_punct('\'') => true,
        [first, path @ .., arguments]
            if first.is_name() && arguments.is_group(Delimiter::Parenthesis) =>
        {
            path.iter().all(|token| {
                token.is_name()
                    || matches!(token.punct(), Some('.' | ':'))
                    || token.is_group(Delimiter::Parenthesis)
            })
        }
        [first, ..] => {
            first.is_punct('#')
                || first.word().is_some_and(|word| word == "let" || starts_item(word))
        }
    }
}

/// Whether a statement that starts with this word is always an item.
pub fn starts_item(word: &str) -> bool {
    matches!(
        word,
        "pub" | "fn" | "struct" | "enum" | "trait" | "impl" | "mod" | "use" | "type" | "extern"
    )
}

/// The keywords that cannot start a path.
#[rustfmt::skip]
pub fn is_keyword(word: &str) -> bool {
    starts_item(word) || matches!(
        word,
        "as" | "async" | "await" | "break" | "const" | "continue" | "do" | "dyn" | "else" | "false"
            | "for" | "if" | "in" | "let" | "loop" | "match" | "move" | "mut" | "ref" | "return"
            | "static" | "true" | "unsafe" | "where" | "while" | "yield"
    )
}

impl Token {
    fn parenthesise(&mut self) {
        let TokenTree::Group(fragment) = &self.tree else { return };
        let mut parentheses = Group::new(Delimiter::Parenthesis, fragment.stream());
        // As the macro's own, they draw no lint where they turn out not to be needed.
        parentheses.set_span(Span::mixed_site().located_at(fragment.span()));
        self.tree = parentheses.into();
    }

    /// These brackets, round other tokens.
    pub fn around(&self, inside: TokenStream) -> Group {
        let delimiter = match &self.tree {
            TokenTree::Group(group) => group.delimiter(),
            _ => Delimiter::Parenthesis,
        };
        let mut group = Group::new(delimiter, inside);
        group.set_span(self.span());
        group
    }

    pub fn span(&self) -> Span {
        self.tree.span()
    }

    pub fn word(&self) -> Option<&str> {
        match &self.kind {
            Kind::Word(word) => Some(word),
            _ => None,
        }
    }

    /// The word, or nothing for any other token.
    pub fn text(&self) -> &str {
        self.word().unwrap_or_default()
    }

    pub fn is_word(&self, word: &str) -> bool {
        self.word() == Some(word)
    }

    /// Whether these are one identifier, be it raw or not.
    pub fn is_same_name(&self, other: &Token) -> bool {
        self.text().trim_start_matches("r#") == other.text().trim_start_matches("r#")
    }

    /// The position of the last token inside this one, or else its own.
    pub fn end(&self) -> usize {
        self.inside().last().map_or(self.position, Token::end)
    }

    /// Whether this is an identifier or `_`.
    pub fn is_name(&self) -> bool {
        self.word().is_some_and(|word| !is_keyword(word))
    }

    pub fn punct(&self) -> Option<char> {
        match self.kind {
            Kind::Punct(punct, _) => Some(punct),
            _ => None,
        }
    }

    pub fn is_punct(&self, punct: char) -> bool {
        self.punct() == Some(punct)
    }

    /// Whether the next token is a punctuation mark that touches this one.
    pub fn is_joint(&self) -> bool {
        matches!(self.kind, Kind::Punct(_, Spacing::Joint))
    }

    /// The text of a literal.
    pub fn literal(&self) -> Option<String> {
        self.is_literal().then(|| self.tree.to_string())
    }

    /// Whether `word` stands here, at any depth.
    pub fn mentions(&self, word: &str) -> bool {
        self.is_word(word) || self.inside().iter().any(|token| token.mentions(word))
    }

    pub fn is_loop_keyword(&self) -> bool {
        matches!(self.text(), "loop" | "while" | "for")
    }

    /// Whether one of those stands here, at any depth.
    pub fn mentions_loop(&self) -> bool {
        self.is_loop_keyword() || self.inside().iter().any(Token::mentions_loop)
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.kind, Kind::Literal)
    }

    pub fn delimiter(&self) -> Option<Delimiter> {
        match self.kind {
            Kind::Group(delimiter, _) => Some(delimiter),
            _ => None,
        }
    }

    pub fn is_group(&self, delimiter: Delimiter) -> bool {
        self.delimiter() == Some(delimiter)
    }

    /// The tokens of a group, or none for any other token.
    pub fn inside(&self) -> &[Token] {
        match &self.kind {
            Kind::Group(_, inside) => inside,
            _ => &[],
        }
    }
}

impl ToTokens for Token {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.append(self.tree.clone());
    }
}

/// The tokens as they are printed.
pub fn trees(tokens: &[Token]) -> impl Iterator<Item = TokenTree> {
    tokens.iter().map(|token| token.tree.clone())
}

/// The same as a stream.
pub fn stream(tokens: &[Token]) -> TokenStream {
    trees(tokens).collect()
}

/// Calls `each` at every token, at any depth, with the tokens before it in its brackets and those
/// from it on.
pub fn visit<'t>(tokens: &'t [Token], each: &mut impl FnMut(&'t [Token], &'t [Token])) {
    for (index, token) in tokens.iter().enumerate() {
        each(&tokens[..index], &tokens[index..]);
        visit(token.inside(), each);
    }
}
