//! How a body talks to whoever polls it. All of gml's `unsafe` code is in this module and its parts.
//! So is every type of computation, since each has to keep the contract of [`Resume`].
//!
//! For the length of one poll, [`drive`] keeps a [`Frame`] on its stack, with the `Context` that
//! the body is polled with as its first field. A step finds the frame again from the address of
//! that `Context`. This needs no allocation and no thread-local, awaited futures see the executor's
//! own waker, and the optimiser can remove the frame altogether.
//!
//! # Safety argument
//!
//! Each obligation names its tests: `safety::…` is in `tests`, and the others are in `ui-tests`.
//!
//! 1. **A step is polled only by its own body**, and so only with a frame's `Context`. The
//!    expansion awaits each future of a [`Port`] where it makes it, beside a never-taken `break` to
//!    a private label, which rustc refuses inside any other closure or `async` block. Wherever a
//!    user's macro or attribute may see them, the two are one opaque macro call, so they cannot be
//!    parted. Tests: `yield_moved_into_async`, `yields_under_join`, `port_taken_by_macro`,
//!    `port_taken_by_bare_macro_name`.
//! 2. **A frame is read at the types it was written with.** [`Port`], [`Seal`] and [`Coroutine`]
//!    are invariant in the output and exception types. Hygiene hides the port from users' variables,
//!    but not from their items. So its name is one that the body does not hold, and an item of that
//!    name from elsewhere is an error at each step. Tests: `yielded_borrow_outlives_source`,
//!    `output_lifetime_shortened`, `port_named`, `port_hidden_by_imported_item`.
//! 3. **No safe function builds a computation, a port or a [`Link`]**, hidden ones included, and no
//!    user expression or path lands in the expansion's `unsafe` block, or is handed the port. A
//!    header's type is parsed, and stands in parentheses of its own. Tests: `port_opened_in_safe_code`,
//!    `computation_implemented`, `unsafe_call_in_body`, `runtime_faked`, `header_that_is_no_type`.
//! 4. **Nothing keeps a frame's address past the poll**, and the frame only borrows the waker. The
//!    address is taken anew in each poll, and a body may move between threads and executors.
//!    Tests: `safety::moves_between_threads`, `safety::waker_is_neither_cloned_nor_dropped`.
//! 5. **An awaited future cannot misplace the frame.** It gets `&mut Context` and may overwrite it,
//!    so the frame is found from the context's address, never from its contents.
//!    Test: `safety::future_that_overwrites_its_context`.
//! 6. **A type that says `Guarded` tells the truth.** Only [`Port::raise`] makes an exception, the
//!    expansion calls it behind a witness that rustc checks, and a computation with exceptions
//!    cannot be started and then handed on. Tests: `guarded_forged_by_return`,
//!    `guarded_forged_by_cfg`, `false_guarded_on_run`.
//! 7. **An output is handed over exactly once.** Nothing runs between the write to the frame and
//!    the return to [`drive`], which moves it out.
//!    Tests: `safety::drop_at_every_suspension_point`, `safety::cancelled_next_loses_no_item`.
//! 8. **A panic leaves nothing dangling.** The frame owns no value while user code runs, and rustc
//!    poisons the body. Test: `safety::poll_after_a_panic`.
//! 9. **Nested consumers do not share a frame.** Each makes its own; only `run` passes one down, at
//!    the same output type. Tests: `safety::streams_in_streams`,
//!    `safety::streams_in_futures_unordered`.
//!
//! `boxed` has the obligations of recursion, and `dialogue` those of questions. A procedural macro that forges
//! spans is outside this argument, since it could as well write `unsafe` itself.
//!
//! # What is asked of the compiler
//!
//! - **Exposed provenance, in its narrowest form.** Each integer that becomes a pointer is itself the
//!   result of `expose_provenance`, called on a pointer into the same frame. So nothing depends on an
//!   exposure whose result is unused, which LLVM drops (rust-lang/rust#160722), nor on how `.addr()`
//!   is compiled.
//! - **The wider of two exposures is the one picked.** [`drive`] exposes the whole frame, and
//!   [`Link::mailbox`] exposes the `Context` at the same address, whose provenance may cover that field
//!   alone. The pointer that it then makes must get the frame's. `with_exposed_provenance` is documented to
//!   pick one that makes the program defined if there is one, but no memory model yet says how.
//! - **A `&mut` to a value that is not `Unpin` is not taken to be unique.** A body is resumed through
//!   `Pin<&mut _>` while an inner level borrows from it. Every `async` block that borrows from itself needs the
//!   same, and rustc grants it, but the language does not yet promise it.
//! - **An `async` block hands the futures that it awaits the very `Context` that it was given**, not a
//!   copy. Rust does so but does not promise it. [`probe`] tries it on a small block before any body is
//!   made, and panics if it fails. What remains assumed is that rustc treats a body's block as it
//!   treats that one. Tests: those in `probe`.
//!
//! Miri's strict provenance forbids making a pointer from an integer, so it cannot be expected to accept gml.
//! Miri has not been tried, in any mode. `scripts/memcheck` runs valgrind and AddressSanitizer.
//!
//! A step cannot check its own context, whose only content is the executor's waker. A real pointer to
//! the frame would have to travel in a waker of gml's own, which awaited futures would then see, or in
//! a thread-local. That needs `std`, goes wrong when a stackful coroutine suspends within a poll, and
//! costs more: with one, the benchmark's one loop takes 43 instructions an item boxed, in place of 29.
//!
//! The frame's `Context` is made from the `Waker` alone. The unstable `LocalWaker` and `Context::ext`
//! are not passed on to awaited futures.
#![allow(unsafe_code)]

#[cfg(feature = "alloc")]
mod boxed;
#[cfg(feature = "alloc")]
mod chain;
mod coroutine;
mod dialogue;
#[cfg(feature = "alloc")]
mod erased;
mod operations;
mod pace;
mod port;
mod probe;

use core::marker::PhantomData;
use core::mem::{self, MaybeUninit};
use core::pin::Pin;
use core::ptr;
use core::task::{Context, Poll, Waker};

#[cfg(feature = "alloc")]
pub(crate) use boxed::Boxed;
pub(crate) use coroutine::Coroutine;
pub use dialogue::*;
#[cfg(feature = "alloc")]
pub use erased::{Erased, ErasedLocal};
pub use operations::{Pred, Put, Tick, Wait};
pub(crate) use pace::{Pace, TICKS_PER_PAUSE, wake};
pub use port::*;

use crate::data::Outcome;

pub(crate) type Invariant<T> = PhantomData<fn(T) -> T>;

/// What can be polled on a frame. It seals `Computation`: users cannot name this trait, nor make
/// the link that its method takes.
///
/// # Safety
///
/// While an inner box is pending, the frame or the root's chain points into it, and the root resumes it
/// without passing through the computations around it. So in `resume`, an implementation must:
///
/// - Return `Pending` at once, and run no user code, after it has left an output or a computation that it
///   has handed the link to has returned `Pending` (obligations 7 and 10).
/// - Leave such a computation pinned and untouched, along with all that it borrows, until it is resumed
///   or dropped itself. Its next `resume` must go straight to that computation (obligations 10 and 11).
/// - Give a `Guarded` exception only after a step (obligation 6).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a computation",
    label = "expected a `gml!` body, an operation, or a function's `impl Computation`",
    note = "bind a plain value with `let`, await a future with `guard wait(future)`, and loop over a stream with `for await`",
    note = "a dialogue, such as `ask(q)`, runs only under the header `asks Q => A;`. Elsewhere, answer it first: `.answer(|question| ..)` or `.answer_async(async |question| ..)`",
    note = "a `Denotation`, such as `toss()`, needs the header `monad M;`"
)]
pub unsafe trait Resume {
    type Yields;
    type Returns;
    type Raises;

    fn resume(
        self: Pin<&mut Self>,
        link: Link<'_, '_, Self::Yields>,
    ) -> Poll<Outcome<Self::Returns, Self::Raises>>;
}

pub(crate) type OutcomeOf<C> = Outcome<<C as Resume>::Returns, <C as Resume>::Raises>;

#[repr(C)]
struct Frame<'w, Y> {
    context: Context<'w>,
    mailbox: Mailbox<Y>,
}

/// [`drive`] sets each field that is not `MaybeUninit`. They stand together, so that one store can
/// clear both `has_output` and `recursion`.
#[repr(C)]
struct Mailbox<Y> {
    has_output: bool,
    #[cfg(feature = "alloc")]
    recursion: boxed::Recursion,
    /// Whether the consumer has asked to stop at each tick, the lazy ones too.
    shows_ticks: bool,
    /// Ticks left; the one that uses the last suspends the body.
    fuel: u8,
    /// The `Option<X>` in which the innermost running body leaves its exception.
    exception: MaybeUninit<*mut ()>,
    /// The [`Exchange`] of the innermost running host.
    exchange: MaybeUninit<*mut ()>,
    #[cfg(feature = "alloc")]
    callee: MaybeUninit<boxed::Callee<Y>>,
    output: MaybeUninit<Y>,
}

/// Why a poll came back.
pub(crate) enum Event<Y, R, X> {
    Output(Y),
    /// The body is suspended in a tick, which it makes again when resumed.
    OutOfFuel,
    Waiting,
    Done(Outcome<R, X>),
}

/// Polls a computation once. `fuel` must not be zero.
#[inline(always)]
pub(crate) fn drive<C: Resume + ?Sized>(
    computation: Pin<&mut C>,
    waker: &Waker,
    fuel: &mut u8,
) -> Event<C::Yields, C::Returns, C::Raises> {
    poll_on_frame(computation, waker, fuel, false)
}

/// The same for a consumer that is to see every tick, so that a lazy one suspends the body like any other.
#[inline(always)]
pub(crate) fn drive_by_ticks<C: Resume + ?Sized>(
    computation: Pin<&mut C>,
    waker: &Waker,
    fuel: &mut u8,
) -> Event<C::Yields, C::Returns, C::Raises> {
    poll_on_frame(computation, waker, fuel, true)
}

#[inline(always)]
fn poll_on_frame<C: Resume + ?Sized>(
    computation: Pin<&mut C>,
    waker: &Waker,
    fuel: &mut u8,
    shows_ticks: bool,
) -> Event<C::Yields, C::Returns, C::Raises> {
    let mut frame = MaybeUninit::<Frame<'_, C::Yields>>::uninit();
    // A `&mut Context` may reach that one field only, so steps need the provenance exposed here.
    // The context is made from the resulting integer, since LLVM forgets an exposure that is unused.
    let address = frame.as_mut_ptr().expose_provenance();
    let whole = ptr::with_exposed_provenance_mut::<Frame<'_, C::Yields>>(address);
    // SAFETY: `whole` points to the live frame above, and the context is its first field. The fields
    // that are left out are `MaybeUninit`. In a struct literal, LLVM may spend a `memset` on them.
    let (poll, mailbox) = unsafe {
        (&raw mut (*whole).context).write(Context::from_waker(waker));
        (&raw mut (*whole).mailbox.fuel).write(*fuel);
        (&raw mut (*whole).mailbox.shows_ticks).write(shows_ticks);
        (&raw mut (*whole).mailbox.has_output).write(false);
        #[cfg(feature = "alloc")]
        (&raw mut (*whole).mailbox.recursion).write(boxed::Recursion::NoRoot);
        (computation.resume(Link::new(&mut (*whole).context)), &(*whole).mailbox)
    };

    *fuel = mailbox.fuel;
    match poll {
        Poll::Ready(outcome) => Event::Done(outcome),
        Poll::Pending if mailbox.has_output => {
            // SAFETY: the flag is set only with the write, and the frame is not read again.
            Event::Output(unsafe { mailbox.output.assume_init_read() })
        }
        Poll::Pending if *fuel == 0 => Event::OutOfFuel,
        Poll::Pending => Event::Waiting,
    }
}

/// Marks a path as cold, or the optimiser would work out its values on every lap to save a branch.
#[cold]
#[inline]
fn rarely_reached() {}

/// A `Context` that is known to head a frame with outputs `Y`.
pub struct Link<'a, 'w, Y> {
    context: &'a mut Context<'w>,
    output: Invariant<Y>,
}

impl<'a, 'w, Y> Link<'a, 'w, Y> {
    /// # Safety
    ///
    /// `context` must be the first field of a `Frame<Y>` whose provenance is exposed.
    #[inline(always)]
    unsafe fn new(context: &'a mut Context<'w>) -> Self {
        Link { context, output: PhantomData }
    }

    #[inline(always)]
    fn reborrow(&mut self) -> Link<'_, 'w, Y> {
        Link { context: self.context, output: PhantomData }
    }

    #[inline(always)]
    fn mailbox(&mut self) -> &mut Mailbox<Y> {
        // Not `.addr()`: LLVM lets only an integer from an exposing cast become a pointer again.
        let address = ptr::from_mut(self.context).expose_provenance();
        let frame = ptr::with_exposed_provenance_mut::<Frame<'w, Y>>(address);
        // SAFETY: `new` vouches for the address. The link borrows the frame's one context
        // mutably, so no other link can reach the mailbox meanwhile.
        unsafe { &mut (*frame).mailbox }
    }

    #[inline(always)]
    fn context(&mut self) -> &mut Context<'w> {
        self.context
    }

    /// Leaves an output. The caller must then return `Pending`, or the output is leaked.
    #[inline(always)]
    fn output(&mut self, value: Y) {
        let mailbox = self.mailbox();
        mailbox.output.write(value);
        mailbox.has_output = true;
    }

    #[inline(always)]
    fn tick(&mut self) -> Poll<()> {
        let mailbox = self.mailbox();
        mailbox.fuel = mailbox.fuel.wrapping_sub(1);
        if mailbox.fuel == 0 { Poll::Pending } else { Poll::Ready(()) }
    }

    /// A tick that suspends only if ticks are shown. Otherwise it leaves the last of the fuel, and says
    /// whether a pause is due.
    #[inline(always)]
    fn lazy_tick(&mut self) -> Poll<bool> {
        if self.tick().is_ready() {
            return Poll::Ready(false);
        }
        rarely_reached();
        let mailbox = self.mailbox();
        if mailbox.shows_ticks {
            return Poll::Pending;
        }
        mailbox.fuel = 1;
        Poll::Ready(true)
    }

    /// Polls a body that a [`Seal`] with the same `Y` and `X` has closed.
    #[inline(always)]
    fn poll_body<X, F: Future>(mut self, body: Pin<&mut F>) -> Poll<Outcome<F::Output, X>> {
        // Only an empty `X` leaves the option nothing to record.
        if size_of::<Option<X>>() == 0 {
            return body.poll(self.context).map(Outcome::Ret);
        }
        let mut raised: Option<X> = None;
        let place = MaybeUninit::new((&raw mut raised).cast());
        let callers_place = mem::replace(&mut self.mailbox().exception, place);
        let poll = body.poll(self.context);
        self.mailbox().exception = callers_place;
        match raised {
            Some(exception) => Poll::Ready(Outcome::Raise(exception)),
            None => poll.map(Outcome::Ret),
        }
    }
}
