use gml::dialogue::{Dialogue, ask};
use gml::prelude::*;

fn echo() -> impl Dialogue<u8, u8, u8> {
    gml! { asks u8 => u8; yield guard ask(1); }
}

fn main() {
    for _ in echo().iter() {}
    let _ = async { echo().completion().await };
    let _ = gml! { asks u8 => u8; yield guard ask(1); }.trace(1).outputs;
}
