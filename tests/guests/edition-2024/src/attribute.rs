//! Each kind of loop under `#[gml::guarded]`.

use std::future::{pending, ready};

use futures::{FutureExt, Stream, StreamExt, executor::block_on, stream};

#[gml::guarded]
async fn sum() -> u32 {
    let (mut sum, mut input) = (0, stream::iter([1, 2, 3]));
    'outer: for n in 0.. {
        let Some(m) = input.next().await else { break };
        for k in [n, m] {
            if ready(k).await > 1 {
                break 'outer;
            }
            sum += k;
        }
    }
    while let Some(n) = input.next().await {
        sum += n;
    }
    #[total]
    loop {
        if ready(sum > 5).await {
            break sum;
        }
        sum += 1;
    }
}

#[test]
fn loops_and_jumps() {
    assert_eq!(block_on(sum()), 6);
}

#[gml::guarded]
async fn in_brackets(mut left: u32) -> u32 {
    while left > 0 {
        let (mut first, mut second) = (ready(1), ready(1));
        left -= (&mut first).await;
        left -= { ready(1) }.await;
        left -= futures::select! { n = (ready(1)).fuse() => n };
        left -= futures::join!((&mut second)).0;
    }
    left
}

#[test]
fn a_future_in_brackets() {
    assert_eq!(block_on(in_brackets(8)), 0);
    let body = gml::stream! {
        let mut left = 2;
        while left > 0 {
            let mut first = ready(1);
            left -= (&mut first).await + { ready(1) }.await;
        }
        yield left;
    };
    assert_eq!(block_on(body.collect::<Vec<_>>()), [0]);
}

#[test]
fn a_watched_future_may_never_end() {
    async fn forever() -> ! {
        pending().await
    }
    #[gml::guarded]
    async fn count(mut input: impl Stream + Unpin) -> u32 {
        let mut items = 0;
        loop {
            futures::select! {
                never = forever().fuse() => match never {},
                item = input.next().fuse() => if item.is_some() { items += 1 } else { break items },
            }
        }
    }
    assert_eq!(block_on(count(stream::iter([1, 2]))), 2);
}
