use gml::prelude::*;

fn numbers() -> impl futures::Stream<Item = u8> {
    gml! {
        yield 1;
        Err::<(), u8>(2)
    }
}

fn main() {
    let _ = numbers();
}
