//! The list of boxed computations that are running one another. See [`boxed`](super::boxed).

use core::mem;
use core::pin::Pin;
use core::ptr::NonNull;
use core::task::Poll;

use super::{Link, OutcomeOf, Resume};

/// The most levels in one chain. Without a limit, endless recursion would fill the memory and abort.
const MAX_DEPTH: u32 = 4_000_000;

/// One boxed computation. The header comes first, so a pointer to either is a pointer to both.
#[repr(C)]
pub(super) struct Level<Y, O, C: ?Sized> {
    header: Header<Y>,
    /// Where the outcome waits while the caller is resumed to take it.
    pub(super) outcome: Option<O>,
    /// Dropped by the chain that lists this level, and not with the box.
    computation: mem::ManuallyDrop<C>,
}

type LevelOf<C> = Level<<C as Resume>::Yields, OutcomeOf<C>, C>;

/// What a chain knows of a level, whatever the type of its computation.
pub(super) struct Header<Y> {
    /// The level that runs this one, or [`Header::end`] for the outermost of a chain.
    caller: NonNull<Header<Y>>,
    resume: unsafe fn(NonNull<Header<Y>>, Link<'_, '_, Y>) -> Poll<()>,
    drop_computation: unsafe fn(NonNull<Header<Y>>),
}

impl<Y> Header<Y> {
    /// A constant that ends every chain. With it, an output needs no test for an empty chain.
    #[inline(always)]
    fn end() -> NonNull<Self> {
        NonNull::from(
            const {
                &Header {
                    caller: NonNull::dangling(),
                    resume: |_, _| has_ended(),
                    drop_computation: |_| {},
                }
            },
        )
    }
}

impl<C: Resume> LevelOf<C> {
    pub(super) fn new(computation: C) -> Self {
        let header = Header {
            caller: Header::end(),
            resume: Self::resume,
            drop_computation: Self::drop_computation,
        };
        Level { header, outcome: None, computation: mem::ManuallyDrop::new(computation) }
    }

    /// # Safety
    ///
    /// `header` must point to a boxed `Self` whose computation is alive and not otherwise in use.
    unsafe fn resume(
        header: NonNull<Header<C::Yields>>,
        link: Link<'_, '_, C::Yields>,
    ) -> Poll<()> {
        let level = header.cast::<Self>().as_ptr();
        // SAFETY: the caller vouches for the level, and the computation never leaves its box.
        unsafe {
            let poll = Pin::new_unchecked(&mut *(*level).computation).resume(link);
            poll.map(|outcome| (&raw mut (*level).outcome).write(Some(outcome)))
        }
    }

    /// # Safety
    ///
    /// As for [`Self::resume`], and the computation must not be used again.
    unsafe fn drop_computation(header: NonNull<Header<C::Yields>>) {
        // SAFETY: the caller vouches for the level. `ManuallyDrop<C>` has the layout of `C`.
        unsafe {
            (&raw mut (*header.cast::<Self>().as_ptr()).computation).cast::<C>().drop_in_place()
        }
    }
}

/// Levels from the innermost outwards, each suspended in a `run` of the one before.
///
/// It owns their computations, though not their boxes. If a level panics, the chain is emptied on the
/// way. That carries the panic through the levels, which are not on the call stack.
pub(super) struct Chain<Y> {
    innermost: NonNull<Header<Y>>,
    depth: u32,
}

impl<Y> Chain<Y> {
    /// # Safety
    ///
    /// `level` must point to a new boxed [`Level`], which must not be freed while a chain lists it.
    #[inline]
    pub(super) unsafe fn of(level: NonNull<Header<Y>>) -> Self {
        Chain { innermost: level, depth: 1 }
    }

    #[inline(always)]
    pub(super) fn depth(&self) -> u32 {
        self.depth
    }

    /// Resumes the innermost level. If that ends, its outcome is left in it.
    #[inline(always)]
    pub(super) fn resume_innermost(&mut self, link: Link<'_, '_, Y>) -> Poll<()> {
        let level = self.innermost;
        // SAFETY: a listed level is alive, as is the end, and no other level borrows from the innermost.
        self.clear_on_panic(|| unsafe { ((*level.as_ptr()).resume)(level, link) })
    }

    /// Takes all the levels, of which there must be one at least.
    #[inline(always)]
    pub(super) fn take(&mut self) -> Self {
        if self.depth == 0 {
            has_ended();
        }
        mem::replace(self, Chain { innermost: Header::end(), depth: 0 })
    }

    /// Adds the levels of `callee` at the inner end.
    ///
    /// # Safety
    ///
    /// `outermost` must be the outermost level of `callee`. This chain's innermost level must own its
    /// box, and be suspended in the `run` of it.
    #[inline]
    pub(super) unsafe fn extend(&mut self, callee: Self, outermost: NonNull<Header<Y>>) {
        let callee = mem::ManuallyDrop::new(callee);
        // SAFETY: `callee` lists the level, so it is alive. No reference to a header is ever kept.
        unsafe { (*outermost.as_ptr()).caller = self.innermost };
        self.innermost = callee.innermost;
        self.depth += callee.depth;
        if self.depth > MAX_DEPTH {
            self.clear_on_panic(too_deep);
        }
    }

    /// Takes the innermost level off the chain, and drops its computation.
    #[inline]
    pub(super) fn drop_innermost(&mut self) {
        let level = self.innermost;
        self.depth = self.depth.checked_sub(1).unwrap_or_else(|| has_ended());
        // SAFETY: a listed level is alive. It is unlisted first, so a destructor that panics is not
        // run again.
        unsafe {
            self.innermost = (*level.as_ptr()).caller;
            self.clear_on_panic(|| ((*level.as_ptr()).drop_computation)(level));
        }
    }

    #[inline(never)]
    fn clear(&mut self) {
        while self.depth > 0 {
            self.drop_innermost();
        }
    }

    #[inline(always)]
    fn clear_on_panic<T>(&mut self, work: impl FnOnce() -> T) -> T {
        struct Guard<'a, Y>(&'a mut Chain<Y>);

        impl<Y> Drop for Guard<'_, Y> {
            fn drop(&mut self) {
                self.0.clear();
            }
        }

        let guard = Guard(self);
        let value = work();
        mem::forget(guard);
        value
    }
}

impl<Y> Drop for Chain<Y> {
    #[inline]
    fn drop(&mut self) {
        // Nearly every chain is empty by now, and is spared the call.
        if self.depth > 0 {
            self.clear();
        }
    }
}

#[cold]
fn has_ended() -> ! {
    panic!("this computation has already ended or panicked")
}

#[cold]
fn too_deep() {
    panic!(
        "endless recursion? More than {MAX_DEPTH} erased computations are running one another. \
         Give the recursion a base case, or write it as a loop, which needs no memory for each lap"
    )
}
