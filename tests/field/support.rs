//! An error type, and a clock that a busy stream cannot hold back.

use std::pin::pin;
use std::time::Duration;

use futures::{Stream, StreamExt};
use tokio::time::{advance, timeout};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Failure(pub u64);

pub const SECOND: Duration = Duration::from_secs(1);

pub fn below(limit: u64, n: u64) -> Result<u64, Failure> {
    if n < limit { Ok(n) } else { Err(Failure(n)) }
}

/// Whether a timeout fires before the first item. The paused clock moves by itself only when every
/// task is idle, so another task moves it, and that task runs only if the stream hands control back.
pub async fn times_out(stream: impl Stream) -> bool {
    tokio::spawn(advance(2 * SECOND));
    timeout(SECOND, pin!(stream).next()).await.is_err()
}
