//! The ways to run a computation, which the methods of `Computation` return.

#[cfg(feature = "std")]
mod blocking;
mod cooperative;
mod stepper;
mod streams;

#[cfg(feature = "std")]
pub(crate) use blocking::trace;
#[cfg(feature = "std")]
pub use blocking::{Iter, TryIter};
pub use cooperative::{Completion, CooperativeStream};
pub use streams::{OutputStream, StepStream, TryOutputStream};
