//! `#[gml::guarded]` leaves code as it is, but for a pause in each checked loop.
#![forbid(unsafe_code)]
#![deny(unused)]

use std::cell::{Cell, RefCell};
use std::future::ready;
use std::pin::pin;
use std::rc::Rc;
use std::sync::Mutex;
use std::time::Duration;

use futures::FutureExt;
use futures::executor::block_on;
use tokio::time::{sleep, timeout};

/// Its name says that it waits, and it never does.
async fn sleep_not() {}

/// The laps that each of the first three polls makes.
fn laps_per_poll(spin: impl AsyncFnOnce(&Cell<u32>)) -> [u32; 3] {
    let laps = Cell::new(0);
    let mut future = pin!(spin(&laps));
    [(); 3].map(|()| {
        assert_eq!(future.as_mut().now_or_never(), None);
        laps.take()
    })
}

#[gml::guarded]
#[test]
fn each_kind_of_loop_pauses_once_in_128_laps() {
    async fn lap(laps: &Cell<u32>) -> Option<()> {
        laps.set(laps.get() + 1);
        Some(())
    }
    let counts = [
        laps_per_poll(async |laps| {
            loop {
                lap(laps).await;
            }
        }),
        laps_per_poll(async |laps| while let Some(()) = lap(laps).await {}),
        laps_per_poll(async |laps| {
            for _ in 0.. {
                lap(laps).await;
            }
        }),
        laps_per_poll(async |laps| {
            for () in std::iter::from_fn(|| Some(())) {
                let _ = lap(laps).await;
            }
        }),
        laps_per_poll(async |laps| {
            #[total]
            'outer: loop {
                laps.set(laps.get() + 1);
                for _ in 0..1 {
                    if laps.get() > 0 {
                        continue 'outer;
                    }
                }
            }
        }),
        laps_per_poll(async |laps| {
            #[guarded_by(sleep_not)]
            loop {
                sleep_not().await;
                laps.set(laps.get() + 1);
            }
        }),
    ];
    assert_eq!(counts, [[127, 128, 128]; 6]);
}

#[gml::guarded]
#[test]
fn a_for_that_is_known_to_end_never_pauses() {
    let sum = async {
        let mut sum = 0;
        for n in 0..1000 {
            sum += ready(n).await;
        }
        sum
    };
    assert_eq!(sum.now_or_never(), Some(499_500));
}

#[gml::guarded]
#[tokio::test]
async fn a_timeout_ends_a_loop_whose_timer_lies() {
    let spin = async {
        loop {
            sleep_not().await;
        }
    };
    assert!(timeout(Duration::from_millis(1), spin).await.is_err());
}

#[gml::guarded]
mod sendable {
    use super::*;

    pub async fn holds_a_lock_over_a_plain_loop(numbers: &Mutex<Vec<u32>>) -> u32 {
        let mut sum = 0;
        {
            let mut numbers = numbers.lock().unwrap();
            while let Some(n) = numbers.pop() {
                sum += n;
            }
        }
        ready(sum).await
    }

    pub async fn has_items_that_are_not_send() -> u32 {
        let (mut sum, mut left) = (0, 3);
        while let Some(n) = async move { (left > 0).then(|| Rc::new(left)) }.await {
            sum += *n;
            left -= 1;
        }
        sum
    }
}

#[test]
fn a_future_that_was_send_stays_send() {
    fn run(future: impl Future<Output = u32> + Send) -> u32 {
        block_on(future)
    }
    assert_eq!(run(sendable::holds_a_lock_over_a_plain_loop(&Mutex::new(vec![1, 2]))), 3);
    assert_eq!(run(sendable::has_items_that_are_not_send()), 6);
}

struct Noisy<'a>(&'static str, &'a RefCell<Vec<&'static str>>);

impl Drop for Noisy<'_> {
    fn drop(&mut self) {
        self.1.borrow_mut().push(self.0);
    }
}

impl<'a> Noisy<'a> {
    fn items(&self) -> [Noisy<'a>; 2] {
        [Noisy("first", self.1), Noisy("second", self.1)]
    }
}

/// One function, with the attribute and without.
macro_rules! twice {
    ($($function:tt)*) => {
        #[gml::guarded]
        async fn checked $($function)*
        async fn bare $($function)*
    };
}

#[test]
fn values_are_dropped_in_the_same_order() {
    twice! {
        (log: &RefCell<Vec<&'static str>>, _: Noisy<'_>) {
            let _local = Noisy("local", log);
            for _ in Noisy("source", log).items() {
                let _lap = Noisy("lap", log);
                ready(()).await;
            }
            let mut left = 2;
            while let [_, _] = &Noisy("condition", log).items()[..left] {
                let _lap = Noisy("lap", log);
                left -= ready(1).await;
            }
        }
    }
    let (with, without) = (RefCell::default(), RefCell::default());
    block_on(checked(&with, Noisy("argument", &with)));
    block_on(bare(&without, Noisy("argument", &without)));
    assert_eq!((with.borrow().len(), &with), (14, &without));
}

#[test]
fn a_fragment_keeps_its_precedence() {
    macro_rules! doubling {
        ($e:expr) => {
            #[gml::guarded]
            async fn doubled() -> u32 {
                loop {
                    if ready(true).await {
                        const N: u32 = $e * 2;
                        break N + $e * 2;
                    }
                    sleep_not().await;
                }
            }
        };
    }
    doubling!(1 + 1);
    assert_eq!(block_on(doubled()), 8);
}

/// A loop that needs its `#[total]`, in a function under two attributes.
macro_rules! under {
    ($(#[$attribute:meta])* fn $name:ident($($receiver:tt)*)) => {
        $(#[$attribute])*
        async fn $name($($receiver)*) -> u32 {
            let mut laps = 0;
            #[total]
            while !std::hint::black_box(laps == 300) {
                tokio::task::yield_now().await;
                laps += 1;
            }
            sleep(Duration::ZERO).await;
            laps
        }
    };
}

#[test]
fn it_works_in_either_order_with_tokio_main_and_instrument() {
    under!(#[gml::guarded] #[tokio::main] fn main_inside());
    under!(#[tokio::main] #[gml::guarded] fn main_outside());
    under!(#[tokio::main] #[gml::guarded] #[tracing::instrument] fn instrument_inside());
    under!(#[tokio::main] #[tracing::instrument] #[gml::guarded] fn instrument_outside());
    assert_eq!(
        [main_inside(), main_outside(), instrument_inside(), instrument_outside()],
        [300; 4]
    );
}

#[gml::guarded]
#[async_trait::async_trait]
trait Countdown: Sync {
    async fn start(&self) -> u32;

    async fn laps(&self) -> u32 {
        let (mut left, mut laps) = (self.start().await, 0);
        while left > 0 {
            left -= ready(1).await;
            laps += 1;
        }
        laps
    }
}

struct From(u32);

#[async_trait::async_trait]
#[gml::guarded]
impl Countdown for From {
    async fn start(&self) -> u32 {
        let mut n = 0;
        #[total]
        while ready(n < self.0).await {
            n += 1;
        }
        n
    }
}

#[test]
fn it_works_in_either_order_with_async_trait() {
    let countdown: &dyn Countdown = &From(300);
    assert_eq!(countdown.laps().now_or_never(), None);
    assert_eq!(block_on(countdown.laps()), 300);
}

#[gml::guarded]
mod nested {
    #[gml::guarded]
    pub async fn count() -> u32 {
        #![total]
        let mut n = 0;
        while std::future::ready(n).await != 300 {
            n += 1;
        }
        n
    }
}

#[test]
fn an_attribute_inside_another_takes_its_item_over() {
    assert_eq!(block_on(nested::count()), 300);
}
