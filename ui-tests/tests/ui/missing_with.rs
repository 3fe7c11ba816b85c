use gml::prelude::*;

fn main() {
    let _ = gml! {
        handle e in { yield 1; raise e }
    };
}
