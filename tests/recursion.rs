//! Recursion through `.erase()`, and the safety argument in the runtime's `frame::boxed` module.
//! `scripts/memcheck` runs it too, with a smaller `GML_DEPTH`.

mod common;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::Mutex;
use std::task::Poll;
use std::{env, mem, thread};

use common::{items, whole};
use futures::executor::block_on;
use futures::{FutureExt, StreamExt};
use gml::prelude::*;
use gml::{Erased, ErasedLocal};

fn chosen_depth() -> Option<u32> {
    env::var("GML_DEPTH").ok().map(|depth| depth.parse().expect("GML_DEPTH is a number"))
}

/// Runs a test with a depth of a million, on a stack of 2 MiB.
fn deeply(test: impl FnOnce(u32) + Send + 'static) {
    let depth = chosen_depth().unwrap_or(1_000_000);
    thread::Builder::new().stack_size(2 << 20).spawn(move || test(depth)).unwrap().join().unwrap();
}

#[track_caller]
fn panic_message<T>(run: impl FnOnce() -> T) -> String {
    let payload = catch_unwind(AssertUnwindSafe(run)).err().expect("it should panic");
    let text = payload.downcast_ref::<&str>().map(|text| text.to_string());
    text.unwrap_or_else(|| *payload.downcast().unwrap())
}

/// The numbers of the notes that were dropped, in order, and whether each was in a panic.
#[derive(Default)]
struct Drops(Mutex<Vec<(u32, bool)>>);

struct Note<'a>(&'a Drops, u32);

impl Drop for Note<'_> {
    fn drop(&mut self) {
        self.0.0.lock().unwrap().push((self.1, thread::panicking()));
    }
}

impl Drops {
    fn take(&self) -> Vec<(u32, bool)> {
        mem::take(&mut self.0.lock().unwrap())
    }

    #[track_caller]
    fn assert_counted_up_to(&self, last: u32, in_a_panic: bool) {
        assert!(self.take().into_iter().eq((0..=last).map(|number| (number, in_a_panic))));
    }
}

struct Bomb;

impl Drop for Bomb {
    fn drop(&mut self) {
        panic!("bomb");
    }
}

/// Runs `bottom` under levels that hold the notes 0 to `depth`, from the inside out.
fn above<'a>(depth: u32, drops: &'a Drops, bottom: Erased<'a, u32>) -> Erased<'a, u32> {
    gml! {
        let _note = Note(drops, depth);
        if depth == 0 { run bottom } else { run above(depth - 1, drops, bottom) }
    }
    .erase()
}

/// Outputs `depth` down to 1, and then 1 up to `depth`.
fn there_and_back(depth: u32) -> Erased<'static, u32> {
    gml! { if depth > 0 { yield depth; run there_and_back(depth - 1); yield depth; } }.erase()
}

#[test]
fn every_level_outputs() {
    deeply(|depth| assert!(there_and_back(depth).iter().eq((1..=depth).rev().chain(1..=depth))));
}

#[test]
fn every_level_returns() {
    fn count(depth: u32) -> ErasedLocal<'static, (), Rc<u32>> {
        gml! { if depth == 0 { Rc::new(0) } else { below <- count(depth - 1); Rc::new(*below + 1) } }
            .erase_local()
    }
    deeply(|depth| assert_eq!(whole(count(depth)).1, Outcome::Ret(Rc::new(depth))));
}

#[test]
fn an_exception_passes_through_every_level() {
    fn fail(depth: u32, drops: &Drops) -> Erased<'_, (), (), Unguarded<String>> {
        let note = Note(drops, depth);
        gml! {
            raises [e];
            let _captured = &note;
            if depth == 0 { raise e("bottom".to_owned()) }
            run fail(depth - 1, drops) raises [e]
        }
        .erase()
    }
    deeply(|depth| {
        let drops = Drops::default();
        assert_eq!(whole(fail(depth, &drops)).1, Outcome::Raise(Unguarded::Here("bottom".into())));
        drops.assert_counted_up_to(depth, false);
    });
}

#[test]
fn a_suspended_recursion_is_dropped_innermost_first() {
    deeply(|depth| {
        let drops = Drops::default();
        let mut stream = above(depth, &drops, gml! { loop { yield 7 } }.erase());
        // These would take a million times as long if each came up through the levels.
        assert_eq!(items(stream.by_ref().take(10_000)), [7; 10_000]);
        drop(stream);
        drops.assert_counted_up_to(depth, false);
    });
}

#[test]
fn a_panic_unwinds_innermost_first() {
    deeply(|depth| {
        let drops = Drops::default();
        let mut stream = above(depth, &drops, gml! { yield 7; panic!("bottom") }.erase());
        assert_eq!(block_on(stream.next()), Some(7));
        assert_eq!(panic_message(|| block_on(stream.next())), "bottom");
        drops.assert_counted_up_to(depth, true);

        assert!(panic_message(|| block_on(stream.next())).contains("ended or panicked"));
        assert!(panic_message(|| items(above(0, &drops, stream))).contains("ended or panicked"));
    });
}

#[test]
fn a_destructor_that_panics_stops_no_other() {
    deeply(|depth| {
        let drops = Drops::default();
        let mut stream = above(depth, &drops, gml! { let _bomb = Bomb; yield 7; }.erase());
        assert_eq!(block_on(stream.next()), Some(7));
        assert_eq!(panic_message(|| drop(stream)), "bomb");
        drops.assert_counted_up_to(depth, true);
    });
}

#[test]
fn no_outcome_stays_behind_after_a_panic() {
    /// The captures of a body that raises are dropped after its outcome is made.
    fn raising(drops: &Drops, bomb: Bomb) -> Erased<'_, (), (), Unguarded<Note<'_>>> {
        gml! { raises [e]; let _captured = &bomb; raise e(Note(drops, 0)) }.erase()
    }
    let drops = &Drops::default();
    let root = raising(drops, Bomb);
    let caller = gml! { raises [e]; run raising(drops, Bomb) raises [e] }.erase();
    for computation in [root, caller] {
        let mut iter = computation.iter();
        assert_eq!(panic_message(|| iter.next()), "bomb");
        drops.assert_counted_up_to(0, true);
    }
}

#[test]
fn inner_levels_borrow_from_outer_ones() {
    /// Each level writes to its caller's local both when it starts and when it is dropped.
    struct Tally<'a>(&'a mut u64, u64);
    impl Drop for Tally<'_> {
        fn drop(&mut self) {
            *self.0 += self.1;
        }
    }
    fn level(depth: u32, callers: &mut u64) -> Erased<'_, ()> {
        gml! {
            *callers += 1;
            let mut tally = Tally(callers, 0);
            if depth > 1 { run level(depth - 1, &mut tally.1) } else { yield }
        }
        .erase()
    }
    deeply(|depth| {
        for polls in [1, 2] {
            let mut total = 0;
            assert_eq!(level(depth, &mut total).iter().take(polls).count(), 1);
            assert_eq!(total, u64::from(depth));
        }
    });
}

#[test]
fn bodies_that_are_not_erased_may_stand_between() {
    fn plain(depth: u32) -> impl Computation<u32, u32> {
        let between = gml! { returns u32; raises [e]; run erased(depth) raises [e] };
        gml! { handle e in { run between raises [e] } with { e + 1 } }
    }
    fn erased(depth: u32) -> Erased<'static, u32, u32, Unguarded<u32>> {
        gml! { raises [e]; if depth == 0 { yield 7; raise e(0) } n <- plain(depth - 1); raise e(n) }
            .erase()
    }
    deeply(|depth| assert_eq!(whole(plain(depth)), (vec![7], Outcome::Ret(depth + 1))));
}

#[test]
fn endless_recursion_panics() {
    fn from(n: u32) -> Erased<'static, u32> {
        gml! { yield n; run from(n + 1) }.erase()
    }
    // The limit cannot be scaled down.
    if chosen_depth().is_none() {
        deeply(|_| {
            let mut last = 0;
            let message = panic_message(|| from(1).iter().for_each(|n| last = n));
            assert!(message.starts_with("endless recursion? More than 4000000 "), "{message}");
            assert_eq!(last, 4_000_000);
        });
    }
}

#[test]
fn begun_recursions_are_joined() {
    deeply(|depth| {
        let drops = Drops::default();
        let mut inner = above(depth, &drops, gml! { yield 1; yield 2; yield 3 }.erase());
        assert_eq!(block_on(inner.next()), Some(1));
        let mut outer = gml! { run inner; yield 4 }.erase();
        assert_eq!(block_on(outer.next()), Some(2));
        assert_eq!(items(gml! { run outer.erase(); yield 5 }.erase()), [3, 4, 5]);
        drops.assert_counted_up_to(depth, false);
    });
}

#[test]
fn a_begun_recursion_moves_between_threads() {
    let mut stream = there_and_back(3);
    for expected in [Some(3), Some(2), Some(1), Some(1), Some(2), Some(3), None] {
        let item;
        (item, stream) = thread::spawn(move || (block_on(stream.next()), stream)).join().unwrap();
        assert_eq!(item, expected);
    }
}

#[test]
fn a_forgotten_root_drops_nothing() {
    let drops = Drops::default();
    let mut stream = mem::ManuallyDrop::new(above(3, &drops, gml! { yield 7 }.erase()));
    assert_eq!(block_on(stream.next()), Some(7));
    // Another recursion on this thread must not come upon those levels.
    assert_eq!(items(there_and_back(2)), [2, 1, 1, 2]);
    assert_eq!(drops.take(), []);
    // Only so that the memory checks find no leak.
    drop(mem::ManuallyDrop::into_inner(stream));
    drops.assert_counted_up_to(3, false);
}

#[test]
fn consumers_within_levels_have_their_own_chains() {
    fn level(depth: u32) -> Erased<'static, u32> {
        gml! {
            if depth > 0 {
                for await n in there_and_back(2) { run gml! { yield 10 * n }.erase() }
                let drops = Drops::default();
                let failing = above(2, &drops, gml! { assert_eq!(1, 2); }.erase());
                assert!(AssertUnwindSafe(failing.count()).catch_unwind().await.is_err());
                yield there_and_back(depth).iter().sum();
                run level(depth - 1);
            }
        }
        .erase()
    }
    assert_eq!(items(level(2)), [20, 10, 10, 20, 6, 20, 10, 10, 20, 2]);
}

/// Three levels of every kind of step and ending, each passed through `$wrap`.
macro_rules! tower {
    ($drops:ident, $wrap:expr) => {{
        let leaf = move |n: u32| {
            let captured = Note($drops, 100 + n);
            $wrap(gml! {
                raises [odd];
                let _held = (&captured, Note($drops, 200 + n));
                yield n;
                let mut is_first = true;
                guard wait(std::future::poll_fn(|context| {
                    context.waker().wake_by_ref();
                    if mem::take(&mut is_first) { Poll::Pending } else { Poll::Ready(()) }
                }));
                if n % 2 == 1 { raise odd(n) }
                n
            })
        };
        let branch = move |n: u32| {
            $wrap(gml! {
                let _held = Note($drops, 300 + n);
                for _ in 0..130 { guard tick() }
                yield handle odd in { run leaf(n) raises [odd] } with { odd + 10 };
                let _exit = run $wrap(put(n));
            })
        };
        // Not erased, so that one root follows another on its frame.
        gml! {
            for n in 0..2 {
                run $wrap(gml! { let _held = Note($drops, n); run branch(n); run branch(n + 1) });
            }
        }
    }};
}

fn erase<'a, R, X>(computation: impl Computation<u32, R, X> + 'a) -> ErasedLocal<'a, u32, R, X> {
    computation.erase_local()
}

#[test]
fn erasing_changes_no_step() {
    let drops = &Drops::default();
    let steps = items(tower!(drops, erase).steps());
    assert_eq!(steps, items(tower!(drops, std::convert::identity).steps()));
    assert_eq!(steps.len(), 4 * 134 + 1);
}

#[test]
fn dropped_innermost_first_at_every_step() {
    /// What each poll gives, and then the order of all drops.
    fn cut_short(polls: usize, computation: impl Computation<u32>, drops: &Drops) -> String {
        let mut outputs = Box::pin(computation.outputs());
        let polls: Vec<_> = (0..polls).map(|_| outputs.next().now_or_never()).collect();
        drop(outputs);
        format!("{polls:?} {:?}", drops.take())
    }
    let drops = &Drops::default();
    for polls in 0..=21 {
        let erased = cut_short(polls, tower!(drops, erase), drops);
        assert_eq!(erased, cut_short(polls, tower!(drops, std::convert::identity), drops));
        assert_eq!(erased.contains("Some(None)"), polls == 21, "{erased}");
    }
}

#[test]
fn levels_of_any_layout() {
    #[derive(Debug, PartialEq)]
    #[repr(align(256))]
    struct Aligned(u8);
    let held = Aligned(1);
    let inner = gml! { yield (&raw const held).is_aligned(); held }.erase();
    assert_eq!(whole(gml! { run inner }.erase()), (vec![true], Outcome::Ret(Aligned(1))));
}

#[test]
fn a_longer_lifetime_stands_for_a_shorter() {
    fn shorten<'a>(erased: Erased<'static, u32>, _: &'a ()) -> Erased<'a, u32> {
        erased
    }
    assert_eq!(items(shorten(there_and_back(1), &())), [1, 1]);
}
