use gml::dialogue::{Dialogue, ask};
use gml::prelude::*;

fn echo() -> impl Dialogue<u8, u8, u8> {
    gml! { asks u8 => u8; yield guard ask(1); }
}

fn answered(answerer: impl AsyncFnMut(u8) -> u8) {
    let _ = echo().answer_async(answerer);
}

fn main() {
    answered(async |n| n);
}
