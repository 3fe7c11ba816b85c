//! Spinning loops from public bug reports, each in the form that passes, given the input that spun.

use futures::{StreamExt, stream};
use gml::prelude::*;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::sync::mpsc;
use tokio::time::{Instant, sleep};

use crate::support::{Failure, SECOND, below, times_out};

/// meshtastic/rust PR 19
#[tokio::test]
async fn a_reader_leaves_its_loop_on_zero_bytes() {
    let (mut radio, mut port) = tokio::io::duplex(8);
    radio.write_all(b"abc").await.unwrap();
    drop(radio);
    let chunks = gml! {
        let mut buffer = [0; 2];
        loop {
            match port.read(&mut buffer).await {
                Ok(0) => break,
                Ok(length) => yield buffer[..length].to_vec(),
                Err(error) => return Err(error.kind()),
            }
        }
        Ok(())
    };
    let chunks: Vec<_> = chunks.try_outputs().collect().await;
    assert_eq!(chunks, [Ok(b"ab".to_vec()), Ok(b"c".to_vec())]);
}

/// paradigmxyz/reth PR 22710
#[tokio::test]
async fn a_select_arm_breaks_on_a_closed_channel() {
    let (_open, mut requests) = mpsc::channel(1);
    let (closing, mut events) = mpsc::channel(1);
    closing.send(7).await.unwrap();
    drop(closing);
    let merged = gml! {
        loop {
            tokio::select! {
                Some(request) = requests.recv() => yield request,
                event = events.recv() => match event {
                    Some(event) => yield event,
                    None => break,
                },
            }
        }
    };
    assert_eq!(merged.collect::<Vec<_>>().await, [7]);
}

/// ordinals/ord 3479
#[tokio::test(start_paused = true)]
async fn a_poller_sleeps_before_continue_too() {
    let start = Instant::now();
    let poller = gml! {
        for height in 0.. {
            if height < 2 {
                guard wait(sleep(SECOND));
                continue;
            }
            if height % 2 == 0 {
                yield start.elapsed().as_secs();
            }
            guard wait(sleep(SECOND));
        }
    };
    assert_eq!(poller.take(2).collect::<Vec<_>>().await, [2, 4]);
}

/// apache/datafusion 21893
#[tokio::test(start_paused = true)]
async fn a_filter_that_drops_every_ready_batch_times_out() {
    let filtered = gml! {
        for await batch in stream::repeat([1, 3]) {
            if batch.contains(&2) {
                yield batch;
            }
        }
    };
    assert!(times_out(filtered).await);
}

/// ThouCheese/cloud-storage-rs 103
#[tokio::test(start_paused = true)]
async fn a_retry_that_reports_its_error_backs_off_only_under_guarded_by() {
    let start = Instant::now();
    let at_once = gml! { loop { yield below(0, 1) } };
    assert_eq!(at_once.take(3).collect::<Vec<_>>().await, [Err(Failure(1)); 3]);
    assert!(start.elapsed().is_zero());

    let patient = gml! {
        #[guarded_by(wait)]
        loop {
            yield below(0, 1);
            guard wait(sleep(SECOND));
        }
    };
    assert_eq!(patient.take(3).collect::<Vec<_>>().await, [Err(Failure(1)); 3]);
    assert_eq!(start.elapsed(), 2 * SECOND);
}
