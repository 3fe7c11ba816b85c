//! The words of an error about guards that the user writes.

use super::pass::Found;
use super::trail::{Culprit, WayBack};
use super::wording::{self, OUTPUT, Setting};
use crate::finding::Finding;
use crate::flow::{NearMiss, Rule, Site, SiteKind};
use crate::syntax::{Flavour, Mode};
use crate::tokens::Token;

const STRICT: &str =
    "under `#![strict]` a guard covers only what stands under it, not what follows its block";

pub fn unguarded_loop<'t>(
    culprit: &Culprit<'t>,
    found: &Found<'_, 't>,
    setting: &Setting<'_>,
) -> Finding<Site<'t>> {
    let (site, iteration) = (&culprit.site, found.iteration);
    let the_loop = setting.the_loop(iteration.keyword);
    let names = if let Rule::GuardedBy(names) = &iteration.rule { &names[..] } else { &[] };
    let quoted: Vec<_> = names.iter().map(|name| format!("`{name}`")).collect();
    let guard = if names.is_empty() { "a step".to_owned() } else { quoted.join(" or ") };

    let headline = wording::cycle(iteration.raises(), &guard).unwrap_or_else(|| {
        let cause = wording::cause(site, found.has_guard) + ", so ";
        let cause = if site.kind == SiteKind::EndOfLap { "" } else { &cause };
        format!("unguarded loop: {cause}{the_loop} can go round without {guard}")
    });
    let mut notes = Vec::new();
    if setting.mode == Mode::Strict && found.has_guard {
        notes.push(STRICT.to_owned());
    } else if names.is_empty() {
        let reasons = iteration.near_miss.map_or(&[][..], why_no_guard);
        notes.extend(reasons.iter().map(|&reason| reason.to_owned()));
    }

    let mut fixes = vec![wording::leave(iteration.keyword)];
    if setting.can_ask && names.is_empty() {
        fixes.push("ask for something: `guard ask(question);`".to_owned());
    }
    match &setting.monad {
        _ if !names.is_empty() => fixes.extend(names.iter().map(|name| named_guard(name, setting))),
        Some(monad) => fixes.extend(monads_steps(monad, setting)),
        None => fixes.extend([
            OUTPUT.to_owned(),
            "wait for something real: `guard wait(future);` with `gml::ops::wait`".to_owned(),
            format!("tick, only if each lap gets work done: {}", tick(setting)),
        ]),
    }
    let mut help = wording::fixes(site, &fixes);
    if names.is_empty() && setting.monad.is_none() {
        // It is about the last fix, and so has to follow it.
        help += "\nnote: a tick is no cure for a spin: the loop can then be cancelled, but still burns a core";
    }
    wording::about_loop(iteration.keyword, *site, headline, notes, help)
}

fn tick(setting: &Setting<'_>) -> String {
    match setting.mode {
        Mode::Strict => format!("`guard tick();`{}", setting.pause_hazard()),
        _ => format!("`guard tick();`, or {}", setting.acceptance()),
    }
}

fn named_guard(name: &str, setting: &Setting<'_>) -> String {
    let how = match name {
        "yield" => return OUTPUT.to_owned(),
        _ if setting.flavour == Flavour::Items => format!("`{name}(..).await;`"),
        _ if matches!(name, "wait" | "tick" | "put")
            || (name == "ask" && setting.can_ask)
            || setting.monad.is_some() =>
        {
            format!("`guard {name}(..);`")
        }
        _ => format!("`{name}(..).await;` for a future, or `guard {name}(..);` for an operation"),
    };
    format!("take the guard that this loop asks for: {how}")
}

/// The guards that the monad of this name has.
fn monads_steps(monad: &str, setting: &Setting<'_>) -> Vec<String> {
    let attempt =
        "make an attempt that may succeed: `gcase attempt() of { inl () => ret v, inr () => .. }`";
    let tick = tick(setting);
    match monad {
        "NonEmptyPowerset" => vec![format!("{attempt}, going round only after `inr`")],
        "Maybe" | "Powerset" => vec![format!("tick: {tick}")],
        "Outputs" | "Process" | "Dialogues" => vec![OUTPUT.to_owned()],
        "CountableProcess" | "FiniteTraces" => vec![OUTPUT.to_owned(), format!("tick: {tick}")],
        _ => vec![
            "output something, if the monad has outputs: `yield value;`".to_owned(),
            format!("tick, if the monad can: {tick}"),
            "run any other guard that the monad has: `guard f(v);`, or the `inr` arm of a `gcase`"
                .to_owned(),
        ],
    }
}

pub fn unguarded_raise<'t>(
    name: &Token,
    raise: &WayBack<'t>,
    setting: &Setting<'_>,
) -> Finding<Site<'t>> {
    let name = name.text();
    let headline = format!(
        "unguarded raise: `{name}` is declared `guarded`, but control can get here from the start of the body without a step"
    );
    let mut notes = Vec::new();
    if setting.mode == Mode::Strict {
        notes.push(STRICT.to_owned());
    }
    notes.extend(
        raise
            .skipped_at
            .first()
            .map(|site| format!("a branch{} skips the guard", setting.on_line(site.first))),
    );
    let guard_first = if raise.site.kind == SiteKind::Route {
        format!("write `guarded {name}` here if the computation's type says so")
    } else {
        "put a `yield` or a `guard` before it".to_owned()
    };
    let help = Some(format!("{guard_first}, or remove `guarded` from the header"));
    Finding { notes, help, ..Finding::new(raise.site, headline) }
}

fn why_no_guard(near_miss: NearMiss) -> &'static [&'static str] {
    match near_miss {
        NearMiss::Await => &[
            "`.await` is not a step, since a future that is always ready never hands control back",
            "for ordinary async code, start the body with `#![inferred]`: an await that succeeded, or a timer, then guards",
        ],
        NearMiss::Run => &[
            "`run` and `<-` are not guards, since a computation may end without a step; `guard` is",
        ],
        NearMiss::RustAnd => &[
            "`&` guards only before a form such as `do { .. }`, `ret` or `raise`; before anything else it is Rust's",
        ],
        NearMiss::NeverRun => {
            &["a call such as `put(x);` only describes an operation; `guard put(x);` runs it"]
        }
    }
}
