use futures::StreamExt;
use gml::prelude::*;

fn main() {
    let numbers = gml! {
        yield 1;
        "done"
    };
    let _ = numbers.collect::<Vec<u8>>();
}
