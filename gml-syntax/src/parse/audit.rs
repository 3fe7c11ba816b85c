//! No loop gets past the parser unseen.
//!
//! The parser passes on whatever it cannot read, which would let a loop hide there. So once it is
//! done, every `loop`, `while` and `for` among the tokens has to be one of these, or it is an error:
//!
//! 1. Read as a loop: one of the body's, or of a closure, an `async` or `const` block, or a function.
//! 2. In tokens that the parser has passed over on purpose: an item, an attribute, a macro that
//!    quotes its arguments, a nested body, or a `macro_rules!` that takes no step.
//! 3. In a constant within a type: an array's length, or a const generic.
//! 4. No loop at all, as in `for<'a>` or in another macro's `<label for="x">`.

use std::collections::{HashMap, HashSet};

use proc_macro2::Delimiter;

use crate::mistake::Mistake;
use crate::rust;
use crate::tokens::{Token, trees};

#[derive(Default)]
pub struct Audit<'t> {
    /// The positions of the keywords and brackets that cases 1 and 2 account for.
    settled: HashSet<usize>,
    /// The positions of the braces that were read as code, and so are no const generic.
    blocks: HashSet<usize>,
    /// By the position of its arguments, the rules of each call to a macro of the body that steps.
    stepping_calls: HashMap<usize, &'t Token>,
    /// The same by name, for a call among tokens that were not read.
    stepping_macros: HashMap<&'t str, &'t Token>,
}

impl<'t> Audit<'t> {
    pub fn read_loop(&mut self, keyword: &Token) {
        self.settled.insert(keyword.position);
    }

    pub fn read_block(&mut self, braces: &Token) {
        self.blocks.insert(braces.position);
    }

    pub fn pass_over(&mut self, tokens: &[Token]) {
        let may_hold_loop = |token: &&Token| token.is_loop_keyword() || !token.inside().is_empty();
        self.settled.extend(tokens.iter().filter(may_hold_loop).map(|token| token.position));
    }

    pub fn stepping_call(&mut self, arguments: &Token, rules: &'t Token) {
        self.stepping_calls.insert(arguments.position, rules);
    }

    pub fn stepping_macro(&mut self, name: &'t Token, rules: &'t Token) {
        self.stepping_macros.insert(name.text(), rules);
    }

    /// The first loop that nothing accounts for. Among items, only one that awaits matters.
    pub fn unread_loop(&self, tokens: &[Token], must_await: bool) -> Option<Mistake> {
        let keyword = self.search(tokens, None, must_await)?;
        let word = keyword.text();
        let message = format!(
            "gml cannot read this `{word}`, and so cannot check that it is guarded\n\
             help: if it is a loop of this body, write it whole, in a block of its own: `{{ {word} .. }}`\n\
             help: if it is not, move the macro call that holds it into a closure or a function"
        );
        Some(Mistake::at(keyword, message))
    }

    fn search<'a>(
        &self,
        tokens: &'a [Token],
        stepping_rules: Option<&Token>,
        must_await: bool,
    ) -> Option<&'a Token> {
        let mut open_angles = 0_usize;
        for (index, token) in tokens.iter().enumerate() {
            let (before, rest) = tokens.split_at(index);
            match token.punct() {
                Some('<') => open_angles += 1,
                Some('>') => open_angles = open_angles.saturating_sub(1),
                Some(';') => open_angles = 0,
                _ => {}
            }
            if self.settled.contains(&token.position) {
                continue;
            }
            if token.is_loop_keyword() {
                // A macro can make a loop of a keyword alone, unless its rules match that word.
                let is_raw_material = !rest.get(1).is_some_and(|next| next.is_punct('<'))
                    && stepping_rules.is_some_and(|rules| !matches_word(rules, token.text()));
                if (is_raw_material || may_start_loop(rest))
                    && (!must_await || rest.iter().any(|token| token.mentions("await")))
                {
                    return Some(token);
                }
            }
            let inside = match token.delimiter() {
                Some(Delimiter::Brace)
                    if !self.blocks.contains(&token.position)
                        && is_constant(before, &rest[1..], open_angles) =>
                {
                    &[]
                }
                Some(Delimiter::Bracket) if !before.last().is_some_and(|t| t.is_punct('!')) => {
                    token.inside().split(|token| token.is_punct(';')).next().unwrap_or_default()
                }
                _ => token.inside(),
            };
            let named = match before {
                [.., name, bang] if bang.is_punct('!') => self.stepping_macros.get(name.text()),
                _ => None,
            };
            let rules =
                self.stepping_calls.get(&token.position).or(named).copied().or(stepping_rules);
            if let Some(keyword) = self.search(inside, rules, must_await) {
                return Some(keyword);
            }
        }
        None
    }
}

/// Whether the braces between these tokens hold a `const` block or a const generic.
fn is_constant(before: &[Token], after: &[Token], open_angles: usize) -> bool {
    let is_argument = open_angles > 0
        && matches!(before.last().and_then(Token::punct), Some('<' | ','))
        && matches!(after.first().and_then(Token::punct), Some('>' | ','));
    is_argument || before.last().is_some_and(|last| last.is_word("const"))
}

/// Whether these tokens start a loop, or could once a `macro_rules!` has filled in its variables.
fn may_start_loop(tokens: &[Token]) -> bool {
    let statement = tokens.split(|token| token.is_punct(';')).next().unwrap_or_default();
    let goes_on_as_rust =
        statement.get(1).is_some_and(|next| next.punct().is_none_or(|mark| "$&!*-".contains(mark)));
    rust::starts_loop(trees(statement))
        || (goes_on_as_rust && statement.iter().any(|token| token.is_punct('$')))
}

/// Whether the left side of one of a macro's rules has this word.
fn matches_word(rules: &Token, word: &str) -> bool {
    let mut rules = rules.inside().split(|token| token.is_punct(';'));
    rules.any(|rule| rule.first().is_some_and(|matcher| matcher.mentions(word)))
}
