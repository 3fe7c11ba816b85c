//! What the words of an error depend on, and the phrases that errors share.

use crate::finding::Finding;
use crate::flow::{Site, SiteKind};
use crate::options::Options;
use crate::rust::type_name;
use crate::syntax::{Body, Flavour, Mode};
use crate::tokens::{Token, trees};

pub const OUTPUT: &str = "output something: `yield value;`";

/// Ends each fix that asks for a pause where the code has none.
const PAUSE_HAZARD: &str = "\n     (the task may then pause between laps, where it can be cancelled, keeps its locks and can miss a wake-up)";

/// Where an error is given, which decides the fixes that can be followed.
pub struct Setting<'a> {
    pub flavour: Flavour,
    pub mode: Mode,
    /// The name of the monad in the header. It is empty for a type that has no one name.
    pub monad: Option<String>,
    /// Whether `ask` is known to work in the body.
    pub can_ask: bool,
    options: Options<'a>,
}

impl<'a> Setting<'a> {
    pub fn new(body: &Body<'_>, mode: Mode, options: &Options<'a>) -> Self {
        let monad = body.header.monad.map(|monad| type_name(trees(monad)).unwrap_or_default());
        let can_ask = body.header.asks.is_some() || monad.as_deref() == Some("Dialogues");
        Setting { flavour: body.flavour, mode, monad, can_ask, options: *options }
    }

    pub fn line(&self, token: &Token) -> Option<usize> {
        (self.options.line_of)(token.span())
    }

    /// ` on line 7`, or nothing where lines are not known.
    pub fn on_line(&self, token: &Token) -> String {
        self.line(token).map(|line| format!(" on line {line}")).unwrap_or_default()
    }

    pub fn the_loop(&self, keyword: &Token) -> String {
        format!("the `{}`{}", keyword.text(), self.on_line(keyword))
    }

    pub fn reads_comments(&self) -> bool {
        self.options.comment_accepts.is_some()
    }

    /// How to accept a loop as it is, and what that costs. It has to end its fix.
    pub fn acceptance(&self) -> String {
        match self.options.comment_accepts {
            Some(_) => "`// gml: total` above the loop".to_owned(),
            None => format!("`#[total]` on the loop{}", self.pause_hazard()),
        }
    }

    /// What a tick means for the task. A monad has no task.
    pub fn pause_hazard(&self) -> &'static str {
        if self.monad.is_none() { PAUSE_HAZARD } else { "" }
    }
}

/// A finding about the loop with this keyword.
pub fn about_loop<'t>(
    keyword: &'t Token,
    place: Site<'t>,
    headline: String,
    notes: Vec<String>,
    help: String,
) -> Finding<Site<'t>> {
    let in_loop = Some(Site::at(SiteKind::Lap, keyword));
    Finding { in_loop, notes, help: Some(help), ..Finding::new(place, headline) }
}

/// A finding's help: where to act, and the fixes under that.
pub fn fixes(site: &Site<'_>, fixes: &[String]) -> String {
    let place = match site.kind {
        SiteKind::EndOfLap => "on each path through it",
        SiteKind::MissingElse => "in an `else`",
        SiteKind::ZeroLaps => "before or after the inner loop",
        SiteKind::Call => "here",
        _ => "on this path",
    };
    let numbered: Vec<_> = fixes.iter().zip(1..).map(|(fix, n)| format!("  {n}. {fix}")).collect();
    format!("{place}, do the first of these that fits:\n{}", numbered.join("\n"))
}

/// The fix of leaving the loop with this keyword.
pub fn leave(keyword: &Token) -> String {
    let how = if keyword.is_word("handleit") {
        "`ret v`, or `raise` an outer exception"
    } else {
        "`break` or `return`"
    };
    format!("leave the loop, if there is no more to do: {how}")
}

/// Why a branch or a jump is the one that is pointed at.
pub fn cause(site: &Site<'_>, loop_has_guard: bool) -> String {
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
        SiteKind::EndOfLap | SiteKind::EndOfBlock | SiteKind::Lap | SiteKind::Call => {
            "this block can end with no guard".to_owned()
        }
    }
}

/// The headline for a cycle of equations, as `a → b → a`.
pub fn cycle(raises: &[Site<'_>], guard: &str) -> Option<String> {
    let names =
        raises.last().into_iter().chain(raises).map(|raise| format!("`{}`", raise.last.text()));
    let path = names.collect::<Vec<_>>().join(" → ");
    (!raises.is_empty())
        .then(|| format!("unguarded loop: the equations can go round {path} without {guard}"))
}
