#![deny(deprecated)]
use gml::prelude::*;

fn twice(n: u8) -> impl Computation<u8> {
    gml! { yield n; yield n; }
}

fn main() {
    let _ = gml! { yield 1; twice(2) };
}
