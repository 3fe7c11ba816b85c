//! The words of an error in the inferred mode, which speak of the user's calls and not of guards.

use super::Fault;
use super::pass::Found;
use super::trail::{Culprit, sort_sites};
use super::wording::{self, Setting};
use crate::finding::Finding;
use crate::flow::{Cause, Certainty, Site, SiteKind, Stall};
use crate::syntax::Flavour;
use crate::tokens::Token;

const SLEEP: &str = "wait before the next lap: `sleep(delay).await;`";
const TEST_LENGTH: &str = "compare the length with zero, and leave: `if length == 0 { break; }`";

/// One fault for the whole loop, at the path that explains the spin best.
pub fn unguarded_loop<'t>(found: &Found<'_, 't>, setting: &Setting<'_>) -> Option<Fault<'t>> {
    let keyword = found.iteration.keyword;
    let the_loop = setting.the_loop(keyword);
    let mut others = found.culprits();
    let mut stalls = Vec::new();
    for way in &found.ways_back {
        // A lock or a `yield_now` is the story only if the loop has no guard that some path skips.
        if let Some(stall) = way.stall
            && (stall.certainty > Certainty::Irrelevant || !found.has_guard)
            && found.iteration.raises().is_empty()
        {
            stalls.push((stall, &way.conditions));
        }
    }
    let stall = stalls
        .iter()
        .min_by_key(|(stall, _)| (std::cmp::Reverse(stall.weight()), stall.site.key()));

    let (culprit, headline, mut notes, mut fixes) = match stall {
        Some(&(stall, conditions)) => {
            let headline = format!("unguarded loop: {}", headline(&stall));
            let notes = vec![format!("{the_loop} would then spin")];
            // The branches that were blamed may all be this one stall.
            others.clear();
            for &(other, conditions) in &stalls {
                if other.certainty > Certainty::Irrelevant {
                    others.push(Culprit { site: other.site, conditions: conditions.clone() });
                }
            }
            let culprit = Culprit { site: stall.site, conditions: conditions.clone() };
            (culprit, headline, notes, remedies(&stall, keyword))
        }
        None => {
            let culprit = others.iter().min_by_key(|culprit| culprit.conditions.len())?.clone();
            let cycle = wording::cycle(found.iteration.raises(), "waiting");
            let headline = cycle.unwrap_or_else(|| without_stall(&culprit.site, &the_loop));
            (culprit, headline, Vec::new(), vec![wording::leave(keyword), SLEEP.to_owned()])
        }
    };
    notes.extend(other_paths(&culprit, &others, setting));
    if setting.flavour != Flavour::Items {
        fixes.push(wording::OUTPUT.to_owned());
    }
    fixes.push(format!("if this cannot go on for ever, say so: {}", setting.acceptance()));
    let help = wording::fixes(&culprit.site, &fixes);
    let finding = wording::about_loop(keyword, culprit.site, headline, notes, help);
    Some(Fault::new(finding, culprit.conditions))
}

pub fn never_ends<'t>(keyword: &'t Token, setting: &Setting<'_>) -> Finding<Site<'t>> {
    // The attribute adds a pause, and the comment changes nothing.
    let purpose = match setting.reads_comments() {
        true => "if it is meant to hold its thread, say so:",
        false => "to let other tasks run between its laps, put",
    };
    let fixes = [
        wording::leave(keyword),
        "to wait for ever, replace the loop with `std::future::pending::<()>().await`".to_owned(),
        SLEEP.to_owned(),
        format!("{purpose} {}", setting.acceptance()),
    ];
    let headline = format!(
        "unguarded loop: {} has no await and no way out, so it never gives its thread back",
        setting.the_loop(keyword),
    );
    let site = Site::at(SiteKind::Call, keyword);
    wording::about_loop(keyword, site, headline, Vec::new(), wording::fixes(&site, &fixes))
}

fn headline(stall: &Stall<'_>) -> String {
    let Stall { call, cause, certainty, is_failed_or_empty, site } = *stall;
    let call = name_of(call);
    let (what, why) = match cause {
        Cause::Lock => {
            return format!("a lap may wait for nothing but {call}: a free lock is always ready");
        }
        Cause::Permit => {
            return format!("a lap may wait for nothing but {call}: a free permit is always ready");
        }
        Cause::NeverWaits => {
            return format!("a lap may wait for nothing but {call}, which is ready again at once");
        }
        Cause::StaysReady => {
            return format!("{call} stays ready once it has completed, and {}", goes_round(site));
        }
        Cause::TimerSpent => {
            return format!(
                "{call} stays ready once its time is up, and {} without resetting it",
                goes_round(site)
            );
        }
        Cause::ChannelClosed => ("ended", "a closed channel is always ready"),
        Cause::ChannelFailed => ("failed", "a closed channel is always ready"),
        Cause::SetEmpty => ("found nothing", "an empty set is always ready"),
        Cause::WroteNothing => ("written nothing", "a writer that is full stays so"),
        Cause::StreamEnded | Cause::StreamEndedInOk => ("ended", "an ended stream is always ready"),
        Cause::Cancelled => ("given `None`", "with a cancelled token it is always ready"),
        Cause::Failed | Cause::SourceFailed => ("failed", "it may fail again at once"),
        Cause::ZeroBytes => ("given a length of zero", "input that has ended is always ready"),
        Cause::FoundNothing => ("found nothing", "it may find nothing again at once"),
        Cause::TookNothing => ("found nothing", "it does not wait for more"),
        Cause::Declined => ("given `false`", "it may do so again at once"),
    };
    if certainty == Certainty::Unchecked {
        return format!(
            "nothing checks whether {call} has {what} before the loop goes round: {why}"
        );
    }
    let has = if certainty == Certainty::Certain { "has" } else { "may have" };
    let or_else = match cause {
        Cause::ZeroBytes | Cause::StreamEndedInOk if is_failed_or_empty => " or failed",
        Cause::Failed if is_failed_or_empty => " or found nothing",
        _ => "",
    };
    format!("{call} {has} {what}{or_else}, and {}: {why}", goes_round(site))
}

fn goes_round(site: Site<'_>) -> &'static str {
    match site.kind {
        SiteKind::MatchArm | SiteKind::InitialiserArm | SiteKind::SelectArm => {
            "this arm goes round"
        }
        SiteKind::Then | SiteKind::Else => "this branch goes round",
        SiteKind::MissingElse => "this `if` has no `else` to stop the loop",
        SiteKind::ZeroLaps => "the loop around this one goes round",
        _ => "the loop goes round",
    }
}

/// A call's name in quotes. What has no name is known by its keyword.
fn name_of(call: &Token) -> String {
    match call.text() {
        "for" => "the stream".to_owned(),
        "await" | "_" | "" => "the future".to_owned(),
        name => format!("`{name}`"),
    }
}

fn without_stall(site: &Site<'_>, the_loop: &str) -> String {
    let word = site.first.text();
    let cause = match site.kind {
        SiteKind::EndOfLap => {
            return format!("unguarded loop: {the_loop} can go round without waiting");
        }
        SiteKind::Jump => format!("nothing is waited for before this `{word}`"),
        _ => wording::cause(site, true).replace("has no guard", "waits for nothing"),
    };
    format!("unguarded loop: {cause}, so {the_loop} can spin")
}

/// The fixes that fit a stall, the likeliest first.
fn remedies(stall: &Stall<'_>, keyword: &Token) -> Vec<String> {
    let (leave, sleep) = (wording::leave(keyword), SLEEP.to_owned());
    let is_unchecked = stall.certainty == Certainty::Unchecked;
    let call = name_of(stall.call);
    let mut fixes = match stall.cause {
        Cause::ZeroBytes if stall.certainty != Certainty::Certain => vec![TEST_LENGTH.to_owned()],
        Cause::WroteNothing => vec![TEST_LENGTH.to_owned()],
        Cause::Permit => {
            vec![
                "keep the permit beyond the lap, as in a task that it spawns".to_owned(),
                sleep,
                leave,
            ]
        }
        Cause::StaysReady if call == "`ready`" => {
            vec!["read from the socket or write to it, as in `try_read(..)`".to_owned(), sleep]
        }
        Cause::StaysReady => {
            vec![leave, format!("make what {call} waits on anew, before the next lap")]
        }
        Cause::TimerSpent => {
            vec![
                "set it again: `timer.as_mut().reset(deadline)`, or move the deadline on"
                    .to_owned(),
                leave,
            ]
        }
        cause if cause.is_end_of_source() && is_unchecked => {
            let failure = match cause {
                Cause::ChannelFailed => "`Err`",
                Cause::Cancelled => "`None`",
                Cause::StreamEndedInOk => "`Ok(None)` or `Err`",
                _ => "`None` or `Err`",
            };
            vec![format!("look at the result of {call}, and `break` on {failure}")]
        }
        Cause::Failed if is_unchecked => {
            vec![format!(
                "look at the result of {call}, and on `Err` leave or `sleep(delay).await`"
            )]
        }
        cause if cause.is_end_of_source() || cause == Cause::ZeroBytes => vec![leave, sleep],
        Cause::TookNothing if call == "`try_recv`" => {
            vec![
                "wait for a message: `recv().await`, leaving once the channel has closed"
                    .to_owned(),
                sleep,
            ]
        }
        _ => vec![sleep, leave],
    };
    if stall.cause.is_end_of_source() && stall.site.kind == SiteKind::SelectArm {
        let pattern = match stall.cause {
            Cause::StreamEndedInOk => "`Ok(Some(x))`",
            _ if call == "`changed`" => "`Ok(())`",
            _ => "`Some(x)` or `Ok(x)`",
        };
        fixes.insert(1, format!("let the arm match only a success, with the pattern {pattern}"));
    }
    fixes
}

/// A note on the loop's other unguarded paths, so that none comes as a surprise after the fix.
fn other_paths(
    culprit: &Culprit<'_>,
    others: &[Culprit<'_>],
    setting: &Setting<'_>,
) -> Option<String> {
    let mut sites: Vec<_> =
        others.iter().map(|other| Site::at(SiteKind::Call, other.site.first)).collect();
    sites.retain(|site| site.first.position != culprit.site.first.position);
    sort_sites(&mut sites);
    let lines: Vec<_> =
        sites.iter().filter_map(|site| Some(setting.line(site.first)?.to_string())).collect();
    let (paths, line) = match sites.len() {
        0 => return None,
        1 => ("one more path goes".to_owned(), "line"),
        count => (format!("{count} more paths go"), "lines"),
    };
    let place =
        if lines.is_empty() { String::new() } else { format!(", on {line} {}", lines.join(", ")) };
    Some(format!("{paths} round without waiting{place}"))
}
