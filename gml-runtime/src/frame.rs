//! How a body talks to whoever polls it. All of gml's `unsafe` is here.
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
//!    a private label, which rustc refuses inside any other closure or `async` block. Within the
//!    arguments of a user's macro the two are one opaque macro call, so they cannot be parted.
//!    Tests: `yield_moved_into_async`, `yields_under_join`, `port_taken_by_macro`.
//! 2. **A frame is read at the types it was written with.** [`Port`], [`Seal`] and [`Coroutine`]
//!    are invariant in the output and exception types, and hygiene hides the port from users.
//!    Tests: `yielded_borrow_outlives_source`, `output_lifetime_shortened`, `port_named`.
//! 3. **No safe function builds a computation, a port or a [`Link`]**, hidden ones included, and no
//!    user expression or path lands in the expansion's `unsafe` block, or is handed the port.
//!    Tests: `port_opened_in_safe_code`, `computation_implemented`, `unsafe_call_in_body`,
//!    `runtime_faked`.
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
#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::mem::{self, ManuallyDrop, MaybeUninit};
use core::pin::Pin;
use core::ptr;
use core::task::{Context, Poll, Waker};

use crate::computation::Resume;
use crate::coroutine::Coroutine;
use crate::{Guarded, Never, Outcome};

pub(crate) type Invariant<T> = PhantomData<fn(T) -> T>;

#[repr(C)]
struct Frame<'w, Y> {
    context: Context<'w>,
    mailbox: Mailbox<Y>,
}

struct Mailbox<Y> {
    /// Ticks left; the one that uses the last suspends the body.
    fuel: u8,
    has_output: bool,
    output: MaybeUninit<Y>,
    /// The `Option<X>` in which the innermost running body leaves its exception.
    exception: MaybeUninit<*mut ()>,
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
    let mut frame = Frame::<C::Yields> {
        context: Context::from_waker(waker),
        mailbox: Mailbox {
            fuel: *fuel,
            has_output: false,
            output: MaybeUninit::uninit(),
            exception: MaybeUninit::uninit(),
        },
    };
    // A `&mut Context` may reach that one field only, so steps use the provenance exposed here.
    let whole = &raw mut frame;
    whole.expose_provenance();
    // SAFETY: `whole` points to the live frame above, and the context is its first field.
    let poll = computation.resume(unsafe { Link::new(&mut (*whole).context) });

    *fuel = frame.mailbox.fuel;
    match poll {
        Poll::Ready(outcome) => Event::Done(outcome),
        Poll::Pending if frame.mailbox.has_output => {
            // SAFETY: the flag is set only with the write, and the frame is not read again.
            Event::Output(unsafe { frame.mailbox.output.assume_init_read() })
        }
        Poll::Pending if *fuel == 0 => Event::OutOfFuel,
        Poll::Pending => Event::Waiting,
    }
}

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
    fn mailbox(&mut self) -> &mut Mailbox<Y> {
        let address = ptr::from_mut(self.context).addr();
        let frame = ptr::with_exposed_provenance_mut::<Frame<'w, Y>>(address);
        // SAFETY: `new` vouches for the address. The link borrows the frame's one context
        // mutably, so no other link can reach the mailbox meanwhile.
        unsafe { &mut (*frame).mailbox }
    }

    #[inline(always)]
    pub(crate) fn context(&mut self) -> &mut Context<'w> {
        self.context
    }

    /// Leaves an output. The caller must then return `Pending`, or the output is leaked.
    #[inline(always)]
    pub(crate) fn output(&mut self, value: Y) {
        let mailbox = self.mailbox();
        mailbox.output.write(value);
        mailbox.has_output = true;
    }

    #[inline(always)]
    pub(crate) fn tick(&mut self) -> Poll<()> {
        let mailbox = self.mailbox();
        mailbox.fuel = mailbox.fuel.wrapping_sub(1);
        if mailbox.fuel == 0 { Poll::Pending } else { Poll::Ready(()) }
    }

    /// Polls a body that a [`Seal`] with the same `Y` and `X` has closed.
    #[inline(always)]
    pub(crate) fn poll_body<X, F: Future>(
        mut self,
        body: Pin<&mut F>,
    ) -> Poll<Outcome<F::Output, X>> {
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

/// A body of which nothing is known yet.
pub struct Unchecked;

impl Unchecked {
    /// The one `unsafe` call of the expansion. It is a method, because whoever calls the procedural
    /// macro chooses its paths, and a path could be made to name any other `unsafe` function.
    ///
    /// # Safety
    ///
    /// The futures of the port must be awaited where they are made, directly in the `async` block
    /// that is given to the seal, and a guarded exception must be raised only after a step.
    #[inline(always)]
    pub unsafe fn vouch_for_gml_body(self) -> Checked {
        Checked(())
    }
}

/// The expansion's word that its body has passed the check and keeps the obligations above.
pub struct Checked(());

impl Checked {
    /// Gives the two ends of one body.
    #[inline(always)]
    pub fn open<Y, X>(self) -> (Port<Y, X>, Seal<Y, X>) {
        (Port(PhantomData), Seal(PhantomData))
    }
}

/// Turns a body into a computation, at the types of its port.
pub struct Seal<Y, X>(Invariant<(Y, X)>);

impl<Y, X> Seal<Y, X> {
    /// Closes the body that holds the port.
    #[inline(always)]
    pub fn close<F: Future, Late>(self, _: Late, body: F) -> Coroutine<Y, X, F, Late> {
        Coroutine::new(body)
    }
}

/// What a body takes its steps through.
pub struct Port<Y, X>(Invariant<(Y, X)>);

impl<Y, X> Clone for Port<Y, X> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Y, X> Copy for Port<Y, X> {}

impl<Y, X> Port<Y, X> {
    /// Outputs a value when awaited twice. With two futures, neither has to remember whether it
    /// has been polled, which saves a store and a branch on every item.
    #[inline(always)]
    pub fn put(self, value: Y) -> Emit<Y> {
        Emit(ManuallyDrop::new(value))
    }

    /// Runs a computation on this body's frame.
    #[inline(always)]
    pub fn run<C: Resume<Yields = Y>>(self, computation: C) -> Run<C> {
        Run(computation)
    }

    /// Ends the body with an exception.
    #[inline(always)]
    pub fn raise(self, exception: X) -> Raise<Y, X> {
        Raise(Some(exception), PhantomData)
    }
}

/// Leaves an output in the frame, without suspending.
pub struct Emit<Y>(ManuallyDrop<Y>);

impl<Y> Unpin for Emit<Y> {}

impl<Y> Future for Emit<Y> {
    type Output = Suspend<Y>;

    #[inline(always)]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Suspend<Y>> {
        // SAFETY: obligations 1 and 2 for the link. `.await` polls a ready future once only, so
        // the value is taken once.
        unsafe { Link::new(context).output(ManuallyDrop::take(&mut self.0)) };
        Poll::Ready(Suspend(PhantomData))
    }
}

/// Suspends the body while the frame holds an output. The next poll brings an empty frame.
pub struct Suspend<Y>(Invariant<Y>);

impl<Y> Future for Suspend<Y> {
    type Output = Outcome<Never, Guarded<()>>;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        // SAFETY: obligations 1 and 2.
        if unsafe { Link::<Y>::new(context) }.mailbox().has_output {
            Poll::Pending
        } else {
            Poll::Ready(Outcome::Raise(Guarded::Here(())))
        }
    }
}

/// A computation that runs inside a body, so that its steps go straight to the consumer.
pub struct Run<C>(C);

impl<C: Resume> Future for Run<C> {
    type Output = Outcome<C::Returns, C::Raises>;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        // SAFETY: the computation is never moved out of `Run`, which has no `Drop` or `Unpin` of
        // its own. Obligations 1 and 2 for the link.
        let (computation, link) =
            unsafe { (self.map_unchecked_mut(|run| &mut run.0), Link::new(context)) };
        computation.resume(link)
    }
}

/// Hands an exception to [`Link::poll_body`], and never resumes.
pub struct Raise<Y, X>(Option<X>, Invariant<Y>);

impl<Y, X> Unpin for Raise<Y, X> {}

impl<Y, X> Future for Raise<Y, X> {
    type Output = Never;

    #[inline(always)]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Never> {
        // SAFETY: by obligations 1 and 2, the innermost `poll_body` is that of this body, at this
        // `X`. A value of `X` existed, so it has pointed `exception` at its `Option<X>`.
        unsafe {
            let place = Link::<Y>::new(context).mailbox().exception.assume_init();
            *place.cast::<Option<X>>() = self.0.take();
        }
        Poll::Pending
    }
}
