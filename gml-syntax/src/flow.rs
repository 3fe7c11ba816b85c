//! The core calculus that the checker reads: the paper's computations, with values left out.

use std::collections::HashMap;

use crate::finding::Finding;
use crate::syntax::{Label, Mode};
use crate::tokens::Token;

/// Computations in sequence: the paper's `do`. The empty one is `ret v`.
pub type Flows<'t> = Vec<Flow<'t>>;

#[derive(Clone)]
pub enum Flow<'t> {
    /// The `inr` exit of a `gcase`.
    Guard(Guard<'t>),
    /// `case`.
    Choice(Vec<Branch<'t>>),
    Raise(Label, Option<Site<'t>>),
    Handle(Label, Branch<'t>, Branch<'t>),
    Handleit(Iteration<'t>, Flows<'t>),
    /// `init`, and all else that ends a path.
    Stop,
    /// What stands under a guard, or in one block. In strict mode its guards reach no further.
    Scope(Flows<'t>),
    /// Code whose fate gml cannot see. The checker assumes the best, and rustc checks what comes of it.
    Unseen(Unseen<'t>, Flows<'t>),
    /// Only a loop's later laps get here, so the loops around it have had the step of the first.
    LaterLap,
    /// The lap's [`Guard::Work`] so far does not count on this path.
    DiscountWork,
    /// The lap's [`Guard::Work`] so far counts only as [`Guard::Presumed`].
    DoubtWork,
    /// By the values that the inferred mode has followed, no path gets here.
    Impossible,
    /// Why this path has found no guard. It changes no verdict, only the words of a message.
    Stall(Stall<'t>),
    /// An inferred guard that depends on code further down. None is left once its loop is lowered.
    Undecided(usize),
}

/// Keeps the flows, at any depth, for which `keep` holds. It may change them.
pub fn retain_flows<'t>(flows: &mut Flows<'t>, keep: &mut dyn FnMut(&mut Flow<'t>) -> bool) {
    flows.retain_mut(|flow| {
        let is_kept = keep(flow);
        match flow {
            Flow::Choice(branches) => {
                branches.iter_mut().for_each(|branch| retain_flows(&mut branch.flows, keep));
            }
            Flow::Handle(_, body, handler) => {
                retain_flows(&mut body.flows, keep);
                retain_flows(&mut handler.flows, keep);
            }
            Flow::Handleit(_, flows) | Flow::Scope(flows) | Flow::Unseen(_, flows) => {
                retain_flows(flows, keep)
            }
            _ => {}
        }
        is_kept
    });
}

#[derive(Clone, Copy)]
pub enum Guard<'t> {
    /// A form that is sure to take a step, with the names that `#[guarded_by]` knows it by: its
    /// operation's, and that of the call in a `wait(..)`.
    Step { name: &'t str, waits_for: Option<&'t str> },
    /// A step that a macro takes, which may be of any name.
    AnyStep,
    /// An await of a call of this name, which counts only where `#[guarded_by]` asks for it.
    Awaited(&'t str),
    /// What the inferred mode reads out of plain Rust: a timer, an item from a source, or a change.
    Inferred,
    /// Any other await that it takes to have succeeded.
    Work,
    /// What a released version took for a guard, and may be none. A loop that needs it gets a warning.
    Presumed,
}

/// Which guards count for a loop.
#[derive(Clone, PartialEq, Eq)]
pub enum GuardSet {
    Steps,
    StepsAndInferred,
    /// Those, and the presumed guards.
    StepsAndPresumed,
    /// The steps of these names.
    Named(Vec<String>),
    /// Those, and the awaited calls of these names.
    NamedOrAwaited(Vec<String>),
}

impl GuardSet {
    pub fn has_inferred(&self) -> bool {
        matches!(self, GuardSet::StepsAndInferred | GuardSet::StepsAndPresumed)
    }

    pub fn contains(&self, guard: Guard<'_>) -> bool {
        let has = |names: &[String], name| names.iter().any(|listed| Some(&**listed) == name);
        match (self, guard) {
            (_, Guard::AnyStep)
            | (GuardSet::Steps, Guard::Step { .. })
            | (GuardSet::StepsAndPresumed, Guard::Presumed) => true,
            (_, Guard::Step { .. } | Guard::Inferred | Guard::Work) if self.has_inferred() => true,
            (
                GuardSet::Named(names) | GuardSet::NamedOrAwaited(names),
                Guard::Step { name, waits_for },
            ) => has(names, Some(name)) || has(names, waits_for),
            (GuardSet::NamedOrAwaited(names), Guard::Awaited(name)) => has(names, Some(name)),
            _ => false,
        }
    }
}

#[derive(Clone)]
pub struct Branch<'t> {
    /// What to point at if this branch lacks a guard that another has.
    pub site: Option<Site<'t>>,
    pub flows: Flows<'t>,
}

#[derive(Clone)]
pub enum Unseen<'t> {
    /// Code that these `#[cfg]`s may take out.
    Cfg(Vec<&'t [Token]>),
    /// The arguments of an unknown macro, which may do anything with them.
    MacroArguments,
    /// The rules of a `macro_rules!`, which run wherever it is called.
    MacroRules,
}

/// A loop of any kind.
#[derive(Clone)]
pub struct Iteration<'t> {
    pub label: Label,
    pub keyword: &'t Token,
    pub rule: Rule,
    /// Whether a macro or a `#[cfg]` in it may give rustc a path that gml did not see.
    pub has_unseen_paths: bool,
    /// The likeliest thing in it that looks like a guard and is none.
    pub near_miss: Option<NearMiss>,
    /// For a system of equations: the raises of a cycle that has no guard, or else only presumed ones.
    pub cycle: Option<Vec<Site<'t>>>,
}

impl<'t> Iteration<'t> {
    /// The raises of its cycle, of which any other loop than a system has none.
    pub fn raises(&self) -> &[Site<'t>] {
        self.cycle.as_deref().unwrap_or_default()
    }
}

/// How a loop is treated, by its attribute, its shape and the mode. `check::requirements` says what each
/// asks of its ways back, and `check::defence` what the expansion then does.
#[derive(Clone)]
pub enum Rule {
    /// Nothing: it is plain Rust.
    Plain,
    /// A step.
    Guarded,
    GuardedUnlessFinite,
    /// A step or an await of one of these names.
    GuardedBy(Vec<String>),
    /// An iterator that ends. For a `for` that may be another macro's syntax, and must keep its shape.
    Finite,
    /// To be refused: it has no await, no step and no way out.
    NeverEnds,
    /// A step or an inferred guard. A lap with no step ticks.
    Inferred,
    /// The same, for a `for` whose iterator is endless by its name. Its type has the last word.
    InferredUnlessFinite,
    /// Nothing, but a `for` that gml sees a silent path in ticks unless its iterator ends.
    TicksUnlessFinite,
    /// Nothing, but a lap with no step ticks.
    Total,
    TotalUnlessFinite,
    /// As [`Rule::Total`], but a lap with no inferred guard gets a warning. For a `while let` on an await.
    TotalWithWarning,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum NearMiss {
    Await,
    Run,
    /// `put(v) &` before something that is no form, where `&` is Rust's.
    RustAnd,
    /// `put(v);`
    NeverRun,
}

/// A call that has not turned out to guard a path.
#[derive(Clone, Copy)]
pub struct Stall<'t> {
    pub call: &'t Token,
    pub cause: Cause,
    pub certainty: Certainty,
    /// Whether the path is taken both for an `Err` and for a success with nothing in it.
    pub is_failed_or_empty: bool,
    pub site: Site<'t>,
}

impl Stall<'_> {
    /// How well it explains a spin. Input that has ended comes first, since other failures follow from it.
    /// An await that fails says more than a `take` that finds nothing.
    pub fn weight(&self) -> (bool, Certainty, bool) {
        let has_ended = self.cause.is_end_of_source()
            || matches!(self.cause, Cause::ZeroBytes | Cause::StaysReady | Cause::TimerSpent);
        (has_ended, self.certainty, self.cause != Cause::TookNothing)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    ChannelClosed,
    /// The `Err` of a call that only a closed channel gives one from.
    ChannelFailed,
    StreamEnded,
    /// The same, where the end is `Ok(None)`.
    StreamEndedInOk,
    SetEmpty,
    /// The `None` of `run_until_cancelled`.
    Cancelled,
    /// The `Err` of a `recv` or a `next`, which may be its end.
    SourceFailed,
    Failed,
    ZeroBytes,
    WroteNothing,
    /// A cancelled token, or the like.
    StaysReady,
    TimerSpent,
    /// `Ok(None)`, or an empty collection.
    FoundNothing,
    /// A call such as `try_recv` or `pop`, which does not wait, had nothing to give.
    TookNothing,
    /// It gave `false`.
    Declined,
    Lock,
    Permit,
    NeverWaits,
}

impl Cause {
    pub fn is_end_of_source(self) -> bool {
        use Cause::*;
        matches!(
            self,
            ChannelClosed
                | ChannelFailed
                | StreamEnded
                | StreamEndedInOk
                | SetEmpty
                | Cancelled
                | SourceFailed
        )
    }
}

/// How sure it is that a path has stalled.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// The call never guards.
    Irrelevant,
    /// Nothing looks at the call's result.
    Unchecked,
    /// The path is taken both on success and on failure.
    Possible,
    Certain,
}

/// A jump or a branch, as an error points at it.
#[derive(Clone, Copy)]
pub struct Site<'t> {
    pub kind: SiteKind,
    pub first: &'t Token,
    pub last: &'t Token,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SiteKind {
    /// The way back from the end of a loop's body.
    EndOfLap,
    /// `continue`, `break` or `raise`.
    Jump,
    /// An exception in `run c raises [..]`.
    Route,
    Then,
    Else,
    MissingElse,
    ShortCircuit,
    MatchArm,
    /// An arm of `let x = match ..`, which has no guard because the lap's work is still to come.
    InitialiserArm,
    SelectArm,
    ZeroLaps,
    /// The end of a labelled block, or of either block of a `handle`.
    EndOfBlock,
    /// The body of a `while`.
    Lap,
    /// The name of a call.
    Call,
}

impl<'t> Site<'t> {
    pub fn at(kind: SiteKind, token: &'t Token) -> Self {
        Site { kind, first: token, last: token }
    }

    pub fn over(kind: SiteKind, tokens: &'t [Token]) -> Option<Self> {
        Some(Site { kind, first: tokens.first()?, last: tokens.last()? })
    }

    /// Tells sites apart, and orders them as the source does.
    pub fn key(&self) -> (usize, SiteKind) {
        (self.first.position, self.kind)
    }
}

/// A whole body.
pub struct Program<'t> {
    pub flows: Flows<'t>,
    pub mode: Mode,
    /// The exceptions that the header declares `guarded`.
    pub guarded: Vec<(Label, &'t Token)>,
    pub systems: HashMap<Label, Derivation>,
    /// What is written correctly, but has no meaning.
    pub mistakes: Vec<Finding<Site<'t>>>,
}

/// How a system of equations is written with `handleit` and `handle`: see `lower::system`.
/// An equation is given by its index in the source.
#[derive(Clone)]
pub struct Derivation {
    /// An equation raises those after it directly, and the others by going round the loop.
    pub order: Vec<usize>,
    /// The equations that a lap can start with. The first is the system's own start.
    pub entries: Vec<usize>,
}
