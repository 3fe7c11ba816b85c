//! Questions about plain Rust, which syn answers.
//!
//! syn recurses as deep as its input nests, and a macro must not overflow its stack. So syn is given
//! only a bounded number of tokens, and where the outline is enough, the brackets are emptied first.

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Item, Meta, Pat, Type};

/// The most tokens that syn is given at once.
const MAX_TOKENS: usize = 256;

/// The first of these tokens, with nothing in their brackets.
fn outline(trees: impl IntoIterator<Item = TokenTree>) -> Vec<TokenTree> {
    fn take(trees: &mut dyn Iterator<Item = TokenTree>) -> Vec<TokenTree> {
        let mut taken = Vec::new();
        while taken.len() < MAX_TOKENS
            && let Some(tree) = trees.next()
        {
            taken.push(emptied(tree));
        }
        taken
    }
    take(&mut trees.into_iter())
}

fn emptied(tree: TokenTree) -> TokenTree {
    let name = |text| TokenTree::from(Ident::new(text, Span::call_site()));
    let TokenTree::Group(group) = tree else { return without_dollar(tree) };
    match group.delimiter() {
        Delimiter::None => name("fragment"),
        // `[]` is no type, and `[_]` is both a type and an expression.
        Delimiter::Bracket => Group::new(Delimiter::Bracket, name("_").into()).into(),
        delimiter => Group::new(delimiter, TokenStream::new()).into(),
    }
}

/// A `macro_rules!` writes `$t` for a type. As `&t` it is one for syn too.
fn without_dollar(tree: TokenTree) -> TokenTree {
    match tree {
        TokenTree::Punct(punct) if punct.as_char() == '$' => Punct::new('&', Spacing::Alone).into(),
        other => other,
    }
}

/// All of these tokens, unless they are too many.
fn whole(trees: impl IntoIterator<Item = TokenTree>) -> Option<TokenStream> {
    fn copy(trees: &mut dyn Iterator<Item = TokenTree>, left: &mut usize) -> Option<TokenStream> {
        let mut copied = Vec::new();
        for tree in trees {
            *left = left.checked_sub(1)?;
            copied.push(match tree {
                TokenTree::Group(group) => {
                    let inside = copy(&mut group.stream().into_iter(), left)?;
                    Group::new(group.delimiter(), inside).into()
                }
                other => without_dollar(other),
            });
        }
        Some(copied.into_iter().collect())
    }
    copy(&mut trees.into_iter(), &mut { MAX_TOKENS })
}

/// How many of these tokens make the type that they start with. A `+` ends it, as after `as`.
pub fn type_length(trees: impl IntoIterator<Item = TokenTree>) -> usize {
    let outline = outline(trees);
    let length = outline.len();
    let measure = |input: ParseStream<'_>| {
        Type::without_plus(input)?;
        Ok(length - input.parse::<TokenStream>()?.into_iter().count())
    };
    measure.parse2(outline.into_iter().collect()).unwrap_or(0)
}

/// Whether these tokens are one type. Too long a run is left for rustc to judge.
pub fn is_type(trees: impl IntoIterator<Item = TokenTree>) -> bool {
    whole(trees).is_none_or(|tokens| syn::parse2::<Type>(tokens).is_ok())
}

/// The last name in the path of a type, such as `Process` in `monads::Process<A>`.
pub fn type_name(trees: impl IntoIterator<Item = TokenTree>) -> Option<String> {
    let mut written = syn::parse2::<Type>(whole(trees)?).ok()?;
    while let Type::Group(group) = written {
        written = *group.elem;
    }
    let Type::Path(named) = written else { return None };
    Some(named.path.segments.last()?.ident.to_string())
}

/// These tokens as a pattern.
pub fn pattern(trees: impl IntoIterator<Item = TokenTree>) -> Option<Pat> {
    Pat::parse_multi_with_leading_vert.parse2(whole(trees)?).ok()
}

/// What stands between an attribute's brackets.
pub fn meta(trees: impl IntoIterator<Item = TokenTree>) -> Option<Meta> {
    syn::parse2(whole(trees)?).ok()
}

/// The outline of the item that these tokens are, from its visibility to its body or `;`.
pub fn item(trees: impl IntoIterator<Item = TokenTree>) -> Option<Item> {
    let mut outline = outline(trees);
    // An empty `pub()` would not parse, and says nothing that matters here.
    if let [TokenTree::Ident(word), TokenTree::Group(_), ..] = &outline[..]
        && word == "pub"
    {
        outline.remove(1);
    }
    syn::parse2(outline.into_iter().collect()).ok()
}

/// Whether a whole `loop`, `while` or `for` starts with these tokens.
pub fn starts_loop(trees: impl IntoIterator<Item = TokenTree>) -> bool {
    let is_loop = |tokens: &[TokenTree]| {
        let parsed = syn::parse2(tokens.iter().cloned().collect());
        matches!(parsed, Ok(Expr::Loop(_) | Expr::While(_) | Expr::ForLoop(_)))
    };
    // Whatever follows a block is cut off, since it may be another macro's own language.
    let outline = outline(trees);
    let is_block = |tree: &TokenTree| matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
    let mut blocks = (0..outline.len()).filter(|&index| is_block(&outline[index]));
    blocks.any(|end| is_loop(&outline[..=end]))
}

/// Whether an operator beside these tokens could take them apart, as `* 2` does `1 + 1`.
pub fn has_loose_operator(trees: impl IntoIterator<Item = TokenTree>) -> bool {
    let outline = outline(trees);
    if outline.len() == MAX_TOKENS {
        return true;
    }
    let tokens: TokenStream = outline.into_iter().collect();
    match syn::parse2(tokens.clone()) {
        // A lone `..` may be a pattern, where parentheses would change its meaning.
        Ok(Expr::Range(range)) => range.start.is_some() || range.end.is_some(),
        Ok(
            Expr::Assign(_)
            | Expr::Binary(_)
            | Expr::Break(_)
            | Expr::Cast(_)
            | Expr::Closure(_)
            | Expr::RawAddr(_)
            | Expr::Reference(_)
            | Expr::Return(_)
            | Expr::Unary(_),
        ) => true,
        _ => match syn::parse2(tokens) {
            Ok(Type::TraitObject(object)) => object.bounds.len() > 1,
            Ok(Type::ImplTrait(opaque)) => opaque.bounds.len() > 1,
            _ => false,
        },
    }
}
