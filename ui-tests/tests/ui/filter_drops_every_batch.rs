use futures::StreamExt;
use gml::prelude::*;

fn main() {
    let _ = gml! {
        let mut input = futures::stream::repeat(vec![1]);
        loop {
            let Some(batch) = input.next().await else { break };
            if batch.len() > 1 {
                yield batch;
            }
        }
    };
}
