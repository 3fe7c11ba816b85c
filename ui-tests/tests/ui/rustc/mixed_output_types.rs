use gml::prelude::*;

fn main() {
    let _ = gml! {
        yield 1_u8;
        yield "two";
    };
}
