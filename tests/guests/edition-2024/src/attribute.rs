//! Each kind of loop under `#[gml::guarded]`.

use std::future::ready;

use futures::{StreamExt, executor::block_on, stream};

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
