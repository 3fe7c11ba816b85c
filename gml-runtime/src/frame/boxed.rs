//! Boxed computations that run one another in constant stack.
//!
//! The problem: a poll that went down through every level of a recursion would take time and stack in
//! proportion to the depth, and so would a drop.
//!
//! The trick: the outermost box on a frame, the *root*, keeps a [`Chain`] of all the levels below it,
//! and resumes the innermost directly. A box that is run further in does not poll its computation. It
//! hands its level to the root and suspends. When that level ends, the root resumes the one
//! before, whose `run` finds the outcome waiting.
//!
//! # Safety argument
//!
//! This continues that of [the frame](super). The tests are in `tests/recursion.rs`.
//!
//! 10. **Skipping the outer levels changes nothing.** By obligation 1 each is suspended in a `run`,
//!     perhaps within bodies that are not boxed, and a poll would only pass through it. A consumer
//!     within a level has its own frame, and so its own root.
//!     Tests: `erasing_changes_no_step`, `consumers_within_levels_have_their_own_chains`.
//! 11. **A listed level is alive, and so is all that it borrows.** Its box belongs to a `run` that is
//!     pinned in the level before, which is neither resumed nor dropped until this one has left the
//!     chain. `run` takes a computation by value, so user code cannot reach that box. To forget the
//!     root leaks every level. Tests: `inner_levels_borrow_from_outer_ones`, `a_forgotten_root_drops_nothing`.
//! 12. **Each computation is dropped once, innermost first**, as rustc would drop them. A level is in one
//!     chain at a time, and is dropped as it leaves the last. A panic empties the chain as it unwinds.
//!     Tests: `dropped_innermost_first_at_every_step`, `a_panic_unwinds_innermost_first`,
//!     `a_destructor_that_panics_stops_no_other`.
//! 13. **No reference to a level is invalidated.** Boxes are held by raw pointer, so moving the root or
//!     resuming a caller claims nothing about them. `&mut` is made only to the innermost computation,
//!     pinned, for one poll. Neither a level nor the frame points to the root.
//!     Tests: `a_begun_recursion_moves_between_threads`, `begun_recursions_are_joined`.
//! 14. **A `Send` root holds only what is `Send`.** Each level is owned, across an `await`, by the one
//!     before, so rustc has checked them all. An outcome need not be `Send`, and never stays in a level
//!     past the poll. Tests: `no_outcome_stays_behind_after_a_panic`, and `local_level_in_send_root` in
//!     `ui-tests`.

use alloc::boxed::Box;
use core::mem::{self, MaybeUninit};
use core::pin::Pin;
use core::ptr::NonNull;
use core::task::Poll;

use super::chain::{Chain, Header, Level};
use super::{Link, Resume};
use crate::data::Outcome;

type AnyLevel<'a, Y, R, X> =
    Level<Y, Outcome<R, X>, dyn Resume<Yields = Y, Returns = R, Raises = X> + 'a>;

/// A computation of any type, in a box. It is `Send` if `SEND` is set.
#[repr(C)] // With the chain at the start, one register points to both.
pub(crate) struct Boxed<'a, Y, R, X, const SEND: bool> {
    /// This level and those that it runs. Empty once they have ended, or joined a root's chain.
    /// It is the first field, so that the computations are dropped before the box is freed.
    chain: Chain<Y>,
    level: RawBox<AnyLevel<'a, Y, R, X>>,
}

// SAFETY: obligation 14. Its constructor asks that the computation is `Send`.
unsafe impl<Y, R, X> Send for Boxed<'_, Y, R, X, true> {}

impl<'a, Y, R, X> Boxed<'a, Y, R, X, true> {
    pub(crate) fn new(
        computation: impl Resume<Yields = Y, Returns = R, Raises = X> + Send + 'a,
    ) -> Self {
        let Boxed { chain, level } = Boxed::<_, _, _, false>::new(computation);
        Boxed { chain, level }
    }
}

impl<'a, Y, R, X> Boxed<'a, Y, R, X, false> {
    pub(crate) fn new(computation: impl Resume<Yields = Y, Returns = R, Raises = X> + 'a) -> Self {
        let level: Box<AnyLevel<'a, Y, R, X>> = Box::new(Level::new(computation));
        let level = NonNull::from(Box::leak(level));
        // SAFETY: the level is new, and obligation 11 keeps it alive while it is listed.
        Boxed { chain: unsafe { Chain::of(level.cast()) }, level: RawBox(level) }
    }
}

impl<Y, R, X, const SEND: bool> Boxed<'_, Y, R, X, SEND> {
    #[inline(always)]
    fn take_outcome(&mut self) -> Option<Outcome<R, X>> {
        // SAFETY: the box lives as long as `self`, and no other reference to this field exists.
        unsafe { (*self.level.0.as_ptr()).outcome.take() }
    }

    #[inline(always)]
    fn resume_as_root(&mut self, mut link: Link<'_, '_, Y>) -> Poll<Outcome<R, X>> {
        link.mailbox().recursion = Recursion::UnderRoot;
        let poll = self.chain.resume_innermost(link.reborrow());
        // The common case is kept apart, so that an output pays for nothing else. By obligation 7, a
        // level that has left an output is pending.
        if link.mailbox().has_output {
            return Poll::Pending;
        }
        self.follow_calls_and_returns(poll, link)
    }

    /// [`Resume::resume`] for a dialogue, whose common case is a question.
    #[inline(always)]
    pub(super) fn resume_dialogue(&mut self, mut link: Link<'_, '_, Y>) -> Poll<Outcome<R, X>> {
        let Recursion::NoRoot = link.mailbox().recursion else {
            return self.resume_under_root(link);
        };
        link.mailbox().recursion = Recursion::UnderRoot;
        match (self.chain.resume_innermost(link.reborrow()), &link.mailbox().recursion) {
            (Poll::Pending, Recursion::UnderRoot) => Poll::Pending,
            (poll, _) => self.follow_calls_and_returns(poll, link),
        }
    }

    /// Goes on from a poll of the innermost level, until one takes a step or waits, or the root ends.
    #[inline(never)]
    fn follow_calls_and_returns(
        &mut self,
        mut poll: Poll<()>,
        mut link: Link<'_, '_, Y>,
    ) -> Poll<Outcome<R, X>> {
        loop {
            let mailbox = link.mailbox();
            match (poll, mem::replace(&mut mailbox.recursion, Recursion::UnderRoot)) {
                // SAFETY: `Calling` is set only with the callee, which is read once. The level that
                // has just been resumed left it, and is now suspended in its `run`.
                (Poll::Pending, Recursion::Calling) => unsafe {
                    let Callee { chain, outermost } = mailbox.callee.assume_init_read();
                    self.chain.extend(chain, outermost);
                },
                // This ends the frame's poll, so no one reads `recursion` again.
                (Poll::Pending, _) => return Poll::Pending,
                (Poll::Ready(()), _) if self.chain.depth() > 1 => self.chain.drop_innermost(),
                (Poll::Ready(()), _) => {
                    mailbox.recursion = Recursion::NoRoot;
                    // Taken before a destructor can panic, for obligation 14.
                    let outcome =
                        self.take_outcome().expect("a level that ends leaves its outcome");
                    self.chain.drop_innermost();
                    return Poll::Ready(outcome);
                }
            }
            poll = self.chain.resume_innermost(link.reborrow());
        }
    }

    /// Is polled twice: to hand its levels to the root, and when they have ended.
    #[inline]
    fn resume_under_root(&mut self, mut link: Link<'_, '_, Y>) -> Poll<Outcome<R, X>> {
        if let Some(outcome) = self.take_outcome() {
            return Poll::Ready(outcome);
        }
        let mailbox = link.mailbox();
        mailbox.callee =
            MaybeUninit::new(Callee { chain: self.chain.take(), outermost: self.level.0.cast() });
        mailbox.recursion = Recursion::Calling;
        Poll::Pending
    }
}

// SAFETY: obligations 10 to 13.
unsafe impl<Y, R, X, const SEND: bool> Resume for Boxed<'_, Y, R, X, SEND> {
    type Yields = Y;
    type Returns = R;
    type Raises = X;

    #[inline(always)]
    fn resume(self: Pin<&mut Self>, mut link: Link<'_, '_, Y>) -> Poll<Outcome<R, X>> {
        match link.mailbox().recursion {
            Recursion::NoRoot => self.get_mut().resume_as_root(link),
            _ => self.get_mut().resume_under_root(link),
        }
    }
}

/// What a frame knows of the boxes that run on it.
///
/// A panic leaves it as it is, since nothing can catch one before it has unwound the frame too.
pub(super) enum Recursion {
    NoRoot,
    UnderRoot,
    /// The frame holds a [`Callee`]. As with an output, no user code runs before it is taken.
    Calling,
}

/// The levels that a box hands to the root: its own, and more if it has been begun as a stream.
pub(super) struct Callee<Y> {
    chain: Chain<Y>,
    outermost: NonNull<Header<Y>>,
}

/// A `Box` that other pointers may alias. To move a real one would assert that none does.
struct RawBox<T: ?Sized>(NonNull<T>);

impl<T: ?Sized> Drop for RawBox<T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the pointer came from a box, and by obligation 11 no chain lists it any more.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}
