//! Takes apart a file that cannot be read whole, and keeps the items that can.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::repairs::REPAIRS;
use super::trees::{self, is_word, refilled};
use super::{Obstacle, Skipped};

/// Each level of containers reads its contents once more, so this bounds the work.
const MAX_CONTAINERS: usize = 8;

type Test<'a> = &'a dyn Fn(TokenStream) -> Result<(), Obstacle>;

/// The items that pass the test, as they are or once repaired. Each is tested as a file of its own.
pub fn sift(file: TokenStream, test: Test<'_>, skipped: &mut Vec<Skipped>) -> TokenStream {
    Sieve { test, containers: Vec::new(), skipped }.items(file).into_iter().collect()
}

struct Sieve<'a> {
    test: Test<'a>,
    /// The head and the braces of each `impl`, trait or module that is open, the outermost first.
    containers: Vec<(Vec<TokenTree>, Group)>,
    skipped: &'a mut Vec<Skipped>,
}

impl Sieve<'_> {
    fn items(&mut self, tokens: TokenStream) -> Vec<TokenTree> {
        let (tokens, mut kept) = (Vec::from_iter(tokens), Vec::new());
        let mut rest = &tokens[..];
        while !rest.is_empty() {
            let item;
            (item, rest) = rest.split_at(trees::item_length(rest));
            match self.item(item) {
                Ok(item) => kept.extend(item),
                Err(obstacle) => {
                    let end = trees::bytes(&item[item.len() - 1..]);
                    self.skipped.push(obstacle.skipping(Some(trees::bytes(item)), end));
                }
            }
        }
        kept
    }

    fn item(&mut self, item: &[TokenTree]) -> Result<Vec<TokenTree>, Obstacle> {
        match item {
            [head @ .., TokenTree::Group(braces)]
                if braces.delimiter() == Delimiter::Brace
                    && is_container(head)
                    && self.containers.len() < MAX_CONTAINERS =>
            {
                let mut head = self.repaired([head, &[refilled(braces, [])]].concat())?;
                head.pop();
                self.containers.push((head.clone(), braces.clone()));
                head.push(refilled(braces, self.items(braces.stream())));
                self.containers.pop();
                Ok(head)
            }
            _ => self.repaired(item.to_vec()),
        }
    }

    fn repaired(&self, mut item: Vec<TokenTree>) -> Result<Vec<TokenTree>, Obstacle> {
        let Err(mut furthest) = self.test(&item) else { return Ok(item) };
        for repair in REPAIRS {
            item = trees::rewrite(item, repair);
            let Err(obstacle) = self.test(&item) else { return Ok(item) };
            // Only the first repair makes code shallower.
            if let Obstacle::TooDeep(_) = obstacle {
                return Err(obstacle);
            }
            // What a repair has got past is not what the user has to hear of.
            let reach = |it: &Obstacle| it.bytes().map_or(usize::MAX, |bytes| bytes.start);
            if reach(&obstacle) > reach(&furthest) {
                furthest = obstacle;
            }
        }
        Err(furthest)
    }

    fn test(&self, item: &[TokenTree]) -> Result<(), Obstacle> {
        let inside_out = self.containers.iter().rev();
        let file = inside_out.fold(item.to_vec(), |inside, (head, braces)| {
            [head, &[refilled(braces, inside)][..]].concat()
        });
        (self.test)(file.into_iter().collect())
    }
}

fn is_container(head: &[TokenTree]) -> bool {
    let keyword = head.iter().find(|token| is_word(token, &["impl", "trait", "mod", "fn"]));
    keyword.is_some_and(|keyword| !is_word(keyword, &["fn"]))
}
