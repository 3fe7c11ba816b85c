//! Where a file's loops and functions begin and end.
//!
//! It reads tokens rather than a `syn::File`, to see into macros such as `select!` and into old editions.

use std::fs;
use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use proc_macro2::{Delimiter, Group, LineColumn, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Pat, Token};

/// Both count from one, as in cargo's messages.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

pub type Extent = RangeInclusive<Position>;

/// Both lists are in the order of the source, so an inner loop follows the one around it.
#[derive(Default)]
pub struct Outline {
    loops: Vec<Extent>,
    functions: Vec<(String, Extent)>,
}

impl Outline {
    pub fn read(folder: &Path, path: &str) -> Result<Self> {
        let bytes = fs::read(folder.join(path)).with_context(|| format!("cannot read {path}"))?;
        Self::of(&String::from_utf8_lossy(&bytes)).with_context(|| format!("cannot parse {path}"))
    }

    fn of(source: &str) -> Result<Self> {
        let mut outline = Outline::default();
        outline.add(source.parse().map_err(|error| anyhow!("{error}"))?);
        Ok(outline)
    }

    /// The innermost loop that has a part of this line.
    pub fn loop_on_line(&self, line: usize) -> Option<&Extent> {
        self.loops.iter().rfind(|it| (it.start().line..=it.end().line).contains(&line))
    }

    /// The innermost loop around a position.
    pub fn loop_at(&self, position: Position) -> Option<&Extent> {
        self.loops.iter().rfind(|extent| extent.contains(&position))
    }

    /// The only function of this name, or for `name#2` the second.
    pub fn function(&self, wanted: &str) -> Result<&Extent> {
        let (name, number) = wanted.split_once('#').map_or((wanted, None), |it| (it.0, Some(it.1)));
        let namesakes = Vec::from_iter(self.functions.iter().filter(|it| it.0 == name));
        let found = match number {
            Some(number) => {
                number.parse::<usize>()?.checked_sub(1).and_then(|it| namesakes.get(it))
            }
            None => namesakes.first().filter(|_| namesakes.len() == 1),
        };
        let count = namesakes.len();
        Ok(&found
            .with_context(|| format!("`{wanted}` is not one function: {count} are named so"))?
            .1)
    }

    fn add(&mut self, tokens: TokenStream) {
        let tokens = Vec::from_iter(tokens);
        for (index, token) in tokens.iter().enumerate() {
            let (before, after) = (&tokens[..index], &tokens[index + 1..]);
            match token {
                TokenTree::Group(group) => self.add(group.stream()),
                TokenTree::Ident(word) if word == "fn" => {
                    if let (Some(TokenTree::Ident(name)), Some(body)) =
                        (after.first(), fn_body(after))
                    {
                        self.functions.push((name.to_string(), extent(word.span(), body)));
                    }
                }
                TokenTree::Ident(word) if word == "loop" || word == "while" || word == "for" => {
                    let start = match before {
                        [.., tick, _, colon] if is(tick, '\'') && is(colon, ':') => tick,
                        _ => token,
                    };
                    let body = loop_body.parse2(tokens[index..].iter().cloned().collect());
                    self.loops.extend(body.ok().map(|body| extent(start.span(), body)));
                }
                _ => {}
            }
        }
    }
}

/// The body after a signature, unless a `;` ends it first.
fn fn_body(signature: &[TokenTree]) -> Option<Span> {
    signature.iter().take_while(|token| !is(token, ';')).find_map(braces).map(Group::span)
}

/// Parses a loop's head, which may have braces of its own. It fails on the `for` of an `impl`.
fn loop_body(input: ParseStream) -> syn::Result<Span> {
    if input.parse::<Option<Token![loop]>>()?.is_none() {
        if input.parse::<Option<Token![while]>>()?.is_none() {
            input.parse::<Token![for]>()?;
            input.parse::<Option<Token![await]>>()?;
            Pat::parse_multi_with_leading_vert(input)?;
            input.parse::<Token![in]>()?;
        }
        Expr::parse_without_eager_brace(input)?;
    }
    let body = input.parse::<TokenTree>()?;
    input.parse::<TokenStream>()?;
    braces(&body).map(Group::span).ok_or_else(|| input.error("expected a loop's body"))
}

fn braces(token: &TokenTree) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group),
        _ => None,
    }
}

fn is(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

fn extent(first: Span, last: Span) -> Extent {
    let (LineColumn { line, column }, end) = (first.start(), last.end());
    Position { line, column: column + 1 }..=Position { line: end.line, column: end.column }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SOURCE: &str = "\
impl Trait for Type {
    fn declared(bytes: [u8; 4]);
    fn run() -> Box<Fn(u8)> {
        'outer: while let Some(Point { x }) = unsafe { next() } {
            select! {
                a = b => for await Point { y } in points {
                    work();
                }
            }
        }
    }
}
fn run() {}
";

    fn lines(extent: &Extent) -> (usize, usize) {
        (extent.start().line, extent.end().line)
    }

    #[test]
    fn a_line_belongs_to_its_innermost_loop_in_a_macro_too() {
        let outline = Outline::of(SOURCE).unwrap();
        let found = [1, 4, 5, 7, 9, 11].map(|line| outline.loop_on_line(line).map(lines));
        assert_eq!(found, [None, Some((4, 10)), Some((4, 10)), Some((6, 8)), Some((4, 10)), None]);
    }

    #[test]
    fn a_loop_starts_at_its_label() {
        let outline = Outline::of(SOURCE).unwrap();
        let at = |column| outline.loop_at(Position { line: 4, column }).map(lines);
        assert_eq!([at(8), at(9)], [None, Some((4, 10))]);
    }

    #[test]
    fn functions_of_one_name_need_a_number() {
        let outline = Outline::of(SOURCE).unwrap();
        let names = ["run#1", "run#2", "run", "run#0", "run#3", "declared"];
        let found = names.map(|name| outline.function(name).ok().map(lines));
        assert_eq!(found, [Some((3, 11)), Some((13, 13)), None, None, None, None]);
    }
}
