//! Each rule's example spins under its cause, and its fix does not.
//!
//! They run on tokio's paused clock, which moves only while every task waits. So a loop that makes
//! [`MOST_LAPS`] laps before that clock shows ten seconds is one that does not wait, however slow the machine.

use std::cell::Cell;
use std::io;
use std::panic::{AssertUnwindSafe, resume_unwind};
use std::path::Path;
use std::pin::pin;
use std::sync::Mutex;
use std::time::Duration;

use futures::FutureExt;
use tokio::fs::File;
use tokio::io::{AsyncRead, AsyncReadExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::select;
use tokio::sync::mpsc::error::TryRecvError;
use tokio::sync::mpsc::{Receiver, channel};
use tokio::task::JoinSet;
use tokio::time::{Instant, sleep, timeout};

const MOST_LAPS: usize = 1000;

thread_local!(static LAPS: Cell<usize> = const { Cell::new(0) });

struct TooManyLaps;

fn count_lap() {
    if LAPS.replace(LAPS.get() + 1) == MOST_LAPS {
        resume_unwind(Box::new(TooManyLaps));
    }
}

fn spins(example: impl Future) -> bool {
    // One test takes away the whole process's file descriptors.
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock();
    LAPS.set(0);
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_all().start_paused(true).build();
    let run =
        async { timeout(Duration::from_secs(10), AssertUnwindSafe(example).catch_unwind()).await };
    match runtime.unwrap().block_on(run) {
        Ok(Err(panic)) if panic.is::<TooManyLaps>() => true,
        Ok(Err(panic)) => resume_unwind(panic),
        _ => false,
    }
}

fn log<T>(_: T) {
    count_lap();
}

fn run(_job: u32) {}

fn greet(_: TcpStream) {}

fn cut_frame(_buffer: &mut Vec<u8>) -> Option<u8> {
    count_lap();
    None
}

async fn yield_now() {
    count_lap();
    tokio::task::yield_now().await;
}

struct Metrics;

impl Metrics {
    fn is_paused(&self) -> bool {
        count_lap();
        true
    }

    fn publish(&self) {}
}

/// Defines a test of a rule. `$cause` runs the example's function with the cause in place.
macro_rules! example {
    ($rule:ident, $cause:block) => {
        #[test]
        fn $rule() {
            {
                example!(@include $rule, "bug");
                assert!(spins(async $cause), "the bug does not spin");
            }
            {
                example!(@include $rule, "fix");
                assert!(!spins(async $cause), "the fix spins");
            }
        }
    };
    (@include $rule:ident, $version:literal) => {
        mod code {
            use super::*;
            include!(concat!("../src/rules/examples/", stringify!($rule), "_", $version, ".rs"));
        }
        use code::*;
    };
}

#[cfg(unix)]
struct NoDescriptorsLeft((u64, u64));

#[cfg(unix)]
impl NoDescriptorsLeft {
    fn from_now() -> Self {
        let limits = rlimit::Resource::NOFILE.get().unwrap();
        rlimit::Resource::NOFILE.set(0, limits.1).unwrap();
        NoDescriptorsLeft(limits)
    }
}

#[cfg(unix)]
impl Drop for NoDescriptorsLeft {
    fn drop(&mut self) {
        rlimit::Resource::NOFILE.set(self.0.0, self.0.1).unwrap();
    }
}

#[cfg(unix)]
example!(failed_accept, {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let _client = std::net::TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    let _cause = NoDescriptorsLeft::from_now();
    serve(listener).await;
});

example!(closed_channel, {
    let (sender, jobs) = channel(1);
    drop(sender);
    work(jobs).await;
});

example!(ended_stream, {
    let (_sender, jobs) = channel(1);
    supervise(jobs, JoinSet::new()).await;
});

example!(zero_read, {
    let (ours, theirs) = tokio::io::duplex(8);
    drop(theirs);
    receive(ours).await.unwrap();
});

example!(hot_retry, {
    open_when_there(Path::new("no such file")).await;
});

example!(busy_poll, {
    let (_sender, jobs) = channel(1);
    work(jobs).await;
});

example!(skipped_wait, {
    report(&Metrics).await;
});

example!(spent_future, {
    let (_sender, jobs) = channel(1);
    work(jobs).await;
});
