//! What the expansion of `gml!` calls. None of it is public API.

mod dispatch;
mod exits;
mod sources;
#[cfg(feature = "monads")]
mod states;
mod witness;

pub use core::convert::Into;
pub use core::iter::Iterator;
pub use core::option::Option::{None, Some};
pub use core::pin::pin;
pub use core::result::Result::{self, Err, Ok};

pub use dispatch::{AnyOperand, Operand, ask};
pub use exits::{Ended, Raised};
pub use sources::{iterate, next};
pub use witness::*;

pub use crate::frame::Unchecked;
#[cfg(feature = "monads")]
pub use crate::monads::semantics::{Question, after_error};
pub use crate::ops::tick;
pub use crate::{Guarded, Never, Outcome, Sum, Unguarded};

/// Follows `Err(e)?`. It is not typed `!`, so that the code after it draws no new warning.
#[cold]
#[track_caller]
pub fn path_has_ended() {
    unreachable!("gml took this for the end of a path, but it went on");
}
