//! What the expansion of `gml!` calls. None of it is public API.

mod endings;
mod exits;
mod gates;
mod ladder;
mod outputs;
mod pauses;
mod sources;
#[cfg(feature = "monads")]
mod states;
mod unrun;
mod values;
mod waits;
mod witness;

pub use core::convert::Into;
pub use core::default::Default;
pub use core::iter::Iterator;
pub use core::option::Option::{self, None, Some};
pub use core::pin::{Pin, pin};
pub use core::result::Result::{self, Err, Ok};

pub use endings::{compare, ends, must_end, path_has_ended};
pub use exits::{Ended, Raised};
pub use gates::{Answer, gate};
pub use ladder::ask;
pub use outputs::{AnyOperand, Operand};
pub use pauses::{into_future, pause};
pub use sources::{iterate, next};
#[cfg(feature = "monads")]
pub use unrun::ask_denoted;
pub use unrun::{Undecided, ask_dialogues_result, ask_result};
pub use values::{ByCopy, ByReference, reply, side};
pub use waits::compare_with_wait;
pub use witness::*;

pub use crate::frame::Unchecked;
#[cfg(feature = "monads")]
pub use crate::monads::semantics::{Question, after_error};
pub use crate::ops::{tick, wait};
pub use crate::{Guarded, Never, Outcome, Sum, Unguarded};
