use gml::prelude::*;

fn numbers() -> impl futures::Stream<Item = u8> {
    gml! { raises [e]; raise e }
}

fn main() {
    let _ = numbers();
}
