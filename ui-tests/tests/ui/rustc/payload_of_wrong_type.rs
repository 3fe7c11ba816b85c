use gml::prelude::*;

fn main() {
    let _ = gml! {
        handleit n = 0 in { yield n; raise n }
    };
}
