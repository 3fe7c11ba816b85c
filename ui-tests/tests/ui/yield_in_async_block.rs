use gml::prelude::*;

fn main() {
    let _ = gml! {
        async { yield 1 }.await;
    };
}
