use gml::prelude::*;

fn main() {
    let _ = gml! {
        futures::join!(async { yield 1 }, async { yield 2 });
    };
}
