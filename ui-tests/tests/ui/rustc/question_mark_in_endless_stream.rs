use gml::prelude::*;

fn numbers() -> impl futures::Stream<Item = u8> {
    gml! {
        loop {
            yield "1".parse::<u8>()?;
        }
    }
}

fn main() {
    let _ = numbers();
}
