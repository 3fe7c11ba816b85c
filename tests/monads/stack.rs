//! Long computations are built, read and dropped on a small stack, within the default limit.

use std::{rc::Rc, thread};

use gml::Sum::{self, Inl, Inr};
use gml::monads::*;
use gml::{Outcome, Trace, gml};

use crate::outside::List;
use crate::support::{iterate, map};

const LAPS: u32 = 1_000_000;
const BINDS: u32 = 50_000;

pub fn on_small_stack(test: fn()) {
    let thread = thread::Builder::new().stack_size(128 * 1024).spawn(test);
    thread.unwrap().join().unwrap();
}

/// A monad in which a computation can be run to its one result.
trait Runs: GuardedMonad {
    /// Gives `Inr`, guarded. It may also give `Inl`.
    fn step() -> Self::Of<Sum<(), ()>>;

    fn assert_gives(computation: Self::Of<u32>, steps: u32, result: u32);
}

fn put_step<M: InterpretPut<Output = ()>>() -> M::Of<Sum<(), ()>> {
    map::<M, (), Sum<(), ()>>(M::put(()), Inr)
}

macro_rules! runs_to_a_set {
    ($($monad:ty => $step:expr,)+) => {$(
        impl Runs for $monad {
            fn step() -> Self::Of<Sum<(), ()>> {
                $step
            }

            fn assert_gives(computation: Self::Of<u32>, _: u32, result: u32) {
                let results = Denotation::<Self, u32>::lift(computation).results();
                assert_eq!(results, Ok([result].into()));
            }
        }
    )+};
}

runs_to_a_set! {
    Maybe => Self::unit(Inr(())),
    Powerset => Self::unit(Inr(())),
    NonEmptyPowerset => Self::attempt(),
}

impl Runs for FiniteTraces<()> {
    fn step() -> Self::Of<Sum<(), ()>> {
        put_step::<Self>()
    }

    fn assert_gives(computation: Self::Of<u32>, steps: u32, result: u32) {
        let traces = Denotation::<Self, u32>::lift(computation).traces(usize::MAX);
        assert!(traces == Ok([(vec![(); steps as usize], result)].into()));
    }
}

impl Runs for Outputs<()> {
    fn step() -> Self::Of<Sum<(), ()>> {
        put_step::<Self>()
    }

    fn assert_gives(computation: Self::Of<u32>, steps: u32, result: u32) {
        let Trace { outputs, outcome } =
            Denotation::<Self, u32>::lift(computation).trace(usize::MAX);
        assert_eq!((outputs.len(), outcome), (steps as usize, Some(Outcome::Ret(result))));
    }
}

impl Runs for Process<()> {
    fn step() -> Self::Of<Sum<(), ()>> {
        put_step::<Self>()
    }

    /// It keeps up with an endless loop until its end.
    fn assert_gives(computation: Self::Of<u32>, steps: u32, _: u32) {
        let endless = iterate::<Self, (), u32>((), |()| map::<Self, _, _>(Self::put(()), Inr));
        let process = Denotation::<Self, u32>::lift(computation);
        assert!(!process.bisimilar(&Denotation::lift(endless), steps as usize + 1));
    }
}

impl Runs for CountableProcess<()> {
    fn step() -> Self::Of<Sum<(), ()>> {
        put_step::<Self>()
    }

    fn assert_gives(computation: Self::Of<u32>, steps: u32, result: u32) {
        let (mut moves, mut outputs) = (Denotation::<Self, u32>::lift(computation).moves(), 0);
        loop {
            match moves.next().unwrap().unwrap() {
                Move::Output((), rest) => (moves, outputs) = (rest, outputs + 1),
                Move::Done(end) => {
                    return assert_eq!((outputs, end), (steps, Outcome::Ret(result)));
                }
            }
        }
    }
}

impl Runs for Resumption<List, ()> {
    fn step() -> Self::Of<Sum<(), ()>> {
        put_step::<Self>()
    }

    fn assert_gives(mut computation: Self::Of<u32>, steps: u32, result: u32) {
        let mut outputs = 0;
        loop {
            match Self::out(computation).pop().unwrap() {
                Inr(((), rest)) => (computation, outputs) = (rest, outputs + 1),
                Inl(end) => return assert_eq!((outputs, end), (steps, result)),
            }
        }
    }
}

impl Runs for Dialogues<(), (), ()> {
    fn step() -> Self::Of<Sum<(), ()>> {
        map::<Self, (), Sum<(), ()>>(Self::ask(()), Inr)
    }

    fn assert_gives(mut computation: Self::Of<u32>, steps: u32, result: u32) {
        let mut questions = 0;
        loop {
            match Self::out(computation) {
                Inr(Inr(((), rest))) => (computation, questions) = (rest(()), questions + 1),
                Inr(Inl(_)) => panic!("it has no outputs"),
                Inl(end) => return assert_eq!((questions, end), (steps, result)),
            }
        }
    }
}

fn million_laps<M: Runs>() {
    let count = iterate::<M, u32, u32>(1, |n| {
        map::<M, Sum<(), ()>, Sum<u32, u32>>(M::step(), move |exit| match exit {
            Inr(()) if n < LAPS => Inr(n + 1),
            _ => Inl(LAPS),
        })
    });
    M::assert_gives(count, LAPS, LAPS);
}

/// `start`, and then `BINDS` binds that each add one.
fn nested_left<M: GuardedMonad>(start: M::Of<u32>) -> M::Of<u32> {
    (0..BINDS).fold(start, |sum, _| map::<M, u32, u32>(sum, |n| n + 1))
}

/// Each call makes the next from its continuation, and then adds one to the result.
fn recursive<M: GuardedMonad>(calls: u32) -> M::Of<u32> {
    M::bind::<(), u32>(M::unit(()), move |()| match calls {
        0 => M::unit(0u32),
        _ => map::<M, u32, u32>(recursive::<M>(calls - 1), |n| n + 1),
    })
}

fn nested_right<M: GuardedMonad>(n: u32) -> M::Of<u32> {
    match n {
        BINDS => M::unit(n),
        _ => M::bind::<u32, u32>(M::unit(n + 1), nested_right::<M>),
    }
}

fn long_binds<M: Runs>() {
    drop(nested_left::<M>(M::unit(0u32)));
    M::assert_gives(nested_left::<M>(M::unit(0u32)), 0, BINDS);
    M::assert_gives(nested_right::<M>(0), 0, BINDS);
    M::assert_gives(recursive::<M>(BINDS), 0, BINDS);
}

macro_rules! suite {
    ($($name:ident: $monad:ty,)+) => {$(
        mod $name {
            use super::*;

            #[test]
            fn a_million_laps() {
                on_small_stack(million_laps::<$monad>);
            }

            #[test]
            fn long_binds_and_recursion() {
                on_small_stack(long_binds::<$monad>);
            }
        }
    )+};
}

suite! {
    maybe: Maybe,
    powerset: Powerset,
    non_empty_powerset: NonEmptyPowerset,
    finite_traces: FiniteTraces<()>,
    outputs: Outputs<()>,
    process: Process<()>,
    countable_process: CountableProcess<()>,
    resumption_over_outside_monad: Resumption<List, ()>,
    dialogues: Dialogues<(), (), ()>,
}

#[test]
fn a_reading_is_abandoned_deep_inside_loops_and_binds() {
    type M = Outputs<u32>;
    fn descend(depth: u32) -> <M as GuardedMonad>::Of<u32> {
        iterate::<M, (), u32>((), move |()| {
            let deeper = M::bind(M::put(depth), move |()| descend(depth + 1));
            map::<M, _, _>(deeper, Inl)
        })
    }
    on_small_stack(|| {
        let trace = Denotation::<M, u32>::lift(nested_left::<M>(descend(0))).trace(BINDS as usize);
        assert!(trace.outputs.into_iter().eq(0..BINDS));
    });
}

#[test]
fn a_chain_of_bodies_that_capture_each_other_is_read_and_dropped() {
    on_small_stack(|| {
        let token = Rc::new(());
        let held = token.clone();
        let first = gml! { monad Maybe; drop(held); ret 0u32 };
        let chain =
            (0..BINDS).fold(first, |before, _| gml! { monad Maybe; n <- before; ret n + 1 });
        assert_eq!(chain.results(), Ok([BINDS].into()));
        drop(chain);
        assert_eq!(Rc::strong_count(&token), 1, "the far end is dropped too");
    });
}
