//! The generic semantics: one program, any guarded monad.
//!
//! `gml! { monad M; .. }` is a [`Denotation`] in `M`, which is any [`GuardedMonad`].
//!
//! | Monad | Is | Guard | Read with |
//! |---|---|---|---|
//! | [`GeneralResumption<M, F>`] | νγ. M(X + Σγ), for a [`Functor`] | its operations | [`out`](GeneralResumption::out) |
//! | [`Resumption<M, A>`] | νγ. M(X + A × γ) | `put` | `out` |
//! | [`Dialogues<Q, A, Y>`] | νγ. X + Y × γ + Q × γᴬ | `put`, `ask` | `out` |
//! | [`Outputs<A>`] | (X × A*) ∪ A^ω | `put` | `try_trace` |
//! | [`Process<A>`] | finitely branching processes | `put` | `difference`, `bisimilar`, `try_to_dot`, `moves`, `traces` |
//! | [`CountableProcess<A>`] | countably branching processes | `put`, `tick` | the same |
//! | [`Maybe`] | X + 1 | `tick` | `results` |
//! | [`Powerset`] | P X | `tick` | `results` |
//! | [`FiniteTraces<A>`] | P(A* × X) | `put`, `tick` | `traces` |
//! | [`NonEmptyPowerset`] | P⁺X | [`attempt`] | `results` |

mod bases;
mod countable_process;
mod denotation;
mod effect;
mod engine;
mod finite_traces;
mod functor;
mod limit;
mod monad;
mod operations;
mod outputs;
mod process;
mod resumption;
pub(crate) mod semantics;
mod sets;
mod shared_operations;
mod signature;
pub(crate) mod states;

pub use bases::{CountablePowerset, FinitePowerset, Identity};
pub use countable_process::{CountableProcess, Move, Moves};
pub use denotation::{Denotation, MoreReaders};
pub use finite_traces::FiniteTraces;
pub use functor::{Asks, Functor, Puts};
pub use limit::{DEFAULT_LIMIT, LimitExceeded};
pub use monad::{GuardedMonad, StateOrder, Value};
pub use operations::{attempt, choose, fail, toss};
pub use outputs::Outputs;
pub use process::{Difference, Process};
pub use resumption::{Dialogues, GeneralResumption, Resumption};
pub use sets::{Maybe, NonEmptyPowerset, Powerset};
pub use signature::{
    DefinesGuards, InterpretAsk, InterpretAttempt, InterpretChoose, InterpretFail, InterpretPut,
    InterpretTick, InterpretToss,
};
