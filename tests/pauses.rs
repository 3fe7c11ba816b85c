//! A pause comes only where the author's code could be pending, and still comes. The generated comparisons
//! with bare functions and async-stream are in `tests/conformance`.
#![forbid(unsafe_code)]
#![deny(unused)]

mod common;

use std::cell::Cell;
use std::future::{pending, poll_fn, ready};
use std::iter::from_fn;
use std::pin::pin;
use std::sync::Mutex;
use std::task::Poll;

use common::picture;
use futures::executor::block_on;
use futures::future::FusedFuture;
use futures::{FutureExt, StreamExt, stream};
use gml::prelude::*;
use tokio::sync::Notify;

/// Where a test's endless loop gives up, so that a missing pause is a failure and not a hang.
const MAX_LAPS: u32 = 1000;

#[derive(Default)]
struct Laps(Cell<u32>);

impl Laps {
    fn count(&self) -> Option<()> {
        self.0.set(self.0.get() + 1);
        (self.0.get() < MAX_LAPS).then_some(())
    }

    /// Is always ready, whatever its name says.
    async fn sleep(&self) -> Option<()> {
        self.count()
    }

    /// Has the name of a method of tokio's, and suits futures' `select!`.
    fn tick(&self) -> impl FusedFuture<Output = Option<()>> {
        self.sleep().fuse()
    }

    /// Is pending once.
    async fn delay(&self) -> Option<()> {
        let mut is_over = false;
        poll_fn(|_| {
            if std::mem::replace(&mut is_over, true) { Poll::Ready(()) } else { Poll::Pending }
        })
        .await;
        self.count()
    }
}

/// How often the future is pending before it ends.
fn suspensions(future: impl Future) -> usize {
    let mut future = pin!(future);
    from_fn(|| future.as_mut().now_or_never().is_none().then_some(())).count()
}

/// Asserts how often some code is pending, under the attribute and in `stream!`.
macro_rules! assert_suspensions {
    ($expected:expr, |$laps:ident| $($code:tt)*) => {{
        #[gml::guarded]
        async fn function($laps: &Laps) { $($code)* }
        assert_eq!(suspensions(function(&Laps::default())), $expected, "under the attribute");
        assert_in_body!($expected, |$laps| $($code)*);
    }};
}

macro_rules! assert_in_body {
    ($expected:expr, |$laps:ident| $($code:tt)*) => {{
        let $laps = &Laps::default();
        assert_eq!(suspensions(gml::stream! { $($code)* yield; }.count()), $expected, "in a body");
    }};
}

const PAUSES: usize = MAX_LAPS as usize / 128;

/// The same for a `loop` whose every lap is this expression, which gives `None` to end it.
macro_rules! assert_lap {
    ($expected:expr, |$laps:ident| $($lap:tt)*) => {
        assert_suspensions!($expected, |$laps| let mut goes_on = true; while goes_on { goes_on = ($($lap)*).is_some(); })
    };
}

macro_rules! pass {
    ($value:expr) => {
        $value
    };
}

#[test]
fn every_kind_of_await_takes_the_pause() {
    assert_lap!(PAUSES, |laps| laps.sleep().await);
    assert_lap!(PAUSES, |laps| pass!(laps.sleep().await));
    assert_lap!(PAUSES, |laps| vec![laps.sleep().await; 1].remove(0));
    assert_lap!(PAUSES, |laps| tokio::join!(laps.sleep(), ready(0)).0);
    assert_lap!(PAUSES, |laps| tokio::join!(biased; async { laps.count() }, ready(0),).0);
    assert_lap!(PAUSES, |laps| {
        let sleep = laps.sleep();
        futures::join!(sleep).0
    });
    assert_lap!(PAUSES, |laps| futures::select! { lap = laps.sleep().fuse() => lap });
    assert_lap!(PAUSES, |laps| {
        let mut sleep = pin!(laps.sleep().fuse());
        futures::select! { lap = sleep => lap }
    });
    // An arm that is pending does not make the task so.
    assert_lap!(
        PAUSES,
        |laps| tokio::select! { biased; () = pending() => None, lap = laps.sleep() => lap }
    );
    assert_lap!(
        PAUSES,
        |laps| tokio::select! { lap = pin!(laps.sleep()) => lap, _ = &mut pending::<()>() => None }
    );
}

#[test]
fn a_loop_that_really_waits_is_never_paused() {
    use tokio::select;
    const WAITS: usize = MAX_LAPS as usize;
    assert_lap!(WAITS, |laps| laps.delay().await);
    assert_lap!(WAITS, |laps| {
        ready(()).await;
        laps.delay().await
    });
    assert_lap!(WAITS, |laps| {
        for _ in 0..200 {
            ready(()).await
        }
        laps.delay().await
    });
    assert_lap!(WAITS, |laps| tokio::select! { lap = laps.delay() => lap, () = pending() => None });
    assert_lap!(WAITS, |laps| select! { lap = laps.delay() => lap, Some(()) = pending() => None });
    assert_lap!(WAITS, |laps| futures::select! { lap = laps.delay().fuse() => lap });
    assert_lap!(WAITS, |laps| futures::join!(ready(0), laps.delay()).1);
    assert_suspensions!(WAITS, |laps| #[total]
    while laps.delay().await.is_some() {});
    assert_in_body!(WAITS, |laps| while (guard wait(laps.delay())).is_some() {});
}

#[test]
fn a_lap_with_no_await_is_plain_rust() {
    macro_rules! select {
        (recv($laps:expr) -> $lap:pat => $arm:expr) => {
            match $laps.count() {
                $lap => $arm,
            }
        };
    }
    assert_lap!(0, |laps| select! { recv(laps) -> lap => lap });
    assert_lap!(0, |laps| if laps.count().is_some() { Some(()) } else { laps.sleep().await });
    assert_lap!(0, |laps| futures::select! { lap = laps.sleep().fuse() => lap, default => None });
    assert_in_body!(0, |laps| for () in from_fn(|| laps.count()) {
        if laps.0.get() == 0 {
            yield
        }
    });
}

#[test]
fn total_pauses_where_it_stands() {
    assert_suspensions!(PAUSES, |laps| #[total]
    while laps.count().is_some() {});
    assert_in_body!(PAUSES, |laps| while laps.count().is_some() { guard tick() });
    // The inner loop's tick takes the place of the outer one's.
    assert_in_body!(PAUSES, |laps| #[total]
    while laps.count().is_some() {
        let mut once = Some(());
        for () in from_fn(|| once.take()) {
            if laps.0.get() == 0 {
                yield
            }
        }
    });
}

#[test]
fn short_inner_loops_share_the_count() {
    #[gml::guarded]
    async fn nested(laps: &Laps) {
        let mut done = 0;
        while done < MAX_LAPS {
            while let Some(()) = laps.sleep().await.filter(|()| !laps.0.get().is_multiple_of(10)) {}
            done = laps.0.get();
        }
    }
    assert_eq!(suspensions(nested(&Laps::default())), PAUSES);
}

#[test]
fn a_body_pauses_before_a_run_a_for_await_and_its_own_macros() {
    assert_in_body!(PAUSES, |laps| for _ in from_fn(|| laps.count()) { run gml! { ready(()).await } });
    assert_in_body!(PAUSES, |laps| for await () in stream::iter(from_fn(|| laps.count())) {});
    let laps = &Laps::default();
    let body = gml::stream! {
        macro_rules! take { ($lap:ident) => { let $lap = laps.sleep().await; } }
        macro_rules! next { () => { laps.sleep().await } }
        let mut goes_on = true;
        while goes_on { take!(lap); goes_on = lap.is_some(); }
        laps.0.set(0);
        while !goes_on { goes_on = [pass!(next!())] == [None]; }
        yield;
    };
    assert_eq!(suspensions(body.count()), 2 * MAX_LAPS as usize / 128);
}

#[test]
fn while_let_pauses_at_its_await_in_every_mode() {
    let (laps, is_held) = (&Laps::default(), &Cell::new(false));
    let sleep = || {
        is_held.set(false);
        laps.sleep()
    };
    let explicit = gml! { while let Some(()) = sleep().await { is_held.set(true) } yield };
    let total = gml! { #![total] laps.0.set(0); while let Some(()) = sleep().await { is_held.set(true) } yield };
    let mut both = pin!(explicit.chain(total).count());
    let held = from_fn(|| both.as_mut().now_or_never().is_none().then(|| is_held.get()));
    assert_eq!(Vec::from_iter(held), [false; 2 * PAUSES]);
}

#[test]
fn steps_shows_every_tick_where_it_stands() {
    let body = gml::stream! {
        let mut n = 0;
        while n < 6 {
            n += 1;
            if n % 2 == 0 { ready(()).await; }
            if n % 3 == 0 { yield n }
        }
    };
    assert_eq!(picture(body), "..3..6$");
}

#[test]
fn a_pause_follows_the_making_of_every_future() {
    use tokio::select;

    // Nothing says whose `select!` this is, so the loop is paused though it waits.
    #[gml::guarded]
    async fn follow(changed: &Notify, lock: &Mutex<u32>, laps: &mut u32) {
        while *laps < 300 {
            select! {
                () = Notify::notified(changed) => *laps += 1,
                () = after(*lock.lock().unwrap()) => {}
            }
        }
    }
    async fn after(_seconds: u32) {
        pending().await
    }
    fn is_send<T: Send>(value: T) -> T {
        value
    }

    let (changed, lock, mut laps) = (Notify::new(), Mutex::new(0), 0);
    let mut future = pin!(is_send(follow(&changed, &lock, &mut laps)));
    let wakes =
        from_fn(|| future.as_mut().now_or_never().is_none().then(|| changed.notify_waiters()));
    assert_eq!(wakes.count(), 300);
}

#[test]
fn an_await_keeps_its_borrows_and_temporaries() {
    #[gml::guarded]
    async fn lengths(mut input: impl futures::Stream<Item = String> + Unpin) -> usize {
        let mut sum = 0;
        loop {
            match input.next().await {
                Some(first) => {
                    sum += ready(first.to_uppercase().as_str()).await.len() + input.size_hint().0
                }
                None => return sum,
            }
        }
    }
    assert_eq!(block_on(lengths(stream::iter(["ab".to_owned(), "c".to_owned()]))), 4);
}

#[gml::guarded(check_only)]
#[test]
fn check_only_adds_no_pause() {
    let laps = &Laps::default();
    let unpaused = async {
        while laps.sleep().await.is_some() {}
        laps.0.set(0);
        #[total]
        while laps.count().is_some() {}
    };
    assert_eq!(suspensions(unpaused), 0);
}

#[test]
fn an_await_stands_wherever_rust_takes_one() {
    async fn never() -> ! {
        unreachable!()
    }
    struct Later(u8);
    impl IntoFuture for Later {
        type Output = u8;
        type IntoFuture = std::future::Ready<u8>;

        fn into_future(self) -> Self::IntoFuture {
            ready(self.0)
        }
    }
    macro_rules! spawned {
        ($($code:tt)*) => { block_on(async move { $($code)* }) };
    }
    assert_suspensions!(PAUSES, |laps| while laps.sleep().await.is_some() {
        let mut first = ready(1);
        tokio::select! { n = &mut first => assert_eq!(n, 1) }
        async {}.await;
        { ready(()) }.await;
        match 0 {
            0 => ready(()),
            _ => ready(()),
        }
        .await;
        let extended = &Later(2).await;
        let Some(boxed): Option<Box<dyn Fn() -> u8 + Send>> =
            ready(Some(Box::new(|| 3_u8) as _)).await
        else {
            never().await
        };
        match -ready(ready(1)).await.await {
            n if !ready(n > 0).await => {
                assert_eq!(*extended + boxed() + spawned!(ready(1).await), 6)
            }
            _ => never().await,
        }
        let both: Result<_, ()> = tokio::try_join!(ready(Ok(1)), async { Ok(2) });
        assert!(matches!(ready(both).await, Ok((1, 2))));
    });
}

#[test]
fn a_finite_for_is_not_paused_and_an_endless_one_is() {
    assert_suspensions!(0, |laps| for _ in 0..MAX_LAPS {
        laps.sleep().await;
    });
    assert_suspensions!(PAUSES, |laps| for _ in 0.. {
        if laps.sleep().await.is_none() {
            break;
        }
    });
}

#[test]
fn a_future_in_brackets_is_seen() {
    assert_lap!(MAX_LAPS as usize, |laps| tokio::select! { lap = (laps.delay()) => lap });
    macro_rules! with_fragment {
        (|$laps:ident| $future:expr) => {
            assert_lap!(MAX_LAPS as usize, |$laps| tokio::select! { lap = $future => lap })
        };
    }
    with_fragment!(|laps| laps.delay());
}

#[test]
fn a_macro_may_make_a_future_of_each_argument() {
    macro_rules! both {
        ($first:expr, $second:expr) => {
            futures::future::join(async { $first }, async { $second }).await
        };
    }
    assert_lap!(PAUSES, |laps| both!(laps.sleep().await, ready(()).await).0);
}

#[test]
fn macros_that_only_share_a_name_with_tokios_are_left_alone() {
    use futures::select;

    macro_rules! join {
        ($($part:expr),*) => { [$($part),*].concat() };
    }
    assert_lap!(0, |laps| if join!("a".to_uppercase().as_str(), "b") == "Ab" {
        laps.count()
    } else {
        laps.sleep().await
    });

    assert_lap!(PAUSES, |laps| {
        let mut silent = stream::pending::<()>().fuse();
        select! { lap = laps.tick() => lap, _ = silent.next() => None }
    });
    assert_lap!(PAUSES, |laps| select! { lap = laps.tick() => lap, complete => None });
}

#[test]
fn a_select_with_no_future_is_no_await() {
    macro_rules! select {
        ($column:ident from $table:expr) => {
            $table.$column()
        };
        ($pattern:pat => $value:expr) => {
            match () {
                $pattern => $value,
            }
        };
    }
    assert_lap!(0, |laps| if select!(count from laps).is_some() {
        Some(())
    } else {
        laps.sleep().await
    });
    assert_lap!(0, |laps| if select!(() => laps.count()).is_some() {
        Some(())
    } else {
        laps.sleep().await
    });
}

#[tokio::test]
async fn a_macro_may_move_its_argument_to_another_task() {
    macro_rules! spawn {
        ($task:expr) => {
            tokio::spawn(async move { $task })
        };
    }
    #[gml::guarded]
    async fn serve(mut jobs: impl futures::Stream<Item = u32> + Unpin) -> u32 {
        let mut sum = 0;
        while let Some(job) = tokio::select! { job = jobs.next() => job } {
            let task = spawn!({
                let (mut parts, mut sum) = (stream::iter(0..job), 0);
                while let Some(part) = tokio::select! { part = parts.next() => part } {
                    sum += part;
                }
                sum
            });
            sum += task.await.unwrap();
        }
        sum
    }
    assert_eq!(serve(stream::iter([3, 4])).await, 9);
}

#[test]
fn the_pause_costs_no_auto_trait() {
    #[gml::guarded]
    async fn count(mut left: u32) {
        while left > 0 {
            left -= ready(1).await;
        }
    }
    assert!(block_on(count(1).catch_unwind()).is_ok());

    #[gml::guarded]
    async fn race(lock: &Mutex<u32>, changed: &Notify) {
        loop {
            tokio::select! { _ = &mut ready(*lock.lock().unwrap()) => break, () = changed.notified() => {} }
        }
    }
    block_on(race(&Mutex::new(0), &Notify::new()).boxed());
}

#[test]
#[should_panic(expected = "assertion failed: laps.sleep().await.is_some()")]
fn an_assertion_quotes_its_condition_as_written() {
    #[gml::guarded]
    async fn endless(laps: &Laps) {
        loop {
            assert!(laps.sleep().await.is_some(),);
        }
    }
    suspensions(endless(&Laps::default()));
}
