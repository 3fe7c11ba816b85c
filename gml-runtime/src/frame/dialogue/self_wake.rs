//! Telling a pause from a wait, with no executor and no allocation.

use core::mem::ManuallyDrop;
use core::ptr;
use core::sync::atomic::{AtomicBool, Ordering};
use core::task::{RawWaker, RawWakerVTable, Waker};

/// Whether a poll has woken its own task, as a pause does. A later wake-up goes nowhere.
pub(crate) struct SelfWake(AtomicBool);

// Only a reference to the waker is lent out, so it is never woken by value or dropped. Its clones, which
// may outlive the flag, are wakers that do nothing. Test: `a_kept_waker_does_not_point_to_the_driver`.
static VTABLE: RawWakerVTable = RawWakerVTable::new(
    |_| RawWaker::new(Waker::noop().data(), Waker::noop().vtable()),
    |_| {},
    // SAFETY: `lend` has borrowed the flag for as long as its waker exists.
    |flag| unsafe { &*flag.cast::<AtomicBool>() }.store(true, Ordering::Relaxed),
    |_| {},
);

impl SelfWake {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        SelfWake(AtomicBool::new(false))
    }

    #[inline(always)]
    pub(crate) fn lend<T>(&self, poll: impl FnOnce(&Waker) -> T) -> T {
        // SAFETY: the functions of the table are thread-safe, and own nothing.
        poll(&ManuallyDrop::new(unsafe { Waker::new(ptr::from_ref(&self.0).cast(), &VTABLE) }))
    }

    #[inline(always)]
    pub(crate) fn has_happened(self) -> bool {
        self.0.into_inner()
    }
}
