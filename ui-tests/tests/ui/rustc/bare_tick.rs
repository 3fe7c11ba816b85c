use gml::prelude::*;

fn main() {
    let _ = gml! {
        tick();
    };
}
