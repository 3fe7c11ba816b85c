//! Items of plain Rust: the verdicts for a whole file, as the macros would give them.

use std::collections::HashSet;

use proc_macro2::{Span, TokenStream};
use syn::Item;

use crate::analysis::{Analysis, analyse};
use crate::attributes::is_test;
use crate::check::{Defence, Fault};
use crate::finding::Finding;
use crate::mistake::Mistake;
use crate::options::Options;
use crate::rust;
use crate::syntax::Flavour;
use crate::tokens::{self, Token, TooDeep, trees};

/// What a file's `async` code and stream bodies hold.
#[derive(Default)]
pub struct Report {
    pub findings: Vec<Reported>,
    /// The keyword of each loop that was checked, which leaves out those that are plain Rust.
    pub loops: Vec<Span>,
}

/// What `#[gml::guarded]` or a stream macro would say.
pub struct Reported {
    /// Each of its places is a first token and a last.
    pub finding: Finding<(Span, Span)>,
    /// Whether it is in the body of a stream macro or `gml!`, and not in plain `async` code.
    pub in_body: bool,
    /// Whether a build would go on.
    pub is_warning: bool,
}

/// Checks the `async` functions, blocks and closures in a file, and the bodies of `gml!`, `stream!` and
/// `try_stream!`. It reads tokens only, so what a type decides is left to the compiler.
pub fn check_file(file: TokenStream, options: &Options<'_>) -> Result<Report, TooDeep> {
    let tokens = tokens::read(file)?;
    let items = analyse(Flavour::Items, &tokens, options)?;
    let mut report = Report::default();
    let misplaced = items.syntax_mistakes().into_iter();
    report.findings.extend(misplaced.map(|mistake| Reported {
        finding: mistake.into(),
        in_body: false,
        is_warning: false,
    }));
    report.add(&items);

    let mut done = HashSet::new();
    for &(flavour, arguments) in &items.body.inner_bodies {
        // Its syntax is not judged: the macro may be another crate's, and a build reports it anyway.
        if done.insert(arguments.position) {
            report.add(&analyse(flavour, arguments.inside(), options)?);
        }
    }
    Ok(report)
}

/// An error if this item is of a kind that cannot hold `async` code for `#[gml::guarded]` to check.
pub fn wrong_item(mut item: &[Token]) -> Option<Mistake> {
    while let [hash, _, rest @ ..] = item
        && hash.is_punct('#')
    {
        item = rest;
    }
    // What syn cannot read is half typed, or is a trait's function with no body.
    let message = match rust::item(trees(item))? {
        Item::Mod(module) if module.content.is_none() => {
            "`#[gml::guarded]` cannot see into another file: put it on the items of that file"
        }
        Item::Fn(_) | Item::Impl(_) | Item::Trait(_) | Item::Mod(_) | Item::Verbatim(_) => {
            return None;
        }
        _ => "`#[gml::guarded]` goes on a function, an `impl`, a trait or an inline module",
    };
    Some(Mistake::at(item.first()?, message))
}

impl Report {
    fn add(&mut self, analysis: &Analysis<'_>) {
        let verdict = &analysis.verdict;
        let in_body = analysis.body.flavour != Flavour::Items;
        // Which `#[cfg]`s hold is for a build to say, but one that is no test has none of a test's.
        let is_in_any_build = |fault: &&Fault| {
            let meta = |cfg: &[Token]| rust::meta(trees(cfg.last()?.inside()));
            fault.unless.iter().all(|cfg| meta(cfg).is_some_and(|meta| is_test(&meta)))
        };
        for (faults, is_warning) in [
            (&verdict.faults, false),
            (&verdict.faults_unless_finite, false),
            (&verdict.warnings, true),
        ] {
            for fault in faults.iter().filter(is_in_any_build) {
                let finding = fault.finding.clone();
                let finding = finding.map_places(|site| (site.first.span(), site.last.span()));
                self.findings.push(Reported { finding, in_body, is_warning });
            }
        }
        let checked = verdict.loops.values().filter(|plan| plan.defence != Defence::None);
        self.loops.extend(checked.map(|plan| plan.keyword.span()));
    }
}
