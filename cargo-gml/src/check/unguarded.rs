//! The rule `unguarded`: what the macros' check says of a file.

use std::ops::Range;

use gml_syntax::Options;
use gml_syntax::attributes::{ends_with, is_test};
use gml_syntax::file::{Report, Reported, check_file};
use gml_syntax::finding::Finding;
use proc_macro2::{Span, TokenStream};
use syn::Meta;

use super::dialects::{self, ROCKET_STREAMS, may_call};
use super::{Allowance, Reading, attributes};
use crate::diagnostic::WHOLE_FILE;
use crate::parse::{self, Obstacle, trees};
use crate::rules::UNGUARDED;
use crate::settings::{Level, Settings};

pub struct Refusal {
    pub finding: Finding<Range<usize>>,
    /// Whether it is in a stream macro or `gml!`, or under `#[gml::guarded]`.
    pub is_opted_in: bool,
    /// Whether a build only warns of it.
    pub is_warning: bool,
}

/// The check costs about as much as parsing, and most files need not pay that.
pub fn can_matter(text: &str, allowances: &[Allowance], settings: &Settings) -> bool {
    let is_reported = match settings.level_of(&UNGUARDED).map(|setting| setting.level) {
        Some(Level::Allow) => false,
        Some(Level::Warn | Level::Deny) if text.contains("async") => true,
        _ => {
            may_be_guarded(text)
                || may_call(text, &["stream", "gml"])
                || may_call(text, &ROCKET_STREAMS)
        }
    };
    is_reported || allowances.iter().any(|allowance| allowance.names(&UNGUARDED))
}

pub fn check(text: &str, tokens: TokenStream, with_tests: bool, reading: &mut Reading) {
    let mut tokens = dialects::translate(text, tokens);
    let run = |tokens, allowances: &[&Allowance]| {
        let is_accepted = |first: Span| {
            let start = first.byte_range().start;
            allowances.iter().any(|allowance| allowance.target.contains(&start))
        };
        let options = Options {
            line_of: &|span| Some(span.start().line),
            comment_accepts: Some(&is_accepted),
            skips: &|attribute| !with_tests && is_test(attribute),
        };
        check_file(tokens, &options).map_err(Obstacle::from)
    };

    let accepting = Vec::from_iter(reading.allowances.iter().filter(|it| it.names(&UNGUARDED)));
    let report = run(tokens.clone(), &accepting).or_else(|_| {
        let test = |item| run(item, &[]).map(drop);
        tokens = parse::sift(tokens.clone(), &test, &mut reading.skipped);
        run(tokens.clone(), &accepting)
    });
    let report = match report {
        Ok(report) => report,
        Err(obstacle) => return reading.skipped.push(obstacle.skipping(None, WHOLE_FILE)),
    };
    let guarded = match may_be_guarded(text) {
        true => attributes::code_under(&tokens, is_guarded),
        false => Vec::new(),
    };
    reading.checked_loops = report.loops.len();
    reading.refusals = findings(report, &guarded);

    mark_used(&mut reading.allowances, |accepting| {
        run(tokens.clone(), accepting).map(|report| findings(report, &[])).unwrap_or_default()
    });
}

/// A comment is in use if its loop is refused without it. The check blames a path only once, so one
/// refusal can hide another, and it is asked again until it has no more to show.
fn mark_used(allowances: &mut [Allowance], refusals_with: impl Fn(&[&Allowance]) -> Vec<Refusal>) {
    let is_open = |allowance: &Allowance| allowance.names(&UNGUARDED) && !allowance.is_used;
    let mut has_news = true;
    while has_news && allowances.iter().any(is_open) {
        let refusals = refusals_with(&Vec::from_iter(allowances.iter().filter(|it| it.is_used)));
        let keywords = || refusals.iter().flat_map(|refusal| &refusal.finding.in_loop);
        has_news = false;
        for allowance in allowances.iter_mut().filter(|allowance| is_open(allowance)) {
            allowance.is_used = keywords().any(|keyword| allowance.target.contains(&keyword.start));
            has_news |= allowance.is_used;
        }
    }
}

fn findings(report: Report, guarded: &[Range<usize>]) -> Vec<Refusal> {
    let refusal = |Reported { finding, in_body, is_warning }| {
        let finding = finding.map_places(|(first, last)| {
            let (first, last) = (first.byte_range(), last.byte_range());
            first.start..last.end.max(first.end)
        });
        let is_guarded = guarded.iter().any(|item| item.contains(&finding.place.start));
        Refusal { finding, is_opted_in: in_body || is_guarded, is_warning }
    };
    report.findings.into_iter().map(refusal).collect()
}

fn may_be_guarded(text: &str) -> bool {
    let mut after_words = text.split("guarded").skip(1);
    after_words.any(|after| after.trim_start().starts_with([']', '(', ')', ',']))
}

/// `#[gml::guarded]` by any path, since a crate may rename or re-export gml, and also under `cfg_attr`.
fn is_guarded(attribute: &Meta) -> bool {
    match attribute {
        Meta::List(list) if list.path.is_ident("cfg_attr") => {
            let mut attributes =
                list.tokens.clone().into_iter().skip_while(|it| !trees::is_mark(it, ','));
            attributes.any(|token| trees::is_word(&token, &["guarded"]))
        }
        _ => ends_with(attribute, "guarded"),
    }
}
