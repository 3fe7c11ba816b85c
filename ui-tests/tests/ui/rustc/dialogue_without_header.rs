use gml::dialogue::Dialogue;
use gml::prelude::*;

fn silent() -> impl Dialogue<u8, u8, u8> {
    gml! { yield 1; }
}

fn main() {
    let _ = silent();
}
