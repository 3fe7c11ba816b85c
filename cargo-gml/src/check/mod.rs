//! One file in, its diagnostics out.

mod comments;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use gml_syntax::Options;
use gml_syntax::attributes::is_test;
use gml_syntax::file::{Finding, check_file};
use proc_macro2::TokenStream;

use crate::diagnostic::Diagnostic;
use crate::source::Source;
use comments::Acceptances;

pub struct Outcome {
    pub source: Source,
    /// The error is the warning that the file is skipped.
    pub verdict: Result<Verdict, Diagnostic>,
}

pub struct Verdict {
    /// In the order of their places.
    pub findings: Vec<Diagnostic>,
    pub loops: usize,
}

pub fn file(path: &Path, with_tests: bool) -> Outcome {
    let source = match Source::read(path) {
        Ok(source) => source,
        Err(reason) => {
            let verdict = Err(Diagnostic::skipped(reason, None));
            return Outcome { source: Source::default(), verdict };
        }
    };
    let verdict = source.with_tokens(|tokens| {
        // A bug that one file brings out must not cost the user the verdicts on all the others.
        catch_unwind(AssertUnwindSafe(|| judge(&source, tokens, with_tests)))
            .unwrap_or_else(|_| Err(Diagnostic::skipped("has brought out a bug in gml", None)))
    });
    Outcome { source, verdict }
}

fn judge(source: &Source, tokens: TokenStream, with_tests: bool) -> Result<Verdict, Diagnostic> {
    // The checker passes over what it cannot read, and would call a broken file clean.
    syn::parse2::<syn::File>(tokens.clone())
        .map_err(|error| source.unparsed(&error, error.span()))?;

    let acceptances = Acceptances::find(source, &tokens);
    let is_accepted = |first| acceptances.cover(source.range(first).start);
    let options = Options {
        line_of: &|span| Some(span.start().line),
        comment_accepts: Some(&is_accepted),
        skips: &|attribute| !with_tests && is_test(attribute),
    };
    let report = check_file(tokens, &options).map_err(|error| source.too_deep(error))?;
    let mut findings: Vec<_> = report.findings.iter().map(|it| diagnostic(source, it)).collect();
    findings.sort_by_key(|finding| finding.place.as_ref().map(|place| place.start));
    Ok(Verdict { findings, loops: report.loops.len() })
}

fn diagnostic(source: &Source, Finding { mistake, in_loop }: &Finding) -> Diagnostic {
    let (first, last) = (source.range(mistake.first), source.range(mistake.last));
    let in_loop = in_loop.map(|keyword| source.range(keyword));
    Diagnostic::finding(&mistake.message, first.start..last.end.max(first.end), in_loop)
}
