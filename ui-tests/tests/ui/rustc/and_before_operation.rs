use gml::prelude::*;

fn main() {
    let _ = gml! {
        put(1) & put(2)
    };
}
