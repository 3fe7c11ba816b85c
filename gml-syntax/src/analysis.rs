//! The stages in turn, from tokens to a verdict.

use crate::check::{Verdict, check};
use crate::lower::lower;
use crate::mistake::Mistake;
use crate::options::Options;
use crate::parse::parse;
use crate::syntax::{Body, Flavour, Node};
use crate::tokens::{Token, TooDeep};
use crate::walk::Part;

/// What is written, and what the checker makes of it.
pub struct Analysis<'t> {
    pub body: Body<'t>,
    pub verdict: Verdict<'t>,
}

/// Parses, lowers and checks a body, or Rust items.
pub fn analyse<'t>(
    flavour: Flavour,
    tokens: &'t [Token],
    options: &Options<'_>,
) -> Result<Analysis<'t>, TooDeep> {
    let body = parse(flavour, tokens, options)?;
    let verdict = check(&lower(&body, options), &body, options);
    Ok(Analysis { body, verdict })
}

impl Analysis<'_> {
    /// The mistakes in how the code is written, whatever its paths.
    pub fn syntax_mistakes(&self) -> Vec<Mistake> {
        let mut mistakes = self.body.header.errors.clone();
        Part::Block(&self.body.block).each_node(|node| {
            if let Node::Invalid(mistake, _) = node {
                mistakes.push(mistake.clone());
            }
        });
        mistakes
    }

    /// Those, and then the faults that the check has found.
    pub fn mistakes(&self) -> Vec<Mistake> {
        let mut mistakes = self.syntax_mistakes();
        mistakes.extend(self.verdict.faults.iter().map(|fault| Mistake::from(&fault.finding)));
        mistakes
    }
}
