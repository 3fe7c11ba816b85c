use gml::prelude::*;

fn main() {
    let _ = gml! {
        handle e { raise e } with { yield 1 }
    };
}
