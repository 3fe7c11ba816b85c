//! Running a computation on the current thread, with no executor.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::task::Wake;
use alloc::vec::Vec;
use core::iter::FusedIterator;
use core::pin::{Pin, pin};
use core::task::{Context, Poll, Waker};
use std::sync::{Condvar, Mutex, PoisonError};

use super::stepper::Stepper;
use crate::data::{Never, Outcome, Step, Trace};
use crate::frame::{Event, OutcomeOf, Resume, drive};

/// The iterator of [`iter`](crate::Computation::iter).
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Iter<C: Resume> {
    computation: Option<Pin<Box<C>>>,
    outcome: Option<OutcomeOf<C>>,
    parker: Parker,
}

// The outcome is never pinned.
impl<C: Resume> Unpin for Iter<C> {}

impl<C: Resume> Iter<C> {
    pub(crate) fn new(computation: C) -> Self {
        Iter { computation: Some(Box::pin(computation)), outcome: None, parker: Parker::new() }
    }

    /// Takes the outcome. It is `None` until `next` has returned `None`, and after it is taken.
    pub fn outcome(&mut self) -> Option<OutcomeOf<C>> {
        self.outcome.take()
    }
}

impl<C: Resume> Iterator for Iter<C> {
    type Item = C::Yields;

    #[inline(always)]
    fn next(&mut self) -> Option<C::Yields> {
        let computation = self.computation.as_mut()?;
        loop {
            match drive(computation.as_mut(), &self.parker.waker, &mut { u8::MAX }) {
                Event::Output(output) => return Some(output),
                Event::OutOfFuel => {}
                Event::Waiting => self.parker.park(),
                Event::Done(outcome) => {
                    self.outcome = Some(outcome);
                    self.computation = None;
                    return None;
                }
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.computation.is_none().then_some(0))
    }
}

impl<C: Resume> FusedIterator for Iter<C> {}

/// The iterator of [`try_iter`](crate::Computation::try_iter).
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct TryIter<C: Resume>(Iter<C>);

impl<C: Resume> TryIter<C> {
    pub(crate) fn new(computation: C) -> Self {
        TryIter(Iter::new(computation))
    }
}

impl<E, C: Resume<Returns = Result<(), E>, Raises = Never>> Iterator for TryIter<C> {
    type Item = Result<C::Yields, E>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if let Some(output) = self.0.next() {
            return Some(Ok(output));
        }
        let Outcome::Ret(result) = self.0.outcome()?;
        result.err().map(Err)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<E, C: Resume<Returns = Result<(), E>, Raises = Never>> FusedIterator for TryIter<C> {}

opaque_debug!(Iter<C: Resume>, TryIter<C: Resume>);

pub(crate) fn trace<C: Resume>(
    computation: C,
    mut steps_left: usize,
) -> Trace<C::Yields, C::Returns, C::Raises> {
    let mut computation = pin!(computation);
    let mut stepper = Stepper::START;
    let parker = Parker::new();
    let mut outputs = Vec::new();
    while steps_left > 0 {
        match stepper.poll(computation.as_mut(), &Context::from_waker(&parker.waker)) {
            Poll::Ready(Step::Output(output)) => outputs.push(output),
            Poll::Ready(Step::Tick) => {}
            Poll::Ready(Step::Done(outcome)) => return Trace { outputs, outcome: Some(outcome) },
            Poll::Pending => {
                parker.park();
                continue;
            }
        }
        steps_left -= 1;
    }
    Trace { outputs, outcome: None }
}

/// Blocks until its waker is woken. It names no thread, since an iterator may move between them.
struct Parker {
    signal: Arc<Signal>,
    waker: Waker,
}

impl Parker {
    fn new() -> Self {
        let signal = Arc::new(Signal::default());
        Parker { waker: Arc::clone(&signal).into(), signal }
    }

    #[cold]
    fn park(&self) {
        let Signal { woken, changed } = &*self.signal;
        let woken = woken.lock().and_then(|woken| changed.wait_while(woken, |woken| !*woken));
        *woken.unwrap_or_else(PoisonError::into_inner) = false;
    }
}

#[derive(Default)]
struct Signal {
    woken: Mutex<bool>,
    changed: Condvar,
}

impl Wake for Signal {
    fn wake(self: Arc<Self>) {
        *self.woken.lock().unwrap_or_else(PoisonError::into_inner) = true;
        self.changed.notify_one();
    }
}
