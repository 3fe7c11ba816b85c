use gml::dialogue::{Dialogue, ask};
use gml::prelude::*;

fn main() {
    let _ = last;
    let _ = gml! {
        asks u8 => u8;
        ask(1);
        yield 1_u8;
    };
}

fn last() -> impl Dialogue<u8, u8, u8, u8> {
    gml! { asks u8 => u8; ask(1) }
}
