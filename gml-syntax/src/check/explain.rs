//! The words of a guardedness error.

use super::pass::{Found, WayBack};
use super::trail::Culprit;
use crate::flow::{NearMiss, Site, SiteKind};
use crate::mistake::Mistake;
use crate::syntax::{Header, Mode, Rule};
use crate::tokens::Token;

const STRICT: &str =
    "note: under `#![strict]` a guard covers only what stands under it, not what follows its block";

pub fn unguarded_loop(
    culprit: &Culprit<'_>,
    found: &Found<'_, '_>,
    header: &Header<'_>,
) -> Mistake {
    let Culprit { site, .. } = culprit;
    let iteration = found.iteration;
    let keyword = iteration.keyword.text();
    let the_loop = format!("the `{keyword}`{}", on_line(iteration.keyword));
    let only = match &iteration.rule {
        Rule::GuardedBy(names) => {
            Some(names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(" or "))
        }
        _ => None,
    };
    let guard = only.as_deref().unwrap_or("a step");

    let mut lines = vec![if site.kind == SiteKind::EndOfLap {
        format!("unguarded loop: {the_loop} can go round without {guard}")
    } else {
        format!(
            "unguarded loop: {}, so {the_loop} can go round without {guard}",
            cause(site, found.has_guard)
        )
    }];
    if header.mode == Mode::Strict && found.has_guard {
        lines.push(STRICT.to_owned());
    } else if only.is_none() {
        lines.extend(iteration.near_miss.map(|near_miss| why_no_guard(near_miss).to_owned()));
    }

    lines.push(format!("help: {}, do the first of these that fits:", where_to_fix(site)));
    let leave = if keyword == "handleit" {
        "`ret v`, or `raise` an outer exception"
    } else {
        "`break` or `return`"
    };
    let mut fixes = vec![format!("leave the loop, if there is no more to do: {leave}")];
    if let Rule::GuardedBy(names) = &iteration.rule {
        fixes.extend(names.iter().map(|name| match *name {
            "yield" => "output something: `yield value;`".to_owned(),
            _ => format!("take the guard that this loop asks for: `guard {name}(..);`"),
        }));
    } else {
        fixes.extend(steps(header));
    }
    lines.extend(fixes.iter().zip(1..).map(|(fix, number)| format!("  {number}. {fix}")));
    if only.is_none() && header.monad.is_none() {
        lines.push("note: a tick is no cure for a spin: the loop can then be cancelled, but still burns a core".to_owned());
    }
    Mistake::over(site.first, site.last, lines.join("\n"))
}

fn steps(header: &Header<'_>) -> Vec<String> {
    let output = "output something: `yield value;`".to_owned();
    let or_total = if header.mode == Mode::Strict { "" } else { ", or `#[total]` on the loop" };
    if header.monad.is_some() {
        return vec![output, format!("tick, if the monad can: `guard tick();`{or_total}")];
    }
    vec![
        output,
        "wait for something real: `guard wait(future);` with `gml::ops::wait`".to_owned(),
        format!("tick, only if each lap gets work done: `guard tick();`{or_total}"),
    ]
}

pub fn unguarded_raise(name: &Token, raise: &WayBack<'_>, header: &Header<'_>) -> Mistake {
    let name = name.text();
    let mut lines = vec![format!(
        "unguarded raise: `{name}` is declared `guarded`, but control can get here from the start of the body without a step"
    )];
    if header.mode == Mode::Strict {
        lines.push(STRICT.to_owned());
    }
    lines.extend(
        raise
            .skipped_at
            .first()
            .map(|site| format!("note: a branch{} skips the guard", on_line(site.first))),
    );
    let guard_first = if raise.site.kind == SiteKind::Route {
        format!("write `guarded {name}` here if the computation's type says so")
    } else {
        "put a `yield` or a `guard` before it".to_owned()
    };
    lines.push(format!("help: {guard_first}, or remove `guarded` from the header"));
    Mistake::over(raise.site.first, raise.site.last, lines.join("\n"))
}

fn cause(site: &Site<'_>, loop_has_guard: bool) -> String {
    let word = site.first.text();
    match site.kind {
        SiteKind::Jump if loop_has_guard => format!("this `{word}` skips the guard"),
        SiteKind::Jump => format!("no guard comes before this `{word}`"),
        SiteKind::Route => format!("`{word}` is not marked `guarded` here"),
        SiteKind::Then => "this `if` branch has no guard".to_owned(),
        SiteKind::Else => "this `else` branch has no guard".to_owned(),
        SiteKind::MissingElse => "this `if` has no `else`".to_owned(),
        SiteKind::ShortCircuit => "this operator may skip its right side".to_owned(),
        SiteKind::MatchArm | SiteKind::InitialiserArm => "this arm has no guard".to_owned(),
        SiteKind::SelectArm => "this `select!` arm has no guard".to_owned(),
        SiteKind::ZeroLaps => format!("this inner `{word}` may run zero times"),
        SiteKind::EndOfLap | SiteKind::EndOfBlock => "this block can end with no guard".to_owned(),
    }
}

fn where_to_fix(site: &Site<'_>) -> &'static str {
    match site.kind {
        SiteKind::EndOfLap => "on each path through it",
        SiteKind::MissingElse => "in an `else`",
        SiteKind::ZeroLaps => "before or after the inner loop",
        _ => "on this path",
    }
}

fn why_no_guard(near_miss: NearMiss) -> &'static str {
    match near_miss {
        NearMiss::Await => {
            "note: `.await` is not a step, since a future that is always ready never hands control back\n\
             note: a loop that only reads input needs no guard as `for await` or `while let Some(x) = ….await`"
        }
        NearMiss::Run => {
            "note: `run` and `<-` are not guards, since a computation may end without a step; `guard` is"
        }
        NearMiss::RustAnd => {
            "note: `&` guards only before a form such as `do { .. }`, `ret` or `raise`; before anything else it is Rust's"
        }
        NearMiss::Bare => {
            "note: a call such as `put(x);` only describes an operation; `guard put(x);` runs it"
        }
    }
}

/// Lines are known only while the compiler runs the macro.
fn on_line(token: &Token) -> String {
    if proc_macro::is_available() {
        format!(" on line {}", token.span().unwrap().line())
    } else {
        String::new()
    }
}
