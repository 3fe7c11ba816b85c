use gml::dialogue::{Dialogue, ask};
use gml::prelude::*;

fn main() {
    let _ = gml! { asks u8 => u8; echo().await; };
}

fn echo() -> impl Dialogue<u8, u8, u8> {
    gml! { asks u8 => u8; yield ask(1).await; }
}
