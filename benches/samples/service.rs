//! The small user crate whose clean build is timed with tokio's macros in its tree.

use std::future::poll_fn;
use std::pin::pin;

use futures_core::Stream;
use generator::stream;

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let mut squares = pin!(stream! {
        for n in 0..10_u32 {
            tokio::task::yield_now().await;
            yield n * n;
        }
    });
    while let Some(square) = poll_fn(|context| squares.as_mut().poll_next(context)).await {
        println!("{square}");
    }
}
