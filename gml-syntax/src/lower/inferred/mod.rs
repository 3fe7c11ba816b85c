//! The inferred mode: the guards of ordinary async Rust, found by abstract interpretation.
//!
//! The lowering walks a loop once, and tells an [`Inference`] of each await, binding, test and jump.
//! That keeps a [`State`] for the path being walked, and joins states where paths meet. Wherever a
//! path makes progress, it puts a guard among the flows, which the check then reads as it does any
//! other. `docs/inferred-guards.md` has the rules, and `docs/architecture.md` says how to add one.
//!
//! Some words have a narrow sense here:
//!
//! - An *attempt* is a call that may or may not get something done, and an *outcome* a layer of its result.
//! - A *source* can end, as a channel does. A *latch* stays ready, as a cancelled token does.
//! - *Work* is the success of any other await. It does not slow a `select!` arm that is always ready.
//! - A *presumed* guard may be none, but a release took it for one. A loop that needs it gets a warning.
//! - A loop *watches* the places that can end it, so that a change to one is progress.
//! - A *stall* is a call that has not guarded a path. `stalls` records it, for the message.
//!
//! | The model | |
//! |---|---|
//! | `outcomes`, `values` | the ways in which a call can go, and what a value says about that |
//! | `state`, `variables`, `places` | what is known on a path, and the join |
//! | `progress`, `loops` | guards that depend on later code, and the loop's end, which decides them |
//! | `conditions`, `comparisons`, `logic` | what a test finds out |
//! | `patterns`, `result_patterns`, `methods` | a pattern and a method of `Option` as a test |
//! | `futures`, `origins`, `iterators`, `names` | what a call, a variable and the source of a `for` are taken to be |
//!
//! | The rules | |
//! |---|---|
//! | `awaits`, `results` | an await guards where it has succeeded, or if nothing tests it; a timer always does |
//! | `races` | a source that has ended wins every `select!` |
//! | `latches` | a future that stays ready guards only if the loop renews it |
//! | `changes`, `loans` | a change to what the loop tests guards, and so does taking an item |
//! | `permits` | a permit guards if it is kept |
//! | `macros` | an assertion is a test, and an unknown macro is trusted to make one |
//! | `reassigned` | a spin that uses a variable which a branch assigns to is only a warning |

mod awaits;
mod changes;
mod comparisons;
mod conditions;
mod futures;
mod iterators;
mod latches;
mod loans;
mod logic;
mod loops;
mod macros;
mod methods;
mod names;
mod origins;
mod outcomes;
mod patterns;
mod permits;
mod places;
mod progress;
mod races;
mod reassigned;
mod result_patterns;
mod results;
mod stalls;
mod state;
mod values;
mod variables;

pub use changes::Assignment;
pub use conditions::{Split, Subject};
pub use logic::Logic;
pub use names::is_result_method;
pub use races::SelectArm;
pub use state::State;
pub use values::Value;

use loops::LoopRecord;
use outcomes::Attempt;
use progress::Formulas;
use variables::Variable;

#[derive(Default)]
pub struct Inference<'t> {
    /// Of the path being walked.
    state: State<'t>,
    /// Those in scope, innermost last.
    variables: Vec<Variable<'t>>,
    /// The loops around the code being walked, innermost last. With none, nothing is inferred.
    loops: Vec<LoopRecord<'t>>,
    attempts: Vec<Attempt<'t>>,
    /// How many results the outermost loop has so far. Each has a slot in a path's knowledge.
    slots: usize,
    formulas: Formulas<'t>,
    /// How many branches are open.
    pub depth: usize,
    /// How many scopes are.
    nesting: usize,
    /// Whether the code being walked makes a future, so that its `next()` takes nothing yet.
    pub in_future: bool,
    /// Whether a test here decides nothing, as in the arguments of `debug!`.
    pub only_reports: bool,
}
