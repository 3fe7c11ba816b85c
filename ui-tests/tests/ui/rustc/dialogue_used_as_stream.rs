use futures::{Stream, StreamExt};
use gml::dialogue::{Dialogue, ask};
use gml::prelude::*;

fn echo() -> impl Dialogue<u8, u8, u8> {
    gml! { asks u8 => u8; yield guard ask(1); }
}

fn echoes() -> impl Stream<Item = u8> {
    gml! { asks u8 => u8; yield guard ask(1); }
}

fn computation() -> impl Computation<u8> {
    echo()
}

fn count() {
    let _ = gml! { asks u8 => u8; yield guard ask(1); }.count();
}

fn main() {
    let _ = gml! { for await n in echo() { yield n; } };
    let _ = (echoes, computation, count);
}
