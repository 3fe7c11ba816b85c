use gml::dialogue::{Dialogue, ask};
use gml::prelude::*;

fn echo() -> impl Dialogue<u8, u8, u8> {
    gml! { asks u8 => u8; yield guard ask(1); }
}

fn main() {
    let _ = gml! {
        run echo();
    };
}
