//! Reads one file, and keeps what its verdict will need once its tokens are gone.

pub mod attributes;
mod comments;
mod dialects;
mod placement;
mod unguarded;

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use gml_lint::Tree;
use gml_syntax::attributes::is_test;
use gml_syntax::finding::Finding;

use crate::find::Input;
use crate::parse::{self, Lexed, Parsed, Skipped};
use crate::source::Source;
pub use comments::Allowance;
pub use unguarded::Refusal;

/// All but the finder's tree.
#[derive(Default)]
pub struct Reading {
    /// Of the text that the places are in. A file that cannot be read has none.
    pub fingerprint: Option<u64>,
    pub skipped: Vec<Skipped>,
    pub allowances: Vec<Allowance>,
    /// The `// gml:` comments that are misspelt or misplaced.
    pub bad_comments: Vec<Finding<Range<usize>>>,
    /// What the check says of the loops that no comment accepts.
    pub refusals: Vec<Refusal>,
    /// How many loops the check has read.
    pub checked_loops: usize,
}

pub fn file(input: &Input, with_tests: bool) -> (Tree, Reading) {
    let source = Source::read(&input.path).map_err(Skipped::whole_file);
    let fingerprint = source.as_ref().ok().map(Source::fingerprint);
    let read = source.and_then(|source| {
        // A bug that one file brings out must not cost the user the verdicts on all the others.
        let read = || parse::with_tokens(&source.text, |lexed| read(&lexed, input, with_tests));
        catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(Skipped::for_bug()))
    });
    let (tree, reading) = read.unwrap_or_else(|skipped| {
        let empty = syn::File { shebang: None, frontmatter: None, attrs: vec![], items: vec![] };
        (
            gml_lint::read(&empty, with_tests),
            Reading { skipped: vec![skipped], ..Reading::default() },
        )
    });
    (tree, Reading { fingerprint, ..reading })
}

fn read(lexed: &Lexed<'_>, input: &Input, with_tests: bool) -> Result<(Tree, Reading), Skipped> {
    let Parsed { file, tokens, skipped } = parse::file(lexed)?;
    let tree = gml_lint::read(&file, with_tests);
    drop(file);
    if !input.is_checked {
        return Ok((tree, Reading::default()));
    }
    let (allowances, bad_comments) = comments::find(lexed);
    let mut reading = Reading { skipped, allowances, bad_comments, ..Reading::default() };
    if !with_tests {
        reading.forget(|| attributes::code_under(&lexed.tokens, is_test));
    }
    if unguarded::can_matter(&lexed.text, &reading.allowances, &input.package.settings) {
        unguarded::check(&lexed.text, tokens, with_tests, &mut reading);
    }
    reading.excuse_comments_in_skipped_items();
    Ok((tree, reading))
}

impl Reading {
    /// Drops what is said of this code. Few files have anything to drop, so it is found only on demand.
    fn forget(&mut self, code: impl FnOnce() -> Vec<Range<usize>>) {
        if self.skipped.is_empty() && self.allowances.is_empty() && self.bad_comments.is_empty() {
            return;
        }
        let code = code();
        let is_outside = |place: &Range<usize>| !code.iter().any(|it| it.contains(&place.start));
        self.skipped.retain(|skipped| is_outside(&skipped.place));
        self.allowances.retain(|allowance| is_outside(&allowance.target));
        self.bad_comments.retain(|comment| is_outside(&comment.place));
    }

    /// Nobody can say what a comment would accept in code that is not read.
    fn excuse_comments_in_skipped_items(&mut self) {
        for allowance in &mut self.allowances {
            let mut items = self.skipped.iter().flat_map(|skipped| &skipped.item);
            allowance.is_used |= items.any(|item| item.contains(&allowance.target.start));
        }
    }
}
